"""The memory of one running diffusion. Kernels allocate nothing; they return and ask for room."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.heap import PADDING
from pprwidget.engine.order import blocks_needed
from pprwidget.engine.state import (
    BLOCK,
    BLOCK_SIZE,
    DIGIT_BITS,
    GROUP,
    MEMBER,
    RECORD,
    RUNG,
    SITE,
    STATUS,
    Csr,
    LogPage,
    Order,
    Queue,
    Region,
)
from pprwidget.engine.trace import Checkpoint, Floats, Page, Trace

# First sizes. Memory that is never written costs nothing, so they are generous, but they stay
# below 4 MB, where NumPy asks for huge pages that are slow to clear.
FIRST_LOCALS, FIRST_MEMBERS, FIRST_EDGES, FIRST_PAGE = 2**16, 2**14, 2**19, 2**16
_LARGEST_PAGE = 2**20
_FIRST_BLOCK_LIMIT = 32

# Bytes at the peak, with the copy that growing an array or handing over the result makes.
_LOCAL_BYTES, _MEMBER_BYTES, _EDGE_BYTES, _LOG_BYTES = 140, 150, 8, 12
_RECORD_BYTES = 2 * RECORD.itemsize + 16


def grown(array: NDArray[Any], length: int, used: int | None = None) -> NDArray[Any]:
    if length <= len(array):
        return array
    larger = np.empty(length, array.dtype)
    used = len(array) if used is None else used
    larger[:used] = array[:used]
    return larger


def _head(array: NDArray[Any], length: int) -> NDArray[Any]:
    """The start of an array; a copy if a view would keep much unused memory alive."""
    if 2 * length >= len(array):
        return array[:length]
    return array[:length].view(np.uint8).copy().view(array.dtype)


def _empty_order() -> tuple[NDArray[Any], ...]:
    """One group of one block, which takes any value."""
    ladder, blocks, groups = np.zeros(1, RUNG), np.zeros(1, BLOCK), np.zeros(1, GROUP)
    blocks["ceiling"], groups["n_blocks"] = np.inf, 1
    return ladder, blocks, groups, np.empty(0, np.uint32)


_EMPTY_ORDER = _empty_order()


def _new_order(n_members: int, old: tuple[NDArray[Any], ...]) -> Order:
    n_blocks = blocks_needed(n_members)
    order = Order(
        ladder=grown(old[0], n_blocks),
        blocks=grown(old[1], n_blocks),
        groups=grown(old[2], n_blocks // 4 + 1),
        cells=grown(old[3], n_blocks * BLOCK_SIZE),
        values=np.empty(n_members),
        ranking=np.empty(n_members, np.uint32),
        halfway=np.empty(n_members, np.uint32),
        counts=np.empty(2**DIGIT_BITS + 1, np.uint32),
    )
    order.ladder["block"][len(old[0]) :] = np.arange(len(old[0]), n_blocks)
    return order


class Workspace:
    def __init__(
        self, graph: Csr, weights: Floats | None, start: Checkpoint, earlier: Trace | None
    ) -> None:
        self.graph = graph
        self.statuses = np.zeros(1, STATUS)
        self.status = status = self.statuses[0]
        n_local, n_nodes = len(start.nodes), len(graph.degrees)
        locals_ = min(max(FIRST_LOCALS, 2 * n_local), n_nodes) + 1
        members = min(max(FIRST_MEMBERS, 2 * len(start.members)), n_nodes)

        self.region = region = Region(
            node=np.empty(locals_, np.uint32),
            residual=np.empty(locals_),
            inverse_degree=np.empty(locals_),
            height=np.empty(locals_, np.uint32),
            sites=np.empty(locals_, SITE),
            entry=np.empty(locals_, np.uint32),
            scratch=np.empty(locals_, np.uint32),
            members=np.empty(members, MEMBER),
            local=np.empty(members, np.uint32),
            first_weight=np.empty(members, np.uint64),
            moved=np.empty(members + 1, np.uint32),
            edges=np.empty(min(FIRST_EDGES, len(graph.neighbours)), np.uint32),
            weights=weights,
        )
        region.node[:n_local] = start.nodes
        region.residual[:n_local] = start.residuals
        region.inverse_degree[:n_local] = 1 / graph.degrees[start.nodes]
        region.height[:n_local] = 0
        region.sites["n_edges"][:n_local] = 0
        graph.slots[start.nodes] = np.arange(1, n_local + 1)

        self.queue = Queue(
            np.empty(2 * (locals_ + PADDING), np.uint32),
            np.empty(locals_ + PADDING),
            np.empty(locals_, np.uint32),
        )
        self.queue.keys[:PADDING] = -1

        self.order = _new_order(members, _EMPTY_ORDER)
        self.log = LogPage(
            np.empty(FIRST_PAGE, np.uint32), np.empty(FIRST_PAGE), np.empty(FIRST_PAGE, RECORD)
        )
        self._pages = list(earlier.pages) if earlier else []
        self._records = [earlier.records] if earlier else []
        if earlier:
            status["log_length"] = earlier.records["log_length"][-1]
            status["n_recorded_members"] = len(earlier.nodes)
        status["n_local"], status["n_blocks"], status["n_groups"] = n_local, 1, 1
        status["block_limit"] = _FIRST_BLOCK_LIMIT
        status["eps_now"], status["gate"], status["gate_width"] = start.eps_now, np.inf, 0.125

    @property
    def n_records(self) -> int:
        return int(self.status["n_records"]) + sum(map(len, self._records))

    def bytes_needed(self) -> int:
        status = self.status
        return int(
            _LOCAL_BYTES * status["n_local"]
            + _MEMBER_BYTES * status["n_members"]
            + _EDGE_BYTES * status["n_edges"]
            + _LOG_BYTES * (status["log_length"] + status["n_moved"])
            + _RECORD_BYTES * self.n_records
        )

    def reached(self) -> NDArray[np.uint32]:
        return self.region.node[: self.status["n_local"]]

    def make_room(self) -> None:
        """Grow whatever was too small for the node that is about to enter."""
        status, region = self.status, self.region
        wanted, n_nodes = int(status["room_wanted"]), len(self.graph.degrees)
        n_local, n_members = int(status["n_local"]), int(status["n_members"])
        n_edges = int(status["n_edges"])
        changes = {}
        if n_edges + wanted > len(region.edges):
            changes["edges"] = grown(region.edges, 4 * (n_edges + wanted), n_edges)
        if n_members == len(region.members):
            for name in ("members", "local", "first_weight"):
                changes[name] = grown(getattr(region, name), 4 * n_members)
            changes["moved"] = grown(region.moved, 4 * n_members + 1)
            self.order = _new_order(4 * n_members, self.order)
        if min(n_local + wanted, n_nodes) >= len(region.node):
            length = min(4 * (n_local + wanted), n_nodes) + 1
            for name in (
                "node",
                "residual",
                "inverse_degree",
                "height",
                "sites",
                "entry",
                "scratch",
            ):
                changes[name] = grown(getattr(region, name), length, n_local)
            self._grow_queue(length, n_local)
        self.region = region._replace(**changes)

    def _grow_queue(self, length: int, n_local: int) -> None:
        locals_, keys, place = self.queue
        used = int(self.status["queue_start"] + self.status["n_queued"]) + PADDING
        self.queue = Queue(
            grown(locals_, 2 * (length + PADDING), used),
            grown(keys, length + PADDING, int(self.status["n_queued"]) + PADDING),
            grown(place, length, n_local),
        )

    def turn_page(self) -> None:
        entries, values, records = self.log
        if self.status["n_logged"] == len(entries):
            self._pages.append(Page(entries, values))
            length = min(4 * len(entries), _LARGEST_PAGE)
            entries, values = np.empty(length, np.uint32), np.empty(length)
            self.status["n_logged"] = 0
        if self.status["n_records"] == len(records):
            self._records.append(records)
            records = np.empty(min(4 * len(records), _LARGEST_PAGE), RECORD)
            self.status["n_records"] = 0
        self.log = LogPage(entries, values, records)

    def trace(self) -> Trace:
        status, (entries, values, records) = self.status, self.log
        pages, unclaimed = [], int(status["log_length"])
        for page in (*self._pages, Page(entries, values)):
            # The log may run on into a record that was never finished.
            if unclaimed > 0:
                pages.append(Page(*(_head(part, unclaimed) for part in page)))
            unclaimed -= len(page.entries)
        records = (
            records[: status["n_records"]] if self._records else _head(records, self.n_records)
        )
        if self._records:
            # Joined as bytes, because NumPy copies structured arrays field by field.
            parts = [part.view(np.uint8) for part in (*self._records, records)]
            records = np.concatenate(parts).view(RECORD)
        members = self.region.local[: status["n_recorded_members"]]
        nodes = self.region.node[members].astype(np.int64)
        return Trace(nodes, records, tuple(pages))

    def checkpoint(self) -> Checkpoint:
        members = self.region.local[: self.status["n_members"]].copy()
        return Checkpoint(
            self.reached().copy(),
            self.region.residual[: self.status["n_local"]].copy(),
            members,
            self.region.sites["value"][members],
            float(self.status["eps_now"]),
        )
