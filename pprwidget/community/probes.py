"""Quick diffusions from single seeds, or from parts of a list, to see where the others rank."""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from pprwidget.community.size_model import ranks_among
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.depth import Depth, grid_values
from pprwidget.solvers.problem import Problem, Progress

_NODES, _NODES_A_SEED = 1_500, 4
_WORK, _SATURATED = 10_000_000, 0.3
_MARK_DEPTH, _MARK_OPTIONS = Depth(2_500, 150_000, 0.01), {"theta": 0.6, "alpha": 0.99}
_MOST_CACHED = 100
_CACHED: WeakKeyDictionary[Adjacency, dict[int, tuple[Nodes, Floats]]] = WeakKeyDictionary()


class Probe(NamedTuple):
    """The last solution of a diffusion, in sweep order."""

    problem: Problem
    nodes: Nodes
    values: Floats


def run_probe(
    graph: Adjacency, seeds: Nodes, alpha: float, progress: Progress | None = None
) -> Probe:
    depth = Depth(max(_NODES, _NODES_A_SEED * len(seeds)), _WORK, _SATURATED)
    equal, options = Seeds(seeds, np.full(len(seeds), 1 / len(seeds))), {"theta": 0.5}
    path = grid_values(graph, equal, options | {"alpha": alpha}, progress, depth)
    values = path.values(path.eps[-1])
    order = sweep_order(values)
    return Probe(path.problem, path.nodes[order], values[order])


def closeness(graph: Adjacency, node: int) -> tuple[Nodes, Floats]:
    """The nodes near a marked one, and the square root of their PageRank over their degree."""
    cached = _CACHED.setdefault(graph, {})
    if (found := cached.pop(node, None)) is None:
        seed = Seeds(np.array([node]), np.ones(1))
        path = grid_values(graph, seed, _MARK_OPTIONS, None, _MARK_DEPTH)
        nodes, values = path.with_residuals()
        found = nodes, np.sqrt(values)
    cached[node] = found
    for oldest in list(cached)[:-_MOST_CACHED]:
        cached.pop(oldest, None)
    return found


def held_out_ranks(graph: Adjacency, probes: Sequence[Probe]) -> Floats:
    """The rank of each probe's seeds in the sum of the other probes' diffusions."""
    nodes, columns = np.unique(np.concatenate([each.nodes for each in probes]), return_inverse=True)
    rows = np.repeat(np.arange(len(probes)), [len(each.nodes) for each in probes])
    values = np.concatenate([each.values for each in probes])
    ranks = []
    for row, held_out in enumerate(probes):
        others = np.bincount(columns, np.where(rows == row, 0, values), len(nodes)).astype(float)
        reached = np.flatnonzero(others)
        order = nodes[reached[sweep_order(others[reached])]]
        ranks.append(ranks_among(graph, held_out.problem.seeds.nodes, order))
    return np.concatenate(ranks)
