"""The public `Community`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import some_of, summary_html
from pprwidget._files import FilePath
from pprwidget._version import __version__
from pprwidget.engine.trace import Floats
from pprwidget.graph.attributes import is_missing
from pprwidget.graph.labels import plain
from pprwidget.graph.report import count
from pprwidget.paths.export import export, flat_provenance
from pprwidget.paths.problem import Problem

if TYPE_CHECKING:
    import networkx as nx

OWN_COLUMNS = ("node", "rank", "value", "degree", "outside")


def attribute_names(columns: Iterable[Hashable], reserved: tuple[str, ...] = ()) -> list[str]:
    """Column names for the user's attributes that clash with none of ours, nor each other."""
    names: list[str] = []
    for name in map(str, columns):
        while name in (*OWN_COLUMNS, *reserved, *names):
            name = f"attribute_{name}"
        names.append(name)
    return names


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
        return self._frame()

    def _frame(self, reserved: tuple[str, ...] = ()) -> pd.DataFrame:
        graph = self._problem.graph
        degrees = graph._adjacency.degrees[self._nodes]
        tails, heads, weights = graph._adjacency.edges_among(self._nodes)
        inside = np.bincount(tails, weights, self.size) + np.bincount(heads, weights, self.size)
        outside = np.where(degrees - inside > 1e-13 * degrees, degrees - inside, 0)
        unit = np.float64 if graph._adjacency.weighted else np.int64
        frame = graph._attributes_of(self._nodes)
        frame.columns = pd.Index(attribute_names(frame.columns, reserved))
        own = np.arange(1, self.size + 1), self._values, degrees.astype(unit), outside.astype(unit)
        for at, (name, column) in enumerate(zip(OWN_COLUMNS[1:], own, strict=True)):
            frame.insert(at, name, column.copy())
        return frame

    def to_networkx(self) -> nx.Graph[Any]:
        """The induced subgraph. Its nodes carry the columns of `to_frame`."""
        import networkx as nx

        subgraph: nx.Graph[Any] = nx.Graph(**flat_provenance(self))
        columns = self._columns()
        labels = columns.pop("node")
        for at, label in enumerate(labels):
            subgraph.add_node(label)
            row = {name: values[at] for name, values in columns.items()}
            subgraph.nodes[label].update({k: v for k, v in row.items() if not is_missing(v)})
        subgraph.add_edges_from((labels[a], labels[b], data) for a, b, data in self._edges())
        return subgraph

    def export(self, file: FilePath) -> None:
        """Write the set as .csv, .json, .graphml, .gexf or .txt, by the file's suffix.

        A write that fails leaves an existing file as it was.
        """
        export(self, file)

    def _columns(self, reserved: tuple[str, ...] = ()) -> dict[str, list[Any]]:
        frame = self._frame(reserved)
        columns = {str(name): list(map(plain, values.tolist())) for name, values in frame.items()}
        return {"node": self.nodes, **columns}

    def _edges(self) -> Iterator[tuple[int, int, dict[str, float]]]:
        """The edges within the set, between positions in `nodes`."""
        graph = self._problem.graph._adjacency
        parts = (part.tolist() for part in graph.edges_among(self._nodes))
        for tail, head, weight in zip(*parts, strict=True):
            yield tail, head, {"weight": weight} if graph.weighted else {}

    def _provenance(self) -> dict[str, Any]:
        problem = self._problem
        seeds = problem.seeds.by_label(problem.graph)
        return {
            "size": self.size,
            "conductance": self.conductance,
            "cut": self.cut,
            "volume": self.volume,
            "total_volume": problem.total_volume,
            "seeds": list(seeds),
            "seed_masses": list(seeds.values()),
            "solver": problem.function_name,
            "alpha": problem.alpha,
            "rho": problem.rho,
            "eps": self.eps,
            "max_volume": problem.max_volume,
            "pprwidget_version": __version__,
        }

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.nodes)

    def __contains__(self, label: object) -> bool:
        node = self._problem.graph._labels.find(label)
        return node is not None and bool((self._nodes == node).any())

    def _figures(self) -> str:
        return (
            f"conductance {self.conductance:.4g}, cut {self.cut:.10g}, volume {self.volume:.10g}, "
            f"eps {self.eps:.3g}"
        )

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {count(self.size, 'node')}, {self._figures()}>"

    def _repr_html_(self) -> str:
        lines = [self._figures(), f"members: {some_of(self.nodes)}", self._problem.describe()]
        return summary_html(f"Community of {count(self.size, 'node')}", lines)


class StableCommunity(Community):
    """A community that stays good over a range of eps, as `SolutionPath.communities` lists it."""

    __slots__ = ("_eps_range", "_is_best", "_parent")
    _eps_range: tuple[float, float]
    _is_best: bool
    _parent: StableCommunity | None

    @property
    def eps_range(self) -> tuple[float, float]:
        """The largest and the smallest eps at which it is good, give or take a few nodes."""
        return self._eps_range

    @property
    def is_best(self) -> bool:
        """True if it is the best cut over `eps_range`; False if a local minimum of the sweep."""
        return self._is_best

    @property
    def parent(self) -> StableCommunity | None:
        """The smallest listed set that contains this one, give or take a few nodes."""
        return self._parent

    def _figures(self) -> str:
        role = "best" if self.is_best else "a local minimum"
        high, low = self.eps_range
        within = f", within the set of {self.parent.size:,}" if self.parent else ""
        return (
            f"conductance {self.conductance:.4g}, {role} from eps {high:.2g} to {low:.2g}{within}"
        )
