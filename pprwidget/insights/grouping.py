"""Whether several seeds lie in one community."""

from __future__ import annotations

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.graph.seeds import Seeds
from pprwidget.insights.recommend import recommend
from pprwidget.insights.verdict import judge_set
from pprwidget.solving.depth import solve_to_automatic_depth
from pprwidget.solving.registry import SOLVERS
from pprwidget.solving.solved import Solved

_MOST_RUNS = 8
_SIZE_FACTOR, _FEWEST_NODES = 2, 100  # a seed's own run reaches twice the size of the joint set


def seed_groups(path: Solved, joint_size: int) -> tuple[Nodes, ...]:
    """The seeds, grouped by community. Empty unless there are at least two groups.

    Each seed that is in no earlier seed's community gets a short diffusion of its own.
    """
    problem, seeds = path.problem, path.problem.seeds.nodes
    groups: list[set[int]] = []
    n_runs, enough_nodes = 0, min(max(_SIZE_FACTOR * joint_size, _FEWEST_NODES), len(path.nodes))
    for seed in seeds.tolist() if len(seeds) > 1 else ():
        if n_runs == _MOST_RUNS or any(seed in group for group in groups):
            continue
        n_runs += 1
        alone = Seeds(np.array([seed]), np.ones(1))
        options = {"alpha": problem.options["alpha"], "theta": 0.5}
        own_path = solve_to_automatic_depth(
            SOLVERS["grid"], problem.adjacency, alone, options, enough_nodes=enough_nodes
        )
        own = recommend(own_path)
        if judge_set(own).verdict != "none":
            held = set(seeds[problem.adjacency.places(seeds, own.nodes) >= 0].tolist())
            overlapping = [group for group in groups if group & held]
            groups = [group for group in groups if not group & held] + [held.union(*overlapping)]
    if len(groups) < 2:
        return ()
    return tuple(seeds[np.isin(seeds, list(group))] for group in groups)
