"""Several processes at one store, or one file."""

import errno
import os
import shutil
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget import PathExplorer, _files
from pprwidget.graph.store.folder import LOCK, MANIFEST, generation_of, writing
from tests.graph.helpers import edges_of
from tests.processes import CONTEXT

ROUNDS = 60
STORED = sorted(Path(__file__).parents[1].glob("stored/graph-*"))


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(2, CONTEXT) as executor:
        yield executor


@pytest.fixture(scope="module")
def manager():
    with CONTEXT.Manager() as started:
        yield started


def ring(size):
    return ppr.Graph(nx.cycle_graph(size))


def size_of_ring(graph):
    assert edges_of(graph) == edges_of(ring(graph.n_nodes))
    return graph.n_nodes


def assert_tidy(store):
    strays = [file.name for file in store.iterdir() if generation_of(store) not in file.name]
    assert set(strays) - {LOCK} == {MANIFEST}


def write_in_step(folder, size, suffix, barrier):
    """Write a ring to a new store and then over it, each time at once with the other process."""
    graph, file = ring(size), folder / f"{size}.{suffix}"
    if suffix:
        write = nx.write_gml if suffix == "gml" else nx.write_edgelist
        write(nx.cycle_graph(size), file, **({} if suffix == "gml" else {"data": False}))
    try:
        for turn in range(ROUNDS):
            store = folder / f"store-{turn // 2}"
            barrier.wait()
            if suffix:
                assert ppr.read_graph(file, store=store).n_nodes == size
            else:
                graph.save(store)
            barrier.wait()
            assert ppr.Graph.load(store).n_nodes in (20, 30)
            assert_tidy(store)
    except BaseException:
        barrier.abort()
        raise


@pytest.mark.parametrize("suffix", ["", "txt", "gml"])
def test_two_writers_take_turns(pool, manager, tmp_path, suffix):
    barrier = manager.Barrier(2, timeout=120)
    writers = [pool.submit(write_in_step, tmp_path, size, suffix, barrier) for size in (20, 30)]
    assert [writer.exception() for writer in writers] == [None, None]


def keep_writing(target, write):
    graphs = [ring(20), ring(30)]
    for turn in range(4 * ROUNDS):
        write(graphs[turn % 2], target)


def test_a_reader_gets_the_old_graph_or_the_new(pool, tmp_path):
    ring(20).save(tmp_path)
    writer, loaded = pool.submit(keep_writing, tmp_path, ppr.Graph.save), {}
    while not writer.done():
        graph = ppr.Graph.load(tmp_path)
        loaded[graph.n_nodes] = graph
    writer.result()
    assert set(map(size_of_ring, loaded.values())) == {20, 30}


def replace_with_size(graph, file):
    with _files.replacing(file) as stream:
        stream.write(bytes([graph.n_nodes]) * 1000 * graph.n_nodes)


def test_a_single_file_is_always_whole(pool, tmp_path):
    replace_with_size(ring(20), file := tmp_path / "file")
    writers, seen = [pool.submit(keep_writing, file, replace_with_size) for _ in range(2)], set()
    while not all(writer.done() for writer in writers):
        seen.add(file.read_bytes())
    assert [writer.exception() for writer in writers] == [None, None]
    assert seen == {bytes([size]) * 1000 * size for size in (20, 30)}
    assert list(tmp_path.iterdir()) == [file]


def stall_before_switching(store, has_stalled):
    def stall(*_):
        has_stalled.set()
        time.sleep(600)

    os.replace = stall
    ring(40).save(store)


@pytest.mark.parametrize("is_new", [False, True])
def test_a_killed_writer_blocks_nobody(tmp_path, is_new, monkeypatch, capsys):
    monkeypatch.setattr(_files, "_QUIET_SECONDS", 0)
    store, has_stalled, graph = tmp_path / "store", CONTEXT.Event(), ring(30)
    if not is_new:
        ring(20).save(store)
    doomed = CONTEXT.Process(target=stall_before_switching, args=(store, has_stalled))
    doomed.start()
    with ThreadPoolExecutor(1) as thread:
        try:
            assert has_stalled.wait(120)
            waiting = thread.submit(graph.save, store)
            while not waiting.done() and f"writing {store}." not in capsys.readouterr().err:
                time.sleep(0.01)
            assert not waiting.done()
            assert is_new or size_of_ring(ppr.Graph.load(store)) == 20
        finally:
            doomed.kill()
            doomed.join()
        waiting.result()
    assert size_of_ring(ppr.Graph.load(store)) == 30
    assert_tidy(store)


def test_a_writer_goes_on_when_the_one_before_it_fails(tmp_path):
    store, graph = tmp_path / "store", ring(30)
    with ThreadPoolExecutor(1) as thread:
        failing = writing(store)
        failing.__enter__()
        waiting = thread.submit(graph.save, store)
        time.sleep(0.1)
        assert not waiting.done()
        failing.__exit__(KeyError, KeyError(), None)
        waiting.result()
    assert size_of_ring(ppr.Graph.load(store)) == 30


@pytest.mark.parametrize("old", STORED, ids=lambda folder: folder.name)
def test_a_store_of_a_release_opens_untouched_and_can_be_replaced(old, tmp_path):
    store = shutil.copytree(old, tmp_path / "store")
    store.chmod(0o555)
    changed = store.stat().st_mtime_ns  # root may write anywhere, so look for writes too
    assert ppr.Graph.load(store).n_edges
    assert store.stat().st_mtime_ns == changed
    store.chmod(0o755)
    ring(20).save(store)
    assert size_of_ring(ppr.Graph.load(store)) == 20
    assert_tidy(store)


@pytest.fixture(params=[errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP], ids=errno.errorcode.get)
def no_locks(request, monkeypatch):
    def refuse(*_):
        raise OSError(request.param, os.strerror(request.param))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    monkeypatch.setattr(time, "sleep", lambda _: pytest.fail("It waits for a lock."))


@pytest.mark.usefixtures("no_locks")
@pytest.mark.parametrize("has_lock_file", [False, True])
def test_a_disk_without_locks_still_takes_a_store(tmp_path, has_lock_file):
    if has_lock_file:
        (tmp_path / LOCK).touch()
    with pytest.warns(UserWarning, match="has no locks"):
        ring(20).save(tmp_path)
    assert size_of_ring(ppr.Graph.load(tmp_path)) == 20


@pytest.mark.usefixtures("no_locks")
def test_a_disk_without_locks_still_takes_autosaved_work(tmp_path):
    (tmp_path / ".work.json.lock").touch()
    with pytest.warns(UserWarning, match="has no locks"):
        PathExplorer(ring(20), 3, autosave=tmp_path / "work.json").close()
    assert PathExplorer.load(tmp_path / "work.json", ring(20)).seeds == [3]


def test_a_writer_whose_arrays_were_deleted_does_not_switch_to_them(tmp_path):
    """A second writer deletes them, on a disk without locks."""

    def write():
        with writing(tmp_path) as writer:
            writer.append("neighbours", np.arange(4))
            ring(20).save(tmp_path)
            writer.append("neighbours", np.arange(4))

    with pytest.raises(ValueError, match="has 32 bytes, not 64"):
        write()
    assert size_of_ring(ppr.Graph.load(tmp_path)) == 20
