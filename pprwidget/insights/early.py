"""Settling the answer for one seed early in the path.

That answer is the first strong minimum of the sweep. Once the path has gone well past a clear one,
the nodes that enter later seldom change it.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

from pprwidget.engine.sets import Nodes
from pprwidget.engine.state import EARLY_SUPPORT
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.seeds import Seeds
from pprwidget.insights.cohesion import prefix_cohesion
from pprwidget.insights.first_minimum import NormalisedCuts
from pprwidget.insights.verdict import judge
from pprwidget.solving.problem import Problem
from pprwidget.solving.solved import Solved

_MOST_SHARE = 0.2  # of the nodes that have entered

# A cache, since the same solution is tested during the run and again for its answer.
_KNOWN: WeakKeyDictionary[Seeds, dict[tuple[float, bytes, bytes], bool]] = WeakKeyDictionary()


def decisive_record(path: Solved, end: int) -> int | None:
    """The first of `band_starts(end)` with EARLY_SUPPORT nodes, if its solution `is_decisive`."""
    if len(path.nodes) < EARLY_SUPPORT:
        return None
    starts = path.trace.band_starts(end)
    starts = starts[starts >= path.trace.entry_record(EARLY_SUPPORT - 1)]
    if len(starts) == 0:
        return None
    values = path.values(path.eps[starts[0]])
    return int(starts[0]) if is_decisive(path.problem, path.nodes[: len(values)], values) else None


def is_decisive(problem: Problem, nodes: Nodes, values: Floats) -> bool:
    """Whether the sweep of these values has a strong minimum that is clear and small."""
    known = _KNOWN.setdefault(problem.seeds, {})
    key = problem.volume_cap, nodes.tobytes(), values.tobytes()
    if key not in known:
        graph, order = problem.adjacency, sweep_order(values)
        prefixes = prefix_cohesion(graph, nodes[order])
        seed_position = int(order.argmin())  # the seed enters first, so its entry number is 0
        last = NormalisedCuts(problem, prefixes, seed_position).first_strong_minimum()
        known[key] = (
            last is not None
            and last < _MOST_SHARE * len(nodes)
            and judge(graph, prefixes.at(last), problem.total_volume).verdict == "clear"
        )
    return known[key]
