"""The eps at which the recommended set is shown."""

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget.api.path import solved_of


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid])
@pytest.mark.parametrize("seed", [3, 60, 141])
def test_on_a_dense_graph_it_is_a_prefix_before_the_lines_merge(solver, seed):
    graph = nx.planted_partition_graph(8, 25, 0.8, 0.13, seed=0)
    path = solver(graph, seed, eps_min=1e-6)
    found = path.recommended
    assert list(path.values(found.eps).index[: found.size]) == found.nodes

    # Over every eps at which it is a prefix: how far its middle member lies above the rest.
    spreads = {}
    for eps in path.eps:
        values = path.values(eps)
        if len(values) > found.size and set(values.index[: found.size]) == set(found.nodes):
            spreads[eps] = np.log(values.iloc[found.size // 2] / values.iloc[found.size])
    assert spreads[found.eps] > max(spreads[path.eps[-1]], 0.5 * max(spreads.values()))


def test_a_deeper_path_shows_the_same_set_at_the_same_eps():
    graph = ppr.datasets.les_miserables()
    near, far = (ppr.ppr_path(graph, "Valjean", eps_min=eps).recommended for eps in (1e-4, 1e-6))
    assert (near.eps, near.nodes) == (far.eps, far.nodes)


def test_the_record_at_which_each_node_enters():
    trace = solved_of(ppr.ppr_path(ppr.datasets.nested(), 0, eps_min=1e-7)).trace
    supports = np.array([len(values) for values in trace.replay(range(len(trace.records)))])
    assert len(trace.pages) > 1
    for entry in range(0, supports[-1], 97):
        assert trace.entry_record(entry) == np.argmax(supports > entry)
