"""The public `find_community`."""

from __future__ import annotations

from typing import Any

from pprwidget.graph.opening import open_graph
from pprwidget.results.community import Community
from pprwidget.results.solvers import solve_for
from pprwidget.solving.registry import AUTO, solver_named


def find_community(
    graph: Any, seeds: Any, *, refine: bool = True, solver: str = "path", **options: Any
) -> Community:
    """Find the community around the seeds.

    It runs a path to an automatic depth, takes `SolutionPath.recommended`, and refines that set.

    Parameters
    ----------
    graph : Graph, path, or anything that `Graph` takes
        The graph. A path names a graph file, or the folder of a store.
    seeds : label, list of labels, boolean mask, or mapping of label to mass
        The nodes to start from. Those of a list or a mask get equal masses.
    refine : bool, default True
        Whether to apply `Community.refine`.
    solver : {"path", "grid", "push", "exact"}
        Which of `ppr_path`, `ppr_grid`, `ppr_push` and `exact_path` to run.
    **options
        That solver's options, such as `alpha`, `max_volume` or `missing`.

    Returns
    -------
    Community
        Read its `verdict` first: where there is no community, this is still the best guess.

    Raises
    ------
    ValueError
        If a seed is not in the graph, or an option is out of range.
    TypeError
        If the solver does not take one of the options.

    Warns
    -----
    UserWarning
        If the seeds lie in different communities. It says how they group.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> found = ppr.find_community(graph, "Fantine")
    >>> found.size, found.verdict
    (9, 'clear')
    """
    chosen = solver_named(solver)
    missing = options.pop("missing", "error")
    depth = {"eps_min": options.pop("eps_min", AUTO)}
    given = depth | chosen.from_call(options, "find_community")
    found = solve_for(chosen, open_graph(graph), seeds, given, missing).recommended
    return found.refine() if refine else found
