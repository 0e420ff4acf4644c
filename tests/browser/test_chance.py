"""The overview says which groups beat chance, and its cards name the seeds."""

import itertools

import networkx as nx
from playwright.sync_api import expect

import pprwidget as ppr
from tests.api.batch.test_chance import MIXED, RING
from tests.browser.screen import Screen
from tests.browser.test_overview import cards
from tests.widget.test_explorer import send
from tests.widget.test_overview import do


def opened(page, explorer, folder):
    explorer.save_html(file := folder / "page.html")
    page.goto(file.as_uri())
    return Screen(page)


def test_groups_within_chance_are_folded(page, tmp_path):
    explorer = ppr.PathExplorer(RING, MIXED)
    screen, p = opened(page, explorer, tmp_path), explorer.modules.to_frame()["p"]
    expect(screen.root).to_contain_text("Your 13 seeds fall into 3 modules, and 2 beat chance")
    expect(cards(screen)).to_have_count(2)
    expect(cards(screen).first).to_contain_text("5 seeds p < 0.001 10 nodes")
    assert p[0] < 0.001
    folded = screen.root.locator(".ppr-card").filter(has_text="Module 2")
    expect(folded).to_be_hidden()
    screen.root.get_by_text("1 more module that a random list of 13 nodes could give").click()
    expect(folded.locator("text")).to_have_text(["★132", "★133"])
    expect(screen.root).not_to_contain_text("Shares")


def test_if_none_beats_chance_the_cards_stay_open(page, tmp_path):
    screen = opened(page, ppr.PathExplorer(RING, [2, 3, 132, 133, *range(205, 600, 50)]), tmp_path)
    expect(screen.root).to_contain_text("2 modules, but none beats chance")
    expect(
        screen.root.get_by_text("list of 12 nodes could give modules like these")
    ).to_be_visible()
    expect(cards(screen)).to_have_count(2)
    expect(screen.root.locator(".ppr-groups summary")).to_be_hidden()


def test_corrected_groups_say_what_they_share_and_export_as_in_python(page, tmp_path):
    explorer = ppr.PathExplorer(RING, MIXED)
    assert explorer.modules
    do(explorer, type="open", module=1)
    send(explorer, type="mark", yes=list(range(130, 138)), no=[2])
    do(explorer, type="press", button="overview")
    screen, modules = opened(page, explorer, tmp_path), explorer.modules
    share = len(set(modules[1]) & set(modules[2])) / modules[2].size
    expect(screen.root).to_contain_text(f"Shares {share:.0%} of its members with module 1")
    expect(cards(screen).nth(1)).to_contain_text("p is that of its seeds before your marks")
    modules.export(file := tmp_path / "modules.csv")
    assert screen.export("Modules as CSV") == file.read_bytes()


def test_many_long_names_stay_text_and_apart(page, tmp_path):
    name = "<b>W{}</b> of a long name".format
    graph = nx.relabel_nodes(nx.ring_of_cliques(12, 30), name)
    seeds = list(map(name, [*range(2, 27), 92, 93, 94]))
    screen = opened(page, ppr.PathExplorer(graph, seeds), tmp_path)
    names = cards(screen).first.locator(".ppr-star")
    expect(names).to_have_count(20)
    assert all(text.startswith("★<b>W") for text in names.locator("text").all_text_contents())
    boxes = names.evaluate_all("all => all.map(each => each.getBoundingClientRect().toJSON())")
    for a, b in itertools.combinations(boxes, 2):
        is_beside = a["right"] <= b["left"] or b["right"] <= a["left"]
        assert is_beside or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]
