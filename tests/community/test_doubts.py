"""Verdicts on lists that chance could give, and on smooth clouds of points."""

import pickle
import sys
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.api.community import labelled_set_of

pytestmark = pytest.mark.filterwarnings("ignore:The seeds lie in different", "ignore:A list of")
RING = ppr.Graph(nx.ring_of_cliques(60, 10))
CHANCE = "Chance could have put the"


def list_test(found):
    return labelled_set_of(found).node_set.list_test


@pytest.mark.filterwarnings(f"ignore:{CHANCE}")
@pytest.mark.parametrize("length", [5, 12, 25])
def test_random_lists_are_told_so(length):
    random = np.random.default_rng(length)
    answers = [ppr.find_community(RING, random.choice(600, length, False)) for _ in range(20)]
    told = [found for found in answers if CHANCE.lower() in repr(found)]
    assert len(told) >= 18
    assert "clear" not in {found.verdict for found in told}


def test_chance_lowers_the_verdict_of_the_answer_its_levels_and_its_corrections():
    graph, seeds = ppr.Graph(nx.ring_of_cliques(3, 30)), [2, 3, 4, 5, 35]
    with pytest.warns(UserWarning, match=f"{CHANCE} 5 seeds"):
        found, levels = ppr.find_community(graph, seeds), ppr.find_levels(graph, seeds)
    assert ppr.Community.from_nodes(graph, found.nodes).verdict == "clear"
    assert found.verdict == "weak"
    for each in (found.correct(no=found.nodes[-1]), *levels):
        assert each.verdict != "clear"
        assert each.to_networkx().graph["reason"].startswith(CHANCE)


def test_close_seeds_get_the_p_of_their_module():
    seeds = [62, 63, 64, 65, 300]
    found = ppr.find_community(RING, seeds)
    assert list_test(found).p == ppr.find_modules(RING, seeds).to_frame()["p"].min()
    assert "the 5 seeds lie closer together than chance would put them (p < 0.001)." in repr(found)
    assert list_test(ppr.find_community(RING, [*range(62, 70), *range(5, 600, 30)])).beats_chance


def test_yeses_and_four_seeds_are_no_list():
    found = ppr.find_community(RING, [5, 105, 205, 305])
    assert list_test(found.correct(yes=[405, 505])) is None


def test_a_module_with_close_seeds_and_no_community_says_both():
    graph = nx.gnm_random_graph(3000, 15000, seed=0)
    modules = ppr.find_modules(graph, [0, *graph[0]])
    assert (modules[0].verdict, list_test(modules[0])) == ("none", None)
    assert "lie close together, but the nodes around them form no community" in repr(modules)


@pytest.fixture(scope="module")
def cloud():
    return ppr.Graph.from_vectors(np.random.default_rng(0).normal(size=(1000, 6)))


def test_a_patch_of_a_smooth_cloud_is_weak_and_a_cluster_is_clear(cloud):
    plain = ppr.Graph(cloud.to_scipy())
    for seed in range(5):
        found, before = ppr.find_community(cloud, seed), ppr.find_community(plain, seed)
        assert (found.nodes, found.verdict, before.verdict) == (before.nodes, "weak", "clear")
        assert "no sharp edge" in repr(found)
    points = np.random.default_rng(0).normal(size=(600, 6)) + 4 * np.eye(6).repeat(100, 0)
    found = ppr.find_community(ppr.Graph.from_vectors(points), 0)
    assert (found.verdict, found.cut > 0) == ("clear", True)


def test_a_neighbour_graph_stays_one(cloud, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "anndata", SimpleNamespace(AnnData=SimpleNamespace))
    cloud.save(tmp_path / "store")
    cells = SimpleNamespace(
        obsp={"connectivities": cloud.to_scipy()},
        obs=pd.DataFrame(index=cloud.labels),
        obs_names=cloud.labels,
        obsm={},
    )
    copies = [ppr.Graph.load(tmp_path / "store"), pickle.loads(pickle.dumps(cloud))]
    for graph in (*copies, cloud.subgraph(range(990)), ppr.Graph(cells)):
        assert ppr.find_community(graph, 0).verdict == "weak"
    ppr.ppr_path(cloud, 0, eps_min="auto").save(tmp_path / "path.npz")
    assert ppr.SolutionPath.load(tmp_path / "path.npz", copies[0]).recommended.verdict == "weak"
    scanned = ppr.scan(cloud, range(12), solver="push", eps=1e-4, pick="best")["verdict"]
    assert scanned.tolist() == [ppr.ppr_push(cloud, n, eps=1e-4).best.verdict for n in range(12)]
