"""tests/stored holds a file of each format and version. Add to it, and never rewrite one."""

from itertools import product

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr
from tests.conftest import ROOT
from tests.graph.helpers import edges_of
from tests.reference import Diffusion

STORED = ROOT / "tests" / "stored"
LABELS = {
    "range": lambda n: n,
    "ascending": lambda n: 10 * n,
    "values": lambda n: [f"é{n}", (n, "x")][n % 2],
}


def original(kind):
    """The graph that was stored."""
    graph = nx.barbell_graph(4, 1)
    for at, (_, _, data) in enumerate(graph.edges(data=True)):
        data["weight"] = 1 + at % 3 if kind == "values" else 1
    for node, data in graph.nodes(data=True):
        data.update({"height": node / 2, "team": "ab"[node > 4]} | ({"age": 30} if node else {}))
    return ppr.Graph(nx.relabel_nodes(graph, LABELS[kind]))


@pytest.mark.parametrize("release", ["", "-78dfec4"])  # the later one adds the first edges as read
@pytest.mark.parametrize("kind", LABELS)
def test_graph_store_version_1(kind, release):
    loaded, expected = ppr.Graph.load(STORED / f"graph-1-{kind}{release}"), original(kind)
    assert (edges_of(loaded), loaded.report) == (edges_of(expected), expected.report)
    pd.testing.assert_frame_equal(loaded.attributes, expected.attributes, check_index_type=False)
    assert ppr.ppr_path(loaded, LABELS[kind](0)).best.size == 4


def test_saved_work_version_1():
    explorer = ppr.PathExplorer.load(STORED / "work-1.json", original("values"))
    left, right = ["é0", (1, "x"), "é2", (3, "x")], [(5, "x"), "é6", (7, "x"), "é8"]
    assert {name: set(found) for name, found in explorer.kept.items()} == {
        "left": set(left),
        "édited": {"é0", "é2", "é8"},
    }
    assert (explorer.seeds, set(explorer.community)) == ({"é6": 1, "é8": 2}, {*right, "é0"})
    assert (explorer.selected, explorer.color_by) == ([(1, "x")], "team")
    assert (explorer.exclude, explorer._status["settings"]["alpha"]) == (["é4"], 0.9)
    groups = explorer._controller.state.current_list.modules
    assert {frozenset(each.described["labels"]) for each in groups} == {
        frozenset(map(str, each)) for each in (left, [*right, "é0"])
    }


@pytest.mark.parametrize(
    ("solver", "version"), [*product(["path", "grid", "push", "exact"], [1, 2]), ("path", 3)]
)
def test_saved_path(solver, version):
    graph = original("values")
    path = ppr.SolutionPath.load(STORED / f"path-{version}-{solver}.npz", graph)
    assert path.seeds == {"é0": 1}
    assert set(path.best) == {"é0", (1, "x"), "é2", (3, "x")}
    deeper, truth = path.extend(1e-3), Diffusion(graph.to_scipy(), {0: 1}, alpha=0.9)
    values = deeper.values(1e-3).reindex(graph.labels, fill_value=0).to_numpy()
    assert -1e-12 <= truth.residual(values).min() <= truth.residual(values).max() <= 1e-3 + 1e-12
