"""Kernels over one set of nodes and its boundary. None looks further into the graph.

`Csr.slots` holds, for each node of interest, its position + 1 in the arrays that go with it.
A kernel returns a negative number if the graph's arrays are damaged.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.state import Csr
from pprwidget.engine.trace import Floats

Nodes = NDArray[np.int64]
Flags = NDArray[np.bool_]

FEWEST_NODES = 3


@inline
def _row(graph: Csr, node: Any) -> tuple[Any, Any, bool]:
    start, stop = graph.offsets[node], graph.offsets[node + 1]
    return uint64(start), uint64(stop), 0 <= start <= stop <= len(graph.neighbours)


@inline
def _weight(weights: Floats, at: Any) -> Any:
    return weights[at] if len(weights) else 1.0


@kernel
def accumulate(
    graph: Csr, weights: Floats, nodes: Nodes, tallies: Floats, inner: Floats, backbone: Floats
) -> int:
    """For each prefix: the weight of its edges, and the sum of each member's mean one.

    `tallies` is room for two numbers a node: the weight of its edges within, and their number.
    """
    total = means = 0.0
    for place in range(len(nodes)):
        start, stop, is_sound = _row(graph, nodes[place])
        if not is_sound:
            return -1
        own = n_own = 0.0
        for at in range(start, stop):
            neighbour = graph.neighbours[at]
            if neighbour >= len(graph.slots):
                return -1
            slot = graph.slots[neighbour]
            if slot:
                weight, other = _weight(weights, at), uint64(slot - 1)
                own, n_own = own + weight, n_own + 1.0
                before, n_before = tallies[other, 0], tallies[other, 1]
                if len(weights) or n_before == 0:
                    means += (before + weight) / (n_before + 1.0) - before / max(n_before, 1.0)
                    tallies[other, 0], tallies[other, 1] = before + weight, n_before + 1.0
        graph.slots[nodes[place]] = place + 1
        tallies[place, 0], tallies[place, 1] = own, n_own
        total, means = total + own, means + own / max(n_own, 1.0)
        inner[place], backbone[place] = total, means
    return 0


@kernel
def surround(graph: Csr, weights: Floats, nodes: Nodes, size: int, ties: Floats) -> int:
    """Add the outside neighbours of the first `size` nodes, and give each its weight to those."""
    n_nodes = size
    for place in range(size):
        start, stop, is_sound = _row(graph, nodes[place])
        if not is_sound:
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
            ties[uint64(graph.slots[neighbour] - 1)] += _weight(weights, at)
    return n_nodes


@kernel
def move(
    graph: Csr,
    weights: Floats,
    nodes: Nodes,
    ties: Floats,
    is_inside: Flags,
    places: Nodes,
    figures: tuple[float, float, int],
    limits: tuple[float, float],
) -> int:
    """Move each of the places across if that lowers cut / (volume * rest**2). Returns how many."""
    (cut, volume, size), (total, cap), n_moved = figures, limits, 0
    for place in places:
        sign, degree = -1 if is_inside[place] else 1, graph.degrees[nodes[place]]
        new_cut, new_volume = cut + sign * (degree - 2.0 * ties[place]), volume + sign * degree
        is_allowed = new_volume <= cap if sign > 0 else size > FEWEST_NODES
        before = cut / volume / (total - volume) ** 2
        after = new_cut / new_volume / (total - new_volume) ** 2
        if not (is_allowed and after < before * (1.0 - 1e-9)):
            continue
        start, stop, is_sound = _row(graph, nodes[place])
        if not is_sound:
            return -1
        for at in range(start, stop):
            neighbour = graph.neighbours[at]
            if neighbour >= len(graph.slots):
                return -1
            slot = graph.slots[neighbour]
            if slot:
                ties[uint64(slot - 1)] += sign * _weight(weights, at)
        is_inside[place] = sign > 0
        cut, volume, size, n_moved = new_cut, new_volume, size + sign, n_moved + 1
    return n_moved


@kernel
def flood(graph: Csr, nodes: Nodes, is_open: Flags, queue: Nodes, n_queued: int) -> int:
    """Queue and close each open place that the queue reaches. Returns its length."""
    head = 0
    while head < n_queued:
        start, stop, is_sound = _row(graph, nodes[queue[head]])
        if not is_sound:
            return -1
        for at in range(start, stop):
            neighbour = graph.neighbours[at]
            if neighbour >= len(graph.slots):
                return -1
            slot = graph.slots[neighbour]
            if slot and is_open[slot - 1]:
                is_open[slot - 1], queue[n_queued] = False, slot - 1
                n_queued += 1
        head += 1
    return n_queued
