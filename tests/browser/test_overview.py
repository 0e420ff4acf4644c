"""From a list of seeds to its modules, marks on one, and a file."""

import io
import math
import re

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser.screen import Screen
from tests.browser.test_sets import MEMBERS

LIST = ["Myriel", "Dahlia", "Napoleon", "Zephine", "Jondrette"]


def table(content):
    return pd.read_csv(io.BytesIO(content), index_col="node").sort_index()


def cards(screen):
    return screen.root.get_by_role("list", name="Modules").get_by_role("listitem")


def test_paste_open_a_module_mark_two_nodes_return_keep_and_export(lab, py, tmp_path):
    py.run(f"ppr.find_modules(novel, {LIST}).export({str(tmp_path / 'modules.csv')!r})")
    lab.start("explorer = ppr.PathExplorer(novel)\nexplorer")
    screen = Screen(lab.output(), py)
    screen.page.evaluate("text => navigator.clipboard.writeText(text)", "\n".join(LIST))
    screen.search.press("Control+V")
    expect(screen.root).to_contain_text("Your 5 seeds fall into 2 modules")
    expect(screen.root.get_by_role("group", name="In no module")).to_contain_text("Jondrette")
    expect(cards(screen).first.locator(".ppr-star")).to_have_count(2)
    assert table(screen.export("Modules as CSV")).equals(
        table((tmp_path / "modules.csv").read_bytes())
    )

    cards(screen).filter(has_text="Zephine").get_by_role("button").first.click()
    py.expect("sorted(explorer.seeds)", ["Dahlia", "Zephine"])
    screen.drawn().tab("Review")
    marked = []
    for word in ("Yes", "No"):
        expect(screen.rows().nth(1)).to_contain_text("outside")
        marked.append(screen.column("Node")[1])
        screen.button(f"{word} to {marked[-1]}").click()
        py.expect(f"{marked[-1]!r} in list(explorer.path.seeds) + explorer.exclude")
        screen.drawn()
    assert py("(explorer.seeds[2:], explorer.exclude)") == (marked[:1], marked[1:])
    members, seeds = py(f"({MEMBERS}, explorer.seeds)")
    screen.tab("Members")
    assert {row["node"] for row in screen.csv() if row["seed"] == "1"} == set(seeds)
    expect(screen.table.locator("[data-mark=yes]").first).to_be_visible()

    screen.button("Overview").click()
    py.expect("explorer.seeds", LIST)
    card = cards(screen).filter(has_text=re.compile(f"^3 seeds p = .* {len(members)} nodes"))
    card.get_by_role("button", name="Keep the module").click()
    py.expect("[each.nodes for each in explorer.kept.values()]", [members])
    expect(card.get_by_role("button", name="Keep the module")).to_be_disabled()
    screen.button("Explore all together").click()
    expect(screen.status).to_contain_text("with all 5 seeds")
    screen.button("The seeds fall into 2 modules").click()
    expect(card).to_be_visible()
    screen.button("Clear").click()
    expect(screen.root).to_contain_text("communities to start from")
    assert list(table(screen.export("Kept sets as CSV")).index) == sorted(members)
    screen.button("Undo").click()
    expect(card).to_be_visible()


def test_a_saved_page_has_the_cards_the_set_and_the_review(page, tmp_path):
    novel = ppr.datasets.les_miserables()
    explorer = ppr.PathExplorer(novel, LIST)
    explorer.save_html(file := tmp_path / "page.html")
    page.goto(file.as_uri())
    screen = Screen(page)
    expect(cards(screen)).to_have_count(2)
    screen.button("Explore all together").click()
    screen.drawn().expect_size(explorer.community.size)
    screen.tab("Review")
    expect(screen.root).to_contain_text(f"Does {explorer.community.questions()[0]} belong?")
    screen.button("Overview").click()
    expect(cards(screen).first).to_be_visible()


@pytest.mark.parametrize("node", ["Valjean", "Jondrette", "Napoleon"])
def test_a_node_says_which_seeds_it_touches_or_its_strongest_route(saved, node):
    graph, seeds = nx.les_miserables_graph(), ["Fantine", "Cosette"]
    screen = saved(ppr.PathExplorer(graph, seeds, selected=node, size_hint=10))
    if touched := set(graph[node]) & set(seeds):
        expect(screen.details).to_contain_text(f"Touches {len(touched)} seeds")
        n_links = len(touched)
    else:
        degree = graph.degree(weight="weight")
        _, (seed, *between, _) = nx.multi_source_dijkstra(
            graph, seeds, node, weight=lambda a, _, tie: math.log(degree[a] / tie["weight"])
        )
        route = f"Linked to {seed} through {'(, | and )'.join(between)} ·"
        expect(screen.details).to_contain_text(re.compile(route))
        n_links = len(between) + 1
    assert screen.network.locator(".ppr-route").get_attribute("d").count("M") == n_links
