"""Turning any object that `Graph` accepts into a `RawGraph`.

Other libraries are looked up in `sys.modules`: a caller who has one of their objects has already
imported them.
"""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pprwidget.inputs.arrays import from_array
from pprwidget.inputs.attributes import attribute_frame, weights_from_records
from pprwidget.inputs.dataframes import from_frame, from_series
from pprwidget.inputs.full_matrices import FOR_VECTORS
from pprwidget.inputs.options import TableOptions
from pprwidget.inputs.raw import RawGraph, from_endpoints, rounded_ids
from pprwidget.inputs.two_mode import split_sides
from pprwidget.labels.index import Labels, label_index, object_array
from pprwidget.labels.spellings import merge_spellings

_POSITION_KEYS = ("X_umap", "X_tsne", "spatial")


def to_raw_graph(data: Any, options: TableOptions, labels: Any = None) -> RawGraph:
    """Convert the `data` argument of `Graph`, according to its type."""
    if isinstance(data, RawGraph):
        return data
    if isinstance(data, str | os.PathLike):
        raise ValueError(f"Graph takes data, not a file. Use read_graph({os.fspath(data)!r}).")
    if _is_instance("torch", "Tensor", data):
        data = data.detach().cpu().numpy()
    if scipy.sparse.issparse(data) or isinstance(data, np.ndarray):
        return from_array(data, options.weight, options.two_mode, labels)
    if labels is not None:
        raise ValueError(
            f"labels= names the rows of a matrix, but a {type(data).__name__} has its own labels."
        )
    data = _unwrap_view(data)
    for (library, kind), convert in _GRAPH_CLASSES.items():
        if _is_instance(library, kind, data):
            if options.two_mode:
                raise ValueError(f"two_mode= is for tables and matrices, not for {library}.")
            return convert(data, options.weight)
    data = as_pandas(data)
    if isinstance(data, pd.DataFrame):
        return from_frame(data, options)
    if isinstance(data, pd.Series) and data.index.nlevels > 1 and data.dtype.kind in "biuf":
        return from_series(data, options)
    if isinstance(data, Iterable) and not isinstance(data, bytes | Mapping):
        raw = from_edges(data, options.weight)
        return split_sides(raw) if options.two_mode else raw
    raise ValueError(
        f"Cannot make a graph from {type(data).__name__}. Give a SciPy or NumPy matrix, a networkx "
        "or igraph graph, an AnnData, a table of edges or a list of edges."
    )


def from_edges(edges: Iterable[Any], weight: Hashable | None) -> RawGraph:
    """A graph from (node, node), (node, node, weight) or (node, node, dict) tuples."""
    tails, heads, records = [], [], []
    for position, edge in enumerate(edges):
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise ValueError(
                f"Edge {position} (counting from 0) is {edge!r:.100}. Each edge must be "
                "(node, node) or (node, node, weight); give a matrix or an edge_index as an array. "
                + FOR_VECTORS
            )
        tails.append(edge[0])
        heads.append(edge[1])
        extra = edge[2] if len(edge) == 3 else {}
        records.append(extra if isinstance(extra, Mapping) else {weight: extra})
    weights, notes = weights_from_records(records, weight)
    raw = from_endpoints(object_array(tails), object_array(heads), weights, "a list of edges")
    raw.notes += notes
    return raw


def _is_instance(library: str, kind: str, data: Any) -> bool:
    """Whether `data` is of the class `library.kind`, without importing the library."""
    return isinstance(data, getattr(sys.modules.get(library), kind, ()))


def from_networkx(graph: Any, weight: Hashable | None) -> RawGraph:
    numbers = {label: node for node, label in enumerate(graph)}
    edges = list(graph.edges(data=True))
    weights, notes = weights_from_records([edge[2] for edge in edges], weight)
    labels = Labels(label_index(list(numbers)))
    notes += rounded_ids(labels.index.to_numpy())
    if not labels.are_integers and (alike := merge_spellings(list(numbers))):
        notes.append(f"{alike.example} are two nodes in networkx, and stay so")
    tails, heads = (np.array([numbers[edge[at]] for edge in edges], np.intp) for at in (0, 1))
    attributes = attribute_frame([record for _, record in graph.nodes(data=True)])
    source = "a networkx graph"
    return RawGraph(labels, tails, heads, weights, source, graph.is_directed(), notes, attributes)


def from_igraph(graph: Any, weight: Hashable | None) -> RawGraph:
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    labels: pd.Index = pd.RangeIndex(graph.vcount())
    for name in ("_nx_name", "name"):
        if name in columns and len(set(columns[name]) - {None}) == graph.vcount():
            labels = label_index(columns.pop(name))
            break
    records = [{k: v for k, v in edge.attributes().items() if v is not None} for edge in graph.es]
    weights, notes = weights_from_records(records, weight)
    tails, heads = np.array(graph.get_edgelist(), np.intp).reshape(-1, 2).T
    directed = graph.is_directed()
    rows = [{name: values[at] for name, values in columns.items()} for at in range(len(labels))]
    source = "an igraph graph"
    return RawGraph(
        Labels(labels), tails, heads, weights, source, directed, notes, attribute_frame(rows)
    )


def _unwrap_view(view: Any) -> Any:
    """Turn a networkx view such as `G.edges` or `G.adj` into a list or a graph. Keep all else."""
    if _is_instance("networkx.classes.coreviews", "AdjacencyView", view):
        nx = sys.modules["networkx"]
        is_multi = _is_instance("networkx.classes.coreviews", "MultiAdjacencyView", view)
        kind = nx.MultiDiGraph if is_multi else nx.DiGraph
        return nx.from_dict_of_dicts(view, create_using=kind, multigraph_input=is_multi)
    if _is_instance("networkx.classes.reportviews", "OutEdgeView", view):
        return list(view(data=True))
    is_multi = _is_instance("networkx.classes.reportviews", "OutMultiEdgeDataView", view)
    # A multigraph's edge keys would be mistaken for weights.
    return _without_keys(view) if is_multi and view.keys else view


def _without_keys(edges: Iterable[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    return [(tail, head, *rest) for tail, head, _, *rest in edges]


def from_anndata(cells: Any, weight: Hashable | None) -> RawGraph:
    keys = [key for key in cells.obsp if key.endswith("connectivities")]
    if "connectivities" not in keys and len(keys) != 1:
        raise ValueError(
            f"This AnnData has no obsp['connectivities'], only {list(cells.obsp)}. Compute its "
            "neighbours first, or pass Graph(adata.obsp[key], labels=adata.obs_names)."
        )
    if not cells.obs_names.is_unique:
        raise ValueError("Some obs_names repeat. Call adata.obs_names_make_unique() first.")
    key = keys[0] if len(keys) == 1 else "connectivities"
    raw = from_array(cells.obsp[key], weight, None, cells.obs_names)
    raw.source, raw.attributes = "an AnnData", cells.obs.reset_index(drop=True)
    raw.notes.append(f"edges from obsp[{key!r}], labels from obs_names")
    layout = next((name for name in _POSITION_KEYS if name in cells.obsm), None)
    if layout and (positions := np.asarray(cells.obsm[layout])).shape[1:] >= (2,):
        own = raw.attributes.rename(columns={"x": "obs_x", "y": "obs_y"})
        raw.attributes = own.assign(x=positions[:, 0], y=positions[:, 1])
        raw.notes.append(f"positions from obsm[{layout!r}]")
    return raw


def as_pandas(table: Any) -> Any:
    """Turn a polars, Arrow or similar table into a DataFrame. Return anything else unchanged."""
    if isinstance(table, pd.DataFrame | pd.Series | list | tuple | np.ndarray):
        return table
    import narwhals

    if _is_instance("pyarrow", "RecordBatch", table):
        table = sys.modules["pyarrow"].table(table)
    frame = narwhals.from_native(table, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, narwhals.DataFrame):
        return table
    # Column by column, since polars' own conversion needs pyarrow and rounds integers with gaps.
    return pd.DataFrame({name: _pandas_column(frame[name]) for name in frame.columns})


def _pandas_column(column: Any) -> pd.Series:
    if column.dtype.is_float() or (column.dtype.is_integer() and not column.null_count()):
        return pd.Series(column.to_numpy())
    if column.dtype.is_integer():
        return pd.Series(pd.array(column.to_list()))
    return pd.Series(object_array(column.to_list()), dtype=object).infer_objects()


_GRAPH_CLASSES = {
    ("networkx", "Graph"): from_networkx,
    ("igraph", "Graph"): from_igraph,
    ("anndata", "AnnData"): from_anndata,
}
