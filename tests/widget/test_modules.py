"""`explorer.modules`, and the cards that it must agree with."""

import warnings

import networkx as nx
import pytest

import pprwidget as ppr
from pprwidget.api.batch import find_modules
from tests.api.batch.test_chance import MIXED, RING
from tests.widget.test_explorer import send
from tests.widget.test_overview import do


def assert_as_on_the_cards(explorer):
    table, groups = explorer.modules.to_frame(), explorer._groups
    cards = groups["modules"]
    assert [card["nodes"] for card in cards] == table["members"].tolist()
    assert [[each["node"] for each in card["seeds"]] for card in cards] == table["seeds"].tolist()
    assert [float(card["p"]) for card in cards] == table["p"].tolist()
    assert [each["node"] for each in groups["unplaced"]] == explorer.modules.unplaced


def test_a_script_gets_the_modules_with_no_page():
    explorer, expected = ppr.PathExplorer(RING, MIXED), ppr.find_modules(RING, MIXED)
    whole = explorer.community
    assert explorer.modules.to_frame().equals(expected.to_frame())
    assert explorer.modules.unplaced == expected.unplaced
    assert explorer.community is whole
    assert_as_on_the_cards(explorer)
    for seeds in ([2, 3], []):
        explorer.seeds = seeds
        assert explorer.modules is None


def test_a_list_too_long_to_group_has_none_and_says_why(monkeypatch):
    monkeypatch.setattr(find_modules, "MOST_SEEDS", 3)
    with pytest.warns(UserWarning, match="at most 3 can be grouped"):
        assert ppr.PathExplorer(RING, MIXED).modules is None


def test_a_corrected_module_keeps_its_p_and_says_so(tmp_path):
    explorer = ppr.PathExplorer(RING, MIXED)
    before = explorer.modules
    do(explorer, type="open", module=0)
    send(explorer, type="mark", yes=[475], no=[62])
    corrected = explorer.community.nodes
    assert explorer.modules[0].nodes == corrected != before[0].nodes
    do(explorer, type="press", button="overview")
    assert_as_on_the_cards(explorer)
    assert [card["isReseeded"] for card in explorer._groups["modules"]] == [True, False, False]
    explorer.save(file := tmp_path / "work.json")
    for modules in (explorer.modules, ppr.PathExplorer.load(file, RING).modules):
        assert (set(modules[0]), modules.unplaced) == (set(corrected), [62, 305])
        assert modules.to_frame()["p"].equals(before.to_frame()["p"])
        assert "module 0: p is that of its seeds before your marks" in repr(modules)
    assert "your marks" not in repr(before)


def test_an_opened_module_still_says_that_chance_explains_it():
    explorer = ppr.PathExplorer(RING, MIXED)
    p = explorer.modules.to_frame()["p"]
    for at, remark in (0, ""), (2, f"Chance could group these seeds (p = {p[2]:.2g})"):
        do(explorer, type="open", module=at)
        assert explorer._view["seeding"]["apart"] == remark
        do(explorer, type="press", button="overview")


def test_export_warns_only_while_the_cards_hide_the_set(tmp_path):
    explorer, file = ppr.PathExplorer(RING, MIXED), tmp_path / "set.txt"
    with pytest.warns(UserWarning, match=r"explorer\.modules\.export"):
        explorer.export(file)
    assert list(map(int, file.read_text().split())) == explorer.community.nodes
    do(explorer, type="open", module=0)
    one_group = ppr.PathExplorer(nx.connected_caveman_graph(30, 25), list(range(2, 24)))
    with warnings.catch_warnings(action="error"):
        explorer.export(file)
        one_group.export(file)


def drawings(graph, seeds):
    explorer = ppr.PathExplorer(graph, seeds)
    for module, card in zip(explorer.modules, explorer._groups["modules"], strict=True):
        nodes, ends = list(map(int, card["drawing"]["names"])), card["drawing"]["ends"]
        drawn = nx.empty_graph(nodes)
        drawn.add_edges_from((nodes[a], nodes[b]) for a, b in zip(*[iter(ends)] * 2, strict=True))
        assert nx.utils.edges_equal(drawn.edges, graph.subgraph(nodes).edges)
        yield set(module.seeds), set(nodes[: card["drawing"]["nSeeds"]]), drawn


def test_a_card_draws_its_seeds_and_only_what_connects_them():
    graph = nx.disjoint_union_all([nx.star_graph(9), nx.complete_graph(40), nx.cycle_graph(300)])
    clique, star = drawings(graph, [1, 2, 3, *range(10, 40)])
    assert (star[1], set(star[2])) == ({1, 2, 3}, {0, 1, 2, 3})
    assert (len(clique[0]), len(clique[1]), set(clique[2])) == (30, 20, clique[1])
