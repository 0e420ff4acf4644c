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

# Why a kernel returned. After the first four it is called again.
OK, OUT_OF_FUEL, NEEDS_ROOM, LOG_FULL = range(4)
FINISHED, DEEP_ENOUGH, SUPPORT_FULL, MEMORY_FULL, DAMAGED_GRAPH = range(4, 9)

NO_ENTRY = 2**32 - 1
PADDING = 3  # at most, to make a row of `Region.edges` a multiple of four


def _struct(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# What a push needs of its node, one step from the local number. Only members have one.
SITE = _struct(
    value=np.float64,  # y
    degree=np.float64,
    first_edge=np.uint64,  # in `Region.edges`
    n_edges=np.uint64,
)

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
    n_links=np.int64,
    # The shelf being emptied. This round is [head, stop) of the queue, and the next [stop, tail).
    shelf=np.int64,
    gate=np.float64,
    level=np.float64,  # a push leaves rho times this
    head=np.uint64,
    stop=np.uint64,
    tail=np.uint64,
    is_crowded=np.uint8,
    is_unrecorded=np.uint8,  # the exact path has moved since its last record
    # The log
    log_length=np.int64,
    n_logged=np.int64,  # in the current page
    n_records=np.int64,  # in the current page
    n_recorded_members=np.int64,
    # The sweep, which follows the log
    n_replayed=np.int64,
    n_swept=np.int64,
    n_ranked=np.int64,
    sorting=np.int64,  # records to go before the last order is tried as a start again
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
    mass: NDArray[
        np.float64
    ]  # the residual times the degree, which a push adds to with no division
    inverse_degree: NDArray[np.float64]
    entry: NDArray[np.uint32]
    sites: NDArray[Any]
    # By entry number
    local: NDArray[np.uint32]
    # The members' neighbours as local numbers, and the weights, which are empty if there are none
    edges: NDArray[np.uint32]
    weights: NDArray[np.float64]


class Trail(NamedTuple):
    """A running mean of the recent states, from which the present one shows the way ahead."""

    mass: NDArray[np.float64]  # by local number
    value: NDArray[np.float64]  # by entry number


class LogPage(NamedTuple):
    """For each record, the new values of the nodes that were pushed since the one before."""

    entries: NDArray[np.uint32]
    values: NDArray[np.float64]
    records: NDArray[Any]
    latest: NDArray[np.float64]  # by entry number


class Sweep(NamedTuple):
    """By entry number, or by rank."""

    values: NDArray[np.float64]
    degrees: NDArray[np.float64]
    order: NDArray[np.uint32]
    spare: NDArray[np.uint32]
    rank: NDArray[np.uint32]
    closed: NDArray[np.float64]  # the weight of the edges to nodes ranked higher
    counts: NDArray[np.uint32]
    # Each edge between two members once, as two entry numbers, in the order of the later one
    links: NDArray[np.uint32]
    link_weights: NDArray[np.float64]
