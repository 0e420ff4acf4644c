import multiprocessing
import os
import shutil
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pandas as pd
import pytest
from distributed import Client, LocalCluster

import pprwidget as ppr
from pprwidget import _progress
from pprwidget.api.batch import running
from pprwidget.api.batch.running import _opened
from pprwidget.graph.data import Location

SEED_SETS = ["Myriel", ["Marius", "Cosette"], "Nobody", {"Javert": 2, "Fantine": 1}, [], "Valjean"]


@pytest.fixture
def graph():
    return ppr.datasets.les_miserables()


def test_rows_are_in_order_and_a_bad_seed_loses_no_other(graph):
    table = ppr.scan(graph, SEED_SETS, members=True, eps_min=1e-3, rho=0.5)
    assert table["seeds"].tolist() == SEED_SETS
    assert table["error"].notna().tolist() == [False, False, True, False, True, False]
    assert "'Nobody' is not in the graph" in table["error"][2]
    for row in table[table["error"].isna()].itertuples():
        best = ppr.ppr_path(graph, row.seeds, eps_min=1e-3, rho=0.5).best
        found = row.members, row.size, row.conductance, row.cut, row.volume, row.eps
        assert found == (best.nodes, best.size, best.conductance, best.cut, best.volume, best.eps)


def test_other_solvers_and_failures_within_the_solver(graph):
    table = ppr.scan(graph, ["Valjean", "Napoleon"], solver="push", eps=0.1)
    assert "too large for these seeds" in table["error"][0]
    assert table["size"][1] == ppr.ppr_push(graph, "Napoleon", eps=0.1).best.size
    assert "members" not in table
    assert ppr.scan(graph, ["Javert"], max_memory=5e4)["complete"].tolist() == [False]
    assert ppr.scan(graph, []).empty


def test_bad_options_stop_it_at_once(graph):
    with pytest.raises(TypeError, match="aplha"):
        ppr.scan(graph, SEED_SETS, aplha=0.9)
    with pytest.raises(ValueError, match="alpha must be"):
        ppr.scan(graph, SEED_SETS, alpha=2)
    with pytest.raises(ValueError, match="must be a list"):
        ppr.scan(graph, "Valjean")
    with pytest.raises(ValueError, match="executor must be"):
        ppr.scan(graph, SEED_SETS, executor=4)


def test_many_threads_give_what_one_does(nested):
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(8) as many:
        tables = [ppr.scan(nested, range(320), executor=each, rho=0) for each in (one, many)]
    pd.testing.assert_frame_equal(*tables)


def test_a_long_scan_shows_a_bar(graph, monkeypatch, capsys):
    monkeypatch.setattr(_progress, "DELAY", 0)
    ppr.scan(graph, SEED_SETS)
    assert "Scanning" in capsys.readouterr().err


def test_processes_open_a_store_of_their_own_or_the_users(graph, tmp_path):
    expected = ppr.scan(graph, SEED_SETS, members=True)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for prepare in (
            lambda: None,
            lambda: graph.save(tmp_path),
            lambda: shutil.rmtree(tmp_path),
        ):
            prepare()
            pd.testing.assert_frame_equal(
                ppr.scan(graph, SEED_SETS, members=True, executor=pool), expected
            )


def test_a_worker_that_cannot_see_the_store_says_so(tmp_path):
    with pytest.raises(ValueError, match="does not see the graph store"):
        _opened(Location(tmp_path / "elsewhere", "0"))


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_dask_outlives_a_killed_worker(nested, tmp_path):
    nested.save(tmp_path)
    graph, seeds = ppr.Graph.load(tmp_path), list(range(120))
    expected = ppr.scan(graph, seeds, members=True)
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client, ThreadPoolExecutor(1) as background:
        address, victim = next(iter(client.run(os.getpid).items()))
        running = background.submit(ppr.scan, graph, seeds, members=True, executor=client)
        while not (running.done() or cluster.scheduler.workers[address].processing):
            time.sleep(0.01)
        assert not running.done()
        os.kill(victim, signal.SIGKILL)
        table = running.result(120)
        assert victim not in client.run(os.getpid).values()
    pd.testing.assert_frame_equal(table, expected)


@pytest.mark.parametrize("quick", [0, 1e-4, 60])
def test_the_rows_are_the_same_wherever_the_threads_take_over(quick, nested, monkeypatch):
    monkeypatch.setattr(running, "_QUICK", quick)
    with ThreadPoolExecutor(1) as one:
        tables = [ppr.scan(nested, range(40), executor=each, eps_min=1e-3) for each in (one, None)]
    pd.testing.assert_frame_equal(*tables)
