"""Telling a list of edges from a table with a cell for each pair of nodes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from pprwidget.inputs.columns import (
    is_unnamed,
    named_ends,
    names_a_measure,
    names_a_time,
    paired_names,
    usual_weight,
)
from pprwidget.inputs.kinds import name_both_ends, names_nodes
from pprwidget.inputs.tables.sample import Sample
from pprwidget.inputs.tokens import is_gap, is_number, to_numbers

Shape = Literal["edges", "cells", "either"]

_TICKS = {"true": "1", "false": "0", "yes": "1", "no": "0", "x": "1", "✓": "1", "": "0"}


def without_ticks(cells: Sequence[str]) -> Sequence[str]:
    """A table of TRUE and FALSE, or of crosses and blanks, as 1 and 0."""
    are_ticks = all(cell.lower() in _TICKS for cell in cells)
    return [_TICKS[cell.lower()] for cell in cells] if are_ticks else cells


def either_way(sample: Sample) -> ValueError:
    ends = (1, 2) if _has_corner(sample) and len(sample.columns) > 2 else (0, 1)
    if_square = "two_mode=False" if sample.is_frame else "format='adjacency'"
    return ValueError(
        "It does not look like a list of edges, but like a table of numbers with a row and a "
        "column for each node. Pass two_mode=True if its rows and columns are two kinds of node, "
        f"or {if_square} if they are the same nodes. "
        f"If each row is an edge, {sample.choosing(ends)}."
    )


def shape_of(sample: Sample) -> Shape:
    names, (first, *rest) = sample.names or [], sample.columns
    if len(rest) < 2 or len(first) < 2 or named_ends(names):
        return "edges"
    if names and len(first) == len(rest) and set(first) == set(map(str, names[1:])):
        is_counted = sample.is_frame and sample.counts_rows(0)
        if not is_counted and any(map(sample.is_numeric, range(1, len(names)))):
            return "cells"
    cells = _numbers(rest)
    if (usual_weight(names) or 0) >= 2:
        return "edges"
    if cells is None:
        return "either" if _is_cells_but_for_text(sample) else "edges"
    if sample.is_numeric(0):
        return _shape_of_numbers(sample, cells)
    is_binary = np.isin(cells, (0, 1)).all()
    if not sample.is_unique(0):
        return "either" if is_binary and len(rest) > 2 else "edges"
    if is_binary and names and not _says_edges(sample, pairs_count=False):
        return "cells"
    if _says_edges(sample) or (not names and len(rest) == 2 and not (cells[:, 0] % 1).any()):
        return "edges"
    return "cells" if _has_corner(sample) and not cells.all() else "either"


def holds_row_names(starts: list[str], names: list[Any] | None) -> bool:
    """Whether a first column of numbers names a table's rows, and holds no cells."""
    if not names or is_unnamed(corner := str(names[0])):
        return bool(names)
    is_heading = names_nodes(corner) and not any(map(str.isdigit, corner))
    are_rising = len(starts) > 2 and (np.diff(to_numbers(starts, ".")) > 0).all()
    is_odd_one = is_number(str(names[-1])) and not is_number(corner)
    return len(set(starts)) == len(starts) and bool(is_heading or are_rising or is_odd_one)


def _is_cells_but_for_text(sample: Sample) -> bool:
    """One stray word or a column of remarks does not make a table of cells a list of edges."""
    numeric = [at for at in range(1, len(sample.columns)) if sample.is_numeric(at)]
    if numeric[:2] != [1, 2] and not (sample.is_numeric(0) and numeric[:1] == [1]):
        return False
    if len(sample.columns[0]) > 2 and sample.values(0) == sample.values(1) == {"0", "1"}:
        return True
    cleaned = [[cell if is_number(cell) else "1" for cell in sample.columns[at]] for at in numeric]
    if _numbers(cleaned) is None:
        return False
    names = sample.names and [sample.names[at] for at in (0, *numeric)]
    return shape_of(replace(sample, names=names, columns=[sample.columns[0], *cleaned])) != "edges"


def _has_corner(sample: Sample) -> bool:
    return bool(sample.names) and is_unnamed(sample.name(0))


def _numbers(columns: list[list[str]]) -> NDArray[np.float64] | None:
    """A row for each row, with 0 for a gap. None if any cell holds text."""
    cells = without_ticks([cell for column in columns for cell in column])
    if not all(is_number(cell) or is_gap(cell) for cell in set(cells)):
        return None
    values = to_numbers(["0" if is_gap(cell) else cell.replace(",", ".") for cell in cells], ".")
    return None if not np.isfinite(values).all() else values.reshape(len(columns), -1).T


def _says_edges(sample: Sample, *, pairs_count: bool = True) -> bool:
    """Whether the names after the first are those of ends and amounts, and not of single nodes."""
    second, third = sample.name(1), sample.name(2)
    if (1, 2) in paired_names(sample.names or []):
        return pairs_count and (names_nodes(second) or second in ("i", "a"))
    if names_nodes(second) and not any(map(str.isdigit, str(second))):
        return not _has_corner(sample) or names_nodes(third)
    is_amount = names_a_measure(third) or names_a_time(third)
    return is_amount and not names_a_measure(second) and not _has_corner(sample)


def _shape_of_numbers(sample: Sample, cells: NDArray[np.float64]) -> Shape:
    is_series = any(map(str.isdigit, str(sample.name(1))))
    are_ends = name_both_ends(sample.name(0), sample.name(1)) and not is_series
    if are_ends or _says_edges(sample) or (0, 1) in paired_names(sample.names or []):
        return "edges"
    if _has_corner(sample):
        if len(cells) > 2 and np.array_equal(cells, cells.T):
            return "cells"
        return "either" if _are_amounts(cells) else "edges"
    if (firsts := _numbers(sample.columns[:1])) is None:
        return "edges"
    if sample.names and sample.is_unique(0) and len(cells) > 2 and np.isin(cells, (0, 1)).all():
        return "either"
    has_ids = sample.is_unique(0) and cells.shape[1] > 2 and len(cells) > 2
    # Without names, an id and three flags could as well be a tree with two attributes.
    is_table = has_ids and (bool(sample.names) or cells.shape[1] > 3) and _are_amounts(cells)
    return "either" if is_table or _are_amounts(np.hstack([firsts, cells])) else "edges"


def _are_amounts(cells: NDArray[np.float64]) -> bool:
    """Whether the first two columns hold the same sort of number as the rest, and so no labels."""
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
