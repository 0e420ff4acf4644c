"""The memory of one running diffusion. Kernels allocate nothing: they return NEEDS_ROOM."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.sorting import DIGIT_BITS
from pprwidget.engine.state import (
    NO_ENTRY,
    PADDING,
    PUSHED_NODE,
    RECORD,
    STATUS,
    Arrays,
    Csr,
    LogPage,
    Region,
    RunningMean,
    Sweep,
)
from pprwidget.engine.trace import Checkpoint, Page, Trace

# First sizes. Memory that is never written costs nothing, so they are generous, but they stay
# below 4 MB, where NumPy asks for huge pages that are slow to clear.
FIRST_LOCALS, FIRST_SUPPORT, FIRST_EDGES, FIRST_PAGE = 2**16, 2**16, 2**19 - 2**10, 2**18
_RECORDS = 2**11

# Peak bytes for each item, counting the copy made when an array grows or the result is returned.
_LOCAL_BYTES, _SUPPORT_BYTES, _EDGE_BYTES, _LOG_BYTES = 140, 130, 16, 12
_RECORD_BYTES = 2 * RECORD.itemsize + 16


def grown(array: NDArray[Any], length: int, used: int | None = None) -> NDArray[Any]:
    """The array if it is long enough, or else a copy of its first `used` items, zero-padded."""
    if length <= len(array):
        return array
    larger = np.zeros(length, array.dtype)
    used = len(array) if used is None else used
    larger[:used] = array[:used]
    return larger


def _head(array: NDArray[Any], length: int) -> NDArray[Any]:
    """A copy of the start of an array, as bytes, since NumPy copies records field by field."""
    return array[:length].view(np.uint8).copy().view(array.dtype)


# Arrays of finished runs, by their sizes. In a short run, allocating costs as much as pushing.
_IDLE: defaultdict[tuple[int, ...], list[Arrays]] = defaultdict(list)


def _borrow(sizes: tuple[int, ...]) -> Arrays:
    with suppress(IndexError):
        return _IDLE.get(sizes, []).pop()
    locals_, support, edges, page, is_weighted = sizes

    def whole(length: int) -> NDArray[np.uint32]:
        return np.empty(length, np.uint32)

    return Arrays(
        Region(
            node=whole(locals_),
            mass=np.empty(locals_),
            inverse_degree=np.empty(locals_),
            entry=whole(locals_),
            pushed=np.empty(locals_, PUSHED_NODE),
            local=whole(support),
            edges=whole(edges),
            weights=np.empty(edges if is_weighted else 0),
        ),
        RunningMean(np.zeros(locals_), np.zeros(support)),
        whole(2 * locals_),
        Sweep(
            values=np.empty(support),
            degrees=np.empty(support),
            order=whole(support),
            spare=whole(support),
            rank=whole(support),
            closed=np.empty(support),
            counts=whole(2**DIGIT_BITS),
            links=whole(2 * edges + 2),
            link_weights=np.empty(edges + 1 if is_weighted else 0),
        ),
        LogPage(
            whole(page), np.empty(page), np.empty(min(page, _RECORDS), RECORD), np.empty(support)
        ),
    )


class Workspace:
    def __init__(self, graph: Csr, start: Checkpoint, earlier: Trace | None) -> None:
        self.graph = graph
        self.statuses = np.zeros(1, STATUS)
        self.status = status = self.statuses[0]
        n_local, n_support = len(start.nodes), len(start.support)
        for_nodes = max(FIRST_LOCALS, 2 * n_local), max(FIRST_SUPPORT, 2 * n_support)
        self._sizes = (*for_nodes, FIRST_EDGES, FIRST_PAGE, len(graph.weights) > 0)
        self.first = _borrow(self._sizes)
        region, self.mean, self.queue, self.sweep, self.log = self.first
        self.region = region
        region.node[:n_local] = start.nodes
        region.mass[:n_local] = start.masses
        region.inverse_degree[:n_local] = 1 / graph.degrees[start.nodes]
        region.entry[:n_local] = NO_ENTRY
        graph.slots[start.nodes] = np.arange(1, n_local + 1)
        self.mean.mass[:n_local], self.mean.value[:n_support] = start.mean
        self._pages = list(earlier.pages) if earlier else []
        self._records = [earlier.records] if earlier else []
        self._n_set_aside = len(earlier.records) if earlier else 0
        self._n_earlier_support = len(earlier.nodes) if earlier else 0
        if earlier:
            status["log_length"] = status["n_replayed"] = earlier.records["log_length"][-1]
        status["n_local"], status["eps_now"], status["cutoff"] = n_local, start.eps_now, np.inf

    @property
    def n_records(self) -> int:
        return int(self.status["n_records"]) + self._n_set_aside

    def bytes_needed(self) -> int:
        status = self.status
        return int(
            _LOCAL_BYTES * status["n_local"]
            + (_SUPPORT_BYTES + _LOG_BYTES) * status["n_support"]
            + _EDGE_BYTES * (3 if len(self.graph.weights) else 1) * status["n_edges"]
            + _LOG_BYTES * status["log_length"]
            + _RECORD_BYTES * self.n_records
        )

    def reached(self) -> NDArray[np.uint32]:
        return self.region.node[: self.status["n_local"]]

    def make_room(self) -> None:
        """Grow whatever was too small for the node that is about to enter."""
        status, region, sweep = self.status, self.region, self.sweep
        wanted, n_nodes = int(status["room_wanted"]) + PADDING, len(self.graph.degrees)
        n_local, n_support = int(status["n_local"]), int(status["n_support"])
        n_edges, n_links = int(status["n_edges"]), int(status["n_links"])
        if n_edges + wanted > len(region.edges):
            length = 4 * (n_edges + wanted)
            region = _lengthened(region, ["edges"], length, n_edges)
            sweep = _lengthened(sweep, ["links"], 2 * length + 2, 2 * n_links)
            if len(self.graph.weights):
                region = _lengthened(region, ["weights"], length, n_edges)
                sweep = _lengthened(sweep, ["link_weights"], length + 1, n_links)
        if n_support == len(region.local):
            length = 4 * n_support
            region = _lengthened(region, ["local"], length, n_support)
            sweep = _lengthened(sweep, Sweep._fields[:6], length, n_support)
            self.log = _lengthened(self.log, ["latest"], length, n_support)
            self.mean = _lengthened(self.mean, ["value"], length, n_support)
        if min(n_local + wanted, n_nodes) >= len(region.node):
            length = min(4 * (n_local + wanted), n_nodes) + 1
            region = _lengthened(region, Region._fields[:5], length, n_local)
            self.mean = _lengthened(self.mean, ["mass"], length, n_local)
            self.queue = grown(self.queue, 2 * length, int(status["tail"]))
        self.region, self.sweep = region, sweep

    def new_page(self) -> None:
        """Set the full part of the log aside. All its records must have been swept."""
        status, (entries, values, records, latest) = self.status, self.log
        n_logged, n_support = int(status["n_logged"]), int(status["n_support"])
        if n_logged + n_support >= len(entries):
            if n_logged:
                self._pages.append(Page(_head(entries, n_logged), _head(values, n_logged)))
            entries, values = (grown(part, 2 * n_support + 1, 0) for part in (entries, values))
            status["n_logged"] = 0
        if status["n_records"] == len(records):
            self._records.append(_head(records, len(records)))
            self._n_set_aside += len(records)
            status["n_records"] = status["n_swept"] = 0
        self.log = LogPage(entries, values, records, latest)

    def trace(self) -> Trace:
        status, (entries, values, records, _) = self.status, self.log
        n_logged, records = int(status["n_logged"]), _head(records, int(status["n_records"]))
        last = [Page(_head(entries, n_logged), _head(values, n_logged))] if n_logged else []
        if self._records:
            parts = [part.view(np.uint8) for part in (*self._records, records)]
            records = np.concatenate(parts).view(RECORD)
        support = self.region.local[: max(status["n_recorded_support"], self._n_earlier_support)]
        nodes = self.region.node[support].astype(np.int64)
        return Trace(nodes, records, (*self._pages, *last))

    def release(self) -> None:
        """Let the next run reuse the initial arrays. An interrupted run does not call this."""
        if self._sizes[:2] == (FIRST_LOCALS, FIRST_SUPPORT):
            self.first.mean.mass[: self.status["n_local"]] = 0
            self.first.mean.value[: self.status["n_support"]] = 0
            _IDLE[self._sizes].append(self.first)

    def checkpoint(self) -> Checkpoint:
        n_local, n_support = self.status["n_local"], self.status["n_support"]
        support = self.region.local[:n_support].copy()
        return Checkpoint(
            self.reached().copy(),
            self.region.mass[:n_local].copy(),
            support,
            self.region.pushed["value"][support],
            float(self.status["eps_now"]),
            RunningMean(self.mean.mass[:n_local].copy(), self.mean.value[:n_support].copy()),
        )


def _lengthened(arrays: Any, names: Any, length: int, used: int) -> Any:
    return arrays._replace(**{name: grown(getattr(arrays, name), length, used) for name in names})
