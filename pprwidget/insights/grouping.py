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

_MOST_PROBES = 8
_REACH, _LEAST_REACH = 2, 100  # a probe reaches twice as many nodes as the joint set has


def seed_groups(path: Solved, joint_size: int) -> tuple[Nodes, ...]:
    """The seeds of each distinct community that holds any, or nothing if there is at most one.

    Each seed that is in no earlier seed's community gets a quick diffusion of its own.
    """
    problem, seeds = path.problem, path.problem.seeds.nodes
    groups: list[set[int]] = []
    n_probes, reach = 0, min(max(_REACH * joint_size, _LEAST_REACH), len(path.nodes))
    for seed in seeds.tolist() if len(seeds) > 1 else ():
        if n_probes == _MOST_PROBES or any(seed in group for group in groups):
            continue
        n_probes += 1
        alone, options = (
            Seeds(np.array([seed]), np.ones(1)),
            {"alpha": problem.options["alpha"], "theta": 0.5},
        )
        probe = solve_to_automatic_depth(
            SOLVERS["grid"], problem.adjacency, alone, options, reach=reach
        )
        own = recommend(probe)
        if judge_set(own).verdict != "none":
            held = set(seeds[problem.adjacency.places(seeds, own.nodes) >= 0].tolist())
            met = [group for group in groups if group & held]
            groups = [group for group in groups if not group & held] + [held.union(*met)]
    if len(groups) < 2:
        return ()
    return tuple(seeds[np.isin(seeds, list(group))] for group in groups)
