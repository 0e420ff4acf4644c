"""Turning whatever `Graph` is given into a `RawGraph`."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pprwidget.inputs import libraries
from pprwidget.inputs.arrays import from_array
from pprwidget.inputs.raw import RawGraph, from_endpoints
from pprwidget.inputs.records import weights_from_records
from pprwidget.inputs.sides import split_sides
from pprwidget.inputs.tables.frames import from_frame, from_series
from pprwidget.inputs.tables.sample import Choices
from pprwidget.labels.index import object_array

_WITH_OWN_NODES = {
    ("networkx", "Graph"): libraries.from_networkx,
    ("igraph", "Graph"): libraries.from_igraph,
    ("anndata", "AnnData"): libraries.from_anndata,
}


def adapt(data: Any, choices: Choices, labels: Any = None) -> RawGraph:
    if isinstance(data, RawGraph):
        return data
    if isinstance(data, str | os.PathLike):
        raise ValueError(f"Graph takes data, not a file. Use read_graph({os.fspath(data)!r}).")
    if libraries.is_of("torch", "Tensor", data):
        data = data.detach().cpu().numpy()
    if scipy.sparse.issparse(data) or isinstance(data, np.ndarray):
        return from_array(data, choices.weight, choices.two_mode, labels)
    if labels is not None:
        raise ValueError(
            f"labels= names the rows of a matrix, but a {type(data).__name__} has its own labels."
        )
    data = libraries.unwrapped_view(data)
    for (library, kind), convert in _WITH_OWN_NODES.items():
        if libraries.is_of(library, kind, data):
            if choices.two_mode:
                raise ValueError(f"two_mode= is for tables and matrices, not for {library}.")
            return convert(data, choices.weight)
    data = libraries.as_pandas(data)
    if isinstance(data, pd.DataFrame):
        return from_frame(data, choices)
    if isinstance(data, pd.Series) and data.index.nlevels > 1 and data.dtype.kind in "biuf":
        return from_series(data, choices)
    if isinstance(data, Iterable) and not isinstance(data, bytes | Mapping):
        raw = from_edges(data, choices.weight)
        return split_sides(raw) if choices.two_mode else raw
    raise ValueError(
        f"Cannot make a graph from {type(data).__name__}. Give a SciPy or NumPy matrix, a networkx "
        "or igraph graph, an AnnData, a table of edges or a list of edges."
    )


def from_edges(edges: Iterable[Any], weight: Hashable | None) -> RawGraph:
    tails, heads, records = [], [], []
    for position, edge in enumerate(edges):
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise ValueError(
                f"Edge {position} (counting from 0) is {edge!r:.100}. Each edge must be "
                "(node, node) or (node, node, weight); give a matrix or an edge_index as an array."
            )
        tails.append(edge[0])
        heads.append(edge[1])
        extra = edge[2] if len(edge) == 3 else {}
        records.append(extra if isinstance(extra, Mapping) else {weight: extra})
    weights, notes = weights_from_records(records, weight)
    raw = from_endpoints(object_array(tails), object_array(heads), weights, "a list of edges")
    raw.notes += notes
    return raw
