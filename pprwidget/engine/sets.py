"""Kernels that read only the rows of one set of nodes and of its outside neighbours.

Each takes an array `nodes`, and other arrays parallel to it. `Csr.slots[node]` is a node's position
in those plus one, or 0 if it has none. A kernel returns -1 if the graph's arrays are damaged.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.region import weight_at
from pprwidget.engine.state import Csr
from pprwidget.engine.trace import Floats

Nodes = NDArray[np.int64]
Flags = NDArray[np.bool_]

FEWEST_NODES = 3


@inline
def _row(graph: Csr, node: Any) -> tuple[Any, Any, bool]:
    start, stop = graph.offsets[node], graph.offsets[node + 1]
    return uint64(start), uint64(stop), 0 <= start <= stop <= len(graph.neighbours)


@kernel
def measure_prefixes(
    graph: Csr, nodes: Nodes, tallies: Floats, inner: Floats, tree_weight: Floats
) -> int:
    """Fill in `inner` and `tree_weight`, as `Cohesion` defines them, for each prefix of `nodes`.

    `tallies` is scratch by slot, with two numbers a node: the weight and the count of its edges
    within. Its first row belongs to no node. Returns the number of edges that leave `nodes`.
    """
    weights, total, means, n_leaving = graph.weights, 0.0, 0.0, 0
    tallies[0, 1] = 1.0
    for position in range(len(nodes)):
        start, stop, is_valid = _row(graph, nodes[position])
        if not is_valid:
            return -1
        own, n_own, n_first = 0.0, 0, 0
        for at in range(start, stop):
            neighbour = graph.neighbours[at]
            if neighbour >= len(graph.slots):
                return -1
            slot = graph.slots[neighbour]
            n_own += slot != 0
            if not len(weights):
                # A mean weight is 1 from a node's first edge on. This needs no branch on the slot.
                n_first += tallies[slot, 1] == 0
                tallies[slot, 1] = 1.0
            elif slot:
                weight, before, n_before = weights[at], tallies[slot, 0], tallies[slot, 1]
                means += (before + weight) / (n_before + 1.0) - before / max(n_before, 1.0)
                tallies[slot, 0], tallies[slot, 1] = before + weight, n_before + 1.0
                own += weight
        own = own if len(weights) else n_own
        n_leaving += len(graph.neighbours[start:stop]) - 2 * n_own
        graph.slots[nodes[position]] = position + 1
        tallies[position + 1, 0], tallies[position + 1, 1] = own, n_own
        total, means = total + own, means + n_first + own / max(n_own, 1)
        inner[position], tree_weight[position] = total, means
    return n_leaving


@kernel
def add_boundary(graph: Csr, nodes: Nodes, size: int, ties: Floats) -> int:
    """Append the outside neighbours of `nodes[:size]` to `nodes`, and return its new length.

    `ties` gets the weight of each node's edges to `nodes[:size]`.
    """
    n_nodes = size
    for position in range(size):
        start, stop, is_valid = _row(graph, nodes[position])
        if not is_valid:
            return -1
        for at in range(start, stop):
            neighbour = graph.neighbours[at]
            if neighbour >= len(graph.slots):
                return -1
            if graph.slots[neighbour] == 0:
                if n_nodes == len(nodes):
                    return -1
                nodes[n_nodes], ties[n_nodes] = neighbour, 0.0
                n_nodes += 1
                graph.slots[neighbour] = n_nodes
            ties[uint64(graph.slots[neighbour] - 1)] += weight_at(graph.weights, at)
    return n_nodes


@inline
def _score(cut: float, volume: float, total: float) -> float:
    """What refining lowers. `total` is the volume of the set and the rest together."""
    return cut / volume / ((total - volume) * (total - volume))


@kernel
def score_moves(
    degrees: Floats, ties: Floats, is_inside: Flags, total: float, scores: Floats
) -> tuple[float, float, int]:
    """Fill in the `_score` of the set with each node moved, or infinity if that is no better.

    Returns the set's cut, volume and size.
    """
    cut, volume, size = 0.0, 0.0, 0
    for at in range(len(degrees)):
        cut += is_inside[at] * (degrees[at] - ties[at])
        volume, size = volume + is_inside[at] * degrees[at], size + is_inside[at]
    before = _score(cut, volume, total)
    for at in range(len(degrees)):
        sign, degree = -1.0 if is_inside[at] else 1.0, degrees[at]
        after = _score(cut + sign * (degree - 2.0 * ties[at]), volume + sign * degree, total)
        scores[at] = after if after < before else np.inf
    return cut, volume, size


@kernel
def move(
    graph: Csr,
    nodes: Nodes,
    ties: Floats,
    is_inside: Flags,
    positions: Nodes,
    figures: tuple[float, float, int],
    limits: tuple[float, float],
) -> int:
    """Move each listed node into or out of the set if that lowers `_score`, and count the moves."""
    (cut, volume, size), (total, cap), n_moved = figures, limits, 0
    for position in positions:
        sign, degree = -1 if is_inside[position] else 1, graph.degrees[nodes[position]]
        new_cut, new_volume = cut + sign * (degree - 2.0 * ties[position]), volume + sign * degree
        is_allowed = new_volume <= cap if sign > 0 else size > FEWEST_NODES
        before, after = _score(cut, volume, total), _score(new_cut, new_volume, total)
        if not (is_allowed and after < before * (1.0 - 1e-9)):
            continue
        start, stop, is_valid = _row(graph, nodes[position])
        if not is_valid:
            return -1
        for at in range(start, stop):
            neighbour = graph.neighbours[at]
            if neighbour >= len(graph.slots):
                return -1
            slot = graph.slots[neighbour]
            if slot:
                ties[uint64(slot - 1)] += sign * weight_at(graph.weights, at)
        is_inside[position] = sign > 0
        cut, volume, size, n_moved = new_cut, new_volume, size + sign, n_moved + 1
    return n_moved


@kernel
def breadth_first(graph: Csr, nodes: Nodes, unvisited: Flags, queue: Nodes, n_queued: int) -> int:
    """Search from the queued positions through the unvisited ones. Returns the queue's length."""
    head = 0
    while head < n_queued:
        start, stop, is_valid = _row(graph, nodes[queue[head]])
        if not is_valid:
            return -1
        for at in range(start, stop):
            neighbour = graph.neighbours[at]
            if neighbour >= len(graph.slots):
                return -1
            slot = graph.slots[neighbour]
            if slot and unvisited[slot - 1]:
                unvisited[slot - 1], queue[n_queued] = False, slot - 1
                n_queued += 1
        head += 1
    return n_queued
