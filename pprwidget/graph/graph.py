"""The public `Graph`."""

from __future__ import annotations

from collections.abc import Hashable
from html import escape
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pprwidget._display import count, some_of, summary_html
from pprwidget._files import FilePath, as_path
from pprwidget.graph.attributes import merge_attributes
from pprwidget.graph.cleaning import clean
from pprwidget.graph.data import GraphData
from pprwidget.graph.report import Report, notes_and_changes, reading_summary
from pprwidget.graph.store.folder import writing
from pprwidget.graph.store.graph_io import open_store, write_graph
from pprwidget.inputs.objects import to_raw_graph
from pprwidget.inputs.options import TableOptions
from pprwidget.inputs.raw import edges_as_text


class Graph:
    """An undirected graph with labelled nodes, cleaned once and never changed.

    Parameters
    ----------
    data
        A SciPy or NumPy matrix, a 2 by E ``edge_index``, a networkx or igraph graph, an AnnData,
        a pandas, polars or Arrow table, or a list of ``(node, node)`` or ``(node, node, weight)``.
        A clean symmetric CSR matrix is shared, not copied: do not change it in place afterwards.
    weight
        The column or edge attribute that holds the weights. ``None`` ignores all weights.
    nodes
        A DataFrame of node attributes, indexed by label, or a file that holds one.
    labels
        Names for a matrix's rows, in place of ``0..n-1``; with `two_mode`, then its columns too.
    two_mode
        True if the two ends of each edge, or the rows and the columns, are two kinds of thing that
        may share labels. False if they are one kind, whatever their names suggest.

    Self-loops are dropped, repeated edges merged and directions joined: see `report`.
    """

    def __init__(
        self,
        data: Any,
        *,
        weight: Hashable | None = "weight",
        nodes: Any = None,
        labels: Any = None,
        two_mode: bool | None = None,
    ) -> None:
        raw = to_raw_graph(data, TableOptions(weight=weight, two_mode=two_mode), labels)
        attributes = merge_attributes(raw.attributes, nodes, raw.labels, raw.notes)
        adjacency, report = clean(raw)
        first_edges = edges_as_text(raw.labels, (raw.tails, raw.heads, raw.weights))
        self._data = GraphData(adjacency, raw.labels, attributes, report, first_edges=first_edges)

    def save(self, folder: FilePath) -> None:
        """Write the graph as a store of plain arrays, for `Graph.load`.

        The folder must be new, empty or a store. A write that fails leaves an old store whole.
        """
        with writing(folder) as writer:
            location = write_graph(writer, self._data)
        self._data = self._data._replace(location=location)

    @classmethod
    def load(cls, folder: FilePath) -> Graph:
        """Open a store, memory-mapped: only what is used is ever read."""
        graph, data = cls.__new__(cls), open_store(as_path(folder, "folder").resolve())
        graph._data = data  # noqa: SLF001
        return graph

    @property
    def n_nodes(self) -> int:
        return self._data.report.n_nodes

    @property
    def n_edges(self) -> int:
        """The number of undirected edges."""
        return self._data.report.n_edges

    @property
    def labels(self) -> pd.Index:
        """The nodes' labels, in the order of `to_scipy`."""
        return self._data.labels.index.rename("node")

    @property
    def attributes(self) -> pd.DataFrame:
        """A copy of the node attributes, indexed by label."""
        return self._data.attributes.take(np.arange(self.n_nodes)).copy().set_axis(self.labels)

    @property
    def report(self) -> Report:
        """What was read, and which cleaning rules applied."""
        return self._data.report

    def to_scipy(self) -> scipy.sparse.csr_array:
        """A copy of the cleaned adjacency matrix, in `labels` order and the input's units."""
        graph = self._data.adjacency
        values = graph.weights.copy() if graph.weighted else np.ones(len(graph.neighbours))
        width = np.int32 if len(values) < 2**31 else np.int64
        arrays = (values, graph.neighbours.astype(width), graph.offsets.astype(width))
        return scipy.sparse.csr_array(arrays, shape=(self.n_nodes, self.n_nodes))

    def __repr__(self) -> str:
        weighted = ", weighted" if self._data.report.weighted else ""
        size = f"{count(self.n_nodes, 'node')}, {count(self.n_edges, 'edge')}{weighted}"
        return f"<Graph: {'; '.join([size, *notes_and_changes(self._data.report)])}>"

    def _repr_html_(self) -> str:
        headline, *lines = self._data.report.lines()
        if names := list(self._data.attributes.columns):
            lines.append(f"attributes: {some_of(names)}")
        edges = reading_summary(self._data)["edges"]
        return summary_html(f"Graph of {headline}", lines) + _edges_html(edges)


def _edges_html(edges: list[list[str]]) -> str:
    def row(tag: str, cells: list[str]) -> str:
        opening = f'<{tag} style="padding: 0.1em 1em; text-align: left">'
        return f"<tr>{''.join(f'{opening}{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    if not edges:
        return ""
    heading = row("th", ["from", "to", "weight"][: len(edges[0])])
    return (
        '<details class="tex2jax_ignore mathjax_ignore"><summary style="cursor: pointer">The first '
        f"edges, as read</summary><table>{heading}{''.join(row('td', edge) for edge in edges)}"
        "</table></details>"
    )


def as_graph(data: Any) -> Graph:
    return data if isinstance(data, Graph) else Graph(data)


def data_of(graph: Graph) -> GraphData:
    return graph._data  # noqa: SLF001
