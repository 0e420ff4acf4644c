"""Improving a set by moving single nodes in or out, whatever their rank in the sweep."""

from __future__ import annotations

import numpy as np

from pprwidget.engine import sets
from pprwidget.engine.sets import Flags, Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.insights.cohesion import Neighbourhood, checked, neighbourhood
from pprwidget.insights.edits import edited
from pprwidget.insights.verdict import MAX_SHARE
from pprwidget.solving.node_set import NodeSet

_MOST_PASSES = 20


def refine(found: NodeSet) -> NodeSet:
    """Move members out and outside neighbours in, while that lowers cut / (volume * rest**2)."""
    size = len(found.nodes)
    if size == 0:
        return found
    seeds = np.flatnonzero(found.adjacency.find_in(found.nodes, found.seeds) >= 0)
    with neighbourhood(found.adjacency, found.nodes) as around:
        is_inside = np.arange(len(around.nodes)) < size
        # Drop the pieces that are not connected to a seed first, or they would attract neighbours.
        is_inside = _attached(around, is_inside, seeds)
        if not is_inside[:size].all():
            return refine(edited(found, "refine", found.nodes[:0], found.nodes[~is_inside[:size]]))
        for _ in range(_MOST_PASSES):
            if not _make_moves(found, around, is_inside, seeds):
                break
        is_inside = _attached(around, is_inside, seeds)
    added, removed = around.nodes[size:][is_inside[size:]], found.nodes[~is_inside[:size]]
    return edited(found, "refine", added, removed)


def is_connected(graph: Adjacency, nodes: Nodes) -> bool:
    """Whether the edges among the nodes join them all."""
    with neighbourhood(graph, nodes) as around:
        is_inside = np.arange(len(around.nodes)) < len(nodes)
        return bool(_attached(around, is_inside, np.array([0])).sum() == len(nodes))


def _make_moves(found: NodeSet, around: Neighbourhood, is_inside: Flags, seeds: Nodes) -> int:
    """Try each improving move once, the best first. Returns the number of nodes moved."""
    graph, total = found.adjacency, found.total_volume
    degrees, signs = graph.degrees[around.nodes], np.where(is_inside, -1.0, 1.0)
    volume = float(degrees[is_inside].sum())
    cut = volume - float(around.ties[is_inside].sum())
    if cut <= 1e-13 * volume:
        return 0
    cuts, volumes = cut + signs * (degrees - 2 * around.ties), volume + signs * degrees
    with np.errstate(all="ignore"):
        scores = cuts / volumes / (total - volumes) ** 2
    scores[seeds] = np.inf
    if found.evidence.excluded:
        scores[graph.find_in(around.nodes, found.evidence.excluded_nodes) >= 0] = np.inf
    positions = np.flatnonzero(scores < cut / volume / (total - volume) ** 2)
    positions = positions[np.argsort(scores[positions], kind="stable")]
    cap = min(total * (0.5 if found.volume <= total / 2 else MAX_SHARE), found.volume_cap)
    figures, limits = (cut, volume, int(is_inside.sum())), (total, max(cap, found.volume))
    arrays = around.nodes, around.ties, is_inside, positions
    return checked(sets.move(around.csr, graph.weights, *arrays, figures, limits))


def _attached(around: Neighbourhood, is_inside: Flags, seeds: Nodes) -> Flags:
    """The members connected to a seed within the set; with no seeds, the piece of most volume."""
    unvisited, queue = is_inside.copy(), np.empty(len(is_inside), np.int64)

    def piece(starts: Nodes) -> Nodes:
        unvisited[starts], queue[: len(starts)] = False, starts
        end = checked(sets.breadth_first(around.csr, around.nodes, unvisited, queue, len(starts)))
        return queue[:end].copy()

    if len(seeds):
        kept = piece(seeds)
    else:
        pieces = (piece(np.array([at])) for at in np.flatnonzero(is_inside) if unvisited[at])
        kept = max(pieces, key=lambda positions: around.csr.degrees[around.nodes[positions]].sum())
    is_kept = np.zeros(len(is_inside), bool)
    is_kept[kept] = True
    return is_kept
