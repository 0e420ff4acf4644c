"""The arrays that the kernels work on.

A diffusion numbers nodes locally, twice over, so that its memory is dense and small:

- a *local* number for each node that has held residual, in the order reached;
- an *entry* number for each node that has been pushed (a *member*), in the order of entry.

Indices are unsigned because numba then leaves out its test for negative ones.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

BLOCK_SIZE = 64
DIGIT_BITS = 10

# Why a kernel returned. After the first four it is called again.
OK, OUT_OF_FUEL, NEEDS_ROOM, LOG_FULL = range(4)
FINISHED, DEEP_ENOUGH, SUPPORT_FULL, MEMORY_FULL, DAMAGED_GRAPH = range(4, 9)


def _struct(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# What a push needs of its node, one step from the local number.
SITE = _struct(
    value=np.float64,  # y
    first_edge=np.uint64,
    n_edges=np.uint32,  # 0 until the node is a member
    moved=np.uint32,  # 1 if pushed since the last record
)

MEMBER = _struct(
    ranked=np.float64,  # y as the sweep last saw it
    gain=np.float64,  # what the cut grows by when this node joins those ranked above it
    degree=np.float64,
    block=np.uint32,
    cell=np.uint32,
)

# A stretch of the sweep order.
_STRETCH = {
    "gain": np.float64,
    "volume": np.float64,
    "dip": np.float64,  # no prefix of it has a sum of (gain - slope * degree) below this
    "slope": np.float64,
    "size": np.int32,
}

GROUP = _struct(**_STRETCH, n_blocks=np.int32)

BLOCK = _struct(
    **_STRETCH,
    rung=np.uint32,
    ceiling=np.float64,  # a value below this does not belong in a higher block
    group=np.uint32,
    is_sorted=np.uint8,
    # What the search found when it last looked inside, after a prefix of this cut and volume
    is_fresh=np.uint8,  # unchanged since then
    best_cell=np.uint8,
    cut_before=np.float64,
    volume_before=np.float64,
    least=np.float64,
    best_cut=np.float64,
    best_volume=np.float64,
)

RUNG = _struct(floor=np.float64, floor_entry=np.uint32, block=np.uint32)

RECORD = _struct(
    eps=np.float64,
    conductance=np.float64,
    cut=np.float64,
    volume=np.float64,
    log_length=np.int64,
    size=np.int64,
    threshold=np.float64,
)

STATUS = _struct(
    # The problem
    alpha=np.float64,
    rho=np.float64,
    eps_min=np.float64,
    eps_max=np.float64,
    total_volume=np.float64,
    volume_cap=np.float64,
    # When to return early
    pause_at=np.int64,
    enough_members=np.int64,
    enough_work=np.int64,
    max_support=np.int64,
    room_wanted=np.int64,
    # Progress
    eps_now=np.float64,
    work=np.int64,  # edge visits, with a few more counted for each push and record
    n_pushes=np.int64,
    n_local=np.int64,
    n_members=np.int64,
    n_edges=np.int64,
    # The queue of residuals
    n_queued=np.int64,
    queue_start=np.int64,
    gate=np.float64,
    gate_width=np.float64,
    work_at_refill=np.int64,
    shelf=np.int64,
    # The sweep
    n_moved=np.int64,
    n_reranked=np.int64,
    n_ranked=np.int64,
    n_blocks=np.int64,
    block_limit=np.int64,  # an even size, at which a block splits
    n_groups=np.int64,
    last_conductance=np.float64,
    best_entry=np.int64,
    best_size=np.int64,
    best_cut=np.float64,
    best_volume=np.float64,
    # The log
    log_length=np.int64,
    n_logged=np.int64,  # in the current page
    n_records=np.int64,  # in the current page
    n_recorded_members=np.int64,
)


class Csr(NamedTuple):
    offsets: NDArray[np.int64]
    neighbours: NDArray[np.uint32]
    degrees: NDArray[np.float64]
    slots: NDArray[np.uint32]  # local number + 1 by graph node; 0 if not reached


class Region(NamedTuple):
    """The part of the graph that the diffusion has reached."""

    # By local number
    node: NDArray[np.uint32]
    residual: NDArray[np.float64]
    inverse_degree: NDArray[np.float64]
    height: NDArray[np.uint32]  # `MEMBER.ranked`, coarsely, for neighbours to see; 0 if unranked
    sites: NDArray[Any]
    entry: NDArray[np.uint32]
    scratch: NDArray[np.uint32]
    # By entry number
    members: NDArray[Any]
    local: NDArray[np.uint32]
    first_weight: NDArray[np.uint64]
    moved: NDArray[np.uint32]  # the local numbers of those pushed since the last record
    # The members' neighbours, as local numbers
    edges: NDArray[np.uint32]
    # The graph's own array. With None, numba compiles kernels that never look for a weight.
    weights: NDArray[np.float64] | None


class Queue(NamedTuple):
    """A max-heap for the path; for the grid, `locals` alone is a plain queue."""

    locals: NDArray[np.uint32]
    keys: NDArray[np.float64]
    place: NDArray[np.uint32]  # by local number


class Order(NamedTuple):
    """The sweep order, in blocks of nodes with adjacent values."""

    ladder: NDArray[Any]  # the blocks, highest values first, and then the unused ones
    blocks: NDArray[Any]
    groups: NDArray[Any]  # runs of rungs, in order
    cells: NDArray[np.uint32]  # BLOCK_SIZE entry numbers for each block
    # Room for sorting all members at once
    values: NDArray[np.float64]
    ranking: NDArray[np.uint32]
    halfway: NDArray[np.uint32]
    counts: NDArray[np.uint32]


class LogPage(NamedTuple):
    """For each record, the new values of the nodes that were pushed since the one before."""

    entries: NDArray[np.uint32]
    values: NDArray[np.float64]
    records: NDArray[Any]
