import json

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget.api import saving
from tests.reference import assert_same_path, random_matrix


@pytest.fixture
def saved(tmp_path):
    path = ppr.ppr_path(nx.karate_club_graph(), 0, eps_min=5e-3)
    path.save(file := tmp_path / "karate.path")
    return file, path


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path])
def test_a_loaded_path_is_the_same_and_extends_the_same(solver, weighted, tmp_path):
    matrix = random_matrix(0, weighted=weighted)
    path = solver(matrix, {0: 1, 3: 2}, alpha=0.9, max_volume=0.4)
    path.save(tmp_path / "saved")
    loaded = ppr.SolutionPath.load(tmp_path / "saved", matrix)
    assert loaded.to_frame().equals(path.to_frame())
    assert loaded.seeds == path.seeds
    assert_same_path(loaded.extend(3e-5), path.extend(3e-5))
    assert ppr.PathExplorer(loaded).community.nodes == path.recommended.refine().nodes


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.exact_path])
def test_an_incomplete_path_stays_incomplete(solver, nested, tmp_path):
    with pytest.warns(ppr.IncompletePathWarning):
        path = solver(nested, 0, eps_min=1e-6, max_memory=4e4)
    path.save(tmp_path / "saved")
    loaded = ppr.SolutionPath.load(tmp_path / "saved", nested)
    assert not loaded.complete
    assert_same_path(*(each.extend(2e-5, max_memory=1e9) for each in (loaded, path)))


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize("change", ["node", "edge", "weight", "label"])
def test_a_different_graph_is_refused(change, is_large, tmp_path, monkeypatch):
    if is_large:
        monkeypatch.setattr(saving, "_MAX_HASHED", 0)
    graph = nx.karate_club_graph()
    ppr.ppr_path(graph, 0).save(file := tmp_path / "saved")
    assert ppr.SolutionPath.load(file, graph).complete
    match change:
        case "node":
            graph.add_node("new")
        case "edge":
            graph.add_edge(0, 33, **graph.edges[0, 1])
            graph.remove_edge(0, 1)
        case "weight":
            graph.edges[0, 1]["weight"] += 1
        case "label":
            graph = nx.relabel_nodes(graph, str)
    with pytest.raises(ValueError, match="different graph"):
        ppr.SolutionPath.load(file, graph)


def test_a_cut_or_changed_file_is_refused_or_harmless(saved):
    file, path = saved
    content, random = file.read_bytes(), np.random.default_rng(0)
    for length in random.integers(len(content), size=20):
        file.write_bytes(content[:length])
        with pytest.raises(ValueError, match="damaged"):
            ppr.SolutionPath.load(file, path.graph)
    messages = []
    for at in [*random.integers(len(content), size=100), *range(len(content) - 300, len(content))]:
        file.write_bytes(content[:at] + bytes([content[at] ^ 0x41]) + content[at + 1 :])
        try:
            assert ppr.SolutionPath.load(file, path.graph).to_frame().equals(path.to_frame())
        except ValueError as error:
            messages.append(str(error))
    assert len(messages) > 100
    assert all("damaged" in message for message in messages)


def rewrite(file, change):
    arrays = dict(np.load(file))
    change(arrays)
    with file.open("wb") as stream:
        np.savez(stream, **arrays)


@pytest.mark.parametrize(
    "name", ["reached", "members", "log_entries", "log_length", "seeds", "size"]
)
def test_indices_out_of_range_never_reach_a_kernel(saved, name):
    file, path = saved
    rewrite(file, lambda arrays: arrays[name].__setitem__(-1, 2**30))
    with pytest.raises(ValueError, match="damaged"):
        ppr.SolutionPath.load(file, path.graph)


def test_pickled_arrays_are_refused(saved):
    file, path = saved
    rewrite(file, lambda arrays: arrays.update(eps=np.array([print], object)))
    with pytest.raises(ValueError, match="eps has the wrong type"):
        ppr.SolutionPath.load(file, path.graph)


def test_a_newer_version_asks_for_an_upgrade(saved):
    def bump(arrays):
        header = json.loads(arrays["header"].tobytes()) | {"version": 99}
        arrays["header"] = np.frombuffer(json.dumps(header).encode(), "u1")

    file, path = saved
    rewrite(file, bump)
    with pytest.raises(ValueError, match=r"version 99.*Upgrade"):
        ppr.SolutionPath.load(file, path.graph)
