"""Growing the local copy of the graph as nodes are pushed for the first time."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy import uint32
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.state import (
    DAMAGED_GRAPH,
    FINISHED,
    NEEDS_ROOM,
    NO_ENTRY,
    OK,
    OUT_OF_FUEL,
    PADDING,
    Csr,
    Region,
)
from pprwidget.engine.trace import Floats


@inline
def admit(graph: Csr, weights: Floats, region: Region, status: Any, local: Any) -> int:
    """Give a node its entry number, and its neighbours their local numbers.

    A diffusion reads the graph's arrays nowhere else. They may lie in a file or be shared with the
    user's matrix, so this checks each number before anything is indexed by it.
    """
    offsets, neighbours, degrees, slots = graph
    nodes, edges, n_nodes = region.node, region.edges, len(degrees)
    node = uint64(nodes[local])
    start, stop = offsets[node], offsets[node + uint64(1)]
    n_edges = stop - start
    if (start < 0) | (n_edges <= 0) | (n_edges >= n_nodes) | (stop > len(neighbours)):
        return DAMAGED_GRAPH
    if (
        (status.n_members == len(region.local))
        | (status.n_edges + n_edges + PADDING > len(edges))
        | (min(status.n_local + n_edges, n_nodes) >= len(nodes))
    ):
        status.room_wanted = n_edges
        return NEEDS_ROOM

    first_new = n_local = uint64(status.n_local)
    first_edge, first = uint64(status.n_edges), uint64(start)
    damaged = False
    for at in range(uint64(n_edges)):
        neighbour = neighbours[first + at]
        if neighbour >= n_nodes:
            damaged = True
            break
        # Without a branch: whether a neighbour is new cannot be predicted.
        known = slots[neighbour]
        slot = uint32(n_local + uint64(1)) if known == 0 else known
        slots[neighbour] = slot
        nodes[n_local] = neighbour
        n_local += uint64(known == 0)
        edges[first_edge + at] = slot - uint32(1)
    for lane in range(PADDING):
        edges[first_edge + uint64(n_edges + lane)] = local
    for new in range(first_new, n_local):
        degree = degrees[nodes[new]]
        damaged |= not ((degree > 0.0) & (degree < np.inf))
        region.inverse_degree[new] = 1.0 / degree
        region.mass[new] = 0.0
        region.entry[new] = NO_ENTRY
    status.n_local = n_local

    # A row that outweighed its degree would make mass from nothing, and the pushes endless.
    total = float(n_edges)
    if len(weights):
        total = 0.0
        for at in range(uint64(n_edges)):
            weight = region.weights[first_edge + at] = weights[first + at]
            total += weight
            damaged |= not weight > 0.0
    if damaged | (not abs(total - degrees[node]) <= 1e-7 * total):
        return DAMAGED_GRAPH

    site = region.sites[local]
    site.value, site.degree, site.first_edge, site.n_edges = 0.0, degrees[node], first_edge, n_edges
    region.entry[local] = status.n_members
    region.local[uint64(status.n_members)] = local
    status.n_members += 1
    status.n_edges += (n_edges + PADDING) & ~PADDING
    return OK


@kernel
def readmit(
    graph: Csr, weights: Floats, region: Region, statuses: Any, members: NDArray[np.uint32]
) -> int:
    """Bring back the members of a checkpoint."""
    status = statuses[0]
    while status.n_members < len(members):
        if status.work > status.pause_at:
            return OUT_OF_FUEL
        n_edges = status.n_edges
        outcome = admit(graph, weights, region, status, members[status.n_members])
        if outcome != OK:
            return outcome
        status.work += status.n_edges - n_edges
    return FINISHED
