"""The first lines of "Copy as Python". The browser adds the last, for the set on screen."""

from __future__ import annotations

from pprwidget.graph.data import GraphData
from pprwidget.solving.solved import Solved

_LIMITS = ("max_memory", "max_support")  # only a higher one can matter


def path_code(graph: GraphData, path: Solved) -> str:
    """Python that computes the same path again, given `graph`."""
    problem, solver = path.problem, path.problem.solver
    options = {name: problem.options[name] for name in solver.defaults if name != "seed_weights"}
    resumed: list[float] = []
    if "grid" in problem.options and options.get("theta") is None:
        # A push that was resumed differs from one that went straight to the last eps.
        options["eps_min"], *resumed = path.eps.tolist()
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
    return (
        "import pprwidget as ppr\n\n"
        f"path = ppr.{solver.function_name}(graph, {seeds!r}{arguments}){extensions}"
    )
