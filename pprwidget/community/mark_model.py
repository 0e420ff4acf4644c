"""What the marks on a set say about the community: an order of nodes, and a chance for each size.

docs/background/marks.md has the formulas.
"""

from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from pprwidget.community.cohesion import prefix_cohesion, ties_into
from pprwidget.community.probes import closeness
from pprwidget.community.size_model import hint_term
from pprwidget.engine.mark_scores import accumulate, rank_without, scatter
from pprwidget.engine.sets import FEWEST_NODES, Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.adjacency import Adjacency
from pprwidget.solvers.node_set import Mark, NodeSet

# The weights of the terms in a size's log chance
_SIZE, _CUT, _DENSITY, _GAP, _LIKE_FIRST, _LIKE_SHOWN = 0.65, 1.2, 10.0, 1.2, 2.2, 1.0
_YES_RANK, _NO_RANK, _TOO_SMALL, _TOO_LARGE = 0.5, 1.2, 0.9, 1.4
_MISSED = 1 / 3  # the weight of the diffusion from a Yes that was not in the set
_MOST_HEARD = 30  # the latest Yeses, and as many Nos, get a diffusion
_N_STAND_INS = 5  # members that serve as seeds for a set that has none
_MOST_OUTSIDERS = 8_000
_STEP = 1.15  # from one size to the next
# In times the set's size. Without these, one Yes to a hub could turn 20 nodes into 3,000.
_MOST_GROWTH, _FURTHEST_ASKED = 5, 8
_LEAST_KEPT = 0.5  # the share of the members that stay after a volunteered No
_MAX_SHARE = 0.75  # of the graph's volume


class MarkModel:
    """The community is taken to be a prefix of `order`: the Yeses, and then all unmarked nodes."""

    def __init__(self, found: NodeSet) -> None:
        self._found, self._graph = found, (graph := found.adjacency)
        marks = [each for each in found.marks.values() if graph.degrees[each.node] > 0]
        yes, no = ([each for each in marks if each.belongs == side] for side in (True, False))
        self._first = found.nodes if found.first is None else found.first
        if not np.isin([each.node for each in yes], self._first).any():
            yes = self._stand_ins() + yes
        self._heard = yes[-_MOST_HEARD:] + no[-_MOST_HEARD:]
        self._diffusions = [_diffusion(graph, each) for each in self._heard]
        self._is_yes = np.array([each.belongs for each in self._heard], bool)

        marked = np.array(list(found.marks), np.int64)
        self._region = np.concatenate([marked, self._unmarked(marked)])
        self._rows = np.zeros((len(self._heard), len(self._region) + 1), np.float32)
        slots = graph.borrow_slots()
        slots[self._region] = np.arange(1, len(self._region) + 1)
        for row, (nodes, values) in zip(self._rows, self._diffusions, strict=True):
            scatter(slots, nodes, values, row)
        graph.return_slots(slots, self._region)
        self._rows = self._rows[:, 1:]  # the first column has taken the other nodes
        self._yes, self._no = self._rows[self._is_yes].sum(0), self._rows[~self._is_yes].sum(0)

        free, scores = self._region[len(marked) :], _score(self._yes, self._no)[len(marked) :]
        by_score = np.argsort(-scores, kind="stable")
        free, self._log_scores = free[by_score], np.log(scores[by_score] + 1e-9)
        fixed = found.seeds
        inside = ties_into(graph, free, found.nodes) / np.maximum(graph.degrees[free], 1e-300)
        key = np.log(len(fixed) + 1 + np.arange(len(free))) - inside
        self.unmarked = free[np.argsort(key, kind="stable")]
        self._order, self._n_fixed = np.concatenate([fixed, self.unmarked]), len(fixed)
        self.is_member = graph.find_in(self.unmarked, found.nodes) >= 0

    def _stand_ins(self) -> list[Mark]:
        """Members spread over the half of the set that has most of its ties inside."""
        graph, found = self._graph, self._found
        first = np.sort(self._first)
        first = first[(graph.degrees[first] > 0) & ~np.isin(first, list(found.marks))]
        firmness = ties_into(graph, first, first) ** 2 / graph.degrees[first]
        firm = first[np.argsort(-firmness, kind="stable")][: (len(first) + 1) // 2]
        spread = firm[:: max(len(firm) // _N_STAND_INS, 1)][:_N_STAND_INS]
        return [Mark(node, True, False, 0.0, 0) for node in spread.tolist()]

    def _unmarked(self, marked: Nodes) -> Nodes:
        """The members, and the outsiders that the Yeses reach best, in no order of the user's."""
        graph, members = self._graph, np.sort(self._found.nodes)
        reached = [
            each for each, is_yes in zip(self._diffusions, self._is_yes, strict=True) if is_yes
        ]
        most = sum(len(nodes) for nodes, _ in reached)
        slots, nodes, sums, n = graph.borrow_slots(), np.empty(most, np.int64), np.empty(most), 0
        for diffusion in reached:
            n = accumulate(slots, *diffusion, nodes, sums, n)
        graph.return_slots(slots, nodes[:n])
        kept = np.flatnonzero(
            (sums[:n] > 0) & (graph.find_in(nodes[:n], np.r_[members, marked]) < 0)
        )
        if len(kept) > _MOST_OUTSIDERS:
            kept = kept[np.argpartition(-sums[kept], _MOST_OUTSIDERS)[:_MOST_OUTSIDERS]]
        return np.concatenate([members[graph.find_in(members, marked) < 0], np.sort(nodes[kept])])

    @cached_property
    def _chances(self) -> tuple[Nodes, Floats]:
        """The size with the best cut in each band of sizes, and the chance that it is right."""
        graph, found, n_fixed = self._graph, self._found, self._n_fixed
        prefixes = prefix_cohesion(graph, self._order)
        rest = np.maximum(1 - prefixes.volume / graph.volume, 1e-3)
        leaving = prefixes.cut / np.maximum(prefixes.volume, 1e-300)
        log_cut = np.log((leaving + 0.05) / rest)
        within = int(prefixes.volume.searchsorted(min(_MAX_SHARE * graph.volume, found.volume_cap)))
        most = min(len(self._order), max(within, n_fixed + 2))
        least = min(max(FEWEST_NODES, n_fixed), most)
        steps = least * _STEP ** np.arange(np.log((most + 1) / least) / np.log(_STEP) + 1)
        ends = np.unique(steps.round().clip(max=most + 1).astype(np.int64))
        sizes = np.array([a + log_cut[a - 1 : b - 1].argmin() for a, b in pairwise(ends)])
        at = sizes - 1

        def log_score(size: Floats) -> Any:
            return self._log_scores[(size.astype(int) - n_fixed).clip(0, len(self.unmarked) - 1)]

        density = np.minimum(2 * prefixes.inner[at] / graph.mean_weight / sizes**2, 1)
        total = np.log(np.log(ends[1:] / ends[:-1])) + _SIZE * np.log(sizes) - _CUT * log_cut[at]
        total += _DENSITY * density * (1 - leaving[at] / rest[at]).clip(0, 1)
        total += _GAP * np.minimum(log_score(sizes / _STEP - 1) - log_score(sizes * _STEP), 1)
        total += (
            _LIKE_FIRST * self._f1(self._first, sizes)
            + _LIKE_SHOWN * self._f1(found.nodes, sizes) ** 6
        )
        total += hint_term(sizes, found.evidence.size_hint)
        for row, mark in zip(self._rows, self._heard, strict=True):
            total += self._log_likelihood(mark, row, sizes)
        chances = np.exp(total - total.max())
        return sizes, chances / chances.sum()

    def _log_likelihood(self, mark: Mark, row: Any, sizes: Nodes) -> Any:
        total: Any = 0.0
        if mark.size and mark.belongs:
            total = -_TOO_SMALL * np.log1p(mark.size / sizes)
        elif mark.size:
            total = -_TOO_LARGE * mark.weight * np.log1p(sizes / mark.size)
        if not mark.weight or (mark.belongs and self._is_yes.sum() == 1):
            return total
        # Where its node ranks by the other marks alone
        at, scratch = int(np.argmax(self._region == mark.node)), np.empty_like(row)
        inside = _inside(rank_without(self._yes, self._no, row, mark.belongs, at, scratch), sizes)
        if mark.belongs:
            return total + mark.weight * _YES_RANK * np.log(0.02 + inside)
        return total + mark.weight * _NO_RANK * np.log(1 - 0.8 * inside)

    def _overlaps(self, nodes: Nodes, sizes: Nodes) -> Nodes:
        return np.cumsum(self._graph.find_in(self._order, nodes) >= 0, dtype=np.int64)[sizes - 1]

    def _f1(self, nodes: Nodes, sizes: Nodes) -> Floats:
        return 2 * self._overlaps(nodes, sizes) / (sizes + len(nodes))

    def best_move(self, *, belongs: bool, is_cautious: bool) -> Nodes:
        """The outsiders within a prefix, or the members beyond it, that gain most expected F1.

        If `is_cautious`, a loss counts twice and most members stay. If no move gains, it is empty.
        """
        if len(self.unmarked) == 0:
            return self.unmarked
        (sizes, chances), members = self._chances, self._found.nodes
        held = self._overlaps(members, sizes)
        # A row for each prefix that may be chosen, and a column for each that may be right
        if belongs:
            overlap = np.minimum.outer(sizes, sizes) + np.maximum(held - held[:, None], 0)
            after = len(members) + sizes - held
        else:
            overlap, after = np.minimum.outer(held, held), held
        gains = 2 * overlap / np.add.outer(after, sizes) - self._f1(members, sizes)
        worth = (gains + is_cautious * np.minimum(gains, 0)) @ chances
        worth[after > _MOST_GROWTH * len(members)] = 0
        worth[is_cautious & (after < _LEAST_KEPT * len(members))] = 0
        if worth.max() <= 1e-12:
            return self.unmarked[:0]
        is_within = np.arange(len(self.unmarked)) < sizes[worth.argmax()] - self._n_fixed
        moved: Nodes = self.unmarked[(is_within != self.is_member) & (is_within == belongs)]
        return moved

    def questions(self, limit: int) -> Nodes:
        """At each of the ranks that tell most about the size, the node of highest degree nearby."""
        if len(self.unmarked) == 0:
            return self.unmarked
        (sizes, chances), n_fixed = self._chances, self._n_fixed
        ranks = np.unique(np.geomspace(n_fixed + 1, len(self._order), 50).round().astype(int))
        of_yes = 0.03 + 0.85 * _inside(ranks[:, None], sizes)
        information = _entropy(of_yes @ chances) - _entropy(of_yes) @ chances
        best = ranks[
            np.where(ranks <= _FURTHEST_ASKED * len(self._found.nodes), information, -1).argmax()
        ]
        # Further questions come from ever wider ranges around the best rank.
        ranges = np.abs(np.log((n_fixed + 1 + np.arange(len(self.unmarked))) / best)) // np.log(1.2)
        return self.unmarked[np.lexsort((-self._graph.degrees[self.unmarked], ranges))[:limit]]


def _diffusion(graph: Adjacency, mark: Mark) -> tuple[Nodes, Floats]:
    nodes, values = closeness(graph, mark.node)
    # A node that the set had missed lies near its edge, and much of its diffusion leaves the group.
    return nodes, (values * _MISSED if mark.belongs and mark.size else values)


def _score(yes: Any, no: Any) -> Any:
    return yes * np.sqrt(yes / (yes + no + 1e-30))


def _inside(rank: Any, size: Any) -> Any:
    """The chance that the node of this rank lies in a community of this size."""
    return 1 / (1 + (rank / size) ** 2)


def _entropy(chance: Any) -> Any:
    return -chance * np.log(chance) - (1 - chance) * np.log(1 - chance)
