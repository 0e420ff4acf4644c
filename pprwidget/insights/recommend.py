"""Choosing the one sweep cut to show first. docs/answer.md states the rule."""

from __future__ import annotations

import numpy as np

from pprwidget.engine.sets import FEWEST_NODES, Nodes
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.insights.cohesion import Cohesion, prefix_cohesion
from pprwidget.insights.verdict import MAX_SHARE, judge
from pprwidget.solving.node_set import NodeSet
from pprwidget.solving.problem import Problem
from pprwidget.solving.solved import Solved

MIN_STRENGTH = 0.45  # the strength at which a local minimum ends the search
# Two sets are alike if they differ by this share of their nodes, and this ratio of conductances.
_FEW, _AS_GOOD = 0.04, 1.25
_SAMPLES = 20
_FAR_BEYOND = 10  # once the support is this many times the set, the gap below it only narrows
_WINDOW = 1.1  # a local minimum is the least among sizes within this factor


def recommend(path: Solved, min_strength: float = MIN_STRENGTH) -> NodeSet:
    """A prefix of the last sweep, with every seed that the path has reached."""
    eps = float(path.eps[-1])
    values = path.values(eps)
    order = sweep_order(values)
    nodes, problem = path.nodes[order], path.problem
    prefixes = prefix_cohesion(problem.adjacency, nodes)
    seed_ranks = np.flatnonzero(problem.adjacency.places(nodes, problem.seeds.nodes) >= 0)
    last = _choose(problem, prefixes, int(seed_ranks.max(initial=0)), min_strength)
    chosen = prefixes.at(last)
    return path.node_set(eps, values, order[: last + 1], float(chosen.cut), float(chosen.volume))


def at_clearest_eps(path: Solved, found: NodeSet) -> NodeSet:
    """The set at an eps where it is the best cut, or else where the gap below it is widest.

    The gap is the ratio of the lowest member's value to the highest of the other nodes. A set that
    is never the best cut is replaced by a nearly equal one that is, if there is one.
    """
    records, size = path.records, len(found.nodes)
    as_best = np.flatnonzero(records["size"] == size)
    for name, figure in (("cut", found.cut), ("volume", found.volume)):
        as_best = as_best[np.abs(records[name][as_best] - figure) <= 1e-9 * found.volume]
    if len(as_best) == 0 and (similar := _similar_best_cut(path, found)):
        return similar
    is_member = found.adjacency.places(path.nodes, found.nodes) >= 0
    members, others = np.flatnonzero(is_member), np.flatnonzero(~is_member)
    spaced = np.linspace(0, len(records) - 1, _SAMPLES).astype(int)
    for tried in (as_best[len(as_best) // 2 :][:1].tolist(), spaced.tolist()):
        widest, chosen = 1.0, None
        for record, values in zip(tried, path.trace.replay(tried), strict=True):
            if len(values) > members[-1]:
                below = values[others[: len(values) - size]].max(initial=path.eps[record] / 10)
                if (gap := values[members].min() / below) > widest:
                    widest, chosen = gap, (float(path.eps[record]), values)
            if chosen and len(values) > _FAR_BEYOND * size:
                break
        if chosen:
            entries = members[sweep_order(chosen[1][members])]
            return path.node_set(*chosen, entries, found.cut, found.volume)
    return found


def _similar_best_cut(path: Solved, found: NodeSet) -> NodeSet | None:
    """A record's best cut that holds the seeds, differs by a few nodes and is about as good."""
    records, size, graph = path.records, len(found.nodes), found.adjacency
    is_alike = np.abs(records["size"] - size) <= _FEW * size
    alike = np.flatnonzero(is_alike & (records["conductance"] <= _AS_GOOD * found.conductance))
    if len(alike) == 0 or _FEW * size < 1:
        return None
    similar = path.prefix(float(path.eps[alike[records["conductance"][alike].argmin()]]))
    lost = found.nodes[graph.places(found.nodes, similar.nodes) < 0]
    keeps_seeds = (graph.places(lost, found.seeds) < 0).all()
    is_small = similar.volume <= max(found.volume, found.total_volume / 2)
    return similar if len(lost) <= _FEW * size and keeps_seeds and is_small else None


def _choose(problem: Problem, prefixes: Cohesion, last_seed: int, min_strength: float) -> int:
    """The position in the sweep of the recommended set's last node."""
    graph, total = problem.adjacency, problem.total_volume
    volume, cut, end = prefixes.volume, prefixes.cut, len(prefixes.size) - 1
    rest = np.maximum(1 - volume / total, 1e-12)
    normalised = (cut / volume + 1e-12) / rest
    # The set must hold the seeds, so a limit on volume or size that rules out all such is ignored.
    positions = np.arange(last_seed, end + 1)
    for is_kept in (volume <= problem.volume_cap, prefixes.size >= FEWEST_NODES):
        positions = positions[is_kept[positions]] if is_kept[positions].any() else positions

    minimum = _first_strong_minimum(prefixes, normalised, rest, positions, min_strength)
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
    prefixes: Cohesion, normalised: Floats, rest: Floats, positions: Nodes, min_strength: float
) -> int | None:
    """The first local minimum of `normalised` with excess * (density + rise) >= min_strength."""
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
    could_pass = excess * (found.density + max_rise) >= min_strength
    columns = (column[could_pass].tolist() for column in (minima, excess, found.density, max_rise))
    for minimum, inside, density, most in zip(*columns, strict=True):
        if logs[int(minimum / _WINDOW) : int(minimum * _WINDOW) + 1].min() < logs[minimum]:
            continue
        onwards = normalised[minimum:]
        until_lower = onwards[: int(np.argmax(onwards < onwards[0])) or None]
        rise = min(np.log(until_lower.max() / onwards[0]), most)
        if inside * (density + rise) >= min_strength:
            return int(minimum)
    return None
