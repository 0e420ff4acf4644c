"""Pushing the queued nodes (one round), and queueing those of the next round.

A dense round touches much of the region. Its pushes only add mass, and a scan of all residuals
then finds the next round. In a sparse round, each push queues the neighbours whose residuals it
raises to the cutoff.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, trailing_zeros, uint64
from pprwidget.engine.state import NO_ENTRY, Region

Locals = NDArray[np.uint32]

_SCAN_RATIO = 4  # scanning this many nodes costs as much as testing one neighbour in a push
_STRIDE = 64


@inline
def push_round(region: Region, queue: Locals, status: Any) -> None:
    """Push queued nodes until the round or the slice ends, or one is not yet in the support."""
    _, mass, inverse_degree, entry, pushed, _, edges, weights = region
    alpha, rho, level, cutoff = status.alpha, status.rho, status.level, status.cutoff
    head, stop, tail = status.head, status.stop, status.tail
    budget, is_dense, is_weighted = status.pause_at - status.work, status.is_dense, len(weights) > 0
    while (head < stop) and (entry[queue[head]] != NO_ENTRY) & (budget >= 0):
        local = queue[head]
        node, residual = pushed[local], mass[local] * inverse_degree[local]
        kept = rho * min(residual, level)
        node.value += residual - kept
        share = alpha * (residual - kept)
        if is_dense:
            spread(region, node, share)
        else:
            for at in range(node.first_edge, node.first_edge + node.n_edges):
                neighbour = edges[at]
                before, scale = mass[neighbour], inverse_degree[neighbour]
                mass[neighbour] = after = before + (share * weights[at] if is_weighted else share)
                # Without a branch: always written, but kept only if it crossed the cutoff.
                queue[tail] = neighbour
                tail += uint64((after * scale >= cutoff) & (before * scale < cutoff))
        mass[local] = kept * node.degree
        head, budget = head + uint64(1), budget - int(node.n_edges) - 4
    status.n_pushes += int(head - status.head)
    status.head, status.tail, status.work = head, tail, status.pause_at - budget


@inline
def spread(region: Region, node: Any, share: float) -> None:
    """Add `share` times each edge's weight to the neighbours' masses.

    A row is padded with the node itself, so the caller must then overwrite the node's own mass.
    """
    mass, edges, weights = region.mass, region.edges, region.weights
    first, last = node.first_edge, node.first_edge + node.n_edges
    if len(weights):
        for at in range(first, last):
            mass[edges[at]] += share * weights[at]
        return
    while True:  # four edges at a time, so that a short row costs one branch
        for lane in range(4):
            mass[edges[first + uint64(lane)]] += share
        first += uint64(4)
        if first >= last:
            return


@inline
def list_next_round(region: Region, queue: Locals, status: Any) -> None:
    """Queue the nodes at or above the cutoff, and decide whether their round is dense."""
    n_found = uint64(0)
    if status.is_dense:
        n_found = list_at_or_above(region, status, status.cutoff, queue)
        status.work += status.n_local // 4
    else:
        for at in range(status.stop, status.tail):
            queue[n_found] = queue[at]
            n_found += uint64(1)
    status.head, status.stop, status.tail = 0, n_found, n_found
    n_visits = int(n_found) * status.n_edges // max(status.n_support, 1)
    status.is_dense = _SCAN_RATIO * n_visits > status.n_local


@inline
def list_at_or_above(region: Region, status: Any, cutoff: float, found: Locals) -> Any:
    """List the nodes whose residuals reach the cutoff, and return their number."""
    mass, inverse_degree = region.mass, region.inverse_degree
    n_local, n_found = uint64(status.n_local), uint64(0)
    for start in range(uint64(0), n_local, uint64(_STRIDE)):
        above = uint64(0)  # a bit for each node, in a loop that vectorises
        for bit in range(min(uint64(_STRIDE), n_local - start)):
            above |= uint64(mass[start + bit] * inverse_degree[start + bit] >= cutoff) << bit
        while above:
            found[n_found] = start + trailing_zeros(above)
            n_found, above = n_found + uint64(1), above & (above - uint64(1))
    return n_found
