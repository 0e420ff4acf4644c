"""Finding the sets that stay good over a range of eps.

The path is swept at evenly spaced log eps. Each sweep nominates its best prefix and its most
prominent local minima. A nominee scores for every neighbouring sweep that nominates nearly the same
set. The highest scores are listed, each ruling out the nominees that resemble it. The recommended
set comes first. Next is the path's best set, even if the two are alike, unless it holds most
of the volume: then it is listed if there is room.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.trace import Floats
from pprwidget.insights.answer import answer
from pprwidget.solving.node_set import NodeSet
from pprwidget.solving.profile import Profile
from pprwidget.solving.solved import Solved

_SWEEPS = 64
_NOMINEES_A_SWEEP = 8
_WINDOW = 1.25  # a local minimum is the least among sizes within this factor
_SAME, _DISTINCT = 0.8, 0.7  # Jaccard overlaps: one set above the first, two below the second
_AS_GOOD = 1.25  # a ratio of conductances
_CONTAINED, _FLICKER = 0.9, 0.1  # shares of a set
_FEWEST_NODES, _WORST = 3, 0.9  # with fewer nodes or higher conductance, a set is no community
_BEST_BONUS = 0.25
_COLUMNS_AT_ONCE = 2**15


class StableSet(NamedTuple):
    members: NodeSet
    eps_range: tuple[float, float]
    is_best: bool
    is_recommended: bool
    parent: int | None = None  # a position in the list


class _Nominee(NamedTuple):
    sweep: int
    entries: NDArray[np.intp]
    values: Floats
    conductance: float
    cut: float
    volume: float
    is_best: bool
    is_recommended: bool
    merit: float


@dataclass
class _Choice:
    nominee: int
    first: int  # sweeps
    last: int


def stable_sets(path: Solved, limit: int = 8) -> list[StableSet]:
    recommended = answer(path)
    grid = path.spaced_eps(_SWEEPS, [path.best_eps, recommended.eps])
    nominees: list[_Nominee] = []
    for sweep, values in enumerate(path.replay(grid)):
        required = len(recommended.nodes) if grid[sweep] == recommended.eps else None
        nominees += _nominate(sweep, path.sweeper.sweep(values), values, path, required)
    shared = _intersections([nominee.entries for nominee in nominees])
    choices = _choose(nominees, shared, grid, limit, path.problem.total_volume)
    choices.sort(key=lambda choice: len(nominees[choice.nominee].entries))
    listed = [_stable_set(path, grid, nominees[each.nominee], each) for each in choices]
    for at, inner in enumerate(choices):
        overlaps = shared[inner.nominee, [outer.nominee for outer in choices[at + 1 :]]]
        holders = np.flatnonzero(overlaps >= _CONTAINED * len(listed[at].members.nodes))
        if len(holders):
            listed[at] = listed[at]._replace(parent=at + 1 + int(holders[0]))
    return listed


def _nominate(
    sweep: int, profile: Profile, values: Floats, path: Solved, required: int | None
) -> list[_Nominee]:
    best = profile.best_size
    if best == 0 and not required:
        return []
    # Past half of the volume, conductance describes the rest of the graph and not the set.
    is_small = profile.volume <= min(profile.volume_cap, path.problem.total_volume / 2)
    depths = _depths(profile.conductance[is_small])
    if 0 < best <= len(depths):
        depths[best - 1] += _BEST_BONUS
    depths[: _FEWEST_NODES - 1] = 0
    merits = {int(at) + 1: depths[at] for at in np.argsort(-depths)[:_NOMINEES_A_SWEEP]}
    merits = {
        size: merit
        for size, merit in merits.items()
        if merit > 0 and profile.conductance[size - 1] <= _WORST
    }
    for size in filter(None, (best, required)):
        merits.setdefault(size, 0)  # the best is then listed only if it is that of the whole path
    return [
        _Nominee(
            sweep,
            profile.order[:size],
            values,
            *profile.figures(size),
            size == best,
            size == required,
            merit,
        )
        for size, merit in merits.items()
    ]


def _depths(conductances: Floats) -> Floats:
    """How far, in log conductance, each local minimum lies below the curve around it."""
    heights = np.log(np.maximum(conductances, 1e-12))
    depths = np.zeros(len(heights))
    if len(heights) < 3:
        return depths
    sizes = np.arange(1, len(heights) + 1)
    # The least of each narrow band of sizes is a candidate.
    starts = np.flatnonzero(np.diff(np.floor(np.log(sizes) / np.log(_WINDOW)), prepend=-1))
    for start, stop in zip(starts, [*starts[1:], len(heights)], strict=True):
        at = start + int(heights[start:stop].argmin())
        low, high = int(at / _WINDOW), int((at + 1) * _WINDOW) + 1
        if at > 0 and low + heights[low:high].argmin() == at:
            lower = np.flatnonzero(heights < heights[at])
            before, after = lower[lower < at], lower[lower > at]
            left = heights[before[-1] if len(before) else 0 : at + 1].max()
            right = heights[at : after[0] if len(after) else None].max()
            depths[at] = min(left, right) - heights[at]
    return depths


def _intersections(sets: list[NDArray[np.intp]]) -> Floats:
    shared = np.zeros((len(sets), len(sets)))
    ends = np.array([entries.max() for entries in sets])
    for start in range(0, ends.max() + 1, _COLUMNS_AT_ONCE):
        rows = np.flatnonzero(ends >= start)
        width = min(_COLUMNS_AT_ONCE, ends.max() + 1 - start)
        members = np.zeros((len(rows), width), np.float32)
        for line, row in zip(members, rows, strict=True):
            line[sets[row][(sets[row] >= start) & (sets[row] < start + width)] - start] = 1
        shared[np.ix_(rows, rows)] += members @ members.T
    return shared


def _choose(
    nominees: list[_Nominee], shared: Floats, grid: Floats, limit: int, total_volume: float
) -> list[_Choice]:
    sweeps = np.array([nominee.sweep for nominee in nominees])
    is_best = np.array([nominee.is_best for nominee in nominees])
    merits = np.array([nominee.merit for nominee in nominees])
    levels = np.log(np.fmax([nominee.conductance for nominee in nominees], 1e-12))
    sizes = shared.diagonal()
    overlap = shared / (sizes[:, None] + sizes - shared)
    same = (overlap >= _SAME) & (np.abs(levels[:, None] - levels) <= np.log(_AS_GOOD))
    widths = -np.gradient(np.log(grid)) if len(grid) > 1 else np.ones(1)
    scores = same @ (widths[sweeps] * np.sqrt(merits))
    leader = int(np.where(is_best, levels, np.inf).argmin())
    is_small = nominees[leader].volume <= total_volume / 2
    scores[leader] = np.inf if is_small else max(scores[leader], 1e-12)

    def longest_run(nominee: int, leads: bool, through: int) -> NDArray[np.intp]:
        kin = np.flatnonzero(same[nominee] & (is_best == leads))
        # A set may drop out for one sweep without ending its run.
        runs = np.split(kin, np.flatnonzero(np.diff(sweeps[kin]) > 2) + 1)
        return max(runs, key=lambda run: (through in run, len(run)))

    first = next(at for at, nominee in enumerate(nominees) if nominee.is_recommended)
    kin = longest_run(first, is_best[first], first)
    choices = [_Choice(first, sweeps[kin[0]], sweeps[kin[-1]])]
    is_rival = overlap[first] >= _DISTINCT
    is_rival[leader] &= not is_small or levels[first] <= levels[leader] + 1e-9
    scores[is_rival] = 0
    while len(choices) < limit and scores.max() > 0:
        top = int(scores.argmax())
        leads = is_best[same[top]].sum() >= min(2, same[top].sum()) or top == leader
        kin = longest_run(top, leads, leader)
        lasts = sweeps[kin[-1]] > sweeps[kin[0]] or len(grid) < _SWEEPS // 2 or top == leader
        least = kin[levels[kin] <= levels[kin].min() + 1e-9]
        chosen = int(least[len(least) // 2])
        is_distinct = all(overlap[chosen, earlier.nominee] < _DISTINCT for earlier in choices)
        if lasts and (is_distinct or scores[top] == np.inf):
            choices.append(_Choice(chosen, sweeps[kin[0]], sweeps[kin[-1]]))
            scores[overlap[chosen] >= _DISTINCT] = 0
        scores[top] = 0
    return choices


def _stable_set(path: Solved, grid: Floats, nominee: _Nominee, choice: _Choice) -> StableSet:
    cut = float(grid[nominee.sweep]), nominee.values, nominee.entries, nominee.cut, nominee.volume
    members = answer(path) if nominee.is_recommended else path.node_set(*cut)
    high, low = grid[choice.first], grid[choice.last]
    if nominee.is_best:
        # The records tell where, between two sweeps, it took the lead and lost it.
        above = grid[choice.first - 1] if choice.first else np.inf
        below = grid[choice.last + 1] if choice.last + 1 < len(grid) else 0
        size = len(nominee.entries)
        leads = (path.eps < above) & (path.eps > below)
        leads &= np.abs(path.records["size"] - size) <= _FLICKER * size
        leads &= path.records["conductance"] <= _AS_GOOD * nominee.conductance
        high, low = path.eps[leads].max(initial=high), path.eps[leads].min(initial=low)
    return StableSet(members, (float(high), float(low)), nominee.is_best, nominee.is_recommended)
