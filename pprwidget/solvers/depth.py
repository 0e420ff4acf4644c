"""A run's depth, which is its smallest eps: choosing it, and warning if it does not suit."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from pprwidget.engine.run import UNLIMITED
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.problem import Problem, Progress, make_problem
from pprwidget.solvers.registry import (
    AUTO,
    DEFAULT_EPS,
    SOLVERS,
    DefaultDepth,
    Options,
    Solver,
    checked_option,
)
from pprwidget.solvers.solved import Solved, solve

_GRID_RATIO = 0.8
_COVERED = 0.9  # a share of the volume
# With the graph covered and eps * volume below this times 1 + rho, all values rise by about the
# same amount. A larger rho leaves more even residuals, so the order settles sooner.
_SETTLED = 0.3
# A push rounds a value by about 1e-16 of its size, and a node may be pushed many thousand times.
_MOST_TIMES_EPS = 1e9


class Depth(NamedTuple):
    """A run stops at whichever of these it meets first."""

    n_nodes: int = 3_000
    work: int = 40_000_000  # edge visits: a few tenths of a second
    # Once eps * volume is this small, every node has entered and the values hardly change.
    saturation: float = 0.02
    settles: bool = False  # whether to stop at the `settled_record` too

    def times(self, factor: float) -> Depth:
        n_nodes, work = (int(min(limit * factor, UNLIMITED)) for limit in (self.n_nodes, self.work))
        return self._replace(n_nodes=n_nodes, work=work)


FIRST_DEPTH = Depth()


def open_ended(options: Options, eps_min: float = 1e-30) -> Options:
    """Options for a run whose last eps is not known yet. A grid is then spaced by a ratio."""
    has_spacing = options.get("n_eps") is not None or options.get("theta") is not None
    return options | {"eps_min": eps_min} | ({} if has_spacing else {"theta": _GRID_RATIO})


def is_automatic(options: Options) -> bool:
    return isinstance(depth := options.get("eps_min"), str) and depth == AUTO


def has_default_depth(options: Options) -> bool:
    return isinstance(options.get("eps_min", DEFAULT_EPS), DefaultDepth)


def check_options(solver: Solver, options: Options) -> None:
    solver.checked(open_ended(options) if is_automatic(options) else options)


def solve_to_automatic_depth(
    solver: Solver,
    graph: Adjacency,
    seeds: Seeds,
    options: Options,
    progress: Progress | None = None,
    depth: Depth = FIRST_DEPTH,
    *,
    earlier: Solved | None = None,
    sweeps: bool = True,
) -> Solved:
    """Run to `depth`. The result of an earlier call with a lesser depth is resumed."""
    if solver.has_one_record:
        trial = grid_values(graph, seeds, options, progress, depth._replace(settles=False))
        options = options | {"eps_min": float(trial.eps[-1])}
        return solve(make_problem(solver, graph, seeds, options, sweeps=sweeps), None, progress)
    floor = _least_eps(Problem(solver, graph, seeds, options), depth)
    if earlier:
        problem = earlier.problem.deepened(floor)
    else:
        problem = make_problem(solver, graph, seeds, open_ended(options, floor), sweeps=sweeps)
    enough: dict[str, float] = {"enough_support": depth.n_nodes, "enough_work": depth.work}
    if depth.settles and not solver.is_continuous:
        enough |= _settling(problem)
    solved = _ending_where_stopped(solve(problem, earlier, progress, **enough))
    # A seed of high degree has a small residual, so it may not have been pushed yet.
    last_seed = float(f"{seeds.residuals(graph).min() / 2:.0e}")
    if solver.resumes and solved.complete and floor <= last_seed < solved.eps[-1]:
        deeper = solved.problem.deepened(last_seed)
        return _ending_where_stopped(solve(deeper, solved, progress, enough_work=depth.work))
    return solved


# For a caller that reads only the values, a grid without sweeps is the quickest way down.
grid_values = partial(solve_to_automatic_depth, SOLVERS["grid"], sweeps=False)


def _least_eps(problem: Problem, depth: Depth) -> float:
    saturated = depth.saturation * problem.adjacency.mean_weight / problem.total_volume
    eps_max = checked_option("eps_max", problem.options.get("eps_max")) or 1
    return float(f"{min(saturated, problem.eps_start / 100, eps_max / 10):.0e}")


def _settling(problem: Problem) -> dict[str, float]:
    graph, total = problem.adjacency, problem.total_volume
    eps = _SETTLED * (1 + problem.options["rho"]) * graph.mean_weight / total
    eps = min(eps, problem.seeds.residuals(graph).min() / 4)
    return {"settled_eps": eps, "settled_volume": _COVERED * total}


def settled_record(solved: Solved) -> int:
    """The record after which the order of the nodes hardly changes, or else the last."""
    limits, last = _settling(solved.problem), len(solved.eps) - 1
    if solved.eps[-1] >= limits["settled_eps"]:
        return last
    volumes = np.cumsum(solved.problem.adjacency.degrees[solved.nodes])
    if (entry := int(volumes.searchsorted(limits["settled_volume"]))) == len(volumes):
        return last
    starts = solved.trace.band_starts(last)
    starts = starts[starts >= solved.trace.entry_record(entry)]
    return int(starts[solved.eps[starts] < limits["settled_eps"]][0])


def has_covered(solved: Solved) -> bool:
    """Whether going deeper would add little, since most of what can be reached has been."""
    problem = solved.problem
    volume = problem.adjacency.degrees[solved.nodes].sum()
    is_saturated = solved.eps[-1] <= _least_eps(problem, FIRST_DEPTH)
    return bool(is_saturated or volume >= _COVERED * problem.total_volume)


def _ending_where_stopped(solved: Solved) -> Solved:
    """The same path, with its `eps_min` option set to the eps at which it stopped."""
    if solved.complete and solved.eps[-1] > solved.problem.options["eps_min"]:
        return Solved(solved.problem.deepened(float(solved.eps[-1])), solved.result)
    return solved


def is_too_shallow(solved: Solved, options: Options) -> bool:
    """Whether a default depth ended among the seeds' neighbours, with more of the graph beyond."""
    if not has_default_depth(options) or not solved.complete:
        return False
    problem, nodes = solved.problem, solved.nodes
    graph = problem.adjacency
    # Only the seeds that were pushed are known to have valid rows.
    seeds = nodes[graph.find_in(nodes, problem.seeds.nodes) >= 0]
    if len(nodes) > (graph.offsets[seeds + 1] - graph.offsets[seeds] + 1).sum():
        return False
    is_local = graph.find_in(nodes, np.concatenate([seeds, graph.edges_of(seeds)[1]])).min() >= 0
    return bool(is_local and graph.degrees[nodes].sum() < problem.total_volume * (1 - 1e-9))


def too_shallow(solver: Solver, where: str = "") -> str:
    """The text of the warning for a path that `is_too_shallow`."""
    name = solver.depth_name
    return (
        f"The default {name}={DEFAULT_EPS:g} ended before the diffusion had left the seeds' "
        f"neighbours{where}, so it may have missed the community. Pass {name}='auto'."
    )


def least_reliable_eps(solved: Solved) -> float:
    return float(solved.result.checkpoint.values.max()) / _MOST_TIMES_EPS


def is_too_fine(solved: Solved) -> bool:
    largest_value = solved.result.checkpoint.values.max()
    return ends_too_fine(solved.eps[-1], solved.problem.options["eps_min"], largest_value)


def ends_too_fine(last_eps: float, eps_min: float, largest_value: float) -> bool:
    # With few nodes the last record can lie far below what was asked for, through no one's choice.
    return bool(max(last_eps, eps_min) < largest_value / _MOST_TIMES_EPS)


def too_fine(where: str) -> str:
    """The text of the warning for a path that `is_too_fine`."""
    return (
        f"Rounding may make the error larger than eps {where}, where a value is over 1e9 times "
        "eps. Stop at a larger eps, or narrow the range of the weights."
    )
