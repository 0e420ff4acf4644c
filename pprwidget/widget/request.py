"""A request: the graph, seeds, solver and options from which the explorer computes a path."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

from pprwidget import _checks as checks
from pprwidget.graph.data import GraphData
from pprwidget.graph.graph import Graph, data_of
from pprwidget.graph.seeds import NoSeedsError, has_masses, resolve_seeds
from pprwidget.insights.search import search
from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.solving.depth import is_automatic, open_ended
from pprwidget.solving.problem import Progress, make_problem
from pprwidget.solving.registry import AUTO, Options, Solver, solver_named
from pprwidget.solving.solved import solve

_DEEPER = 10**-0.5
_UNSET_BY_NONE = ("rho", "eps_min", "eps_max")


@dataclass(frozen=True)
class Request:
    graph: Graph
    seeds: list[Hashable] | dict[Hashable, float]
    solver: Solver
    options: Options  # those that the solver does not take are kept for when another is chosen

    @classmethod
    def from_options(cls, graph: Graph, seeds: Any, keywords: Options) -> Request:
        solver = solver_named(keywords.get("solver", "path"))
        own = {k: v for k, v in keywords.items() if k not in ("solver", "eps_min", "missing")}
        options = solver.from_call(own, "PathExplorer") | {"eps_min": keywords.get("eps_min")}
        return (
            cls(graph, [], solver, {})
            .with_options(**options)
            .with_seeds(seeds, keywords.get("missing", "error"))
        )

    @classmethod
    def from_path(cls, path: SolutionPath) -> Request:
        problem = solved_of(path).problem
        seeds = problem.seeds.as_given(data_of(path.graph).labels)
        options = {name: problem.options[name] for name in problem.solver.defaults}
        options["seed_weights"] = None  # already applied to the masses
        return cls(path.graph, seeds, problem.solver, {}).with_options(**options)

    @property
    def data(self) -> GraphData:
        return data_of(self.graph)

    @property
    def settings(self) -> Options:
        """The options with the solver's defaults filled in. An eps_min of None is automatic."""
        solver = self.solver
        return (
            solver.defaults
            | {"eps_min": None}
            | self.options
            | solver.fixed
            | {"solver": solver.name}
        )

    def with_options(self, **changes: Any) -> Request:
        solver = solver_named(changes.pop("solver", self.solver.name))
        given = (self.options | changes).items()
        options = {k: v for k, v in given if v is not None or k not in _UNSET_BY_NONE}
        if is_automatic(options):
            del options["eps_min"]
        return replace(self, solver=solver, options=options)

    def with_seeds(self, seeds: Any, missing: str = "error") -> Request:
        """Check the seeds, which may be none, and store them as the graph's own labels."""
        try:
            nodes = resolve_seeds(self.data, seeds, None, missing).nodes
        except NoSeedsError:
            if has_masses(seeds) and seeds:
                raise
            return replace(self, seeds=[])
        labels = self.data.labels.listed(nodes)
        if has_masses(seeds):
            masses = {label: float(seeds[label]) for label in labels}
            return replace(self, seeds=masses).with_options(seed_weights=None)
        return replace(self, seeds=labels)

    def with_seeds_toggled(self, labels: list[Hashable], *, are_seeds: bool) -> Request:
        """Add or remove seeds. If the seeds have masses, a new one gets their mean."""
        named = set(labels)
        if isinstance(self.seeds, list):
            others = [seed for seed in self.seeds if seed not in named]
            return self.with_seeds([*others, *labels] if are_seeds else others)
        masses = {seed: mass for seed, mass in self.seeds.items() if seed not in named}
        mean = sum(self.seeds.values()) / len(self.seeds)
        added = {label: self.seeds.get(label, mean) for label in labels}
        return self.with_seeds(masses | added if are_seeds else masses)

    def deeper_than(self, path: SolutionPath) -> Request:
        return self.with_options(eps_min=float(f"{path.eps[-1] * _DEEPER:.2g}"))

    def compute(
        self, progress: Progress | None = None, earlier: SolutionPath | None = None
    ) -> SolutionPath | None:
        """Compute the path, resuming `earlier` if given. With no seeds, only check the options."""
        solver, options, adjacency = self.solver, self.options, self.data.adjacency
        if "eps_min" in options and (first := solver.defaults.get("eps_max")):
            options = {
                "eps_max": max(first, checks.accuracy("eps_min", options["eps_min"]))
            } | options
        if not self.seeds:
            solver.checked(options if "eps_min" in options else open_ended(options))
            return None
        seeds = resolve_seeds(self.data, self.seeds, options.get("seed_weights"))
        if "eps_min" not in options:
            solved = search(
                solver, adjacency, seeds, options | {"eps_min": AUTO}, progress=progress
            )
        elif earlier:
            start = solved_of(earlier)
            solved = solve(start.problem.deepened(options["eps_min"]), start, progress)
        else:
            solved = solve(make_problem(solver, adjacency, seeds, options), None, progress)
        return SolutionPath(self.graph, solved)
