"""Sets that are given, edited and refined, and what they are made of."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pprwidget as ppr
from pprwidget.graph import attribute_counts
from pprwidget.graph.store.nodes import StoredAttributes
from tests.reference import random_matrix


def assert_true_figures(found, nx_graph):
    for figure in (nx.cut_size, nx.volume, nx.conductance):
        mine = getattr(found, figure.__name__.removesuffix("_size"))
        assert mine == pytest.approx(figure(nx_graph, found.nodes, weight="weight"))


def score(nx_graph, nodes):
    volume, total = (nx.volume(nx_graph, part, weight="weight") for part in (nodes, nx_graph))
    return nx.cut_size(nx_graph, nodes, weight="weight") / volume / (total - volume) ** 2


@pytest.mark.parametrize("seed", range(6))
def test_refining_ends_where_no_single_move_helps(seed):
    matrix = random_matrix(seed, weighted=seed % 2)
    nx_graph, path = nx.from_scipy_sparse_array(matrix), ppr.ppr_path(matrix, 0, eps_min=1e-3)
    start = path.community(1e-3, size=12)
    found = start.refine()
    assert_true_figures(found, nx_graph)
    assert 0 in found
    assert nx.is_connected(nx_graph.subgraph(found))
    near = set(start) | nx.node_boundary(nx_graph, start)
    assert set(found) <= near
    least = score(nx_graph, found.nodes)
    assert least <= score(nx_graph, start.nodes)
    assert all(score(nx_graph, set(found) ^ {node}) >= least * (1 - 1e-6) for node in near - {0})


def test_refining_mends_a_spoilt_set_and_records_it(tmp_path):
    ring = nx.ring_of_cliques(10, 10)
    spoilt = ppr.find_community(ring, 5).edit(add=[11, 55, 56], remove=[2, 3])
    assert_true_figures(spoilt, ring)
    mended = spoilt.refine()
    assert set(mended) == set(range(10))
    mended.export(tmp_path / "mended.json")
    first, *others = json.loads((tmp_path / "mended.json").read_text())["edits"]
    assert first == {"action": "edit", "added": [11, 55, 56], "removed": [2, 3]}
    assert sorted(node for edit in others for node in edit["removed"]) == [11, 55, 56]
    values = mended.to_frame()["value"]
    assert values.is_monotonic_decreasing
    assert values.min() > 0


def test_a_seed_stays_even_where_it_fits_badly():
    graph = nx.ring_of_cliques(6, 10)
    graph.add_edges_from([("x", 0), ("x", 20), ("x", 21), ("x", 22)])
    found = ppr.ppr_path(graph, "x").community(1e-4, size=1).edit(add=range(10))
    assert "x" in found.refine()
    assert "x" not in ppr.Community.from_nodes(graph, found.nodes).refine()


@pytest.mark.parametrize("suffix", ["csv", "json", "graphml", "gexf", "txt"])
def test_any_set_can_be_judged_and_exported(suffix, tmp_path):
    novel = nx.les_miserables_graph()
    for part in nx.community.louvain_communities(novel, seed=0):
        assert_true_figures(found := ppr.Community.from_nodes(novel, part), novel)
        assert (set(found), found.verdict != "none") == (part, True)
    found.export(file := tmp_path / f"set.{suffix}")
    assert all(label in file.read_text() for label in part)
    assert "given as nodes" in found._repr_html_()


def test_odd_sets_have_a_verdict_and_can_be_refined():
    graph = nx.disjoint_union(nx.complete_graph(5), nx.path_graph(30))
    graph.add_node("alone")
    for nodes in (["alone"], [0], [0, 20], list(graph)):
        found = ppr.Community.from_nodes(graph, nodes)
        assert found.verdict == "none"
        assert nx.is_connected(graph.subgraph(found.refine()))


def test_bad_sets_and_edits_name_the_cause(nested):
    found = ppr.Community.from_nodes(nested, [1, 2, 1])
    assert found.nodes == found.edit(add=1, remove=9).nodes == [1, 2]
    for call, cause in [
        (lambda: ppr.Community.from_nodes(nested, []), "empty"),
        (lambda: ppr.Community.from_nodes(nested, [1, -5]), "-5"),
        (lambda: found.edit(remove=[1, 2]), "empty"),
        (lambda: found.edit(add=3, remove=3), "both add and remove 3"),
        (lambda: found.edit(add="x"), "'x'"),
        (lambda: found.makeup("age"), "attribute must be"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
    assert found.edit(add=3, remove=[1, 2]).nodes == [3]


def test_a_damaged_row_is_an_error():
    matrix = ppr.Graph(nx.ring_of_cliques(4, 5)).to_scipy()
    found = ppr.Community.from_nodes(matrix, [0, 1, 2, 3])
    matrix.indices[matrix.indptr[4]] = 10**9  # the graph shares this array
    for call in (found.refine, lambda: found.edit(add=4)):
        with pytest.raises(ValueError, match="damaged"):
            call()


@pytest.fixture
def people():
    random, size = np.random.default_rng(0), 200
    table = {
        "team": np.where(np.arange(size) < 25, "red", random.choice(["red", "a", "b", "c"], size)),
        "floor": pd.array(random.choice([1, 2, 3, None], size), "Int64"),
        "age": random.normal(40, 5, size) + 10 * (np.arange(size) < 30),
        "name": ["same"] * size,
        "email": [f"{at}@example.org" for at in range(size)],
        "x": np.arange(size) / 2,
    }
    return ppr.Graph(nx.cycle_graph(size), nodes=pd.DataFrame(table))


def test_the_makeup_agrees_with_scipy(people):
    table, rows = people.attributes, ppr.Community.from_nodes(people, range(30)).makeup()
    assert list(rows) == ["attribute", "value", "count", "share", "graph_share", "lift", "p", "q"]
    assert set(rows["attribute"]) == {"team", "floor", "age"}
    assert (rows["attribute"][0], rows["value"][0]) == ("team", "red")
    assert rows["p"].is_monotonic_increasing

    def fisher(holds):
        counts = pd.crosstab(holds.index < 30, holds.to_numpy(bool))
        return stats.fisher_exact(counts, "greater").pvalue

    columns = {name: table[name].dropna() for name in ("team", "floor")}
    tests = {(name, v): each == v for name, each in columns.items() for v in each.unique()}
    p = {key: fisher(holds) for key, holds in tests.items()}
    age = table["age"]
    key = "age", f"above {age.median():g} (median {age[:30].median():g})"
    tests[key] = age > age.median()
    p[key] = 2 * fisher(tests[key])
    q = dict(zip(p, stats.false_discovery_control(list(p.values())), strict=True))
    for name, value, count, *figures in rows.itertuples(index=False):
        holds = tests[name, value]
        inside = holds[holds.index < 30]
        shares = inside.mean(), holds.mean(), inside.mean() / holds.mean()
        assert count == inside.sum()
        assert figures == pytest.approx([*shares, p[name, value], q[name, value]])


def test_an_attribute_can_be_asked_for_and_none_gives_no_rows(people, nested):
    assert set(ppr.Community.from_nodes(people, range(30)).makeup("x")["attribute"]) == {"x"}
    assert ppr.Community.from_nodes(nx.path_graph(4), [0]).makeup().empty


def test_a_stores_background_is_counted_once_in_blocks(people, tmp_path, monkeypatch):
    expected = ppr.Community.from_nodes(people, range(30)).makeup("team")
    people.save(tmp_path)
    stored, taken, take = ppr.Graph.load(tmp_path), [], StoredAttributes.take
    monkeypatch.setattr(attribute_counts, "ROWS_AT_ONCE", 64)
    monkeypatch.setattr("pprwidget.graph.texts._SAMPLE", 64)
    monkeypatch.setattr(StoredAttributes, "take", lambda s, n: taken.append(len(n)) or take(s, n))
    pd.testing.assert_frame_equal(
        ppr.Community.from_nodes(stored, range(30)).makeup("team"), expected
    )
    assert max(taken) == 64
    taken.clear()
    ppr.Community.from_nodes(stored, range(7)).makeup("team")
    assert taken == [7]
