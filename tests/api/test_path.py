import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from tests.reference import Diffusion, assert_same_path, random_matrix


@pytest.fixture(scope="module")
def path():
    return ppr.ppr_path(ppr.datasets.les_miserables(), "Myriel", eps_min=1e-3)


def test_eps_picks_the_first_record_at_or_below_it(path):
    between = (path.eps[10] + path.eps[11]) / 2
    assert path.community(between).eps == path.eps[11]
    assert path.community(path.eps[10]).eps == path.eps[10]
    assert path.community(5).eps == path.eps[0]
    with pytest.raises(ValueError, match=r"past the end.*extend"):
        path.values(1e-5)


def test_best_is_the_least_of_all_records(path):
    assert path.best.conductance == pytest.approx(path.conductance.min())
    assert path.best.conductance == pytest.approx(
        nx.conductance(nx.les_miserables_graph(), path.best.nodes, weight="weight")
    )


def test_a_trajectory_agrees_with_the_values(path):
    node = path.nodes[12]
    trajectory = path.trajectory(node)
    assert trajectory.iloc[0] == 0
    for eps in path.eps[:: len(path.eps) // 20]:
        assert trajectory[eps] == path.values(eps).get(node, 0)


def test_nodes_are_in_order_of_entry(path):
    starts = [(path.trajectory(node) > 0).argmax() for node in path.nodes]
    assert starts == sorted(starts)


def test_the_sweep_lists_every_prefix():
    matrix = random_matrix(1, weighted=True)
    path, truth = ppr.ppr_path(matrix, 0, eps_min=2e-3), Diffusion(matrix, {0: 1})
    sweep = path.sweep(2e-3)
    expected = [truth.figures(sweep.index[:size]) for size in sweep["size"]]
    np.testing.assert_allclose(sweep[["conductance", "cut", "volume"]], expected)
    third = path.community(2e-3, size=3)
    assert third.nodes == sweep.index[:3].tolist()
    assert third.conductance == pytest.approx(expected[2][0])
    with pytest.raises(ValueError, match="size must be a whole number from 1"):
        path.community(2e-3, size=len(sweep) + 1)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    ("solver", "options"),
    [(ppr.ppr_path, {}), (ppr.ppr_path, {"rho": 0}), (ppr.ppr_grid, {"theta": 0.1**0.25})],
)
def test_extending_equals_going_there_at_once(solver, options, weighted):
    graph = ppr.Graph(random_matrix(0, weighted=weighted, size=400))
    first = solver(graph, 0, eps_min=1e-3, **options)
    before = first.to_frame()
    assert_same_path(first.extend(3e-4).extend(1e-4), solver(graph, 0, eps_min=1e-4, **options))
    assert first.to_frame().equals(before)
    assert_same_path(first, solver(graph, 0, eps_min=1e-3, **options))
    assert first.extend(0.01) is first


def test_extending_a_push_and_an_exact_path(nested):
    truth = Diffusion(nested.to_scipy(), {0: 1})
    push = ppr.ppr_push(nested, 0, eps=1e-3).extend(1e-4)
    assert push.eps.tolist() == [1e-3, 1e-4]
    truth.check_record(push, 1, rho=0)
    assert_same_path(
        ppr.exact_path(nested, 0, eps_min=1e-3).extend(1e-4), ppr.exact_path(nested, 0)
    )


def test_results_cannot_be_changed(path):
    with pytest.raises(ValueError, match="read-only"):
        path.eps[0] = 1
    with pytest.raises(AttributeError):
        path.best.size = 3
    path.best.nodes.clear()
    assert len(path.best.nodes) == path.best.size


def test_a_community_as_a_table_and_as_a_subgraph(path):
    whole, community = nx.les_miserables_graph(), path.community(5e-3)
    frame, subgraph = community.to_frame(), community.to_networkx()
    assert "Myriel" in "".join(nx.generate_graphml(subgraph))
    assert frame.index.tolist() == community.nodes
    assert frame["degree"].to_dict() == dict(whole.degree(community.nodes, weight="weight"))
    assert frame["outside"].sum() == nx.cut_size(whole, community.nodes, weight="weight")
    assert nx.utils.edges_equal(
        subgraph.edges(data=True), whole.subgraph(community).edges(data=True)
    )


def test_notebook_summaries_keep_labels_as_text():
    path = ppr.ppr_path([("<b>x</b>", "y"), ("y", "z")], "<b>x</b>")
    for html in (path._repr_html_(), path.best._repr_html_()):
        assert "&lt;b&gt;x" in html
        assert "<b>" not in html
    assert "3 nodes and 2 edges" in path.graph._repr_html_()
