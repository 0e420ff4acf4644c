"""Saving and loading an explorer's work."""

import dataclasses
import datetime
import decimal
import enum
import fractions
import json
import math
import random
import uuid

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr
from tests.widget.test_explorer import place_of
from tests.widget.test_overview import do
from tests.widget.test_sets import edit, mark

NOVEL = ppr.datasets.les_miserables()


def work_of(explorer):
    names = ("seeds", "exclude", "size_hint", "eps", "size", "selected", "color_by")
    sets = {None: explorer.community, **explorer.kept}
    return [getattr(explorer, name) for name in names], [
        (name, found and (set(found), set(found.seeds))) for name, found in sets.items()
    ]


def reloaded(explorer, graph, tmp_path):
    explorer.save(tmp_path / "work.json")
    return ppr.PathExplorer.load(tmp_path / "work.json", graph)


def shuffled(graph, seed):
    other = nx.Graph()
    other.add_nodes_from(random.Random(seed).sample(list(graph.nodes(data=True)), len(graph)))
    other.add_edges_from(graph.edges(data=True))
    return other


def test_all_of_the_work_comes_back(tmp_path):
    graph = nx.karate_club_graph()
    explorer = ppr.PathExplorer(graph, {0: 2, 1: 1}, alpha=0.9, max_memory=math.inf)
    explorer.keep("answer")
    explorer.seeds, explorer.exclude, explorer.size_hint = 33, [8], 12
    edit(explorer, add=[16])
    explorer.keep("edited")
    explorer.eps, explorer.size = 1e-3, 6
    edit(explorer, add=[4], remove=[explorer.community.nodes[-1]])
    mark(explorer, no=explorer.community.questions(1), asked=True)
    explorer.selected, explorer.color_by = [5, 2], "club"
    again = reloaded(explorer, graph, tmp_path)
    assert work_of(again) == work_of(explorer)
    assert again._status["settings"] == explorer._status["settings"]
    assert again._view["position"]["shown"]["code"] == explorer._view["position"]["shown"]["code"]
    assert again.community.questions() == explorer.community.questions()
    pd.testing.assert_frame_equal(again.community.to_frame(), explorer.community.to_frame())
    again.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == (tmp_path / "work.json").read_text()
    do(again, type="visit", place=place_of(again._kept[0]["position"]))
    assert (again.seeds, set(again.community)) == ({0: 2, 1: 1}, set(explorer.kept["answer"]))


@pytest.mark.parametrize("solver", ["path", "grid", "push", "exact"])
@pytest.mark.parametrize("seeds", [None, "Myriel"])
def test_every_solver_with_and_without_seeds(solver, seeds, tmp_path, capsys):
    explorer = ppr.PathExplorer(NOVEL, seeds, solver=solver)
    if seeds:
        explorer.size = 4
    assert work_of(reloaded(explorer, NOVEL, tmp_path)) == work_of(explorer)
    assert not capsys.readouterr().out


def test_a_computed_path_that_was_extended(tmp_path):
    explorer = ppr.PathExplorer(ppr.ppr_path(NOVEL, "Myriel", eps_min=1e-2).extend(1e-4), size=20)
    again = reloaded(explorer, NOVEL, tmp_path)
    assert set(again.community) == set(explorer.community)


def test_sets_come_back_whole_on_a_graph_in_another_order(tmp_path, capsys):
    graph = nx.grid_2d_graph(9, 9)  # full of ties
    explorer = ppr.PathExplorer(graph, (4, 4), eps=1e-3)
    for size in (3, 7, 11):
        explorer.size = size
        explorer.keep(str(size))
    for seed in range(3):
        again = reloaded(explorer, shuffled(graph, seed), tmp_path)
        assert work_of(again)[1] == work_of(explorer)[1]
    assert "The saved members are back" in capsys.readouterr().out


def test_the_members_win_over_an_answer_that_has_changed(explorer, tmp_path):
    explorer.save(file := tmp_path / "work.json")
    saved = json.loads(file.read_text())
    other = explorer.community.edit(add=["Javert"], remove=["Napoleon"])
    saved["shown"] |= {"members": list(other), "cut": other.cut, "volume": other.volume}
    file.write_text(json.dumps(saved))
    assert set(ppr.PathExplorer.load(file, NOVEL).community) == set(other)


class Colour(enum.Enum):
    RED = 1


@dataclasses.dataclass(frozen=True)
class Gene:
    name: str


def test_labels_of_every_type(tmp_path):
    def labels():
        return [
            *("1", 1, 2.5, math.inf, 2**70, "é\ud800\n", b"\xff", (1, ("a", 2)), frozenset("ab")),
            *(datetime.date(2020, 1, 2), pd.Timestamp("2020-01-02", tz="UTC"), uuid.UUID(int=5)),
            *(decimal.Decimal("0.1"), fractions.Fraction(1, 3), 2j, Colour.RED, Gene("TP53")),
            *((Gene("x"), 1), object(), object()),
        ]

    before, after = labels(), labels()
    explorer = ppr.PathExplorer(nx.cycle_graph(before), before[5], selected=before)
    edit(explorer, add=before[:-1])
    explorer.keep("all")
    again = reloaded(explorer, nx.cycle_graph(after), tmp_path)
    assert [(type(each), each) for each in again.selected] == [(type(a), a) for a in after]
    assert set(again.kept["all"]) >= set(after[:-1])
    json.loads((tmp_path / "work.json").read_bytes(), parse_constant=pytest.fail)
    with pytest.warns(UserWarning, match="lacks 2 nodes"):  # only their places told them apart
        again = reloaded(explorer, shuffled(nx.cycle_graph(after), 0), tmp_path)
    assert again.selected == after[:-2]


def test_a_changed_graph_is_described_and_the_rest_is_loaded(tmp_path):
    graph = nx.ring_of_cliques(4, 5)
    nx.set_node_attributes(graph, "a", "team")
    explorer = ppr.PathExplorer(graph, color_by="team", selected=[3, 7])
    for seed in (17, 12, 2):
        explorer.seeds = seed
        explorer.keep(f"of {seed}")
    smaller = nx.ring_of_cliques(4, 5)
    smaller.remove_nodes_from([3, 12, *range(15, 20)])
    with pytest.warns(UserWarning, match="The graph has changed") as caught:
        again = reloaded(explorer, smaller, tmp_path)
    for part in (
        "had 20 nodes, and has 13",
        "lacks 7 nodes",
        "'of 17'",
        "No seed of 'of 12'",
        "team",
    ):
        assert part in str(caught[0].message)
    assert {name: set(found) for name, found in again.kept.items()} == {
        "of 12": {10, 11, 13, 14},
        "of 2": {0, 1, 2, 4},
    }
    assert (again.seeds, again.selected, again.color_by) == ([2], [7], None)


@pytest.mark.parametrize("limit", [{"eps_min": 0.02}, {"max_volume": 0.2}])
def test_a_set_whose_limits_no_longer_admit_a_path_comes_back_by_its_members(limit, tmp_path):
    graph = nx.ring_of_cliques(6, 5)
    explorer = ppr.PathExplorer(graph, 2, **limit)
    explorer.keep("grown")
    explorer.seeds = 17
    explorer.keep("same")
    graph.add_edges_from((2, leaf) for leaf in range(100, 300))
    with pytest.warns(UserWarning, match="The saved limits of 'grown' were dropped"):
        again = reloaded(explorer, graph, tmp_path)
    assert work_of(again)[1] == work_of(explorer)[1]


def test_a_large_unrelated_file_is_refused_unparsed(tmp_path, monkeypatch):
    (file := tmp_path / "other.json").write_text(json.dumps([{"a": 1}] * 1000))
    monkeypatch.setattr(json, "loads", pytest.fail)
    with pytest.raises(ValueError, match="is not work"):
        ppr.PathExplorer.load(file, NOVEL)


def test_a_graph_of_the_same_size_with_other_edges_is_noticed(tmp_path):
    graph = nx.ring_of_cliques(6, 5)
    explorer = ppr.PathExplorer(graph, 2)
    graph.remove_edges_from([(12, 13), (17, 18)])
    graph.add_edges_from([(12, 17), (13, 18)])
    with pytest.warns(UserWarning, match="same size, but other"):
        reloaded(explorer, graph, tmp_path)


def test_a_list_comes_back_with_its_groups_as_they_were_left(tmp_path):
    graph, seeds = nx.ring_of_cliques(8, 8), [2, 3, 4, 34, 35, 36]
    explorer = ppr.PathExplorer(graph, seeds)
    do(explorer, type="poll")
    do(explorer, type="keep", name="card", module=1)
    assert reloaded(explorer, graph, tmp_path)._view["position"]["onOverview"]
    for module in (0, 1):
        do(explorer, type="open", module=module)
        edit(explorer, add=[20 + module])
    again = reloaded(explorer, graph, tmp_path)
    assert work_of(again) == work_of(explorer)
    for each in (explorer, again):
        do(each, type="press", button="overview")
    assert again.seeds == seeds
    cards = [[set(card["nodes"]) for card in each._groups["modules"]] for each in (explorer, again)]
    assert cards[0] == cards[1]
    assert 20 in cards[1][0]
    assert work_of(reloaded(again, graph, tmp_path)) == work_of(explorer)


def changed(**fields):
    return lambda text: json.dumps(json.loads(text) | fields)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:200], "is damaged"),
        (lambda _: "node,rank\n", "is not work"),
        (lambda _: '{"cells": []}', "is not work"),
        (lambda _: "[" * 100_000, "is not work"),
        (changed(version=2), "version 2.*Upgrade"),
        (changed(kept=[{"name": "a"}]), "kept.seeds is missing"),
        (changed(selected=[["Myriel"]]), "selected is missing, or has the wrong type"),
    ],
)
def test_a_damaged_or_foreign_file_is_an_error_and_stays(explorer, tmp_path, spoil, message):
    explorer.save(file := tmp_path / "work.json")
    file.write_text(content := spoil(file.read_text()))
    with pytest.raises(ValueError, match=message):
        ppr.PathExplorer.load(file, NOVEL)
    with pytest.raises(ValueError, match=message):
        ppr.PathExplorer(NOVEL, "Myriel", autosave=file)
    with pytest.raises(ValueError, match=message):
        explorer.save(file)
    assert file.read_text() == content


@pytest.mark.parametrize(
    "fields", [{"options": {"alpha": 7}}, {"solver": "x"}, {"size": -1}, {"seeds": [{"x": 1}]}]
)
def test_a_bad_value_is_an_error(explorer, tmp_path, fields):
    explorer.save(file := tmp_path / "work.json")
    saved = json.loads(file.read_text())
    saved["shown"] |= fields
    file.write_text(json.dumps(saved))
    with pytest.raises(ValueError, match=r"work\.json is damaged"):
        ppr.PathExplorer.load(file, NOVEL)


def test_load_takes_only_what_the_file_lacks(explorer, tmp_path):
    explorer.save(file := tmp_path / "work.json")
    assert ppr.PathExplorer.load(file, NOVEL, height=400)._status["height"] == 400
    with pytest.raises(TypeError, match="not 'alpha'"):
        ppr.PathExplorer.load(file, NOVEL, alpha=0.5)
