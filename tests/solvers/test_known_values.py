"""Figures from the program that Gleich and Kloster used for their paper."""

import numpy as np
import pytest

import pprwidget as ppr

# eps, size, cut, volume, conductance, and the range of eps over which it is best
FIVE_SETS = [
    (1.8e-2, 6, 11, 41, 0.2683, (2.4e-2, 1.3e-2)),
    (8e-3, 9, 5, 45, 0.1111, (1.0e-2, 6.0e-3)),
    (4e-3, 25, 9, 149, 0.0604, (5.5e-3, 2.8e-3)),
    (1e-3, 59, 3, 303, 0.0099, (2.0e-3, 2.7e-4)),
    (5e-5, 179, 4, 832, 0.0048, (1.9e-4, 1e-5)),
]


@pytest.fixture(scope="module")
def exact(netscience_path):
    return ppr.exact_path(netscience_path.graph, 210, eps_min=1e-5)


@pytest.fixture(scope="module")
def papers(netscience_path):
    return ppr.ppr_path(netscience_path.graph, 210, eps_min=1e-5, resolution=0)


@pytest.mark.parametrize(("eps", "size", "cut", "volume", "conductance", "span"), FIVE_SETS)
def test_netscience(netscience_path, papers, exact, eps, size, cut, volume, conductance, span):
    for path in (netscience_path, papers, exact):
        found = path.community(eps)
        assert (found.size, found.cut, found.volume) == (size, cut, volume)
        assert found.conductance == pytest.approx(conductance, abs=5e-5)
    inside = (netscience_path.eps < 0.95 * span[0]) & (netscience_path.eps > 1.05 * span[1])
    assert (netscience_path.size[inside] == size).mean() > 0.98
    (listed,) = [each for each in netscience_path.communities() if each.size == size]
    assert set(listed.nodes) == set(found.nodes)
    assert listed.eps_range == pytest.approx(span, rel=0.3)


def test_the_papers_own_path_has_its_record_counts_and_no_better_set(
    netscience_path, papers, real_graph
):
    assert len(papers.eps) == pytest.approx(270_000, rel=0.1)
    assert netscience_path.best.size == 179
    assert netscience_path.best.conductance == pytest.approx(papers.best.conductance)
    usps = ppr.ppr_path(real_graph("usps-3nn"), 7575, rho=0.1, eps_min=1e-4, resolution=0)
    assert len(usps.eps) == pytest.approx(1810, rel=0.05)


@pytest.mark.parametrize("name", ["netscience_path", "papers"])
def test_the_distance_from_the_exact_path(name, exact, request):
    path = request.getfixturevalue(name)
    eps = path.eps[:-1]
    knots = np.r_[exact.eps[::-1], 1 / 5]  # the seed has degree 5, and enters at 1 / 5
    largest = 0
    for node in exact.nodes:
        truth = np.interp(eps, knots, np.r_[exact.trajectory(node).to_numpy()[::-1], 0])
        ours = path.trajectory(node).to_numpy()[:-1]
        largest = max(largest, np.abs(truth - ours).max())
    expected = 1.1e-4 if name == "papers" else 1.04e-4  # the default path comes a little closer
    assert largest * (1 - 0.99) == pytest.approx(expected, abs=0.05e-4)
    assert exact.eps[-2] == pytest.approx(2.4214e-5, rel=1e-4)


@pytest.mark.parametrize("resolution", [None, 0])
def test_usps_from_one_seed(real_graph, resolution):
    path = ppr.ppr_path(real_graph("usps-3nn"), 7575, rho=0.1, eps_min=1e-4, resolution=resolution)
    np.testing.assert_allclose(path.eps[:3], [0.0495, 0.0394515, 0.0313840], rtol=1e-5)
    assert path.size[:3].tolist() == [1, 3, 5]
    np.testing.assert_allclose(path.conductance[:3], [1, 2 / 3, 8 / 22])
    assert path.best.size == pytest.approx(770, rel=0.03)
    assert 0.020 <= path.best.conductance <= 0.021


def test_the_digits_figure(real_graph):
    graph = real_graph("usps-3nn")
    found = ppr.ppr_path(graph, [4604, 4734, 4900, 4948]).community(1.1e-4)
    assert found.size == pytest.approx(690, rel=0.05)
    assert found.conductance == pytest.approx(0.069, rel=0.05)
    purity = (found.to_frame()["digit"] == graph.attributes["digit"][4604]).mean()
    assert purity == pytest.approx(0.94, abs=0.015)
