"""What was read, and what cleaning changed."""

from __future__ import annotations

from dataclasses import dataclass

from pprwidget._display import count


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
        merged = "added up" if self.weighted else "merged"
        changes = [
            (self.self_loops_dropped, "self-loop", "dropped"),
            (self.zero_weights_dropped, "edge", "of weight zero dropped"),
            (self.repeats_merged, "repeated edge", merged),
            (self.one_way_edges, "one-way edge", "made undirected"),
            (self.unequal_directions, "edge", "took the larger weight of two directions"),
            (self.isolated_nodes, "node", "without edges"),
        ]
        lines = [
            f"{count(self.n_nodes, 'node')} and {count(self.n_edges, 'edge')}, {kind}, "
            f"from {self.source}",
            *self.notes,
            *(f"{count(number, noun)} {what}" for number, noun, what in changes if number),
        ]
        if self.n_components > 1:
            lines.append(
                f"{count(self.n_components, 'component')}; conductance is measured within those "
                "that hold a seed"
            )
        return lines

    def __repr__(self) -> str:
        return "\n- ".join(self.lines())
