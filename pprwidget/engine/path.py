"""The solution path: always push the largest residual, and record each new eps.

Only residuals at or above a *gate* are in the heap, so most edge visits never touch it. When the
heap runs empty the gate drops and a scan refills it. The order of pushes is the same as with one
heap of everything.
"""

from __future__ import annotations

from typing import Any

from pprwidget._jit import inline, kernel, prefetch, uint64
from pprwidget.engine.heap import update
from pprwidget.engine.region import admit, list_above, push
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
def advance_path(
    graph: Csr, region: Region, heap: Queue, order: Order, log: LogPage, statuses: Any
) -> int:
    status = statuses[0]
    while status.work <= status.pause_at:
        if status.n_queued == 0:
            n_found = _lower_gate(region, status)
        else:
            largest, local = heap.keys[0], heap.locals[0]
            if largest < status.eps_now:
                is_last = largest < status.eps_min
                if largest <= status.eps_max or is_last:
                    outcome = record(region, order, log, status, largest)
                    if outcome != OK:
                        return outcome
                    status.eps_now = largest
                    if is_last:
                        return FINISHED
                    if is_deep_enough(status):
                        return DEEP_ENOUGH
                status.eps_now = largest
            if region.sites[local].n_edges == 0:
                outcome = admit(graph, region, status, local)
                if outcome != OK:
                    return outcome
            prefetch(region.members, region.entry[local])  # for the next record
            kept = status.rho * status.eps_now
            n_found = push(
                region, status, local, kept, status.gate, False, region.scratch, uint64(0)
            )
            region.scratch[n_found] = local
            n_found += uint64(kept >= status.gate)
        update(heap, status, region.residual, region.sites, region.scratch, n_found)
    return OUT_OF_FUEL


@inline
def _lower_gate(region: Region, status: Any) -> Any:
    """List the residuals above a new gate in `scratch`.

    A narrow gate keeps the heap small, and a wide one makes scans rare: balance the two.
    """
    since = status.work - status.work_at_refill
    if 2 * since < status.n_local:
        status.gate_width = min(2.0 * status.gate_width, 0.5)
    elif since > 2 * status.n_local + 64:
        status.gate_width = max(0.5 * status.gate_width, 1e-9)
    status.work_at_refill = status.work
    status.gate = min(status.gate, status.eps_now) * (1.0 - status.gate_width)
    return list_above(region, status, status.gate, region.scratch)
