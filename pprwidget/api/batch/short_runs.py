"""The rows of `scan` for short runs from single seeds, many of which share one kernel call."""

from collections.abc import Sequence

import numpy as np

from pprwidget.api.batch.task import Row, Task
from pprwidget.community.cohesion import Cohesion
from pprwidget.community.verdict import judge
from pprwidget.engine.many import SHORT_RUN
from pprwidget.engine.run import run_many, volume_cap
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.depth import ends_too_fine, has_default_depth, is_automatic
from pprwidget.solvers.registry import DEFAULT_MAX_MEMORY, Options, Solver

_LEAST_EPS = 5e-5  # deeper runs often need a second slice, and Python is little of their time
_FEWEST_SHARING = 6  # for fewer seeds, the shared kernel is not worth compiling


def are_short(solver: Solver, options: Options) -> bool:
    if is_automatic(options) or not solver.resumes:
        return False
    checked = solver.checked(options)
    has_room = checked["max_memory"] >= DEFAULT_MAX_MEMORY
    return bool(has_room and checked["eps_min"] >= _LEAST_EPS and checked.get("resolution") != 0)


def short_rows(task: Task, graph: Adjacency, seed_sets: Sequence[Seeds]) -> dict[int, Row]:
    """By position, the rows of the single seeds, up to one that is too much for `engine.many`."""
    single = {at: each.nodes[0] for at, each in enumerate(seed_sets) if len(each.nodes) == 1}
    # The shared kernel keeps no sweep, which a verdict on a neighbour graph needs.
    if len(single) < _FEWEST_SHARING or graph.is_of_neighbours:
        return {}
    seeds, options = np.array(list(single.values())), task.options
    checked, runs = task.solver.checked(options), np.zeros(len(seeds), SHORT_RUN)
    runs["seed"], runs["mass"] = seeds, graph.mean_weight
    totals = [graph.volume_around(seed) for seed in seeds[:, None]]
    own = {
        "eps_now": graph.mean_weight * (1 / graph.degrees[seeds]),
        "total_volume": totals,
        "volume_cap": [volume_cap(total, checked["max_volume"]) for total in totals],
    }
    statuses, members = run_many(graph, runs, checked | own)
    ends = statuses[["eps_now", "support_volume", "total_volume"]].tolist()
    rows, start = {}, 0
    for at, run, (last_eps, reached, total) in zip(single, runs.tolist(), ends, strict=False):
        _, _, size, eps, cut, volume, inner, tree_weight, largest_value, is_local = run
        is_shallow = has_default_depth(options) and is_local and reached < total * (1 - 1e-9)
        cohesion = Cohesion(size, cut, volume, inner, tree_weight)
        rows[at] = {
            "conductance": cut / min(volume, total - volume),
            "cut": cut,
            "volume": volume,
            "eps": eps,
            "size": size,
            "verdict": judge(graph, cohesion, total).verdict,
            "nodes": members[start : start + size].copy() if task.keeps_nodes else None,
            "complete": True,
            "is_shallow": is_shallow,
            "is_too_fine": ends_too_fine(last_eps, checked["eps_min"], largest_value),
        }
        start += size
    return rows
