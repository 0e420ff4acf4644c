"""How seeds rank among each other, and the groups of them that share a community."""

import math
from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import scipy
from numpy.typing import NDArray

from pprwidget.community.chance import TINY, least_tail, list_test, p_value, rank_shares
from pprwidget.community.cohesion import prefix_cohesion
from pprwidget.community.first_minimum import default_position
from pprwidget.community.probes import Probe, held_out_ranks, run_probe
from pprwidget.community.size_model import SizeModel, ranks_among
from pprwidget.community.verdict import judge
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.node_set import Grouping, ListTest
from pprwidget.solvers.problem import Problem, Progress

Affinities = NDArray[np.float32]

MOST_GROUPED = 20  # an answer for more seeds than this does not probe each one
_FOLDS = 4
_FEWEST_TESTED = 5  # fewer seeds are no list
_TESTS_A_PROBE = 4  # twice a module's, since every other seed is tried and not just a group
# The mean log odds that a group must show: at least this, but at most this share of the greatest
# that its seeds' diffusions can give, which is small in a graph of few communities.
_LEAST_ODDS, _SHARE_OF_MOST = 1.0, 0.75


class SeedComparison(NamedTuple):
    ranks: Floats  # of each seed in the diffusion of the others; empty for one seed
    grouping: Grouping | None  # None if nothing says that the seeds lie apart
    list_test: ListTest | None = None


_COMPARED: WeakKeyDictionary[Seeds, dict[float, SeedComparison]] = WeakKeyDictionary()


def compare_seeds(problem: Problem, progress: Progress | None = None) -> SeedComparison:
    """It is computed once, however often the path goes deeper."""
    graph, seeds, alpha = problem.adjacency, np.sort(problem.seeds.nodes), problem.options["alpha"]
    if len(seeds) == 1:
        return SeedComparison(np.empty(0), None)
    known = _COMPARED.setdefault(problem.seeds, {})
    if alpha not in known:
        is_long = len(seeds) > MOST_GROUPED
        n_folds = _FOLDS if is_long else len(seeds)
        probes = [run_probe(graph, seeds[at::n_folds], alpha, progress) for at in range(n_folds)]
        grouping: Grouping | None = Grouping(None)
        if is_long:
            p = _sampled_p(graph, seeds, alpha, progress)
        else:
            groups = link(seeds, [affinities(graph, probe, seeds) for probe in probes])
            grouping = _grouping(seeds, groups, probes)
            shares = [rank_shares(graph, probe, seeds) for probe in probes]
            p = min((p_value(seeds.searchsorted(group), shares) for group in groups), default=1)
        test = list_test(p, len(seeds)) if len(seeds) >= _FEWEST_TESTED else None
        known[alpha] = SeedComparison(held_out_ranks(graph, probes), grouping, test)
    return known[alpha]


def _sampled_p(graph: Adjacency, seeds: Nodes, alpha: float, progress: Progress | None) -> float:
    """The p of a list that is too long to group, from the probes of some of its seeds."""
    p = 1.0
    for at in np.linspace(0, len(seeds) - 1, MOST_GROUPED).astype(int):
        row = rank_shares(graph, run_probe(graph, seeds[[at]], alpha, progress), seeds)
        if (p := min(p, least_tail([row], len(seeds), _TESTS_A_PROBE * MOST_GROUPED))) < TINY:
            break
    return p


def _grouping(seeds: Nodes, groups: tuple[Nodes, ...], probes: list[Probe]) -> Grouping | None:
    placed = {seed for group in groups for seed in group.tolist()}
    # A seed that fits no group may only be loosely attached, unless it has a community of its own.
    alone = (probe for seed, probe in zip(seeds, probes, strict=True) if seed not in placed)
    n_communities = len(groups)
    for probe in alone:
        if n_communities < 2:
            n_communities += _has_own_community(probe, seeds)
    return Grouping(groups) if n_communities > 1 else None


def _has_own_community(probe: Probe, seeds: Nodes) -> bool:
    problem, graph = probe.problem, probe.problem.adjacency
    prefixes = prefix_cohesion(graph, probe.nodes)
    last = default_position(problem, prefixes, 0)
    is_alone = np.isin(seeds, probe.nodes[: last + 1]).sum() == 1
    return is_alone and judge(graph, prefixes.at(last), problem.total_volume).verdict == "clear"


def affinities(graph: Adjacency, probe: Probe, seeds: Nodes) -> Affinities:
    """The log odds that each of the seeds lies in the community of the probe's seed."""
    model = SizeModel(graph, prefix_cohesion(graph, probe.nodes), np.ones(len(probe.nodes), bool))
    return model.log_odds_of_members(ranks_among(graph, seeds, probe.nodes)).astype(np.float32)


def link(seeds: Nodes, rows: Sequence[Affinities]) -> tuple[Nodes, ...]:
    """The groups of two or more seeds, the largest first, given each seed's `affinities`.

    Average linkage gives a tree, which is cut where the sum of the groups' scores is greatest. The
    seeds must be sorted, so that ties fall the same way for any order of the user's list.
    """
    if len(seeds) < 2:
        return ()
    odds = np.array(rows)
    pairs = scipy.spatial.distance.squareform((odds + odds.T) / 2, checks=False)
    top = float(max(pairs.max(), 0)) + 1  # SciPy takes distances, which must be positive
    merges = scipy.cluster.hierarchy.linkage(top - pairs, "average")
    branches = {at: _Branch([at], 0.0, float(odds[at, at]), 0.0, []) for at in range(len(seeds))}
    for at, (left, right, distance, _) in enumerate(merges.tolist(), len(seeds)):
        halves = branches.pop(int(left)), branches.pop(int(right))
        branches[at] = _joined(*halves, top - distance, len(seeds))
    groups = [seeds[sorted(group)] for group in branches[at].groups]
    return tuple(sorted(groups, key=lambda group: (-len(group), group[0])))


class _Branch(NamedTuple):
    """A branch of the tree, and the best way to cut it."""

    leaves: list[int]
    affinity: float  # the sum over its pairs
    own_affinity: float  # the sum of each seed's to itself
    score: float
    groups: list[list[int]]


def _joined(left: _Branch, right: _Branch, mean_affinity: float, n_seeds: int) -> _Branch:
    leaves, own = left.leaves + right.leaves, left.own_affinity + right.own_affinity
    between = mean_affinity * len(left.leaves) * len(right.leaves)
    size, affinity = len(leaves), left.affinity + right.affinity + between
    most = _SHARE_OF_MOST * max(own / size, 0)
    # The last term is a Chinese restaurant prior, which favours large groups.
    score = 2 * affinity / size - (size - 1) * min(_LEAST_ODDS, most) + math.lgamma(size)
    # The longer the list, the more of its pairs lie close together by chance.
    is_chance = size == 2 and affinity <= min(_LEAST_ODDS + math.log(n_seeds / 2), most)
    if score > left.score + right.score and not is_chance:
        return _Branch(leaves, affinity, own, score, [leaves])
    return _Branch(leaves, affinity, own, left.score + right.score, left.groups + right.groups)
