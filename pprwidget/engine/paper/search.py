"""Finding the prefix of least conductance without looking at most of them.

A prefix has conductance at most b only if cut <= b * volume and cut <= b * (total - volume). A
node's *excess* is gain - slope * degree. Each block and group keeps a lower bound on the excess of
its prefixes, from which both can be ruled out for all that end in it. Changes loosen the bound, and
it is computed again when it no longer rules them out.
"""

from typing import Any

from pprwidget._jit import inline, uint64
from pprwidget.engine.paper.arrays import BLOCK_SIZE, Order
from pprwidget.engine.paper.order import excess_after, sort_block
from pprwidget.engine.sweep import NOISE, TIE

_ANY = 2.0  # above every conductance


@inline
def find_best(order: Order, state: Any) -> None:
    """Set the best prefix in the state. Its size is 0 if none is a candidate."""
    # The previous best cut's block goes first: a good bound rules out the others.
    previous = order.ranked[state.best_entry].block
    bound = _search_previous(order, state, previous)
    total = state.total_volume
    cut, volume, size, first_position = 0.0, 0.0, 0, uint64(0)
    for at in range(uint64(state.n_groups)):
        group = order.groups[at]
        stop_position = first_position + uint64(group.n_blocks)
        if _may_win(group, cut, volume, total, bound):
            if volume >= state.volume_cap:
                break
            slope = _slope(state, volume + 0.5 * group.volume)
            gain, within, excess, rank = 0.0, 0.0, 0.0, size
            for position in range(first_position, stop_position):
                number = order.sequence[position].block
                block = order.blocks[number]
                if (
                    _may_win(block, cut + gain, volume + within, total, bound)
                    and number != previous
                ):
                    bound = _compare_block(
                        order, state, number, cut + gain, volume + within, rank, bound
                    )
                excess = min(excess, excess_after(gain, within, slope, block))
                gain, within, rank = gain + block.gain, within + block.volume, rank + block.size
            group.gain, group.volume, group.least_excess, group.slope = gain, within, excess, slope
        cut, volume, size = cut + group.gain, volume + group.volume, size + group.size
        first_position = stop_position
    state.work += state.n_groups + 32


@inline
def _may_win(totals: Any, cut: float, volume: float, total: float, bound: float) -> Any:
    least = cut + totals.least_excess
    return (least <= bound * volume + max(bound - totals.slope, 0.0) * totals.volume) and (
        least <= bound * (total - volume) - min(bound + totals.slope, 0.0) * totals.volume
    )


@inline
def _slope(state: Any, volume: float) -> Any:
    """The slope at which a bound is tight for as long as the best conductance stays as it is."""
    return state.last_conductance * (1.0 if volume <= 0.5 * state.total_volume else -1.0)


@inline
def _search_previous(order: Order, state: Any, previous: Any) -> float:
    home = order.blocks[previous]
    cut, volume, size, first_position = 0.0, 0.0, 0, uint64(0)
    for at in range(uint64(home.group)):
        group = order.groups[at]
        cut, volume, size = cut + group.gain, volume + group.volume, size + group.size
        first_position += uint64(group.n_blocks)
    for position in range(first_position, uint64(home.position)):
        block = order.blocks[order.sequence[position].block]
        cut, volume, size = cut + block.gain, volume + block.volume, size + block.size
    state.best_size = 0
    return _compare_block(order, state, previous, cut, volume, size, _ANY)


@inline
def _bound(conductance: float) -> float:
    """The most that another prefix may have and still tie."""
    return conductance * (1.0 + TIE) + NOISE


@inline
def _compare_block(
    order: Order,
    state: Any,
    number: Any,
    cut: float,
    volume: float,
    size: int,
    bound: float,
) -> float:
    """Compare a block's best prefix with the best so far, given the prefix that precedes it."""
    block = order.blocks[number]
    if not (block.is_fresh & (block.cut_before == cut) & (block.volume_before == volume)):
        block.cut_before, block.volume_before = cut, volume
        _search_block(order, state, number)
    least = block.best_conductance
    size += block.best_cell + 1
    is_better = size < state.best_size or _bound(_bound(least)) < bound
    if least < _ANY and least <= bound and is_better:
        state.best_entry = order.cells[uint64(number) * uint64(BLOCK_SIZE) + block.best_cell]
        state.best_size = size
        state.best_cut, state.best_volume = block.best_cut, block.best_volume
        return _bound(least)
    return bound


@inline
def _search_block(order: Order, state: Any, number: Any) -> None:
    """Try each prefix that ends in the block, and make the block's bound tight."""
    block = order.blocks[number]
    if not block.is_sorted:
        sort_block(order, number)
    total, cap = state.total_volume, state.volume_cap
    cut_before, volume_before = block.cut_before, block.volume_before
    slope = _slope(state, volume_before + 0.5 * block.volume)
    first = uint64(number) * uint64(BLOCK_SIZE)
    gain, volume, excess = 0.0, 0.0, 0.0
    least, to_beat = _ANY, _ANY
    best_cell, best_cut, best_volume = uint64(0), 0.0, 0.0
    for cell in range(uint64(block.size)):
        node = order.ranked[order.cells[first + cell]]
        gain += node.gain
        volume += node.degree
        excess = min(excess, gain - slope * volume)
        cut, whole = max(cut_before + gain, 0.0), volume_before + volume
        conductance = cut / min(whole, total - whole)
        if conductance < to_beat and whole <= cap:
            least, to_beat = conductance, conductance * (1.0 - TIE) - NOISE
            best_cell, best_cut, best_volume = cell, cut, whole
    block.gain, block.volume, block.least_excess, block.slope = gain, volume, excess, slope
    block.best_conductance, block.best_cell = least, best_cell
    block.best_cut, block.best_volume = best_cut, best_volume
    block.is_fresh = 1
