"""The memory of one running diffusion. Kernels allocate nothing; they return and ask for room."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.sorting import DIGIT_BITS
from pprwidget.engine.state import (
    NO_ENTRY,
    PADDING,
    RECORD,
    SITE,
    STATUS,
    Csr,
    LogPage,
    Region,
    Sweep,
    Trail,
)
from pprwidget.engine.trace import Checkpoint, Floats, Page, Trace

# First sizes. Memory that is never written costs nothing, so they are generous, but they stay
# below 4 MB, where NumPy asks for huge pages that are slow to clear.
FIRST_LOCALS, FIRST_MEMBERS, FIRST_EDGES, FIRST_PAGE = 2**16, 2**14, 2**19 - 2**10, 2**18
_RECORDS = 2**11

# Bytes at the peak, with the copy that growing an array or handing over the result makes.
_LOCAL_BYTES, _MEMBER_BYTES, _EDGE_BYTES, _LOG_BYTES = 140, 130, 16, 12
_RECORD_BYTES = 2 * RECORD.itemsize + 16


def grown(array: NDArray[Any], length: int, used: int | None = None) -> NDArray[Any]:
    """With zeros after the part that was used."""
    if length <= len(array):
        return array
    larger = np.zeros(length, array.dtype)
    used = len(array) if used is None else used
    larger[:used] = array[:used]
    return larger


def _head(array: NDArray[Any], length: int) -> NDArray[Any]:
    """A copy of the start of an array, as bytes, since NumPy copies records field by field."""
    return array[:length].view(np.uint8).copy().view(array.dtype)


class _Arrays(NamedTuple):
    region: Region
    trail: Trail  # zeros, since a node that is reached later had no mass and no value before
    queue: NDArray[np.uint32]
    sweep: Sweep
    log: LogPage


# For a run of a millisecond, fresh memory would cost as much as the pushes.
_IDLE: defaultdict[tuple[int, ...], list[_Arrays]] = defaultdict(list)


def _borrow(sizes: tuple[int, ...]) -> _Arrays:
    with suppress(IndexError):
        return _IDLE.get(sizes, []).pop()
    locals_, members, edges, page = sizes

    def whole(length: int) -> NDArray[np.uint32]:
        return np.empty(length, np.uint32)

    return _Arrays(
        Region(
            node=whole(locals_),
            mass=np.empty(locals_),
            inverse_degree=np.empty(locals_),
            entry=whole(locals_),
            sites=np.empty(locals_, SITE),
            local=whole(members),
            edges=whole(edges),
            weights=np.empty(edges),
        ),
        Trail(np.zeros(locals_), np.zeros(members)),
        whole(2 * locals_),
        Sweep(
            values=np.empty(members),
            degrees=np.empty(members),
            order=whole(members),
            spare=whole(members),
            rank=whole(members),
            closed=np.empty(members),
            counts=whole(2**DIGIT_BITS),
            links=whole(2 * edges + 2),
            link_weights=np.empty(edges + 1),
        ),
        LogPage(
            whole(page), np.empty(page), np.empty(min(page, _RECORDS), RECORD), np.empty(members)
        ),
    )


class Workspace:
    def __init__(
        self, graph: Csr, weights: Floats, start: Checkpoint, earlier: Trace | None
    ) -> None:
        self.graph, self.weights = graph, weights
        self.statuses = np.zeros(1, STATUS)
        self.status = status = self.statuses[0]
        n_local, n_members = len(start.nodes), len(start.members)
        self._sizes = (
            max(FIRST_LOCALS, 2 * n_local),
            max(FIRST_MEMBERS, 2 * n_members),
            FIRST_EDGES,
            FIRST_PAGE,
        )
        self._first = _borrow(self._sizes)
        region, self.trail, self.queue, self.sweep, self.log = self._first
        if not len(weights):
            region = region._replace(weights=region.weights[:0])
            self.sweep = self.sweep._replace(link_weights=self.sweep.link_weights[:0])
        self.region = region
        region.node[:n_local] = start.nodes
        region.mass[:n_local] = start.masses
        region.inverse_degree[:n_local] = 1 / graph.degrees[start.nodes]
        region.entry[:n_local] = NO_ENTRY
        graph.slots[start.nodes] = np.arange(1, n_local + 1)
        self.trail.mass[:n_local], self.trail.value[:n_members] = start.trail
        self._pages = list(earlier.pages) if earlier else []
        self._records = [earlier.records] if earlier else []
        self._n_earlier_members = len(earlier.nodes) if earlier else 0
        if earlier:
            status["log_length"] = status["n_replayed"] = earlier.records["log_length"][-1]
        status["n_local"], status["eps_now"], status["gate"] = n_local, start.eps_now, np.inf

    @property
    def n_records(self) -> int:
        return int(self.status["n_records"]) + sum(map(len, self._records))

    def bytes_needed(self) -> int:
        status = self.status
        return int(
            _LOCAL_BYTES * status["n_local"]
            + (_MEMBER_BYTES + _LOG_BYTES) * status["n_members"]
            + _EDGE_BYTES * (3 if len(self.weights) else 1) * status["n_edges"]
            + _LOG_BYTES * status["log_length"]
            + _RECORD_BYTES * self.n_records
        )

    def reached(self) -> NDArray[np.uint32]:
        return self.region.node[: self.status["n_local"]]

    def make_room(self) -> None:
        """Grow whatever was too small for the node that is about to enter."""
        status, region, sweep = self.status, self.region, self.sweep
        wanted, n_nodes = int(status["room_wanted"]) + PADDING, len(self.graph.degrees)
        n_local, n_members = int(status["n_local"]), int(status["n_members"])
        n_edges, n_links = int(status["n_edges"]), int(status["n_links"])
        if n_edges + wanted > len(region.edges):
            length = 4 * (n_edges + wanted)
            region = _lengthened(region, ["edges"], length, n_edges)
            sweep = _lengthened(sweep, ["links"], 2 * length + 2, 2 * n_links)
            if len(self.weights):
                region = _lengthened(region, ["weights"], length, n_edges)
                sweep = _lengthened(sweep, ["link_weights"], length + 1, n_links)
        if n_members == len(region.local):
            length = 4 * n_members
            region = _lengthened(region, ["local"], length, n_members)
            sweep = _lengthened(sweep, Sweep._fields[:6], length, n_members)
            self.log = _lengthened(self.log, ["latest"], length, n_members)
            self.trail = _lengthened(self.trail, ["value"], length, n_members)
        if min(n_local + wanted, n_nodes) >= len(region.node):
            length = min(4 * (n_local + wanted), n_nodes) + 1
            region = _lengthened(region, Region._fields[:5], length, n_local)
            self.trail = _lengthened(self.trail, ["mass"], length, n_local)
            self.queue = grown(self.queue, 2 * length, int(status["tail"]))
        self.region, self.sweep = region, sweep

    def turn_page(self) -> None:
        """The sweep must have caught up."""
        status, (entries, values, records, latest) = self.status, self.log
        n_logged, n_members = int(status["n_logged"]), int(status["n_members"])
        if n_logged + n_members >= len(entries):
            if n_logged:
                self._pages.append(Page(_head(entries, n_logged), _head(values, n_logged)))
            entries, values = (grown(part, 2 * n_members + 1, 0) for part in (entries, values))
            status["n_logged"] = 0
        if status["n_records"] == len(records):
            self._records.append(_head(records, len(records)))
            status["n_records"] = status["n_swept"] = 0
        self.log = LogPage(entries, values, records, latest)

    def trace(self) -> Trace:
        status, (entries, values, records, _) = self.status, self.log
        n_logged, records = int(status["n_logged"]), _head(records, int(status["n_records"]))
        last = [Page(_head(entries, n_logged), _head(values, n_logged))] if n_logged else []
        if self._records:
            parts = [part.view(np.uint8) for part in (*self._records, records)]
            records = np.concatenate(parts).view(RECORD)
        members = self.region.local[: max(status["n_recorded_members"], self._n_earlier_members)]
        nodes = self.region.node[members].astype(np.int64)
        return Trace(nodes, records, (*self._pages, *last))

    def release(self) -> None:
        """Hand the first arrays on to the next run. One that is interrupted never does."""
        if self._sizes[:2] == (FIRST_LOCALS, FIRST_MEMBERS):
            self._first.trail.mass[: self.status["n_local"]] = 0
            self._first.trail.value[: self.status["n_members"]] = 0
            _IDLE[self._sizes].append(self._first)

    def checkpoint(self) -> Checkpoint:
        n_local, n_members = self.status["n_local"], self.status["n_members"]
        members = self.region.local[:n_members].copy()
        return Checkpoint(
            self.reached().copy(),
            self.region.mass[:n_local].copy(),
            members,
            self.region.sites["value"][members],
            float(self.status["eps_now"]),
            Trail(self.trail.mass[:n_local].copy(), self.trail.value[:n_members].copy()),
        )


def _lengthened(arrays: Any, names: Any, length: int, used: int) -> Any:
    return arrays._replace(**{name: grown(getattr(arrays, name), length, used) for name in names})
