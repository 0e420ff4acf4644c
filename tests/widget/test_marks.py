"""Seeds, excluded nodes and a size hint: as arguments, as traits, and as the page's commands."""

import json

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget.cli import main
from tests.widget.test_explorer import finish_work, place_of, send
from tests.widget.test_sets import mark, numbers

NOVEL = ppr.datasets.les_miserables()
pytestmark = pytest.mark.filterwarnings("ignore:The seeds lie in different")


def shown(explorer):
    return explorer._view["position"]["shown"]


def assert_the_code_gives_the_set(explorer):
    exec(shown(explorer)["code"], scope := {"graph": explorer.path.graph})
    assert set(scope["community"]) == set(explorer.community)


def assert_is_the_answer(explorer, graph=NOVEL, **options):
    evidence = {"exclude": explorer.exclude, "size_hint": explorer.size_hint}
    expected = ppr.find_community(graph, explorer.seeds, **evidence, **options)
    assert explorer.community.nodes == expected.nodes
    assert repr(explorer.community) == repr(expected)
    assert (shown(explorer)["origin"], explorer.size) == ("answer", None)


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
    assert explorer.community.nodes == expected.nodes
    exec(explorer._view["answer"]["code"], scope := {"graph": NOVEL})
    assert scope["community"].nodes == expected.nodes


def test_a_hint_keeps_the_scene_and_says_who_moved(tmp_path):
    explorer = ppr.PathExplorer(NOVEL, "Myriel", exclude="Napoleon")
    scene, before = explorer._scene, set(explorer.community)
    send(explorer, type="hint", size=30)
    finish_work(explorer)
    joined = numbers(explorer, list(set(explorer.community) - before))
    assert set(shown(explorer)["moves"]["joined"]) == set(joined) != set()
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


def test_a_mark_corrects_the_set_at_once_and_the_new_path_leaves_it_alone(explorer):
    before, path, heard = explorer.community, explorer.path, []
    explorer.observe(heard.append, "community")
    mark(explorer, yes=["Fantine"], no=["Napoleon"], follow=False)
    assert explorer.community.nodes == before.correct(yes="Fantine", no="Napoleon").nodes
    assert (explorer.seeds, explorer.exclude) == (["Myriel", "Fantine"], ["Napoleon"])
    assert (explorer.path is path, explorer._status["isWorking"]) == (True, True)
    finish_work(explorer)
    assert (list(explorer.path.seeds), len(heard)) == (["Myriel", "Fantine"], 1)
    explorer.seeds = ["Myriel", "Valjean"]
    assert_is_the_answer(explorer)


def test_a_cut_made_before_the_new_path_arrives_stays_too(explorer):
    mark(explorer, yes=["Fantine"], follow=False)
    explorer.size = 7
    before = explorer.community
    finish_work(explorer)
    assert (len(explorer.path.seeds), explorer.community) == (2, before)


@pytest.mark.parametrize("case", range(8))
def test_any_steps_keep_the_rules_the_code_the_saved_work_and_undo(case, tmp_path):
    random, labels = np.random.default_rng(case), list(NOVEL.labels)
    explorer, history = ppr.PathExplorer(NOVEL, labels[random.integers(77)]), []
    for _ in range(12):
        before, step = set(explorer.community), int(random.integers(8))
        history.append((place_of(explorer._view["position"]), before))
        node = labels[random.integers(77)] if step % 2 else explorer.community.nodes[-1]
        if step < 4:
            way = "yes" if random.random() < 0.5 else "no"
            mark(explorer, **{way: [node]}, asked=step == 3, follow=random.random() < 0.5)
            assert (
                set(explorer.community) >= before
                if way == "yes"
                else set(explorer.community) <= before
            )
        elif step == 4:
            explorer.eps, explorer.size = 1e-3, int(random.integers(5, 30))
        elif step == 5 and explorer.exclude:
            send(explorer, type="unmark", nodes=numbers(explorer, explorer.exclude[-1:]))
            finish_work(explorer)
        else:
            send(explorer, type="press", button=["refine", "only"][step % 2])
        assert not set(explorer.exclude) & set(explorer.community)
        if shown(explorer)["origin"] != "cut":
            assert_the_code_gives_the_set(explorer)
    explorer.save(file := tmp_path / "work.json")
    again = ppr.PathExplorer.load(file, NOVEL)
    assert (set(again.community), again.seeds) == (set(explorer.community), explorer.seeds)
    for place, members in reversed(history):
        send(explorer, type="visit", place=place)
        finish_work(explorer)
        assert (set(explorer.community), explorer._status["error"]) == (members, "")


def test_only_this_one_takes_the_others_back_and_so_does_removing_the_mark():
    explorer = ppr.PathExplorer(NOVEL, "Gavroche", size=4)
    before = set(explorer.community)
    for press in ({"type": "press", "button": "only"}, None):
        mark(explorer, yes=["Enjolras"])
        assert len(set(explorer.community) - before) > 1
        if press:
            send(explorer, **press)
            assert set(explorer.community) == before | {"Enjolras"}
        send(explorer, type="unmark", nodes=numbers(explorer, ["Enjolras"]))
        assert (set(explorer.community), explorer.seeds) == (before, ["Gavroche"])


def test_a_mark_replaces_the_opposite_one_but_never_the_last_seed(explorer):
    mark(explorer, no=["Valjean"])
    mark(explorer, yes=["Valjean"])
    assert (explorer.seeds, explorer.exclude) == (["Myriel", "Valjean"], [])
    for node in ("Myriel", "Valjean"):
        mark(explorer, no=[node])
        assert (explorer.seeds, explorer.exclude) == (["Valjean"], ["Myriel"])
    send(explorer, type="mark", yes=[77])
    assert "not in the graph" in explorer._status["error"]


def test_yeses_that_outnumber_the_hint_drop_it():
    explorer = ppr.PathExplorer(NOVEL, "Myriel", size_hint=2)
    mark(explorer, yes=["Count", "Napoleon"])
    assert (len(explorer.seeds), explorer.size_hint) == (3, None)


def test_no_cut_holds_an_excluded_node(explorer):
    explorer.exclude = "Napoleon"
    explorer.eps, explorer.size = 1e-3, 20
    assert set(explorer.community) == set(explorer.path.values(1e-3).index[:20]) - {"Napoleon"}
    send(explorer, type="press", button="refine")
    assert "Napoleon" not in explorer.community
    assert_the_code_gives_the_set(explorer)


def test_the_review_lists_no_marked_node_and_comes_with_each_mark(explorer):
    assert explorer._view["review"] is None
    send(explorer, type="press", button="review")
    for way in ("yes", "no", "no"):
        review, members = explorer._view["review"], numbers(explorer, explorer.community.nodes)
        marked = set(numbers(explorer, explorer.seeds + explorer.exclude))
        assert review["questions"][:5] == numbers(explorer, explorer.community.questions())
        assert set(review["members"]) == set(members) - marked
        assert review["outsiders"]
        assert not set(review["outsiders"]) & {*members, *marked}
        mark(explorer, **{way: explorer.community.questions(1)}, asked=True)


def test_a_seed_that_is_added_to_a_set_of_the_survey_starts_afresh():
    explorer = ppr.PathExplorer(NOVEL)
    for action, node in [("explore", 1), ("add", 48), ("add", 58)]:
        send(explorer, type="onnode", action=action, node=node)
        finish_work(explorer)
    assert numbers(explorer, explorer.seeds) == [48, 58]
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
