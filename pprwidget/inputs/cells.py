"""Graphs from tables with a cell for each pair of nodes: adjacency tables and crosstabs."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget.inputs.arrays import from_matrix, from_two_mode
from pprwidget.inputs.full_matrices import FOR_VECTORS
from pprwidget.inputs.options import TableOptions
from pprwidget.inputs.raw import RawGraph, from_endpoints
from pprwidget.inputs.sniff.column_names import are_two_kinds, normalize_name
from pprwidget.inputs.two_mode import SideNames, object_to_shared, shared_label, two_mode_error
from pprwidget.labels.index import Labels, label_index, object_array
from pprwidget.labels.spellings import canonical

TOTALS = ("all", "total", "totals", "sum", "grandtotal")


class Cells(NamedTuple):
    """A table's numbers, with the names of its rows and columns if it has them."""

    values: NDArray[np.float64]  # NaN for an empty cell
    rows: list[Any] | None
    columns: list[Any] | None
    sides: SideNames = None  # what the rows and the columns are


def from_cells(cells: Cells, options: TableOptions) -> RawGraph:
    """A one-mode graph if the rows and the columns are the same nodes, else a two-mode one."""
    for names in (cells.rows, cells.columns):
        if names and (repeated := pd.Index(object_array(names)).duplicated()).any():
            raise ValueError(f"This table names a node twice: {names[repeated.argmax()]!r}.")
    cells, notes = _without_totals(cells)
    is_empty = np.isnan(cells.values)
    cells = cells._replace(values=np.where(is_empty, 0, cells.values))
    raw = _from_square(cells, options) or _from_rectangle(cells, options)
    if n_empty := int(is_empty.sum() - is_empty.diagonal().sum() * (raw.attributes is None)):
        notes.append(f"{count(n_empty, 'empty cell')} taken for no edge")
    raw.notes += notes
    return raw


def _without_totals(cells: Cells) -> tuple[Cells, list[str]]:
    """Drop a last row or column that holds the sums of the others, with a note for each."""
    notes = []
    for what in ("row", "column"):
        values, names, others, sides = cells
        is_named = names and len(names) > 2 and normalize_name(names[-1]) in TOTALS
        if names and is_named and np.allclose(np.nansum(values[:-1], axis=0), values[-1]):
            notes.append(f"the {what} of totals, {names[-1]!r}, left out")
            values, names = values[:-1], names[:-1]
        cells = Cells(values.T, others, names, sides)  # transposed; twice restores it
    return cells, notes


def _from_square(cells: Cells, options: TableOptions) -> RawGraph | None:
    """The graph if the rows and the columns are the same nodes, else None."""
    values, rows, columns, sides = cells
    if options.two_mode or values.shape[0] != values.shape[1]:
        return None
    notes = []
    if rows and columns:
        places = {canonical(name): at for at, name in enumerate(columns)}
        order = [places.get(canonical(name), -1) for name in rows]
        if sorted(order) == list(range(len(rows))):
            values = values[:, order]
        elif not all(map(_is_renamed, rows, columns)):
            is_symmetric = len(rows) > 2 and (values == values.T).all()
            if is_symmetric and options.two_mode is None:
                raise ValueError(
                    "The table is symmetric, but its rows and columns name different nodes. Pass "
                    "two_mode=False if they are the same nodes in order, or else two_mode=True."
                )
            if options.two_mode is None or (max(order) >= 0 and not is_symmetric):
                return None
        if options.two_mode is None and sides and are_two_kinds(*sides):
            notes = object_to_shared(sides, rows[0])
    raw = from_matrix(values, options.weight)
    raw.notes += notes
    if names := rows or columns:
        raw.labels = Labels(label_index(names))
    raw.source = "an adjacency table"
    return raw


def _is_renamed(row: Any, column: Any) -> bool:
    """Whether R made the column's name from the row's: "Ada Roy" to Ada.Roy, or 1 to X1 or V1."""
    name = normalize_name(row)
    return normalize_name(column) in (name, f"x{name}", f"v{name}")


def _from_rectangle(cells: Cells, options: TableOptions) -> RawGraph:
    """The graph of a table whose rows and columns are not the same list of nodes."""
    values, rows, columns, sides = cells
    if not options.two_mode and not (rows and columns):
        raise ValueError(
            f"It is a table of {values.shape[0]:,} by {values.shape[1]:,} numbers, which is "
            "neither square nor a list of edges. Pass two_mode=True if its rows and columns are "
            f"two kinds of node. {FOR_VECTORS}"
        )
    if rows and columns and options.two_mode is False:
        tails, heads = np.nonzero(values)
        weights = None if options.weight is None else values[tails, heads]
        ends = object_array(rows)[tails], object_array(columns)[heads]
        return from_endpoints(*ends, weights, "an adjacency table")
    if rows and columns and not options.two_mode and (label := shared_label(rows, columns)):
        raise two_mode_error(None, repr(label))
    raw = from_two_mode(values, options.weight, rows, columns, sides)
    raw.source = "a table with a cell for each pair"
    return raw
