"""The levels of a path: a few strictly nested sets, of which the answer is one.

docs/background/levels.md states the rule. `_Candidates` holds what depends on the path alone.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pprwidget._memo import weak_cache
from pprwidget.community.edge import has_edge
from pprwidget.community.edits import with_members
from pprwidget.community.gap import at_widest_gap
from pprwidget.community.stable import stable_sets
from pprwidget.community.verdict import judge_set
from pprwidget.engine.sets import FEWEST_NODES, Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.solvers.depth import settled_record
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.solvers.solved import Solved

_MOST_LEVELS = 6
_LEAST_STEP = math.log(1.4)  # between two sizes
_WIDE_RATIO = 4  # two sizes this far apart get a cut of the last sweep between them
_MAX_SHARE = 0.7  # of the volume, for a cut of the last sweep
_FLOOR = 0.05  # added to the share of ties that leave, so that tiny cuts do not dominate


class Level(NamedTuple):
    found: NodeSet
    joiners: Nodes  # the members that the level before it lacks
    is_answer: bool
    has_edge: bool


class _Candidates:
    """The stable communities and the last sweep. It holds no path, or that would never be freed."""

    def __init__(self, path: Solved) -> None:
        problem, self._end = path.problem, settled_record(path)
        self._values = path.values(path.eps[self._end])
        self._sweep = sweep = path.sweeper.sweep(self._values)
        fits = sweep.volume <= min(_MAX_SHARE * problem.total_volume, problem.volume_cap)
        cut, volume = sweep.cut[fits], sweep.volume[fits]
        self.costs = np.log((cut / volume + _FLOOR) / (1 - volume / problem.total_volume))
        listed = (each.members for each in stable_sets(path))
        self.stable = {e: self._dip(len(e.nodes)) for e in listed if judge_set(e).verdict != "none"}
        self._prefixes: dict[int, NodeSet] = {}

    def _dip(self, size: int) -> float:
        """How far the sweep's cut of this size lies below those around it."""
        if size > len(self.costs):
            return -np.inf
        return float(np.median(self.costs[size // 2 : 2 * size]) - self.costs[size - 1])

    def cut_between(self, path: Solved, low: float, high: float) -> NodeSet | None:
        """The cut in the middle third of two sizes that lies furthest below the sweep's trend."""
        _, start, stop, _ = np.geomspace(low, high, 4).astype(int)
        if not len(costs := self.costs[start:stop]):
            return None
        size = int(start + 1 + (costs - np.linspace(costs[0], costs[-1], len(costs))).argmin())
        if size not in self._prefixes:
            entries = self._sweep.order[:size]
            shown = at_widest_gap(path, self._end, self._values, entries, entries)
            self._prefixes[size] = path.node_set(*shown, *self._sweep.figures(size)[1:])
        return self._prefixes[size]


_candidates_of = weak_cache(_Candidates)


def nested_levels(path: Solved, answer: NodeSet) -> list[Level]:
    """The levels, from small to large. The answer may have been corrected, or have other seeds."""
    chosen, graph = _choose(path, _candidates_of(path), answer), answer.adjacency
    chosen.sort(key=lambda pair: len(pair[1]))
    at = next(at for at, (cut, _) in enumerate(chosen) if cut is answer)
    sets = [own := replace(answer, is_level=True)]
    for cut, nodes in reversed(chosen[:at]):
        nodes = nodes[graph.find_in(nodes, sets[0].nodes) >= 0]
        if FEWEST_NODES <= len(nodes) < len(sets[0].nodes):
            sets.insert(0, _as_level(cut, nodes, answer))
    for cut, nodes in chosen[at + 1 :]:
        level = _as_level(cut, _union(graph, nodes, sets[-1].nodes), answer)
        if len(level.nodes) > len(sets[-1].nodes) and level.volume <= level.volume_cap:
            sets.append(level)
    inner = [answer.nodes[:0], *(each.nodes for each in sets)]
    return [
        Level(each, each.nodes[graph.find_in(each.nodes, before) < 0], each is own, has_edge(each))
        for each, before in zip(sets, inner, strict=False)
    ]


def _choose(path: Solved, candidates: _Candidates, answer: NodeSet) -> list[tuple[NodeSet, Nodes]]:
    """Sets far apart in size, each with its members once it lies within or around the answer."""
    graph, seeds, excluded = answer.adjacency, answer.seeds, answer.excluded
    # An edit by hand may have overruled either.
    seeds = seeds[graph.find_in(seeds, answer.nodes) >= 0]
    excluded = excluded[graph.find_in(excluded, answer.nodes) < 0]
    chosen = [(answer, answer.nodes)]

    def fitted(cut: NodeSet) -> tuple[NodeSet, Nodes]:
        nodes = cut.nodes[graph.find_in(cut.nodes, excluded) < 0]
        if len(nodes) > len(answer.nodes):
            return cut, _union(graph, nodes, answer.nodes)
        return cut, _union(graph, nodes[graph.find_in(nodes, answer.nodes) >= 0], seeds)

    def distance(nodes: Nodes) -> float:
        return min(abs(math.log((len(nodes) or 1) / (len(each) or 1))) for _, each in chosen)

    stable = list(map(fitted, candidates.stable))
    while len(chosen) < _MOST_LEVELS:
        if not (stable := [each for each in stable if distance(each[1]) >= _LEAST_STEP]):
            break
        chosen.append(max(stable, key=lambda s: min(distance(s[1]), 1) + candidates.stable[s[0]]))
    ends = [len(seeds), *(len(nodes) for _, nodes in chosen)]
    ends.append(int(1.5 * max(len(candidates.costs), *ends)))
    while len(chosen) < _MOST_LEVELS:
        sizes = np.sort(ends).clip(FEWEST_NODES)
        at = int((sizes[1:] / sizes[:-1]).argmax())
        low, high = sizes[at : at + 2]
        if high < _WIDE_RATIO * low or not (cut := candidates.cut_between(path, low, high)):
            break
        ends.append(len(cut.nodes))
        if distance((pair := fitted(cut))[1]) >= _LEAST_STEP:
            chosen.append(pair)
    return chosen


def _union(graph: Adjacency, nodes: Nodes, others: Nodes) -> Nodes:
    return np.concatenate([nodes, others[graph.find_in(others, nodes) < 0]])


def _as_level(cut: NodeSet, nodes: Nodes, answer: NodeSet) -> NodeSet:
    """These members, with the cut's solution and with all that was said of the answer."""
    level = replace(cut, evidence=answer.evidence, grouping=answer.grouping, caveats=())
    said = [mark for node, mark in answer.marks.items() if level.marks.get(node) != mark]
    edits = tuple(Edit("correct", nodes[:0], nodes[:0], (mark,)) for mark in said)
    level = replace(level, edits=edits, first=nodes if edits else None, list_test=answer.list_test)
    return with_members(replace(level, is_level=True), nodes, "find_levels")
