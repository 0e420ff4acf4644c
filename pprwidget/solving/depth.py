"""Choosing the depth of a run, which is its smallest eps, for `eps_min="auto"`."""

from __future__ import annotations

import numpy as np

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solving.problem import Progress, make_problem
from pprwidget.solving.registry import AUTO, DEFAULT_EPS, SOLVERS, DefaultDepth, Options, Solver
from pprwidget.solving.solved import Solved, solve

_ENOUGH_NODES = 3_000
_ENOUGH_WORK = 40_000_000  # edge visits: a few tenths of a second
# Once eps * volume is this small, every node has entered and the values hardly change.
_SATURATED = 0.02
_GRID_RATIO = 0.8


def open_ended(options: Options, eps_min: float = 1e-30) -> Options:
    """Options for a run whose last eps is not known yet. A grid is then spaced by a ratio."""
    has_spacing = options.get("n_eps") is not None or options.get("theta") is not None
    return options | {"eps_min": eps_min} | ({} if has_spacing else {"theta": _GRID_RATIO})


def is_automatic(options: Options) -> bool:
    return isinstance(depth := options.get("eps_min"), str) and depth == AUTO


def check_options(solver: Solver, options: Options) -> None:
    solver.checked(open_ended(options) if is_automatic(options) else options)


def solve_as_asked(
    solver: Solver,
    graph: Adjacency,
    seeds: Seeds,
    options: Options,
    progress: Progress | None = None,
) -> Solved:
    if is_automatic(options):
        return solve_to_automatic_depth(solver, graph, seeds, options, progress)
    return solve(make_problem(solver, graph, seeds, options), None, progress)


def solve_to_automatic_depth(
    solver: Solver,
    graph: Adjacency,
    seeds: Seeds,
    options: Options,
    progress: Progress | None = None,
    enough_nodes: int | None = None,
) -> Solved:
    """Run until the support or the work is large enough, or the values have stopped changing."""
    if solver.depth_solver:
        trial = solve_to_automatic_depth(
            SOLVERS[solver.depth_solver], graph, seeds, options, progress
        )
        depth = {"eps_min": float(trial.eps[-1])}
        return solve(make_problem(solver, graph, seeds, options | depth), None, progress)
    probe = make_problem(solver, graph, seeds, open_ended(options))
    saturated = _SATURATED * graph.mean_weight / probe.total_volume
    floor = min(saturated, probe.eps_start / 100, (options.get("eps_max") or 1) / 10)
    problem = make_problem(solver, graph, seeds, open_ended(options, float(f"{floor:.0e}")))
    enough = {"enough_support": enough_nodes or _ENOUGH_NODES, "enough_work": _ENOUGH_WORK}
    solved = _ending_where_stopped(solve(problem, None, progress, **enough))
    # A seed of high degree has a small residual, so it may not have been pushed yet.
    last_seed = float(f"{seeds.residuals(graph).min() / 2:.0e}")
    if (
        solver.resumes
        and solved.complete
        and problem.options["eps_min"] <= last_seed < solved.eps[-1]
    ):
        deeper = solved.problem.deepened(last_seed)
        return _ending_where_stopped(solve(deeper, solved, progress, enough_work=_ENOUGH_WORK))
    return solved


def _ending_where_stopped(solved: Solved) -> Solved:
    """The same path, with its `eps_min` option set to the eps at which it stopped."""
    if solved.complete and solved.eps[-1] > solved.problem.options["eps_min"]:
        return Solved(solved.problem.deepened(float(solved.eps[-1])), solved.result)
    return solved


def is_too_shallow(solved: Solved, options: Options) -> bool:
    """Whether a default depth ended among the seeds' neighbours, with more of the graph beyond."""
    if not isinstance(options.get("eps_min", DEFAULT_EPS), DefaultDepth) or not solved.complete:
        return False
    problem, nodes = solved.problem, solved.nodes
    graph = problem.adjacency
    seeds = nodes[graph.places(nodes, problem.seeds.nodes) >= 0]  # those pushed, so with valid rows
    starts, stops = graph.offsets[seeds], graph.offsets[seeds + 1]
    if len(nodes) > (stops - starts + 1).sum():
        return False
    rows = [graph.neighbours[start:stop] for start, stop in zip(starts, stops, strict=True)]
    is_local = graph.places(nodes, np.concatenate([seeds, *rows])).min() >= 0
    return bool(is_local and graph.degrees[nodes].sum() < problem.total_volume * (1 - 1e-9))


def too_shallow(solver: Solver, where: str = "") -> str:
    """The text of the warning for a path that `is_too_shallow`."""
    name = solver.depth_name
    return (
        f"The default {name}={DEFAULT_EPS:g} ended before the diffusion had left the seeds' "
        f"neighbours{where}, so it may have missed the community. Pass {name}='auto'."
    )
