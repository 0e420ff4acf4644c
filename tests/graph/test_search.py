"""Searching attributes, and suggesting names."""

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.graph.graph import data_of
from pprwidget.graph.search import NodeSearch

COLUMNS = {
    "digit": [3, 33, 3, 1003],
    "year": [None, 1999, 3, 1999],
    "dose": [0.5, 3, 3, 3],
    "type (a+)": ["B cell", None, "T cell", "B cell"],
    "text": ["", "", "", 30 * "a " + "stolen" + 30 * " b"],
}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("digit 3", {"digit: 3": [0, 2]}),
        ("Year = 1999", {"year: 1999": [1, 3]}),
        ("3", {"digit: 3": [0, 2], "year: 3": [2]}),
        ("100", {}),
        (" ", {}),
        ("cell", {"type (a+): B cell": [0, 3], "type (a+): T cell": [2]}),
        ("type (a+): t cell", {"type (a+): T cell": [2]}),
        ("stolen", {f"text: …{5 * 'a '}stolen{12 * ' b'}…": [3]}),
    ],
)
def test_a_match_by_attribute_gives_its_value(query, expected):
    search = NodeSearch(data_of(ppr.Graph(nx.path_graph(4), nodes=pd.DataFrame(COLUMNS))))
    assert {why: nodes.tolist() for why, nodes in search.find_in_texts(query)} == expected


def test_one_misspelt_word_suggests_the_whole_name():
    graph = ppr.Graph([("Varys", "Daenerys-Targaryen"), ("Varys", "Tyrion-Lannister")])
    for typed, meant in ("Danerys", "Daenerys-Targaryen"), ("Lanister", "Tyrion-Lannister"):
        with pytest.raises(ValueError, match=meant):
            ppr.find_community(graph, typed)
