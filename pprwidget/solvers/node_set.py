"""A set of nodes with its cut and volume. `Community` wraps one, and adds labels."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.evidence import NO_EVIDENCE, Evidence
from pprwidget.solvers.problem import Problem


class Solution(NamedTuple):
    """The solution that a set was cut from."""

    problem: Problem
    nodes: Nodes  # the support
    values: Floats
    size: int  # of the sweep cut, before any node was added or removed
    last: tuple[Nodes, Floats]  # the support and values at the path's end, to see beyond the set

    def values_of(self, nodes: Nodes) -> Floats:
        positions = self.problem.adjacency.find_in(nodes, self.nodes)
        return np.where(positions >= 0, self.values[positions], 0.0)

    def unreached_seeds(self) -> Nodes:
        seeds = self.problem.seeds.nodes
        return seeds[self.problem.adjacency.find_in(seeds, self.nodes) < 0]


class Mark(NamedTuple):
    """A Yes or a No, and what it said about the set that it was made on."""

    node: int
    belongs: bool
    was_asked: bool = False
    weight: float = 0.0  # how much its node's rank says about the community's size, from 0 to 1
    size: int = 0  # of the set that it contradicted; 0 if it agreed, or answered a question


class Edit(NamedTuple):
    action: str  # "edit", "refine", "correct", or "choose" for a set that the user slid to
    added: Nodes
    removed: Nodes
    marks: tuple[Mark, ...] = ()
    is_new_start: bool = False  # it changed so much that later marks refer to its result


class Grouping(NamedTuple):
    """How a list of seeds falls into groups."""

    groups: tuple[Nodes, ...] | None  # of two or more seeds; None if the list was too long to try


class ListTest(NamedTuple):
    """Whether a list's seeds lie closer together than chance would put them."""

    p: float
    beats_chance: bool
    sentence: str


@dataclass(frozen=True, eq=False)
class NodeSet:
    adjacency: Adjacency
    nodes: Nodes
    values: Floats
    eps: float
    cut: float
    volume: float
    total_volume: float  # of the components that hold a seed or a member
    source: Solution | None = None
    edits: tuple[Edit, ...] = ()
    evidence: Evidence = NO_EVIDENCE
    grouping: Grouping | None = None  # of an answer whose seeds may not lie in one community
    first: Nodes | None = None  # the members before the first mark, or after a new start
    listed_by: str = ""  # where its members came from, if `source` would give others
    caveats: tuple[str, ...] = ()  # sentences that name a limit which decided an answer
    list_test: ListTest | None = None  # of an answer from five seeds or more, Yeses aside
    is_level: bool = False  # then its reason says if it has no sharp edge

    @property
    def conductance(self) -> float:
        """Zero for whole components, and NaN if the set or the rest has no volume to speak of."""
        volume, total = self.volume, self.total_volume
        if volume > 0 and total - volume > 1e-12 * total:
            return self.cut / min(volume, total - volume)
        return 0.0 if self.cut == 0 < volume < self.adjacency.volume * (1 - 1e-12) else math.nan

    @cached_property
    def marks(self) -> dict[int, Mark]:
        """The latest mark on each node, the oldest first. Seeds and excluded nodes count too."""
        seeds = np.sort(self.source.problem.seeds.nodes).tolist() if self.source else []
        marks = {node: Mark(node, True, weight=1.0) for node in seeds}
        marks |= {node: Mark(node, False) for node in sorted(self.evidence.excluded)}
        for mark in (mark for edit in self.edits for mark in edit.marks):
            # Saying the same again adds nothing to what was said.
            if mark.size or mark.node not in marks or marks[mark.node].belongs != mark.belongs:
                marks.pop(mark.node, None)
                marks[mark.node] = mark
        return marks

    @property
    def seeds(self) -> Nodes:
        """The seeds of the solution, and the nodes marked Yes since."""
        if self.first is None:
            return self.source.problem.seeds.nodes if self.source else self.nodes[:0]
        return np.array([node for node, mark in self.marks.items() if mark.belongs], np.int64)

    @property
    def excluded(self) -> Nodes:
        if self.first is None:
            return self.evidence.excluded_nodes
        return np.array([node for node, mark in self.marks.items() if not mark.belongs], np.int64)

    @property
    def volume_cap(self) -> float:
        return self.source.problem.volume_cap if self.source else math.inf
