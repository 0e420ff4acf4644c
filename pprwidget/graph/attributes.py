"""Matching a table of attributes to the nodes."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_object_dtype

from pprwidget._display import count
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.node_table import as_node_table
from pprwidget.inputs.objects import as_pandas
from pprwidget.inputs.sniff.column_names import find_column
from pprwidget.labels.index import Labels
from pprwidget.labels.spellings import canonical


def merge_attributes(
    own: pd.DataFrame | None, given: Any, labels: Labels, notes: list[str]
) -> pd.DataFrame:
    """Join the input's own attributes with those of `nodes=`, which win. Append to `notes`."""
    if own is None:
        own = pd.DataFrame(index=pd.RangeIndex(len(labels)))
    if given is None or not len(labels):
        return own
    table, new_notes = _align(as_pandas(as_node_table(given, labels)), labels)
    notes += new_notes
    return pd.concat([own.drop(columns=table.columns, errors="ignore"), table], axis=1)


def _align(table: Any, labels: Labels) -> tuple[pd.DataFrame, list[str]]:
    """The table's rows in node order, and notes on unmatched rows and nodes."""
    if isinstance(table, pd.Series):
        table = table.to_frame(table.name if table.name is not None else "value")
    if not isinstance(table, pd.DataFrame):
        raise ValueError(
            f"nodes= takes a DataFrame by label, or a file, not {type(table).__name__}."
        )
    table, nodes = _match_rows(table, labels)
    found = nodes >= 0
    if not found.any():
        raise ValueError(
            f"No row of nodes= names a node of the graph, whose labels look like "
            f"{labels.label(0)!r}. Make the labels the table's index, or a column called 'node'."
        )
    table, nodes = table[found], nodes[found]
    if (repeated := pd.Index(nodes).duplicated()).any():
        label = labels.label(int(nodes[repeated][0]))
        raise ValueError(f"nodes= has several rows for {label!r}. Keep one row for each node.")
    notes = []
    if not found.all():
        notes.append(f"{count(int((~found).sum()), 'row')} of attributes matched no node")
    if len(nodes) < len(labels):
        notes.append(f"{count(len(labels) - len(nodes), 'node')} without a row of attributes")
        table = _nullable(table)
    return table.set_axis(nodes).reindex(pd.RangeIndex(len(labels))), notes


def _nullable(table: pd.DataFrame) -> pd.DataFrame:
    """Use nullable types, or missing rows would make integers floats and booleans objects."""
    table = table.copy()
    for at, dtype in enumerate(table.dtypes):
        column = table.iloc[:, at]
        if isinstance(dtype, pd.SparseDtype):
            column, dtype = pd.Series(column.to_numpy()), dtype.subtype
        if isinstance(dtype, np.dtype) and dtype.kind in "biuf":
            with np.errstate(invalid="ignore"):  # pandas tries every float as an integer
                nullable = column.convert_dtypes()
            table.isetitem(at, nullable.array if nullable.dtype.kind != "f" else column.array)
        elif is_object_dtype(dtype) and infer_dtype(column) in ("integer", "boolean"):
            with suppress(OverflowError, TypeError):
                table.isetitem(at, pd.array(column.tolist()))
    return table


def _match_rows(table: pd.DataFrame, labels: Labels) -> tuple[pd.DataFrame, Any]:
    """The table and each row's node, or -1. Labels are in the index, unless it only counts rows."""
    if table.index.name is None and table.index.dtype.kind == "i":
        columns = table.columns.tolist()
        named = [at for name in KEY_COLUMNS if (at := find_column(columns, name)) is not None]
        if columns and not labels.are_integers:
            named.append(0)
        for at in named:
            nodes = _find_all(table.iloc[:, at], labels)
            if (nodes >= 0).any():
                return table.drop(columns=[columns[at]]), nodes
    return table, _find_all(
        table.index, labels, by_any_spelling=not isinstance(table.index, pd.RangeIndex)
    )


def _find_all(keys: pd.Series | pd.Index, labels: Labels, *, by_any_spelling: bool = True) -> Any:
    if keys.dtype == np.int64 and labels.index.dtype == np.int64:
        return labels.index.get_indexer(pd.Index(keys))
    found = map(labels.find_exact, keys.tolist())
    nodes = np.array([-1 if node is None else node for node in found], np.intp)
    if by_any_spelling and len(unmatched := np.flatnonzero(nodes < 0)):
        # Match the remaining rows and nodes by canonical spelling, such as 2 for "2".
        free = np.setdiff1d(np.arange(len(labels)), nodes)
        by_spelling = dict(zip(map(canonical, labels.listed(free)), free.tolist(), strict=True))
        wanted = (
            key if isinstance(key, Hashable) else None for key in keys.take(unmatched).tolist()
        )
        nodes[unmatched] = [by_spelling.pop(canonical(key), -1) for key in wanted]
    return nodes
