"""The cut to choose when nothing says how large the community is: the first strong minimum.

docs/background/answer.md states the rule.
"""

from __future__ import annotations

import math

import numpy as np

from pprwidget.community.cohesion import Cohesion
from pprwidget.community.verdict import MAX_SHARE, judge
from pprwidget.engine.sets import FEWEST_NODES
from pprwidget.engine.trace import Floats
from pprwidget.solvers.problem import Problem

_MIN_STRENGTH = 0.45  # the strength at which a local minimum ends the search
_WINDOW = 1.1  # a local minimum is the least among sizes within this factor


def default_position(problem: Problem, prefixes: Cohesion, last_seed: int) -> int:
    """The position in the sweep of the set's last node, which is at least `last_seed`."""
    graph, total, end = problem.adjacency, problem.total_volume, len(prefixes.size) - 1
    is_whole = prefixes.at(end).cut == 0 and problem.options["max_volume"] in (None, 1)
    if is_whole and end < FEWEST_NODES:  # the component is too small to divide
        return end
    rest = np.maximum(1 - prefixes.volume / total, 1e-12)
    normalised = (prefixes.cut / prefixes.volume + 1e-12) / rest
    # The positions from `start` to `stop` may be chosen. A limit on volume or size that rules out
    # every set with all the seeds is ignored.
    stop = int(prefixes.volume.searchsorted(problem.volume_cap, "right"))
    stop = stop if stop > last_seed else end + 1
    start = max(last_seed, FEWEST_NODES - 1) if stop >= FEWEST_NODES else last_seed
    if (minimum := _first_strong_minimum(prefixes, normalised, rest, start, stop)) is not None:
        return minimum

    scores = normalised / rest

    def least_within(share: float) -> tuple[int, str]:
        within = scores[start : min(stop, int(np.count_nonzero(rest >= 1 - share - 1e-12)))]
        position = start + int(within.argmin()) if len(within) else start
        return position, judge(graph, prefixes.at(position), total).verdict

    smaller, verdict = least_within(0.5)
    larger, larger_verdict = least_within(MAX_SHARE)
    # The seeds may lie on the larger side of an uneven split, which a limit of half would divide.
    is_side = larger_verdict == "clear" and scores[min(larger + 1, end)] > scores[larger]
    if is_side and (verdict == "none" or scores[larger] <= scores[smaller] / 2):
        return larger
    if verdict == "clear":
        return smaller
    # Of two like components, one is always a little over half.
    largest = graph.volume * (MAX_SHARE if verdict == "none" else 0.5)
    return end if is_whole and total <= largest else smaller


def _first_strong_minimum(
    prefixes: Cohesion, normalised: Floats, rest: Floats, start: int, stop: int
) -> int | None:
    """The first local minimum with excess * (density + rise) >= _MIN_STRENGTH."""
    allowed = np.full(len(normalised) + 1, np.inf)
    allowed[start:stop] = normalised[start:stop]
    is_minimum = (allowed[:-1] < allowed[1:]) & (rest > 1e-9)
    is_minimum[1:] &= allowed[1:-1] <= allowed[:-2]
    minima = is_minimum.nonzero()[0]
    windows = np.empty((len(minima), 2), np.intp)
    windows[:, 0], windows[:, 1] = minima / _WINDOW, np.minimum(minima * _WINDOW + 1, stop)
    minima = minima[np.minimum.reduceat(allowed, windows.ravel())[::2] == allowed[minima]]

    found, share = prefixes.at(minima), 1 - rest[minima]
    tree = found.tree_share
    excess = (1 - found.cut / found.volume - tree - share * (1 - tree)) / (1 - share)
    columns = (column.tolist() for column in (minima, excess, found.density, share))
    for minimum, inside, density, part in zip(*columns, strict=True):
        rise = 0.0
        # Past half of the volume, a rise describes the rest of the graph, so it does not count.
        if part <= 0.5 and inside > 0:
            onwards = normalised[minimum:]
            until_lower = onwards[: int((onwards < onwards[0]).argmax()) or None]
            rise = math.log(until_lower.max() / onwards[0])
        if inside * (density + rise) >= _MIN_STRENGTH:
            return int(minimum)
    return None
