"""Finding the sets that stay good over a range of eps.

The path is swept at values evenly spaced in log eps. Each sweep's best cut and its most prominent
local minima are candidates. A candidate scores for every sweep that has nearly the same set as a
candidate. The recommended set is chosen first. Next is the path's best set, even if the two are
alike, unless it holds most of the volume: then it is chosen only if there is room. The rest are
chosen by score, skipping any that resembles one already chosen.
"""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from pprwidget.community.answer import answer
from pprwidget.engine.trace import Floats
from pprwidget.solvers.node_set import NodeSet
from pprwidget.solvers.profile import Profile
from pprwidget.solvers.solved import Solved

_SWEEPS = 64
_CANDIDATES_PER_SWEEP = 8
_WINDOW = 1.25  # a local minimum is the least among sizes within this factor
_SAME, _DISTINCT = 0.8, 0.7  # Jaccard overlaps: the same set above 0.8, distinct sets below 0.7
_AS_GOOD = 1.25  # a ratio of conductances
_CONTAINED, _SIZE_TOLERANCE = 0.9, 0.1  # shares of a set
_FEWEST_NODES, _WORST = 3, 0.9  # with fewer nodes or higher conductance, a set is no community
_BEST_BONUS = 0.25  # added to the prominence of a sweep's best cut
_COLUMNS_AT_ONCE = 2**15


class StableSet(NamedTuple):
    members: NodeSet
    eps_range: tuple[float, float]
    is_best: bool
    is_recommended: bool
    parent: int | None = None  # a position in the list


class _Candidate(NamedTuple):
    sweep: int
    entries: NDArray[np.intp]
    values: Floats
    conductance: float
    cut: float
    volume: float
    is_best: bool
    is_recommended: bool
    prominence: float


class _Choice(NamedTuple):
    candidate: int
    first: int  # the first and last sweeps that have it
    last: int


_LISTED: WeakKeyDictionary[Solved, dict[int, list[StableSet]]] = WeakKeyDictionary()


def stable_sets(path: Solved, limit: int = 8) -> list[StableSet]:
    """They are computed once for each path and limit."""
    known = _LISTED.setdefault(path, {})
    if limit not in known:
        known[limit] = _stable_sets(path, limit)
    return known[limit]


def _stable_sets(path: Solved, limit: int) -> list[StableSet]:
    recommended = answer(path).cut
    grid = path.spaced_eps(_SWEEPS, [path.best_eps, recommended.eps])
    candidates: list[_Candidate] = []
    for sweep, values in enumerate(path.replay(grid)):
        required = len(recommended.nodes) if grid[sweep] == recommended.eps else None
        candidates += _candidates_of(sweep, path.sweeper.sweep(values), values, path, required)
    shared = _intersections([candidate.entries for candidate in candidates])
    choices = _choose(candidates, shared, grid, limit, path.problem.total_volume)
    choices.sort(key=lambda choice: len(candidates[choice.candidate].entries))
    listed = [_stable_set(path, grid, candidates[each.candidate], each) for each in choices]
    for at, inner in enumerate(choices):
        overlaps = shared[inner.candidate, [outer.candidate for outer in choices[at + 1 :]]]
        containing = np.flatnonzero(overlaps >= _CONTAINED * len(listed[at].members.nodes))
        if len(containing):
            listed[at] = listed[at]._replace(parent=at + 1 + int(containing[0]))
    return listed


def _candidates_of(
    sweep: int, profile: Profile, values: Floats, path: Solved, required: int | None
) -> list[_Candidate]:
    best = profile.best_size
    if best == 0 and not required:
        return []
    # Past half of the volume, conductance describes the rest of the graph and not the set.
    is_small = profile.volume <= min(profile.volume_cap, path.problem.total_volume / 2)
    prominences = _prominences(profile.conductance[is_small])
    if 0 < best <= len(prominences):
        prominences[best - 1] += _BEST_BONUS
    prominences[: _FEWEST_NODES - 1] = 0
    top = np.argsort(-prominences)[:_CANDIDATES_PER_SWEEP]
    top = top[(prominences[top] > 0) & (profile.conductance[top] <= _WORST)]
    by_size = {int(at) + 1: prominences[at] for at in top}
    for size in filter(None, (best, required)):
        by_size.setdefault(size, 0)  # with 0, a best cut is listed only if best on the whole path
    return [
        _Candidate(
            sweep,
            profile.order[:size],
            values,
            *profile.figures(size),
            size == best,
            size == required,
            prominence,
        )
        for size, prominence in by_size.items()
    ]


def _prominences(conductances: Floats) -> Floats:
    """How far, in log conductance, each local minimum lies below the curve around it."""
    logs = np.log(np.maximum(conductances, 1e-12))
    prominences = np.zeros(len(logs))
    if len(logs) < 3:
        return prominences
    sizes = np.arange(1, len(logs) + 1)
    # Only the least of each narrow band of sizes can be a local minimum.
    starts = np.flatnonzero(np.diff(np.floor(np.log(sizes) / np.log(_WINDOW)), prepend=-1))
    for start, stop in zip(starts, [*starts[1:], len(logs)], strict=True):
        at = start + int(logs[start:stop].argmin())
        low, high = int(at / _WINDOW), int((at + 1) * _WINDOW) + 1
        if at > 0 and low + logs[low:high].argmin() == at:
            lower = np.flatnonzero(logs < logs[at])
            before, after = lower[lower < at], lower[lower > at]
            left = logs[before[-1] if len(before) else 0 : at + 1].max()
            right = logs[at : after[0] if len(after) else None].max()
            prominences[at] = min(left, right) - logs[at]
    return prominences


def _intersections(sets: list[NDArray[np.intp]]) -> Floats:
    """The number of nodes that each pair of sets shares."""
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
    candidates: list[_Candidate], shared: Floats, grid: Floats, limit: int, total_volume: float
) -> list[_Choice]:
    sweeps = np.array([candidate.sweep for candidate in candidates])
    is_best = np.array([candidate.is_best for candidate in candidates])
    prominences = np.array([candidate.prominence for candidate in candidates])
    logs = np.log(np.fmax([candidate.conductance for candidate in candidates], 1e-12))
    sizes = shared.diagonal()
    overlap = shared / (sizes[:, None] + sizes - shared)
    same = (overlap >= _SAME) & (np.abs(logs[:, None] - logs) <= np.log(_AS_GOOD))
    widths = -np.gradient(np.log(grid)) if len(grid) > 1 else np.ones(1)
    scores = same @ (widths[sweeps] * np.sqrt(prominences))
    best = int(np.where(is_best, logs, np.inf).argmin())
    is_small = candidates[best].volume <= total_volume / 2
    scores[best] = np.inf if is_small else max(scores[best], 1e-12)

    def longest_run(candidate: int, as_best: bool, through: int) -> NDArray[np.intp]:
        matches = np.flatnonzero(same[candidate] & (is_best == as_best))
        # A set may drop out for one sweep without ending its run.
        runs = np.split(matches, np.flatnonzero(np.diff(sweeps[matches]) > 2) + 1)
        return max(runs, key=lambda run: (through in run, len(run)))

    first = next(at for at, candidate in enumerate(candidates) if candidate.is_recommended)
    matches = longest_run(first, is_best[first], first)
    choices = [_Choice(first, sweeps[matches[0]], sweeps[matches[-1]])]
    is_rival = overlap[first] >= _DISTINCT
    is_rival[best] &= not is_small or logs[first] <= logs[best] + 1e-9
    scores[is_rival] = 0
    while len(choices) < limit and scores.max() > 0:
        top = int(scores.argmax())
        as_best = is_best[same[top]].sum() >= min(2, same[top].sum()) or top == best
        matches = longest_run(top, as_best, best)
        start, end = sweeps[matches[0]], sweeps[matches[-1]]
        persists = end > start or len(grid) < _SWEEPS // 2 or top == best
        least = matches[logs[matches] <= logs[matches].min() + 1e-9]
        chosen = int(least[len(least) // 2])
        is_distinct = all(overlap[chosen, earlier.candidate] < _DISTINCT for earlier in choices)
        if persists and (is_distinct or scores[top] == np.inf):
            choices.append(_Choice(chosen, start, end))
            scores[overlap[chosen] >= _DISTINCT] = 0
        scores[top] = 0
    return choices


def _stable_set(path: Solved, grid: Floats, candidate: _Candidate, choice: _Choice) -> StableSet:
    eps, figures = float(grid[candidate.sweep]), (candidate.cut, candidate.volume)
    cut = eps, candidate.values, candidate.entries, *figures
    members = answer(path).cut if candidate.is_recommended else path.node_set(*cut)
    high, low = grid[choice.first], grid[choice.last]
    if candidate.is_best:
        # The records tell where, between two sweeps, it became the best cut and ceased to be.
        above = grid[choice.first - 1] if choice.first else np.inf
        below = grid[choice.last + 1] if choice.last + 1 < len(grid) else 0
        size = len(candidate.entries)
        as_best = (path.eps < above) & (path.eps > below)
        as_best &= np.abs(path.records["size"] - size) <= _SIZE_TOLERANCE * size
        as_best &= path.records["conductance"] <= _AS_GOOD * candidate.conductance
        high, low = path.eps[as_best].max(initial=high), path.eps[as_best].min(initial=low)
    eps_range = float(high), float(low)
    return StableSet(members, eps_range, candidate.is_best, candidate.is_recommended)
