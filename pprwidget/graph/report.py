"""What was read, and what cleaning changed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from pprwidget._display import count
from pprwidget.inputs.raw import EDGES_SHOWN, edges_as_text


@dataclass(frozen=True, repr=False, kw_only=True)
class Report:
    """How a `Graph` was made from its input, as `Graph.report` gives it. It prints as a summary.

    Attributes
    ----------
    source : str
        The kind of input, with the file's name if there was one.
    notes : tuple of str
        What was guessed or left unused, such as the columns of a table.
    n_nodes, n_edges : int
        The size of the cleaned graph.
    weighted : bool
        Whether any edge has a weight other than 1.
    self_loops_dropped : int
        Edges from a node to itself.
    zero_weights_dropped : int
        Edges of weight zero, and zeros that a sparse matrix stores off its diagonal.
    repeats_merged : int
        Edges that repeated an earlier one: in the same direction, or in either if undirected.
    one_way_edges : int
        Edges of a directed input that had no reverse edge, and were made undirected.
    unequal_directions : int
        Edges whose two directions had different weights. The larger was kept.
    n_components : int
        Connected components. A node without edges counts as one.
    isolated_nodes : int
        Nodes without edges.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> ppr.Graph([("a", "b"), ("a", "b"), ("b", "b")]).report
    2 nodes and 1 edge, unweighted, from a list of edges
    - 1 self-loop dropped
    - 1 repeated edge merged
    """

    source: str
    notes: tuple[str, ...]
    n_nodes: int
    n_edges: int
    weighted: bool
    self_loops_dropped: int
    zero_weights_dropped: int
    repeats_merged: int
    one_way_edges: int
    unequal_directions: int
    n_components: int
    isolated_nodes: int

    def lines(self) -> list[str]:
        """Put the report into words.

        Returns
        -------
        list of str
            The graph's size and source, and then a line for each guess or change.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.Graph([("a", "b"), ("b", "b")]).report.lines()
        ['2 nodes and 1 edge, unweighted, from a list of edges', '1 self-loop dropped']
        """
        kind = "weighted" if self.weighted else "unweighted"
        lines = [
            f"{count(self.n_nodes, 'node')} and {count(self.n_edges, 'edge')}, {kind}, "
            f"from {self.source}",
            *notes_and_changes(self),
        ]
        if self.n_components > 1:
            lines.append(
                f"{count(self.n_components, 'component')}; conductance is measured within those "
                "that hold a seed"
            )
        return lines

    def __repr__(self) -> str:
        return "\n- ".join(self.lines())


def notes_and_changes(report: Report) -> list[str]:
    """Phrases for what was guessed, and then for what was dropped or merged."""
    changes = [
        (report.self_loops_dropped, "self-loop", "dropped"),
        (report.zero_weights_dropped, "edge", "of weight zero dropped"),
        (report.repeats_merged, "repeated edge", "added up" if report.weighted else "merged"),
        (report.one_way_edges, "one-way edge", "made undirected"),
        (report.unequal_directions, "edge", "took the larger weight of two directions"),
        (report.isolated_nodes, "node", "without edges"),
    ]
    return [*report.notes, *(f"{count(n, noun)} {what}" for n, noun, what in changes if n)]


def reading_summary(data: Any) -> dict[str, Any]:
    """How a graph was read: `line` in words, and its first `edges` as lists of text.

    `data` is a `GraphData`. That module imports this one, so the type cannot be named here.
    """
    report, edges = data.report, data.first_edges
    if not edges:  # a clean matrix, or an older store, has no first edges
        rows = data.adjacency
        entries = np.arange(min(2 * EDGES_SHOWN, len(rows.neighbours)))
        tails = rows.offsets.searchsorted(entries, "right") - 1
        is_first = tails < rows.neighbours[entries]
        tails, entries = tails[is_first], entries[is_first]
        weights = rows.weights[entries] if rows.weighted else None
        edges = edges_as_text(data.labels, (tails, rows.neighbours[entries], weights))
    kind = "Weighted" if report.weighted else "Unweighted"
    line = "; ".join([f"{kind}, from {report.source}", *notes_and_changes(report)])
    return {"line": " ".join(line.splitlines()), "edges": [list(edge) for edge in edges]}
