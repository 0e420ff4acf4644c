"""What the page works out for itself, against networkx and SciPy. Saved pages are enough."""

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

import pprwidget as ppr

NOVEL = nx.les_miserables_graph()


def members(screen):
    return set(screen.members())


def test_in_a_saved_page_a_mark_moves_only_its_node(saved):
    explorer = ppr.PathExplorer(NOVEL, "Fantine")
    screen, nodes = saved(explorer), explorer.community.nodes
    screen.button(f"No to {nodes[2]}").click()
    expect(screen.status).to_contain_text(f"{nodes[2]} left")
    screen.tab("Review")
    first, second = [each for each in explorer.community.questions() if each != nodes[2]][:2]
    expect(screen.root).to_contain_text(f"Does {first} belong?")
    screen.button("Yes").click()
    expect(screen.root).to_contain_text(f"Does {second} belong?")
    marked = {*nodes, first} - {nodes[2]}
    assert members(screen) == marked

    screen.slider.press("ArrowRight")
    screen.slider.press("ArrowLeft")
    assert members(screen) == marked
    conductance = nx.conductance(NOVEL, marked, weight="weight")
    expect(screen.root).to_contain_text(f"· conductance {conductance:#.2g}")
    screen.tab("Members")
    screen.slider.press("End")
    assert nodes[2] not in members(screen)
    screen.root.get_by_role("button", name="corrected").click()
    screen.button("Give the table the whole widget").click()
    screen.button(f"Yes to {first}").click()
    assert members(screen) == marked - {first}
    screen.button(f"No to {explorer.seeds[0]}").click()
    expect(screen.root.get_by_role("alert")).to_contain_text("would leave no seed")


def test_shares_are_of_the_whole_set_and_the_exceptions_can_be_selected(saved, page):
    page.set_viewport_size({"width": 1400, "height": 1000})
    graph = nx.planted_partition_graph(6, 50, 0.25, 0.004, seed=0)
    for node, data in graph.nodes(data=True):
        team = "other" if node in (3, 4) else f"team{data['block']}"
        data.clear()
        data["side"] = None if 30 <= node < 50 else team
    screen = saved(ppr.PathExplorer(graph, 1))
    assert members(screen) == set(map(str, range(50)))
    expect(screen.status).to_contain_text("56% have side = team0")
    screen.tab("Make-up")
    assert screen.column("Value")[:3] == ["team0", "not team0", "(blank)"]
    assert screen.column("Share")[:3] == ["56%", "4%", "40%"]
    for at, more in [(1, 1), (2, 19)]:
        screen.rows().nth(at).click()
        expect(screen.details).to_contain_text(f"and {more} more, {more + 1} in the set")
    screen.search.fill("team0")
    expect(screen.root.get_by_role("option").first).to_contain_text("side: team0")
    screen.root.get_by_role("option", name="Select all 28 matches").click()
    expect(screen.details).to_contain_text("and 27 more, 28 in the set")


def test_a_saved_page_compares_sets_from_other_paths(saved):
    explorer = ppr.PathExplorer(ppr.datasets.nested(20_000), 0, eps_min=1e-3)
    explorer.keep("far")
    explorer.seeds = 15_000
    explorer.keep("near")
    far, near = (each.size for each in explorer.kept.values())
    screen = saved(explorer)
    screen.slider.press("Home")
    screen.tab("Kept (2)")
    expect(screen.button("far")).to_be_disabled()
    screen.button("near").click()
    screen.button("Compare far").click()
    expect(screen.comparison).to_contain_text(
        f"0 shared{near} only in the set shown{far} only in far"
    )
    assert set(screen.names()) & set(map(str, explorer.kept["far"]))


def test_a_recommended_set_that_is_no_community_has_a_chip(saved):
    explorer = ppr.PathExplorer(nx.gnp_random_graph(300, 0.1, seed=0), 0)
    assert explorer.community.verdict == "none"
    screen = saved(explorer)
    screen.slider.press("Home")
    screen.root.get_by_role("button", name="recommended").click()
    screen.expect_size(explorer.community.size)


def test_a_large_set_s_shading_follows_small_changes_exactly(saved):
    explorer = ppr.PathExplorer(ppr.datasets.nested(), [0, 700], eps_min=1e-5, eps=1e-5, size=300)
    screen = saved(explorer)
    crowd = screen.plot.locator(".ppr-member-shading")
    pixels = "c => [...c.getContext('2d').getImageData(0, 0, c.width, c.height).data].join()"

    def opacities():
        screen.drawn()
        return np.fromstring(crowd.evaluate(pixels), int, sep=",")[3::4]

    whole = opacities()
    screen.table.press("n")
    assert (whole > 50).sum() > (opacities() > 50).sum() + 100  # the seed's line stands alone
    screen.button("Undo").click()
    assert np.abs(opacities() - whole).max() <= 2


@pytest.mark.parametrize("relabel", [lambda n: (n, "x"), lambda n: f'"{n}\\é' if n % 2 else n])
def test_the_code_spells_any_label(saved, relabel):
    graph = nx.relabel_nodes(nx.karate_club_graph(), relabel)
    screen = saved(ppr.PathExplorer(graph, [relabel(0)], size=10))
    for key in ("ArrowDown", "Enter", "ArrowDown", "Shift+Enter", "ArrowDown", "Shift+Enter"):
        screen.table.press(key)
    screen.button("No").click()
    screen.button("Export").click()
    screen.root.get_by_role("menuitem", name="Copy as Python").click()
    exec(screen.root.get_by_label("Python code").input_value(), scope := {"graph": graph})
    screen.page.keyboard.press("Escape")
    assert len(scope["community"]) == 7
    assert set(map(str, scope["community"])) == members(screen)
