"""The sweep order: nodes by falling value, and by entry number where values are equal.

The order is cut into blocks, and the blocks are gathered into groups. A node that rises leaves one
block and joins another at the same cost however many ranks it passes. A block is sorted only when
the search for the best cut has to look inside it.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy import int64

from pprwidget._jit import inline, select, uint64
from pprwidget.engine.state import BLOCK_SIZE, Order


def blocks_needed(n_members: int) -> int:
    """Blocks stay a third full on average; the constant covers the time while they are small."""
    return 3 * n_members // BLOCK_SIZE + 4 * BLOCK_SIZE


@inline
def outranks(value: float, entry: Any, other_value: float, other_entry: Any) -> Any:
    """Floats that are not both negative compare as their bits do, which needs no branch."""
    bits, other_bits = np.float64(value).view(int64), np.float64(other_value).view(int64)
    return bits + (entry < other_entry) > other_bits


@inline
def lose_gain(order: Order, block: Any, loss: float) -> None:
    """Account for a member of the block whose gain has fallen."""
    group = order.groups[block.group]
    block.gain -= loss
    block.dip -= loss
    group.gain -= loss
    group.dip -= loss
    block.is_fresh = 0


@inline
def disturb(order: Order, block: Any, gain: float, degree: float) -> None:
    """Account for prefixes that take a node in (or lose it, with both signs flipped)."""
    group = order.groups[block.group]
    block.dip += min(gain - block.slope * degree, 0.0)
    group.dip += min(gain - group.slope * degree, 0.0)
    block.is_sorted = block.is_fresh = 0


@inline
def _resize(order: Order, block: Any, gain: float, degree: float, size: int) -> None:
    group = order.groups[block.group]
    disturb(order, block, gain, degree)
    block.gain += gain
    block.volume += degree
    block.size += size
    group.gain += gain
    group.volume += degree
    group.size += size


@inline
def take_out(order: Order, members: Any, member: Any) -> None:
    block = order.blocks[member.block]
    _resize(order, block, -member.gain, -member.degree, -1)
    first = uint64(member.block) * uint64(BLOCK_SIZE)
    last = order.cells[first + uint64(block.size)]
    order.cells[first + uint64(member.cell)] = last
    members[last].cell = member.cell


@inline
def put_in(order: Order, members: Any, status: Any, entry: Any) -> None:
    """File a member under its ranked value."""
    member = members[entry]
    rung = _find_rung(order, status, member.ranked, entry)
    number = order.ladder[rung].block
    block = order.blocks[number]
    _place(order, members, entry, number, block.size)
    _resize(order, block, member.gain, member.degree, 1)
    if block.size == status.block_limit:
        _split(order, members, status, rung)
        status.block_limit = block_limit(status)
        is_sparse = status.n_blocks > 3 * status.n_ranked // status.block_limit + 2
        if is_sparse:
            _merge_small_blocks(order, members, status)
        if is_sparse or order.groups[block.group].n_blocks ** 2 > 2 * status.n_blocks + 64:
            regroup(order, status)


@inline
def block_limit(status: Any) -> Any:
    """The size at which to split: small blocks are quick to search, and large ones are few."""
    return max(status.block_limit, min(2 * int(math.sqrt(status.n_ranked) / 2), BLOCK_SIZE))


@inline
def fill_block(order: Order, members: Any, number: Any, source: Any, start: Any, size: Any) -> None:
    """Make a block of entries that are already in order."""
    block = order.blocks[number]
    gain, volume, dip = 0.0, 0.0, 0.0
    for cell in range(size):
        entry = source[start + cell]
        _place(order, members, entry, number, cell)
        gain += members[entry].gain
        volume += members[entry].degree
        dip = min(dip, gain - block.slope * volume)
    block.gain, block.volume, block.dip, block.size = gain, volume, dip, size
    block.is_sorted, block.is_fresh = 1, 0


@inline
def _place(order: Order, members: Any, entry: Any, number: Any, cell: Any) -> None:
    members[entry].block, members[entry].cell = number, cell
    order.cells[uint64(number) * uint64(BLOCK_SIZE) + uint64(cell)] = entry


@inline
def _find_rung(order: Order, status: Any, value: float, entry: Any) -> Any:
    """The highest rung whose floor does not outrank the node."""
    low, span = uint64(0), uint64(status.n_blocks)
    while span > 1:
        half = span >> uint64(1)
        rung = order.ladder[low + half - uint64(1)]
        low = select(outranks(rung.floor, rung.floor_entry, value, entry), low + half, low)
        span -= half
    return low


@inline
def sort_block(order: Order, members: Any, number: Any) -> None:
    """An insertion sort, since little changes between two looks at a block."""
    block = order.blocks[number]
    first = uint64(number) * uint64(BLOCK_SIZE)
    stop = first + uint64(block.size)
    for start in range(first + uint64(1), stop):
        entry = order.cells[start]
        value = members[entry].ranked
        at = start
        while at > first:
            above = order.cells[at - uint64(1)]
            if not outranks(value, entry, members[above].ranked, above):
                break
            order.cells[at] = above
            at -= uint64(1)
        order.cells[at] = entry
    for at in range(first, stop):
        members[order.cells[at]].cell = at - first
    block.is_sorted = 1


@inline
def _split(order: Order, members: Any, status: Any, rung: Any) -> None:
    """Give the lower half of a full block to a new block in the same group."""
    ladder, blocks = order.ladder, order.blocks
    upper, lower = ladder[rung].block, ladder[status.n_blocks].block
    for at in range(status.n_blocks, int64(rung), -1):
        ladder[at] = ladder[at - 1]
        blocks[ladder[at].block].rung = at
    status.n_blocks += 1
    ladder[rung + uint64(1)].block = lower
    sort_block(order, members, upper)
    blocks[lower] = blocks[upper]
    blocks[upper].rung = rung
    order.groups[blocks[upper].group].n_blocks += 1
    first, half = uint64(upper) * uint64(BLOCK_SIZE), uint64(status.block_limit // 2)
    for number, start in ((upper, first), (lower, first + half)):
        fill_block(order, members, number, order.cells, start, half)
    floor_entry = order.cells[first + half - uint64(1)]
    ladder[rung].floor_entry = floor_entry
    ladder[rung].floor = blocks[lower].ceiling = members[floor_entry].ranked


@inline
def _merge_small_blocks(order: Order, members: Any, status: Any) -> None:
    """Afterwards any two adjacent blocks hold over 3/4 of the limit, which bounds their number."""
    ladder = order.ladder
    kept = 0
    for at in range(1, status.n_blocks):
        upper, lower = ladder[kept].block, ladder[at].block
        block, other = order.blocks[upper], order.blocks[lower]
        if block.size + other.size <= 3 * status.block_limit // 4:
            for cell in range(other.size):
                entry = order.cells[lower * BLOCK_SIZE + cell]
                _place(order, members, entry, upper, block.size + cell)
            block.dip = min(block.dip, dip_after(block.gain, block.volume, block.slope, other))
            block.gain += other.gain
            block.volume += other.volume
            block.size += other.size
            block.is_sorted = block.is_fresh = 0
        else:
            kept += 1
            ladder[at].block = ladder[kept].block
            ladder[kept].block = lower
            other.rung = kept
        ladder[kept].floor = ladder[at].floor
        ladder[kept].floor_entry = ladder[at].floor_entry
    status.n_blocks = kept + 1


@inline
def dip_after(gain: float, volume: float, slope: float, block: Any) -> float:
    """The block's dip at another slope, when a stretch of this gain and volume precedes it."""
    return gain - slope * volume + block.dip - max(slope - block.slope, 0.0) * block.volume  # type: ignore[no-any-return]


@inline
def regroup(order: Order, status: Any) -> None:
    length = int(math.sqrt(0.5 * status.n_blocks)) + 4
    for rung in range(status.n_blocks):
        block, group = order.blocks[order.ladder[rung].block], order.groups[rung // length]
        if rung % length == 0:
            group.gain = group.volume = group.slope = 0.0
            group.size = group.n_blocks = 0
            group.dip = -np.inf
        block.group = rung // length
        group.gain += block.gain
        group.volume += block.volume
        group.size += block.size
        group.n_blocks += 1
    status.n_groups = (status.n_blocks - 1) // length + 1
