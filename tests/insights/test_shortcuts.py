"""`find_community` computes less than a whole path, and must give the same answer."""

import networkx as nx
import pytest

import pprwidget as ppr
from pprwidget.results.community import labelled_set_of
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


def depth_of(community):
    return labelled_set_of(community).node_set.source.problem.options["eps_min"]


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


def test_the_run_ends_early_only_for_a_clear_small_set_of_one_seed(graphs):
    graph, clique = graphs["cliques"], set(range(4_108, 4_120))

    def is_early(seeds, **evidence):
        whole = ppr.ppr_path(graph, seeds, eps_min="auto")
        return depth_of(ppr.find_community(graph, seeds, **evidence)) > 3 * whole.eps[-1]

    assert set(ppr.find_community(graph, 4_119)) == clique
    assert set(ppr.PathExplorer(graph, 4_119).community) == clique
    assert is_early(4_119)
    assert not is_early([4_119, 4_118])
    assert not is_early(4_119, exclude=[7])
    assert not is_early(4_119, size_hint=500)
