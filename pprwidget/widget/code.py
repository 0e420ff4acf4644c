"""The first lines of "Copy as Python". The browser adds the last, for the set on screen."""

from __future__ import annotations

from typing import Any

from pprwidget.paths.path import SolutionPath
from pprwidget.paths.problem import DEFAULT_MAX_MEMORY, DEFAULT_MAX_SUPPORT


def path_code(path: SolutionPath) -> str:
    """Python that computes the same path again, given `graph`."""
    problem, masses = path._problem, path.seeds
    seeds: Any = list(masses) if len(set(masses.values())) == 1 else masses
    options: dict[str, Any] = {"alpha": problem.alpha}
    if problem.solver in ("path", "push"):
        options["rho"] = problem.rho
    resumed: list[float] = []
    if problem.grid is not None and problem.theta is None:
        # A push that was resumed differs from one that went straight to the last eps.
        first, *resumed = path.eps.tolist()
        options |= {"eps": first} if problem.solver == "push" else {"eps_min": first, "n_eps": 1}
    else:
        options["eps_min"] = problem.eps_min
    options |= {"eps_max": problem.eps_max, "theta": problem.theta}
    options["max_volume"] = problem.max_volume
    if problem.max_memory > DEFAULT_MAX_MEMORY:
        options["max_memory"] = min(problem.max_memory, 1e18)
    if (problem.max_support or 0) > DEFAULT_MAX_SUPPORT:
        options["max_support"] = problem.max_support
    arguments = "".join(
        f", {name}={value!r}" for name, value in options.items() if value is not None
    )
    extensions = "".join(f".extend({eps!r})" for eps in resumed)
    return (
        "import pprwidget as ppr\n\n"
        f"path = ppr.{problem.function_name}(graph, {seeds!r}{arguments}){extensions}"
    )
