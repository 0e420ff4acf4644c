"""The best sweep cut, kept up to date as values rise.

The cut of a prefix is the sum of its nodes' gains: degree, less twice the weight to nodes ranked
higher. When a node rises, only its own gain and those of the neighbours it passes change.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy import uint32

from pprwidget._jit import inline, uint64
from pprwidget.engine.order import disturb, lose_gain, outranks, put_in, take_out
from pprwidget.engine.region import weight_of
from pprwidget.engine.search import find_best
from pprwidget.engine.state import LOG_FULL, OK, OUT_OF_FUEL, LogPage, Order, Region


@inline
def record(region: Region, order: Order, log: LogPage, status: Any, eps: float) -> int:
    """Re-rank the nodes pushed since the last record, and log them with the best cut.

    If it returns anything but OK, calling it again carries on.
    """
    while status.n_reranked < status.n_moved:
        if status.n_logged == len(log.entries):
            return LOG_FULL
        # Never before the first node, or the caller would rebuild the sweep again and again.
        if status.work > status.pause_at and status.n_reranked > 0:
            return OUT_OF_FUEL
        local = region.moved[uint64(status.n_reranked)]
        region.sites[local].moved = 0
        if region.sites[local].value > region.members[region.entry[local]].ranked:
            _rerank(region, order, status, local)
        log.entries[uint64(status.n_logged)] = region.entry[local]
        log.values[uint64(status.n_logged)] = region.sites[local].value
        status.n_logged += 1
        status.n_reranked += 1
    if status.n_records == len(log.records):
        return LOG_FULL
    status.log_length += status.n_moved
    status.n_moved = status.n_reranked = 0
    result = log.records[uint64(status.n_records)]
    result.eps = eps
    result.log_length = status.log_length
    find_best(order, region.members, status)
    result.size = status.best_size
    if status.best_size > 0:
        result.cut, result.volume = status.best_cut, status.best_volume
        result.threshold = region.members[status.best_entry].ranked
        smaller_side = min(result.volume, status.total_volume - result.volume)
        result.conductance = status.last_conductance = result.cut / smaller_side
    else:
        result.cut = result.volume = 0.0
        result.conductance = result.threshold = np.nan
    status.n_records += 1
    status.n_recorded_members = status.n_ranked
    return OK


@inline
def is_deep_enough(status: Any) -> bool:
    """Whether a run that chooses its own depth should end at the record just made."""
    spent = status.n_members >= status.enough_members or status.work >= status.enough_work
    return bool(spent and status.n_members > 0)


@inline
def height_of(value: float) -> Any:
    """A positive 32-bit number that never falls as the value rises."""
    return uint32((np.float64(value).view(np.int64) >> 32) + 1)


@inline
def _rerank(region: Region, order: Order, status: Any, local: Any) -> None:
    members, site, entry = region.members, region.sites[local], region.entry[local]
    member = members[entry]
    old, new = member.ranked, site.value
    first_edge, n_edges = site.first_edge, uint64(site.n_edges)
    status.work += site.n_edges + 8

    # A first pass without branches finds the few neighbours that need a closer look.
    lowest, highest = height_of(old), height_of(new)
    span = uint32(highest - lowest)
    n_near, weight_above = uint64(0), 0.0
    if old > 0.0:
        for at in range(n_edges):
            region.scratch[n_near] = at
            n_near += uint64(uint32(region.height[region.edges[first_edge + at]] - lowest) <= span)
    else:
        for at in range(n_edges):
            height = region.height[region.edges[first_edge + at]]
            region.scratch[n_near] = at
            n_near += uint64(uint32(height - lowest) <= span)
            weight_above += weight_of(region, entry, at) * (height > 0)
    stays = old > 0.0 and new < order.blocks[member.block].ceiling
    passed = 0.0
    for near in range(n_near):
        at = uint64(region.scratch[near])
        other_entry = region.entry[region.edges[first_edge + at]]
        other = members[other_entry]
        was_above = outranks(other.ranked, other_entry, old, entry)
        is_below = outranks(new, entry, other.ranked, other_entry)
        change = 2.0 * weight_of(region, entry, at) * (was_above & is_below)
        passed += change
        other.gain -= change
        if not stays:
            lose_gain(order, order.blocks[other.block], change)

    region.height[local], member.ranked = highest, new
    if old == 0.0:
        member.gain = member.degree - 2.0 * weight_above
        status.n_ranked += 1
    else:
        block = order.blocks[member.block]
        if stays:
            # Each new prefix is an old one and this node, which adds at least its old gain.
            disturb(order, block, member.gain, member.degree)
        else:
            take_out(order, members, member)
    member.gain += passed
    if not stays:
        put_in(order, members, status, entry)
