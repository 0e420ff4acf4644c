import json

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget.cli import main
from tests.reference import random_matrix

SOLVERS = ["path", "grid", "push", "exact"]
DIVIDED = pytest.mark.filterwarnings("ignore:The seeds lie in different")


def weighted(graph, draw):
    random = np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: draw(random) for edge in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize(("n_cliques", "size"), [(2, 8), (60, 8), (5, 30), (4, 150), (3, 250)])
def test_a_ring_of_cliques_gives_the_seeds_clique(n_cliques, size):
    graph = ppr.Graph(nx.ring_of_cliques(n_cliques, size))
    for seed in (0, 1, 5):  # both ends of a bridge, and an inner node
        found = ppr.find_community(graph, seed)
        assert (set(found), found.verdict) == (set(range(size)), "clear")


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_finds_its_own_depth(solver):
    found = ppr.find_community(nx.ring_of_cliques(4, 150), 5, solver=solver, refine=False)
    assert set(found) == set(range(150))


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path])
def test_only_a_default_depth_that_is_too_shallow_warns(solver, nested, recwarn):
    dense, name = nx.ring_of_cliques(4, 150), "eps" if solver is ppr.ppr_push else "eps_min"
    solver(dense, 5, **{name: 1e-4})
    solver(nested, 0)
    solver(nx.complete_graph(5), 0)
    assert not recwarn
    with pytest.warns(UserWarning, match=f"{name}='auto'") as caught:
        solver(dense, 5)
    assert caught[0].filename == __file__


def test_the_automatic_depth_is_the_explorers(nested):
    explorer = ppr.PathExplorer(nested, 3)
    assert ppr.ppr_path(nested, 3, eps_min="auto").to_frame().equals(explorer.path.to_frame())
    assert ppr.PathExplorer(nested, 3, eps_min="auto").path.eps[-1] == explorer.path.eps[-1]


@DIVIDED
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path])
def test_it_is_a_sweep_cut_with_every_seed_and_true_figures(solver, seed):
    matrix, seeds = random_matrix(seed, weighted=seed % 2), [0, 40, 90][: 1 + seed % 3]
    path, nx_graph = solver(matrix, seeds), nx.from_scipy_sparse_array(matrix)
    found = path.recommended
    assert set(seeds) <= set(found)
    assert found.nodes == path.community(found.eps, size=found.size).nodes
    assert found.cut == pytest.approx(nx.cut_size(nx_graph, found.nodes, weight="weight"))
    assert found.volume == pytest.approx(nx.volume(nx_graph, found.nodes, weight="weight"))


def test_no_character_gets_most_of_the_novel():
    novel = ppr.datasets.les_miserables()
    table = ppr.scan(novel, novel.labels, pick="recommended", solver="grid")
    assert table["volume"].max() <= novel.to_scipy().sum() / 2
    assert (table["verdict"] != "none").mean() > 0.9


def test_a_department_is_found_among_larger_sets(real_graph):
    departments = ppr.find_community(real_graph("email-eu"), 100).to_frame()["department"]
    assert len(departments) < 30
    assert (departments == departments[100]).mean() > 0.9


@pytest.mark.parametrize(
    "graph",
    [
        *(nx.gnm_random_graph(n, m, 1) for n, m in [(600, 900), (600, 3000), (200, 6000)]),
        *(nx.random_regular_graph(degree, 400, 1) for degree in (3, 8, 40)),
        *(nx.barabasi_albert_graph(500, m, 1) for m in (1, 3, 20)),
        weighted(nx.gnm_random_graph(400, 2000, 2), lambda random: random.lognormal()),
        weighted(nx.complete_graph(60), lambda random: random.uniform()),
    ],
)
def test_a_random_graph_has_no_community(graph):
    seeds = [node for node in list(graph)[::5] if graph.degree[node]][:10]
    verdicts = ppr.scan(graph, seeds, pick="recommended", rho=0.5)["verdict"]
    assert (verdicts == "none").mean() >= 0.9


def test_the_larger_side_of_an_uneven_split_is_whole():
    blocks = nx.stochastic_block_model([240, 160], [[0.08, 0.002], [0.002, 0.08]], seed=0)
    assert set(ppr.find_community(ppr.Graph(list(blocks.edges)), 0)) == set(range(240))
    cliques = nx.disjoint_union(nx.complete_graph(40), nx.complete_graph(15))
    cliques.add_edge(39, 40)
    assert set(ppr.find_community(cliques, 0)) == set(range(40))


def test_a_small_component_is_its_own_answer_unless_it_has_a_good_cut():
    parts = nx.complete_graph(6), nx.barbell_graph(6, 0), nx.path_graph(2), nx.cycle_graph(400)
    graph = ppr.Graph(nx.disjoint_union_all(parts))
    clique = ppr.find_community(graph, 0)
    assert (set(clique), clique.conductance, clique.verdict) == (set(range(6)), 0, "clear")
    assert set(ppr.find_community(graph, 6)) == set(range(6, 12))
    assert set(ppr.find_community(graph, 18)) == {18, 19}
    assert ppr.find_community(nx.complete_graph(9), 0).verdict == "none"


def test_the_unit_of_weight_changes_nothing():
    matrix = ppr.datasets.les_miserables().to_scipy()
    for seed in (1, 20, 50):
        first, second = (ppr.find_community(matrix * unit, seed) for unit in (1, 2.0**-30))
        assert (first.nodes, first.verdict) == (second.nodes, second.verdict)


def test_the_volume_limit_holds(nested):
    assert ppr.find_community(nested, 0, max_volume=0.03).volume <= 0.03 * 2 * nested.n_edges


def test_seeds_in_different_communities_are_grouped(tmp_path, recwarn):
    ring = ppr.Graph(nx.ring_of_cliques(12, 10))
    ppr.find_community(ring, [2, 3, 4])
    assert not recwarn
    with pytest.warns(UserWarning, match=r"communities: \(2, 3\); not placed: 65") as caught:
        found = ppr.find_community(ring, [2, 65, 3])
    assert caught[0].filename == __file__
    assert {2, 3, 65} <= set(found)
    assert "(2, 3); not placed: 65" in repr(found)
    found.export(tmp_path / "found.json")
    assert json.loads((tmp_path / "found.json").read_text())["seed_groups"] == [[2, 3]]
    with pytest.warns(UserWarning, match="different communities in rows 1"):
        ppr.scan(ring, [[2, 3], [2, 65]], pick="recommended")


@DIVIDED
def test_a_seed_that_enters_late_is_waited_for_or_named():
    graph = nx.disjoint_union(nx.star_graph(3000), nx.cycle_graph(50))
    graph.add_edge(1, 3001)
    with pytest.warns(UserWarning, match="nothing has spread from 0"):
        assert 0 not in ppr.ppr_path(graph, [0, 3020], eps_min=1e-3).recommended
    assert 0 in ppr.find_community(graph, [0, 3020])


def test_the_verdict_has_its_reason_everywhere(tmp_path, capsys):
    nx.write_edgelist(nx.ring_of_cliques(6, 8), edges := tmp_path / "ring.txt", data=False)
    found = ppr.find_community(edges, 3)
    reason = f"{1 - found.cut / found.volume:.0%} of the members' ties stay inside"
    assert reason in repr(found)
    assert reason in found.to_networkx().graph["reason"]
    out = tmp_path / "out.json"
    assert main(["find", str(edges), "--seed", "3", "-o", str(out)]) == 0
    assert f"A clear community: {reason}" in capsys.readouterr().err
    written = json.loads(out.read_text())
    assert (written["verdict"], [n["node"] for n in written["nodes"]]) == ("clear", found.nodes)


def test_a_file_or_a_store_serves_as_the_graph(nested, tmp_path):
    nested.save(tmp_path / "store")
    expected = ppr.find_community(nested, 7, refine=False).nodes
    assert ppr.find_community(tmp_path / "store", 7, refine=False).nodes == expected
    assert ppr.PathExplorer(str(tmp_path / "store"), 7).community.nodes == expected


def test_scan_gives_what_find_community_does(nested):
    table = ppr.scan(nested, [0, 150, "nobody"], pick="recommended", members=True)
    for row in table[:2].itertuples():
        found = ppr.find_community(nested, row.seeds)
        assert (row.members, row.verdict, row.cut) == (found.nodes, found.verdict, found.cut)
    assert table["verdict"][2] is None
    with pytest.raises(ValueError, match="pick must be"):
        ppr.scan(nested, [0], pick="first")


def test_unknown_seeds_can_be_skipped_everywhere(nested):
    seeds, skip = [0, "nobody"], {"missing": "skip"}
    for call in (ppr.ppr_path, ppr.ppr_grid, ppr.find_community, ppr.PathExplorer):
        with pytest.warns(UserWarning, match="'nobody'"):
            call(nested, seeds, **skip)
    with pytest.warns(UserWarning, match="'nobody'"):
        assert ppr.scan(nested, [seeds], **skip)["error"][0] is None


def test_moving_eps_leaves_the_recommended_set_for_the_best_cut():
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Marius")
    path = explorer.path
    assert (explorer.community.nodes, explorer.size) == (path.recommended.refine().nodes, None)
    assert explorer.community.size != path.community(explorer.eps).size
    explorer.eps = explorer.eps
    assert explorer.community.nodes == path.community(explorer.eps).nodes
    explorer.eps = path.best.eps
    assert explorer.community.nodes == path.best.nodes
