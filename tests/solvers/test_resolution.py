"""`ppr_path(resolution=)`, and above all 0: the paper's own algorithm."""

import json
import os
import signal
import subprocess
import sys
import threading
import tracemalloc
from functools import partial

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget.engine import run, workspace
from tests.reference import Diffusion, assert_same_path, random_matrix, some_records

papers = partial(ppr.ppr_path, resolution=0)


@pytest.mark.parametrize("rho", [0, 0.5, 0.9])
@pytest.mark.parametrize("seed", [0, 1, 2, 4])  # graph 3 has leaves, whose residuals tie
def test_the_records_are_those_of_the_plain_algorithm(seed, rho):
    matrix = random_matrix(seed, weighted=True)  # so that no residuals tie
    expected = Diffusion(matrix, {0: 1, 1: 2}, alpha=0.9).plain_path(rho, 1e-3)
    found = papers(matrix, {0: 1, 1: 2}, alpha=0.9, rho=rho, eps_min=1e-3)
    np.testing.assert_allclose(found.eps, expected, rtol=1e-9)


@pytest.mark.parametrize("resolution", [0, 0.002, 0.3, 0.99])
@pytest.mark.parametrize("seed", range(10))
def test_records_keep_the_bound_and_have_the_best_cut(seed, resolution):
    matrix, rho = random_matrix(seed, weighted=seed % 2), [0, 0.6, 0.9][seed % 3]
    max_volume = 0.3 if seed > 6 else None
    path = ppr.ppr_path(matrix, 0, rho=rho, max_volume=max_volume, resolution=resolution)
    truth = Diffusion(matrix, {0: 1})
    for at in some_records(path, 15):
        truth.check_record(path, at, rho, max_volume)


@pytest.mark.parametrize("seed", range(5))
def test_the_updated_sweep_is_right_while_blocks_split_and_merge(seed):
    matrix = random_matrix(seed, weighted=seed % 2, size=3000)
    path, truth = papers(matrix, 0, rho=0.3, eps_min=1e-8), Diffusion(matrix, {0: 1})
    assert len(path.nodes) > 250
    for at in np.linspace(0, len(path.eps) - 1, 40).astype(int):
        truth.check_sweep(path, path.eps[at])


@pytest.mark.parametrize("resolution", [0.005, 0.1, 0.5])
def test_records_are_about_as_far_apart_as_asked(nested, resolution):
    eps = ppr.ppr_path(nested, 0, eps_min=1e-6, resolution=resolution).eps
    falls = 1 - eps[1:] / eps[:-1]
    assert falls.min() >= resolution * (1 - 1e-9)
    assert np.median(falls) < 1.5 * resolution


@pytest.mark.parametrize("resolution", [1e-9, 1e-300])
def test_a_tiny_resolution_still_reaches_the_end(nested, resolution):
    path = ppr.ppr_path(nested, 0, eps_min=1e-3, resolution=resolution, max_memory=1e8)
    assert path.complete
    Diffusion(nested.to_scipy(), {0: 1}).check_record(path, -1, 0.9)


@pytest.mark.parametrize("resolution", [-0.1, 1, float("nan"), "fine"])
def test_a_bad_resolution_is_refused(resolution):
    with pytest.raises(ValueError, match="resolution"):
        ppr.ppr_path([(0, 1)], 0, resolution=resolution)


@pytest.mark.parametrize(("resolution", "version"), [(0, 3), (0.2, 3), (None, 2)])
@pytest.mark.parametrize("weighted", [False, True])
def test_saved_and_extended_it_equals_a_direct_run(weighted, resolution, version, tmp_path):
    graph, file = ppr.Graph(random_matrix(1, weighted=weighted, size=400)), tmp_path / "path.npz"
    solve = partial(ppr.ppr_path, graph, [0, 7], resolution=resolution)
    solve(eps_min=1e-3).save(file)
    assert json.loads(np.load(file)["header"].tobytes())["version"] == version
    assert_same_path(ppr.SolutionPath.load(file, graph).extend(3e-5), solve(eps_min=3e-5))


def test_eps_max_drops_only_the_earlier_records(nested):
    whole, late = papers(nested, 0), papers(nested, 0, eps_max=3e-4)
    np.testing.assert_array_equal(late.eps, whole.eps[whole.eps <= 3e-4])
    np.testing.assert_array_equal(late.size, whole.size[whole.eps <= 3e-4])


@pytest.mark.parametrize("weighted", [False, True])
def test_growing_and_pausing_change_nothing(weighted, monkeypatch):
    graph = ppr.Graph(random_matrix(0, weighted=weighted, size=500))
    expected = papers(graph, [0, 7], rho=0.3, eps_min=4e-4)
    for name in ("FIRST_LOCALS", "FIRST_SUPPORT", "FIRST_EDGES", "FIRST_PAGE"):
        monkeypatch.setattr(workspace, name, 2)
    monkeypatch.setattr(run, "SLICE_WORK", 50)
    assert_same_path(papers(graph, [0, 7], rho=0.3, eps_min=4e-4), expected)


@pytest.mark.parametrize("eps_max", [None, 2e-5])  # with the second, it stops before any record
def test_it_stops_at_the_memory_limit_and_goes_on(nested, eps_max):
    with pytest.warns(ppr.IncompletePathWarning):
        path = papers(nested, 0, eps_min=1e-5, eps_max=eps_max, max_memory=5e4)
    truth, deeper = Diffusion(nested.to_scipy(), {0: 1}), path.extend(1e-5, max_memory=1e9)
    truth.check_record(path, -1, rho=1)
    truth.check_record(deeper, -1, rho=0.9)
    if eps_max is None:
        assert_same_path(deeper, papers(nested, 0, eps_min=1e-5))


def test_the_memory_limit_bounds_memory(nested):
    papers(nested, 0)
    tracemalloc.start()
    with pytest.warns(ppr.IncompletePathWarning):
        papers(nested, 0, eps_min=1e-8, rho=0.99, max_memory=1e8)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 5e7 < peak < 1.4e8


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_stops_it_and_leaves_the_graph_usable(nested):
    expected = papers(nested, 0)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        papers(nested, 0, alpha=1 - 1e-9, eps_min=1e-12, max_memory=4e9)
    signal.signal(signal.SIGINT, previous)
    assert_same_path(papers(nested, 0), expected)


def test_the_answer_the_scan_and_the_widget_use_it():
    graph = ppr.Graph(nx.les_miserables_graph())
    path = papers(graph, "Myriel", eps_min="auto")
    assert len(path.eps) > 10 * len(ppr.ppr_path(graph, "Myriel", eps_min="auto").eps)
    found = ppr.find_community(graph, "Myriel", resolution=0, refine=False)
    assert (found.nodes, found.eps) == (path.recommended.nodes, path.recommended.eps)
    assert ppr.scan(graph, ["Myriel"], resolution=0, eps_min="auto")["eps"][0] == path.best.eps
    for explorer in (ppr.PathExplorer(path), ppr.PathExplorer(graph, "Myriel", resolution=0)):
        assert_same_path(explorer.path, path)
        assert set(explorer.community) == set(found)
        explorer.seeds = ["Fantine"]
        assert len(explorer.path.eps) > 10_000
        explorer.close()


def test_the_default_path_does_not_compile_it():
    code = "import pprwidget as p; p.ppr_path([(1, 2), (2, 3)], 1)\n"
    code += "from pprwidget.engine.run import push_largest, update_sweep\n"
    code += "print(push_largest.signatures + update_sweep.signatures)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
