"""The diffusion of the path, the grid and the push: empty a shelf, record, and lower the gate.

A shelf is the residuals at or above a gate. A grid's gates are its values of eps. A path's next
gate lies just below the largest residual, so that those within a few per cent of it move together.

A shelf is emptied in rounds. While a round touches much of the region, a scan lists the next one,
and a push does nothing but add. Otherwise a push lists the neighbours that it lifts over the gate.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.leap import leap
from pprwidget.engine.log import record
from pprwidget.engine.region import admit
from pprwidget.engine.state import (
    FINISHED,
    LOG_FULL,
    NO_ENTRY,
    OK,
    OUT_OF_FUEL,
    Csr,
    LogPage,
    Region,
    Trail,
)
from pprwidget.engine.trace import Floats

Locals = NDArray[np.uint32]

# A path's shelf is this wide, as a share of eps, and at most this share of what a push moves.
_WIDEST, _OF_A_PUSH = 0.04, 0.2
_STRIDE = 32
_CROWDED = 4  # a scan of this many nodes costs what listing does for one edge


@kernel
def advance(
    graph: Csr,
    weights: Floats,
    region: Region,
    trail: Trail,
    queue: Locals,
    log: LogPage,
    statuses: Any,
    grid: Floats,
) -> int:
    """With an empty grid, it follows the path."""
    status = statuses[0]
    while status.work <= status.pause_at:
        if status.head < status.stop:
            outcome = _push_round(graph, weights, region, queue, status)
            if outcome != OK:
                return outcome
        else:
            if len(grid):
                eps = status.gate
                is_due, is_last = eps < np.inf, status.shelf == len(grid)
            else:
                eps = _largest(region, status)
                is_last = eps < status.eps_min
                is_due = (eps < status.eps_now) & (is_last | (eps <= status.eps_max))
            if is_due & (status.n_members > 0):
                outcome = record(region, log, status, eps, is_last)
                if outcome == LOG_FULL:
                    return outcome
                status.eps_now = eps
                if outcome != OK:
                    return outcome
            if is_last:
                return FINISHED
            status.eps_now = min(eps, status.eps_now)
            if len(grid):
                status.gate = status.level = grid[status.shelf]
                status.shelf += 1
            else:
                width = min(_WIDEST, _OF_A_PUSH * (1.0 - status.rho))
                status.level, status.gate = status.eps_now, status.eps_now * (1.0 - width)
                leap(region, trail, status)
            status.is_crowded = 1
        _list_next_round(region, queue, status)
    return OUT_OF_FUEL


@inline
def _push_round(graph: Csr, weights: Floats, region: Region, queue: Locals, status: Any) -> int:
    mass, inverse_degree, edges = region.mass, region.inverse_degree, region.edges
    alpha, rho, level, gate = status.alpha, status.rho, status.level, status.gate
    head, stop, tail, fuel = status.head, status.stop, status.tail, status.pause_at - status.work
    is_crowded, is_weighted = status.is_crowded, len(weights) > 0
    outcome, work = OK, 0
    while head < stop:
        local = queue[head]
        if work > fuel:
            outcome = OUT_OF_FUEL
            break
        if region.entry[local] == NO_ENTRY:
            outcome = admit(graph, weights, region, status, local)
            if outcome != OK:
                break
        site = region.sites[local]
        residual = mass[local] * inverse_degree[local]
        kept = rho * min(residual, level)
        site.value += residual - kept
        share = alpha * (residual - kept)
        first, last = site.first_edge, site.first_edge + site.n_edges
        if not is_crowded:
            for at in range(first, last):
                neighbour = edges[at]
                before = mass[neighbour]
                after = before + (share * region.weights[at] if is_weighted else share)
                mass[neighbour], scale = after, inverse_degree[neighbour]
                # Without a branch: always written, but kept only if it counts.
                queue[tail] = neighbour
                tail += uint64((after * scale >= gate) & (before * scale < gate))
        elif is_weighted:
            for at in range(first, last):
                mass[edges[at]] += share * region.weights[at]
        else:
            # In fours, so that a short row costs one branch. The padding goes to the node itself.
            while first < last:
                for lane in range(4):
                    mass[edges[first + uint64(lane)]] += share
                first += uint64(4)
        mass[local] = kept * site.degree
        work += int(site.n_edges) + 4
        head += uint64(1)
    status.n_pushes += int(head - status.head)
    status.head, status.tail, status.work = head, tail, status.work + work
    return outcome


@inline
def _list_next_round(region: Region, queue: Locals, status: Any) -> None:
    mass, inverse_degree, gate = region.mass, region.inverse_degree, status.gate
    n_local, n_found = uint64(status.n_local), uint64(0)
    if status.is_crowded:
        is_sparse = status.stop * uint64(2 * _STRIDE) < n_local
        for start in range(uint64(0), n_local, uint64(_STRIDE)):
            if is_sparse & (start + uint64(_STRIDE) <= n_local):
                # This loop vectorises, and it clears nearly every stride.
                is_above = False
                for at in range(start, start + uint64(_STRIDE)):
                    is_above |= mass[at] * inverse_degree[at] >= gate
                if not is_above:
                    continue
            for local in range(start, min(start + uint64(_STRIDE), n_local)):
                queue[n_found] = local
                n_found += uint64(mass[local] * inverse_degree[local] >= gate)
        status.work += status.n_local // 4
    else:
        for at in range(status.stop, status.tail):
            queue[n_found] = queue[at]
            n_found += uint64(1)
    status.head, status.stop, status.tail = 0, n_found, n_found
    n_visits = int(n_found) * status.n_edges // max(status.n_members, 1)
    status.is_crowded = _CROWDED * n_visits > status.n_local


@inline
def _largest(region: Region, status: Any) -> Any:
    # Floats that are not negative compare as their bits do, and a loop over those vectorises.
    largest: Any = 0
    for local in range(uint64(status.n_local)):
        residual = region.mass[local] * region.inverse_degree[local]
        largest = max(largest, np.float64(residual).view(np.int64))
    return np.int64(largest).view(np.float64)
