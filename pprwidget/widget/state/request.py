"""A request: the graph, seeds, evidence and solver from which the explorer computes a path."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from pprwidget import _checks as checks
from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.community.search import search
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence, resolve_evidence
from pprwidget.graph.graph import Graph, data_of
from pprwidget.graph.seeds import has_masses, masses_by_node, resolve_seeds
from pprwidget.graph.texts import Texts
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
    # Its seeds and excluded nodes are those before any mark. None if there are no marks.
    before_marks: Request | None = field(default=None, compare=False)
    texts: Texts | None = field(default=None, compare=False)  # of the previews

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

    @cached_property
    def data(self) -> GraphData:
        return data_of(self.graph)._replace(texts=self.texts)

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

    @cached_property
    def sides(self) -> dict[int, bool]:
        """True for each seed's node, and False for each excluded one."""
        seeds = self.data.labels.nodes(self.seeds).tolist()
        return dict.fromkeys(seeds, True) | dict.fromkeys(self.evidence.excluded, False)

    @cached_property
    def given(self) -> Request:
        """The request without its marks and its size hint."""
        first = self.before_marks or self
        evidence = Evidence(first.evidence.excluded)
        return replace(
            self,
            seeds=first.seeds,
            evidence=evidence,
            is_sampled=first.is_sampled,
            before_marks=None,
        )

    @property
    def marks(self) -> dict[int, bool]:
        """Yes or No for each node on which that differs from what was given."""
        return {n: side for n, side in self.sides.items() if self.given.sides.get(n) != side}

    @property
    def yeses(self) -> list[int]:
        return [node for node, belongs in self.marks.items() if belongs]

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
        if name == "size_hint":
            hint = resolve_evidence(self.data, None, value).size_hint
            return replace(self, evidence=replace(self.evidence, size_hint=hint))
        evidence = resolve_evidence(self.data, value, self.evidence.size_hint)
        # What is newly excluded, or no longer, was not said by a mark.
        changed = set(evidence.excluded) ^ set(self.evidence.excluded)
        sides = {node: False if node in evidence.excluded else None for node in sorted(changed)}
        first = self.before_marks and self.given.with_sides(sides)
        return replace(self, evidence=evidence, before_marks=first)

    def with_marks(self, yes: Sequence[int] = (), no: Sequence[int] = ()) -> Request:
        """Make nodes seeds (yes) or excluded (no), whatever they were before."""
        return self._marked(
            self.given, self.marks | dict.fromkeys(yes, True) | dict.fromkeys(no, False)
        )

    def with_given(self, sides: Mapping[int, bool | None]) -> Request:
        """Make nodes seeds, excluded or neither, as if the call had. That ends their marks."""
        others = {node: side for node, side in self.marks.items() if node not in sides}
        return self._marked(self.given.with_sides(sides), others)

    def without(self, nodes: Sequence[int]) -> Request:
        """Take back the nodes' marks. One that has none stops being a seed, or excluded."""
        marks, given = self.marks, self.given.sides
        return self.with_given({node: given.get(node) if node in marks else None for node in nodes})

    def _marked(self, given: Request, marks: Mapping[int, bool]) -> Request:
        result, hint = given.with_sides(marks), self.evidence.size_hint
        if len(result.seeds) > (hint or math.inf):
            hint = None  # the Yeses have outgrown it
        first = given if given.seeds and marks else None
        if first and isinstance(result.seeds, list):  # they stay in the order in which they came
            places = {label: at for at, label in enumerate(self.seeds)}
            result = replace(
                result, seeds=sorted(result.seeds, key=lambda x: places.get(x, math.inf))
            )
        return replace(
            result, evidence=replace(result.evidence, size_hint=hint), before_marks=first
        )

    def with_sides(self, sides: Mapping[int, bool | None]) -> Request:
        """Make nodes seeds, excluded or neither, and drop the marks and the size hint.

        Nodes stay numbers here, so no guess about a user's arguments applies to them.
        """
        if any(not 0 <= node < self.data.report.n_nodes for node in sides):
            raise ValueError("The mark names a node that is not in the graph.")
        merged = {**self.sides, **sides}
        nodes = np.array([node for node, side in merged.items() if side], np.int64)
        labels = self.data.labels.listed(nodes)
        if len(alone := nodes[self.data.adjacency.degrees[nodes] == 0]):
            resolve_seeds(self.data, self.data.labels.listed(alone), None)  # it raises
        seeds: list[Hashable] | dict[Hashable, float] = labels
        if isinstance(self.seeds, dict) and labels:  # a new seed gets the mean of the masses
            mean = sum(self.seeds.values()) / len(self.seeds)
            seeds = {label: self.seeds.get(label, mean) for label in labels}
        evidence = Evidence(tuple(node for node, side in merged.items() if side is False))
        is_sampled = self.is_sampled and seeds == self.seeds
        return replace(
            self, seeds=seeds, evidence=evidence, is_sampled=is_sampled, before_marks=None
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
        given = masses_by_node(self.data, seeds, None, missing)
        fresh = replace(self, seeds=[], is_sampled=False, before_marks=None)
        if not given and not (has_masses(seeds) and seeds):
            return fresh
        labels = self.data.labels.listed(np.array(list(given), np.int64))
        resolve_seeds(self.data, labels, None)  # each needs an edge
        if has_masses(seeds):
            masses = dict(zip(labels, given.values(), strict=True))
            result = replace(fresh, seeds=masses).with_options(seed_weights=None)
        else:
            result = replace(fresh, seeds=labels)
        return self if result == self else result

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
