import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from tests.reference import Diffusion, random_matrix


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.exact_path])
def test_planted_levels_are_listed_each_within_the_next(solver):
    listed = solver(ppr.datasets.nested(), 0, eps_min=1e-5).communities()
    levels = [
        next(c for c in listed if len(set(c) ^ set(range(n))) <= n / 20) for n in (20, 80, 320)
    ]
    for inner, outer in itertools.pairwise(levels):
        assert inner.eps_range[0] > outer.eps_range[0]
        ancestors = itertools.accumulate(range(8), lambda c, _: c and c.parent, initial=inner)
        assert outer in list(ancestors)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path])
def test_listed_sets_are_distinct_ordered_and_true(solver, seed):
    matrix = random_matrix(seed, weighted=seed % 2)
    path, truth = solver(matrix, 0), Diffusion(matrix, {0: 1})
    listed = path.communities()
    assert 1 <= len(listed) <= 8
    assert [c.size for c in listed] == sorted(c.size for c in listed)
    if path.best.volume <= truth.total / 2:
        assert min(c.conductance for c in listed) == pytest.approx(path.best.conductance)
    for community in listed:
        assert community.conductance == pytest.approx(truth.figures(community.nodes)[0])
        assert community.eps_range[0] >= community.eps >= community.eps_range[1]
        assert community.nodes == path.community(community.eps, size=community.size).nodes
        if community.parent:
            assert len(set(community) & set(community.parent)) >= 0.9 * community.size
    assert path.recommended.nodes in [c.nodes for c in listed]
    owed = {frozenset(path.recommended), frozenset(path.best)}
    for first, second in itertools.combinations(map(set, listed), 2):
        are_both_owed = {*map(frozenset, (first, second))} == owed
        assert are_both_owed or len(first & second) / len(first | second) < 0.7
    assert [c.nodes for c in path.communities(limit=1)] == [path.recommended.nodes]


def test_a_larger_set_that_is_never_best_is_listed():
    chain = nx.disjoint_union_all([nx.complete_graph(size) for size in (12, 8, 40)])
    chain.add_edges_from(
        [(11, 12), *((17 + at, 20 + at + extra) for at in range(3) for extra in (0, 5))]
    )
    listed = {c.size: c for c in ppr.ppr_path(chain, 0, eps_min=1e-5).communities()}
    assert (listed[12].is_best, listed[20].is_best) == (True, False)
    assert listed[12].parent is listed[20]


def test_listed_sets_respect_the_volume_limit(nested):
    limit = 0.1 * 2 * nested.n_edges
    assert all(c.volume <= limit for c in ppr.ppr_path(nested, 0, max_volume=0.1).communities())


@pytest.mark.parametrize(
    ("name", "column", "target"), [("usps-3nn", "digit", 0.80), ("email-eu", "department", 0.56)]
)
def test_listed_sets_find_known_groups(real_graph, name, column, target):
    graph = real_graph(name)
    groups, scores = graph.attributes[column].to_numpy(), []
    for seed in np.random.default_rng(0).choice(graph.n_nodes, 40, replace=False):
        own = groups == groups[seed]
        listed = ppr.ppr_path(graph, seed, rho=0.5, eps_min=2e-5).communities()
        scores.append(max(2 * own[c.nodes].sum() / (c.size + own.sum()) for c in listed))
    assert np.mean(scores) >= target


def test_a_node_next_to_the_seed_that_belongs_elsewhere_stalls():
    graph = nx.disjoint_union(nx.random_regular_graph(6, 60, seed=1), nx.complete_graph(60))
    graph.add_edges_from([(0, "stray"), ("stray", 60), ("stray", 61)])
    path = ppr.ppr_path(graph, 0, eps_min=1e-5)
    unusual = path.unusual(limit=5)
    assert (unusual.index[0], unusual["kind"].iloc[0]) == ("stray", "stalls")
    assert unusual["score"].is_monotonic_decreasing
    trajectory = path.trajectory("stray")
    assert unusual["entry_eps"].iloc[0] == trajectory[trajectory > 0].index[0]


def test_climbers_pass_nodes_that_entered_before_them(netscience_path):
    unusual = netscience_path.unusual(limit=379)
    final = netscience_path.values(1e-5).index.tolist()
    climbers = unusual[unusual["kind"] == "climbs"].index
    assert len(climbers) > 5
    assert all(final.index(node) < netscience_path.nodes.index(node) for node in climbers)


def test_similar_nodes_are_nearest_on_the_plot(nested):
    path = ppr.ppr_grid(nested, 0, n_eps=20)
    heights = pd.DataFrame({n: np.log10(path.trajectory(n) + path.eps) for n in path.nodes})
    distances = (heights.sub(heights[30], axis=0) ** 2).mean().drop(30).sort_values() ** 0.5
    similar = path.similar(30, limit=6)
    assert similar.index.tolist() == distances.index[:6].tolist()
    np.testing.assert_allclose(similar["distance"], distances[:6])


def test_a_node_that_was_never_reached_has_no_similar_ones(nested):
    with pytest.raises(ValueError, match="has not reached 300"):
        ppr.ppr_path(nested, 0, eps_min=1e-2).similar(300)
