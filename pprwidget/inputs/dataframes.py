"""Graphs from DataFrames, which hold either a row for each edge or a cell for each pair."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pprwidget.inputs.attributes import is_missing
from pprwidget.inputs.cells import Cells, from_cells
from pprwidget.inputs.options import DEFAULT_WEIGHT, SAMPLE_ROWS, TableOptions
from pprwidget.inputs.raw import RawGraph, as_weights, check_not_empty, from_endpoints
from pprwidget.inputs.sniff import column_names as headings
from pprwidget.inputs.sniff import layout
from pprwidget.inputs.sniff.column_names import named_endpoints, paired_names, weight_column
from pprwidget.inputs.sniff.layout import holds_row_names, ticks_as_numbers
from pprwidget.inputs.sniff.roles import Roles, split_edge_name
from pprwidget.inputs.sniff.sample import Sample
from pprwidget.inputs.tokens import is_na
from pprwidget.inputs.two_mode import check_one_mode, split_sides
from pprwidget.labels.index import plain

_SAMPLE_CELLS = 50_000


def from_series(series: pd.Series, options: TableOptions) -> RawGraph:
    """A graph from a Series indexed by two nodes, as `groupby` gives. Its values are weights."""
    name = DEFAULT_WEIGHT if options.weight in (None, DEFAULT_WEIGHT) else series.name
    return from_frame(series.to_frame(name), options)


def from_frame(frame: pd.DataFrame, options: TableOptions) -> RawGraph:
    check_not_empty(frame.size or len(frame))
    if not options.columns and _index_holds_endpoints(frame):
        levels = [f"level_{at}" if n is None else n for at, n in enumerate(frame.index.names)]
        frame = frame.set_axis(frame.columns.to_flat_index(), axis=1)
        frame = frame.rename_axis(levels).reset_index(allow_duplicates=True)
        if len(levels) == 2 and not named_endpoints(frame.columns.tolist()):
            options = replace(options, columns=tuple(levels))
    elif not options.columns and (cells := _as_cells(frame, options)):
        return from_cells(cells, options)
    if {"_labels", "_start", "_end"} <= set(frame.columns):  # Neo4j's APOC lists the nodes too
        frame = frame.dropna(how="all", subset=["_start", "_end"]).convert_dtypes()
    roles = Roles(_sample(frame), options)
    tails, heads = (_column_values(frame.iloc[:, at]) for at in roles.ends)
    if roles.are_joined:
        tails, heads = np.array(list(map(split_edge_name, tails, heads)), object).T
    weights = None if roles.weight is None else _column_values(frame.iloc[:, roles.weight])
    weights = None if weights is None else np.asarray(weights)
    raw = from_endpoints(tails, heads, weights, "a table of edges")
    values, bad = as_weights(np.ones(1) if weights is None else weights)
    if weights is not None and bad is not None and roles.is_weight_a_guess:
        roles.drop_weight(f"the edge {raw.describe_edge(bad)} has {plain(weights[bad])!r:.100}")
        raw.weights = None
    raw.notes[:0] = roles.describe(raw.labels, float((values == 0).mean()))
    has_more = frame.shape[1] > 2 + (weights is not None)
    raw.is_guess = has_more or not named_endpoints(roles.names or ())
    if roles.may_be_two_mode:
        raw.notes += check_one_mode(raw.labels, raw.tails, raw.heads, roles.names)
    return split_sides(raw, roles.names) if options.two_mode else raw


def _sample(frame: pd.DataFrame) -> Sample:
    names: list[Any] = frame.columns.tolist()
    head = frame.iloc[: max(min(SAMPLE_ROWS, _SAMPLE_CELLS // max(len(names), 1)), 10)]
    columns = [list(map(_as_text, values)) for values in head.astype(object).to_numpy().T.tolist()]
    own = None if names == list(range(len(names))) else names
    return Sample(own, columns, is_frame=True, is_whole=len(head) == len(frame))


def _as_text(value: Any) -> str:
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        return str(int(value))
    return "" if not isinstance(value, int | str) and is_missing(value) else str(value)


def _counts_rows(index: pd.Index) -> bool:
    """Whether an index is only row numbers."""
    return index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"


def _index_holds_endpoints(frame: pd.DataFrame) -> bool:
    """Whether one or both columns of nodes are in the index."""
    names, levels = frame.columns.tolist(), list(frame.index.names)
    if _counts_rows(frame.index) or named_endpoints(names) or frame.columns.name is not None:
        return False
    if named_endpoints([*levels, *names]) or len(names) - (weight_column(names) is not None) < 2:
        return True
    if len(levels) > 2 or levels == [None] or frame.columns.equals(frame.index):
        return False
    own = _sample(frame)
    index = _sample(frame.index[:SAMPLE_ROWS].set_names([None] * len(levels)).to_frame())
    if len(levels) == 1:
        is_like_first = bool(index.values(0) & own.values(0)) and not own.is_measure(0)
        return is_like_first and own.is_measure(1)
    are_named = paired_names(levels) or headings.are_two_kinds(*levels)
    if are_named or own.is_measure(0) or own.is_measure(1):
        return True
    return bool(index.values(0) & index.values(1)) and not own.values(0) & own.values(1)


def _as_cells(frame: pd.DataFrame, options: TableOptions) -> Cells | None:
    """The frame as a table with a cell for each pair, or None if it is a list of edges."""
    (height, width), names = frame.shape, list[Any](frame.columns.tolist())
    is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    if is_numeric and height == width and frame.index.is_unique and set(frame.index) == set(names):
        if height in (2, 3) and names == list(range(height)) and not options.two_mode:
            raise ValueError(
                f"This {height} by {height} table could be an adjacency matrix or a list of edges. "
                "Pass frame.to_numpy() for the first, or name its columns source and target."
            )
        return _cells(frame)
    if options.names_a_column:
        return None
    if _counts_rows(frame.index) and is_numeric and height == width > 3:
        values = _cells(frame).values
        if np.array_equal(values, values.T, equal_nan=True):
            return Cells(values, None, names)
    if headings.names_edges(names):
        return None
    if is_numeric and frame.columns.name is not None and not _counts_rows(frame.index):
        return _cells(frame)  # from crosstab, pivot or unstack
    own = _sample(frame)
    index = list(map(_as_text, frame.index[: len(own.columns[0])].tolist()))
    indexed = layout.guess_layout(Sample(["", *names], [index, *own.columns], is_frame=True))
    is_own = indexed == "edges" or _counts_rows(frame.index)
    kind = layout.guess_layout(own) if is_own else "edges"
    if kind == "edges":
        kind = indexed
    elif kind == "cells" or not own.is_numeric(0) or holds_row_names(own.columns[0], own.names):
        frame = frame.iloc[:, 1:].set_axis(pd.Index(frame.iloc[:, 0]))
    if kind == "either" and not options.two_mode:
        if options.two_mode is None or len(set(frame.shape)) > 1:
            raise layout.layout_error(own)
        return _cells(frame)._replace(rows=None) if _counts_rows(frame.index) else _cells(frame)
    return None if kind == "edges" else _cells(frame)


def _cells(frame: pd.DataFrame) -> Cells:
    if all(dtype.kind in "biuf" for dtype in frame.dtypes):
        values = frame.astype(np.float64).to_numpy()
    else:
        texts = ticks_as_numbers(list(map(_as_text, frame.to_numpy(object).ravel().tolist())))
        try:
            values = np.reshape([np.nan if is_na(t) else float(t) for t in texts], frame.shape)
        except ValueError as error:
            raise ValueError(f"A cell of this table is not a number: {error}.") from None
    sides = (frame.index.name, frame.columns.name)
    are_named = all(isinstance(side, str) for side in sides)
    return Cells(values, frame.index.tolist(), frame.columns.tolist(), sides if are_named else None)


def _column_values(column: pd.Series) -> Any:
    is_arrow = isinstance(column.array, pd.arrays.ArrowExtensionArray)
    if is_arrow and column.dtype.type is str and not column.hasnans:
        return column.array  # it is numbered without a Python object for each cell
    if column.dtype.kind in "iu" and not column.hasnans:
        return column.to_numpy(np.uint64 if column.dtype.kind == "u" else np.int64)
    if column.dtype in (np.float64, np.float32):
        return column.to_numpy()
    return column.to_numpy(object)
