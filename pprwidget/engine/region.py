"""Growing the local copy of the graph as nodes are pushed for the first time."""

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
    PADDING,
    PAUSED,
    Csr,
    Region,
)
from pprwidget.engine.trace import Floats


@inline
def weight_at(weights: Floats, edge: Any) -> Any:
    return weights[edge] if len(weights) else 1.0


@inline
def add_to_support(graph: Csr, region: Region, status: Any, local: Any) -> int:
    """Give a node its entry number and its neighbours their local numbers, and copy its row.

    A diffusion reads the graph's rows only here. They may lie in a file or be shared with the
    user's matrix, so this checks each number before anything is indexed by it.
    """
    offsets, neighbours, weights, degrees, slots = graph
    nodes, edges, n_nodes = region.node, region.edges, len(degrees)
    node = uint64(nodes[local])
    start, stop = offsets[node], offsets[node + uint64(1)]
    n_edges = stop - start
    if (start < 0) | (n_edges <= 0) | (n_edges >= n_nodes) | (stop > len(neighbours)):
        return DAMAGED_GRAPH
    if (
        (status.n_support == len(region.local))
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

    # If a row summed to more than its degree, each push would add mass and the run never end.
    total = float(n_edges)
    if len(weights):
        total = 0.0
        for at in range(uint64(n_edges)):
            weight = region.weights[first_edge + at] = weights[first + at]
            total += weight
            damaged |= not weight > 0.0
    if damaged | (not abs(total - degrees[node]) <= 1e-7 * total):
        return DAMAGED_GRAPH

    pushed = region.pushed[local]
    pushed.value, pushed.degree = 0.0, degrees[node]
    pushed.first_edge, pushed.n_edges = first_edge, n_edges
    region.entry[local] = status.n_support
    region.local[uint64(status.n_support)] = local
    status.n_support += 1
    status.support_volume += degrees[node]
    status.n_edges += (n_edges + PADDING) & ~PADDING
    return OK


@kernel
def restore_support(graph: Csr, region: Region, statuses: Any, support: NDArray[np.uint32]) -> int:
    """Add a checkpoint's support to the region again, so that its run can resume."""
    status = statuses[0]
    while status.n_support < len(support):
        if status.work > status.pause_at:
            return PAUSED
        n_edges = status.n_edges
        outcome = add_to_support(graph, region, status, support[status.n_support])
        if outcome != OK:
            return outcome
        status.work += status.n_edges - n_edges
    return FINISHED
