"""A set of nodes with its cut and volume. `Community` wraps one, and adds labels."""

from __future__ import annotations

import math
from dataclasses import dataclass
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

    def values_of(self, nodes: Nodes) -> Floats:
        positions = self.problem.adjacency.find_in(nodes, self.nodes)
        return np.where(positions >= 0, self.values[positions], 0.0)

    def unreached_seeds(self) -> Nodes:
        seeds = self.problem.seeds.nodes
        return seeds[self.problem.adjacency.find_in(seeds, self.nodes) < 0]


class Edit(NamedTuple):
    action: str  # "edit" or "refine"
    added: Nodes
    removed: Nodes


class Grouping(NamedTuple):
    """How a list of seeds falls into groups."""

    groups: tuple[Nodes, ...] | None  # of two or more seeds; None if the list was too long to try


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
    listed_by: str = ""  # where its members came from, if `source` would give others
    caveats: tuple[str, ...] = ()  # sentences that name a limit which decided an answer

    @property
    def conductance(self) -> float:
        """Zero for whole components, and NaN for no nodes or for the whole graph."""
        volume, total = self.volume, self.total_volume
        if volume > 0 and total - volume > 1e-12 * total:
            return self.cut / min(volume, total - volume)
        return 0.0 if 0 < volume < self.adjacency.volume * (1 - 1e-12) else math.nan

    @property
    def seeds(self) -> Nodes:
        return self.source.problem.seeds.nodes if self.source else self.nodes[:0]

    @property
    def volume_cap(self) -> float:
        return self.source.problem.volume_cap if self.source else math.inf
