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
    """The community around the seeds: `path.recommended` at an automatic depth, refined.

    Read its `verdict` first: where there is no community, there is still a best guess. If the
    seeds lie in different communities, a warning says how they group.

    Parameters
    ----------
    graph
        A `Graph`, anything that `Graph` takes, a file's name, or the folder of a store.
    seeds
        One label, a list of labels, or a mapping of label to mass.
    refine
        Whether to apply `Community.refine`.
    solver, **options
        "path", "grid", "push" or "exact", and that solver's options.
    """
    chosen = solver_named(solver)
    missing = options.pop("missing", "error")
    depth = {"eps_min": options.pop("eps_min", AUTO)}
    given = depth | chosen.from_call(options, "find_community")
    found = solve_for(chosen, open_graph(graph), seeds, given, missing).recommended
    return found.refine() if refine else found
