"""One diffusion for a falling grid of eps. A plain push is the grid with one value.

Shelf k holds the residuals between eps[k] and eps[k - 1]. Only the top shelf is ever stored, as a
first-in-first-out queue: a scan fills it when its turn comes. That costs less than moving nodes
between lower shelves at every edge visit, and no more than the sweep that each eps needs anyway.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, prefetch, uint64
from pprwidget.engine.region import admit, list_above, push
from pprwidget.engine.resweep import resweep_if_cheaper
from pprwidget.engine.state import (
    DEEP_ENOUGH,
    FINISHED,
    OK,
    OUT_OF_FUEL,
    Csr,
    LogPage,
    Order,
    Queue,
    Region,
)
from pprwidget.engine.sweep import is_deep_enough, record


@kernel
def advance_grid(
    graph: Csr,
    region: Region,
    queue: Queue,
    order: Order,
    log: LogPage,
    statuses: Any,
    grid: NDArray[np.float64],
) -> int:
    status = statuses[0]
    while status.work <= status.pause_at:
        eps = grid[status.shelf]
        if status.gate != eps:
            status.gate = eps
            status.queue_start, status.n_queued = 0, list_above(region, status, eps, queue.locals)
            status.work += status.n_local // 8
        outcome = _empty_shelf(graph, region, queue, status, eps)
        if outcome == OK and status.n_members > 0:
            resweep_if_cheaper(region, order, status)
            outcome = record(region, order, log, status, eps)
        if outcome != OK:
            return outcome
        status.eps_now = eps
        status.shelf += 1
        if status.shelf == len(grid):
            return FINISHED
        if is_deep_enough(status):
            return DEEP_ENOUGH
    return OUT_OF_FUEL


@inline
def _empty_shelf(graph: Csr, region: Region, queue: Queue, status: Any, eps: float) -> int:
    kept, pause_at, waiting = status.rho * eps, status.pause_at, queue.locals
    head = uint64(status.queue_start)
    tail = head + uint64(status.n_queued)
    # No node waits twice, so the queue stays within half of its array.
    half = uint64(len(waiting) // 2)
    outcome = OK
    while head != tail:
        local = waiting[head]
        if status.work > pause_at:
            outcome = OUT_OF_FUEL
            break
        if region.sites[local].n_edges == 0:
            outcome = admit(graph, region, status, local)
            if outcome != OK:
                break
        if head + uint64(6) < tail:
            _look_ahead(graph, region, waiting, head)
        tail = push(region, status, local, kept, eps, True, waiting, tail)
        head += uint64(1)
        if head >= min(half, uint64(4 * status.n_local + 1024)):
            for at in range(head, tail):
                waiting[at - head] = waiting[at]
            head, tail = uint64(0), tail - head
    status.queue_start, status.n_queued = head, tail - head
    return outcome


@inline
def _look_ahead(graph: Csr, region: Region, waiting: NDArray[np.uint32], head: Any) -> None:
    """Fetch what the next pushes will read, each link of the chain a little after the last."""
    prefetch(region.sites, waiting[head + uint64(6)])
    middle, soon = waiting[head + uint64(4)], waiting[head + uint64(2)]
    prefetch(region.edges, region.sites[soon].first_edge)
    if region.sites[middle].n_edges == 0:
        prefetch(graph.neighbours, graph.offsets[region.node[middle]])
