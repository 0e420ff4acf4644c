"""A four-way max-heap of residuals. Of equal residuals, the node reached last comes first."""

from typing import Any

from numpy import uint32

from pprwidget._jit import inline, prefetch, select, uint64
from pprwidget.engine.paper.arrays import Queue
from pprwidget.engine.paper.order import outranks
from pprwidget.engine.state import Region

_NOBODY = 2**32 - 1


@inline
def update(heap: Queue, state: Any, region: Region, n_risen: Any) -> None:
    """Insert or move up the nodes in `risen`, and remove the top if there is one.

    The first newcomer takes the top's place. It is often the largest, and then nothing moves.
    """
    size = uint64(state.n_queued)
    has_top = size > 0
    if has_top:
        heap.locals[0] = _NOBODY
    successor = uint32(_NOBODY)
    for index in range(n_risen):
        local = heap.risen[index]
        prefetch(region.pushed, local)  # it may be pushed next
        # `place` is never cleared: it counts only where the heap points back.
        at = min(uint64(heap.place[local]), size)
        at = select(heap.locals[at] == local, at, size)
        if has_top and at == size and successor == _NOBODY:
            successor = local
            continue
        heap.keys[size + uint64(3)] = -1.0
        size += uint64(at == size)
        _sift_up(heap, at, local, region.mass[local] * region.inverse_degree[local])
    if has_top:
        if successor == _NOBODY:
            size -= uint64(1)
            successor, key = heap.locals[size], heap.keys[size]
            heap.keys[size] = -1.0
        else:
            key = region.mass[successor] * region.inverse_degree[successor]
        if size > 0:
            _sift_down(heap, size, successor, key)
    state.n_queued = size


@inline
def _sift_up(heap: Queue, at: Any, local: Any, key: float) -> None:
    while at > 0:
        parent = (at - uint64(1)) >> uint64(2)
        parent_key, parent_local = heap.keys[parent], heap.locals[parent]
        if parent_local == _NOBODY or not _precedes(key, local, parent_key, parent_local):
            break
        heap.keys[at], heap.locals[at], heap.place[parent_local] = parent_key, parent_local, at
        at = parent
    heap.keys[at], heap.locals[at], heap.place[local] = key, local, at


@inline
def _sift_down(heap: Queue, size: Any, local: Any, key: float) -> None:
    at, first = uint64(0), uint64(1)
    while first < size:
        child = _larger(
            heap,
            _larger(heap, first, first + uint64(1)),
            _larger(heap, first + uint64(2), first + uint64(3)),
        )
        child_key, child_local = heap.keys[child], heap.locals[child]
        if _precedes(key, local, child_key, child_local):
            break
        heap.keys[at], heap.locals[at], heap.place[child_local] = child_key, child_local, at
        at, first = child, uint64(4) * child + uint64(1)
    heap.keys[at], heap.locals[at], heap.place[local] = key, local, at


@inline
def _larger(heap: Queue, left: Any, right: Any) -> Any:
    wins = _precedes(heap.keys[right], heap.locals[right], heap.keys[left], heap.locals[left])
    return select(wins, right, left)


@inline
def _precedes(key: float, local: Any, other_key: float, other_local: Any) -> Any:
    return outranks(key, other_local, other_key, local)
