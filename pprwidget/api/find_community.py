"""The public `find_community` and `find_levels`."""

from __future__ import annotations

from typing import Any

from pprwidget.api.community import Community, with_warnings
from pprwidget.api.levels import Levels
from pprwidget.api.solvers import solve_for
from pprwidget.community.answer import answer
from pprwidget.community.levels import nested_levels
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import Evidence, resolve_evidence
from pprwidget.graph.graph import data_of
from pprwidget.graph.reading import open_graph
from pprwidget.solvers.registry import AUTO, Options, solver_named
from pprwidget.solvers.solved import Solved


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
        grouped, and the warning points to `find_modules`. Also if five or more seeds lie no closer
        together than chance could put them.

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
    data = data_of(open_graph(graph))
    evidence = resolve_evidence(data, exclude, size_hint)
    found = answer(_solve(data, seeds, evidence, solver, options, "find_community"), evidence)
    return with_warnings(Community(data, found.refined if refine else found.cut))


def find_levels(
    graph: Any,
    seeds: Any,
    *,
    exclude: Any = (),
    size_hint: float | None = None,
    refine: bool = True,
    solver: str = "path",
    **options: Any,
) -> Levels:
    """Find up to six nested communities around the seeds. `find_community` gives one of them.

    Parameters
    ----------
    graph, seeds, exclude, size_hint, refine, solver, **options
        As in `find_community`, with the same errors and warnings.

    Returns
    -------
    Levels
        From small to large. Each holds the seeds, and no excluded node.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> [level.size for level in ppr.find_levels(ppr.datasets.les_miserables(), "Fantine")]
    [9, 28, 60]
    """
    data = data_of(open_graph(graph))
    evidence = resolve_evidence(data, exclude, size_hint)
    path = _solve(data, seeds, evidence, solver, options, "find_levels")
    found = answer(path, evidence).refined if refine else answer(path, evidence).cut
    with_warnings(Community(data, found))
    return Levels(data, path, nested_levels(path, found))


def _solve(
    graph: GraphData, seeds: Any, evidence: Evidence, solver: str, options: Options, caller: str
) -> Solved:
    chosen, missing = solver_named(solver), options.pop("missing", "error")
    given = {"eps_min": options.pop("eps_min", AUTO)} | chosen.from_call(options, caller)
    return solve_for(chosen, graph, seeds, given, missing, evidence, sweeps=caller == "find_levels")
