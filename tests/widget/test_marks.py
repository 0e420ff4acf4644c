"""Seeds, excluded nodes and a size hint: as arguments, as traits, and as the page's commands."""

import json

import networkx as nx
import pytest

import pprwidget as ppr
from pprwidget.cli import main
from tests.widget.test_explorer import finish_work, place_of, send
from tests.widget.test_sets import numbers

NOVEL = ppr.datasets.les_miserables()
pytestmark = pytest.mark.filterwarnings("ignore:The seeds lie in different")


def mark(explorer, **marks):
    send(explorer, type="mark", **{way: numbers(explorer, each) for way, each in marks.items()})
    finish_work(explorer)


def assert_is_the_answer(explorer, graph=NOVEL, **options):
    evidence = {"exclude": explorer.exclude, "size_hint": explorer.size_hint}
    expected = ppr.find_community(graph, explorer.seeds, **evidence, **options)
    assert explorer.community.nodes == expected.nodes
    assert repr(explorer.community) == repr(expected)
    assert (explorer._view["position"]["shown"]["edits"], explorer.size) == ([], None)


@pytest.mark.parametrize("solver", ["path", "grid", "push", "exact"])
@pytest.mark.parametrize(
    "given",
    [
        {"seeds": "Valjean"},
        {"seeds": {"Marius": 2, "Cosette": 1}, "exclude": "Valjean"},
        {"seeds": "Gavroche", "size_hint": 30, "alpha": 0.95, "eps_min": 1e-4},
    ],
)
def test_it_opens_on_what_find_community_gives_and_its_code_repeats_that(given, solver):
    explorer = ppr.PathExplorer(NOVEL, solver=solver, **given)
    expected = ppr.find_community(NOVEL, solver=solver, **given)
    assert (explorer.community.nodes, explorer._view["position"]["shown"]["edits"]) == (
        expected.nodes,
        [],
    )
    exec(explorer._view["answer"]["code"], scope := {"graph": NOVEL})
    assert scope["community"].nodes == expected.nodes


def test_a_no_and_a_hint_keep_the_scene_and_say_who_moved(explorer, tmp_path):
    scene, before = explorer._scene, set(explorer.community)
    mark(explorer, no=["Napoleon"])
    assert set(explorer._view["moves"]["left"]["names"]) == before - set(explorer.community)
    assert (explorer.exclude, "Napoleon" in explorer.community) == (["Napoleon"], False)
    send(explorer, type="hint", size=30)
    finish_work(explorer)
    assert explorer._view["moves"]["joined"]["count"] == len(set(explorer.community) - before) > 0
    assert explorer._scene is scene
    assert_is_the_answer(explorer)
    explorer.export(file := tmp_path / "set.json")
    provenance = json.loads(file.read_text())
    assert (provenance["exclude"], provenance["size_hint"]) == (["Napoleon"], 30)


def test_a_hint_past_the_end_goes_deeper_and_back():
    graph = ppr.datasets.nested(20_000)
    explorer = ppr.PathExplorer(graph, 0)
    reached = len(explorer.path.nodes)
    explorer.size_hint = 5000
    assert len(explorer.path.nodes) > reached
    assert_is_the_answer(explorer, graph)
    explorer.size_hint = None
    assert len(explorer.path.nodes) == reached


def test_a_mark_replaces_the_opposite_one_and_can_be_undone(explorer):
    first = explorer._view["position"]
    mark(explorer, no=["Valjean"])
    mark(explorer, yes=["Valjean"])
    assert (explorer.seeds, explorer.exclude) == (["Myriel", "Valjean"], [])
    assert_is_the_answer(explorer)
    mark(explorer, no=["Myriel"])
    assert (explorer.seeds, explorer.exclude) == (["Valjean"], ["Myriel"])
    mark(explorer, no=["Valjean"])
    assert (explorer.seeds, explorer.exclude) == (["Valjean"], ["Myriel"])
    send(explorer, type="visit", place=place_of(first))
    finish_work(explorer)
    assert (explorer.seeds, explorer.exclude) == (["Myriel"], [])


def test_no_cut_holds_an_excluded_node_until_it_is_added_by_hand(explorer):
    explorer.exclude = "Napoleon"
    explorer.eps, explorer.size = 1e-3, 20
    assert set(explorer.community) == set(explorer.path.values(1e-3).index[:20]) - {"Napoleon"}
    send(explorer, type="press", button="refine")
    assert "Napoleon" not in explorer.community
    edit(explorer, add=["Napoleon"])
    assert "Napoleon" in explorer.community


def test_edits_outlast_a_mark_on_another_node(explorer):
    edit(explorer, add=["Javert", "Gavroche"], remove=["Count"])
    mark(explorer, no=["Gavroche"])
    answer = ppr.find_community(NOVEL, "Myriel", exclude="Gavroche")
    assert set(explorer.community) == {*answer, "Javert"} - {"Count"}
    mark(explorer, yes=["Javert"], no=["Count"])
    assert_is_the_answer(explorer)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("exclude", "Myriel", "both a seed and excluded"),
        ("exclude", ["Nobody"], "'Nobody' is not in the graph"),
        ("seeds", "Javert", "both a seed and excluded"),
        ("seeds", ["Myriel", "Count", "Napoleon", "OldMan"], "too small"),
        ("size_hint", 1, "too small"),
        ("size_hint", "ten", "size_hint must be"),
    ],
)
def test_bad_evidence_changes_nothing(name, value, message):
    good = {"seeds": ["Myriel", "Count"], "exclude": "Javert", "size_hint": 3}
    explorer = ppr.PathExplorer(NOVEL, **good)
    before = explorer.trait_values()
    with pytest.raises(ValueError, match=message):
        setattr(explorer, name, value)
    with pytest.raises(ValueError, match=message), explorer.hold_trait_notifications():
        setattr(explorer, name, value)
    assert explorer.trait_values() == before
    with pytest.raises(ValueError, match=message):
        ppr.PathExplorer(NOVEL, **good | {name: value})


@pytest.mark.parametrize(
    "changes",
    [
        {"seeds": ["Valjean"]},
        {"size_hint": 30},
        {"seeds": ["Javert"], "exclude": ["Myriel"], "size_hint": 12},
        {"exclude": ["Myriel"], "seeds": ["Javert"]},
    ],
)
def test_traits_set_in_a_hold_give_the_same_set(changes):
    explorer, heard = ppr.PathExplorer(NOVEL, "Myriel", exclude="Javert"), []
    explorer.observe(lambda change: heard.append(change.new), "community")
    with explorer.hold_trait_notifications():
        for name, value in changes.items():
            setattr(explorer, name, value)
        assert not heard
    assert {name: getattr(explorer, name) for name in changes} == changes
    assert heard == [explorer.community]
    assert_is_the_answer(explorer)


def test_the_command_line_takes_the_evidence(tmp_path, capsys):
    nx.write_weighted_edgelist(nx.les_miserables_graph(), file := tmp_path / "novel.txt")
    options = ["--seed", "Myriel", "--exclude", "Napoleon", "--size-hint", "60"]
    main(["explore", str(file), *options, "-o", str(tmp_path / "page.html")])
    expected = ppr.find_community(file, "Myriel", exclude="Napoleon", size_hint=60)
    assert expected.size > ppr.find_community(file, "Myriel").size
    assert repr(expected).strip("<>") in capsys.readouterr().err
