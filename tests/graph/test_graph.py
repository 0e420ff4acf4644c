import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components

import pprwidget as ppr
from pprwidget.graph import locality
from pprwidget.graph.search import NodeSearch
from tests.graph.helpers import edges_of, expected_edges
from tests.reference import random_matrix


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("weighted", [False, True])
def test_cleaning_follows_the_rules(seed, weighted, monkeypatch):
    monkeypatch.setattr(locality, "MIN_ROWS", [0, 2**19][seed % 2])
    random = np.random.default_rng(seed)
    rows = np.column_stack(
        [random.integers(30, size=(8 * seed + 5, 2)), random.integers(4, size=8 * seed + 5)]
    )
    edges = [tuple(row[: 2 + weighted]) for row in rows.tolist()]
    graph = ppr.Graph(edges)
    assert edges_of(graph) == expected_edges(edges)
    assert graph.report.self_loops_dropped == sum(edge[0] == edge[1] for edge in edges)
    n_components, components = connected_components(graph.to_scipy())
    assert graph.report.n_components == n_components
    np.testing.assert_array_equal(graph._data.adjacency.components, components)


@pytest.mark.parametrize("size", [255, 256, 257, 5000])
def test_grouping_arcs_keeps_each_row_in_order(size, monkeypatch):
    monkeypatch.setattr(locality, "MIN_ROWS", 0)
    tails, heads = np.random.default_rng(size).integers(size, size=(2, 9 * size))
    given = pd.DataFrame({"tail": tails, "head": heads, "weight": np.arange(9.0 * size)})
    dealt = locality.grouped_by_tail((tails, heads, given["weight"].to_numpy()), size)
    assert (np.diff(dealt[0]) > -size / 100).all()
    by_row = np.column_stack(dealt)[np.argsort(dealt[0], kind="stable")]
    np.testing.assert_array_equal(by_row, given.sort_values("tail", kind="stable"))


def test_the_report_says_what_was_changed():
    edges = [
        ("a", "b", 1),
        ("a", "b", 2),
        ("b", "a", 5),
        ("c", "c", 1),
        ("b", "d", 0),
        ("e", "f", 1),
    ]
    assert str(ppr.Graph(edges).report).split("\n- ") == [
        "6 nodes and 2 edges, weighted, from a list of edges",
        "1 self-loop dropped",
        "1 edge of weight zero dropped",
        "1 repeated edge added up",
        "1 one-way edge made undirected",
        "1 edge took the larger weight of two directions",
        "2 nodes without edges",
        "4 components; conductance is measured within those that hold a seed",
    ]


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "bsr", "dia", "dense"])
@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint16, np.int64, np.float32])
def test_every_matrix_format_and_type(form, dtype):
    dense = (100 * nx.to_numpy_array(nx.wheel_graph(9))).astype(dtype)
    for kind in (sparse.coo_array, sparse.coo_matrix):
        matrix = dense if form == "dense" else kind(dense).asformat(form)
        np.testing.assert_array_equal(ppr.Graph(matrix).to_scipy().toarray(), dense)


def test_narrow_numbers_do_not_overflow_when_repeats_add_up():
    ends = np.array([0, 0, 0], np.int64), np.array([1, 1, 1], np.int64)
    matrix = sparse.coo_array((np.full(3, 100, np.int8), ends), shape=(2, 2))
    assert edges_of(ppr.Graph(matrix)) == {frozenset((0, 1)): 300}


@pytest.mark.parametrize("weighted", [False, True])
def test_a_clean_matrix_is_shared_and_has_no_array_of_ones(weighted):
    matrix = sparse.csr_array(random_matrix(0, weighted=weighted).toarray())
    adjacency = ppr.Graph(matrix)._data.adjacency
    assert np.shares_memory(adjacency.neighbours, matrix.indices)
    assert (adjacency.neighbours.itemsize, adjacency.offsets.itemsize) == (4, 8)
    assert (
        np.shares_memory(adjacency.weights, matrix.data) if weighted else not adjacency.weights.size
    )


@pytest.mark.parametrize("seed", range(30))
def test_a_nearly_clean_matrix_is_still_cleaned(seed):
    random = np.random.default_rng(seed)
    dense = random_matrix(seed, weighted=True, size=24).toarray()
    row, column = (
        random.integers(len(dense), size=2)
        if seed % 2
        else random.permutation(np.argwhere(dense))[0]
    )
    dense[row, column] = [0, 3, 5][seed % 3]
    expected = np.maximum(dense, dense.T) * (1 - np.eye(len(dense)))
    np.testing.assert_array_equal(ppr.Graph(sparse.csr_array(dense)).to_scipy().toarray(), expected)


def test_changing_a_shared_matrix_is_an_error_and_not_a_crash():
    matrix = sparse.csr_array(random_matrix(0, weighted=True).toarray())
    graph = ppr.Graph(matrix)
    matrix.indices[:] = 2**31 - 1
    with pytest.raises(ValueError, match="changed in place"):
        ppr.ppr_path(graph, 0)


def test_any_hashable_label_comes_back_as_it_went_in():
    labels = [(0, "a"), "text", 2**80, 1.5, frozenset({1}), b"bytes", -1, "a\0b", "a\0c"]
    edges = list(nx.utils.pairwise(labels, cyclic=True))
    for data in (edges, nx.Graph(edges), pd.DataFrame(edges, columns=["u", "v"])):
        graph = pickle.loads(pickle.dumps(ppr.Graph(data)))
        assert edges_of(graph) == expected_edges(edges)
        for label in labels:
            (seed,) = ppr.ppr_push(graph, label).seeds
            assert (seed, type(seed)) == (label, type(label))


def test_frames_find_their_columns_by_name():
    frame = pd.DataFrame(
        {"when": [1, 2], "Weight": [2.0, 3.0], "To": list("bc"), "From": list("ab")}
    )
    assert edges_of(ppr.Graph(frame)) == expected_edges([("a", "b", 2), ("b", "c", 3)])
    assert not ppr.Graph(frame, weight=None).report.weighted
    assert sum(edges_of(ppr.Graph(frame, weight="when")).values()) == 3


def test_graphs_of_other_libraries_agree():
    original = nx.les_miserables_graph()
    nx.set_node_attributes(original, {"Javert": "police"}, "job")
    expected = expected_edges(original.edges(data="weight"))
    for data in (original, nx.MultiDiGraph(original), igraph.Graph.from_networkx(original)):
        graph = ppr.Graph(data)
        assert edges_of(graph) == expected
        assert graph.attributes["job"].dropna().to_dict() == {"Javert": "police"}
    assert edges_of(ppr.Graph(nx.to_pandas_adjacency(original))) == expected


def test_attributes_are_matched_by_label():
    table = pd.DataFrame({"age": [40, 30, 99]}, index=["c", "a", "z"])
    graph = ppr.Graph([("a", "b"), ("b", "c")], nodes=table)
    assert graph.attributes["age"].tolist() == [30, pd.NA, 40]
    assert "1 row of attributes matched no node" in graph.report.notes


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([("a", "b", -1)], r"\('a', 'b'\) has weight -1"),
        ([("a", "b", float("nan"))], r"\('a', 'b'\) has weight nan"),
        (sparse.csr_array([[0, np.inf], [np.inf, 0]]), r"\(0, 1\) has weight inf"),
        ([("a", "b", "heavy")], "has weight 'heavy'"),
        ([("a", None)], "lacks a node"),
        ([("a",)], "Each edge must be"),
        ([(["a"], "b")], "hashable"),
        ([], "no nodes"),
        (np.ones((5, 2)), "must be square"),
        (np.ones((2, 2), complex), "real numbers"),
        (sparse.csr_array(([1.0], [7], [0, 1, 1]), shape=(2, 2)), "malformed"),
        ("edges.csv", "read_graph"),
        (42, "Cannot make a graph from int"),
    ],
)
def test_bad_graphs_are_named(data, message):
    with pytest.raises(ValueError, match=message):
        ppr.Graph(data)


def test_search_puts_whole_matches_before_beginnings_before_parts():
    graph = ppr.Graph([("Joanna", "Annabel"), ("ANNA", "Bob")])
    found = NodeSearch(graph._data).find(" anna", 8)
    assert graph.labels[found].tolist() == ["ANNA", "Annabel", "Joanna"]


def test_search_finds_integers_and_the_names_beside_them():
    names = pd.DataFrame({"name": ["Kim"]}, index=[77])
    search = NodeSearch(ppr.Graph(nx.path_graph(200), nodes=names)._data)
    assert search.find("12", 3) == [12, 120, 121]
    assert search.find("ki", 3) == [77]


def test_the_sample_graphs():
    assert ppr.datasets.les_miserables().n_nodes == 77
    found = ppr.ppr_path(ppr.datasets.digits(), 0).best.to_frame()
    assert (found["digit"] == 0).mean() > 0.95
    for size in (2, 21, 1000):
        graph = ppr.datasets.nested(size, seed=3)
        assert (graph.n_nodes, graph.report.n_components) == (size, 1)
        assert edges_of(graph) == edges_of(ppr.datasets.nested(size, seed=3))
    assert edges_of(graph) != edges_of(ppr.datasets.nested(1000, seed=4))
