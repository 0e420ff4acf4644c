"""A checked request to a solver."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pprwidget.engine import run
from pprwidget.engine.trace import Checkpoint, starting_from
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.registry import Options, Solver

Progress = Callable[[float], None]  # takes the eps reached, and may raise to cancel


@dataclass(frozen=True, eq=False)
class Problem:
    solver: Solver
    adjacency: Adjacency
    seeds: Seeds
    options: Options  # as `Solver.checked` gives them
    sweeps: bool = True  # False for a caller that reads only the values, which saves time

    @cached_property
    def total_volume(self) -> float:
        return self.adjacency.volume_around(self.seeds.nodes)

    @cached_property
    def volume_cap(self) -> float:
        return run.volume_cap(self.total_volume, self.options["max_volume"])

    @cached_property
    def eps_start(self) -> float:
        """Above this eps nothing is pushed."""
        return float(self.seeds.residuals(self.adjacency).max())

    def with_options(self, **changes: object) -> Problem:
        return replace(self, options=self.options | changes)

    def deepened(self, eps_min: float) -> Problem:
        return self.with_options(eps_min=eps_min, **self.solver.deepen(self.options, eps_min))

    def start(self) -> Checkpoint:
        order = np.argsort(self.seeds.nodes)  # the order of the user's list must not matter
        nodes = self.seeds.nodes[order].astype(np.uint32)
        masses = self.seeds.masses[order] * self.adjacency.mean_weight
        return starting_from(nodes, masses, self.eps_start)


def make_problem(
    solver: Solver, adjacency: Adjacency, seeds: Seeds, given: Options, *, sweeps: bool = True
) -> Problem:
    options = solver.checked(given)
    # Only the sweeps can tell whether max_volume admits any set.
    problem = Problem(solver, adjacency, seeds, options, sweeps or bool(options["max_volume"]))
    name, eps_min, start = solver.depth_name, problem.options["eps_min"], problem.eps_start
    if eps_min > start * (1 - 1e-9 * solver.is_continuous):
        raise ValueError(
            f"{name}={eps_min:g} is too large for these seeds: nothing spreads until eps is "
            f"below {start:.3g} (seed mass over degree). Try {name}={start / 100:.0e}."
        )
    return problem
