"""Measuring a set's edges: those within it, and those to its outside neighbours."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from pprwidget.engine import sets
from pprwidget.engine.run import borrow_csr
from pprwidget.engine.sets import Nodes
from pprwidget.engine.state import Csr
from pprwidget.engine.trace import Floats
from pprwidget.graph.adjacency import DAMAGED, Adjacency
from pprwidget.solvers.profile import sum_small_cuts


class Cohesion(NamedTuple):
    """Numbers for one set, or arrays with an entry for each prefix of a sweep."""

    size: Any
    cut: Any
    volume: Any
    inner: Any  # the weight of the edges within
    tree_weight: Any  # the sum over members of the mean weight of their edges within

    @property
    def density(self) -> Any:
        """Without weights, the share of the pairs of members that are joined."""
        return 2 * self.inner / np.maximum(self.tree_weight * (self.size - 1), 1e-300)

    @property
    def tree_share(self) -> Any:
        """The share of the volume that a spanning tree alone would keep inside."""
        return np.minimum(2 * self.tree_weight * (1 - 1 / self.size) / self.volume, 1.0)

    def at(self, positions: Any) -> Cohesion:
        return Cohesion(*[column[positions] for column in self])


def checked(outcome: int) -> int:
    """The return value of a kernel in `engine.sets`, unless it reports a damaged graph."""
    if outcome < 0:
        raise ValueError(DAMAGED)
    return outcome


def prefix_cohesion(graph: Adjacency, nodes: Nodes) -> Cohesion:
    csr, tallies = borrow_csr(graph), np.empty((len(nodes) + 1, 2))
    inner, tree_weight = np.empty((2, len(nodes)))
    n_leaving = checked(sets.measure_prefixes(csr, nodes, tallies, inner, tree_weight))
    graph.return_slots(csr.slots, nodes)
    volumes = graph.degrees[nodes].cumsum()
    sum_small_cuts(graph, nodes, cuts := volumes - 2 * inner, volumes, n_leaving)
    return Cohesion(np.arange(1, len(nodes) + 1), cuts, volumes, inner, tree_weight)


class Neighbourhood(NamedTuple):
    csr: Csr  # `slots[node] - 1` is a node's position in the two arrays below
    nodes: Nodes  # the members, and then their outside neighbours
    ties: Floats  # the weight of each one's edges to members


@contextmanager
def neighbourhood(graph: Adjacency, members: Nodes) -> Iterator[Neighbourhood]:
    """The members and their outside neighbours. The result's `csr` is valid inside the block."""
    size, csr = len(members), borrow_csr(graph)
    n_ends = max(int((graph.offsets[members + 1] - graph.offsets[members]).sum()), 0)
    room = min(size + n_ends, graph.n_nodes)
    nodes, ties = np.empty(room, np.int64), np.empty(room)
    nodes[:size], ties[:size], csr.slots[members] = members, 0, np.arange(1, size + 1)
    n_nodes = checked(sets.add_boundary(csr, nodes, size, ties))
    yield Neighbourhood(csr, nodes[:n_nodes], ties[:n_nodes])
    graph.return_slots(csr.slots, nodes[:n_nodes])


def ties_into(graph: Adjacency, nodes: Nodes, members: Nodes) -> Floats:
    """The weight of each node's edges to the members."""
    with neighbourhood(graph, members) as around:
        ties: Floats = np.r_[0, around.ties][around.csr.slots[nodes]]
    return ties
