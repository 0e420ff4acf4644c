"""Always push the largest residual, and make a record whenever it falls to a new low.

Only residuals at or above a cutoff are in the heap, so most edge visits never touch it. When the
heap is empty the cutoff falls, and a scan refills it. The order of pushes is the same as with one
heap of all residuals.
"""

from typing import Any

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.log import close_record, is_full
from pprwidget.engine.paper.arrays import Queue
from pprwidget.engine.paper.heap import update
from pprwidget.engine.region import add_to_support
from pprwidget.engine.rounds import list_at_or_above
from pprwidget.engine.state import LOG_FULL, NO_ENTRY, OK, PAUSED, Csr, LogPage, Region

_RECORD_WORK = 48  # a record and its sweep cost about this many edge visits


@kernel
def push_largest(graph: Csr, region: Region, queue: Queue, log: LogPage, statuses: Any) -> int:
    """Push for one slice of work, and return an outcome from `state`."""
    status, state = statuses[0], queue.state[0]
    while status.work <= status.pause_at:
        if state.n_queued == 0:
            n_risen = _lower_cutoff(region, queue, state, status)
        else:
            largest, local = queue.keys[0], queue.locals[0]
            if largest < status.eps_now:
                is_last, outcome = largest < status.eps_min, OK
                if (is_last | (largest <= status.eps_max)) & (status.n_support > 0):
                    if is_full(log, status):
                        return LOG_FULL
                    _log_moved(region, queue, log, state, status)
                    outcome = close_record(log, status, largest, is_last)
                status.eps_now = largest
                if outcome != OK:
                    return outcome
            if region.entry[local] == NO_ENTRY:
                outcome = add_to_support(graph, region, status, local)
                if outcome != OK:
                    return outcome
            n_risen = _push(region, queue, state, status, local, largest)
        update(queue, state, region, n_risen)
    return PAUSED


@inline
def _push(
    region: Region, queue: Queue, state: Any, status: Any, local: Any, residual: float
) -> Any:
    """List in `risen` the nodes that it leaves at or above the cutoff, and return their number."""
    mass, inverse_degree, risen = region.mass, region.inverse_degree, queue.risen
    node, entry, cutoff = region.pushed[local], region.entry[local], state.cutoff
    kept = status.rho * status.eps_now
    share, is_weighted = status.alpha * (residual - kept), len(region.weights) > 0
    node.value += residual - kept
    mass[local] = kept * node.degree
    # Lists grow without a branch here: an item is always written, but kept only if it counts.
    queue.moved[uint64(state.n_moved)] = entry
    state.n_moved += 1 - queue.has_moved[entry]
    queue.has_moved[entry] = 1
    n_risen = uint64(0)
    for at in range(node.first_edge, node.first_edge + node.n_edges):
        neighbour = region.edges[at]
        after = mass[neighbour] + (share * region.weights[at] if is_weighted else share)
        mass[neighbour], risen[n_risen] = after, neighbour
        n_risen += uint64(after * inverse_degree[neighbour] >= cutoff)
    risen[n_risen] = local
    status.work += int(node.n_edges) + 4
    status.n_pushes += 1
    return n_risen + uint64(mass[local] * inverse_degree[local] >= cutoff)


@inline
def _log_moved(region: Region, queue: Queue, log: LogPage, state: Any, status: Any) -> None:
    first = uint64(status.n_logged)
    for at in range(uint64(state.n_moved)):
        entry = queue.moved[at]
        log.entries[first + at] = entry
        log.values[first + at] = region.pushed[region.local[entry]].value
        queue.has_moved[entry] = 0
    status.n_logged += state.n_moved
    status.log_length += state.n_moved
    status.work += _RECORD_WORK
    state.n_moved = 0


@inline
def _lower_cutoff(region: Region, queue: Queue, state: Any, status: Any) -> Any:
    """List in `risen` the nodes at or above a new cutoff, and return their number."""
    # A small step keeps the heap small, and a large one makes scans rare: balance the two.
    since = status.work - state.work_at_refill
    if 2 * since < status.n_local:
        state.width = min(2.0 * state.width, 0.5)
    elif since > 2 * status.n_local + 64:
        state.width = max(0.5 * state.width, 1e-9)
    state.work_at_refill = status.work
    state.cutoff = min(state.cutoff, status.eps_now) * (1.0 - state.width)
    return list_at_or_above(region, status, state.cutoff, queue.risen)
