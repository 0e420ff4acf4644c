"""The public `SolutionPath`."""

from __future__ import annotations

import warnings
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from operator import neg
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import summary_html
from pprwidget._files import FilePath
from pprwidget.engine import state
from pprwidget.engine.run import Result
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.adjacency import read_only
from pprwidget.graph.graph import Graph, as_graph
from pprwidget.graph.report import count
from pprwidget.paths import checks, trajectories
from pprwidget.paths.community import Community, StableCommunity
from pprwidget.paths.plot import plot_path
from pprwidget.paths.problem import Problem, check_memory
from pprwidget.paths.profile import Sweeper, first_least
from pprwidget.paths.saving import load_path, save_path
from pprwidget.paths.stable import stable_communities

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class IncompletePathWarning(UserWarning):
    """A solver met its work limit, and returned the path as far as it got."""


def _frozen(array: NDArray[Any], dtype: type = np.float64) -> NDArray[Any]:
    return read_only(array.astype(dtype, copy=False))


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

    def __init__(self, problem: Problem, result: Result) -> None:
        self._problem, self._result, self._trace = problem, result, result.trace
        records = result.trace.records
        self.eps: Floats = _frozen(np.ascontiguousarray(records["eps"]))
        self.size: NDArray[np.int64] = _frozen(records["size"], np.int64)
        self.cut: Floats = _frozen(records["cut"])
        self.volume: Floats = _frozen(records["volume"])
        self.threshold: Floats = _frozen(records["threshold"])
        self.conductance: Floats = _frozen(records["conductance"])

    @property
    def graph(self) -> Graph:
        return self._problem.graph

    @property
    def seeds(self) -> dict[Hashable, float]:
        """Each seed's share of the mass, by label."""
        return self._problem.seeds.by_label(self.graph)

    @property
    def complete(self) -> bool:
        """False if the work limit stopped the solver short of the eps asked for."""
        return self._result.outcome in (state.FINISHED, state.DEEP_ENOUGH)

    @property
    def nodes(self) -> list[Hashable]:
        """The labels of all nodes with a value, in order of entry."""
        return self.graph._labels.listed(self._trace.nodes)

    @cached_property
    def best(self) -> Community:
        """The set of least conductance among all records, where it first appears."""
        return self.community(self.eps[self._best_record])

    def community(self, eps: float, *, size: int | None = None) -> Community:
        """The best prefix of the sweep at `eps`, or the prefix of `size` nodes."""
        eps = self._snap(eps)
        values, record = self._values(eps), self._record(eps)
        if size is None and eps == self.eps[record]:
            # Only the members need sorting.
            candidates = np.flatnonzero(values >= self.threshold[record])
            members = candidates[sweep_order(values[candidates])[: self.size[record]]]
            figures = self.conductance[record], self.cut[record], self.volume[record]
        else:
            profile = self._sweeper.sweep(values)
            if size is not None:
                checks.whole_number(f"At eps={eps:.3g}, size", size, 1, len(values))
            members = profile.order[: size or profile.best_size]
            columns = profile.conductance, profile.cut, profile.volume
            figures = (
                tuple(c[len(members) - 1] for c in columns) if len(members) else (np.nan, 0, 0)
            )
        return Community(self._problem, self._trace.nodes[members], values[members], eps, *figures)

    def values(self, eps: float) -> pd.Series:
        """The nonzero values y at `eps`, by label, in sweep order."""
        nodes, values = self._swept(eps)
        return pd.Series(values, self.graph._labels.take(nodes), name="value")

    def pagerank(self, eps: float) -> pd.Series:
        """The nonzero PageRank x at `eps`, by label, in sweep order."""
        nodes, values = self._swept(eps)
        graph = self.graph._adjacency
        scores = (1 - self._problem.alpha) * values * graph.degrees[nodes] / graph.mean_weight
        return pd.Series(scores, self.graph._labels.take(nodes), name="pagerank")

    def trajectory(self, node: Hashable) -> pd.Series:
        """One node's value at every record, by eps. It is zero until the node enters."""
        entry = self._entry(node)
        values = np.zeros(len(self.eps)) if entry is None else self._trace.history(entry)
        return pd.Series(values, pd.Index(self.eps, name="eps"), name=node)

    def sweep(self, eps: float) -> pd.DataFrame:
        """Every prefix of the sweep at `eps`, by the label of its last node."""
        values = self._values(self._snap(eps))
        profile = self._sweeper.sweep(values)
        columns = {
            "size": np.arange(1, len(values) + 1),
            "value": values[profile.order],
            "conductance": profile.conductance,
            "cut": profile.cut,
            "volume": profile.volume,
        }
        return pd.DataFrame(columns, self.graph._labels.take(self._trace.nodes[profile.order]))

    def to_frame(self) -> pd.DataFrame:
        """The records, one a row."""
        names = ("eps", "conductance", "size", "cut", "volume", "threshold")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def communities(self, limit: int = 8) -> list[StableCommunity]:
        """Distinct sets that stay good over a range of eps, from small to large.

        A set counts while it is the best cut or a clear local minimum of the sweep, give or take
        a few nodes. Each has `eps_range`, and `parent`, the listed set that contains it.
        """
        return stable_communities(self, checks.whole_number("limit", limit, 1))

    def unusual(self, limit: int = 20) -> pd.DataFrame:
        """Nodes that enter late and climb across others, or enter early and stall.

        The `score` is about the number of doublings between `entry_rank` and `final_rank`, and
        `kind` is "climbs" or "stalls". Seeds and scores under 0.25 are left out.
        """
        return trajectories.unusual(self, checks.whole_number("limit", limit, 1))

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
        entries, distances = trajectories.similar_entries(self, entry, limit)
        labels = self.graph._labels.take(self._trace.nodes[entries])
        return pd.DataFrame({"distance": distances}, labels)

    def extend(self, eps_min: float, *, max_memory: float | None = None) -> SolutionPath:
        """A path down to `eps_min` that resumes this one's work. This one stays as it is.

        A grid keeps its spacing. An exact path is computed again from its start.
        """
        eps_min = checks.accuracy("eps_min", eps_min)
        if eps_min >= self.eps[-1]:
            return self
        problem = self._problem.deepened(eps_min)
        if max_memory is not None:
            problem = replace(problem, max_memory=check_memory(max_memory))
        return announce(solve(problem, self))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the solution-path plot with matplotlib, and return the axes."""
        return plot_path(self, ax)

    def save(self, file: FilePath) -> None:
        """Write the path, without its graph. A write that fails leaves an existing file whole."""
        save_path(self._problem, self._result, file)

    @classmethod
    def load(cls, file: FilePath, graph: Any) -> SolutionPath:
        """Read a saved path. `graph` must be the one that it was computed on."""
        return cls(*load_path(file, as_graph(graph)))

    def _extent(self) -> str:
        span = (
            f"{self.eps[0]:.3g} to {self.eps[-1]:.3g}" if len(self.eps) > 1 else f"{self.eps[0]:g}"
        )
        return (
            f"{count(len(self._trace.nodes), 'node')}, {count(len(self.eps), 'record')}, "
            f"eps {span}{'' if self.complete else ', incomplete'}"
        )

    def __repr__(self) -> str:
        return f"<SolutionPath: {self._extent()}>"

    def _repr_html_(self) -> str:
        best = f"best set: {count(self.best.size, 'node')}, {self.best._figures()}"
        return summary_html("Solution path", [self._problem.describe(), self._extent(), best])

    @cached_property
    def _best_record(self) -> int:
        return first_least(self.conductance) or 0

    @cached_property
    def _sweeper(self) -> Sweeper:
        problem = self._problem
        graph, nodes = self.graph._adjacency, self._trace.nodes
        return Sweeper(graph, nodes, problem.total_volume, problem.volume_cap)

    @cached_property
    def _entries(self) -> trajectories.Entries:
        records, values = self._trace.arrivals()
        return trajectories.Entries(self.eps[records], values)

    def _entry(self, label: Hashable) -> int | None:
        hits = np.flatnonzero(self._trace.nodes == self.graph._labels.node(label))
        return int(hits[0]) if len(hits) else None

    def _record(self, eps: float) -> int:
        """The first record at or below eps."""
        return bisect_left(self.eps, -eps, key=neg)

    def _snap(self, eps: Any) -> float:
        """The eps whose solution answers a request for this one."""
        eps = checks.number("eps", eps, "[0, inf]")
        if eps < self.eps[-1]:
            raise ValueError(
                f"eps={eps:g} is past the end of the path, at {self.eps[-1]:.6g}. "
                f"Go deeper with path.extend({eps:g})."
            )
        if self._problem.solver == "exact" and eps < self._problem.eps_start:
            return float(eps)
        return float(self.eps[self._record(eps)])

    def _spaced_eps(self, number: int, also: Iterable[float] = ()) -> Floats:
        """At most this many answerable values, even in log eps, and any others asked for."""
        first = self.eps[0]
        if self._problem.solver == "exact":
            first = max(first, self._problem.eps_start * 0.9)
        wanted = [
            *np.geomspace(first, self.eps[-1], number).clip(self.eps[-1]),
            self.eps[-1],
            *also,
        ]
        return np.array(sorted({self._snap(eps) for eps in wanted}, reverse=True))

    def _values(self, eps: float) -> Floats:
        return next(self._replay([eps]))

    def _replay(self, snapped: Iterable[float]) -> Iterator[Floats]:
        """The nonzero values by entry number at each of a falling series of eps, in one pass."""
        targets = [(eps, self._record(eps)) for eps in snapped]
        needed = {record for _, record in targets}
        needed |= {record - 1 for eps, record in targets if record and eps != self.eps[record]}
        stream = zip(sorted(needed), self._trace.replay(sorted(needed)), strict=True)
        at, values, previous = -1, np.empty(0), np.empty(0)
        for eps, record in targets:
            while at < record:
                previous = values
                at, values = next(stream)
            if eps == self.eps[record]:
                yield values
                continue
            # Only an exact path gets here, and it is linear between its records.
            above = self.eps[record - 1] if record else self._problem.eps_start
            before = np.pad(previous, (0, len(values) - len(previous)))
            yield before + (values - before) * ((above - eps) / (above - self.eps[record]))

    def _swept(self, eps: float) -> tuple[NDArray[np.int64], Floats]:
        values = self._values(self._snap(eps))
        order = sweep_order(values)
        return self._trace.nodes[order], values[order]


def solve(problem: Problem, earlier: SolutionPath | None = None, **controls: Any) -> SolutionPath:
    resumed = (earlier._trace, earlier._result.checkpoint) if earlier else None
    result = problem.solve(resumed, **controls)
    if len(result.trace.records) == 0:
        raise ValueError(
            "More nodes enter at the first breakpoint than max_support or max_memory allows. "
            "Raise them, or use ppr_path."
        )
    if not result.trace.records["size"].any():
        degree = problem.graph._adjacency.degrees[result.trace.nodes[0]]
        raise ValueError(
            f"max_volume={problem.max_volume} admits no set: the first seed alone holds "
            f"{degree / problem.total_volume:.3g} of the volume. Raise it above that."
        )
    return SolutionPath(problem, result)


def shortfall(path: SolutionPath) -> str:
    """Why an incomplete path stopped, and what to do."""
    problem = path._problem
    stopped = f"The path stopped at eps={path.eps[-1]:.3g}, short of {problem.eps_min:g}"
    if path._result.outcome == state.SUPPORT_FULL:
        return (
            f"{stopped}: it reached max_support={problem.max_support:,} nodes. Raise that, or use "
            "ppr_path, whose rho=0.9 stays close to the exact path at any size."
        )
    return (
        f"{stopped}: it met the work limit, max_memory={problem.max_memory:g} bytes. It is valid "
        "that far; path.extend(eps_min, max_memory=...) goes on from there."
    )


def announce(path: SolutionPath) -> SolutionPath:
    """Warn the caller of a public function if the path is incomplete."""
    if not path.complete:
        warnings.warn(shortfall(path), IncompletePathWarning, stacklevel=3)
    return path
