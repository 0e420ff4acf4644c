from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr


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
