from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.api.batch.survey import distinct
from pprwidget.community import search
from pprwidget.solvers.depth import Depth


def test_each_planted_group_is_listed_once():
    graph = nx.relabel_nodes(nx.ring_of_cliques(6, 8), str)
    graph.add_nodes_from(range(100))  # no edges, so never seeds
    table = ppr.survey(graph, n_seeds=40)
    assert list(table) == ["seed", "size", "conductance", "verdict", "members", "parent"]
    groups = sorted(sorted(map(int, members)) for members in table["members"])
    assert groups == [list(range(first, first + 8)) for first in range(0, 48, 8)]
    for row in table.itertuples():
        assert row.members == ppr.find_community(graph, row.seed).nodes
        assert row.conductance == pytest.approx(nx.conductance(graph, row.members))


def test_it_is_repeatable_on_any_executor():
    ring = ppr.Graph(nx.ring_of_cliques(300, 6))
    with ThreadPoolExecutor(5) as pool:
        first = ppr.survey(ring, n_seeds=8, executor=pool)
    pd.testing.assert_frame_equal(first, ppr.survey(ring, n_seeds=8))
    assert set(first["seed"]) != set(ppr.survey(ring, n_seeds=8, seed=1)["seed"])


def test_a_random_graph_gives_no_rows_and_bad_numbers_are_refused():
    graph = nx.gnm_random_graph(300, 3000, 0)
    assert ppr.survey(graph, n_seeds=4).empty
    with pytest.raises(ValueError, match="n_seeds must be"):
        ppr.survey(graph, n_seeds=0)


def test_a_union_does_not_hide_its_part():
    def row(seed, nodes, conductance):
        return {
            "seed": seed,
            "nodes": np.array(nodes),
            "conductance": conductance,
            "verdict": "clear",
        }

    union, part, near_copy = range(100), range(70), range(3, 100)
    listed = distinct([row(0, part, 0.2), row(1, near_copy, 0.15), row(2, union, 0.1)])
    assert [(each["seed"], each["parent"]) for each in listed] == [(2, None), (0, 0)]


def test_it_goes_deeper_before_it_reports_nothing(monkeypatch):
    monkeypatch.setattr(search, "FIRST_DEPTH", Depth(n_nodes=30))
    table = ppr.survey(nx.planted_partition_graph(8, 300, 0.04, 0.001, seed=0), n_seeds=6)
    assert len(table) > 0
    assert table["size"].between(250, 350).all()
