"""A checked request to a solver, and how it is handed to the engine."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._display import some_of
from pprwidget.engine import run
from pprwidget.engine.trace import Checkpoint, Floats, Trace
from pprwidget.graph.graph import Graph, as_graph
from pprwidget.paths import checks
from pprwidget.paths.seeds import Seeds, resolve_seeds

DEFAULT_MAX_MEMORY = 1e9
DEFAULT_MAX_SUPPORT = 5_000
MOST_GRID_VALUES = 1_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    solver: str  # "path", "grid", "push" or "exact"
    graph: Graph
    seeds: Seeds
    alpha: float
    rho: float
    eps_min: float
    eps_max: float | None
    max_volume: float | None
    max_memory: float
    max_support: int | None = None
    grid: Floats | None = None  # the eps values of "grid" and "push"
    theta: float | None = None

    @property
    def function_name(self) -> str:
        return "exact_path" if self.solver == "exact" else f"ppr_{self.solver}"

    def describe(self) -> str:
        seeds = some_of(self.seeds.by_label(self.graph))
        return f"{self.function_name} from {seeds}, alpha {self.alpha:g}, rho {self.rho:g}"

    @cached_property
    def total_volume(self) -> float:
        return self.graph._adjacency.volume_around(self.seeds.nodes)

    @cached_property
    def volume_cap(self) -> float:
        return run.volume_cap(self.total_volume, self.max_volume)

    @cached_property
    def eps_start(self) -> float:
        """Above this eps nothing is pushed."""
        return float(self.seeds.residuals(self.graph).max())

    def deepened(self, eps_min: float) -> Problem:
        grid = self.grid
        if grid is not None and eps_min < grid[-1]:
            more = falling_grid(grid[-1], eps_min, self.theta)[1:] if self.theta else [eps_min]
            grid = np.concatenate([grid, more])
        elif grid is not None:
            grid = grid[: np.count_nonzero(grid > eps_min) + 1]
        return replace(self, eps_min=eps_min, grid=grid)

    def solve(
        self,
        earlier: tuple[Trace, Checkpoint] | None = None,
        progress: Callable[[float], None] | None = None,
        **enough: int,
    ) -> run.Result:
        # Going on with an exact path needs its factor, which is too large to keep.
        trace, start = earlier if earlier and self.solver != "exact" else (None, self._start())
        job = run.Job(
            graph=self.graph._adjacency,
            start=start,
            earlier=trace,
            alpha=self.alpha,
            rho=self.rho,
            eps_min=self.eps_min,
            eps_max=self.eps_max or math.inf,
            total_volume=self.total_volume,
            volume_cap=self.volume_cap,
            max_memory=self.max_memory,
            max_support=self.max_support or run.UNLIMITED,
            progress=progress,
            **enough,
        )
        if self.grid is None:
            return run.run_exact(job) if self.solver == "exact" else run.run_path(job)
        reached = trace.records["eps"][-1] if trace else math.inf
        return run.run_grid(job, self.grid[self.grid < reached])

    def _start(self) -> Checkpoint:
        nodes, residuals = self.seeds.nodes.astype(np.uint32), self.seeds.residuals(self.graph)
        return Checkpoint(nodes, residuals, np.empty(0, np.uint32), np.empty(0), self.eps_start)


def pose(
    solver: str,
    graph: Any,
    seeds: Any,
    *,
    alpha: float,
    eps_min: float,
    eps_max: float | None = None,
    rho: float = 0.0,
    max_volume: float | None,
    seed_weights: str | None,
    max_memory: float,
    max_support: int | None = None,
    n_eps: int | None = None,
    theta: float | None = None,
) -> Problem:
    eps_name = "eps" if solver == "push" else "eps_min"
    alpha = checks.number("alpha", alpha, "(0, 1)", "It is the chance of following an edge.")
    eps_min = checks.accuracy(eps_name, eps_min)
    if solver != "exact":
        rho = checks.number("rho", rho, "[0, 1)", "For rho = 1, use exact_path.")
    if eps_max is not None:
        eps_max = checks.accuracy("eps_max", eps_max)
        if eps_max < eps_min:
            raise ValueError(f"eps_max ({eps_max:g}) is below eps_min ({eps_min:g}). Raise it.")
    if max_volume is not None:
        max_volume = checks.number(
            "max_volume", max_volume, "(0, 1]", "It is a share of the whole."
        )
    if max_support is not None:
        max_support = checks.whole_number("max_support", max_support, 1)
    grid = np.array([eps_min]) if solver == "push" else None
    if solver == "grid":
        grid, theta = _grid(checks.accuracy("eps_max", eps_max), eps_min, n_eps, theta)
    graph = as_graph(graph)
    problem = Problem(
        solver=solver,
        graph=graph,
        seeds=resolve_seeds(graph, seeds, seed_weights),
        alpha=alpha,
        rho=rho,
        eps_min=eps_min,
        eps_max=eps_max,
        max_volume=max_volume,
        max_memory=check_memory(max_memory),
        max_support=max_support,
        grid=grid,
        theta=theta,
    )
    start = problem.eps_start
    if eps_min > start or (solver == "exact" and eps_min > start * (1 - 1e-9)):
        raise ValueError(
            f"{eps_name}={eps_min:g} is too large for these seeds: nothing spreads until eps is "
            f"below {start:.3g} (seed mass over degree). Try {eps_name}={start / 100:.0e}."
        )
    return problem


def check_memory(max_memory: Any) -> float:
    return checks.number("max_memory", max_memory, "[1e4, inf]", "It counts bytes.")


def _grid(
    eps_max: float, eps_min: float, n_eps: int | None, theta: float | None
) -> tuple[Floats, float | None]:
    if theta is not None:
        if n_eps is not None:
            raise ValueError("Give n_eps or theta, not both: each sets the spacing of the grid.")
        theta = checks.number("theta", theta, "(0, 1)", "It is the ratio of one eps to the last.")
        return falling_grid(eps_max, eps_min, theta), theta
    n_eps = checks.whole_number("n_eps", 32 if n_eps is None else n_eps, 1, MOST_GRID_VALUES)
    theta = (eps_min / eps_max) ** (1 / max(n_eps - 1, 1))
    if n_eps == 1 or theta > 1 - 1e-10:
        return np.array([eps_min]), None
    grid = _tidy(eps_max * theta ** np.arange(n_eps))
    grid[0], grid[-1] = eps_max, eps_min
    return grid, theta


def falling_grid(first: float, eps_min: float, theta: float) -> Floats:
    """first * theta^k, up to the first value at or below eps_min."""
    steps = math.ceil(math.log(eps_min / first) / math.log(theta) - 1e-6)
    if steps >= MOST_GRID_VALUES or theta > 1 - 1e-10:
        raise ValueError(
            f"theta={theta!r} makes the grid too fine: {MOST_GRID_VALUES:,} values is the most. "
            "Lower it, or use ppr_path to get every eps."
        )
    grid = _tidy(first * theta ** np.arange(max(steps, first > eps_min) + 1))
    grid[0], grid[-1] = first, min(grid[-1], eps_min)
    return grid


def _tidy(grid: NDArray[np.floating]) -> Floats:
    """Round off the last digits, so that asking for 1e-3 finds the record meant by it."""
    scale = 10.0 ** (12 - np.floor(np.log10(np.maximum(grid, 1e-200))))
    tidied: Floats = np.maximum(np.round(grid * scale) / scale, 1e-200)
    return tidied
