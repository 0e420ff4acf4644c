"""Guessing whether a table has a row for each edge, or a cell for each pair of nodes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from pprwidget.inputs import tokens
from pprwidget.inputs.full_matrices import FOR_VECTORS
from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff import column_names
from pprwidget.inputs.sniff.dialect import Dialect, Row, sniff_dialect, width_of
from pprwidget.inputs.sniff.header import numbers_columns, table_start
from pprwidget.inputs.sniff.sample import MAX_COLUMNS, Sample
from pprwidget.inputs.text import Text
from pprwidget.inputs.tokens import is_na, is_number, to_numbers
from pprwidget.labels.index import is_integer

Layout = Literal["edges", "cells", "either"]

_TICKS = {"true": "1", "false": "0", "yes": "1", "no": "0", "x": "1", "✓": "1", "": "0"}

_WIDEST_EDGE_LIST = 20  # columns, when all hold numbers
_ON_DIAGONALS = ("x", "inf")


def ticks_as_numbers(cells: Sequence[str]) -> Sequence[str]:
    """If all cells are TRUE and FALSE, or crosses and blanks, turn them into 1 and 0."""
    are_ticks = all(cell.lower() in _TICKS for cell in cells)
    return [_TICKS[cell.lower()] for cell in cells] if are_ticks else cells


def layout_error(sample: Sample) -> ValueError:
    """The error for a table that could be read in either layout."""
    ends = (1, 2) if _has_empty_corner(sample) and len(sample.columns) > 2 else (0, 1)
    if_square = "two_mode=False" if sample.is_frame else "format='adjacency'"
    listed = "" if sample.is_frame else "If each row lists neighbours, pass format='adjlist'. "
    return ValueError(
        "It does not look like a list of edges, but like a table of numbers with a row and a "
        "column for each node. Pass two_mode=True if its rows and columns are two kinds of node, "
        f"or {if_square} if they are the same nodes. "
        f"If each row is an edge, {sample.advice(ends)}. {listed}{FOR_VECTORS}"
    )


def guess_layout(sample: Sample) -> Layout:
    """Tell "edges" (a row for each edge) from "cells" (a cell for each pair), or say "either"."""
    names, (first, *rest) = sample.names or [], sample.columns
    if len(rest) < 2 or len(first) < 2 or column_names.names_edges(names):
        return "edges"
    if names and len(first) == len(rest) and set(first) == set(map(str, names[1:])):
        is_counted = sample.is_frame and sample.counts_rows(0)
        if not is_counted and any(map(sample.is_numeric, range(1, len(names)))):
            return "cells"
    cells = _numbers(rest)
    if (column_names.weight_column(names) or 0) >= 2 or column_names.joined_endpoints(names):
        return "edges"
    if cells is None:
        return "either" if _is_cells_but_for_text(sample) else "edges"
    if sample.is_numeric(0):
        return _numeric_layout(sample, cells)
    is_binary = np.isin(cells, (0, 1)).all()
    if not sample.is_unique(0):
        return "either" if is_binary and len(rest) > 2 else "edges"
    if is_binary and names and not _has_edge_names(sample, pairs_count=False):
        return "cells"
    if _has_edge_names(sample) or (not names and len(rest) == 2 and not (cells[:, 0] % 1).any()):
        return "edges"
    return "cells" if _has_empty_corner(sample) and not cells.all() else "either"


def holds_row_names(starts: list[str], names: list[Any] | None) -> bool:
    """Whether a first column of numbers names the rows, rather than being part of the matrix."""
    if not names or column_names.is_unnamed(corner := str(names[0])):
        return bool(names)
    is_heading = column_names.is_node_name(corner) and not any(map(str.isdigit, corner))
    are_rising = len(starts) > 2 and (np.diff(to_numbers(starts, ".")) > 0).all()
    is_odd_one = is_number(str(names[-1])) and not is_number(corner)
    return len(set(starts)) == len(starts) and bool(is_heading or are_rising or is_odd_one)


def _is_cells_but_for_text(sample: Sample) -> bool:
    """Whether the table would be a matrix but for a stray word or a column of text."""
    numeric = [at for at in range(1, len(sample.columns)) if sample.is_numeric(at)]
    if numeric[:2] != [1, 2] and not (sample.is_numeric(0) and numeric[:1] == [1]):
        return False
    if len(sample.columns[0]) > 2 and sample.values(0) == sample.values(1) == {"0", "1"}:
        return True
    ends = (1, 2) if _has_empty_corner(sample) and sample.counts_rows(0) else (0, 1)
    are_distinct = sample.n_pairs(*ends) == len(sample.columns[0]) > 4
    if are_distinct and not (sample.is_unique(ends[0]) or sample.n_loops(*ends)):
        return False  # each row is another pair of nodes
    cleaned = [[cell if is_number(cell) else "1" for cell in sample.columns[at]] for at in numeric]
    if _numbers(cleaned) is None:
        return False
    names = sample.names and [sample.names[at] for at in (0, *numeric)]
    return (
        guess_layout(replace(sample, names=names, columns=[sample.columns[0], *cleaned])) != "edges"
    )


def _has_empty_corner(sample: Sample) -> bool:
    return bool(sample.names) and column_names.is_unnamed(sample.name(0))


def _numbers(columns: list[list[str]]) -> NDArray[np.float64] | None:
    """The columns as a 2-D array, with 0 for a missing value. None if any cell holds text."""
    cells = ticks_as_numbers([cell for column in columns for cell in column])
    if not all(is_number(cell) or is_na(cell) for cell in set(cells)):
        return None
    values = to_numbers(["0" if is_na(cell) else cell.replace(",", ".") for cell in cells], ".")
    return None if not np.isfinite(values).all() else values.reshape(len(columns), -1).T


def _has_edge_names(sample: Sample, *, pairs_count: bool = True) -> bool:
    """Whether the names after the first are an edge list's ("target", "count"), and not nodes."""
    second, third = sample.name(1), sample.name(2)
    if column_names.named_endpoints(names := sample.names or []):
        return column_names.names_edges(names)
    if (1, 2) in column_names.paired_names(names):
        return pairs_count and (column_names.is_node_name(second) or second in ("i", "a"))
    if column_names.is_node_name(second) and not any(map(str.isdigit, str(second))):
        return not _has_empty_corner(sample) or column_names.is_node_name(third)
    is_amount = column_names.is_measure_name(third) or column_names.is_time_name(third)
    return is_amount and not column_names.is_measure_name(second) and not _has_empty_corner(sample)


def _numeric_layout(sample: Sample, cells: NDArray[np.float64]) -> Layout:
    """`guess_layout` for a table of numbers only. `cells` is all but its first column."""
    is_series = any(map(str.isdigit, str(sample.name(1))))
    are_ends = column_names.are_endpoint_names(sample.name(0), sample.name(1)) and not is_series
    if (
        are_ends
        or _has_edge_names(sample)
        or (0, 1) in column_names.paired_names(sample.names or [])
    ):
        return "edges"
    if _has_empty_corner(sample):
        if len(cells) > 2 and np.array_equal(cells, cells.T):
            return "cells"
        return "either" if _are_all_values(cells) else "edges"
    if (firsts := _numbers(sample.columns[:1])) is None:
        return "edges"
    if sample.names and sample.is_unique(0) and len(cells) > 2 and np.isin(cells, (0, 1)).all():
        return "either"
    has_ids = sample.is_unique(0) and cells.shape[1] > 2 and len(cells) > 2
    # Without names, an id and three flags could as well be a tree with two attributes.
    is_table = has_ids and (bool(sample.names) or cells.shape[1] > 3) and _are_all_values(cells)
    return "either" if is_table or _are_all_values(np.hstack([firsts, cells])) else "edges"


def _are_all_values(cells: NDArray[np.float64]) -> bool:
    """Whether the first two columns are distributed like the rest, and so are not node ids."""
    (height, width), zeros = cells.shape, cells == 0
    loops = float((cells[:, 0] == cells[:, 1]).mean())
    has_fractions = np.count_nonzero(cells % 1, axis=0) > 0
    if width > 2 and has_fractions[:2].any() and has_fractions[2:].any():
        return width > 3 or not np.isin(cells[:, 0], cells[:, 1]).any() or cells.max() <= 1
    if width > 2 and np.isin(cells, (0, 1)).all() and zeros[:, 2:].any():
        return True
    if width < 4:
        return height > 2 and loops >= 0.15 and bool((zeros.mean(axis=0) >= 0.2).all())
    if zeros.mean() >= 0.2 and zeros[:, :2].mean() >= 0.1 and zeros.any(axis=0).sum() > 2:
        return True
    tops, spread = cells.max(axis=0), np.ptp(cells, axis=0)
    are_alike = tops.max() <= 4 * np.median(tops) and tops[:2].max() <= 4 * tops.min()
    if width > 4:
        is_listed = height > 2 and not loops and (np.diff(cells[:, 0]) >= 0).all()
        return bool(are_alike and spread[1:].all() and not is_listed)
    # A fourth column is often a time, and then the rows are sorted by it or by their first node.
    is_sorted = (np.diff(cells[:, [0, 3]], axis=0) >= 0).all(axis=0).any()
    return bool(are_alike and spread.all() and not is_sorted and (loops >= 0.1 or height < width))


def is_adjacency_table(text: Text, options: Options) -> bool:
    """Whether delimited text has a cell for each pair. Raise if it could also be an edge list."""
    dialect, rows = sniff_dialect(text, options)
    is_konect = dialect.lines[0].startswith(("% sym", "% asym", "% bip"))
    if dialect.has_dicts or dialect.has_tuples or is_konect:
        return False
    if options.header == "guess" and not options.two_mode and _is_square(dialect, rows):
        return True
    if options.names_a_column:
        return False
    first, *body = (row for _, row in rows[cells_start(dialect, rows, options) :])
    if len(first) > MAX_COLUMNS or not body:
        return len(first) > MAX_COLUMNS
    width, names = len(body[0]), first if starts_with_names(first, body, options) else None
    if any(len(row) != width for row in body) or len(first) not in (width, width - bool(names)):
        return False
    columns = [list(column) for column in zip(*(body if names else [first, *body]), strict=True)]
    while len(columns) > 2 and not (any(columns[-1]) or (names and names[-1])):
        columns, names = columns[:-1], names and names[:-1]
    sample = Sample(names and [""] * (len(columns) - len(names)) + names, columns)
    layout = guess_layout(sample)
    if layout == "edges" and _are_numbered(sample):
        layout = "either"
    is_very_wide = not dialect.is_whole and len(body) <= width
    if layout == "either" and not (options.two_mode or is_very_wide):
        raise layout_error(sample)
    return layout != "edges"


def cells_start(dialect: Dialect, rows: list[Row], options: Options) -> int:
    """The position of a matrix's first row. Above sparse rows, a header can pass for a title."""
    start, _ = table_start(dialect, rows, options)
    above = rows[start - 1][1]
    return start - bool(start and len(above) == len(rows[start][1]) > 2 and all(above[1:]))


def _are_numbered(sample: Sample) -> bool:
    """Whether the columns' names are numbers, as in a crosstab."""
    names = (sample.names or [])[1:]
    is_counting = names == [str(at) for at in range(len(names))]
    is_wide = len(names) > 2 or not sample.name(0)
    are_numbers = len(names) > 1 and all(map(tokens.is_number, names))
    return are_numbers and is_wide and not is_counting and sample.is_unique(0)


def is_cell(token: str) -> bool:
    """Whether the text could be an entry of a matrix."""
    return tokens.is_number(token) or tokens.is_na(token) or token.lower() in _ON_DIAGONALS


def starts_with_names(first: list[str], body: list[list[str]], options: Options) -> bool:
    """Whether a matrix's first row names its columns."""
    if options.header != "guess":
        return options.header is True or is_integer(options.header)
    lacks_corner = not first[0] or len(first) < len(body[0])
    if lacks_corner or not all(map(is_cell, ticks_as_numbers(first[1:]))):
        return True
    if all(tokens.is_number(row[0]) for row in body):
        return not is_cell(first[0]) or (len(body) >= len(first) and numbers_columns(first, body))
    is_wide = len(first) > 3 or tokens.looks_like_time(first[1:])
    are_distinct = len(set(first)) == len(first) and all(map(tokens.is_integer_text, first[1:]))
    return is_wide and are_distinct and all(set(first[1:]).isdisjoint(row[1:]) for row in body[:20])


def _is_square(dialect: Dialect, rows: list[Row]) -> bool:
    """Whether the rows form a square matrix. Raise if a small one could also be an edge list."""
    if len(rows) < 2:
        return False
    first, body = rows[0][1], [row[: max(len(rows[0][1]), width_of(row))] for _, row in rows[1:]]
    if not all(is_cell(cell) for row in body for cell in row[1:]):
        return False
    starts, widest = {row[0] for row in body}, max(map(len, body))
    names = [name for name in (first if len(first) < widest else first[1:]) if name]
    is_labelled = len(starts) == len(body) and starts <= set(names)
    has_corner = not tokens.is_number(first[0]) or len(first) < widest
    if is_labelled and has_corner and (len(names) == len(body) or not dialect.is_whole):
        return True
    if not all(map(is_cell, starts)):
        return False
    has_names = not all(map(is_cell, first))
    cells = body if has_names else [first, *body]
    if not dialect.is_whole or any(len(row) != len(cells) for row in (first, *cells)):
        is_even = all(len(row) == len(first) for row in body)
        return is_even and len(first) > _WIDEST_EDGE_LIST and not has_names
    if len(cells) < 3:
        return False
    matrix = np.array([tokens.to_numbers(row, ".") for row in cells])
    is_finite = np.isfinite(matrix)
    if not is_finite.diagonal().any() and is_finite.sum() == matrix.size - len(matrix):
        return True
    is_symmetric, has_zero_diagonal = (matrix == matrix.T).all(), not matrix.diagonal().any()
    if len(cells) > 3 and (is_symmetric or np.isin(matrix, (0, 1)).all()):
        return True
    if column_names.names_edges(first):
        return False
    if has_zero_diagonal or (is_symmetric and np.isin(matrix, (0, 1)).all()) or len(cells) > 4:
        raise ValueError(
            f"This table of {len(cells)} by {len(cells)} numbers could be an adjacency matrix or a "
            "list of edges. Pass format='adjacency' or format='edgelist'."
        )
    return False
