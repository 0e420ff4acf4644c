"""tests/stored holds a file of each format and version. Add to it, and never rewrite one."""

import json
import shutil
from itertools import product

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr
from tests.conftest import ROOT
from tests.graph.helpers import edges_of
from tests.reference import Diffusion

STORED = ROOT / "tests" / "stored"
LABELS = {
    "range": lambda n: n,
    "ascending": lambda n: 10 * n,
    "values": lambda n: [f"é{n}", (n, "x")][n % 2],
}


def original(kind):
    """The graph that was stored."""
    graph = nx.barbell_graph(4, 1)
    for at, (_, _, data) in enumerate(graph.edges(data=True)):
        data["weight"] = 1 + at % 3 if kind == "values" else 1
    for node, data in graph.nodes(data=True):
        data.update({"height": node / 2, "team": "ab"[node > 4]} | ({"age": 30} if node else {}))
    return ppr.Graph(nx.relabel_nodes(graph, LABELS[kind]))


@pytest.mark.parametrize("release", ["", "-78dfec4", "-6d584b2"])  # each adds optional fields
@pytest.mark.parametrize("kind", LABELS)
def test_graph_store_version_1(kind, release):
    loaded, expected = ppr.Graph.load(STORED / f"graph-1-{kind}{release}"), original(kind)
    assert (edges_of(loaded), loaded.report) == (edges_of(expected), expected.report)
    pd.testing.assert_frame_equal(loaded.attributes, expected.attributes, check_index_type=False)
    assert ppr.ppr_path(loaded, LABELS[kind](0)).best.size == 4


def test_a_trimmed_graph_store_remembers_what_it_lost():
    loaded = ppr.Graph.load(STORED / "graph-1-trimmed-6d584b2")
    assert edges_of(loaded) == edges_of(original("values").subgraph(list(loaded.labels)))
    with pytest.raises(ValueError, match="'é8' was trimmed away"):
        ppr.ppr_path(loaded, "é8")


def test_saved_work_version_1():
    explorer = ppr.PathExplorer.load(STORED / "work-1.json", original("values"))
    left, right = ["é0", (1, "x"), "é2", (3, "x")], [(5, "x"), "é6", (7, "x"), "é8"]
    assert {name: set(found) for name, found in explorer.kept.items()} == {
        "left": set(left),
        "édited": {"é0", "é2", "é8"},
    }
    assert (explorer.seeds, set(explorer.community)) == ({"é6": 1, "é8": 2}, {*right, "é0"})
    assert (explorer.selected, explorer.color_by) == ([(1, "x")], "team")
    assert (explorer.exclude, explorer._status["settings"]["alpha"]) == (["é4"], 0.9)
    groups = explorer._controller.state.work.current_list.modules
    assert {
        frozenset(
            map(str, explorer._controller.state.graph.labels.listed(each.position.node_set.nodes))
        )
        for each in groups
    } == {frozenset(map(str, each)) for each in (left, [*right, "é0"])}


def sets_in(saved):
    """The seeds and the members of each set in saved work, by where it is."""
    listed = saved["list"] or {"whole": None, "groups": []}
    sets = {"shown": saved["shown"], "whole": listed["whole"]}
    sets |= {("kept", each["name"]): each for each in saved["kept"]}
    sets |= {frozenset(each["first_seeds"]): each for each in listed["groups"]}
    return {at: each and (set(each["seeds"]), set(each["members"])) for at, each in sets.items()}


# Work on Les Misérables, and what the explorer that saved it had.
WORK = {
    "answer": {  # with a Yes, a No and two edits
        "seeds": ["Fantine", "Tholomyes"],
        "exclude": ["Perpetue"],
        "size": None,
        "selected": ["Cosette", "Valjean"],
    },
    "cut": {  # with an edit
        "seeds": {"Myriel": 2, "Napoleon": 1},
        "eps": pytest.approx(1e-3, rel=0.1),  # a later path may have other records
        "size": 6,
    },
    "kept": {"seeds": ["Dahlia"], "size_hint": 6},
    "list": {"seeds": ["Napoleon", "Myriel"], "exclude": ["Count"]},  # on one of two opened groups
    "overview": {"seeds": ["Myriel", "Dahlia", "Napoleon", "Zephine", "Jondrette"], "exclude": []},
    "marks": {"seeds": ["Fantine", "Simplice", "Javert"], "exclude": ["Perpetue"]},
    "marked-cut": {"seeds": ["Myriel", "Fantine"], "exclude": ["Count"]},
    "marked-groups": {"seeds": ["Napoleon", "Myriel", "Valjean"], "exclude": []},
}


@pytest.mark.parametrize("name", WORK)
def test_saved_work_of_a_release(name, tmp_path):
    [file] = STORED.glob(f"work-1-{name}-???????.json")
    saved = json.loads(file.read_bytes())
    explorer = ppr.PathExplorer.load(file, ppr.datasets.les_miserables())
    assert {trait: getattr(explorer, trait) for trait in WORK[name]} == WORK[name]
    assert list(explorer.kept) == [each["name"] for each in saved["kept"]]
    sets = [explorer.community, *explorer.kept.values()]
    for found, then in zip(sets, [saved["shown"], *saved["kept"]], strict=True):
        assert (set(found), set(found.seeds)) == (set(then["members"]), set(then["seeds"]))
        assert (found.cut, found.volume) == (then["cut"], then["volume"])
    explorer.save(tmp_path / "again.json")  # the only public view of a list's other groups
    again = json.loads((tmp_path / "again.json").read_bytes())
    assert (sets_in(again), again["on_overview"]) == (sets_in(saved), saved["on_overview"])


def test_autosave_resumes_the_work_of_a_release(tmp_path):
    file = shutil.copy(STORED / "work-1-answer-6d584b2.json", tmp_path / "work.json")
    members = json.loads(file.read_bytes())["shown"]["members"]
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine", autosave=file)
    assert (explorer.exclude, set(explorer.community)) == (["Perpetue"], set(members))
    explorer.close()


SOLVERS = ["path", "grid", "push", "exact"]


@pytest.mark.parametrize(
    ("solver", "version", "release"),
    [
        *product(SOLVERS, [1, 2], [""]),
        *product(SOLVERS, [2], ["-6d584b2"]),
        *product(["path"], [3], ["", "-6d584b2"]),
    ],
)
def test_saved_path(solver, version, release):
    graph = original("values")
    path = ppr.SolutionPath.load(STORED / f"path-{version}-{solver}{release}.npz", graph)
    assert path.seeds == {"é0": 1}
    assert set(path.best) == {"é0", (1, "x"), "é2", (3, "x")}
    deeper, truth = path.extend(1e-3), Diffusion(graph.to_scipy(), {0: 1}, alpha=0.9)
    values = deeper.values(1e-3).reindex(graph.labels, fill_value=0).to_numpy()
    assert -1e-12 <= truth.residual(values).min() <= truth.residual(values).max() <= 1e-3 + 1e-12
