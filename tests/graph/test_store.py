import datetime
import errno
import gc
import json
import os
import stat
import tracemalloc
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.graph.store import building
from pprwidget.graph.store.folder import LOCK, MANIFEST
from pprwidget.inputs import text
from tests.graph.helpers import edges_of
from tests.reference import assert_same_path, random_matrix

LABELS = {
    "range": lambda n: n,
    "gaps": lambda n: 2**60 + 3 * n,
    "unsorted": lambda n: n * 7 % 34,
    "text": lambda n: f"né {n}\n",
    "mixed": lambda n: [(n, "a"), str(n), 2**70 + n, n + 0.5, frozenset({n})][n % 5],
}


@pytest.fixture
def store(tmp_path):
    graph = ppr.Graph(nx.les_miserables_graph())
    graph.save(tmp_path / "store")
    return tmp_path / "store"


@pytest.mark.parametrize("kind", LABELS)
def test_a_loaded_graph_is_the_same(kind, tmp_path):
    graph = ppr.Graph(nx.relabel_nodes(nx.karate_club_graph(), LABELS[kind]))
    graph.save(tmp_path / "first")
    ppr.Graph.load(tmp_path / "first").save(tmp_path / "second")
    loaded, seed = ppr.Graph.load(tmp_path / "second"), LABELS[kind](5)
    assert_same_path(ppr.ppr_path(loaded, seed), ppr.ppr_path(graph, seed))
    assert loaded.labels.tolist() == graph.labels.tolist()
    assert (edges_of(loaded), loaded.report) == (edges_of(graph), graph.report)
    pd.testing.assert_frame_equal(loaded.attributes, graph.attributes)
    assert ppr.PathExplorer(loaded, seed).community.to_frame()["club"].iloc[0] == "Mr. Hi"
    with pytest.raises(ValueError, match="not in the graph"):
        ppr.ppr_path(loaded, "nobody")


def test_attributes_keep_their_types_and_gaps(tmp_path):
    table = pd.DataFrame(
        {
            "float": [1.5, np.nan, 3],
            "count": pd.array([2**60, None, 3], "Int64"),
            "flag": [True, False, True],
            "text": ["a", None, "NA"],
            "group": pd.Categorical(["hi", None, "lo"], ["lo", "hi"], ordered=True),
            "when": pd.to_datetime(["2020-01-02", None, "2021-03-04"]),
            "zoned": pd.to_datetime(["2020-01-02", None, "2021-03-04"], utc=True),
            7: [[1, 2], {"k": (1,)}, datetime.date(2020, 1, 2)],
        }
    )
    graph = ppr.Graph(nx.path_graph(3), nodes=table)
    graph.save(tmp_path)
    pd.testing.assert_frame_equal(ppr.Graph.load(tmp_path).attributes, graph.attributes)


def test_opening_reads_no_array(tmp_path):
    names = pd.Series(np.arange(100_000)).astype(str)
    ppr.Graph(pd.DataFrame({"u": names[:-1].to_numpy(), "v": names[1:].to_numpy()})).save(tmp_path)
    tracemalloc.start()
    assert ppr.Graph.load(tmp_path)._data.labels.find("500") == 500
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000


def test_saving_over_a_store_leaves_its_readers_and_other_files_alone(store):
    old, n_files = ppr.Graph.load(store), len(list(store.iterdir()))
    (store / "notes.txt").write_text("mine")
    ppr.Graph(nx.les_miserables_graph(), weight=None).save(store)
    assert not ppr.Graph.load(store).report.weighted
    assert ppr.ppr_push(old, "Javert").best.size > 1
    assert len(list(store.iterdir())) == n_files + 1


def test_a_failed_save_leaves_the_old_store(store, tmp_path, monkeypatch):
    before = sorted(store.iterdir())
    with pytest.raises(ValueError, match="cannot hold"):
        ppr.Graph([(object(), 1)]).save(store)

    def full(_):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    for folder in (store, tmp_path / "new"):
        with pytest.raises(OSError, match="No space"):
            ppr.Graph([(0, 1)]).save(folder)
    assert (sorted(store.iterdir()), list(tmp_path.iterdir())) == (before, [store])
    assert ppr.Graph.load(store).n_nodes == 77


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize("code", [errno.EIO, errno.ESTALE])
def test_an_unreadable_manifest_costs_no_arrays(store, code, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_bytes", failing(code))
        ppr.Graph([(0, 1)]).save(store)
    assert ppr.Graph.load(store).n_nodes == 2


@pytest.mark.parametrize("is_readable", [False, True])
@pytest.mark.parametrize("has_switched", [False, True])
def test_an_interrupted_switch_leaves_a_whole_store(store, has_switched, is_readable, monkeypatch):
    before, replace = set(store.iterdir()), os.replace

    def interrupted(*files):
        if has_switched:
            replace(*files)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", interrupted)
        if not is_readable:
            patch.setattr(Path, "read_bytes", failing(errno.EIO))
        with pytest.raises(KeyboardInterrupt):
            ppr.Graph([(0, 1)]).save(store)
    assert ppr.Graph.load(store).n_nodes == (2 if has_switched else 77)
    assert before <= set(store.iterdir())
    assert (before == set(store.iterdir())) == (is_readable and not has_switched)


@pytest.mark.skipif(os.name != "posix", reason="needs folders that can be flushed")
def test_all_is_on_the_disk_before_the_old_arrays_are_deleted(store, monkeypatch):
    old, manifest, flushes = set(store.glob("*.bin")), (store / MANIFEST).read_bytes(), []

    def record(descriptor):
        assert old <= set(store.iterdir())
        flushes.append((os.fstat(descriptor).st_ino, (store / MANIFEST).read_bytes() != manifest))

    monkeypatch.setattr(os, "fsync", record)
    ppr.Graph([(0, 1)]).save(store)
    before = {
        (file.stat().st_ino, False) for file in (store, store / MANIFEST, *store.glob("*.bin"))
    }
    assert (set(flushes[:-1]), flushes[-1]) == (before, (store.stat().st_ino, True))


@pytest.mark.skipif(os.name != "posix", reason="needs folders that can be flushed")
def test_a_folder_that_fails_to_flush_keeps_the_old_arrays(store, monkeypatch):
    old, manifest, code = set(store.glob("*.bin")), (store / MANIFEST).read_bytes(), errno.EIO

    def flush(descriptor):
        has_switched = (store / MANIFEST).read_bytes() != manifest
        if has_switched and stat.S_ISDIR(os.fstat(descriptor).st_mode):
            failing(code)()

    monkeypatch.setattr(os, "fsync", flush)
    with pytest.raises(OSError, match=os.strerror(errno.EIO)):
        ppr.Graph([(0, 1)]).save(store)
    assert old < set(store.iterdir())
    assert ppr.Graph.load(store).n_nodes == 2
    code = errno.EINVAL  # this disk never flushes folders
    ppr.Graph([(0, 1), (1, 2)]).save(store)
    assert not old & set(store.iterdir())


def test_a_store_may_have_more_arrays_than_a_process_has_open_files(tmp_path, monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(os, "fsync", lambda _: None)  # for speed
    table = pd.DataFrame(np.arange(3 * 1433).reshape(3, -1)).astype({7: str})
    graph = ppr.Graph(nx.path_graph(3), nodes=table.add_prefix("word"))
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, limits[1]))
    try:
        graph.save(tmp_path)
        loaded = ppr.Graph.load(tmp_path)
        ppr.Graph([(0, 1)]).save(tmp_path)  # what was loaded must outlast its files
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    pd.testing.assert_frame_equal(loaded.attributes, graph.attributes)


@pytest.mark.skipif(not os.path.exists("/proc/self/maps"), reason="needs Linux's list of maps")
def test_an_array_is_read_only_and_mapped_while_any_view_of_it_lives(store):
    def n_mapped():
        gc.collect()
        return Path("/proc/self/maps").read_text().count(str(store))

    view = ppr.Graph.load(store)._data.adjacency.degrees[1:]
    assert (n_mapped(), view.min()) == (1, 1)
    with pytest.raises(ValueError, match="WRITEABLE"):
        view.flags.writeable = True
    del view
    assert n_mapped() == 0


def test_a_foreign_folder_is_neither_read_nor_written(tmp_path):
    (tmp_path / "thesis.tex").touch()
    with pytest.raises(ValueError, match="not a graph store"):
        ppr.Graph.load(tmp_path)
    with pytest.raises(FileExistsError, match="not a graph store"):
        ppr.Graph([(0, 1)]).save(tmp_path)


def test_any_file_cut_short_or_missing_is_refused(store):
    for file in sorted(set(store.iterdir()) - {store / LOCK}):
        content = file.read_bytes()
        file.write_bytes(content[:-4])
        with pytest.raises(ValueError, match="damaged"):
            ppr.Graph.load(store)
        file.unlink()
        with pytest.raises(ValueError, match=r"damaged|not a graph store"):
            ppr.Graph.load(store)
        file.write_bytes(content)


def test_a_newer_version_asks_for_an_upgrade(store):
    manifest = json.loads((store / MANIFEST).read_text())
    (store / MANIFEST).write_text(json.dumps(manifest | {"version": 99}))
    with pytest.raises(ValueError, match=r"version 99.*Upgrade"):
        ppr.Graph.load(store)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("name", ["offsets", "neighbours", "degrees", "components"])
def test_corrupt_arrays_never_crash_a_kernel(name, weighted, tmp_path):
    ppr.Graph(random_matrix(0, weighted=weighted, size=30)).save(tmp_path)
    (file,) = tmp_path.glob(f"{name}.*")
    content, random, refused = file.read_bytes(), np.random.default_rng(0), 0
    for attempt in range(90):
        changed = np.frombuffer(content, np.uint8).copy()
        changed[random.integers(len(changed), size=4)] = random.integers(
            256 if attempt % 2 else 30, size=4
        )
        file.write_bytes(changed.tobytes())
        try:
            solver = [ppr.ppr_path, ppr.ppr_grid, ppr.exact_path][attempt % 3]
            assert solver(ppr.Graph.load(tmp_path), 0, eps_min=1e-3, alpha=0.9).best.size
        except ValueError:
            refused += 1
    assert refused


@pytest.mark.skipif(os.name != "posix", reason="needs a file system with sparse files")
def test_offsets_past_32_bits(tmp_path):
    """Node 0 owns a hole of 2^32 entries in the file, and the real rows lie beyond it."""
    hole, small = 2**32 + 10, nx.disjoint_union(nx.empty_graph(1), nx.barbell_graph(8, 1))
    graph = ppr.Graph(small)
    graph.save(tmp_path)
    with next(tmp_path.glob("neighbours.*")).open("wb") as stream:
        stream.seek(4 * hole)
        stream.write(graph._data.adjacency.neighbours.tobytes())
    offsets = np.r_[0, graph._data.adjacency.offsets[1:] + hole]
    next(tmp_path.glob("offsets.*")).write_bytes(offsets.tobytes())
    manifest = json.loads((tmp_path / MANIFEST).read_text())
    manifest["arrays"]["neighbours"]["length"] += hole
    manifest["report"]["n_edges"] += hole // 2
    (tmp_path / MANIFEST).write_text(json.dumps(manifest))
    huge = ppr.Graph.load(tmp_path)
    assert huge.n_edges > 2**31
    for solver in (ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path):
        assert_same_path(solver(huge, 1), solver(graph, 1))
    assert ppr.PathExplorer(huge, 1).community.to_frame()["outside"].sum() == 1
    next(tmp_path.glob("neighbours.*")).unlink()


@pytest.mark.parametrize("label", [str, "n{}".format, lambda n: str(n * 10**12)])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_store_built_in_pieces_equals_the_graph_in_memory(label, weighted, tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 500)
    monkeypatch.setattr(building, "BUCKET_ENTRIES", 100)
    rows = np.random.default_rng(0).integers([400, 400, 4], size=(600, 3)).tolist()
    rows += [[b, a, 2] for a, b, _ in rows[:50]] + rows[:80]
    lines = (f"{label(a)} {label(b)} {w if weighted else ''}\n" for a, b, w in rows)
    (file := tmp_path / "edges.txt").write_text("".join(lines))
    expected, built = ppr.read_graph(file), ppr.read_graph(file, store=tmp_path / "store")
    assert (edges_of(built), built.report) == (edges_of(expected), expected.report)
    for name, array in expected._data.adjacency.arrays().items():
        np.testing.assert_array_equal(getattr(built._data.adjacency, name), array)
    assert not list((tmp_path / "store").glob("scratch*"))


def test_building_a_store_holds_only_a_part_of_the_edges(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 2**17)
    monkeypatch.setattr(building, "BUCKET_ENTRIES", 2**17)
    edges = np.random.default_rng(0).integers(5000, size=(2_000_000, 2))
    pd.DataFrame(edges).to_csv(file := tmp_path / "edges.csv", index=False, header=False)
    ppr.Graph([(0, 1)])  # compiles
    tracemalloc.start()
    graph = ppr.read_graph(file, store=tmp_path / "store")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < graph._data.adjacency.neighbours.nbytes / 2
