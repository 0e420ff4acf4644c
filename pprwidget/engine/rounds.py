"""A round of pushes, and listing the next one.

While a round touches much of the region, a scan lists the next, and a push does nothing but add.
Otherwise a push lists the neighbours that it lifts over the gate.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, trailing_zeros, uint64
from pprwidget.engine.state import NO_ENTRY, Region

Locals = NDArray[np.uint32]

_CROWDED = 4  # a scan of this many nodes costs what listing does for one edge
_STRIDE = 64


@inline
def push_members(region: Region, queue: Locals, status: Any) -> None:
    """Work through the round, until the fuel is spent or a node that is no member comes up."""
    _, mass, inverse_degree, entry, sites, _, edges, weights = region
    alpha, rho, level, gate = status.alpha, status.rho, status.level, status.gate
    head, stop, tail = status.head, status.stop, status.tail
    fuel, is_crowded, is_weighted = (
        status.pause_at - status.work,
        status.is_crowded,
        len(weights) > 0,
    )
    # The usual case has a loop of its own, which then fits in the registers.
    if is_crowded & (not is_weighted):
        while (head < stop) and (entry[queue[head]] != NO_ENTRY) & (fuel >= 0):
            local = queue[head]
            site = sites[local]
            share, kept = _take(site, mass[local] * inverse_degree[local], alpha, rho, level)
            at, last = site.first_edge, site.first_edge + site.n_edges
            # In fours, so that a short row costs one branch. The padding goes to the node itself.
            while True:
                for lane in range(4):
                    mass[edges[at + uint64(lane)]] += share
                at += uint64(4)
                if at >= last:
                    break
            mass[local], head, fuel = kept, head + uint64(1), fuel - int(site.n_edges) - 4
    else:
        while (head < stop) and (entry[queue[head]] != NO_ENTRY) & (fuel >= 0):
            local = queue[head]
            site = sites[local]
            share, kept = _take(site, mass[local] * inverse_degree[local], alpha, rho, level)
            if is_crowded:
                for at in range(site.first_edge, site.first_edge + site.n_edges):
                    mass[edges[at]] += share * weights[at]
            else:
                for at in range(site.first_edge, site.first_edge + site.n_edges):
                    neighbour = edges[at]
                    before, scale = mass[neighbour], inverse_degree[neighbour]
                    mass[neighbour] = after = before + (
                        share * weights[at] if is_weighted else share
                    )
                    # Without a branch: always written, but kept only if it counts.
                    queue[tail] = neighbour
                    tail += uint64((after * scale >= gate) & (before * scale < gate))
            mass[local], head, fuel = kept, head + uint64(1), fuel - int(site.n_edges) - 4
    status.n_pushes += int(head - status.head)
    status.head, status.tail, status.work = head, tail, status.pause_at - fuel


@inline
def _take(
    site: Any, residual: float, alpha: float, rho: float, level: float
) -> tuple[float, float]:
    """Move a residual into the value. Returns each neighbour's share, and the mass that stays."""
    kept = rho * min(residual, level)
    site.value += residual - kept
    return alpha * (residual - kept), kept * site.degree


@inline
def list_next_round(region: Region, queue: Locals, status: Any) -> None:
    mass, inverse_degree, gate = region.mass, region.inverse_degree, status.gate
    n_local, n_found = uint64(status.n_local), uint64(0)
    if status.is_crowded:
        for start in range(uint64(0), n_local, uint64(_STRIDE)):
            above = uint64(0)  # a bit for each node, in a loop that vectorises
            for bit in range(min(uint64(_STRIDE), n_local - start)):
                above |= uint64(mass[start + bit] * inverse_degree[start + bit] >= gate) << bit
            while above:
                queue[n_found] = start + trailing_zeros(above)
                n_found, above = n_found + uint64(1), above & (above - uint64(1))
        status.work += status.n_local // 4
    else:
        for at in range(status.stop, status.tail):
            queue[n_found] = queue[at]
            n_found += uint64(1)
    status.head, status.stop, status.tail = 0, n_found, n_found
    n_visits = int(n_found) * status.n_edges // max(status.n_members, 1)
    status.is_crowded = _CROWDED * n_visits > status.n_local
