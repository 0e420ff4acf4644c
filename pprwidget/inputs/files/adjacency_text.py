"""Adjacency tables and adjacency lists."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pprwidget.inputs.columns import named_ends
from pprwidget.inputs.files import tokens
from pprwidget.inputs.files.fields import Row
from pprwidget.inputs.files.header import width_of
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.table import Table, first_rows
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.labels import Labels, label_index, object_array
from pprwidget.inputs.objects import from_matrix
from pprwidget.inputs.raw import RawGraph, from_endpoints

_WIDEST_EDGE_LIST = 20  # columns, when all hold numbers


def is_adjacency_table(table: Table, rows: list[Row]) -> bool:
    """`rows` are the file's first. Raises where it could as well be an edge list."""
    if len(rows) < 2:
        return False
    first, body = rows[0][1], [row[: max(len(rows[0][1]), width_of(row))] for _, row in rows[1:]]
    if not all(tokens.is_number(cell) or not cell for row in body for cell in row[1:]):
        return False
    names, starts = (
        [name for name in first[len(first) - len(body[0]) + 1 :] if name],
        {row[0] for row in body},
    )
    is_labelled = len(starts) == len(body) and starts <= set(names)
    if is_labelled and (len(names) == len(body) or not table.is_whole):
        has_corner = not tokens.is_number(first[0]) or len(first) < len(body[0])
        if has_corner:
            return True
    if not all(map(tokens.is_number, starts)):
        return False
    has_names = not all(map(tokens.is_number, first))
    cells = body if has_names else [first, *body]
    if (
        not table.is_whole
        or len(cells) != len(first)
        or any(len(row) != len(first) for row in cells)
    ):
        return len(first) > _WIDEST_EDGE_LIST and not has_names
    if len(cells) < 3 or named_ends(first):
        return False
    matrix = np.array([tokens.to_numbers(row, ".") for row in cells])
    is_symmetric, is_hollow = (matrix == matrix.T).all(), not matrix.diagonal().any()
    if len(cells) > 3 and (is_symmetric or np.isin(matrix, (0, 1)).all()):
        return True
    if is_hollow or (is_symmetric and np.isin(matrix, (0, 1)).all()) or len(cells) > 4:
        raise ValueError(
            f"This table of {len(cells)} by {len(cells)} numbers could be an adjacency matrix or a "
            "list of edges. Pass format='adjacency' or format='edgelist'."
        )
    return False


def read_adjacency_table(text: Text, options: Options) -> RawGraph:
    table, _ = first_rows(text, options)
    rows = list(table.rows(text.read().split("\n"), 1))
    rows = rows[next((at for at, (_, row) in enumerate(rows) if width_of(row) > 1), 0) :]
    first, widest = rows[0][1], max(len(row) for _, row in rows)
    has_names = (
        not all(map(tokens.is_number, first)) or len(rows) == widest + 1 or len(first) < widest
    )
    body = rows[has_names:]
    size = len(body)
    skip = int(widest > size)
    names = first[len(first) - widest + skip :][:size] if has_names else None
    row_names = [row[0] for _, row in body] if skip else names
    for number, row in body:
        if not width_of(row) <= size + skip <= len(row):
            raise ValueError(
                f"Line {number} has {len(row) - skip} entries, in a table of {size} rows."
            )
    cells = [cell or "0" for _, row in body for cell in row[skip : size + skip]]
    decimal = options.decimal or tokens.decimal_mark(cells, table.separator)
    matrix = tokens.to_numbers(cells, decimal).reshape(size, size)
    if np.isnan(matrix).any():
        at = int(np.isnan(matrix).argmax())
        raise ValueError(f"Line {body[at // size][0]} holds {cells[at]!r}, which is not a number.")
    if names and row_names and names != row_names:
        if sorted(names) != sorted(row_names):
            raise ValueError(
                "The rows and the columns of this adjacency table name different nodes."
            )
        matrix = matrix[:, pd.Index(names).get_indexer(pd.Index(row_names))]
    raw = from_matrix(matrix, options.weight)
    if row_names:
        labels = tokens.typed_labels(row_names)
        if len(set(labels)) < size:
            raise ValueError("This adjacency table names a node twice.")
        raw.labels = Labels(label_index(labels))
    raw.source = "an adjacency table"
    return raw


def read_adjacency_list(text: Text, options: Options) -> RawGraph:
    """Each line is a node and then its neighbours."""
    table, _ = first_rows(text, options)
    rows = [[name for name in row if name] for _, row in table.rows(text.read().split("\n"), 1)]
    # A loop at each node brings in those that have no edge, and is taken out again.
    pairs = [(row[0], other) for row in rows for other in row]
    ends = object_array(tokens.typed_labels([end for pair in pairs for end in pair]))
    raw = from_endpoints(ends[0::2], ends[1::2], None, "an adjacency list")
    is_edge = np.array([at > 0 for row in rows for at in range(len(row))], bool)
    raw.tails, raw.heads = raw.tails[is_edge], raw.heads[is_edge]
    return raw
