"""The four solvers."""

from __future__ import annotations

from typing import Any, Literal

from pprwidget._warnings import warn
from pprwidget.api.path import SolutionPath, warn_if_incomplete
from pprwidget.community.search import search
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence
from pprwidget.graph.graph import as_graph, data_of
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.solvers.depth import is_too_shallow, too_shallow
from pprwidget.solvers.registry import (
    DEFAULT_EPS,
    DEFAULT_MAX_MEMORY,
    DEFAULT_MAX_SUPPORT,
    SOLVERS,
    Options,
    Solver,
)
from pprwidget.solvers.solved import Solved


def ppr_path(
    graph: Any,
    seeds: Any,
    *,
    alpha: float = 0.99,
    eps_min: float | Literal["auto"] = DEFAULT_EPS,
    eps_max: float | None = None,
    rho: float = 0.9,
    resolution: float | None = None,
    max_volume: float | None = None,
    seed_weights: str | None = None,
    missing: str = "error",
    max_memory: float = DEFAULT_MAX_MEMORY,
) -> SolutionPath:
    """Compute seeded PageRank at every accuracy down to `eps_min`, with the best cut at each.

    PageRank ``x`` solves ``(I - alpha A D^-1) x = (1 - alpha) v``, where ``A`` is the adjacency
    matrix, ``D`` holds the degrees ``d``, and ``v`` the seeds' masses. The path has a record every
    few per cent of eps. At each, ``0 <= (x - x_approx) / d <= eps`` at every node.

    Parameters
    ----------
    graph : Graph, or anything that `Graph` takes
        The graph. For several calls, build a `Graph` once.
    seeds : label, list of labels, boolean mask, or mapping of label to mass
        The nodes to start from, by label or name. Those of a list or a mask get equal masses.
    alpha : float, default 0.99
        The probability of following an edge, as in networkx.
    eps_min : float or "auto", default 1e-4
        The finest accuracy. Smaller values reach more nodes. "auto" stops at a few thousand nodes,
        or once the values have levelled off, but goes on if the recommended set needs it.
    eps_max : float, optional
        Keep no records above this accuracy.
    rho : float, default 0.9
        The share of eps that a push leaves behind, in [0, 1). 0.9 gives smooth paths close to the
        exact ones. 0 spreads further and finds lower conductance.
    resolution : float, optional
        How far apart records may be, as a share of eps, in [0, 1): residuals that close to the
        largest are pushed together. The default is ``0.2 * (1 - rho)``, or twice that while many
        nodes enter, and at most 0.04. With 0 it is the paper's own algorithm, which is slower and
        has a record after nearly every push.
    max_volume : float, optional
        Consider only sets with at most this share of the volume.
    seed_weights : {None, "degree"}
        "degree" gives a list of seeds masses in proportion to their degrees.
    missing : {"error", "skip"}
        "skip" goes on without the seeds that are not in the graph, and names them in a warning.
    max_memory : float, default 1e9
        The most bytes to use. A run that needs more warns, and returns the path so far.

    Returns
    -------
    SolutionPath
        Its last record is the first below `eps_min`.

    Raises
    ------
    ValueError
        If a seed is not in the graph, or an option is out of range.

    Warns
    -----
    IncompletePathWarning
        If it stopped at a limit, short of the accuracy asked for.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> path = ppr.ppr_path(graph, "Fantine")
    >>> path.recommended.size
    9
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
    """Compute seeded PageRank on a geometric grid of accuracies, in one run with ``rho = 0``.

    Parameters
    ----------
    graph, seeds, alpha, eps_min, max_volume, seed_weights, missing, max_memory
        As in `ppr_path`, with the same errors and warnings.
    eps_max : float, default 0.1
        The first value of the grid.
    n_eps : int, optional
        The number of values from `eps_max` to `eps_min`. The default is 32.
    theta : float, optional
        In place of `n_eps`: the grid is ``eps_max * theta**k``, until it reaches `eps_min`. Giving
        both raises ValueError.

    Returns
    -------
    SolutionPath
        A record for each value of the grid, except those so large that no seed is pushed.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> ppr.ppr_grid(graph, "Fantine", eps_max=1e-2, eps_min=1e-4, n_eps=3).eps.tolist()
    [0.01, 0.001, 0.0001]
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
    """Compute seeded PageRank at one accuracy, by the push method of Andersen, Chung and Lang.

    Parameters
    ----------
    graph, seeds, alpha, max_volume, seed_weights, missing, max_memory
        As in `ppr_path`, with the same errors and warnings.
    eps : float or "auto", default 1e-4
        The accuracy. Smaller values reach more nodes. "auto" chooses it as `ppr_grid` would.
    rho : float, default 0
        The share of eps that a push leaves behind, in [0, 1).

    Returns
    -------
    SolutionPath
        A path with one record.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> ppr.ppr_push(graph, "Myriel", eps=1e-2).best.size
    10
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
    """Compute the exact solution path, the limit of `ppr_path` as ``rho`` goes to 1.

    At each eps it minimises ``y'(D - alpha A)y / 2 - v'y + eps d'y`` over ``y >= 0``, with the
    symbols of `ppr_path`. Time grows with the cube of the number of nodes reached.

    Parameters
    ----------
    graph, seeds, alpha, eps_min, max_volume, seed_weights, missing, max_memory
        As in `ppr_path`, with the same errors and warnings.
    max_support : int, default 5000
        The most nodes to give a value. A run that needs more warns, and returns the path so far.

    Returns
    -------
    SolutionPath
        A record at each eps where a node joins the seed, and at `eps_min`. The values between
        records are exact too.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> ppr.exact_path(graph, "Myriel").recommended.size
    10
    """
    return _solve("exact", **locals())


def _solve(name: str, graph: Any, seeds: Any, missing: str, **keywords: Any) -> SolutionPath:
    solver = SOLVERS[name]
    options = solver.from_call(keywords, solver.function_name)
    graph = as_graph(graph)
    return SolutionPath(graph, solve_for(solver, data_of(graph), seeds, options, missing))


def solve_for(
    solver: Solver,
    graph: GraphData,
    seeds: Any,
    options: Options,
    missing: str,
    evidence: Evidence = NO_EVIDENCE,
    *,
    sweeps: bool = True,
) -> Solved:
    resolved = resolve_seeds(graph, seeds, options.get("seed_weights"), missing)
    evidence.check_against(graph, resolved.nodes)
    solved = search(solver, graph.adjacency, resolved, options, evidence, sweeps=sweeps)
    if is_too_shallow(solved, options):
        warn(too_shallow(solver))
    return warn_if_incomplete(solved)
