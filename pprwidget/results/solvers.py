"""The four solvers."""

from __future__ import annotations

from typing import Any

from pprwidget.graph.graph import as_graph, parts_of
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.results.path import SolutionPath, announce
from pprwidget.solving.problem import pose
from pprwidget.solving.solved import solve
from pprwidget.solving.table import DEFAULT_MAX_MEMORY, DEFAULT_MAX_SUPPORT, SOLVERS


def ppr_path(
    graph: Any,
    seeds: Any,
    *,
    alpha: float = 0.99,
    eps_min: float = 1e-4,
    eps_max: float | None = None,
    rho: float = 0.9,
    max_volume: float | None = None,
    seed_weights: str | None = None,
    max_memory: float = DEFAULT_MAX_MEMORY,
) -> SolutionPath:
    """Seeded PageRank at every accuracy down to `eps_min`, with the best sweep cut at each.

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
        The range of accuracies to record. The last record is the first below `eps_min`.
    rho
        The share of eps that a push leaves behind. 0.9 draws smooth paths close to the exact
        ones; 0 is about ten times faster, spreads further and finds lower conductance.
    max_volume
        Consider only sets with at most this share of the volume.
    seed_weights
        ``"degree"`` gives a list of seeds masses in proportion to their degrees.
    max_memory
        The work limit, in bytes. A run that meets it warns and returns the path so far.
    """
    return _solve("path", **locals())


def ppr_grid(
    graph: Any,
    seeds: Any,
    *,
    alpha: float = 0.99,
    eps_min: float = 1e-4,
    eps_max: float = 0.1,
    n_eps: int | None = None,
    theta: float | None = None,
    max_volume: float | None = None,
    seed_weights: str | None = None,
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
    eps: float = 1e-4,
    alpha: float = 0.99,
    rho: float = 0.0,
    max_volume: float | None = None,
    seed_weights: str | None = None,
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
    eps_min: float = 1e-4,
    max_volume: float | None = None,
    seed_weights: str | None = None,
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


def _solve(name: str, graph: Any, seeds: Any, **keywords: Any) -> SolutionPath:
    solver, graph = SOLVERS[name], as_graph(graph)
    parts, options = parts_of(graph), solver.from_call(keywords, solver.function_name)
    resolved = resolve_seeds(parts, seeds, options["seed_weights"])
    problem = pose(solver, parts.adjacency, resolved, options)
    return SolutionPath(graph, announce(solve(problem), stacklevel=4))
