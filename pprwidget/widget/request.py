"""What the explorer has been asked to show, and how deep it goes when nobody says."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from pprwidget.graph.graph import Graph
from pprwidget.paths import checks
from pprwidget.paths.path import SolutionPath, solve
from pprwidget.paths.problem import DEFAULT_MAX_MEMORY, DEFAULT_MAX_SUPPORT, Problem, pose
from pprwidget.paths.seeds import NoSeedsError, resolve_seeds
from pprwidget.paths.solvers import SOLVERS, checked_solver

Progress = Callable[[float], None]  # takes the eps reached, and may raise to cancel

_ENOUGH_NODES = 3_000
_ENOUGH_WORK = 40_000_000  # edge visits: a few tenths of a second
# At this eps times the volume, all that could enter has, and the lines have levelled off.
_SATURATED = 0.02
_GRID_RATIO = 0.8
_DEEPER = 10**-0.5


@dataclass(frozen=True, kw_only=True)
class Request:
    """Options that the solver does not take are kept for when another solver is chosen."""

    graph: Graph
    seeds: list[Hashable] | dict[Hashable, float]
    solver: str = "path"
    alpha: float = 0.99
    rho: float | None = None
    eps_min: float | None = None
    eps_max: float | None = None
    max_volume: float | None = None
    seed_weights: str | None = None
    max_memory: float = DEFAULT_MAX_MEMORY
    max_support: int = DEFAULT_MAX_SUPPORT
    n_eps: int | None = None
    theta: float | None = None

    @classmethod
    def from_options(cls, graph: Graph, seeds: Any, options: dict[str, Any]) -> Request:
        solver = checked_solver(options.get("solver", "path"))
        known = {"solver", "eps_min", *inspect.signature(SOLVERS[solver]).parameters}
        if unknown := sorted(set(options) - known):
            raise TypeError(
                f"PathExplorer got an unexpected keyword argument {unknown[0]!r} "
                f"for solver={solver!r}."
            )
        return cls(graph=graph, seeds=[], **options).with_seeds(seeds)

    @classmethod
    def from_path(cls, path: SolutionPath) -> Request:
        problem, masses = path._problem, path.seeds
        return cls(
            graph=path.graph,
            seeds=list(masses) if len(set(masses.values())) == 1 else masses,
            solver=problem.solver,
            alpha=problem.alpha,
            rho=problem.rho if problem.solver in ("path", "push") else None,
            eps_min=problem.eps_min,
            eps_max=problem.eps_max,
            max_volume=problem.max_volume,
            max_memory=problem.max_memory,
            max_support=problem.max_support or DEFAULT_MAX_SUPPORT,
            theta=problem.theta,
        )

    def with_seeds(self, seeds: Any) -> Request:
        """Checked, and with the graph's own spelling of each label. There may be none."""
        try:
            nodes = resolve_seeds(self.graph, seeds, None).nodes
        except NoSeedsError:
            if isinstance(seeds, Mapping) and seeds:
                raise
            return replace(self, seeds=[])
        labels = self.graph._labels.listed(nodes)
        if isinstance(seeds, Mapping):
            return replace(self, seeds={k: float(seeds[k]) for k in labels}, seed_weights=None)
        return replace(self, seeds=labels)

    def toggling(self, label: Hashable, *, is_seed: bool) -> Request:
        """With one seed more or fewer. Among seeds with masses, a new one gets their mean."""
        if isinstance(self.seeds, list):
            others = [seed for seed in self.seeds if seed != label]
            return self.with_seeds([*others, label] if is_seed else others)
        masses = {seed: mass for seed, mass in self.seeds.items() if seed != label}
        mass = self.seeds.get(label, sum(self.seeds.values()) / len(self.seeds))
        return self.with_seeds({**masses, label: mass} if is_seed else masses)

    def deeper_than(self, path: SolutionPath) -> Request:
        return replace(self, eps_min=float(f"{path.eps[-1] * _DEEPER:.2g}"))

    @property
    def effective_rho(self) -> float:
        fixed = {"grid": 0.0, "exact": 1.0}
        default = 0.9 if self.solver == "path" else 0.0
        return fixed.get(self.solver, default if self.rho is None else self.rho)

    def compute(
        self, progress: Progress | None = None, earlier: SolutionPath | None = None
    ) -> SolutionPath | None:
        if not self.seeds:
            with suppress(NoSeedsError):  # the options are checked before the seeds
                self._pose(self.eps_min or 1e-30)
            return None
        if self.eps_min is None:
            return self._to_suitable_depth(progress)
        problem = earlier._problem.deepened(self.eps_min) if earlier else self._pose(self.eps_min)
        return solve(problem, earlier, progress=progress)

    def _to_suitable_depth(self, progress: Progress | None) -> SolutionPath:
        if self.solver == "push":
            # One push has no records to stop at, so a grid finds the depth for it.
            depth = replace(self, solver="grid")._to_suitable_depth(progress).eps[-1]
            return solve(self._pose(float(depth)), progress=progress)
        probe = self._pose(1e-30)
        saturated = _SATURATED * self.graph._adjacency.mean_weight / probe.total_volume
        floor = min(saturated, probe.eps_start / 100, (self.eps_max or 1) / 10)
        path = solve(
            self._pose(float(f"{floor:.0e}")),
            progress=progress,
            enough_members=_ENOUGH_NODES,
            enough_work=_ENOUGH_WORK,
        )
        if path.complete and path.eps[-1] > path._problem.eps_min:
            return SolutionPath(path._problem.deepened(float(path.eps[-1])), path._result)
        return path

    def _pose(self, eps_min: float) -> Problem:
        solver = checked_solver(self.solver)
        options: dict[str, Any] = {"max_support": self.max_support} if solver == "exact" else {}
        if solver == "path":
            options = {"eps_max": self.eps_max}
        if solver == "grid":
            is_open_ended = self.eps_min is None and self.n_eps is None
            options = {
                "eps_max": self.eps_max or max(0.1, checks.accuracy("eps_min", eps_min)),
                "n_eps": self.n_eps,
                "theta": _GRID_RATIO if is_open_ended and self.theta is None else self.theta,
            }
        return pose(
            solver,
            self.graph,
            self.seeds,
            alpha=self.alpha,
            rho=self.effective_rho,
            eps_min=eps_min,
            max_volume=self.max_volume,
            seed_weights=self.seed_weights,
            max_memory=self.max_memory,
            **options,
        )
