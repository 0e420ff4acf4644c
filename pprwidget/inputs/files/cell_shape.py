"""Whether delimited text is a table with a cell for each pair of nodes."""

from __future__ import annotations

import numpy as np

from pprwidget.inputs import tokens
from pprwidget.inputs.columns import named_ends
from pprwidget.inputs.files.fields import Row
from pprwidget.inputs.files.header import width_of
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.survey import table_start
from pprwidget.inputs.files.table import Table, first_rows
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.tables.sample import MOST_COLUMNS, Sample
from pprwidget.inputs.tables.shape import either_way, shape_of, without_ticks
from pprwidget.labels.index import is_integer

_WIDEST_EDGE_LIST = 20  # columns, when all hold numbers
_ON_DIAGONALS = ("x", "inf")


def holds_cells(text: Text, options: Options) -> bool:
    """Raises where it could as well be an edge list."""
    table, rows = first_rows(text, options)
    is_konect = table.lines[0].startswith(("% sym", "% asym", "% bip"))
    if table.has_dicts or is_konect:
        return False
    if options.header == "guess" and not options.two_mode and _is_square(table, rows):
        return True
    if options.names_a_column:
        return False
    first, *body = (row for _, row in rows[cells_start(table, rows, options) :])
    if len(first) > MOST_COLUMNS or not body:
        return len(first) > MOST_COLUMNS
    width, names = len(body[0]), first if starts_with_names(first, body, options) else None
    if any(len(row) != width for row in body) or len(first) not in (width, width - bool(names)):
        return False
    columns = [list(column) for column in zip(*(body if names else [first, *body]), strict=True)]
    while len(columns) > 2 and not (any(columns[-1]) or (names and names[-1])):
        columns, names = columns[:-1], names and names[:-1]
    sample = Sample(names and [""] * (len(columns) - len(names)) + names, columns)
    shape = shape_of(sample)
    if shape == "edges" and _are_numbered(sample):
        shape = "either"
    is_vast = not table.is_whole and len(body) <= width
    if shape == "either" and not (options.two_mode or is_vast):
        raise either_way(sample)
    return shape != "edges"


def cells_start(table: Table, rows: list[Row], options: Options) -> int:
    """Above rows with many empty cells, a header stands out as a title does."""
    start, _ = table_start(table, rows, options)
    above = rows[start - 1][1]
    return start - bool(start and len(above) == len(rows[start][1]) > 2 and all(above[1:]))


def _are_numbered(sample: Sample) -> bool:
    """Whether numbers name the columns, as a crosstab's do and an edge list's do not."""
    names = (sample.names or [])[1:]
    is_counting = names == [str(at) for at in range(len(names))]
    is_wide = len(names) > 2 or not sample.name(0)
    are_numbers = len(names) > 1 and all(map(tokens.is_number, names))
    return are_numbers and is_wide and not is_counting and sample.is_unique(0)


def is_cell(token: str) -> bool:
    return tokens.is_number(token) or tokens.is_gap(token) or token.lower() in _ON_DIAGONALS


def starts_with_names(first: list[str], body: list[list[str]], options: Options) -> bool:
    if options.header != "guess":
        return options.header is True or is_integer(options.header)
    if not first[0] or len(first) < len(body[0]) or not all(map(is_cell, without_ticks(first[1:]))):
        return True
    if all(tokens.is_number(row[0]) for row in body):
        return not is_cell(first[0])
    is_wide = len(first) > 3 or tokens.looks_like_time(first[1:])
    are_distinct = len(set(first)) == len(first) and all(map(tokens.is_integer_text, first[1:]))
    return is_wide and are_distinct and all(set(first[1:]).isdisjoint(row[1:]) for row in body[:20])


def _is_square(table: Table, rows: list[Row]) -> bool:
    if len(rows) < 2:
        return False
    first, body = rows[0][1], [row[: max(len(rows[0][1]), width_of(row))] for _, row in rows[1:]]
    if not all(is_cell(cell) for row in body for cell in row[1:]):
        return False
    starts, widest = {row[0] for row in body}, max(map(len, body))
    names = [name for name in (first if len(first) < widest else first[1:]) if name]
    is_labelled = len(starts) == len(body) and starts <= set(names)
    has_corner = not tokens.is_number(first[0]) or len(first) < widest
    if is_labelled and has_corner and (len(names) == len(body) or not table.is_whole):
        return True
    if not all(map(is_cell, starts)):
        return False
    has_names = not all(map(is_cell, first))
    cells = body if has_names else [first, *body]
    if not table.is_whole or any(len(row) != len(cells) for row in (first, *cells)):
        is_even = all(len(row) == len(first) for row in body)
        return is_even and len(first) > _WIDEST_EDGE_LIST and not has_names
    if len(cells) < 3 or named_ends(first):
        return False
    matrix = np.array([tokens.to_numbers(row, ".") for row in cells])
    if not np.isfinite(matrix.diagonal()).any() and np.isfinite(matrix).sum() == matrix.size - len(
        matrix
    ):
        return True
    is_symmetric, is_hollow = (matrix == matrix.T).all(), not matrix.diagonal().any()
    if len(cells) > 3 and (is_symmetric or np.isin(matrix, (0, 1)).all()):
        return True
    if is_hollow or (is_symmetric and np.isin(matrix, (0, 1)).all()) or len(cells) > 4:
        raise ValueError(
            f"This table of {len(cells)} by {len(cells)} numbers could be an adjacency matrix or a "
            "list of edges. Pass format='adjacency' or format='edgelist'."
        )
    return False
