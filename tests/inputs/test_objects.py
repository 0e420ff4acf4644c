import subprocess
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import pprwidget as ppr
from tests.graph.helpers import edges_of, expected_edges

EDGES = [("a", "b", 2), ("b", "c", 3), ("c", "d", 1), ("a", "c", 5)]
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "value"])
NETWORK = nx.Graph([(a, b, {"weight": w}) for a, b, w in EDGES])
MULTI = nx.MultiGraph(NETWORK)
REPEATED = FRAME.loc[FRAME.index.repeat(FRAME["value"])].set_axis(["p", "q", "r"], axis=1)
INPUTS = {
    "ends in the index": FRAME.set_index(["source", "target"]),
    "ends in the index, more columns": FRAME.assign(n=1).set_index(["source", "target"]),
    "unnamed levels": FRAME.assign(n=1, m=2)
    .set_index(["source", "target"])
    .rename_axis([None] * 2),
    "one end in the index, other names": FRAME.set_axis(["p", "q", "value"], axis=1)
    .assign(km=0.5)
    .set_index("p"),
    "one end in the index": FRAME.set_index("source"),
    "an index that holds no ends": pd.concat({"x": FRAME.set_axis(["p", "q", "w"], axis=1)}),
    "groupby": REPEATED.groupby(["p", "q"]).size(),
    "stacked": nx.to_pandas_adjacency(NETWORK).stack(),
    "pivot": FRAME.pivot(index="source", columns="target", values="value").reindex(
        index=list("abcd"), columns=list("abcd")
    ),
    "polars": pl.from_pandas(FRAME),
    "lazy polars": pl.from_pandas(FRAME).lazy(),
    "arrow": pa.table(FRAME),
    "arrow batch": pa.record_batch(FRAME),
    "arrow in pandas": FRAME.convert_dtypes(dtype_backend="pyarrow"),
    "categorical": FRAME.astype({"source": "category", "target": "category"}),
    "edge view": NETWORK.edges,
    "edge data view": NETWORK.edges(data="weight"),
    "multi edge view": MULTI.edges,
    "multi view with keys": MULTI.edges(keys=True, data=True),
    "neighbours": NETWORK.adj,
    "multi neighbours": MULTI.adj,
    "subgraph": NETWORK.subgraph("abcd"),
}


@pytest.mark.parametrize("name", INPUTS)
def test_the_same_edges_in_any_object(name):
    assert edges_of(ppr.Graph(INPUTS[name])) == expected_edges(EDGES)
    # A stacked matrix has a row for every pair.
    with pytest.warns(UserWarning, match="every pair") if name == "stacked" else nullcontext():
        assert not ppr.Graph(INPUTS[name], weight=None).report.weighted


def test_the_keys_of_parallel_edges_are_no_weights():
    view = MULTI.edges("abcd", keys=True)
    assert edges_of(ppr.Graph(view)) == expected_edges(NETWORK.edges)


def test_a_crosstab_has_two_modes():
    people, events = pd.Series(list("ppqr"), name="who"), pd.Series(list("xxxy"), name="what")
    for margins in (False, True):
        graph = ppr.Graph(pd.crosstab(people, events, margins=margins))
        assert edges_of(graph) == expected_edges([("p", "x", 2), ("q", "x", 1), ("r", "y", 1)])
    for films in ([1, 2, 3], [1, 2, 2]):
        table = pd.crosstab(pd.Series([1, 2, 3], name="user"), pd.Series(films, name="film"))
        with pytest.raises(ValueError, match="two_mode=True"):
            ppr.Graph(table)
        assert frozenset(("user 1", "film 1")) in edges_of(ppr.Graph(table, two_mode=True))
    table = pd.crosstab(REPEATED["p"], REPEATED["q"])
    assert edges_of(ppr.Graph(table, two_mode=False)) == expected_edges(EDGES)


def test_a_number_and_its_text_are_one_node():
    edges = pd.DataFrame({"source": [1, 2], "target": ["2", "x"]})
    graph = ppr.Graph(edges, nodes=pd.DataFrame({"id": [1, 2], "age": [30, 40]}))
    assert edges_of(graph) == expected_edges(["12", "2x"])
    assert graph.attributes["age"].tolist() == [30, 40, pd.NA]
    assert "1 second spelling merged" in repr(graph)
    assert "'2' and 2 are two nodes" in repr(ppr.Graph(nx.from_pandas_edgelist(edges)))


def test_an_edge_index():
    ring = np.array([[0, 1, 2, 3], [1, 2, 3, 0]])
    assert edges_of(ppr.Graph(ring)) == expected_edges(ring.T.tolist())
    named = ppr.Graph(ring, labels=list("abcde"))
    assert (named.n_nodes, edges_of(named)) == (5, expected_edges(["ab", "bc", "cd", "da"]))


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array])
def test_a_matrix_with_labels_and_no_diagonal(kind):
    matrix = nx.to_numpy_array(NETWORK)
    assert edges_of(ppr.Graph(kind(matrix), labels=pd.Index(NETWORK))) == expected_edges(EDGES)
    np.fill_diagonal(matrix, np.nan)
    assert edges_of(ppr.Graph(kind(matrix), labels=list(NETWORK))) == expected_edges(EDGES)
    graph = ppr.Graph(kind([[0.0, 2, 1]]), labels=list("pxyz"), two_mode=True)
    assert edges_of(graph) == expected_edges([("p", "y", 2), ("p", "z", 1)])


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.eye(3), {"labels": ["a", "b"]}, "needs 3, not 2"),
        (np.eye(2), {"labels": ["a", "a"]}, "'a' twice"),
        (np.eye(2), {"labels": {"a", "b"}}, "in the order of the rows"),
        (np.eye(2), {"labels": ["a", None]}, "cannot name a node"),
        (FRAME, {"labels": list("abcd")}, "has its own labels"),
        (FRAME, {"two_mode": "yes"}, "True or False"),
        (NETWORK, {"two_mode": True}, "for tables and matrices"),
        (np.array([[0, 1, 1], [1, 0, 1]]), {}, "two_mode=True"),
        (np.array([[0, 1, 2], [1, 2, -1]]), {}, "counts nodes from 0"),
        (np.array([[0, 1, 2], [1, 2, 10**12]]), {}, "claims"),
        (pl.DataFrame({"from": [1, None], "to": [2, 3]}), {}, "lacks a node"),
    ],
)
def test_what_does_not_fit_is_named(data, options, message):
    with pytest.raises(ValueError, match=message):
        ppr.Graph(data, **options)


def test_anndata(monkeypatch):
    """The real package holds pandas back a major version, so these are its documented members."""

    class AnnData(SimpleNamespace):
        pass

    monkeypatch.setitem(sys.modules, "anndata", SimpleNamespace(AnnData=AnnData))
    obs = pd.DataFrame({"leiden": pd.Categorical(list("0011"))}, list(NETWORK))
    umap, matrix = np.arange(8.0).reshape(4, 2), nx.to_scipy_sparse_array(NETWORK)
    obsp = {"distances": 9 * matrix, "connectivities": matrix}
    cells = AnnData(obs=obs, obs_names=obs.index, obsp=obsp, obsm={"X_umap": umap})
    graph = ppr.Graph(cells)
    assert edges_of(graph) == expected_edges(EDGES)
    assert graph.attributes.loc["c"].to_dict() == {"leiden": "1", "x": 4, "y": 5}
    del obsp["connectivities"]
    with pytest.raises(ValueError, match=r"only \['distances'\]"):
        ppr.Graph(cells)


def test_attributes_from_polars_keep_large_integers():
    nodes = pl.DataFrame({"node": ["a", "b"], "n": [2**60 + 1, None]})
    assert ppr.Graph(FRAME, nodes=nodes).attributes["n"].dropna().tolist() == [2**60 + 1]


def test_no_other_library_is_imported():
    code = (
        "import sys, pprwidget; pprwidget.Graph([(0, 1)]); "
        "print({'polars', 'anndata', 'narwhals', 'networkx', 'torch'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
