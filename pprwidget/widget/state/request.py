"""A request: the graph, seeds, evidence and solver from which the explorer computes a path."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from pprwidget import _checks as checks
from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.community.search import search
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence, resolve_evidence
from pprwidget.graph.graph import Graph, data_of
from pprwidget.graph.seeds import has_masses, masses_by_node, resolve_seeds
from pprwidget.labels.index import plain
from pprwidget.solvers.depth import check_options, is_automatic
from pprwidget.solvers.problem import Progress
from pprwidget.solvers.registry import AUTO, Options, Solver, solver_named
from pprwidget.solvers.solved import solve
from pprwidget.widget.code import IMPORT

TRAITS = ("seeds", "exclude", "size_hint")  # the explorer's traits that a request holds
_DEEPER = 10**-0.5
_UNSET_BY_NONE = ("rho", "eps_min", "eps_max")


@dataclass(frozen=True)
class Request:
    graph: Graph
    seeds: list[Hashable] | dict[Hashable, float]
    solver: Solver
    options: Options  # those that the solver does not take are kept for when another is chosen
    evidence: Evidence = NO_EVIDENCE
    is_sampled: bool = field(default=False, compare=False)  # the survey picked the seed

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

    @property
    def is_automatic(self) -> bool:
        return "eps_min" not in self.options

    @property
    def excluded(self) -> list[Hashable]:
        return self.data.labels.listed(self.evidence.excluded_nodes)

    @property
    def solver_options(self) -> Options:
        """The options as `search` takes them."""
        if self.is_automatic:
            return self.options | {"eps_min": AUTO}
        if first := self.solver.defaults.get("eps_max"):
            eps_min = checks.accuracy("eps_min", self.options["eps_min"])
            return {"eps_max": max(first, eps_min)} | self.options
        return self.options

    def differs_only_in_evidence(self, other: Request) -> bool:
        return replace(self, evidence=other.evidence) == other

    def checked(self) -> Request:
        """Return the request, or raise ValueError if its evidence contradicts its seeds."""
        self.evidence.check_against(self.data, self.data.labels.nodes(self.seeds))
        return self

    def with_trait(self, name: str, value: Any) -> Request:
        """Set `seeds`, `exclude` or `size_hint`. Each is checked alone, not against the others."""
        if name == "seeds":
            return self.with_seeds(value)
        given = {"exclude": self.excluded, "size_hint": self.evidence.size_hint, name: value}
        return replace(self, evidence=resolve_evidence(self.data, **given))

    def with_marks(
        self, yes: Sequence[int] = (), no: Sequence[int] = (), unmarked: Sequence[int] = ()
    ) -> Request:
        """Make nodes seeds (yes), excluded (no) or neither, whatever they were before."""
        named = {*yes, *no, *unmarked}
        if any(not 0 <= node < self.data.report.n_nodes for node in named):
            raise ValueError("The mark names a node that is not in the graph.")

        def labels(nodes: Sequence[int]) -> list[Hashable]:
            return self.data.labels.listed(np.array(nodes, np.int64))

        excluded = [*(node for node in self.evidence.excluded if node not in named), *no]
        marked = self._with_seeds_changed(labels(yes), set(labels([*no, *unmarked])))
        if len(marked.seeds) > (self.evidence.size_hint or math.inf):
            marked = marked.with_trait("size_hint", None)  # the Yeses have outgrown it
        return marked.with_trait("exclude", labels(excluded)).checked()

    def with_options(self, **changes: Any) -> Request:
        solver = solver_named(changes.pop("solver", self.solver.name))
        given = (self.options | changes).items()
        options = {k: v for k, v in given if v is not None or k not in _UNSET_BY_NONE}
        if is_automatic(options):
            del options["eps_min"]
        return replace(self, solver=solver, options=options)

    def with_seeds(self, seeds: Any, missing: str = "error") -> Request:
        """Check the seeds, which may be none, and store them as the graph's own labels."""
        given = masses_by_node(self.data, seeds, None, missing)
        if not given and not (has_masses(seeds) and seeds):
            return replace(self, seeds=[], is_sampled=False)
        labels = self.data.labels.listed(np.array(list(given), np.int64))
        resolve_seeds(self.data, labels, None)  # each needs an edge
        if has_masses(seeds):
            masses = dict(zip(labels, given.values(), strict=True))
            return replace(self, seeds=masses, is_sampled=False).with_options(seed_weights=None)
        return replace(self, seeds=labels, is_sampled=self.is_sampled and labels == self.seeds)

    def _with_seeds_changed(self, added: list[Hashable], removed: set[Hashable]) -> Request:
        """If the seeds have masses, a new one gets their mean."""
        if isinstance(self.seeds, list):
            return self.with_seeds([seed for seed in (*self.seeds, *added) if seed not in removed])
        mean = sum(self.seeds.values()) / len(self.seeds)
        masses = self.seeds | {label: self.seeds.get(label, mean) for label in added}
        return self.with_seeds({k: mass for k, mass in masses.items() if k not in removed})

    def deeper_than(self, path: SolutionPath) -> Request:
        return self.with_options(eps_min=float(f"{path.eps[-1] * _DEEPER:.2g}"))

    def compute(
        self, progress: Progress | None = None, earlier: SolutionPath | None = None
    ) -> SolutionPath | None:
        """Compute the path, resuming `earlier` if given. With no seeds, only check the options."""
        solver, options, adjacency = self.solver, self.solver_options, self.data.adjacency
        if not self.seeds:
            check_options(solver, options)
            return None
        if earlier and not self.is_automatic:
            start = solved_of(earlier)
            solved = solve(start.problem.deepened(options["eps_min"]), start, progress)
        else:
            seeds = resolve_seeds(self.data, self.seeds, options.get("seed_weights"))
            solved = search(solver, adjacency, seeds, options, self.evidence, progress)
        return SolutionPath(self.graph, solved)

    def recompute(self, path: SolutionPath, progress: Progress | None = None) -> SolutionPath:
        """Return `path`, which had other evidence, unless this evidence needs another depth."""
        if not self.is_automatic:
            return path
        old = solved_of(path)
        # The same `Seeds` object, so that they are not compared with each other again.
        problem = self.solver, self.data.adjacency, old.problem.seeds, self.solver_options
        new = search(*problem, self.evidence, progress)
        is_same = np.array_equal(new.eps, old.eps) and np.array_equal(
            new.values(new.eps[-1]), old.values(old.eps[-1])
        )
        return path if is_same else SolutionPath(self.graph, new)

    def code(self) -> str:
        """Return Python that finds the answer from `graph`, for "Copy as Python"."""
        solver, options = self.solver, self.solver_options
        arguments: Options = {
            "exclude": self.excluded or None,
            "size_hint": self.evidence.size_hint,
        }
        arguments["solver"] = None if solver.name == "path" else solver.name
        arguments["eps_min"] = None if self.is_automatic else options["eps_min"]
        for name, default in solver.defaults.items():
            if name != "eps_min" and options.get(name, default) != default:
                arguments[name] = options[name]
        written = "".join(
            f", {name}={_literal(value)}" for name, value in arguments.items() if value is not None
        )
        return f"{IMPORT}community = ppr.find_community(graph, {self.seeds!r}{written})"


def _literal(value: Any) -> str:
    return "float('inf')" if value == math.inf else repr(plain(value))
