"""Cuts far smaller than the degrees around them, against sums of the edges that leave."""

import math
from functools import partial

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr

pytestmark = pytest.mark.filterwarnings("ignore:Rounding may")


def cliques(bridges, heavy=1e9):
    graph = nx.disjoint_union_all([nx.complete_graph(5)] * (len(bridges) + 1))
    nx.set_edge_attributes(graph, heavy, "weight")
    graph.add_weighted_edges_from((5 * at + 4, 5 * at + 5, x) for at, x in enumerate(bridges))
    return graph


def cut_of(graph, nodes):
    return math.fsum(weight for *_, weight in nx.edge_boundary(graph, nodes, data="weight"))


def close_to(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


SOLVERS = {
    "path": partial(ppr.ppr_path, eps_min=1e-4),
    "paper": partial(ppr.ppr_path, eps_min=1e-3, resolution=0),
    "grid": partial(ppr.ppr_grid, eps_min=1e-4),
    "exact": partial(ppr.exact_path, eps_min=1e-4),
}


@pytest.mark.parametrize("light", [1e-9, 1e-3, 0.7])
def test_two_cliques_and_a_light_edge(light):
    graph = cliques([light])
    sets = [ppr.find_community(graph, 0), ppr.Community.from_nodes(graph, range(5))]
    sets += [ppr.Community.from_nodes(graph, range(6)).edit(remove=5)]
    sets += [solve(graph, 0).best for solve in SOLVERS.values()]
    for found in sets:
        assert (sorted(found), found.verdict) == ([0, 1, 2, 3, 4], "clear")
        assert (found.cut, found.conductance) == close_to((light, light / 2e10))
        assert found.to_frame()["outside"].to_dict() == {0: 0, 1: 0, 2: 0, 3: 0, 4: light}
    assert ppr.scan(graph, [0, 9], eps_min=1e-3)["cut"].tolist() == [light, light]


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_record_and_every_prefix(solver):
    random = np.random.default_rng(0)
    graph = cliques([1e-9, 3e-7, 2e-12, 1e-2], heavy=1e9 / 3)
    # Light nodes make long runs of prefixes whose cuts are all small.
    for leaf in range(25, 60):
        for other in random.choice(leaf, 2, replace=False).tolist():
            graph.add_edge(leaf, other, weight=10 ** random.uniform(-12, 1))
    path = SOLVERS[solver](graph, [0, 6, 12])
    small = np.flatnonzero(path.conductance < 1e-8)
    assert len(small)
    for record in small[:: len(small) // 40 + 1]:
        found = path.community(path.eps[record])
        assert path.cut[record] == close_to(cut_of(graph, found))
    sweep = path.sweep(path.eps[-1])
    assert (sweep["cut"] < 1e-8 * sweep["volume"]).sum() > 3
    expected = [cut_of(graph, sweep.index[:size]) for size in sweep["size"]]
    assert sweep["cut"].tolist() == close_to(expected)


def test_a_whole_component_has_no_cut_whatever_its_weights():
    graph = nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(9))
    for at, (*_, data) in enumerate(graph.edges(data=True)):
        data["weight"] = 1.1**at / 3
    found = ppr.Community.from_nodes(graph, range(7))
    assert (found.cut, found.conductance) == (0, 0)
    assert ppr.ppr_path(graph, [0, 8], eps_min=1e-4).best.cut == 0


def test_a_set_that_leaves_out_a_light_node_does_not_pass_for_a_component():
    graph = nx.disjoint_union(cliques([]), cliques([]))
    graph.add_edge(0, "light", weight=1e-9)
    found = ppr.Community.from_nodes(graph, range(5))
    assert (found.cut, math.isnan(found.conductance)) == (1e-9, True)
