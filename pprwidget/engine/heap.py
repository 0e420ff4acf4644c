"""A four-way max-heap of residuals. Of equal residuals, the node reached last comes first."""

from __future__ import annotations

from typing import Any

from numpy import uint32

from pprwidget._jit import inline, prefetch, select, uint64
from pprwidget.engine.order import outranks
from pprwidget.engine.state import Queue

# The four children of a node are read without asking how many exist; absent ones have key -1.
PADDING = 8
_NOBODY = 2**32 - 1


@inline
def update(heap: Queue, status: Any, residuals: Any, sites: Any, risen: Any, n_risen: Any) -> None:
    """Insert or move up the nodes that have risen, and remove the top if there is one.

    The first newcomer takes the top's place. It is often the largest, and then nothing moves.
    """
    size = uint64(status.n_queued)
    is_open = size > 0
    if is_open:
        heap.locals[0] = _NOBODY
    heir = uint32(_NOBODY)
    for index in range(n_risen):
        local = risen[index]
        prefetch(sites, local)  # it may be pushed next
        # `place` is never cleared: it counts only where the heap points back.
        at = min(uint64(heap.place[local]), size)
        at = select(heap.locals[at] == local, at, size)
        if is_open and at == size and heir == _NOBODY:
            heir = local
            continue
        heap.keys[size + uint64(3)] = -1.0
        size += uint64(at == size)
        _sift_up(heap, at, local, residuals[local])
    if is_open:
        if heir == _NOBODY:
            size -= uint64(1)
            heir, key = heap.locals[size], heap.keys[size]
            heap.keys[size] = -1.0
        else:
            key = residuals[heir]
        if size > 0:
            _sift_down(heap, size, heir, key)
    status.n_queued = size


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
