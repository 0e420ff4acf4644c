"""`find_community` computes less than a whole path, and must give the same answer."""

import networkx as nx
import pytest

import pprwidget as ppr
from tests.reference import random_matrix


def cliques_on_a_random_graph():
    """Nodes from 4,000 on are in cliques of 12, each with three edges to the random graph."""
    graph = nx.gnm_random_graph(4_000, 16_000, seed=0)
    for first in range(4_000, 4_120, 12):
        graph.update(nx.complete_graph(range(first, first + 12)))
        graph.add_edges_from((first + at, 31 * (first + at) % 4_000) for at in range(3))
    return ppr.Graph(graph)


@pytest.fixture(scope="module")
def graphs():
    hubs = nx.barabasi_albert_graph(5_000, 2, seed=0)
    return {
        "cliques": cliques_on_a_random_graph(),
        "hubs": ppr.Graph(hubs),
        "nested": ppr.datasets.nested(5_000),
        "weighted": ppr.Graph(random_matrix(0, weighted=True, size=900)),
    }


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rho": 0},
        {"eps_min": 2e-5},
        {"eps_max": 2e-4},
        {"max_volume": 0.3},
        {"resolution": 0.2},
    ],
    ids=str,
)
@pytest.mark.parametrize("name", ["cliques", "hubs", "nested", "weighted"])
def test_the_answer_is_that_of_the_whole_path(graphs, name, options):
    graph = graphs[name]
    for seed in (0, graph.n_nodes // 2, graph.n_nodes - 1):
        found = ppr.find_community(graph, seed, **options)
        whole = ppr.ppr_path(graph, seed, **{"eps_min": "auto"} | options).recommended.refine()
        assert (found.nodes, found.eps, repr(found)) == (whole.nodes, whole.eps, repr(whole))
        assert found.to_frame().equals(whole.to_frame())
