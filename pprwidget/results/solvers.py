"""The four solvers."""

from __future__ import annotations

from typing import Any, Literal

from pprwidget._warnings import warn
from pprwidget.graph.graph import Graph, as_graph, data_of
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.results.path import SolutionPath, warn_if_incomplete
from pprwidget.solving.depth import is_too_shallow, solve_as_asked, too_shallow
from pprwidget.solving.registry import (
    DEFAULT_EPS,
    DEFAULT_MAX_MEMORY,
    DEFAULT_MAX_SUPPORT,
    SOLVERS,
    Options,
    Solver,
)


def ppr_path(
    graph: Any,
    seeds: Any,
    *,
    alpha: float = 0.99,
    eps_min: float | Literal["auto"] = DEFAULT_EPS,
    eps_max: float | None = None,
    rho: float = 0.9,
    max_volume: float | None = None,
    seed_weights: str | None = None,
    missing: str = "error",
    max_memory: float = DEFAULT_MAX_MEMORY,
) -> SolutionPath:
    """Seeded PageRank at every accuracy down to `eps_min`, with the best sweep cut at each.

    Residuals within a few per cent of each other move together, so records are that far apart.

    PageRank ``x`` solves ``(I - alpha A D^-1) x = (1 - alpha) v``. At each record,
    ``0 <= (x - x_approx) / d <= eps`` at every node.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `Graph` takes.
    seeds
        One label, a list of labels (equal mass), or a mapping of label to mass.
    alpha
        The probability of following an edge, as in networkx.
    eps_min, eps_max
        The range of accuracies to record. The last record is the first below `eps_min`. With
        ``"auto"``, it stops at a few thousand nodes, or once the lines have levelled off.
    rho
        The share of eps that a push leaves behind. 0.9 draws smooth paths close to the exact
        ones; 0 is somewhat faster, spreads further and finds lower conductance.
    max_volume
        Consider only sets with at most this share of the volume.
    seed_weights
        ``"degree"`` gives a list of seeds masses in proportion to their degrees.
    missing
        ``"skip"`` goes on without the seeds that are not in the graph, and names them in a warning.
    max_memory
        The work limit, in bytes. A run that meets it warns and returns the path so far.
    """
    return _solve("path", **locals())


def ppr_grid(
    graph: Any,
    seeds: Any,
    *,
    alpha: float = 0.99,
    eps_min: float | Literal["auto"] = DEFAULT_EPS,
    eps_max: float = 0.1,
    n_eps: int | None = None,
    theta: float | None = None,
    max_volume: float | None = None,
    seed_weights: str | None = None,
    missing: str = "error",
    max_memory: float = DEFAULT_MAX_MEMORY,
) -> SolutionPath:
    """Seeded PageRank on a geometric grid of accuracies, from one diffusion with ``rho = 0``.

    The grid has `n_eps` values (32 by default) from `eps_max` to `eps_min`. Or give `theta`, for
    ``eps_max * theta**k`` down to the first value at or below `eps_min`. Values so large that no
    seed is pushed have no record. The other parameters are those of `ppr_path`.
    """
    return _solve("grid", **locals())


def ppr_push(
    graph: Any,
    seeds: Any,
    *,
    eps: float | Literal["auto"] = DEFAULT_EPS,
    alpha: float = 0.99,
    rho: float = 0.0,
    max_volume: float | None = None,
    seed_weights: str | None = None,
    missing: str = "error",
    max_memory: float = DEFAULT_MAX_MEMORY,
) -> SolutionPath:
    """Seeded PageRank at one accuracy (Andersen, Chung and Lang): a path with one record.

    The other parameters are those of `ppr_path`.
    """
    return _solve("push", **locals())


def exact_path(
    graph: Any,
    seeds: Any,
    *,
    alpha: float = 0.99,
    eps_min: float | Literal["auto"] = DEFAULT_EPS,
    max_volume: float | None = None,
    seed_weights: str | None = None,
    missing: str = "error",
    max_memory: float = DEFAULT_MAX_MEMORY,
    max_support: int = DEFAULT_MAX_SUPPORT,
) -> SolutionPath:
    """The exact solution path, the limit of `ppr_path` as ``rho`` goes to 1.

    At each eps it minimises ``y'(D - alpha A)y / 2 - v'y + eps d'y`` over ``y >= 0``. The records
    are the breakpoints at which nodes join the seed, and `eps_min`; values between them are exact
    too. Time grows with the cube of the support, so past `max_support` nodes it warns and returns
    the path so far. The other parameters are those of `ppr_path`.
    """
    return _solve("exact", **locals())


def _solve(name: str, graph: Any, seeds: Any, missing: str, **keywords: Any) -> SolutionPath:
    solver = SOLVERS[name]
    options = solver.from_call(keywords, solver.function_name)
    return solve_for(solver, as_graph(graph), seeds, options, missing)


def solve_for(
    solver: Solver, graph: Graph, seeds: Any, options: Options, missing: str
) -> SolutionPath:
    data = data_of(graph)
    resolved = resolve_seeds(data, seeds, options.get("seed_weights"), missing)
    solved = warn_if_incomplete(solve_as_asked(solver, data.adjacency, resolved, options))
    if is_too_shallow(solved, options):
        warn(too_shallow(solver))
    return SolutionPath(graph, solved)
