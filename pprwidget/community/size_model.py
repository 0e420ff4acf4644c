"""A probability for each size that the community could have: docs/background/answer.md.

The community is taken to be a prefix of the sweep. The cut of each prefix gives its prior weight,
and each piece of evidence (a seed, an excluded node, a size hint) adds a term to the log of that.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pprwidget.community.cohesion import Cohesion
from pprwidget.engine.sets import FEWEST_NODES, Flags, Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.adjacency import Adjacency

_CUT_POWER, _CUT_FLOOR = 3, 0.05  # the floor keeps a cut of zero from outweighing all evidence
_DENSITY_WEIGHT = 5
_MAX_SHARE = 0.7  # of the graph's volume
_INSIDE = 0.7  # the chance that a member ranks within the community's size
_STRAY = 0.03  # the weight of a seed's coming from anywhere in the graph
_EXCLUDED = 2  # what an excluded node costs at the top of a prefix; at its end, it costs nothing
_HINT_SPREAD = 0.4  # the standard deviation of log(size / hint)
_MOST_RANKS = 32  # more seeds than this are summarised by quantiles of their ranks
_SIZES_TRIED = 120
_WINDOW = 1.15  # the chosen size moves to the best cut within this factor


@dataclass(frozen=True, eq=False)
class SizeModel:
    """Every array has an entry for each prefix of one sweep."""

    graph: Adjacency
    prefixes: Cohesion
    is_allowed: Flags

    @cached_property
    def quality(self) -> Floats:
        """The log weight of each prefix's own edges. It is -inf where a prefix is ruled out."""
        prefixes = self.prefixes
        share = prefixes.volume / self.graph.volume
        rest, leaving = np.maximum(1 - share, 1e-12), prefixes.cut / prefixes.volume
        excess = np.clip(1 - leaving / rest - prefixes.tree_share, 0, 1)
        quality = _DENSITY_WEIGHT * excess * np.minimum(prefixes.density, 1)
        quality -= _CUT_POWER * np.log((leaving + _CUT_FLOOR) / rest)
        # A limit that would leave no prefix is dropped.
        is_kept = self.is_allowed
        for limit in (share <= _MAX_SHARE, prefixes.size >= FEWEST_NODES):
            is_kept = is_kept & limit if (is_kept & limit).any() else is_kept
        return np.where(is_kept, quality, -np.inf)

    @cached_property
    def prior(self) -> Floats:
        return _normalised(self.quality - np.log(self.prefixes.size))

    def log_likelihood(
        self, seed_ranks: Floats, is_excluded: Flags, size_hint: float | None
    ) -> Floats:
        """The sum of the evidence's terms.

        `seed_ranks` has each seed's rank in the diffusion of the others, and is empty for one seed.
        """
        sizes, n_seeds = self.prefixes.size, len(seed_ranks)
        total = np.zeros(len(sizes))
        if is_excluded.any():
            # Even a good set has false members near its end, so those say little against it.
            total -= _EXCLUDED * (np.cumsum(is_excluded) - np.cumsum(is_excluded * sizes) / sizes)
        if n_seeds > _MOST_RANKS:
            seed_ranks = np.quantile(seed_ranks, (np.arange(_MOST_RANKS) + 0.5) / _MOST_RANKS)
        for rank in np.sort(seed_ranks):
            chance = np.where(rank <= sizes, *_rank_chances(sizes, 1 / sizes, rank))
            # The ranks of n seeds among each other tell as much as n - 1 independent ones would.
            total += (n_seeds - 1) / len(seed_ranks) * np.log(chance + _STRAY / self.graph.n_nodes)
        total += hint_term(sizes, size_hint)
        return total

    def best_position(self, log_likelihood: Floats, favoured: int | None = None) -> int:
        """The position of the last node of the prefix with the greatest expected F1.

        The prefix that ends at `favoured` gets half of the prior, so that it is chosen until the
        evidence speaks against it.
        """
        prior, n_prefixes = self.prior.copy(), len(self.prior)
        if favoured is not None:
            prior[favoured] += 1
        with np.errstate(divide="ignore"):
            weights = _normalised(np.log(prior) + log_likelihood)
        if favoured is not None and weights[favoured] >= 0.5:
            return favoured
        sizes = np.unique(np.geomspace(1, n_prefixes, _SIZES_TRIED).round().astype(np.intp))
        f1 = 2 * np.minimum.outer(sizes, sizes) / np.add.outer(sizes, sizes)
        size = sizes[(np.add.reduceat(weights, sizes - 1) @ f1).argmax()]
        window = np.arange(int(np.ceil(size / _WINDOW)) - 1, min(int(size * _WINDOW), n_prefixes))
        best = int(window[self.quality[window].argmax()])
        return best if np.isfinite(self.quality[best]) else int(weights.argmax())

    def log_odds_of_members(self, ranks: Floats) -> Floats:
        """How much likelier each rank in this sweep is for a member than for a random node."""
        sizes, prior = self.prefixes.size, self.prior
        at = np.minimum(ranks - 1, len(sizes)).astype(np.intp)
        smaller = np.r_[0, np.cumsum(prior * sizes)][at]
        larger = np.r_[np.cumsum((prior / sizes)[::-1])[::-1], 0][at]
        odds: Floats = np.log(self.graph.n_nodes * sum(_rank_chances(smaller, larger, ranks)))
        return odds


def hint_term(sizes: Any, size_hint: float | None) -> Any:
    """The log likelihood of a rough size, for each true size."""
    return 0 if size_hint is None else -(np.log(sizes / size_hint) ** 2) / (2 * _HINT_SPREAD**2)


def _rank_chances(size: Any, inverse_size: Any, rank: Any) -> tuple[Any, Any]:
    """The chance of a member's rank if that is within the size, and if it is beyond."""
    return _INSIDE * inverse_size, (1 - _INSIDE) * size / rank**2


def _normalised(log_weights: Floats) -> Floats:
    weights: Floats = np.exp(log_weights - log_weights.max())
    return weights / float(weights.sum())


def ranks_among(graph: Adjacency, nodes: Nodes, order: Nodes) -> Floats:
    """Each node's rank in a sweep order, from 1. One that is absent ranks midway in the rest."""
    positions = graph.find_in(nodes, order)
    return np.where(positions >= 0, positions + 1, (len(order) + 1 + graph.n_nodes) / 2)
