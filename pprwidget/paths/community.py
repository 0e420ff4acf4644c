"""The public `Community`."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.engine.trace import Floats
from pprwidget.graph.report import count
from pprwidget.paths.problem import Problem

if TYPE_CHECKING:
    import networkx as nx

OWN_COLUMNS = ("node", "rank", "value", "degree", "outside")


def attribute_names(attributes: pd.DataFrame) -> list[str]:
    """Column names for the user's attributes that clash with none of ours, nor each other."""
    taken = list(OWN_COLUMNS)
    for name in map(str, attributes.columns):
        while name in taken:
            name = f"attribute_{name}"
        taken.append(name)
    return taken[len(OWN_COLUMNS) :]


class Community:
    """A set of nodes cut from a sweep. It cannot be changed."""

    __slots__ = ("_conductance", "_cut", "_eps", "_nodes", "_problem", "_values", "_volume")

    def __init__(
        self,
        problem: Problem,
        nodes: NDArray[np.int64],
        values: Floats,
        eps: float,
        conductance: float,
        cut: float,
        volume: float,
    ) -> None:
        self._problem, self._nodes, self._values, self._eps = problem, nodes, values, eps
        self._conductance, self._cut, self._volume = float(conductance), float(cut), float(volume)

    @property
    def nodes(self) -> list[Hashable]:
        """The members' labels, in sweep order."""
        return self._problem.graph._labels.listed(self._nodes)

    @property
    def size(self) -> int:
        return len(self._nodes)

    @property
    def conductance(self) -> float:
        """`cut` over the smaller of `volume` and the rest of the seeds' components."""
        return self._conductance

    @property
    def cut(self) -> float:
        """The weight of the edges that leave the set."""
        return self._cut

    @property
    def volume(self) -> float:
        """The sum of the members' degrees."""
        return self._volume

    @property
    def eps(self) -> float:
        """The accuracy of the solution that was swept."""
        return self._eps

    def to_frame(self) -> pd.DataFrame:
        """The members by label: rank, value, degree, weight leaving the set, and attributes."""
        graph = self._problem.graph
        degrees = graph._adjacency.degrees[self._nodes]
        tails, heads, weights = graph._adjacency.edges_among(self._nodes)
        inside = np.bincount(tails, weights, self.size) + np.bincount(heads, weights, self.size)
        outside = np.where(degrees - inside > 1e-13 * degrees, degrees - inside, 0)
        unit = np.float64 if graph._adjacency.weighted else np.int64
        frame = graph._attributes_of(self._nodes)
        frame.columns = pd.Index(attribute_names(frame))
        own = np.arange(1, self.size + 1), self._values, degrees.astype(unit), outside.astype(unit)
        for at, (name, column) in enumerate(zip(OWN_COLUMNS[1:], own, strict=True)):
            frame.insert(at, name, column.copy())
        return frame

    def to_networkx(self) -> nx.Graph[Any]:
        """The induced subgraph. Its nodes carry the columns of `to_frame`."""
        import networkx as nx

        subgraph: nx.Graph[Any] = nx.Graph(**self._summary())
        labels = self.nodes
        for label, row in zip(labels, self.to_frame().to_dict("records"), strict=True):
            subgraph.add_node(label)
            subgraph.nodes[label].update({k: v for k, v in row.items() if not is_missing(v)})  # type: ignore[misc]
        adjacency = self._problem.graph._adjacency
        edges = (part.tolist() for part in adjacency.edges_among(self._nodes))
        subgraph.add_edges_from(
            (labels[tail], labels[head], {"weight": weight} if adjacency.weighted else {})
            for tail, head, weight in zip(*edges, strict=True)
        )
        return subgraph

    def export(self, file: str | os.PathLike[str]) -> None:
        """Write the set in the format that the file's suffix names.

        A write that fails leaves an existing file as it was.
        """
        from pprwidget.paths.export import export

        export(self, file)

    def _summary(self) -> dict[str, Any]:
        return {
            name: getattr(self, name) for name in ("size", "conductance", "cut", "volume", "eps")
        }

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.nodes)

    def __contains__(self, label: object) -> bool:
        node = self._problem.graph._labels.find(label)
        return node is not None and bool((self._nodes == node).any())

    def __repr__(self) -> str:
        return (
            f"<Community: {count(self.size, 'node')}, conductance {self.conductance:.4g}, "
            f"cut {self.cut:.10g}, volume {self.volume:.10g}, eps {self.eps:.3g}>"
        )


def is_missing(value: Any) -> bool:
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))
