"""Rebuilding the sweep order, for a record at which most nodes have moved.

That is the usual case on a coarse grid and on the exact path, where one sort and one pass over the
edges cost a third as much as moving the nodes one by one.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy import int64

from pprwidget._jit import inline, uint64
from pprwidget.engine.order import block_limit, fill_block, outranks, regroup
from pprwidget.engine.region import weight_of
from pprwidget.engine.state import DIGIT_BITS, Order, Region
from pprwidget.engine.sweep import height_of

_MOST_EDGES = 2**24  # a rebuild cannot pause for Ctrl-C
_DIGITS = 2**DIGIT_BITS


@inline
def resweep_if_cheaper(region: Region, order: Order, status: Any) -> None:
    n_members = uint64(status.n_members)
    is_cheaper = 2 * status.n_moved > status.n_members and status.n_edges < _MOST_EDGES
    if status.n_reranked > 0 or not is_cheaper or not _sort(region, order, n_members):
        return
    ranking, members = order.ranking, region.members
    for rank in range(n_members):
        region.height[region.local[ranking[rank]]] = n_members - rank
    for entry in range(n_members):
        local = region.local[entry]
        site, own, weight_above = region.sites[local], region.height[local], 0.0
        for at in range(uint64(site.n_edges)):
            is_above = region.height[region.edges[site.first_edge + at]] > own
            weight_above += weight_of(region, entry, at) * is_above
        members[entry].gain = members[entry].degree - 2.0 * weight_above
        members[entry].ranked = site.value
    for entry in range(n_members):
        region.height[region.local[entry]] = height_of(members[entry].ranked)

    status.n_ranked = n_members
    status.block_limit = block_limit(status)
    length = 3 * status.block_limit // 4
    status.n_blocks = (status.n_members - 1) // length + 1
    ceiling = np.inf
    for at in range(status.n_blocks):
        rung, start = order.ladder[at], at * length
        size = min(length, status.n_members - start)
        block = order.blocks[rung.block]
        block.rung, block.ceiling, block.slope = at, ceiling, 0.0
        fill_block(order, members, rung.block, ranking, uint64(start), uint64(size))
        rung.floor_entry = ranking[start + size - 1]
        rung.floor = ceiling = members[rung.floor_entry].ranked
    order.ladder[status.n_blocks - 1].floor = 0.0
    regroup(order, status)
    status.work += status.n_edges


@inline
def _sort(region: Region, order: Order, n_members: Any) -> bool:
    """Put the sweep order in `order.ranking`: by radix on two digits, then by insertion.

    Gives up if the values crowd so closely that the insertion would be slow.
    """
    values, ranking, halfway, counts = order.values, order.ranking, order.halfway, order.counts
    lowest, highest = np.inf, 0.0
    for entry in range(n_members):
        value = values[entry] = region.sites[region.local[entry]].value
        lowest, highest = min(lowest, value), max(highest, value)
    top, shift = np.float64(highest).view(int64), 0
    while (top - np.float64(lowest).view(int64)) >> shift >= _DIGITS**2:
        shift += 1

    for entry in range(n_members):
        ranking[entry] = entry
    source, target = ranking, halfway
    for digit_shift in (shift, shift + DIGIT_BITS):
        for digit in range(_DIGITS + 1):
            counts[digit] = 0
        for entry in range(n_members):
            counts[_digit(top, values[entry], digit_shift) + uint64(1)] += 1
        start = uint64(0)
        for digit in range(_DIGITS + 1):
            start += counts[digit]
            counts[digit] = start
        for at in range(n_members):
            place = _digit(top, values[source[at]], digit_shift)
            target[counts[place]] = source[at]
            counts[place] += 1
        source, target = target, source

    patience = 16 * int64(n_members)
    for start in range(uint64(1), n_members):
        moving, at = ranking[start], start
        while at > 0:
            above = ranking[at - uint64(1)]
            if not outranks(values[moving], moving, values[above], above):
                break
            ranking[at] = above
            at -= uint64(1)
        ranking[at] = moving
        patience -= int64(start - at)
        if patience < 0:
            return False
    return True


@inline
def _digit(top: Any, value: float, shift: int) -> Any:
    return uint64((top - np.float64(value).view(int64)) >> shift & (_DIGITS - 1))
