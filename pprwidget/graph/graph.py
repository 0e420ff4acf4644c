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

    Self-loops are dropped, repeated edges are merged and directed edges are made undirected.
    `report` says what was changed. To read a file, use `read_graph`.

    Parameters
    ----------
    data : matrix, graph, table or list of edges
        A SciPy or NumPy matrix, a 2 by E ``edge_index``, a networkx or igraph graph, an AnnData,
        a pandas, polars or Arrow table, or a list of ``(node, node)`` or ``(node, node, weight)``.
        A clean symmetric CSR matrix is shared, not copied: do not change it in place afterwards.
    weight : hashable or None, default "weight"
        The column or edge attribute that holds the weights. ``None`` ignores all weights.
    nodes : DataFrame or path, optional
        Node attributes, indexed by label, or a CSV, Excel or Parquet file that holds them.
    labels : sequence, optional
        Labels for a matrix's rows, in place of ``0..n-1``. With `two_mode`, the labels of the
        rows followed by those of the columns.
    two_mode : bool, optional
        True if the two ends of each edge, or the rows and the columns, are two kinds of node that
        may share labels, such as users and films. False if they are one kind, whatever their
        names suggest.

    Raises
    ------
    ValueError
        If the data is empty, of an unknown type or ambiguous, or if a weight is negative or not
        finite.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.Graph([("a", "b", 2.0), ("b", "c", 0.5)])
    >>> graph
    <Graph: 3 nodes, 2 edges, weighted>
    >>> list(graph.labels)
    ['a', 'b', 'c']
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
        """Write the graph as a store: a folder of plain arrays that `Graph.load` opens.

        A write that fails leaves an earlier store in the folder whole.

        Parameters
        ----------
        folder : str or path
            A folder that is new, empty or a store. If another program is writing there, this
            waits for it.

        Raises
        ------
        FileExistsError
            If `folder` exists and is neither empty nor a store.
        ValueError
            If a label or an attribute is of a type that a store cannot hold.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.Graph([("a", "b"), ("b", "c")])
        >>> graph.save("store")
        >>> ppr.Graph.load("store").n_edges
        2
        """
        with writing(folder) as writer:
            location = write_graph(writer, self._data)
        self._data = self._data._replace(location=location)

    @classmethod
    def load(cls, folder: FilePath) -> Graph:
        """Open a store. Its arrays are memory-mapped, so only what is used is read.

        Parameters
        ----------
        folder : str or path
            A folder written by `Graph.save`, or by `read_graph` with ``store=``.

        Returns
        -------
        Graph

        Raises
        ------
        FileNotFoundError
            If the folder does not exist.
        ValueError
            If it is not a store, is damaged, or is in a newer format than this version reads.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.Graph([("a", "b"), ("b", "c")]).save("store")
        >>> ppr.Graph.load("store")
        <Graph: 3 nodes, 2 edges>
        """
        graph, data = cls.__new__(cls), open_store(as_path(folder, "folder").resolve())
        graph._data = data  # noqa: SLF001
        return graph

    @property
    def n_nodes(self) -> int:
        """The number of nodes, including those without edges.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.Graph([("a", "b"), ("b", "c")]).n_nodes
        3
        """
        return self._data.report.n_nodes

    @property
    def n_edges(self) -> int:
        """The number of undirected edges, after cleaning.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.Graph([("a", "b"), ("b", "a"), ("b", "c")]).n_edges
        2
        """
        return self._data.report.n_edges

    @property
    def labels(self) -> pd.Index:
        """The nodes' labels, as a pandas Index in the order of the rows of `to_scipy`.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.Graph([(30, 10), (10, 20)]).labels.tolist()
        [10, 20, 30]
        """
        return self._data.labels.index.rename("node")

    @property
    def attributes(self) -> pd.DataFrame:
        """A copy of the node attributes, as a DataFrame indexed by label.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> import pandas as pd
        >>> ages = pd.DataFrame({"age": [31, 45]}, index=["a", "b"])
        >>> ppr.Graph([("a", "b")], nodes=ages).attributes["age"].to_dict()
        {'a': 31, 'b': 45}
        """
        return self._data.attributes.take(np.arange(self.n_nodes)).copy().set_axis(self.labels)

    @property
    def report(self) -> Report:
        """What was read, what was guessed, and what cleaning changed.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.Graph([("a", "b"), ("b", "b")]).report.self_loops_dropped
        1
        """
        return self._data.report

    def to_scipy(self) -> scipy.sparse.csr_array:
        """Copy the cleaned adjacency matrix.

        Returns
        -------
        scipy.sparse.csr_array of shape (n_nodes, n_nodes)
            Symmetric, in the order of `labels`. The entries are the weights, not rescaled, or 1
            if the graph is unweighted.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.Graph([("a", "b", 2.5)]).to_scipy().toarray().tolist()
        [[0.0, 2.5], [2.5, 0.0]]
        """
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
    """The argument if it is a `Graph`, else `Graph(data)`."""
    return data if isinstance(data, Graph) else Graph(data)


def data_of(graph: Graph) -> GraphData:
    return graph._data  # noqa: SLF001
