"""The one sweep cut to show first. docs/answer.md states the rule, and how it was chosen."""

from __future__ import annotations

import numpy as np

from pprwidget.engine.sets import FEWEST_NODES, Nodes
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.insights.cohesion import Cohesion, prefix_cohesion
from pprwidget.insights.verdict import MOST, judge
from pprwidget.solving.node_set import NodeSet
from pprwidget.solving.problem import Problem
from pprwidget.solving.solved import Solved

STRONG = 0.45  # the strength at which a dip ends the search
_FEW, _AS_GOOD = 0.04, 1.25  # a share of the nodes, and a ratio of conductances
_SAMPLES = 20
_FAR_BEYOND = 10  # once the path has this many times its nodes, a set's gap only narrows
_WINDOW = 1.1  # a dip is the least among sizes within this factor


def recommend(path: Solved, strong: float = STRONG) -> NodeSet:
    """A prefix of the last sweep, with every seed that the path has reached."""
    eps = float(path.eps[-1])
    values = path.values(eps)
    order = sweep_order(values)
    nodes, problem = path.nodes[order], path.problem
    prefixes = prefix_cohesion(problem.adjacency, nodes)
    seed_ranks = np.flatnonzero(problem.adjacency.places(nodes, problem.seeds.nodes) >= 0)
    last = _choose(problem, prefixes, int(seed_ranks.max(initial=0)), strong)
    chosen = prefixes.at(last)
    return path.node_set(eps, values, order[: last + 1], float(chosen.cut), float(chosen.volume))


def where_it_shows(path: Solved, found: NodeSet) -> NodeSet:
    """The set at the eps that shows it best: as the best cut, or else with the widest gap."""
    records, size = path.records, len(found.nodes)
    leads = np.flatnonzero(records["size"] == size)
    for name, figure in (("cut", found.cut), ("volume", found.volume)):
        leads = leads[np.abs(records[name][leads] - figure) <= 1e-9 * found.volume]
    if len(leads) == 0 and (twin := _leading_twin(path, found)):
        return twin
    is_member = found.adjacency.places(path.nodes, found.nodes) >= 0
    members, others = np.flatnonzero(is_member), np.flatnonzero(~is_member)
    spaced = np.linspace(0, len(records) - 1, _SAMPLES).astype(int)
    for tried in (leads[len(leads) // 2 :][:1].tolist(), spaced.tolist()):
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


def _leading_twin(path: Solved, found: NodeSet) -> NodeSet | None:
    """A best cut that differs by a few nodes, and is about as good. It has the same seeds."""
    records, size, graph = path.records, len(found.nodes), found.adjacency
    is_alike = np.abs(records["size"] - size) <= _FEW * size
    alike = np.flatnonzero(is_alike & (records["conductance"] <= _AS_GOOD * found.conductance))
    if len(alike) == 0 or _FEW * size < 1:
        return None
    twin = path.prefix(float(path.eps[alike[records["conductance"][alike].argmin()]]))
    lost = found.nodes[graph.places(found.nodes, twin.nodes) < 0]
    keeps_seeds = (graph.places(lost, found.seeds) < 0).all()
    is_small = twin.volume <= max(found.volume, found.total_volume / 2)
    return twin if len(lost) <= _FEW * size and keeps_seeds and is_small else None


def _choose(problem: Problem, prefixes: Cohesion, last_seed: int, strong: float) -> int:
    """The position of the prefix's last node."""
    graph, total = problem.adjacency, problem.total_volume
    volume, cut, end = prefixes.volume, prefixes.cut, len(prefixes.size) - 1
    rest = np.maximum(1 - volume / total, 1e-12)
    normalised = (cut / volume + 1e-12) / rest
    # Holding the seeds comes first: a limit that would leave no prefix is dropped.
    places = np.arange(last_seed, end + 1)
    for is_kept in (volume <= problem.volume_cap, prefixes.size >= FEWEST_NODES):
        places = places[is_kept[places]] if is_kept[places].any() else places

    dip = _first_strong_dip(prefixes, normalised, rest, places, strong)
    if dip is not None:
        return dip

    scores = normalised / rest

    def least_within(share: float) -> tuple[int, str]:
        within = places[rest[places] >= 1 - share - 1e-12]
        place = int(within[scores[within].argmin()] if len(within) else places[0])
        return place, judge(graph, prefixes.at(place), total).verdict

    smaller, verdict = least_within(0.5)
    larger, larger_verdict = least_within(MOST)
    # The larger side of an uneven split, which stopping at half would cut through
    is_side = larger_verdict == "clear" and scores[min(larger + 1, end)] > scores[larger]
    if is_side and (verdict == "none" or scores[larger] <= scores[smaller] / 2):
        return larger
    if verdict == "clear":
        return smaller
    is_small_component = cut[end] == 0 and total <= graph.volume / 2
    return end if is_small_component and problem.options["max_volume"] in (None, 1) else smaller


def _first_strong_dip(
    prefixes: Cohesion, normalised: Floats, rest: Floats, places: Nodes, strong: float
) -> int | None:
    heights = np.full(len(normalised) + 1, np.inf)  # the extra one serves as both ends
    heights[places] = np.log(normalised[places])
    is_dip = (heights[places] <= heights[places - 1]) & (heights[places] < heights[places + 1])
    dips = places[is_dip & (rest[places] > 1e-9)]
    found, share = prefixes.at(dips), 1 - rest[dips]
    beyond_chance = 1 - found.cut / found.volume - found.tree_share - share * (1 - found.tree_share)
    knit = beyond_chance / (1 - share)
    # Past half of the volume, a rise tells of the rest of the graph.
    ceilings = np.maximum.accumulate(np.log(normalised)[::-1])[::-1]
    room = np.where(share <= 0.5, ceilings[dips] - heights[dips], 0)
    could_pass = knit * (found.density + room) >= strong
    columns = (column[could_pass].tolist() for column in (dips, knit, found.density, room))
    for dip, cohesion, density, most in zip(*columns, strict=True):
        if heights[int(dip / _WINDOW) : int(dip * _WINDOW) + 1].min() < heights[dip]:
            continue
        onwards = normalised[dip:]
        until_lower = onwards[: int(np.argmax(onwards < onwards[0])) or None]
        rise = min(np.log(until_lower.max() / onwards[0]), most)
        if cohesion * (density + rise) >= strong:
            return int(dip)
    return None
