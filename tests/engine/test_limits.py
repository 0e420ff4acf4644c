"""Memory, growth and interruption."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import pprwidget as ppr
from pprwidget.engine import run, workspace
from tests.reference import Diffusion, assert_same_path, random_matrix, some_records

SOLVERS = [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path]


def depth(solver, eps):
    return {"eps" if solver is ppr.ppr_push else "eps_min": eps}


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("solver", SOLVERS)
def test_growing_and_pausing_change_nothing(solver, weighted, monkeypatch):
    graph = ppr.Graph(random_matrix(0, weighted=weighted, size=500))
    expected = solver(graph, [0, 7])
    for name in ("FIRST_LOCALS", "FIRST_SUPPORT", "FIRST_EDGES", "FIRST_PAGE"):
        monkeypatch.setattr(workspace, name, 2)
    monkeypatch.setattr(run, "SLICE_WORK", 50)
    assert_same_path(solver(graph, [0, 7]), expected)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_work_limit_returns_a_valid_path_and_says_how_far(solver):
    graph = ppr.datasets.nested(5000)
    with pytest.warns(ppr.IncompletePathWarning, match="max_memory") as caught:
        path = solver(graph, 0, max_memory=2e5, **depth(solver, 1e-7))
    assert not path.complete
    assert f"eps={path.eps[-1]:.3g}" in str(caught[0].message)
    assert caught[0].filename == __file__
    truth = Diffusion(graph.to_scipy(), {0: 1})
    for at in some_records(path, 5):
        truth.check_record(path, at, rho=1)
    deeper = path.extend(path.eps[-1] / 2, max_memory=1e9)
    assert deeper.complete
    truth.check_record(deeper, -1, rho=1)


def test_the_work_limit_bounds_memory(nested):
    ppr.ppr_path(nested, 0)
    tracemalloc.start()
    with pytest.warns(ppr.IncompletePathWarning):
        ppr.ppr_path(nested, 0, eps_min=1e-100, rho=0.9998, max_memory=2e8)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 1e8 < peak < 1.4 * 2e8


def test_the_exact_path_stops_at_its_support_limit(nested):
    with pytest.warns(ppr.IncompletePathWarning, match="max_support=50 .* ppr_path"):
        path = ppr.exact_path(nested, 0, eps_min=1e-6, max_support=50)
    assert 40 < len(path.nodes) <= 50


def test_a_call_allocates_nothing_as_large_as_the_graph():
    size = 5_000_000
    ring = sparse.diags_array([np.ones(size - 1, np.int8)] * 2, offsets=[1, -1], dtype=np.int8)
    graph = ppr.Graph(ring)
    ppr.ppr_path(graph, 1000, eps_min=1e-3)
    tracemalloc.start()
    assert ppr.ppr_path(graph, 2000, eps_min=1e-2).best.to_frame().size
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * size


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
@pytest.mark.parametrize("solver", SOLVERS)
def test_ctrl_c_stops_a_run_and_leaves_the_graph_usable(solver):
    graph = ppr.datasets.nested(20_000)
    expected = solver(graph, 0)
    endless = {"alpha": 1 - 1e-9, "max_memory": 4e9, **depth(solver, 1e-12)}
    if solver is ppr.exact_path:
        endless["max_support"] = 20_000
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solver(graph, 0, **endless)
    signal.signal(signal.SIGINT, previous)
    assert_same_path(solver(graph, 0), expected)


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)


def test_it_works_where_the_cache_cannot_be_written(tmp_path):
    # Files stand where the folders should be, which stops root too.
    copy = tmp_path / "pprwidget"
    shutil.copytree(Path(ppr.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    for package in ("engine", "graph", "inputs"):
        (copy / package / "__pycache__").touch()
    (blocked := tmp_path / "blocked").touch()
    homes = {name: str(blocked) for name in ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR")}
    code = "import pprwidget as p; print(p.__file__, p.ppr_path([(1, 2), (2, 3)], 1).best.nodes)"
    outcome = python(code, cwd=tmp_path, env=os.environ | homes)
    assert outcome.stdout.strip() == f"{copy / '__init__.py'} [1]", outcome.stderr
    assert not list(tmp_path.rglob("*.nbi"))


def test_importing_loads_no_widget_or_plotting_library():
    heavy = {"anywidget", "bqplot", "ipywidgets", "matplotlib", "networkx", "sklearn"}
    outcome = python(f"import pprwidget, sys; print(set(sys.modules) & {heavy})")
    assert outcome.stdout.strip() == "set()", outcome.stderr
