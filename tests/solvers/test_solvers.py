"""Seeded property tests of all four solvers against SciPy and a brute-force sweep."""

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from tests.reference import Diffusion, assert_same_path, random_matrix, some_records

SOLVERS = [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path]
each_graph = pytest.mark.parametrize("seed", range(15))
each_weighting = pytest.mark.parametrize("weighted", [False, True])


def random_case(seed, weighted):
    random = np.random.default_rng(seed)
    matrix = random_matrix(seed, weighted=weighted)
    nodes = random.choice(np.flatnonzero(matrix.sum(axis=1)), seed % 3 + 1, replace=False)
    seeds = {int(node): random.uniform(0.2, 1) for node in nodes}
    options = {"alpha": random.choice([0.5, 0.85, 0.99]), "max_volume": [None, 0.3][seed % 4 == 3]}
    return matrix, seeds, options, Diffusion(matrix, seeds, options["alpha"])


@each_graph
@each_weighting
@pytest.mark.parametrize("rho", [0, 0.5, 0.9])
def test_path_keeps_its_guarantees_at_every_record(seed, weighted, rho):
    matrix, seeds, options, truth = random_case(seed, weighted)
    path = ppr.ppr_path(matrix, seeds, rho=rho, eps_min=2e-4, **options)
    assert (np.diff(path.eps) < 0).all()
    assert path.eps[-1] < 2e-4 <= path.eps[-2]
    exact = truth.pagerank()
    for at in some_records(path, 15):
        truth.check_record(path, at, rho, options["max_volume"])
        error = (exact - truth.dense(path.pagerank(path.eps[at]))) / truth.d
        assert -1e-12 <= error.min() <= error.max() <= path.eps[at] * (1 + 1e-9)


@pytest.mark.parametrize("seed", [0, 2, 4])
@pytest.mark.parametrize("rho", [0, 0.7])
def test_path_leaves_no_gap_much_wider_than_a_plain_heap_does(seed, rho):
    matrix = random_matrix(seed, weighted=True)  # no leaves and random weights, so no ties
    expected = np.array(Diffusion(matrix, {0: 1}).plain_path(rho, 2e-3))
    path = ppr.ppr_path(matrix, 0, rho=rho, eps_min=2e-3)
    assert len(expected) > 20
    assert path.eps[0] == pytest.approx(expected[0], rel=0.05)
    ours, plain = (eps[1:] / eps[:-1] for eps in (path.eps, expected))
    assert ours.min() > 0.9 * plain.min()
    assert np.median(ours) > 0.94


@each_weighting
@pytest.mark.parametrize("rho", [0.5, 0.9, 0.99])
def test_extrapolation_keeps_values_rising_and_close_to_the_exact_path(rho, weighted):
    matrix = random_matrix(1, weighted=weighted, size=200)
    path, truth = ppr.ppr_path(matrix, 0, rho=rho, eps_min=1e-6), Diffusion(matrix, {0: 1})
    assert all(path.trajectory(node).is_monotonic_increasing for node in path.nodes[::10])
    for eps in path.eps[some_records(path)]:
        values = truth.dense(path.values(eps))
        residuals = truth.residual(values)
        assert residuals.max() <= eps * (1 + 1e-9) + 1e-13
        assert residuals[values > 0].min() >= (2 * rho - 1) * eps - 1e-13


@pytest.mark.parametrize("spread", [0, 1e-15, 1e-9])
def test_sweeps_where_thousands_of_values_crowd_together(spread):
    stars = nx.Graph([(0, 1), (1, 2)])
    noise = np.random.default_rng(0).uniform(1, 1 + spread, 3000)
    stars.add_weighted_edges_from((leaf % 2, 3 + leaf, noise[leaf]) for leaf in range(3000))
    matrix = nx.to_scipy_sparse_array(stars)
    path, truth = ppr.ppr_path(matrix, 2, eps_min=1e-5), Diffusion(matrix, {2: 1})
    for at in some_records(path, 12):
        truth.check_record(path, at, 0.9)


@each_weighting
def test_no_single_record_has_a_stale_sweep(weighted):
    matrix = random_matrix(5, weighted=weighted, size=300)
    path, truth = ppr.ppr_path(matrix, 0, rho=0, eps_min=6e-5), Diffusion(matrix, {0: 1})
    assert len(path.eps) > 100
    for eps in path.eps:
        truth.check_sweep(path, eps)


@each_weighting
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid])
def test_sweeps_over_thousands_of_nodes(solver, seed, weighted):
    matrix = random_matrix(seed, weighted=weighted, size=4000)
    options = {"rho": 0} if solver is ppr.ppr_path else {"n_eps": 400}
    path, truth = solver(matrix, 0, eps_min=3e-6, **options), Diffusion(matrix, {0: 1})
    for at in np.linspace(0, len(path.eps) - 1, 12).astype(int):
        truth.check_record(path, at, 0)


@each_graph
@each_weighting
def test_grid_keeps_its_guarantees(seed, weighted):
    matrix, seeds, options, truth = random_case(seed, weighted)
    path = ppr.ppr_grid(matrix, seeds, eps_min=1e-4, n_eps=16, **options)
    np.testing.assert_allclose(path.eps, np.geomspace(0.1, 1e-4, 16)[-len(path.eps) :])
    for at in range(len(path.eps)):
        truth.check_record(path, at, 0, options["max_volume"])


@each_graph
@each_weighting
@pytest.mark.parametrize("rho", [0, 0.8])
def test_push_keeps_its_guarantees(seed, weighted, rho):
    matrix, seeds, options, truth = random_case(seed, weighted)
    path = ppr.ppr_push(matrix, seeds, eps=3e-4, rho=rho, **options)
    assert path.eps.tolist() == [3e-4]
    truth.check_record(path, 0, rho, options["max_volume"])


@each_graph
@each_weighting
def test_exact_path_is_optimal_at_and_between_its_breakpoints(seed, weighted):
    matrix, seeds, options, truth = random_case(seed, weighted)
    path = ppr.exact_path(matrix, seeds, eps_min=1e-4, **options)
    assert (np.diff(path.eps) < 0).all()
    assert path.eps[-1] == 1e-4
    between = np.geomspace(0.99 * (truth.v / truth.d).max(), 1.01e-4, 12)
    for eps in [*path.eps[some_records(path, 12)], *between]:
        y = truth.dense(path.values(eps))
        residual = truth.residual(y)
        assert y.min() >= 0
        assert residual.max() <= eps * (1 + 1e-7)
        np.testing.assert_allclose(residual[y > 0], eps, rtol=1e-7)
        truth.check_sweep(path, eps, options["max_volume"])


@each_weighting
def test_exact_records_are_the_true_breakpoints(weighted):
    matrix = random_matrix(0, weighted=weighted)
    path, truth = ppr.exact_path(matrix, 0, eps_min=1e-3), Diffusion(matrix, {0: 1})
    assert len(path.eps) > 10
    for eps in path.eps[:-1]:
        y = truth.dense(path.values(eps))
        assert truth.residual(y)[y == 0].max() == pytest.approx(eps, rel=1e-8)


def test_symmetric_nodes_enter_the_exact_path_together():
    path = ppr.exact_path(nx.balanced_tree(3, 3), 0, eps_min=1e-5)
    assert [len(path.values(eps)) for eps in path.eps] == [1, 4, 13, 40]


def test_theta_spaces_the_grid(nested):
    path = ppr.ppr_grid(nested, 0, eps_max=0.01, eps_min=1e-3, theta=0.5)
    np.testing.assert_allclose(path.eps, 0.01 * 0.5 ** np.arange(5))


def test_eps_max_only_leaves_out_the_early_records(nested):
    whole = ppr.ppr_path(nested, 0, eps_min=1e-3)
    part = ppr.ppr_path(nested, 0, eps_min=1e-3, eps_max=5e-3)
    expected = whole.to_frame().query("eps <= 5e-3").reset_index(drop=True)
    assert part.to_frame().equals(expected)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_same_input_gives_the_same_output(solver):
    graph = ppr.Graph(random_matrix(2, weighted=False))
    first = solver(graph, [0, 9])
    solver(graph, 5)
    assert_same_path(first, solver(graph, [0, 9]))


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_unit_of_weight_changes_only_cut_and_volume(solver):
    matrix = random_matrix(1, weighted=True)
    first, second = solver(matrix, 0), solver(matrix * 1024, 0)
    assert_same_path(first, second)
    np.testing.assert_allclose(second.volume, 1024 * first.volume)


@pytest.mark.parametrize("solver", SOLVERS)
def test_conductance_is_measured_within_the_seeds_component(solver):
    graph = nx.disjoint_union(nx.barbell_graph(6, 0), nx.complete_graph(30))
    best = solver(graph, 0).best
    assert sorted(best.nodes) == list(range(6))
    assert best.conductance == pytest.approx(1 / 31)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_single_edge(solver):
    best = solver([("a", "b")], "a").best
    assert (best.nodes, best.conductance) == (["a"], 1)


def test_seed_masses():
    star = nx.star_graph(3)
    assert ppr.ppr_push(star, [0, 1, 1]).seeds == {0: 0.5, 1: 0.5}
    assert ppr.ppr_push(star, [0, 1], seed_weights="degree").seeds == {0: 0.75, 1: 0.25}
    assert ppr.ppr_push(star, {0: 1, 1: 3, 2: 0}).seeds == {0: 0.25, 1: 0.75}


@pytest.mark.parametrize(
    ("seeds", "options", "message"),
    [
        ("Valjaen", {}, "'Valjaen' is not in the graph. Did you mean 'Valjean'"),
        ("Hermit", {}, "'Hermit' has no edges"),
        ([], {}, "no seeds"),
        ({"Javert": -1}, {}, "mass of 'Javert'"),
        ({"Javert": float("nan")}, {}, "mass of 'Javert'"),
        ("Javert", {"alpha": 1}, "alpha must be"),
        ("Javert", {"alpha": "0.9"}, "alpha must be"),
        ("Javert", {"rho": 1}, "use exact_path"),
        ("Javert", {"eps_min": 0}, "eps_min must be"),
        ("Javert", {"eps_min": float("nan")}, "eps_min must be"),
        ("Javert", {"eps_max": 1e-6}, "below eps_min"),
        ("Javert", {"max_volume": 20}, "max_volume must be"),
        ("Valjean", {"max_volume": 0.001}, "admits no set"),
        ("Javert", {"seed_weights": "equal"}, "seed_weights must be"),
    ],
)
def test_bad_input_is_named(seeds, options, message):
    graph = nx.les_miserables_graph()
    graph.add_node("Hermit")
    with pytest.raises(ValueError, match=message):
        ppr.ppr_path(graph, seeds, **options)


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.exact_path])
def test_a_hub_seed_is_told_an_eps_that_works(solver):
    star = nx.star_graph(200)
    with pytest.raises(ValueError, match="too large") as error:
        solver(star, 0, eps_min=0.01)
    assert solver(star, 0, eps_min=float(str(error.value).split("=")[-1].rstrip("."))).best.size


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_misspelt_option_is_a_type_error(solver, nested):
    with pytest.raises(TypeError, match="aplha"):
        solver(nested, 0, aplha=0.9)
