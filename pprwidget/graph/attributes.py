"""Matching a table of attributes to the nodes."""

from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_object_dtype

from pprwidget._display import count
from pprwidget._warnings import warn
from pprwidget.graph.key_column import Column, key_column
from pprwidget.graph.node_file import TextCells, as_node_table
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.objects import as_pandas
from pprwidget.inputs.sniff.column_names import find_column, is_key_heading
from pprwidget.inputs.tokens import is_number, label_in
from pprwidget.labels.index import Labels, object_array
from pprwidget.labels.spellings import canonical

_PROBED_ROWS = 2_000


def merge_attributes(
    own: pd.DataFrame | None,
    given: Any,
    labels: Labels,
    notes: list[str],
    *,
    are_rows: bool = False,
) -> pd.DataFrame:
    """Join the input's own attributes with those of `nodes=`, which win. Append to `notes`.

    `are_rows` says that the nodes are in the order of the user's own rows, as vectors are.
    """
    if own is None:
        own = pd.DataFrame(index=pd.RangeIndex(len(labels)))
    if given is None or not len(labels):
        return own
    table, new_notes = _align(as_pandas(as_node_table(given, labels)), labels, are_rows)
    notes += new_notes
    return pd.concat([own.drop(columns=table.columns, errors="ignore"), table], axis=1)


def _align(given: Any, labels: Labels, are_rows: bool) -> tuple[pd.DataFrame, list[str]]:
    """The table's rows in node order, and notes on unmatched rows and nodes."""
    if isinstance(given, pd.Series):
        given = given.to_frame(given.name if given.name is not None else "value")
    table = given.frame if (is_text := isinstance(given, TextCells)) else given
    if not isinstance(table, pd.DataFrame):
        raise ValueError(
            f"nodes= takes a DataFrame by label, or a file, not {type(table).__name__}."
        )
    key = _find_key(table, labels, are_rows=are_rows, is_text=is_text)
    at = key.at if key else -1
    table = given.typed(at) if is_text else table.iloc[:, np.arange(table.shape[1]) != at]
    if key is None:
        return _in_order(table, labels, are_rows), ["attributes joined in the order of the rows"]
    found = key.nodes >= 0
    table, nodes = table[found], key.nodes[found]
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


def _in_order(table: pd.DataFrame, labels: Labels, are_rows: bool) -> pd.DataFrame:
    """A table without a key serves if it has a row for each node, and the nodes have an order."""
    are_counted = labels.index.equals(pd.RangeIndex(len(labels)))
    has_labels = table.index.dtype.kind != "i" and not are_counted
    if len(table) != len(labels) or has_labels or not (are_rows or are_counted):
        advice = f" Without one, it needs {len(labels):,} rows, and it has {len(table):,}."
        advice *= are_rows and len(table) != len(labels)
        raise ValueError(
            f"No row of nodes= names a node of the graph, whose labels look like "
            f"{labels.label(0)!r}. Make the labels the table's index, or a column called 'node'."
            f"{advice}"
        )
    has_ids = (x.dtype.kind != "f" and x.astype(str).is_unique for _, x in table.items())
    if not are_rows or (not are_counted and any(has_ids)):
        warn("No column of nodes= holds the graph's labels, so its rows were joined in order.")
    has_names = table.index.dtype.kind == "O" and table.index.nlevels == 1 and "name" not in table
    return (table.assign(name=table.index) if has_names else table).reset_index(drop=True)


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


def _could_be_key(column: Column, labels: Labels, *, are_rows: bool, is_alone: bool) -> bool:
    """Rule out a column that names nodes, but is known to do so by chance."""
    texts = [str(value) for value in column.values[:_PROBED_ROWS]]
    if labels.are_integers and 2 * sum(map(is_number, texts)) < len(texts):
        return False  # a film may be called 300
    if len(column.values) != len(labels) or not column.n_named:
        return column.n_named > 0
    # With a row for each node, the table may be in their order, and need no key.
    is_class = column.n_repeats >= (1 if column.heading == "label" else column.n_named)
    if is_class or (is_alone and column.at == 0 and column.is_numeric):
        is_all = column.n_named == len(labels) and not isinstance(labels.index, pd.RangeIndex)
        return column.is_called_node or (is_all and is_key_heading(column.heading))
    is_counted = column.counts_rows or isinstance(labels.index, pd.RangeIndex)
    is_partial = are_rows and is_counted and column.n_named < len(labels)
    return not is_partial or (column.n_repeats > 0 and column.heading in KEY_COLUMNS)


def _find_key(
    table: pd.DataFrame, labels: Labels, *, are_rows: bool, is_text: bool
) -> Column | None:
    """By convention the key is the index, a column such as "id", or the first column."""
    names, size = table.columns.tolist(), len(table)
    could_be_key = partial(
        _could_be_key, labels=labels, are_rows=are_rows, is_alone=len(names) == 1
    )

    def column(at: int, step: int = 1, *, is_exact: bool = False) -> Column:
        keys = (table.index if at < 0 else pd.Index(table.iloc[:, at]))[::step]
        if is_text:
            keys = pd.Index(object_array(label_in(labels, text) for text in keys), dtype=object)
        is_exact |= at < 0 and isinstance(keys, pd.RangeIndex)
        nodes = _find_all(keys, labels, by_any_spelling=not is_exact)
        return Column(at, names[at] if at >= 0 else None, keys, nodes)

    is_indexed = table.index.name is not None or table.index.dtype.kind != "i"
    if is_indexed and (index := column(-1)).n_named:
        return index
    named = [at for name in KEY_COLUMNS if (at := find_column(names, name)) is not None]
    if stated := list(filter(could_be_key, map(column, named))):
        return max(stated, key=lambda each: each.n_named)
    if is_text:
        first = [1, 0] if names[0] == "" and len(names) > 2 else [0]  # after pandas' own index
    else:
        first = [0, -1] if names and not labels.are_integers else [-1]
    columns = list(filter(could_be_key, map(column, dict.fromkeys(first))))
    usual = max(columns, key=lambda each: (each.n_named, not each.is_measure), default=None)
    if usual and usual.at < 0 and not usual.counts_rows:
        return usual
    for at in sorted(set(range(len(names))) - {each.at for each in columns}):
        # Beside a key that fits, a column is read whole only if a sample of it fits too.
        other = column(at, size // _PROBED_ROWS + 1 if usual else 1, is_exact=True)
        if len(other.nodes) < size and other.n_named and not other.n_repeats:
            other = column(at, is_exact=True)
        may_repeat = other.is_called_node or (not usual and 4 * other.n_repeats < other.n_named)
        if not other.n_named or (could_be_key(other) and (may_repeat or not other.n_repeats)):
            columns.append(other)
    return key_column(columns, usual)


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
