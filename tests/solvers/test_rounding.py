import networkx as nx
import pytest

import pprwidget as ppr
from tests.reference import Diffusion

GRID = nx.to_scipy_sparse_array(nx.grid_2d_graph(20, 20))
WARNING = "Rounding may make the error larger than eps"


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path])
def test_every_solver_warns_of_a_tiny_eps_and_of_extreme_weights(solver):
    name = "eps" if solver is ppr.ppr_push else "eps_min"
    with pytest.warns(UserWarning, match=f"{WARNING} below eps=1e-09"):
        solver(GRID, 0, **{name: 1e-12})
    graph = nx.barbell_graph(5, 0)
    for tail, head, data in graph.edges(data=True):
        data["weight"] = 1e-12 if min(tail, head) < 5 else 1e12
    with pytest.warns(UserWarning, match=WARNING):
        solver(graph, 0, **{name: 1e-4})


def test_the_bound_holds_up_to_the_warning_and_extend_gives_it():
    path, truth = ppr.ppr_path(GRID, 0, rho=0.99, eps_min=2e-9), Diffusion(GRID, {0: 1})
    residual = truth.residual(truth.dense(path.values(path.eps[-1])))
    assert 0 <= residual.min() <= residual.max() <= path.eps[-1] * 1.001
    with pytest.warns(UserWarning, match=WARNING):
        path.extend(1e-12)


def test_a_scan_warns_once():
    with pytest.warns(UserWarning, match=f"{WARNING} in 2 rows") as caught:
        ppr.scan(GRID, [0, 1], eps_min=1e-12)
    assert len(caught) == 1


@pytest.mark.parametrize("alpha", [0.5, 0.99])
@pytest.mark.parametrize("graph", [nx.complete_graph(60), nx.lollipop_graph(50, 50)])
def test_extrapolating_does_not_multiply_the_rounding_error(graph, alpha):
    matrix = nx.to_scipy_sparse_array(graph)
    path = ppr.ppr_path(matrix, 1, alpha=alpha, rho=0.99, eps_min=1e-8)
    truth = Diffusion(matrix, {1: 1}, alpha)
    residual = truth.residual(truth.dense(path.values(path.eps[-1])))
    assert 0 <= residual.min() <= residual.max() <= path.eps[-1] * 1.001
