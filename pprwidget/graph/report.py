"""What was read, and what cleaning changed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from pprwidget._display import count
from pprwidget.inputs.raw import EDGES_SHOWN, edges_as_text


@dataclass(frozen=True, repr=False, kw_only=True)
class Report:
    """How a `Graph` came from its input. Print it for the same in words."""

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
    """What was guessed, and then what was dropped or merged."""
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
    """One line of what was guessed and changed, and the first edges as [node, node(, weight)].

    It takes a graph's `GraphData`, which hold a `Report` and so cannot be imported here.
    """
    report, edges = data.report, data.first_edges
    if not edges:  # a clean matrix, or a store from before they were kept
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
