"""The public `Graph`."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray

from pprwidget._display import some_of, summary_html
from pprwidget._files import FilePath, as_path
from pprwidget.graph.adapters import adapt
from pprwidget.graph.attributes import merged
from pprwidget.graph.cleaning import clean
from pprwidget.graph.report import Report, count
from pprwidget.graph.store.folder import writing
from pprwidget.graph.store.parts import Location, Parts, open_parts, write_parts


class Graph:
    """An undirected graph with labelled nodes, cleaned once and never changed.

    Parameters
    ----------
    data
        A SciPy sparse or square NumPy matrix (labels ``0..n-1``), a networkx or igraph graph,
        a DataFrame of edges, or a list of ``(node, node)`` or ``(node, node, weight)``. A clean
        symmetric CSR matrix is shared, not copied: do not change it in place afterwards.
    weight
        The column or edge attribute that holds the weights. ``None`` ignores all weights.
    nodes
        A DataFrame of node attributes, indexed by label, or a file that holds one.

    Self-loops are dropped, repeated edges merged and directions joined: see `report`.
    """

    def __init__(self, data: Any, *, weight: Hashable | None = "weight", nodes: Any = None) -> None:
        raw = adapt(data, weight)
        attributes = merged(raw.attributes, nodes, raw.labels, raw.notes)
        adjacency, report = clean(raw)
        self._take(Parts(adjacency, raw.labels, attributes, report), None)

    def _take(self, parts: Parts, location: Location | None) -> None:
        self._adjacency, self._labels, self._attributes, self._report = parts
        self._location = location

    @classmethod
    def _of(cls, parts: Parts, location: Location | None = None) -> Graph:
        graph = cls.__new__(cls)
        graph._take(parts, location)
        return graph

    def save(self, folder: FilePath) -> None:
        """Write the graph as a store of plain arrays, for `Graph.load`.

        The folder must be new, empty or a store. A write that fails leaves an old store whole.
        """
        parts = Parts(self._adjacency, self._labels, self._attributes, self._report)
        with writing(folder) as writer:
            location = write_parts(writer, parts)
        self._location = location

    @classmethod
    def load(cls, folder: FilePath) -> Graph:
        """Open a store, memory-mapped: only what is used is ever read."""
        return cls._of(*open_parts(as_path(folder, "folder").resolve()))

    @property
    def n_nodes(self) -> int:
        return self._report.n_nodes

    @property
    def n_edges(self) -> int:
        """The number of undirected edges."""
        return self._report.n_edges

    @property
    def labels(self) -> pd.Index:
        """The nodes' labels, in the order of `to_scipy`."""
        return self._labels.index.rename("node")

    @property
    def attributes(self) -> pd.DataFrame:
        """A copy of the node attributes, indexed by label."""
        return self._attributes.take(np.arange(self.n_nodes)).copy().set_axis(self.labels)

    @property
    def report(self) -> Report:
        """What was read, and which cleaning rules applied."""
        return self._report

    def to_scipy(self) -> scipy.sparse.csr_array:
        """A copy of the cleaned adjacency matrix, in `labels` order and the input's units."""
        graph = self._adjacency
        values = graph.weights.copy() if graph.weighted else np.ones(len(graph.neighbours))
        width = np.int32 if len(values) < 2**31 else np.int64
        arrays = (values, graph.neighbours.astype(width), graph.offsets.astype(width))
        return scipy.sparse.csr_array(arrays, shape=(self.n_nodes, self.n_nodes))

    def _attributes_of(self, nodes: NDArray[np.integer]) -> pd.DataFrame:
        return self._attributes.take(nodes).set_axis(self._labels.take(nodes))

    def __repr__(self) -> str:
        weighted = ", weighted" if self._report.weighted else ""
        return f"<Graph: {count(self.n_nodes, 'node')}, {count(self.n_edges, 'edge')}{weighted}>"

    def _repr_html_(self) -> str:
        headline, *lines = self._report._lines()
        if names := list(self._attributes.columns):
            lines.append(f"attributes: {some_of(names)}")
        return summary_html(f"Graph of {headline}", lines)


def as_graph(data: Any) -> Graph:
    return data if isinstance(data, Graph) else Graph(data)
