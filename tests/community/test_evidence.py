"""Several seeds, excluded nodes, a size hint, and going deeper."""

import itertools
import json
import re

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import pprwidget as ppr
from pprwidget.cli import main
from pprwidget.community import search
from pprwidget.community.cohesion import prefix_cohesion
from pprwidget.community.probes import held_out_ranks, run_probe
from pprwidget.community.size_model import SizeModel
from pprwidget.graph.graph import data_of
from pprwidget.solvers.depth import Depth
from tests.reference import random_matrix

DIVIDED = pytest.mark.filterwarnings("ignore:The seeds lie in different")
CLIQUE, BLOCK = set(range(10)), set(range(50))


@pytest.fixture(scope="module")
def two_levels():
    """Eight blocks, each of five cliques of ten."""
    nodes = np.arange(400)
    same_clique, same_block = (nodes[:, None] // size == nodes // size for size in (10, 50))
    chance = np.where(same_clique, 1, np.where(same_block, 0.06, 0.002))
    return ppr.Graph(np.triu(np.random.default_rng(0).random(chance.shape) < chance, 1))


def planted(n_groups, size, degree=12, leaving=0.2):
    random, n_nodes = np.random.default_rng(0), n_groups * size
    tails = random.integers(n_nodes, size=n_nodes * degree // 2)
    inside = tails // size * size + random.integers(size, size=len(tails))
    heads = np.where(random.random(len(tails)) < leaving, random.permutation(tails), inside)
    matrix = sparse.coo_array((np.ones(len(tails)), (tails, heads)), shape=(n_nodes, n_nodes))
    return ppr.Graph(matrix.tocsr(), weight=None)


@DIVIDED
def test_each_kind_of_evidence_picks_its_level(two_levels):
    def found(seeds, **evidence):
        return set(ppr.find_community(two_levels, seeds, **evidence))

    assert found(0) == found([0, 3, 7]) == found(0, size_hint=7) == CLIQUE
    assert found([0, 13, 25, 37, 44]) == found(0, size_hint=70) == BLOCK
    assert found([0, 13, 25, 37, 44, 333]) >= BLOCK | {333}
    assert found(0, size_hint=25) > CLIQUE == found(0, size_hint=25, exclude=[11, 22, 33, 44])


def test_excluding_the_last_members_keeps_the_rest_and_a_collapse_is_named():
    graph = ppr.datasets.digits()
    before = ppr.find_community(graph, 3)
    after = ppr.find_community(graph, 3, exclude=before.nodes[-5:])
    assert after.size > 0.85 * before.size > 100
    assert "much smaller" not in repr(after)
    early = ppr.find_community(graph, 3, exclude=before.nodes[25:45])
    assert early.size < before.size / 2
    assert "much smaller. If they are only exceptions, give a size of about 1" in repr(early)


def test_excluding_an_outsider_leaves_the_answer_alone(nested):
    for seed in range(0, 320, 40):
        before = ppr.find_community(nested, seed)
        furthest = ppr.ppr_path(nested, seed, eps_min="auto").nodes[-1]
        assert ppr.find_community(nested, seed, exclude=furthest).nodes == before.nodes


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize("solver", ["path", "grid", "push", "exact"])
def test_an_excluded_node_stays_out_and_the_figures_are_true(solver, refine):
    ring = nx.ring_of_cliques(8, 10)
    found = ppr.find_community(ring, 3, exclude=[5], solver=solver, refine=refine)
    assert set(found) == set(found.refine()) == CLIQUE - {5}
    assert found.conductance == pytest.approx(nx.conductance(ring, found.nodes))
    assert 5 in ppr.Community.from_nodes(ring, found.nodes).refine()


@DIVIDED
@pytest.mark.parametrize("masses", [(1, 1, 1, 1), (0.1, 0.7, 0.2, 0.3)])
def test_the_order_of_the_seeds_changes_nothing(masses):
    graph = ppr.Graph(random_matrix(1, weighted=True))
    orders = itertools.permutations(zip([3, 17, 30, 40], masses, strict=True))
    answers = [ppr.find_community(graph, dict(order)) for order in orders]
    assert len({(*each.nodes, repr(each)) for each in answers}) == 1
    assert answers[-1].seeds == [40, 30, 17, 3]


@DIVIDED
@pytest.mark.parametrize("seeds", [4, [4, 9, 200], [4, 5, 6, 7, 300]])
def test_it_is_the_refined_recommendation_of_an_automatic_path(nested, seeds):
    path = ppr.ppr_path(nested, seeds, eps_min="auto")
    assert ppr.find_community(nested, seeds, refine=False).nodes == path.recommended.nodes
    assert ppr.find_community(nested, seeds).nodes == path.recommended.refine().nodes


@DIVIDED
def test_a_hub_among_the_seeds_joins_without_its_neighbours():
    graph = nx.ring_of_cliques(60, 10)
    graph.add_edges_from(("hub", node) for node in range(0, 600, 2))
    assert set(ppr.find_community(graph, [3, 5, 7, "hub"], refine=False)) == CLIQUE | {"hub"}


@pytest.mark.parametrize(
    ("evidence", "message"),
    [
        ({"exclude": [7, 2]}, "both a seed and excluded: 2"),
        ({"exclude": ["nobody"]}, "excluded node 'nobody' is not in the graph"),
        ({"exclude": {7: 1.0}}, "no masses"),
        ({"size_hint": 2}, "too small.*3 seeds"),
        *(({"size_hint": bad}, "size_hint must be") for bad in (0, "ten", True, np.nan, np.inf)),
    ],
)
def test_bad_evidence_is_named(nested, evidence, message):
    with pytest.raises(ValueError, match=message):
        ppr.find_community(nested, [1, 2, 3], **evidence)


def test_a_hint_beyond_the_graph_gives_a_large_set(nested):
    assert 160 < ppr.find_community(nested, 1, size_hint=1e300, refine=False).size < 320


def test_the_evidence_reaches_scan_the_shell_and_the_provenance(two_levels, tmp_path):
    expected = ppr.find_community(two_levels, 0, exclude=[11], size_hint=60)
    assert set(expected) == BLOCK - {11}
    evidence = {"exclude": [11], "size_hint": 60}
    table = ppr.scan(two_levels, [0, 11], pick="recommended", members=True, **evidence)
    assert table["members"][0] == expected.nodes
    assert "both a seed and excluded" in table["error"][1]
    with pytest.raises(ValueError, match="need pick='recommended'"):
        ppr.scan(two_levels, [0], **evidence)
    two_levels.save(store := tmp_path / "store")
    flags = ["--seed", "0", "--exclude", "11", "--size-hint", "60"]
    out = tmp_path / "out.json"
    assert main(["find", str(store), *flags, "-o", str(out)]) == 0
    written = json.loads(out.read_text())
    assert [each["node"] for each in written["nodes"]] == expected.nodes
    assert {name: written[name] for name in evidence} == evidence


@pytest.mark.parametrize("solver", ["path", "grid", "push"])
def test_it_goes_deeper_for_a_community_beyond_the_first_depth(solver):
    found = ppr.find_community(planted(6, 5_000), 5, solver=solver)
    assert found.verdict == "clear"
    assert len(set(found) ^ set(range(5_000))) < 250
    assert "stopped" not in repr(found)


@pytest.mark.filterwarnings("ignore:A list of")
def test_a_long_list_goes_deeper_unless_it_is_scattered():
    graph = planted(6, 5_000)
    assert len(set(ppr.find_community(graph, range(40))) ^ set(range(5_000))) < 250
    scattered = ppr.ppr_path(graph, range(0, 30_000, 100), eps_min="auto")
    assert len(scattered.nodes) < 9_000
    with pytest.warns(UserWarning, match="Chance could have put the 300 seeds"):
        assert "The search stopped" in repr(scattered.recommended)


def test_a_limit_that_decides_the_answer_is_named(monkeypatch):
    graph = planted(6, 5_000)
    assert "The search stopped after" in repr(ppr.ppr_path(graph, 5, eps_min=2e-5).recommended)
    monkeypatch.setattr(search, "FIRST_DEPTH", Depth(n_nodes=20))
    assert "too few to tell where this set ends" in repr(ppr.find_community(graph, 5))
    assert "stopped" not in repr(ppr.find_community(graph, 5, size_hint=5_000))
    found = ppr.find_community(nx.gnm_random_graph(5_000, 30_000, 0), 0)
    assert found.verdict == "none"
    assert "larger community may have been missed" in found.to_networkx().graph["reason"]
    assert "stopped" not in repr(ppr.find_community(nx.gnm_random_graph(200, 2000, 0), 0))


@DIVIDED
def test_the_volume_limit_gives_way_only_to_the_seeds(two_levels):
    total = 2 * two_levels.n_edges
    within = ppr.find_community(two_levels, [0, 13, 25, 37], max_volume=0.06)
    assert 0.02 * total < within.volume <= 0.06 * total
    assert "max_volume" not in repr(within)
    beyond = ppr.find_community(two_levels, [0, 13, 25, 37], max_volume=0.005)
    assert set(beyond) == {0, 13, 25, 37}
    assert "The seeds alone exceed max_volume=0.005" in repr(beyond)


@DIVIDED
@pytest.mark.parametrize("evidence", [{}, {"size_hint": 40}])
@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(600, 3000, 1),
        nx.random_regular_graph(4, 400, 1),
        nx.barabasi_albert_graph(500, 3, 1),
    ],
)
def test_evidence_finds_no_community_in_a_random_graph(graph, evidence):
    seed_sets = np.arange(40).reshape(10, 4) * 7
    table = ppr.scan(graph, seed_sets.tolist(), pick="recommended", **evidence)
    assert (table["verdict"] == "none").mean() >= 0.9


@pytest.mark.parametrize(("n_cliques", "size"), [(2, 8), (60, 8), (4, 150)])
def test_several_seeds_of_a_clique_give_the_clique(n_cliques, size):
    graph = ppr.Graph(nx.ring_of_cliques(n_cliques, size))
    for evidence in ({}, {"size_hint": 0.6 * size}, {"exclude": size + 3}):
        assert set(ppr.find_community(graph, [0, 1, 5], **evidence)) == set(range(size))


def test_a_long_list_is_not_grouped_but_points_to_find_modules(two_levels):
    with pytest.warns(UserWarning, match="25 seeds.*find_modules"):
        assert set(ppr.find_community(two_levels, range(0, 50, 2))) == BLOCK


def test_held_out_ranks_match_a_direct_solve(two_levels):
    matrix, seeds = two_levels.to_scipy().toarray(), np.array([0, 4, 25, 333])
    inverse = np.linalg.inv(np.diag(matrix.sum(1)) - 0.99 * matrix)
    others = [inverse[:, seeds[seeds != seed]].sum(1) for seed in seeds]
    exact = [(values >= values[seed]).sum() for seed, values in zip(seeds, others, strict=True)]
    graph = data_of(two_levels).adjacency
    ranks = held_out_ranks(graph, [run_probe(graph, seeds[at : at + 1], 0.99) for at in range(4)])
    assert ranks == pytest.approx(exact, rel=0.3, abs=4)


def test_the_prior_and_the_odds_match_the_formulas():
    ring = nx.ring_of_cliques(5, 6)
    graph, total = data_of(ppr.Graph(ring)).adjacency, 2 * ring.number_of_edges()
    model = SizeModel(graph, prefix_cohesion(graph, np.arange(30)), np.ones(30, bool))
    weights = np.zeros(30)
    for size in range(3, 31):
        volume, cut = nx.volume(ring, range(size)), nx.cut_size(ring, range(size))
        if (share := volume / total) <= 0.7:
            tree = 2 * (size - 1) / volume
            excess = max(1 - cut / volume - tree - share * (1 - tree), 0) / (1 - share)
            dense = np.exp(5 * excess * nx.density(ring.subgraph(range(size))))
            weights[size - 1] = dense * ((1 - share) / (cut / volume + 0.05)) ** 3 / size
    assert model.prior == pytest.approx(weights / weights.sum())
    ranks = np.array([1, 6, 7, 25.5, 40])
    chances = [[0.7 / k if r <= k else 0.3 * k / r**2 for k in range(1, 31)] for r in ranks]
    assert model.log_odds_of_members(ranks) == pytest.approx(np.log(30 * (chances @ model.prior)))


def test_a_reason_never_sets_a_percentage_above_itself():
    graph = ppr.Graph(nx.planted_partition_graph(4, 60, 0.2, 0.075, seed=0))
    groups = (range(first, last) for first in range(10) for last in range(50, 70))
    reasons = [repr(ppr.Community.from_nodes(graph, group)) for group in groups]
    assert any("only just above" in reason for reason in reasons)
    assert not any(re.search(r"(\d+%) of.* above the \1", reason) for reason in reasons)


@pytest.mark.parametrize("options", [{}, {"rho": 0}, {"eps_max": 1e-3}, {"eps_min": 2e-5}])
@pytest.mark.parametrize("n_nodes", [300, 10_000])  # the smaller is covered, so its order settles
def test_stopping_early_and_skipping_records_change_no_answer(n_nodes, options):
    graph = ppr.datasets.nested(n_nodes)
    for seed in range(0, n_nodes, n_nodes // 5):
        full = ppr.ppr_path(graph, seed, **{"eps_min": "auto"} | options).recommended
        quick = ppr.find_community(graph, seed, refine=False, **options)
        assert quick.eps == full.eps
        assert quick.to_frame().equals(full.to_frame())
