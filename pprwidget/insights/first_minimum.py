"""The cut to choose when nothing says how large the community is: the first strong minimum.

docs/answer.md states the rule.
"""

from __future__ import annotations

import numpy as np

from pprwidget.engine.sets import FEWEST_NODES, Nodes
from pprwidget.engine.trace import Floats
from pprwidget.insights.cohesion import Cohesion
from pprwidget.insights.verdict import MAX_SHARE, judge
from pprwidget.solving.problem import Problem

_MIN_STRENGTH = 0.45  # the strength at which a local minimum ends the search
_WINDOW = 1.1  # a local minimum is the least among sizes within this factor


def default_position(problem: Problem, prefixes: Cohesion, last_seed: int) -> int:
    """The position in the sweep of the set's last node, which is at least `last_seed`."""
    graph, total = problem.adjacency, problem.total_volume
    volume, cut, end = prefixes.volume, prefixes.cut, len(prefixes.size) - 1
    rest = np.maximum(1 - volume / total, 1e-12)
    normalised = (cut / volume + 1e-12) / rest
    # The set must hold the seeds, so a limit on volume or size that rules out all such is ignored.
    positions = np.arange(last_seed, end + 1)
    for is_kept in (volume <= problem.volume_cap, prefixes.size >= FEWEST_NODES):
        positions = positions[is_kept[positions]] if is_kept[positions].any() else positions

    minimum = _first_strong_minimum(prefixes, normalised, rest, positions)
    if minimum is not None:
        return minimum

    scores = normalised / rest

    def least_within(share: float) -> tuple[int, str]:
        within = positions[rest[positions] >= 1 - share - 1e-12]
        position = int(within[scores[within].argmin()] if len(within) else positions[0])
        return position, judge(graph, prefixes.at(position), total).verdict

    smaller, verdict = least_within(0.5)
    larger, larger_verdict = least_within(MAX_SHARE)
    # The seeds may lie on the larger side of an uneven split, which a limit of half would divide.
    is_side = larger_verdict == "clear" and scores[min(larger + 1, end)] > scores[larger]
    if is_side and (verdict == "none" or scores[larger] <= scores[smaller] / 2):
        return larger
    if verdict == "clear":
        return smaller
    is_small_component = cut[end] == 0 and total <= graph.volume / 2
    return end if is_small_component and problem.options["max_volume"] in (None, 1) else smaller


def _first_strong_minimum(
    prefixes: Cohesion, normalised: Floats, rest: Floats, positions: Nodes
) -> int | None:
    """The first local minimum of `normalised` with excess * (density + rise) >= _MIN_STRENGTH."""
    logs = np.full(len(normalised) + 1, np.inf)  # the extra element is both logs[-1] and logs[n]
    logs[positions] = np.log(normalised[positions])
    is_minimum = (logs[positions] <= logs[positions - 1]) & (logs[positions] < logs[positions + 1])
    minima = positions[is_minimum & (rest[positions] > 1e-9)]
    found, share = prefixes.at(minima), 1 - rest[minima]
    beyond_chance = 1 - found.cut / found.volume - found.tree_share - share * (1 - found.tree_share)
    excess = beyond_chance / (1 - share)
    # Past half of the volume, a rise describes the rest of the graph, so it does not count.
    later_max = np.maximum.accumulate(np.log(normalised)[::-1])[::-1]
    max_rise = np.where(share <= 0.5, later_max[minima] - logs[minima], 0)
    could_pass = excess * (found.density + max_rise) >= _MIN_STRENGTH
    columns = (column[could_pass].tolist() for column in (minima, excess, found.density, max_rise))
    for minimum, inside, density, most in zip(*columns, strict=True):
        if logs[int(minimum / _WINDOW) : int(minimum * _WINDOW) + 1].min() < logs[minimum]:
            continue
        onwards = normalised[minimum:]
        until_lower = onwards[: int(np.argmax(onwards < onwards[0])) or None]
        rise = min(np.log(until_lower.max() / onwards[0]), most)
        if inside * (density + rise) >= _MIN_STRENGTH:
            return int(minimum)
    return None
