"""The cut, volume and conductance of every prefix of one sweep."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.sweep import NOISE, SMALL_CUT, TIE
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.adjacency import Adjacency
from pprwidget.solvers.problem import Problem


def first_least(conductances: Floats) -> int | None:
    """The first position of the least conductance, allowing for rounding."""
    least = np.fmin.reduce(conductances, initial=np.inf)
    return None if least == np.inf else int(np.argmax(conductances <= least * (1 + TIE) + NOISE))


def sum_small_cuts(
    graph: Adjacency, order: NDArray[np.int64], cuts: Floats, volumes: Floats, n_leaving: int
) -> None:
    """Correct the cuts of the prefixes of `order` where subtraction has left mostly rounding.

    `n_leaving` counts the edges that leave all of `order`.
    """
    n_open = len(order) - (n_leaving == 0)
    cuts[n_open:] = 0
    small = np.flatnonzero((cuts < SMALL_CUT * volumes)[:n_open])
    if not graph.weighted or not len(small):
        return
    nodes = order[: small[-1] + 1]
    ranks, neighbours, weights = graph.edges_of(nodes)
    others = graph.find_in(neighbours, nodes)
    # An edge leaves the prefixes small[start:stop]. Each such range is added in aligned blocks of
    # 1, 2, 4... prefixes, as in a segment tree, so that nothing is ever taken away.
    start, stop = small.searchsorted([ranks, np.where(others < 0, len(nodes), others)])
    block, cuts[small] = np.arange(len(small)), 0
    while len(left := np.flatnonzero(start < stop)):
        start, stop, weights = start[left], stop[left], weights[left]
        cuts[small] += np.bincount(start, weights * (start % 2), len(small))[block]
        cuts[small] += np.bincount(stop - 1, weights * (stop % 2), len(small))[block]
        start, stop, block = (start + 1) // 2, stop // 2, block // 2


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays with an element for each prefix. Element `k` is for the first `k + 1` nodes."""

    order: NDArray[np.intp]  # entry numbers
    cut: Floats
    volume: Floats
    conductance: Floats  # NaN where the prefix leaves no rest
    volume_cap: float

    @property
    def best_size(self) -> int:
        best = first_least(np.where(self.volume <= self.volume_cap, self.conductance, np.nan))
        return 0 if best is None else best + 1

    def figures(self, size: int) -> tuple[float, float, float]:
        """The conductance, cut and volume of the prefix of this many nodes."""
        if size == 0:
            return np.nan, 0.0, 0.0
        at = size - 1
        return float(self.conductance[at]), float(self.cut[at]), float(self.volume[at])


class Sweeper:
    """Sweeps the values of any record of one path. It gathers the support's edges only once."""

    def __init__(self, problem: Problem, nodes: NDArray[np.int64]) -> None:
        self._problem, self._graph, self._nodes = problem, problem.adjacency, nodes
        self.degrees: Floats = self._graph.degrees[nodes]

    @cached_property
    def edges(self) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
        """The edges within the support, as (earlier entry number, later entry number, weight).

        They are sorted by the later one, so the edges of an earlier record's support come first.
        """
        earlier, later, weights = self._graph.edges_among(self._nodes)
        by_later = np.argsort(later, kind="stable")
        return earlier[by_later], later[by_later], weights[by_later]

    def sweep(self, values: Floats) -> Profile:
        order = sweep_order(values)
        rank = np.empty(len(order), np.intp)
        rank[order] = np.arange(len(order))
        earlier, later, weights = self.edges
        n_edges = later.searchsorted(len(order))
        closing = np.maximum(rank[earlier[:n_edges]], rank[later[:n_edges]])
        closed = np.bincount(closing, weights[:n_edges], len(order))
        degrees = self.degrees[order]
        volume = np.cumsum(degrees)
        cut = np.cumsum(degrees - 2 * closed)
        nodes, offsets = self._nodes[order], self._graph.offsets
        n_leaving = (offsets[nodes + 1] - offsets[nodes]).sum() - 2 * n_edges
        sum_small_cuts(self._graph, nodes, cut, volume, n_leaving)
        total = self._problem.total_volume
        has_rest = total - volume > 1e-12 * total
        conductance = cut / np.where(has_rest, np.minimum(volume, total - volume), np.nan)
        return Profile(order, cut, volume, conductance, self._problem.volume_cap)
