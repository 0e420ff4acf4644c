"""`Graph.subgraph`, against networkx."""

import json
import pickle
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import pprwidget as ppr
from pprwidget.graph import trimming


@pytest.fixture
def network():
    network = nx.les_miserables_graph()
    nx.set_node_attributes(network, {name: len(name) for name in network}, "letters")
    return network


@pytest.fixture(params=["memory", "store"])
def graph(request, network, tmp_path, monkeypatch):
    monkeypatch.setattr(trimming, "_ENTRIES_AT_ONCE", 20)
    graph = ppr.Graph(network)
    if request.param == "memory":
        return graph
    graph.save(tmp_path / "whole")
    return ppr.Graph.load(tmp_path / "whole")


@pytest.mark.parametrize("every", [None, 2])
@pytest.mark.parametrize("min_weight", [None, 3])
@pytest.mark.parametrize("max_degree", [None, 5])
def test_every_mix_of_options(graph, network, every, min_weight, max_degree):
    nodes = every and list(network)[::-every]
    trimmed = graph.subgraph(nodes, min_weight=min_weight, max_degree=max_degree)
    network.remove_nodes_from(set(network) - set(nodes or network))
    weights = nx.get_edge_attributes(network, "weight")
    network.remove_edges_from(edge for edge in weights if weights[edge] < (min_weight or 0))
    network.remove_nodes_from([node for node, n in network.degree if n > (max_degree or 99)])
    assert trimmed.labels.tolist() == list(network)
    assert np.array_equal(trimmed.to_scipy().toarray(), nx.to_numpy_array(network))
    assert trimmed.attributes["letters"].to_dict() == dict(network.nodes(data="letters"))
    report = trimmed.report
    assert (report.n_edges, report.n_components, report.isolated_nodes) == (
        network.number_of_edges(),
        nx.number_connected_components(network),
        nx.number_of_isolates(network),
    )
    seed = max(network, key=network.degree)
    found, afresh = (ppr.find_community(each, seed) for each in (trimmed, network))
    assert (found.nodes, found.conductance) == (afresh.nodes, afresh.conductance)
    assert (graph.n_nodes, graph.n_edges) == (77, 254)


@pytest.mark.parametrize("labels", [None, range(100, 20, -1)])
def test_numbers_stay_labels(labels, tmp_path):
    graph = ppr.Graph(nx.to_scipy_sparse_array(nx.complete_graph(80)), labels=labels)
    graph.subgraph(range(30, 60, 3)).save(tmp_path)
    for trimmed in (graph.subgraph(range(30, 60, 3)), ppr.Graph.load(tmp_path)):
        assert sorted(trimmed.labels) == list(range(30, 60, 3))
        assert list(ppr.ppr_path(trimmed, 57).seeds) == [57]


def test_a_mask_and_a_single_node(graph, network):
    chosen = graph.subgraph(graph.attributes["letters"] > 8)
    assert chosen.labels.tolist() == [name for name in network if len(name) > 8]
    assert (graph.subgraph("Myriel").n_nodes, graph.subgraph("Myriel").n_edges) == (1, 0)


def test_a_weight_in_single_precision_meets_its_own_value():
    weights = np.array([[0, 0.7, 0.6999], [0.7, 0, 0], [0.6999, 0, 0]], np.float32)
    assert ppr.Graph(weights).subgraph(min_weight=0.7).n_edges == 1


def test_the_report_and_the_provenance_say_what_was_done(graph, tmp_path):
    trimmed = graph.subgraph(max_degree=20).subgraph(min_weight=2)
    assert trimmed.report.notes == (
        "2 nodes with over 20 neighbours trimmed away: 'Valjean', 'Gavroche'",
        f"{197 - trimmed.n_edges} edges of weight under 2 trimmed away",
    )
    trimmed.save(tmp_path / "store")
    found = ppr.find_community(tmp_path / "store", "Marius")
    found.export(tmp_path / "set.json")
    first, second = json.loads((tmp_path / "set.json").read_text())["graph_steps"]
    assert first == {
        "action": "subgraph",
        "max_degree": 20,
        "nodes_dropped": 2,
        "edges_dropped": 57,
    }
    assert second["min_weight"] == 2
    found.export(tmp_path / "set.graphml")
    assert json.loads(nx.read_graphml(tmp_path / "set.graphml").graph["graph_steps"])[0] == first


@pytest.mark.parametrize("route", ["memory", "store", "pickle"])
def test_a_trimmed_node_is_named_as_such(graph, route, tmp_path):
    trimmed = graph.subgraph(graph.labels.drop("Javert"), max_degree=30).subgraph(min_weight=2)
    if route == "store":
        trimmed.save(tmp_path / "a")
        ppr.Graph.load(tmp_path / "a").subgraph().save(tmp_path / "b")
        trimmed = ppr.Graph.load(tmp_path / "b")
    if route == "pickle":
        trimmed = pickle.loads(pickle.dumps(trimmed))
    for seeds, message in [
        ("Valjean", r"^The seed 'Valjean' was trimmed away by subgraph\(max_degree=30\)\.$"),
        ("Javert", r"'Javert' was trimmed away by subgraph\(nodes\)"),
        ("Napoleon", r"edges of 'Napoleon' were trimmed away by subgraph\(min_weight=2\)"),
        (["Valjean", "Mariu"], r"'Valjean' was trimmed.*'Mariu' is not in the graph. Did you"),
        ("Nobody", "^The seed 'Nobody' is not in the graph"),
    ]:
        with pytest.raises(ValueError, match=message):
            ppr.find_community(trimmed, seeds)
    with pytest.warns(UserWarning, match="'Valjean' was trimmed away"):
        found = ppr.find_community(trimmed, ["Marius", "Valjean"], missing="skip")
    with pytest.raises(ValueError, match="'Valjean' was trimmed away"):
        found.edit(add="Valjean")
    assert "Valjean" in ppr.find_community(graph, "Valjean")


def test_past_the_limit_only_the_trimming_is_remembered(graph, monkeypatch, tmp_path):
    monkeypatch.setattr(trimming, "MAX_REMEMBERED", 10)
    graph.subgraph(["Marius", "Cosette"]).save(tmp_path / "store")
    with pytest.raises(ValueError, match=r"not in the graph.*Many nodes were trimmed away"):
        ppr.find_community(tmp_path / "store", "Valjean")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"nodes": []}, "selects no node"),
        ({"nodes": ["Mariu"]}, "Did you mean 'Marius'"),
        ({"nodes": pd.DataFrame({"a": [1]})}, "not a table"),
        ({"min_weight": 700}, "leaves no edges.*from 1 to 31"),
        ({"min_weight": np.nan}, "min_weight must be a number"),
        ({"max_degree": 2.5}, "max_degree must be a whole number"),
        ({"max_degree": 1}, "leaves no edges"),
    ],
)
def test_bad_options(network, options, message):
    with pytest.raises(ValueError, match=message):
        ppr.Graph(network).subgraph(**options)


def test_an_unweighted_graph_has_no_weak_edges(network):
    with pytest.raises(ValueError, match="needs weights"):
        ppr.Graph(network, weight=None).subgraph(min_weight=0.7)


@pytest.mark.parametrize(("name", "dtype"), [("neighbours", "<i4"), ("offsets", "<i8")])
@pytest.mark.parametrize("value", [-5, 10**6])
def test_a_damaged_store_is_refused(network, tmp_path, name, dtype, value):
    ppr.Graph(network).save(tmp_path)
    (file,) = tmp_path.glob(f"{name}.*.bin")
    array = np.fromfile(file, dtype)
    array[9] = value
    array.tofile(file)
    with pytest.raises(ValueError, match="damaged"):
        ppr.Graph.load(tmp_path).subgraph(max_degree=10)


def test_a_store_is_not_read_into_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(trimming, "_ENTRIES_AT_ONCE", 2**12)
    upper = sparse.triu(sparse.random_array((2000, 2000), density=0.2, rng=0), 1)
    ppr.Graph(upper).save(tmp_path)
    graph = ppr.Graph.load(tmp_path)
    tracemalloc.start()
    trimmed = graph.subgraph(min_weight=0.95)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert trimmed.n_edges == (upper.data >= 0.95).sum()
    assert peak < 24 * trimmed.n_edges + 100 * graph.n_nodes + 80 * 2**12 < 4 * graph.n_edges
