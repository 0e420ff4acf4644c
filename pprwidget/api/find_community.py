"""The public `find_community`."""

from __future__ import annotations

from typing import Any

from pprwidget.api.community import Community, with_warnings
from pprwidget.api.solvers import solve_for
from pprwidget.community.answer import answer
from pprwidget.graph.evidence import resolve_evidence
from pprwidget.graph.graph import data_of
from pprwidget.graph.opening import open_graph
from pprwidget.solvers.registry import AUTO, solver_named


def find_community(
    graph: Any,
    seeds: Any,
    *,
    exclude: Any = (),
    size_hint: float | None = None,
    refine: bool = True,
    solver: str = "path",
    **options: Any,
) -> Community:
    """Find the community around the seeds.

    It runs a path to an automatic depth, takes `SolutionPath.recommended`, and refines that set.
    One seed says little about how large its community is, so give all that you know: more seeds,
    nodes that do not belong, or a rough size.

    Parameters
    ----------
    graph : Graph, path, or anything that `Graph` takes
        The graph. A path names a graph file, or the folder of a store.
    seeds : label, list of labels, boolean mask, or mapping of label to mass
        The nodes to start from, by label or name. Those of a list or a mask get equal masses.
    exclude : label, list of labels, or boolean mask, optional
        Nodes that do not belong. They are never in the answer, and they count against every set
        that would hold them.
    size_hint : number, optional
        About how many nodes the community has. Within a factor of two is close enough.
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
        If a seed or an excluded node is not in the graph, a node is both, `size_hint` is below the
        number of seeds, or an option is out of range.
    TypeError
        If the solver does not take one of the options.

    Warns
    -----
    UserWarning
        If the seeds lie in different communities. It says how they group. Over 20 seeds are not
        grouped, and the warning points to `find_modules`.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> found = ppr.find_community(graph, "Fantine")
    >>> found.size, found.verdict
    (9, 'clear')
    >>> "Tholomyes" in ppr.find_community(graph, "Fantine", exclude="Tholomyes", size_hint=8)
    False
    """
    chosen = solver_named(solver)
    missing = options.pop("missing", "error")
    depth = {"eps_min": options.pop("eps_min", AUTO)}
    given = depth | chosen.from_call(options, "find_community")
    data = data_of(open_graph(graph))
    evidence = resolve_evidence(data, exclude, size_hint)
    found = answer(solve_for(chosen, data, seeds, given, missing, evidence, sweeps=False), evidence)
    return with_warnings(Community(data, found.refined if refine else found.cut))
