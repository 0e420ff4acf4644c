"""The public `Graph`."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pprwidget._display import count, row_html, some_of, summary_html
from pprwidget._files import FilePath, as_path
from pprwidget.graph.attributes import merge_attributes
from pprwidget.graph.cleaning import clean
from pprwidget.graph.data import GraphData, Step
from pprwidget.graph.neighbours.similarities import similarity_graph
from pprwidget.graph.neighbours.vectors import vector_graph
from pprwidget.graph.report import Report, notes_and_changes, reading_summary
from pprwidget.graph.store.folder import writing
from pprwidget.graph.store.graph_io import open_store, write_graph
from pprwidget.graph.trimming import trim
from pprwidget.inputs.objects import to_raw_graph
from pprwidget.inputs.options import TableOptions
from pprwidget.inputs.raw import RawGraph, edges_as_text


class Graph:
    """An undirected graph with labelled nodes, cleaned once and never changed.

    Self-loops are dropped, repeated edges are merged and directed edges are made undirected.
    `report` says what was changed. To read a file, use `read_graph`. For data that has no edges
    yet, use `from_vectors` or `from_similarities`.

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
        attributes = merge_attributes(
            raw.attributes, nodes, raw.labels, raw.notes, are_rows=raw.are_rows
        )
        adjacency, report = clean(raw)
        first_edges = edges_as_text(raw.labels, (raw.tails, raw.heads, raw.weights))
        graph = GraphData(adjacency, raw.labels, attributes, report, first_edges=first_edges)
        self._data = graph.with_origin()

    @classmethod
    def from_vectors(
        cls,
        X: Any,
        *,
        k: int = 10,
        metric: str = "euclidean",
        labels: Any = None,
        nodes: Any = None,
    ) -> Graph:
        """Join each row to its `k` nearest rows, without weights.

        Two rows are joined if either is among the other's nearest. Past 50,000 dense rows the
        search uses the ``vectors`` extra, and finds at least 95% of the true neighbours. The same
        data gives the same graph on every run.

        Parameters
        ----------
        X : array, sparse matrix or table of shape (n_nodes, n_dimensions)
            A row for each node. A table's index gives the labels. Its columns of numbers are the
            coordinates, unless one column holds whole vectors, and the others become attributes.
        k : int, default 10
            How many rows to join each row to. It must be less than the number of rows. Past 100,
            `k` times the rows may be at most 100 million.
        metric : {"euclidean", "cosine", "correlation"}, default "euclidean"
            Cosine ignores the length of each row, and correlation its mean too.
        labels : sequence, optional
            Labels for the rows, in place of ``0..n-1`` or a table's index.
        nodes : DataFrame or path, optional
            Node attributes, by label or with a row for each row of `X`, or a file that holds them.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            If a value is missing or infinite, a row is zero under cosine or constant under
            correlation, or `k` is too large.

        Warns
        -----
        UserWarning
            If one column's scale swamps the others.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> points = [[0, 0], [0, 1], [5, 5], [5, 6]]
        >>> graph = ppr.Graph.from_vectors(points, k=1, labels=["a", "b", "c", "d"])
        >>> graph.n_edges, graph.report.n_components
        (2, 2)
        """
        return cls._from_neighbours(*vector_graph(X, k, metric, labels), nodes)

    @classmethod
    def from_similarities(
        cls, M: Any, *, k: int = 10, distances: bool = False, labels: Any = None, nodes: Any = None
    ) -> Graph:
        """Join each row of a square table to its `k` most similar, without weights.

        The diagonal is ignored. Entries may be negative, and are ranked with their signs. A
        similarity of zero, an infinite distance, or an entry that a sparse matrix lacks is no edge.

        Parameters
        ----------
        M : array, sparse matrix or table of shape (n_nodes, n_nodes)
            Similarities, such as correlations, or distances. A table's rows and columns are
            matched by name, and give the labels.
        k : int, default 10
            How many nodes to join each node to. It must be less than the number of nodes.
        distances : bool, default False
            Whether a small entry means that two nodes are close.
        labels : sequence, optional
            Labels for the rows, in place of ``0..n-1`` or a table's own.
        nodes : DataFrame or path, optional
            Node attributes, indexed by label, or a CSV, Excel or Parquet file that holds them.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            If the table is not square, has NaN off its diagonal, or `k` is too large.

        Warns
        -----
        UserWarning
            If the table looks like distances and `distances` is False, or the reverse.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> correlations = [[1, 0.9, -0.5], [0.9, 1, 0.2], [-0.5, 0.2, 1]]
        >>> ppr.Graph.from_similarities(correlations, k=1).to_scipy().toarray().tolist()
        [[0.0, 1.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 0.0]]
        """
        return cls._from_neighbours(*similarity_graph(M, k, distances, labels), nodes)

    def subgraph(
        self, nodes: Any = None, *, min_weight: float | None = None, max_degree: int | None = None
    ) -> Graph:
        """Make a new graph of some of the nodes, or without the weak edges or the hubs.

        The options apply in the order below. Labels, attributes and the order of the nodes carry
        over, and a node that loses all its edges stays. The new graph is in memory, even if this
        one is stored.

        Parameters
        ----------
        nodes : labels or mask, optional
            The nodes to keep. By default, all.
        min_weight : float, optional
            Keep only the edges of this weight or more.
        max_degree : int, optional
            Drop the nodes that still have more than this many neighbours, whatever the weights.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            If a node is unknown, `min_weight` is given for an unweighted graph, or an option
            leaves nothing.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.Graph([("a", "b", 900), ("b", "c", 700), ("c", "a", 150)])
        >>> graph.subgraph(min_weight=700)
        <Graph: 3 nodes, 2 edges, weighted; 1 edge of weight under 700 trimmed away>
        >>> graph.subgraph(["a", "c"]).labels.tolist()
        ['a', 'c']
        """
        return self._wrapping(trim(self._data, nodes, min_weight, max_degree))

    @classmethod
    def _from_neighbours(cls, raw: RawGraph, step: Step, nodes: Any) -> Graph:
        data = data_of(cls(raw, nodes=nodes))
        return cls._wrapping(data._replace(first_edges=(), steps=(step,)).with_origin())

    @classmethod
    def _wrapping(cls, data: GraphData) -> Graph:
        graph = cls.__new__(cls)
        graph._data = data  # noqa: SLF001
        return graph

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
        return cls._wrapping(open_store(as_path(folder, "folder").resolve()))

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
    row = partial(row_html, style="padding: 0.1em 1em; text-align: left")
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
