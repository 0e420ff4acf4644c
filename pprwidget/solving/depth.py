"""How deep to go when nobody says."""

from __future__ import annotations

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solving.problem import Progress, pose
from pprwidget.solving.solved import Solved, solve
from pprwidget.solving.table import SOLVERS, Options, Solver

_ENOUGH_NODES = 3_000
_ENOUGH_WORK = 40_000_000  # edge visits: a few tenths of a second
# At this eps times the volume, all that could enter has, and the lines have levelled off.
_SATURATED = 0.02
_GRID_RATIO = 0.8


def open_ended(options: Options, eps_min: float = 1e-30) -> Options:
    """The options for a run whose end is not known yet, so that a grid needs a ratio."""
    has_spacing = options.get("n_eps") is not None or options.get("theta") is not None
    return options | {"eps_min": eps_min} | ({} if has_spacing else {"theta": _GRID_RATIO})


def solve_to_suitable_depth(
    solver: Solver, adjacency: Adjacency, seeds: Seeds, options: Options, progress: Progress | None
) -> Solved:
    if solver.scout:
        scouted = solve_to_suitable_depth(
            SOLVERS[solver.scout], adjacency, seeds, options, progress
        )
        depth = {"eps_min": float(scouted.eps[-1])}
        return solve(pose(solver, adjacency, seeds, options | depth), None, progress)
    probe = pose(solver, adjacency, seeds, open_ended(options))
    saturated = _SATURATED * adjacency.mean_weight / probe.total_volume
    floor = min(saturated, probe.eps_start / 100, (options.get("eps_max") or 1) / 10)
    problem = pose(solver, adjacency, seeds, open_ended(options, float(f"{floor:.0e}")))
    solved = solve(problem, None, progress, enough_members=_ENOUGH_NODES, enough_work=_ENOUGH_WORK)
    if solved.complete and solved.eps[-1] > problem.options["eps_min"]:
        return Solved(problem.deepened(float(solved.eps[-1])), solved.result)
    return solved
