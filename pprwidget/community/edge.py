"""Whether a set has a sharp edge. js/src/verdict.ts must give the same result."""

import math

import numpy as np

from pprwidget.community.cohesion import neighbourhood, prefix_cohesion
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import sweep_order
from pprwidget.solvers.node_set import NodeSet

_SHARP_RISE = 0.5
# Of the volume outside the set. Further on, the cut climbs in any graph, as little of it is left.
_MOST_TAKEN = 1 / 3


def has_edge(found: NodeSet) -> bool:
    """Whether the normalised cut climbs again, along the path's last sweep, beyond the set."""
    if found.cut == 0:
        return found.conductance == 0  # a component, but not the whole graph
    size, graph = len(found.nodes), found.adjacency
    if found.source:
        nodes, values = found.source.last
        if len(nodes) >= 2 * size or graph.degrees[nodes].sum() >= _volume_limit(found):
            return _rise(found, nodes[sweep_order(values)]) > _SHARP_RISE
    # No sweep goes far enough, so the neighbours follow, by the share of their ties that lead in.
    with neighbourhood(graph, found.nodes) as around:
        others, ties = around.nodes[size:], around.ties[size:]
    order = np.lexsort((others, -ties / graph.degrees[others]))
    return _rise(found, np.r_[found.nodes, others[order]]) > _SHARP_RISE


def _volume_limit(found: NodeSet) -> float:
    return found.volume + _MOST_TAKEN * (found.total_volume - found.volume)


def _rise(found: NodeSet, order: Nodes) -> float:
    """The log of the greatest normalised cut at up to twice the set's size, over the set's own."""
    size, total = len(found.nodes), found.total_volume
    larger = prefix_cohesion(found.adjacency, order[: 2 * size]).at(slice(size, None))
    larger = larger.at(larger.volume <= _volume_limit(found))
    own = found.cut / (found.volume * (total - found.volume))
    return math.log((larger.cut / (larger.volume * (total - larger.volume))).max(initial=own) / own)
