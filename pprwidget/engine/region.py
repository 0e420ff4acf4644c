"""Growing the local copy of the graph as nodes are pushed for the first time."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy import uint32
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.state import DAMAGED_GRAPH, FINISHED, NEEDS_ROOM, OK, OUT_OF_FUEL, Csr, Region

_STRIDE = 32


@inline
def admit(graph: Csr, region: Region, status: Any, local: Any) -> int:
    """Give a node its entry number, and its neighbours their local numbers.

    This is the only reader of the graph's arrays. They may lie in a file or be shared with the
    user's matrix, so it checks each number before anything is indexed by it.
    """
    node = uint64(region.node[local])
    start, stop = graph.offsets[node], graph.offsets[node + uint64(1)]
    n_edges = stop - start
    n_nodes = len(graph.degrees)
    if start < 0 or n_edges <= 0 or n_edges >= n_nodes or stop > len(graph.neighbours):
        return DAMAGED_GRAPH
    if (
        status.n_members == len(region.members)
        or status.n_edges + n_edges > len(region.edges)
        or min(status.n_local + n_edges, n_nodes) >= len(region.node)
    ):
        status.room_wanted = n_edges
        return NEEDS_ROOM

    first_new = n_local = uint64(status.n_local)
    first_edge = uint64(status.n_edges)
    damaged = False
    for at in range(uint64(n_edges)):
        neighbour = graph.neighbours[uint64(start) + at]
        if neighbour >= n_nodes:
            damaged = True
            break
        # Without a branch: whether a neighbour is new cannot be predicted.
        known = graph.slots[neighbour]
        slot = uint32(n_local + uint64(1)) if known == 0 else known
        graph.slots[neighbour] = slot
        region.node[n_local] = neighbour
        n_local += uint64(known == 0)
        region.edges[first_edge + at] = slot - uint32(1)
    for new in range(first_new, n_local):
        degree = graph.degrees[region.node[new]]
        damaged |= not (0.0 < degree < np.inf)
        region.inverse_degree[new] = 1.0 / degree
        region.residual[new] = 0.0
        region.height[new] = 0
        region.sites[new].n_edges = 0
    status.n_local = n_local
    # A row that outweighed its degree would make mass from nothing, and the pushes endless.
    if damaged or not _row_adds_up(region.weights, start, stop, graph.degrees[node]):
        return DAMAGED_GRAPH

    entry = uint64(status.n_members)
    site, member = region.sites[local], region.members[entry]
    site.value, site.first_edge, site.n_edges, site.moved = 0.0, first_edge, n_edges, 0
    member.ranked, member.degree = 0.0, graph.degrees[node]
    region.entry[local], region.local[entry], region.first_weight[entry] = entry, local, start
    status.n_members += 1
    status.n_edges += n_edges
    return OK


@inline
def _row_adds_up(weights: NDArray[np.float64] | None, start: Any, stop: Any, degree: float) -> Any:
    if weights is None:
        return degree == stop - start
    total, is_positive = 0.0, True
    for at in range(uint64(start), uint64(stop)):
        total += weights[at]
        is_positive &= weights[at] > 0.0
    return is_positive and abs(total - degree) <= 1e-7 * degree


@inline
def add_value(region: Region, status: Any, local: Any, amount: float) -> None:
    """Raise a member's y, and list it for the next record."""
    site = region.sites[local]
    n_moved = uint64(status.n_moved)
    status.n_moved = n_moved + uint64(1) - uint64(site.moved)
    region.moved[n_moved] = local
    site.value += amount
    site.moved = 1


@inline
def weight_of(region: Region, entry: Any, at: Any) -> float:
    """The weight of a member's edge number `at`."""
    return _weight_at(region.weights, region.first_weight[entry] + at)


@inline
def _weight_at(weights: NDArray[np.float64] | None, at: Any) -> float:
    return 1.0 if weights is None else weights[at]


@inline
def push(
    region: Region,
    status: Any,
    local: Any,
    kept: float,
    gate: float,
    only_rising: bool,
    found: NDArray[np.uint32],
    n_found: Any,
) -> Any:
    """Push all but `kept` of a member's residual.

    Adds to `found` the neighbours that are now at or above the gate (with `only_rising`, only
    those that were below it), and returns its new length.
    """
    site = region.sites[local]
    first_edge, n_edges = site.first_edge, uint64(site.n_edges)
    amount = region.residual[local] - kept
    share = status.alpha * amount
    region.residual[local] = kept
    add_value(region, status, local, amount)
    status.work += site.n_edges + 4
    status.n_pushes += 1
    first_weight = region.first_weight[region.entry[local]]
    for at in range(n_edges):
        neighbour = region.edges[first_edge + at]
        mass = share * _weight_at(region.weights, first_weight + at)
        before = region.residual[neighbour]
        after = region.residual[neighbour] = before + mass * region.inverse_degree[neighbour]
        # Without a branch: always written, but kept only if it counts.
        found[n_found] = neighbour
        n_found += uint64((after >= gate) & ((before < gate) | (not only_rising)))
    return n_found


@inline
def list_above(region: Region, status: Any, gate: float, found: NDArray[np.uint32]) -> Any:
    """List the nodes whose residual is at or above the gate, and return their number."""
    n_local, n_found = uint64(status.n_local), uint64(0)
    for start in range(uint64(0), n_local, uint64(_STRIDE)):
        if start + uint64(_STRIDE) <= n_local:
            # This loop vectorises, and below a high gate it clears nearly every stride.
            is_above = False
            for at in range(_STRIDE):
                is_above |= region.residual[start + uint64(at)] >= gate
            if not is_above:
                continue
        for local in range(start, min(start + uint64(_STRIDE), n_local)):
            found[n_found] = local
            n_found += uint64(region.residual[local] >= gate)
    return n_found


@kernel
def readmit(
    graph: Csr, region: Region, statuses: Any, members: NDArray[np.uint32], values: NDArray[Any]
) -> int:
    """Bring back the members of a checkpoint. The next record ranks them."""
    status = statuses[0]
    for entry in range(status.n_members, len(members)):
        if status.work > status.pause_at:
            return OUT_OF_FUEL
        outcome = admit(graph, region, status, members[entry])
        if outcome != OK:
            return outcome
        add_value(region, status, members[entry], values[entry])
        status.work += region.sites[members[entry]].n_edges
    return FINISHED
