"""Short runs from single seeds share a kernel call, and must give the rows of separate runs."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.api.batch import scan
from pprwidget.engine import run, workspace
from pprwidget.graph.graph import data_of
from tests.reference import random_matrix


@pytest.fixture
def n_shared(monkeypatch):
    """A list that gets the number of rows of each shared call."""
    counts, short_rows = [], scan.short_rows

    def counted(*arguments):
        rows = short_rows(*arguments)
        counts.append(len(rows))
        return rows

    monkeypatch.setattr(scan, "short_rows", counted)
    return counts


def separately(graph, seed_sets, **options):
    rows = [ppr.scan(graph, [seeds], members=True, **options) for seeds in seed_sets]
    return pd.concat(rows, ignore_index=True)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rho": 0, "alpha": 0.85},
        {"max_volume": 0.3, "eps_max": 1e-3, "resolution": 0.1},
        {"solver": "grid"},
        {"solver": "push", "eps": 1e-3},
    ],
    ids=str,
)
def test_the_rows_are_those_of_separate_runs(options, weighted, n_shared):
    graph = ppr.Graph(random_matrix(0, weighted=weighted, size=300))
    seed_sets = [*range(10), [3, 200], {5: 2.0}, *range(100, 112)]
    table = ppr.scan(graph, seed_sets, members=True, **options)
    assert sum(n_shared) == 23
    pd.testing.assert_frame_equal(table, separately(graph, seed_sets, **options), check_exact=True)


def test_seeds_in_different_components(n_shared):
    graph = ppr.Graph(nx.disjoint_union(nx.barbell_graph(5, 1), nx.ring_of_cliques(4, 4)))
    table = ppr.scan(graph, range(24), members=True)
    assert sum(n_shared) == 24
    pd.testing.assert_frame_equal(table, separately(graph, range(24)))


@pytest.mark.parametrize("options", [{"eps_min": 0.05}, {"max_volume": 0.03}], ids=str)
def test_a_seed_that_fails_gets_its_error_and_loses_no_other(options, n_shared):
    graph = ppr.datasets.les_miserables()
    seeds = list(graph.labels)[:24]
    table = ppr.scan(graph, seeds, members=True, **options)
    assert 0 < table["error"].notna().sum() < sum(n_shared) < 24
    pd.testing.assert_frame_equal(table, separately(graph, seeds, **options))


@pytest.mark.parametrize("limit", ["FIRST_LOCALS", "FIRST_EDGES", "FIRST_PAGE", "SLICE_WORK"])
def test_a_run_that_does_not_fit_is_made_separately(limit, nested, n_shared, monkeypatch):
    expected = ppr.scan(nested, range(24), members=True)
    monkeypatch.setattr(run if limit == "SLICE_WORK" else workspace, limit, 100)
    n_shared.clear()
    pd.testing.assert_frame_equal(ppr.scan(nested, range(24), members=True), expected)
    assert n_shared == [0, 0]


def test_the_warnings_count_the_same_rows(n_shared):
    dense = nx.disjoint_union(nx.gnp_random_graph(600, 0.5, seed=0), nx.path_graph(40))
    with pytest.warns(UserWarning, match="neighbours in 4 rows"):
        ppr.scan(dense, range(596, 608))
    light = nx.barbell_graph(6, 0)
    for tail, head, data in light.edges(data=True):
        data["weight"] = 1e-12 if min(tail, head) < 6 else 1e12
    with pytest.warns(UserWarning, match="larger than eps in 6 rows"):
        ppr.scan(light, [11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0])
    assert n_shared[0] == 12
    assert n_shared[1] >= 6


def test_a_damaged_graph_is_reported_and_leaves_no_trace():
    graph = ppr.Graph(nx.ring_of_cliques(40, 5))
    expected, neighbours = ppr.scan(graph, range(12)), data_of(graph).adjacency.neighbours
    writable = np.asarray(neighbours.base)
    kept, writable[20] = writable[20], 10**9
    assert ppr.scan(graph, range(12))["error"].str.contains("damaged").all()
    writable[20] = kept
    pd.testing.assert_frame_equal(ppr.scan(graph, range(12)), expected)
