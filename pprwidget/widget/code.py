"""Python code that gives a path or a set again from `graph`, for "Copy as Python"."""

import numpy as np

from pprwidget.community.marks import sides
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.solvers.solved import Solved

IMPORT = "import pprwidget as ppr\n\n"
_LIMITS = ("max_memory", "max_support")  # the code sets these only if above the default


def eps_literal(path: Solved, eps: float) -> str:
    """Return a short number that selects the same solution as `eps`."""
    # A grid that is computed again may differ in its last digits.
    margin = 1 + 1e-10 * ("theta" in path.problem.options)
    for digits in range(2, 12):
        scale = 10.0 ** (digits - 1 - np.floor(np.log10(eps)))
        literal = f"{np.ceil(eps * margin * scale) / scale:.{digits}g}"
        if float(literal) >= eps and path.snap(float(literal)) == eps:
            return literal
    return repr(eps)


def _is_listed_grid(path: Solved) -> bool:
    return "grid" in path.problem.options and path.problem.options.get("theta") is None


def resumed_eps(path: Solved) -> list[float]:
    """Each eps to which a push was resumed. That differs from going straight to the last one."""
    return path.eps[1:].tolist() if _is_listed_grid(path) else []


def for_path(graph: GraphData, path: Solved) -> str:
    problem, solver = path.problem, path.problem.solver
    options = {name: problem.options[name] for name in solver.defaults if name != "seed_weights"}
    resumed = resumed_eps(path)
    if _is_listed_grid(path):
        options["eps_min"] = float(path.eps[0])
        options |= {"n_eps": 1} if "n_eps" in options else {}
    for name in options.keys() & _LIMITS:
        is_higher = (options[name] or 0) > solver.defaults[name]
        options[name] = min(options[name], 1e18) if is_higher else None
    arguments = "".join(
        f", {solver.keyword(name)}={value!r}"
        for name, value in options.items()
        if value is not None
    )
    seeds = problem.seeds.as_given(graph.labels)
    extensions = "".join(f".extend({eps!r})" for eps in resumed)
    return f"{IMPORT}path = ppr.{solver.function_name}(graph, {seeds!r}{arguments}){extensions}"


def for_cut(graph: GraphData, path: Solved, eps: float, size: int | None, found: NodeSet) -> str:
    """The excluded nodes are marked, so that later steps leave them out too."""
    sized = "" if size is None else f", size={size}"
    start = f"{for_path(graph, path)}\ncommunity = path.community({eps_literal(path, eps)}{sized})"
    swept = path.prefix(eps, size).nodes
    removal = _call(graph, "edit", remove=swept[~np.isin(swept, found.nodes)])
    return start + removal + _call(graph, "correct", no=found.excluded)


def for_edit(graph: GraphData, edit: Edit) -> str:
    if edit.marks:
        yes, no = sides(edit.marks)
        call = _call(graph, "correct", yes=yes, no=no)
        return f"{call[:-1]}, asked=True)" if edit.marks[0].was_asked else call
    if edit.action == "refine":
        return "\ncommunity = community.refine()"
    return _call(graph, "edit", add=edit.added, remove=edit.removed)


def for_nodes(graph: GraphData, nodes: Nodes) -> str:
    return f"{IMPORT}community = ppr.Community.from_nodes(graph, {graph.labels.listed(nodes)!r})"


def _call(graph: GraphData, method: str, **lists: Nodes) -> str:
    given = [
        f"{name}={graph.labels.listed(nodes)!r}" for name, nodes in lists.items() if len(nodes)
    ]
    return f"\ncommunity = community.{method}({', '.join(given)})" if given else ""
