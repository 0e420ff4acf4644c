"""Finding the prefix of least conductance without looking at most of them.

A prefix has conductance at most b only if cut <= b * volume and cut <= b * (total - volume). Each
block and group keeps a lower bound, its dip, from which both can be ruled out for all prefixes that
end in it. Changes wear the bound down; it is made tight again when it no longer rules them out.
"""

from __future__ import annotations

from typing import Any

from pprwidget._jit import inline, uint64
from pprwidget.engine.order import dip_after, sort_block
from pprwidget.engine.state import BLOCK_SIZE, Order

# Conductances this close (relatively, absolutely) are a tie: sums of weights carry rounding.
TIE, NOISE = 1e-11, 1e-14
_ANY = 2.0  # above every conductance


@inline
def find_best(order: Order, members: Any, status: Any) -> None:
    """Set the status's best prefix. Its size is 0 if none is a candidate."""
    # The last winner's block goes first: a good bound early keeps the others closed.
    favourite = members[status.best_entry].block
    bound = _search_favourite(order, members, status, favourite)
    total = status.total_volume
    cut, volume, size, first_rung = 0.0, 0.0, 0, uint64(0)
    for at in range(uint64(status.n_groups)):
        group = order.groups[at]
        stop_rung = first_rung + uint64(group.n_blocks)
        if _may_win(group, cut, volume, total, bound):
            if volume >= status.volume_cap:
                break
            slope = _slope(status, volume + 0.5 * group.volume)
            gain, within, dip, rank = 0.0, 0.0, 0.0, size
            for rung in range(first_rung, stop_rung):
                number = order.ladder[rung].block
                block = order.blocks[number]
                if (
                    _may_win(block, cut + gain, volume + within, total, bound)
                    and number != favourite
                ):
                    bound = _challenge(
                        order, members, status, number, cut + gain, volume + within, rank, bound
                    )
                dip = min(dip, dip_after(gain, within, slope, block))
                gain, within, rank = gain + block.gain, within + block.volume, rank + block.size
            group.gain, group.volume, group.dip, group.slope = gain, within, dip, slope
        cut, volume, size = cut + group.gain, volume + group.volume, size + group.size
        first_rung = stop_rung
    status.work += status.n_groups + 32


@inline
def _may_win(stretch: Any, cut: float, volume: float, total: float, bound: float) -> Any:
    least = cut + stretch.dip
    return (least <= bound * volume + max(bound - stretch.slope, 0.0) * stretch.volume) and (
        least <= bound * (total - volume) - min(bound + stretch.slope, 0.0) * stretch.volume
    )


@inline
def _slope(status: Any, volume: float) -> Any:
    """The slope at which a dip is tight for as long as the best conductance stays as it is."""
    return status.last_conductance * (1.0 if volume <= 0.5 * status.total_volume else -1.0)


@inline
def _search_favourite(order: Order, members: Any, status: Any, favourite: Any) -> float:
    home = order.blocks[favourite]
    cut, volume, size, first_rung = 0.0, 0.0, 0, uint64(0)
    for at in range(uint64(home.group)):
        group = order.groups[at]
        cut, volume, size = cut + group.gain, volume + group.volume, size + group.size
        first_rung += uint64(group.n_blocks)
    for rung in range(first_rung, uint64(home.rung)):
        block = order.blocks[order.ladder[rung].block]
        cut, volume, size = cut + block.gain, volume + block.volume, size + block.size
    status.best_size = 0
    return _challenge(order, members, status, favourite, cut, volume, size, _ANY)


@inline
def _bound(conductance: float) -> float:
    """The most that a rival may have and still tie."""
    return conductance * (1.0 + TIE) + NOISE


@inline
def _challenge(
    order: Order,
    members: Any,
    status: Any,
    number: Any,
    cut: float,
    volume: float,
    size: int,
    bound: float,
) -> float:
    """Set a block's best prefix against the best so far, given the prefix that precedes it."""
    block = order.blocks[number]
    if not (block.is_fresh & (block.cut_before == cut) & (block.volume_before == volume)):
        block.cut_before, block.volume_before = cut, volume
        _search_block(order, members, status, number)
    least = block.least
    size += block.best_cell + 1
    is_better = size < status.best_size or _bound(_bound(least)) < bound
    if least < _ANY and least <= bound and is_better:
        status.best_entry = order.cells[uint64(number) * uint64(BLOCK_SIZE) + block.best_cell]
        status.best_size = size
        status.best_cut, status.best_volume = block.best_cut, block.best_volume
        return _bound(least)
    return bound


@inline
def _search_block(order: Order, members: Any, status: Any, number: Any) -> None:
    """Try each prefix that ends in the block, and make the block's dip tight."""
    block = order.blocks[number]
    if not block.is_sorted:
        sort_block(order, members, number)
    total, cap = status.total_volume, status.volume_cap
    cut_before, volume_before = block.cut_before, block.volume_before
    slope = _slope(status, volume_before + 0.5 * block.volume)
    first = uint64(number) * uint64(BLOCK_SIZE)
    gain, volume, dip = 0.0, 0.0, 0.0
    least, to_beat = _ANY, _ANY
    best_cell, best_cut, best_volume = uint64(0), 0.0, 0.0
    for cell in range(uint64(block.size)):
        member = members[order.cells[first + cell]]
        gain += member.gain
        volume += member.degree
        dip = min(dip, gain - slope * volume)
        cut, whole = max(cut_before + gain, 0.0), volume_before + volume
        conductance = cut / min(whole, total - whole)
        if conductance < to_beat and whole <= cap:
            least, to_beat = conductance, conductance * (1.0 - TIE) - NOISE
            best_cell, best_cut, best_volume = cell, cut, whole
    block.gain, block.volume, block.dip, block.slope = gain, volume, dip, slope
    block.least, block.best_cell = least, best_cell
    block.best_cut, block.best_volume = best_cut, best_volume
    block.is_fresh = 1
