"""Solving as deep as the answer needs."""

from functools import partial

from pprwidget.community.answer import answer
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.depth import FIRST_DEPTH, is_automatic, solve_to_automatic_depth
from pprwidget.solvers.problem import Progress, make_problem
from pprwidget.solvers.registry import Options, Solver
from pprwidget.solvers.solved import Solved, solve

_MOST_STEPS = 3
_STEP = 3  # each step allows this many times the nodes and the work


def search(
    solver: Solver,
    graph: Adjacency,
    seeds: Seeds,
    options: Options,
    evidence: Evidence = NO_EVIDENCE,
    progress: Progress | None = None,
    *,
    sweeps: bool = True,
    persists: bool = True,
) -> Solved:
    """A path to the depth in `options`. If that is "auto", it goes on while the answer needs it.

    That is while the answer lies at the end of the sweep, or, if it `persists`, is no community.
    Without `sweeps`, the path is good only for its `answer`, and is quicker.
    """
    if not is_automatic(options):
        return solve(make_problem(solver, graph, seeds, options, sweeps=sweeps), None, progress)
    depth = FIRST_DEPTH._replace(settles=not sweeps)
    if solver.resumes and evidence.size_hint:
        depth = depth.times(max(_STEP * evidence.size_hint / depth.n_nodes, 1))
    run = partial(solve_to_automatic_depth, solver, graph, seeds, options, progress, sweeps=sweeps)
    path = run(depth)
    for _ in range(_MOST_STEPS if solver.resumes else 0):
        found = answer(path, evidence, progress)
        if not (path.complete and (found.is_at_end or (persists and found.may_be_larger))):
            break
        depth = depth.times(_STEP)
        path = run(depth, earlier=path)
    return path
