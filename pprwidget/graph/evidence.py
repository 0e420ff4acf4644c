"""What the analyst knows besides the seeds: nodes that do not belong, and a rough size."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._checks import number
from pprwidget._display import count, some_of
from pprwidget.graph.data import GraphData
from pprwidget.graph.naming import nodes_named
from pprwidget.graph.seeds import has_masses


@dataclass(frozen=True)
class Evidence:
    excluded: tuple[int, ...] = ()  # distinct node numbers
    size_hint: float | None = None

    def __bool__(self) -> bool:
        return bool(self.excluded) or self.size_hint is not None

    @property
    def excluded_nodes(self) -> NDArray[np.int64]:
        return np.array(self.excluded, np.int64)

    def check_against(self, graph: GraphData, seeds: NDArray[np.int64]) -> None:
        """Raise an error if the evidence contradicts the seeds."""
        if self.excluded and len(both := np.intersect1d(seeds, self.excluded_nodes)):
            named = some_of(graph.labels.listed(both))
            raise ValueError(f"A node cannot be both a seed and excluded: {named}.")
        if self.size_hint is not None and self.size_hint < len(seeds):
            raise ValueError(
                f"size_hint={self.size_hint:g} is too small: the community holds all of its "
                f"{count(len(seeds), 'seed')}."
            )


NO_EVIDENCE = Evidence()


def resolve_evidence(graph: GraphData, exclude: Any, size_hint: Any) -> Evidence:
    """Check the user's `exclude` and `size_hint`, and turn the labels into node numbers."""
    if size_hint is not None:
        size_hint = number("size_hint", size_hint, "[1, inf)", "It is a rough number of nodes.")
        size_hint = int(size_hint) if size_hint.is_integer() else size_hint
    if has_masses(exclude) and exclude:
        raise ValueError("Excluded nodes have no masses. Give exclude as a list of labels.")
    given = [] if exclude is None else graph.labels.as_list(exclude)
    nodes = nodes_named(graph, given, "excluded node").tolist()
    return Evidence(tuple(dict.fromkeys(nodes)), size_hint)
