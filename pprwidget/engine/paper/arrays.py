"""The arrays that the paper's path needs, beside the region and the log."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.state import Region, struct
from pprwidget.engine.workspace import grown

BLOCK_SIZE = 64
_FIRST_BLOCK_LIMIT = 32
_HEAP_PADDING = 8  # a node's four children are read without asking how many exist

PUSHING = struct(
    n_queued=np.int64,
    cutoff=np.float64,  # only residuals at or above this are in the heap
    width=np.float64,  # the share by which the cutoff falls next
    work_at_refill=np.int64,
    n_moved=np.int64,
)

# A node of the support, as the sweep last saw it.
RANKED = struct(
    value=np.float64,
    gain=np.float64,  # what the cut grows by when this node joins those ranked above it
    degree=np.float64,
    block=np.uint32,
    cell=np.uint32,  # its position in the block
)

# The totals of consecutive nodes in the sweep order.
_TOTALS = {
    "gain": np.float64,
    "volume": np.float64,
    "least_excess": np.float64,  # no prefix has a sum of (gain - slope * degree) below this
    "slope": np.float64,
    "size": np.int32,
}

GROUP = struct(**_TOTALS, n_blocks=np.int32)

BLOCK = struct(
    **_TOTALS,
    position=np.uint32,  # in `Order.sequence`
    ceiling=np.float64,  # a value below this does not belong in a higher block
    group=np.uint32,
    is_sorted=np.uint8,
    # What the search found when it last looked inside, after a prefix of this cut and volume
    is_fresh=np.uint8,  # unchanged since then
    best_cell=np.uint8,
    cut_before=np.float64,
    volume_before=np.float64,
    best_conductance=np.float64,
    best_cut=np.float64,
    best_volume=np.float64,
)

# A block's number, and the lowest value and entry number that belong in it.
BOUNDARY = struct(floor=np.float64, floor_entry=np.uint32, block=np.uint32)

SWEEPING = struct(
    total_volume=np.float64,
    volume_cap=np.float64,
    work=np.int64,  # in this slice
    n_ranked=np.int64,
    n_blocks=np.int64,
    n_groups=np.int64,
    block_limit=np.int64,  # an even size, at which a block splits
    last_conductance=np.float64,
    best_entry=np.int64,
    best_size=np.int64,
    best_cut=np.float64,
    best_volume=np.float64,
    # The last prefix whose cut was summed. The size is 0 once another node may have entered it.
    summed_size=np.int64,
    summed_threshold=np.float64,
    summed_cut=np.float64,
)


class Queue(NamedTuple):
    """A max-heap of residuals, and the nodes that have been pushed since the last record."""

    state: NDArray[Any]  # one PUSHING
    keys: NDArray[np.float64]  # -1 past the end
    locals: NDArray[np.uint32]
    place: NDArray[np.uint32]  # by local number
    risen: NDArray[np.uint32]  # scratch
    moved: NDArray[np.uint32]  # entry numbers
    has_moved: NDArray[np.uint8]  # by entry number


class Order(NamedTuple):
    """The sweep order, in blocks of nodes with adjacent values."""

    state: NDArray[Any]  # one SWEEPING
    ranked: NDArray[Any]  # by entry number
    sequence: NDArray[Any]  # the blocks by falling value, then unused ones
    blocks: NDArray[Any]
    groups: NDArray[Any]  # runs of consecutive blocks, in order
    cells: NDArray[np.uint32]  # BLOCK_SIZE entry numbers for each block
    height: NDArray[np.uint32]  # by local number: the value, coarsely; 0 if not ranked
    near: NDArray[np.uint32]  # scratch


def new_queue(n_support: int) -> Queue:
    """An empty heap. A resumed run's first record logs its whole support, for the sweep to rank."""
    state, none = np.zeros(1, PUSHING), np.empty(0, np.uint32)
    state["cutoff"], state["width"], state["n_moved"] = np.inf, 0.125, n_support
    moved, has_moved = np.arange(n_support, dtype=np.uint32), np.ones(n_support, np.uint8)
    return Queue(state, np.full(_HEAP_PADDING, -1.0), none, none, none, moved, has_moved)


def new_order(total_volume: float, volume_cap: float) -> Order:
    """One group of one block, which takes any value."""
    state, none = np.zeros(1, SWEEPING), np.empty(0, np.uint32)
    state["total_volume"], state["volume_cap"] = total_volume, volume_cap
    state["n_blocks"], state["n_groups"], state["block_limit"] = 1, 1, _FIRST_BLOCK_LIMIT
    sequence, blocks, groups = np.zeros(1, BOUNDARY), np.zeros(1, BLOCK), np.zeros(1, GROUP)
    blocks["ceiling"], groups["n_blocks"] = np.inf, 1
    return Order(state, np.empty(0, RANKED), sequence, blocks, groups, none, none, none)


def queue_for(region: Region, queue: Queue) -> Queue:
    """The queue, with room for all that the region can hold."""
    n_local, n_support = len(region.node) + _HEAP_PADDING, len(region.local) + 1
    by_local = (grown(array, n_local) for array in queue[1:5])
    return Queue._make([queue.state, *by_local, *(grown(array, n_support) for array in queue[5:])])


def order_for(region: Region, order: Order) -> Order:
    """The order, with room for all that the region can hold."""
    # Blocks stay a third full on average. The constant covers the time while they are small.
    n_blocks = 3 * len(region.local) // BLOCK_SIZE + 4 * BLOCK_SIZE
    sequence = grown(order.sequence, n_blocks)
    sequence["block"][len(order.sequence) :] = np.arange(len(order.sequence), n_blocks)
    return Order(
        order.state,
        grown(order.ranked, len(region.local)),
        sequence,
        grown(order.blocks, n_blocks),
        grown(order.groups, n_blocks // 4 + 1),
        grown(order.cells, n_blocks * BLOCK_SIZE),
        grown(order.height, len(region.node)),
        grown(order.near, len(region.node)),
    )
