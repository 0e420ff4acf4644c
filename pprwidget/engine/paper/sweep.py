"""The best cut of each record, kept up to date as values rise.

The cut of a prefix is the sum of its nodes' gains: degree, less twice the weight to nodes ranked
higher. When a node rises, only its own gain and those of the neighbours that it passes change.
"""

from typing import Any

import numpy as np
from numpy import uint32

from pprwidget._jit import float_bits, inline, kernel, uint64
from pprwidget.engine.paper.arrays import Order
from pprwidget.engine.paper.order import loosen_bounds, lose_gain, outranks, put_in, take_out
from pprwidget.engine.paper.search import find_best
from pprwidget.engine.region import weight_at
from pprwidget.engine.state import LogPage, Region
from pprwidget.engine.sweep import SMALL_CUT, SWEEP_BUDGET, summed_cut


@kernel
def update_sweep(region: Region, log: LogPage, order: Order, statuses: Any) -> None:
    """Fill in the best cut of the page's unswept records, until a slice of work is spent."""
    status, state = statuses[0], order.state[0]
    state.work, page_start = 0, status.log_length - status.n_logged
    while (status.n_swept < status.n_records) & (state.work < SWEEP_BUDGET):
        new = log.records[uint64(status.n_swept)]
        if status.n_replayed < new.log_length:
            at = uint64(status.n_replayed - page_start)
            if log.values[at] > order.ranked[log.entries[at]].value:
                _rerank(region, order, state, log.entries[at], log.values[at])
            status.n_replayed += 1
        else:
            find_best(order, state)
            _write_best(region, order, state, new)
            status.n_swept += 1


@inline
def _write_best(region: Region, order: Order, state: Any, new: Any) -> None:
    new.size, new.cut, new.volume = state.best_size, 0.0, 0.0
    new.conductance = new.threshold = np.nan
    if state.best_size > 0:
        new.cut, new.volume = state.best_cut, state.best_volume
        new.threshold = order.ranked[state.best_entry].value
        smaller_side = min(new.volume, state.total_volume - new.volume)
        state.last_conductance = new.cut / smaller_side
        if (len(region.weights) > 0) & (new.cut < SMALL_CUT * new.volume):
            if state.summed_size != new.size:
                values, last = order.ranked["value"], state.best_entry
                state.summed_cut = summed_cut(region, values, state.n_ranked, last)
                state.summed_size, state.summed_threshold = new.size, new.threshold
            new.cut = state.summed_cut
        new.conductance = new.cut / smaller_side


@inline
def _rerank(region: Region, order: Order, state: Any, entry: Any, value: float) -> None:
    """Raise a node's value, or give it its first."""
    local, node = region.local[entry], order.ranked[entry]
    row, old = region.pushed[local], node.value
    state.work += int(row.n_edges) + 32
    if old <= state.summed_threshold <= value:
        state.summed_size = 0
    stays = old > 0.0 and value < order.blocks[node.block].ceiling
    passed = _pass_neighbours(region, order, row, entry, value, stays)
    if old == 0.0:
        node.degree = row.degree
        node.gain = row.degree - 2.0 * _weight_to_ranked(region, order, row)
        state.n_ranked += 1
    elif stays:
        # Each new prefix is an old one and this node, which adds at least its old gain.
        loosen_bounds(order, order.blocks[node.block], node.gain, node.degree)
    else:
        take_out(order, node)
    order.height[local], node.value = _height(value), value
    node.gain += passed
    if not stays:
        put_in(order, state, entry)


@inline
def _pass_neighbours(
    region: Region, order: Order, row: Any, entry: Any, value: float, stays: bool
) -> float:
    """Lower the gains of the neighbours that a node passes, and return the total."""
    old, n_near, total = order.ranked[entry].value, uint64(0), 0.0
    # A first pass, without branches, finds the few whose values are about in the range.
    lowest = _height(old)
    span = uint32(_height(value) - lowest)
    for at in range(row.n_edges):
        order.near[n_near] = at
        n_near += uint64(uint32(order.height[region.edges[row.first_edge + at]] - lowest) <= span)
    for near in range(n_near):
        edge = row.first_edge + uint64(order.near[near])
        other_entry = region.entry[region.edges[edge]]
        other = order.ranked[other_entry]
        was_above = outranks(other.value, other_entry, old, entry)
        is_below = outranks(value, entry, other.value, other_entry)
        change = 2.0 * weight_at(region.weights, edge) * (was_above & is_below)
        total += change
        other.gain -= change
        if not stays:
            lose_gain(order, order.blocks[other.block], change)
    return total


@inline
def _weight_to_ranked(region: Region, order: Order, row: Any) -> float:
    total = 0.0
    for edge in range(row.first_edge, row.first_edge + row.n_edges):
        total += weight_at(region.weights, edge) * (order.height[region.edges[edge]] > 0)
    return total


@inline
def _height(value: float) -> Any:
    """A positive 32-bit number that never falls as the value rises."""
    return uint32((float_bits(value) >> 32) + 1)
