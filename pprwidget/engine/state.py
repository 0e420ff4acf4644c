"""The arrays that the kernels work on.

A diffusion renumbers the nodes that it touches, so that its arrays are small and contiguous:

- Each node that has held residual gets a *local* number, in the order reached. These nodes are
  the *region*.
- Each node that has been pushed also gets an *entry* number, in the order of its first push.
  These nodes are the *support*: they alone have a value.

Indices are unsigned because numba then leaves out its test for negative ones.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# Why a kernel returned. After the first four it is called again.
OK, PAUSED, NEEDS_ROOM, LOG_FULL = range(4)
FINISHED, DEEP_ENOUGH, SUPPORT_FULL, MEMORY_FULL, DAMAGED_GRAPH = range(4, 9)

NO_ENTRY = 2**32 - 1
PADDING = 3  # at most, to make a row of `Region.edges` a multiple of four


def struct(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# All that a push reads of its node, stored together. It is filled in only for the support.
PUSHED_NODE = struct(
    value=np.float64,  # y
    degree=np.float64,
    first_edge=np.uint64,  # in `Region.edges`
    n_edges=np.uint64,
)

RECORD = struct(
    eps=np.float64,
    conductance=np.float64,
    cut=np.float64,
    volume=np.float64,
    log_length=np.int64,
    size=np.int64,
    threshold=np.float64,
)

STATUS = struct(
    # The problem
    alpha=np.float64,
    rho=np.float64,
    eps_min=np.float64,
    eps_max=np.float64,
    resolution=np.float64,  # 0 if not given
    total_volume=np.float64,
    volume_cap=np.float64,
    is_thinned=np.uint8,  # only the first record of each band of eps is kept, and the last
    # When to return early
    pause_at=np.int64,  # a value of `work`
    enough_support=np.int64,
    enough_work=np.int64,
    settled_eps=np.float64,  # with the next: stop at the first band of eps that is past both
    settled_volume=np.float64,
    max_support=np.int64,
    room_wanted=np.int64,  # the number of edges of the node that did not fit
    # Progress
    eps_now=np.float64,
    work=np.int64,  # edge visits, with a few more counted for each push and record
    n_pushes=np.int64,
    n_local=np.int64,
    n_support=np.int64,
    support_volume=np.float64,
    n_edges=np.int64,
    n_links=np.int64,
    # The shelf being pushed. This round is queue[head:stop], and the next is queue[stop:tail].
    shelf=np.int64,  # the position in the grid
    cutoff=np.float64,  # residuals at or above this are pushed
    least_eps=np.float64,  # a path's next record is at no smaller eps
    level=np.float64,  # a push leaves rho times this
    head=np.uint64,
    stop=np.uint64,
    tail=np.uint64,
    is_dense=np.uint8,  # see rounds.py
    is_unrecorded=np.uint8,  # the exact path has moved since its last record
    # The log
    log_length=np.int64,
    n_logged=np.int64,  # in the current page
    n_records=np.int64,  # in the current page
    n_recorded_support=np.int64,
    # The sweep, which follows the log
    n_replayed=np.int64,
    n_swept=np.int64,
    n_ranked=np.int64,
    sorting=np.int64,  # records left until sorting starts from the previous order again
)


class Csr(NamedTuple):
    """The graph's adjacency arrays, and one array of scratch as long as the graph."""

    offsets: NDArray[np.int64]
    neighbours: NDArray[np.uint32]
    weights: NDArray[np.float64]  # empty for an unweighted graph
    degrees: NDArray[np.float64]
    slots: NDArray[np.uint32]  # local number + 1 by graph node; 0 if not reached


class Region(NamedTuple):
    """The part of the graph that the diffusion has reached."""

    # By local number
    node: NDArray[np.uint32]
    mass: NDArray[np.float64]  # residual times degree, so that a push needs no division
    inverse_degree: NDArray[np.float64]
    entry: NDArray[np.uint32]
    pushed: NDArray[Any]
    # By entry number
    local: NDArray[np.uint32]
    # The support's rows, as local numbers. `weights` is empty for an unweighted graph.
    edges: NDArray[np.uint32]
    weights: NDArray[np.float64]


class RunningMean(NamedTuple):
    """An exponential mean of recent states. The present state minus this is the recent change."""

    mass: NDArray[np.float64]  # by local number
    value: NDArray[np.float64]  # by entry number


class LogPage(NamedTuple):
    """For each record, the new values of the nodes that were pushed since the one before."""

    entries: NDArray[np.uint32]
    values: NDArray[np.float64]
    records: NDArray[Any]
    latest: NDArray[np.float64]  # by entry number


class Sweep(NamedTuple):
    """The sweep's working arrays. `order` and `closed` are by rank, the others by entry number."""

    values: NDArray[np.float64]
    degrees: NDArray[np.float64]
    order: NDArray[np.uint32]
    spare: NDArray[np.uint32]  # scratch
    rank: NDArray[np.uint32]
    closed: NDArray[np.float64]  # the weight of the edges to nodes ranked higher
    counts: NDArray[np.uint32]  # scratch for the radix sort
    # Each edge within the support once, as a pair of entry numbers, sorted by the later one
    links: NDArray[np.uint32]
    link_weights: NDArray[np.float64]


class Arrays(NamedTuple):
    """All that a run by shelves writes to."""

    region: Region
    mean: RunningMean  # starts as zeros: a node has no mass or value until it is reached
    queue: NDArray[np.uint32]
    sweep: Sweep
    log: LogPage
