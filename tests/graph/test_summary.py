"""What a graph says about how it was read."""

import re

import networkx as nx
import pytest

import pprwidget as ppr
from pprwidget.graph.graph import data_of
from pprwidget.graph.report import reading_summary
from tests.conftest import ROOT
from tests.graph.helpers import edges_of


@pytest.mark.parametrize("is_stored", [False, True])
def test_the_guesses_and_the_first_edges_are_shown(is_stored, tmp_path):
    (file := tmp_path / "g.csv").write_text("to,from,value,km\nz,<b>,0.5,1\na,a,1,1\nz,a,2,1\n")
    graph = ppr.read_graph(file, store=tmp_path / "store" if is_stored else None)
    summary = reading_summary(data_of(graph))
    assert summary["edges"] == [["<b>", "z", "0.5"], ["a", "a", "1"], ["a", "z", "2"]]
    for words in ("'from' to column 'to'", "column 'value'", "not used: 'km'", "1 self-loop"):
        assert words in summary["line"]
        assert words in repr(graph)
    page = graph._repr_html_()
    cells = re.findall(r">([^<>]*)</td>", page.partition("<details")[2])
    assert cells[:3] == ["&lt;b&gt;", "z", "0.5"]


def test_a_clean_matrix_and_an_old_store_show_edges_too():
    matrix = ppr.Graph(nx.to_scipy_sparse_array(nx.path_graph(3)))
    assert reading_summary(data_of(matrix))["edges"] == [["0", "1"], ["1", "2"]]
    stored = ppr.Graph.load(ROOT / "tests" / "stored" / "graph-1-values")
    truth = {frozenset(map(str, ends)): weight for ends, weight in edges_of(stored).items()}
    shown = reading_summary(data_of(stored))["edges"]
    assert len(shown) == 5
    assert all(truth[frozenset(ends)] == float(weight) for *ends, weight in shown)
