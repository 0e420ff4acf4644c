"""The process that fills an empty cache of kernels."""

import os
import subprocess
import sys
import threading

import pytest

from pprwidget import _cache

# It waits for the other process, as a long read would, and then lists what it had to compile.
AFTER_READING = """
import gc, numba, pprwidget as ppr
from numba.core import event
from pprwidget._cache import fill_in_background
assert fill_in_background.cache_info().currsize == 0
graph = ppr.read_graph("edges.txt")
assert fill_in_background.cache_info().currsize == 1 and fill_in_background().wait() == 0
with event.install_recorder("numba:compile") as compiled:
    ppr.PathExplorer(graph, 0)
assert gc.isenabled()
print({each.data["dispatcher"].py_func.__name__ for _, each in compiled.buffer})
"""


@pytest.mark.skipif(_cache.usable_cores() < 2, reason="no process is started on one core")
def test_it_compiles_all_that_an_explorer_needs_and_nothing_else(tmp_path):
    (tmp_path / "edges.txt").write_text("0 1\n1 2\n2 0\n2 3\n3 4\n4 5\n5 3\n")
    env = os.environ | {"NUMBA_CACHE_DIR": "relative", "PPRWIDGET_NO_PRECOMPILE": ""}
    command = [sys.executable, "-c", AFTER_READING]
    outcome = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert outcome.stdout.strip() == "set()", outcome.stderr
    # A kernel that was called with other types than usual would have a second file.
    assert list(tmp_path.rglob("sweep.*.1.nbc"))
    assert not [file for name in ("sets", "sweep") for file in tmp_path.rglob(f"{name}.*.2.nbc")]


@pytest.mark.parametrize(
    "obstacle", [None, "a full cache", "opting out", "one core", "an application", "a worker"]
)
def test_it_starts_only_where_it_helps(obstacle, tmp_path, monkeypatch):
    index, commands = tmp_path / "index", []

    def refuse(command, **_options):
        commands.append(command)
        raise PermissionError

    monkeypatch.setattr(subprocess, "Popen", refuse)
    monkeypatch.setitem(_cache._INDEX_FILES, "shelves.advance", index)
    monkeypatch.setenv("PPRWIDGET_NO_PRECOMPILE", "1" if obstacle == "opting out" else "")
    monkeypatch.setattr(_cache, "usable_cores", lambda: 1 if obstacle == "one core" else 2)
    monkeypatch.setattr(_cache.multiprocessing, "parent_process", lambda: obstacle == "a worker")
    if obstacle == "an application":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "blender"))
    if obstacle == "a full cache":
        index.touch()
    assert _cache.fill_in_background.__wrapped__() is None
    assert len(commands) == (obstacle is None)


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Act as a new process with an empty cache. What it starts runs until its input is closed."""
    popen, exit_steps = subprocess.Popen, []
    command = [sys.executable, "-S", "-c", "import sys; sys.stdin.read()"]
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: popen(command, stdin=subprocess.PIPE))
    monkeypatch.setattr(_cache.atexit, "register", exit_steps.append)
    monkeypatch.setenv("PPRWIDGET_NO_PRECOMPILE", "")
    monkeypatch.setattr(_cache, "usable_cores", lambda: 2)

    def start(cache):
        (tmp_path / cache).mkdir(exist_ok=True)
        monkeypatch.setitem(_cache._INDEX_FILES, "shelves.advance", tmp_path / cache / "index")
        if process := _cache.fill_in_background.__wrapped__():
            exit_steps.append(process.stdin.close)
        return process

    yield start
    for step in reversed(exit_steps):
        step()
    assert not list(tmp_path.glob("*/*"))


def test_a_cache_has_one_at_a_time_which_leaves_no_zombie(start):
    before = set(threading.enumerate())
    first = start("cache")
    threads = set(threading.enumerate()) - before
    assert start("cache") is None
    assert start("another cache")
    first.stdin.close()
    for thread in threads:
        thread.join(60)
    assert first.returncode == 0  # it is None until someone has waited for the process
    assert start("cache")


def test_one_that_was_killed_long_ago_keeps_no_other_from_starting(start, tmp_path):
    start("cache")
    (marker,) = (tmp_path / "cache").iterdir()
    os.utime(marker, (0, 0))
    assert start("cache")
