"""The sweep order: nodes by falling value, and by entry number where values are equal.

The order is cut into blocks, and the blocks are gathered into groups. A node that rises leaves one
block and joins another at the same cost however many ranks it passes. A block is sorted only when
the search for the best cut has to look inside it.
"""

import math
from typing import Any

import numpy as np
from numpy import int64

from pprwidget._jit import float_bits, inline, select, uint64
from pprwidget.engine.paper.arrays import BLOCK_SIZE, Order


@inline
def outranks(value: float, entry: Any, other_value: float, other_entry: Any) -> Any:
    """Floats that are not both negative compare as their bits do, which needs no branch."""
    bits, other_bits = float_bits(value), float_bits(other_value)
    return bits + (entry < other_entry) > other_bits


@inline
def lose_gain(order: Order, block: Any, loss: float) -> None:
    """Account for a node of the block whose gain has fallen."""
    group = order.groups[block.group]
    block.gain -= loss
    block.least_excess -= loss
    group.gain -= loss
    group.least_excess -= loss
    block.is_fresh = 0


@inline
def loosen_bounds(order: Order, block: Any, gain: float, degree: float) -> None:
    """Account for prefixes that take a node in (or lose it, with both signs flipped)."""
    group = order.groups[block.group]
    block.least_excess += min(gain - block.slope * degree, 0.0)
    group.least_excess += min(gain - group.slope * degree, 0.0)
    block.is_sorted = block.is_fresh = 0


@inline
def _resize(order: Order, block: Any, gain: float, degree: float, size: int) -> None:
    group = order.groups[block.group]
    loosen_bounds(order, block, gain, degree)
    block.gain += gain
    block.volume += degree
    block.size += size
    group.gain += gain
    group.volume += degree
    group.size += size


@inline
def take_out(order: Order, node: Any) -> None:
    block = order.blocks[node.block]
    _resize(order, block, -node.gain, -node.degree, -1)
    first = uint64(node.block) * uint64(BLOCK_SIZE)
    last = order.cells[first + uint64(block.size)]
    order.cells[first + uint64(node.cell)] = last
    order.ranked[last].cell = node.cell


@inline
def put_in(order: Order, state: Any, entry: Any) -> None:
    """Put a node in the block for its value."""
    node = order.ranked[entry]
    position = _find_position(order, state, node.value, entry)
    number = order.sequence[position].block
    block = order.blocks[number]
    _place(order, entry, number, block.size)
    _resize(order, block, node.gain, node.degree, 1)
    if block.size == state.block_limit:
        _split(order, state, position)
        # Small blocks are quick to search, and large ones are few.
        suitable = min(2 * int(math.sqrt(state.n_ranked) / 2), BLOCK_SIZE)
        state.block_limit = max(state.block_limit, suitable)
        is_sparse = state.n_blocks > 3 * state.n_ranked // state.block_limit + 2
        if is_sparse:
            _merge_small_blocks(order, state)
        if is_sparse or order.groups[block.group].n_blocks ** 2 > 2 * state.n_blocks + 64:
            _regroup(order, state)


@inline
def _fill_block(order: Order, number: Any, start: Any, size: Any) -> None:
    """Make a block of entries that are already in order."""
    block = order.blocks[number]
    gain, volume, excess = 0.0, 0.0, 0.0
    for cell in range(size):
        entry = order.cells[start + cell]
        _place(order, entry, number, cell)
        gain += order.ranked[entry].gain
        volume += order.ranked[entry].degree
        excess = min(excess, gain - block.slope * volume)
    block.gain, block.volume, block.least_excess, block.size = gain, volume, excess, size
    block.is_sorted, block.is_fresh = 1, 0


@inline
def _place(order: Order, entry: Any, number: Any, cell: Any) -> None:
    order.ranked[entry].block, order.ranked[entry].cell = number, cell
    order.cells[uint64(number) * uint64(BLOCK_SIZE) + uint64(cell)] = entry


@inline
def _find_position(order: Order, state: Any, value: float, entry: Any) -> Any:
    """The position of the highest block whose floor does not outrank the node."""
    low, span = uint64(0), uint64(state.n_blocks)
    while span > 1:
        half = span >> uint64(1)
        above = order.sequence[low + half - uint64(1)]
        low = select(outranks(above.floor, above.floor_entry, value, entry), low + half, low)
        span -= half
    return low


@inline
def sort_block(order: Order, number: Any) -> None:
    """An insertion sort, since little changes between two looks at a block."""
    block = order.blocks[number]
    first = uint64(number) * uint64(BLOCK_SIZE)
    stop = first + uint64(block.size)
    for start in range(first + uint64(1), stop):
        entry = order.cells[start]
        value = order.ranked[entry].value
        at = start
        while at > first:
            above = order.cells[at - uint64(1)]
            if not outranks(value, entry, order.ranked[above].value, above):
                break
            order.cells[at] = above
            at -= uint64(1)
        order.cells[at] = entry
    for at in range(first, stop):
        order.ranked[order.cells[at]].cell = at - first
    block.is_sorted = 1


@inline
def _split(order: Order, state: Any, position: Any) -> None:
    """Give the lower half of a full block to a new block in the same group."""
    sequence, blocks = order.sequence, order.blocks
    upper, lower = sequence[position].block, sequence[state.n_blocks].block
    for at in range(state.n_blocks, int64(position), -1):
        sequence[at] = sequence[at - 1]
        blocks[sequence[at].block].position = at
    state.n_blocks += 1
    sequence[position + uint64(1)].block = lower
    sort_block(order, upper)
    blocks[lower] = blocks[upper]
    blocks[upper].position = position
    order.groups[blocks[upper].group].n_blocks += 1
    first, half = uint64(upper) * uint64(BLOCK_SIZE), uint64(state.block_limit // 2)
    for number, start in ((upper, first), (lower, first + half)):
        _fill_block(order, number, start, half)
    floor_entry = order.cells[first + half - uint64(1)]
    sequence[position].floor_entry = floor_entry
    sequence[position].floor = blocks[lower].ceiling = order.ranked[floor_entry].value


@inline
def _merge_small_blocks(order: Order, state: Any) -> None:
    """Afterwards any two adjacent blocks hold over 3/4 of the limit, which bounds their number."""
    sequence = order.sequence
    kept = 0
    for at in range(1, state.n_blocks):
        upper, lower = sequence[kept].block, sequence[at].block
        block, other = order.blocks[upper], order.blocks[lower]
        if block.size + other.size <= 3 * state.block_limit // 4:
            for cell in range(other.size):
                entry = order.cells[lower * BLOCK_SIZE + cell]
                _place(order, entry, upper, block.size + cell)
            block.least_excess = min(
                block.least_excess, excess_after(block.gain, block.volume, block.slope, other)
            )
            block.gain += other.gain
            block.volume += other.volume
            block.size += other.size
            block.is_sorted = block.is_fresh = 0
        else:
            kept += 1
            sequence[at].block = sequence[kept].block
            sequence[kept].block = lower
            other.position = kept
        sequence[kept].floor = sequence[at].floor
        sequence[kept].floor_entry = sequence[at].floor_entry
    state.n_blocks = kept + 1


@inline
def excess_after(gain: float, volume: float, slope: float, block: Any) -> float:
    """A block's least excess at another slope, after nodes of this gain and volume."""
    within: float = block.least_excess - max(slope - block.slope, 0.0) * block.volume
    return gain - slope * volume + within


@inline
def _regroup(order: Order, state: Any) -> None:
    length = int(math.sqrt(0.5 * state.n_blocks)) + 4
    for position in range(state.n_blocks):
        block = order.blocks[order.sequence[position].block]
        group = order.groups[position // length]
        if position % length == 0:
            group.gain = group.volume = group.slope = 0.0
            group.size = group.n_blocks = 0
            group.least_excess = -np.inf
        block.group = position // length
        group.gain += block.gain
        group.volume += block.volume
        group.size += block.size
        group.n_blocks += 1
    state.n_groups = (state.n_blocks - 1) // length + 1
