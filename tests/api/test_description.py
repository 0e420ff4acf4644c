"""Descriptions of a set, each checked against the table that it speaks of."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import hypergeom

import pprwidget as ppr
from pprwidget.api.description import describe
from pprwidget.graph.graph import data_of

RING, NODES = nx.ring_of_cliques(60, 10), np.arange(600)
TEXTS = [f"Why is my {'Card stolen' if n < 30 else 'transfer late'}, case {n}?" for n in NODES]


def with_columns(**columns):
    return ppr.Graph(RING, nodes=pd.DataFrame(columns))


def test_shares_and_ranges_are_true_as_worded():
    random, kinds = np.random.default_rng(0), set()
    columns = {
        "team": pd.Series(NODES // 100).astype(str).where(random.random(600) < 0.8),
        "dose": np.where(
            random.random(600) < 0.9, NODES / 7e3 + random.normal(0, 3e-3, 600), np.nan
        ),
    }
    for name, values in columns.items():
        graph = with_columns(**{name: values})
        for start, size in random.integers([0, 10], [450, 150], (30, 2)):
            found = describe(data_of(graph), nodes := NODES[start : start + size])
            own = graph.attributes[name][nodes]
            claims = re.findall(r"(\d+)% have \w+ (?:= (\w+)|(\S+) to (\S+))", found.sentence)
            assert bool(claims) == (found.kind != "labels")
            for share, value, low, high in claims:
                holds = own == value if value else own.between(float(low), float(high))
                assert int(share) == pytest.approx(100 * holds.mean(), abs=0.51)
            kinds.add(found.kind)
    assert {"category", "range"} <= kinds


def test_one_value_is_no_range_and_ids_describe_nothing():
    graph = with_columns(term=NODES // 10, entrez=5000 + NODES + NODES // 7)
    assert describe(data_of(graph), NODES[100:110]).text == "term 10"
    makeup = ppr.Community.from_nodes(graph, range(100, 110)).makeup()
    assert makeup["attribute"].tolist() == ["term"]
    assert makeup[["value", "count"]].to_numpy().tolist() == [["below 29.5 (median 10)", 10]]


def test_random_nodes_seldom_get_a_description():
    random = np.random.default_rng(0)
    teams = {f"team_{at}": random.integers(8, size=600) for at in range(10)}
    graph = data_of(with_columns(**teams, dose=random.random(600)))
    kinds = [describe(graph, random.choice(600, size, False)).kind for size in range(3, 103)]
    assert kinds.count("labels") >= 80  # the test of each kind is at the level of one in five


def test_names_are_those_with_most_ties_inside():
    graph = data_of(ppr.Graph(nx.les_miserables_graph()))
    nodes = graph.labels.nodes(["Napoleon", "Myriel", "MlleBaptistine", "Count", "Geborand"])
    assert describe(graph, nodes).text.startswith("Myriel, ")


def test_free_text_is_described_and_counted_by_words():
    graph = with_columns(text=TEXTS)
    assert describe(data_of(graph), NODES[:40]).text == "card, stolen"
    makeup = ppr.Community.from_nodes(graph, range(40)).makeup("text").set_index("value")
    assert makeup["count"].to_dict() == {"card": 30, "stolen": 30}
    assert makeup.loc["card", "graph_share"] == pytest.approx(30 / 600)
    assert makeup.loc["card", "p"] == pytest.approx(hypergeom.sf(29, 600, 30, 40), abs=0)


def test_text_without_spaces_is_described_by_a_typical_one():
    texts = ["我的银行卡昨天被偷了" + chr(0x4E00 + n) for n in NODES]
    found = describe(data_of(with_columns(text=texts)), NODES[:10])
    assert found.text == f"“{texts[found.typical[0]]}”"
