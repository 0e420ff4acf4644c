"""The public `SolutionPath`."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget import _checks as checks
from pprwidget._display import count, summary_html
from pprwidget._files import FilePath
from pprwidget._warnings import warn
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.graph import Graph, as_graph, data_of
from pprwidget.insights import trajectories
from pprwidget.insights.answer import answer
from pprwidget.insights.stable import stable_sets
from pprwidget.results.community import Community, StableCommunity, labelled_set_of
from pprwidget.results.labelled_set import LabelledSet, describe
from pprwidget.results.plot import plot_path
from pprwidget.results.saving import load_path, save_path
from pprwidget.solving.registry import checked_option
from pprwidget.solving.solved import Solved, solve

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class IncompletePathWarning(UserWarning):
    """A solver met its work limit, and returned the path as far as it got."""


class SolutionPath:
    """Seeded PageRank at a falling series of accuracies, with the best sweep cut at each.

    The solvers return one. Its values are ``y = x / ((1 - alpha) d)``, where ``x`` is PageRank and
    ``d`` the degree. A method that takes `eps` uses the first record at or below it, except that
    an exact path is exact between its records too.

    Attributes
    ----------
    eps, conductance, size, cut, volume, threshold : ndarray of shape (n_records,)
        The accuracy, and the best sweep cut there. `threshold` is the value of its last member.
        Where `max_volume` admits no set, `size` is 0 and `conductance` NaN.
    """

    def __init__(self, graph: Graph, solved: Solved) -> None:
        self._graph, self._solved = graph, solved
        self.eps: Floats = solved.eps
        self.size: NDArray[np.int64] = solved.records["size"]
        self.cut: Floats = solved.records["cut"]
        self.volume: Floats = solved.records["volume"]
        self.threshold: Floats = solved.records["threshold"]
        self.conductance: Floats = solved.records["conductance"]
        self._data = data_of(graph)
        self._recommended: Community | None = None

    @property
    def graph(self) -> Graph:
        return self._graph

    @property
    def seeds(self) -> dict[Hashable, float]:
        """Each seed's share of the mass, by label."""
        return self._solved.problem.seeds.by_label(self._data.labels)

    @property
    def complete(self) -> bool:
        """False if the work limit stopped the solver short of the eps asked for."""
        return self._solved.complete

    @property
    def nodes(self) -> list[Hashable]:
        """The labels of all nodes with a value, in order of entry."""
        return self._data.labels.listed(self._solved.nodes)

    @cached_property
    def best(self) -> Community:
        """The set of least conductance among all records, where it first appears."""
        return self.community(self._solved.best_eps)

    @property
    def recommended(self) -> Community:
        """The one sweep cut to look at first. It holds every seed.

        It is the first tightly knit set that the sweep passes, or else the best separated one.
        A warning says if the seeds lie in different communities.
        """
        if self._recommended is None:
            self._recommended = Community(self._data, answer(self._solved))
            for notice in labelled_set_of(self._recommended).notices():
                warn(notice)
        return self._recommended

    def community(self, eps: float, *, size: int | None = None) -> Community:
        """The best prefix of the sweep at `eps`, or the prefix of `size` nodes."""
        return Community(self._data, self._solved.prefix(self._solved.snap(eps), size))

    def values(self, eps: float) -> pd.Series:
        """The nonzero values y at `eps`, by label, in sweep order."""
        nodes, values = self._swept(eps)
        return pd.Series(values, self._data.labels.take(nodes), name="value")

    def pagerank(self, eps: float) -> pd.Series:
        """The nonzero PageRank x at `eps`, by label, in sweep order."""
        nodes, values = self._swept(eps)
        graph = self._data.adjacency
        scores = (
            (1 - self._solved.problem.options["alpha"])
            * values
            * graph.degrees[nodes]
            / graph.mean_weight
        )
        return pd.Series(scores, self._data.labels.take(nodes), name="pagerank")

    def trajectory(self, node: Hashable) -> pd.Series:
        """One node's value at every record, by eps. It is zero until the node enters."""
        entry = self._entry(node)
        values = np.zeros(len(self.eps)) if entry is None else self._solved.trace.history(entry)
        return pd.Series(values, pd.Index(self.eps, name="eps"), name=node)

    def sweep(self, eps: float) -> pd.DataFrame:
        """Every prefix of the sweep at `eps`, by the label of its last node."""
        values = self._solved.values(self._solved.snap(eps))
        profile = self._solved.sweeper.sweep(values)
        columns = {
            "size": np.arange(1, len(values) + 1),
            "value": values[profile.order],
            "conductance": profile.conductance,
            "cut": profile.cut,
            "volume": profile.volume,
        }
        return pd.DataFrame(columns, self._data.labels.take(self._solved.nodes[profile.order]))

    def to_frame(self) -> pd.DataFrame:
        """The records, one a row."""
        names = ("eps", "conductance", "size", "cut", "volume", "threshold")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def communities(self, limit: int = 8) -> list[StableCommunity]:
        """Distinct sets that stay good over a range of eps, from small to large.

        A set counts while it is the best cut or a clear local minimum of the sweep, give or take
        a few nodes. Each has `eps_range`, and `parent`, the listed set that contains it. The
        recommended set is always among them.
        """
        found = stable_sets(self._solved, checks.whole_number("limit", limit, 1))
        listed: dict[int | None, StableCommunity] = {}
        for at, stable in reversed(list(enumerate(found))):  # a parent comes later in the list
            listed[at] = StableCommunity(self._data, stable, listed.get(stable.parent))
        return list(reversed(listed.values()))

    def unusual(self, limit: int = 20) -> pd.DataFrame:
        """Nodes that enter late and climb across others, or enter early and stall.

        The `score` is about the number of doublings between `entry_rank` and `final_rank`, and
        `kind` is "climbs" or "stalls". Seeds and scores under 0.25 are left out.
        """
        limit = checks.whole_number("limit", limit, 1)
        entries, columns = trajectories.unusual_entries(self._solved, limit)
        return pd.DataFrame(columns, self._data.labels.take(self._solved.nodes[entries]))

    def similar(self, node: Hashable, limit: int = 20) -> pd.DataFrame:
        """The nodes whose trajectories are most like this one's, nearest first.

        The `distance` is the root mean square gap between two lines on the plot, in decades.
        """
        limit, entry = checks.whole_number("limit", limit, 1), self._entry(node)
        if entry is None:
            raise ValueError(
                f"The diffusion has not reached {node!r}, so it has no trajectory. "
                "Go deeper with path.extend(eps_min)."
            )
        entries, distances = trajectories.similar_entries(self._solved, entry, limit)
        labels = self._data.labels.take(self._solved.nodes[entries])
        return pd.DataFrame({"distance": distances}, labels)

    def extend(self, eps_min: float, *, max_memory: float | None = None) -> SolutionPath:
        """A path down to `eps_min` that resumes this one's work. This one stays as it is.

        A grid keeps its spacing. An exact path is computed again from its start.
        """
        eps_min = checks.accuracy("eps_min", eps_min)
        if eps_min >= self.eps[-1]:
            return self
        problem = self._solved.problem.deepened(eps_min)
        if max_memory is not None:
            problem = problem.with_options(max_memory=checked_option("max_memory", max_memory))
        return SolutionPath(self._graph, warn_if_incomplete(solve(problem, self._solved)))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the solution-path plot with matplotlib, and return the axes."""
        return plot_path(self._solved, stable_sets(self._solved), ax)

    def save(self, file: FilePath) -> None:
        """Write the path, without its graph. A write that fails leaves an existing file whole."""
        save_path(self._data, self._solved, file)

    @classmethod
    def load(cls, file: FilePath, graph: Any) -> SolutionPath:
        """Read a saved path. `graph` must be the one that it was computed on."""
        graph = as_graph(graph)
        return cls(graph, load_path(file, data_of(graph)))

    def _extent(self) -> str:
        span = (
            f"{self.eps[0]:.3g} to {self.eps[-1]:.3g}" if len(self.eps) > 1 else f"{self.eps[0]:g}"
        )
        return (
            f"{count(len(self._solved.nodes), 'node')}, {count(len(self.eps), 'record')}, "
            f"eps {span}{'' if self.complete else ', incomplete'}"
        )

    def __repr__(self) -> str:
        return f"<SolutionPath: {self._extent()}>"

    def _repr_html_(self) -> str:
        best = f"best set: {count(self.best.size, 'node')}, {labelled_set_of(self.best).figures()}"
        origin = describe(self._data, self._solved.problem)
        first = LabelledSet(self._data, answer(self._solved))
        recommended = f"recommended: {count(first.size, 'node')}. {first.explanation()}"
        return summary_html("Solution path", [origin, self._extent(), recommended, best])

    def _entry(self, label: Hashable) -> int | None:
        return self._solved.entry_of(self._data.labels.node(label))

    def _swept(self, eps: float) -> tuple[NDArray[np.int64], Floats]:
        values = self._solved.values(self._solved.snap(eps))
        order = sweep_order(values)
        return self._solved.nodes[order], values[order]


def solved_of(path: SolutionPath) -> Solved:
    return path._solved  # noqa: SLF001


def warn_if_incomplete(solved: Solved) -> Solved:
    """Warn the caller of a public function if the path is incomplete."""
    if not solved.complete:
        warn(solved.shortfall(), IncompletePathWarning)
    return solved
