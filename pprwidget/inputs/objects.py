"""Turning the graph types of other libraries into a `RawGraph`."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget.inputs.attributes import attribute_frame
from pprwidget.inputs.columns import find_column, named_ends
from pprwidget.inputs.labels import Labels, label_index, object_array
from pprwidget.inputs.raw import MAX_NODES, RawGraph, from_endpoints
from pprwidget.inputs.symmetry import is_symmetric

DEFAULT_WEIGHT = "weight"


def adapt(data: Any, weight: Hashable | None) -> RawGraph:
    if isinstance(data, RawGraph):
        return data
    if scipy.sparse.issparse(data) or isinstance(data, np.ndarray):
        return from_matrix(data, weight)
    if isinstance(data, pd.DataFrame):
        return from_frame(data, weight)
    if _is_graph_of("networkx", data):
        return from_networkx(data, weight)
    if _is_graph_of("igraph", data):
        return from_igraph(data, weight)
    if isinstance(data, str | os.PathLike):
        raise ValueError(f"Graph takes data, not a file. Use read_graph({os.fspath(data)!r}).")
    if isinstance(data, Iterable) and not isinstance(data, bytes | Mapping):
        return from_edges(data, weight)
    raise ValueError(
        f"Cannot make a graph from {type(data).__name__}. Give a SciPy or NumPy matrix, a networkx "
        "or igraph graph, a DataFrame of edges or a list of edges."
    )


def _is_graph_of(library: str, data: Any) -> bool:
    # Whoever holds such a graph has imported its library, so we need not.
    return library in sys.modules and isinstance(data, sys.modules[library].Graph)


def from_matrix(matrix: Any, weight: Hashable | None) -> RawGraph:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"An adjacency matrix must be square, but this one has shape {matrix.shape}. If its "
            "rows are edges, pass pandas.DataFrame(array) or array.tolist()."
        )
    if matrix.dtype.kind not in "biuf":
        raise ValueError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    size = matrix.shape[0]
    if size > MAX_NODES:
        raise ValueError(
            f"The matrix has {size:,} rows; a graph holds {MAX_NODES:,} nodes at most."
        )
    labels = Labels(pd.RangeIndex(size))
    if scipy.sparse.issparse(matrix):
        entries = _checked(matrix)
        if rows := _clean_rows(entries, weight):
            nothing = np.empty(0, np.int32)
            return RawGraph(labels, nothing, nothing, None, "a matrix", clean_rows=rows)
        entries = entries.tocoo(copy=False)
        tails, heads, values = entries.row, entries.col, entries.data
        if not (stored := values != 0).all():
            tails, heads, values = tails[stored], heads[stored], values[stored]
    else:
        dense = np.asarray(np.ma.filled(matrix, 0))
        tails, heads = np.nonzero(dense)
        values = dense[tails, heads]
    weights = None if weight is None or values.dtype.kind == "b" else values
    return RawGraph(labels, tails, heads, weights, "a matrix", directed=True)


def _checked(matrix: Any) -> Any:
    """SciPy trusts the index arrays of a hand-made matrix, and crashes on bad ones."""
    try:
        if matrix.format in ("csr", "csc", "bsr"):
            matrix = type(matrix)((matrix.data, matrix.indices, matrix.indptr), shape=matrix.shape)
            matrix.check_format(full_check=True)
            return matrix
        entries = matrix.tocoo(copy=False)
        return scipy.sparse.coo_array(
            (entries.data, (entries.row, entries.col)), shape=matrix.shape
        )
    except ValueError as error:
        raise ValueError(f"The sparse matrix is malformed: {error}.") from None


def _clean_rows(matrix: Any, weight: Hashable | None) -> Any:
    """The arrays of a matrix that is already a simple, undirected graph; shared if they can be."""
    if matrix.format not in ("csr", "csc") or not matrix.has_canonical_format or not matrix.nnz:
        return None
    least, most = matrix.data.min(), matrix.data.max()
    if not 0 < least <= most < np.inf:
        return None
    is_weighted = weight is not None and not least == most == 1
    rows = (
        matrix.indptr.astype(np.int64),
        np.ascontiguousarray(matrix.indices, np.int32),
        np.ascontiguousarray(matrix.data if is_weighted else (), np.float64),
    )
    return rows if is_symmetric(*rows) else None


def from_frame(
    frame: pd.DataFrame, weight: Hashable | None, ends: Sequence[int] | None = None
) -> RawGraph:
    if not ends and _is_adjacency_table(frame):
        raw = from_matrix(frame.loc[:, frame.index].to_numpy(np.float64), weight)
        raw.labels, raw.source = Labels(label_index(frame.index.tolist())), "an adjacency table"
        return raw
    columns: list[Any] = frame.columns.tolist()
    weight_at = None if weight is None else find_column(columns, weight)
    if weight_at is None and weight not in (None, DEFAULT_WEIGHT):
        raise ValueError(f"There is no weight column {weight!r}. The columns are {columns}.")
    if weight_at is None and weight is not None and columns == [0, 1, 2]:
        weight_at = 2
    others = [at for at in range(len(columns)) if at != weight_at]
    if len(others) < 2:
        raise ValueError(f"A table of edges needs two columns of nodes, but it has {columns}.")
    tail_at, head_at = ends or named_ends(columns) or others[:2]
    weights = None if weight_at is None else _column_values(frame.iloc[:, weight_at])
    tails, heads = (_column_values(frame.iloc[:, at]) for at in (tail_at, head_at))
    raw = from_endpoints(tails, heads, weights, "a table of edges")
    raw.notes += describe_columns(columns, tail_at, head_at, weight_at)
    return raw


def describe_columns(columns: list[Any], tail: int, head: int, weight: int | None) -> list[str]:
    used = f"edges run from column {columns[tail]!r} to column {columns[head]!r}"
    if weight is not None:
        used += f", with weights from column {columns[weight]!r}"
    unused = [repr(name) for at, name in enumerate(columns) if at not in (tail, head, weight)]
    hint = "; weight= can name one" if weight is None else ""
    return [used, f"columns not used: {', '.join(unused)}{hint}"] if unused else [used]


def _is_adjacency_table(frame: pd.DataFrame) -> bool:
    rows, columns = frame.shape
    if rows != columns or not frame.index.is_unique or set(frame.index) != set(frame.columns):
        return False
    if rows == 0 or any(dtype.kind not in "biuf" for dtype in frame.dtypes):
        return False
    if rows in (2, 3) and frame.columns.equals(pd.RangeIndex(rows)):
        raise ValueError(
            f"This {rows} by {rows} table could be an adjacency matrix or a list of edges. Pass "
            "frame.to_numpy() for the first, or name its columns source and target."
        )
    return True


def _column_values(column: pd.Series) -> NDArray[Any]:
    if column.dtype.kind in "iu" and not column.hasnans:
        return column.to_numpy(np.uint64 if column.dtype.kind == "u" else np.int64)
    if column.dtype == np.float64:
        return column.to_numpy()
    return column.to_numpy(object)


def from_networkx(graph: Any, weight: Hashable | None) -> RawGraph:
    numbers = {label: node for node, label in enumerate(graph)}
    edges = list(graph.edges(data=True))
    weights, notes = weights_from_records([edge[2] for edge in edges], weight)
    return RawGraph(
        Labels(label_index(list(numbers))),
        np.array([numbers[edge[0]] for edge in edges], np.intp),
        np.array([numbers[edge[1]] for edge in edges], np.intp),
        weights,
        "a networkx graph",
        directed=graph.is_directed(),
        notes=notes,
        attributes=attribute_frame([record for _, record in graph.nodes(data=True)]),
    )


def from_igraph(graph: Any, weight: Hashable | None) -> RawGraph:
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    labels: pd.Index = pd.RangeIndex(graph.vcount())
    for name in ("_nx_name", "name"):
        if name in columns and len(set(columns[name]) - {None}) == graph.vcount():
            labels = label_index(columns.pop(name))
            break
    records = [{k: v for k, v in edge.attributes().items() if v is not None} for edge in graph.es]
    weights, notes = weights_from_records(records, weight)
    ends = np.array(graph.get_edgelist(), np.intp).reshape(-1, 2)
    directed = graph.is_directed()
    tails, heads = ends.T if directed else np.sort(ends, axis=1).T
    rows = [{name: values[at] for name, values in columns.items()} for at in range(len(labels))]
    source = "an igraph graph"
    return RawGraph(
        Labels(labels), tails, heads, weights, source, directed, notes, attribute_frame(rows)
    )


def from_edges(edges: Iterable[Any], weight: Hashable | None) -> RawGraph:
    tails, heads, records = [], [], []
    for position, edge in enumerate(edges):
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise ValueError(
                f"Edge {position} (counting from 0) is {edge!r}. Each edge must be (node, node) or "
                "(node, node, weight); give an adjacency matrix as a NumPy array."
            )
        tails.append(edge[0])
        heads.append(edge[1])
        extra = edge[2] if len(edge) == 3 else {}
        records.append(extra if isinstance(extra, Mapping) else {weight: extra})
    weights, notes = weights_from_records(records, weight)
    raw = from_endpoints(object_array(tails), object_array(heads), weights, "a list of edges")
    raw.notes += notes
    return raw


def weights_from_records(
    records: Sequence[Mapping[Any, Any]], weight: Hashable | None
) -> tuple[NDArray[Any] | None, list[str]]:
    if weight is None:
        return None, []
    missing = sum(weight not in record for record in records)
    if missing < len(records):
        notes = [f"{count(missing, 'edge')} without a weight got weight 1"] if missing else []
        return object_array(record.get(weight, 1) for record in records), notes
    names = sorted({repr(name) for record in records for name in record})
    if weight != DEFAULT_WEIGHT:
        raise ValueError(
            f"No edge has the weight attribute {weight!r}. "
            f"The edges have {', '.join(names) or 'no attributes'}."
        )
    return None, [f"edge attributes not used: {', '.join(names)}"] if names else []
