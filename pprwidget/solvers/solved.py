"""A solved path, and its values at any eps. `SolutionPath` wraps one, and adds labels."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property
from operator import neg
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget import _checks as checks
from pprwidget._jit import read_only
from pprwidget.engine import state
from pprwidget.engine.run import Job, Result
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.solvers.node_set import NodeSet, Solution
from pprwidget.solvers.problem import Problem, Progress
from pprwidget.solvers.profile import Sweeper, first_least


class Entries(NamedTuple):
    """The eps at which each node enters the support, and its first value, by entry number."""

    eps: Floats
    values: Floats


class Solved:
    """A problem with its result. Values are by entry number; `nodes` maps those to graph nodes."""

    def __init__(self, problem: Problem, result: Result) -> None:
        self.problem, self.result, self.trace = problem, result, result.trace
        self.nodes, self.records = result.trace.nodes, read_only(result.trace.records)
        self.eps: Floats = read_only(np.ascontiguousarray(self.records["eps"]))

    @property
    def complete(self) -> bool:
        return self.result.outcome in (state.FINISHED, state.DEEP_ENOUGH)

    @cached_property
    def best_record(self) -> int:
        return first_least(self.records["conductance"]) or 0

    @property
    def best_eps(self) -> float:
        return float(self.eps[self.best_record])

    @cached_property
    def sweeper(self) -> Sweeper:
        return Sweeper(self.problem, self.nodes)

    @cached_property
    def entries(self) -> Entries:
        records, values = self.trace.first_values()
        return Entries(self.eps[records], values)

    @cached_property
    def _last(self) -> tuple[NDArray[np.int64], Floats]:
        values = self.values(self.eps[-1])
        return self.nodes[: len(values)], values

    def entry_of(self, node: int) -> int | None:
        hits = np.flatnonzero(self.nodes == node)
        return int(hits[0]) if len(hits) else None

    def prefix(self, eps: float, size: int | None = None) -> NodeSet:
        """The best sweep cut, or the first `size` nodes, at an eps that `snap` returned."""
        values, record = self.values(eps), self.records[self.record_at(eps)]
        if size is None and eps == record["eps"]:
            # Only the members need sorting.
            candidates = np.flatnonzero(values >= record["threshold"])
            members = candidates[sweep_order(values[candidates])[: record["size"]]]
            figures = float(record["cut"]), float(record["volume"])
        else:
            if size is not None:
                checks.whole_number(f"At eps={eps:.3g}, size", size, 1, len(values))
            profile = self.sweeper.sweep(values)
            members = profile.order[: size or profile.best_size]
            figures = profile.figures(len(members))[1:]
        return self.node_set(eps, values, members, *figures)

    def node_set(
        self, eps: float, values: Floats, entries: NDArray[np.intp], cut: float, volume: float
    ) -> NodeSet:
        problem = self.problem
        source = Solution(problem, self.nodes[: len(values)], values, len(entries), self._last)
        members = self.nodes[entries], values[entries]
        figures = cut, volume, problem.total_volume
        return NodeSet(problem.adjacency, *members, eps, *figures, source)

    def record_at(self, eps: float) -> int:
        """The first record at or below eps."""
        return bisect_left(self.eps, -eps, key=neg)

    def snap(self, eps: Any) -> float:
        """The eps of the first record at or below this one. An exact path keeps the eps given."""
        eps = checks.number("eps", eps, "[0, inf]")
        if eps < self.eps[-1]:
            raise ValueError(
                f"eps={eps:g} is past the end of the path, at {self.eps[-1]:.6g}. "
                f"Go deeper with path.extend({eps:g})."
            )
        if self.problem.solver.is_continuous and eps < self.problem.eps_start:
            return float(eps)
        return float(self.eps[self.record_at(eps)])

    def spaced_eps(self, number: int, also: Iterable[float] = ()) -> Floats:
        """Up to `number` values evenly spaced in log eps, and those in `also`: snapped, falling."""
        first = self.eps[0]
        if self.problem.solver.is_continuous:
            first = max(first, self.problem.eps_start * 0.9)
        spaced = np.geomspace(first, self.eps[-1], number).clip(self.eps[-1])
        return np.array(sorted(set(map(self.snap, [*spaced, self.eps[-1], *also])), reverse=True))

    def values(self, eps: float) -> Floats:
        if eps == self.eps[-1] and self.complete:
            return self.result.checkpoint.values[: len(self.nodes)].copy()
        return next(self.replay([eps]))

    def with_residuals(self) -> tuple[NDArray[np.int64], Floats]:
        """Each node reached, with its last value plus its residual: all that a hub may have."""
        state = self.result.checkpoint
        nodes = state.nodes.astype(np.int64)
        values = state.masses / self.problem.adjacency.degrees[nodes]
        values[state.support] += state.values
        return nodes, np.maximum(values, 0)

    def replay(self, snapped: Iterable[float]) -> Iterator[Floats]:
        """The nonzero values by entry number at each of a falling series of eps, in one pass."""
        targets = [(eps, self.record_at(eps)) for eps in snapped]
        needed = {record for _, record in targets}
        needed |= {record - 1 for eps, record in targets if record and eps != self.eps[record]}
        stream = zip(sorted(needed), self.trace.replay(sorted(needed)), strict=True)
        at, values, previous = -1, np.empty(0), np.empty(0)
        for eps, record in targets:
            while at < record:
                previous = values
                at, values = next(stream)
            if eps == self.eps[record]:
                yield values
                continue
            # Only an exact path gets here, and it is linear between its records.
            above = self.eps[record - 1] if record else self.problem.eps_start
            before = np.pad(previous, (0, len(values) - len(previous)))
            yield before + (values - before) * ((above - eps) / (above - self.eps[record]))

    def shortfall(self) -> str:
        """Why an incomplete path stopped, and what to do."""
        options = self.problem.options
        stopped = f"The path stopped at eps={self.eps[-1]:.3g}, short of {options['eps_min']:g}"
        if self.result.outcome == state.SUPPORT_FULL:
            return (
                f"{stopped}: it reached max_support={options['max_support']:,} nodes. Raise that, "
                "or use ppr_path, whose rho=0.9 stays close to the exact path at any size."
            )
        return (
            f"{stopped}: it met the work limit, max_memory={options['max_memory']:g} bytes. It is "
            "valid that far; path.extend(eps_min, max_memory=...) goes on from there."
        )


def solve(
    problem: Problem, earlier: Solved | None = None, progress: Progress | None = None, **limits: Any
) -> Solved:
    earlier = earlier if problem.solver.resumes else None
    volumes = {"total_volume": problem.total_volume, "volume_cap": problem.volume_cap}
    job = Job(
        graph=problem.adjacency,
        start=earlier.result.checkpoint if earlier else problem.start(),
        earlier=earlier.trace if earlier else None,
        options=problem.options | volumes | limits,
        progress=progress,
        sweeps=problem.sweeps,
    )
    result = problem.solver.kernel(job)
    if len(result.trace.records) == 0:
        raise ValueError(
            "More nodes enter at the first breakpoint than max_support or max_memory allows. "
            "Raise them, or use ppr_path."
        )
    if problem.sweeps and not result.trace.records["size"].any():
        degree = problem.adjacency.degrees[result.trace.nodes[0]]
        raise ValueError(
            f"max_volume={problem.options['max_volume']} admits no set: the first seed alone holds "
            f"{degree / problem.total_volume:.3g} of the volume. Raise it above that."
        )
    return Solved(problem, result)
