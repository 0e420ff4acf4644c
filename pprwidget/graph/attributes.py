"""Matching a table of attributes to the nodes."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
import pandas as pd

from pprwidget._display import count
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.columns import find_column
from pprwidget.inputs.files.node_table import read_node_table
from pprwidget.inputs.labels import Labels


def merged(own: pd.DataFrame | None, given: Any, labels: Labels, notes: list[str]) -> pd.DataFrame:
    """The source's attributes and those of `nodes=`, which win. Adds to the notes."""
    if own is None:
        own = pd.DataFrame(index=pd.RangeIndex(len(labels)))
    if given is None or not len(labels):
        return own
    if isinstance(given, str | os.PathLike):
        given = read_node_table(given, labels)
    table, remarks = _align(given, labels)
    notes += remarks
    return pd.concat([own.drop(columns=table.columns, errors="ignore"), table], axis=1)


def _align(table: Any, labels: Labels) -> tuple[pd.DataFrame, list[str]]:
    """The table's rows in node order, and notes on the rows and nodes that found no partner."""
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
        table = table.convert_dtypes(convert_string=False, convert_floating=False)
    return table.set_axis(nodes).reindex(pd.RangeIndex(len(labels))), notes


def _match_rows(table: pd.DataFrame, labels: Labels) -> tuple[pd.DataFrame, Any]:
    """Find the labels: in the index, unless that only counts rows and a column holds them."""
    if table.index.name is None and table.index.dtype.kind == "i":
        columns = table.columns.tolist()
        named = [at for name in KEY_COLUMNS if (at := find_column(columns, name)) is not None]
        if columns and not labels.are_integers:
            named.append(0)
        for at in named:
            nodes = _find_all(table.iloc[:, at], labels)
            if (nodes >= 0).any():
                return table.drop(columns=[columns[at]]), nodes
    return table, _find_all(table.index, labels)


def _find_all(keys: pd.Series | pd.Index, labels: Labels) -> Any:
    if keys.dtype == np.int64 and labels.index.dtype == np.int64:
        return labels.index.get_indexer(pd.Index(keys))
    nodes = map(labels.find, keys.tolist())
    return np.array([-1 if node is None else node for node in nodes], np.intp)
