"""The rule for naming a node: by its label, or else by its name, or else in another letter case.

Names are read only once a label is not found, so a call with valid labels never pays for them.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import some_of
from pprwidget._warnings import warn
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData
from pprwidget.inputs.attributes import is_missing
from pprwidget.inputs.sniff.column_names import find_column, is_name_heading
from pprwidget.inputs.tokens import label_in
from pprwidget.labels.index import is_integer
from pprwidget.labels.matching import NameIndex, near_matches

_CAPTION_COLUMNS = ("name", "label", "title")
_ROWS_AT_ONCE, _SAMPLE_ROWS, _QUICK_TO_INDEX = 500_000, 1_000, 50_000
_DISTINCT_SHARE = 0.8  # with fewer distinct values, a column names groups, as "team name" does

_COLUMNS: WeakKeyDictionary[Adjacency, list[int]] = WeakKeyDictionary()
_INDEXES: WeakKeyDictionary[Adjacency, NameIndex] = WeakKeyDictionary()
_LAST_SET: WeakKeyDictionary[Adjacency, tuple[Any, NameIndex]] = WeakKeyDictionary()


def name_columns(graph: GraphData) -> list[int]:
    """The positions of the attributes that hold names or symbols. The first is the one shown."""
    if graph.adjacency not in _COLUMNS:
        columns = list(graph.attributes.columns)
        found = [at for name in _CAPTION_COLUMNS if (at := find_column(columns, name)) is not None]
        if others := [at for at, x in enumerate(columns) if at not in found and is_name_heading(x)]:
            size = graph.report.n_nodes
            sample = graph.attributes.take(np.arange(0, size, size // _SAMPLE_ROWS + 1))
            others.sort(key=lambda at: "symbol" not in str(columns[at]).casefold())
            found += [at for at in others if _are_names(sample.iloc[:, at].dropna().tolist())]
        _COLUMNS[graph.adjacency] = found
    return _COLUMNS[graph.adjacency]


def _are_names(values: list[Any]) -> bool:
    return len({x for x in values if isinstance(x, str)}) >= _DISTINCT_SHARE * len(values)


def as_names(column: pd.Series) -> list[str]:
    return [x if type(x) is str else "" if is_missing(x) else str(x) for x in column.tolist()]


def all_names(graph: GraphData, among: Any = None) -> Iterator[tuple[int, list[str]]]:
    """The labels and then each column of names, as text, in blocks. Each gives its first node."""
    columns = name_columns(graph)
    size = graph.report.n_nodes if among is None else len(among)
    for first in range(0, size if columns or not graph.labels.are_integers else 0, _ROWS_AT_ONCE):
        nodes = np.arange(first, min(first + _ROWS_AT_ONCE, size))
        nodes = nodes if among is None else among[nodes]
        if not graph.labels.are_integers:
            yield first, list(map(str, graph.labels.listed(nodes)))
        if columns:
            table = graph.attributes.take(nodes)
            yield from ((first, as_names(table.iloc[:, at])) for at in columns)


def _index_of(graph: GraphData) -> NameIndex:
    if graph.adjacency not in _INDEXES:
        trimmed = (each.labels or () for each in graph.labels.trimmed if each.were_removed)
        reserved = {str(label) for labels in trimmed for label in labels}
        _INDEXES[graph.adjacency] = NameIndex(all_names(graph), reserved)
    return _INDEXES[graph.adjacency]


class Match(NamedTuple):
    nodes: list[int]  # several if the name is ambiguous
    other_case: str | None = None  # the graph's own spelling, if only that fits


def match(graph: GraphData, name: Any) -> Match:
    """The nodes that a label or a name stands for."""
    if (node := graph.labels.find(name)) is not None:
        return Match([node])
    # "7" for the label 7 is a slip, and the error says so. It is not another node's name.
    if not isinstance(name, str) or graph.labels.find(label_in(graph.labels, name)) is not None:
        return Match([])
    return Match(*_index_of(graph).find(name))


def typed_name(graph: GraphData, text: str) -> int | str:
    """Typed text as `match` takes it: an int if it reads as one, unless it is only a name."""
    label = label_in(graph.labels, text)
    is_name = is_integer(label) and match(graph, text).nodes
    return text if is_name else label


def look_up(graph: GraphData, names: list[Any], role: str) -> tuple[list[int | None], str]:
    """Each name's node or None, and an error message for those that are unknown or ambiguous."""
    nodes = list(map(graph.labels.find, names))
    unknown, ambiguous, recased = [], dict[str, None](), dict[str, None]()
    for at in [at for at, node in enumerate(nodes) if node is None]:
        found, other_case = match(graph, names[at])
        if not found:
            unknown.append(names[at])
        elif len(found) > 1:
            labels = some_of(graph.labels.listed(np.array(found)))
            ambiguous[f"The {role} {names[at]!r} fits several nodes: {labels}."] = None
        else:
            nodes[at] = found[0]
            if other_case:
                recased[f"{other_case!r} for {names[at]!r}"] = None
    if recased:
        warn(f"Found only in another letter case: took {some_of(recased, str)}.")
    faults = [*ambiguous, "Give the label of the one that you mean."] if ambiguous else []
    if unknown:
        has_names = name_columns(graph) and any(isinstance(each, str) for each in unknown)
        known = _index_of(graph).names if has_names else None
        faults.append(graph.labels.not_found(unknown, role, known))
    return nodes, " ".join(faults)


def similar_names(graph: GraphData, texts: list[str]) -> dict[str, list[str]]:
    """What each unknown name may have been meant to be, as the error of `look_up` suggests."""
    return near_matches(texts, _index_of(graph).names) if texts else {}


def node_or_none(graph: GraphData, name: Any, among: Any = None) -> int | None:
    """For a test of membership, in which an unknown name is no fault. An ambiguous one warns.

    In a large graph, a name that none of the nodes `among` has is refused without reading the rest.
    """
    is_large = among is not None and graph.report.n_nodes > _QUICK_TO_INDEX
    if is_large and isinstance(name, str) and graph.labels.find(name) is None:
        if _LAST_SET.get(graph.adjacency, (None,))[0] is not among:
            _LAST_SET[graph.adjacency] = among, NameIndex(all_names(graph, among), set())
        if not _LAST_SET[graph.adjacency][1].find(name)[0]:
            return None
    if not match(graph, name).nodes:
        return None
    (node,), fault = look_up(graph, [name], "name")
    if fault:
        warn(fault)
    return node


def nodes_named(graph: GraphData, names: list[Any], role: str = "node") -> NDArray[np.int64]:
    """The nodes of these labels or names. Raise if any is unknown or ambiguous."""
    nodes, fault = look_up(graph, names, role)
    if fault:
        raise ValueError(fault)
    return np.array(nodes, np.int64)
