"""What the page works out for itself, against networkx and SciPy. Saved pages are enough."""

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

import pprwidget as ppr

NOVEL = nx.les_miserables_graph()


def members(screen):
    return set(screen.members())


@pytest.mark.parametrize("tab", ["Members", "Boundary"])
def test_each_move_s_effect_is_true_and_sorts(saved, tab):
    screen = saved(ppr.PathExplorer(NOVEL, "Marius"))
    screen.tab(tab)
    screen.button("If moved").click()
    for _ in range(3):
        now = members(screen)
        movable = now if tab == "Members" else nx.node_boundary(NOVEL, now)
        before = nx.conductance(NOVEL, now, weight="weight")
        effects = {n: nx.conductance(NOVEL, now ^ {n}, weight="weight") - before for n in movable}
        shown = [float(text.replace("−", "-")) for text in screen.column("If moved")]
        assert shown == pytest.approx([effects[n] for n in screen.column("Node")], abs=6e-6)
        assert shown == pytest.approx(sorted(effects.values())[: len(shown)], abs=6e-6)
        screen.table.press("Delete" if tab == "Members" else "a")
        screen.expect_size(len(now) + (-1 if tab == "Members" else 1))


def test_editing_in_the_network_and_the_plot_and_sliding_away(saved):
    explorer = ppr.PathExplorer(NOVEL, "Fantine")
    screen, nodes = saved(explorer), explorer.community.nodes
    screen.rows().nth(2).click()
    point = screen.ring()
    screen.page.keyboard.down("Alt")
    screen.click(point)
    screen.page.keyboard.up("Alt")
    expect(screen.status).to_contain_text(f"Edited {nodes[2]} left")
    screen.plot.press("ArrowDown")
    screen.plot.press("Delete")
    edited = set(nodes) - set(nodes[2:4])
    assert members(screen) == edited

    screen.slider.press("Home")
    expect(screen.status).to_contain_text(f"You left an edited set of {len(edited)} nodes")
    screen.table.press("Home")
    screen.table.press("Delete")
    expect(screen.root.get_by_role("alert")).to_contain_text("Keep at least one member")
    screen.expect_size(1)
    screen.button("Return to it").click()
    assert members(screen) == edited
    for _ in range(4):
        screen.button("Undo").click()
    assert members(screen) == set(nodes)
    expect(screen.status).not_to_contain_text("edited")


def test_the_make_up_equals_python_s_as_the_set_changes(saved, page):
    page.set_viewport_size({"width": 800, "height": 1000})  # so that the table is tall
    graph, random = nx.planted_partition_graph(6, 50, 0.25, 0.01, seed=0), np.random.default_rng(0)
    for node, data in graph.nodes(data=True):
        data |= {"age": random.normal(node / 40), "tag": random.integers(7), "name": f"n{node}"}
        data |= {"team": "abcdef"[data.pop("block")] if node % 9 else None}
    explorer = ppr.PathExplorer(graph, 1, height=900)
    screen = saved(explorer)
    top = explorer.community.makeup().iloc[0]
    expect(screen.status).to_contain_text(f"{top['share']:.0%} have team = a")
    screen.tab("Make-up")
    for key in ("PageDown", "PageUp", "PageUp", "PageUp", "PageUp"):
        screen.profile.press(key)
        cut = explorer.path.community(explorer.eps, size=screen.size())
        expected = cut.makeup()
        assert screen.column("Value") == list(map(str, expected["value"]))
        assert screen.column("Count") == list(map(str, expected["count"]))
        for name in ("Lift", "p", "q"):
            for text, number in zip(screen.column(name), expected[name.lower()], strict=True):
                assert float(text) == float(f"{number:.{0 if number < 1e-3 else 1}e}")
    screen.rows().filter(has_text="team").first.click()
    holders = (cut.to_frame()["team"] == "a").sum()
    expect(screen.details).to_contain_text(f"and {holders - 1} more, {holders} in the set")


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
    expect(screen.comparison).to_contain_text(f"0 shared{near} only here{far} only there")
    assert set(screen.names()) & set(map(str, explorer.kept["far"]))


def test_a_recommended_set_that_is_no_community_has_a_chip(saved):
    explorer = ppr.PathExplorer(nx.gnp_random_graph(300, 0.1, seed=0), 0)
    assert explorer.community.verdict == "none"
    screen = saved(explorer)
    screen.slider.press("Home")
    screen.root.get_by_role("button", name="recommended").click()
    screen.expect_size(explorer.community.size)


def test_a_large_set_s_shading_follows_small_changes_exactly(saved):
    explorer = ppr.PathExplorer(ppr.datasets.nested(), 0, eps_min=1e-5, eps=1e-5, size=300)
    screen = saved(explorer)
    crowd = screen.plot.locator(".ppr-member-shading")
    pixels = "c => [...c.getContext('2d').getImageData(0, 0, c.width, c.height).data].join()"

    def opacities():
        return np.fromstring(crowd.evaluate(pixels), int, sep=",")[3::4]

    whole = opacities()
    screen.table.press("Delete")
    assert (whole > 50).sum() > (opacities() > 50).sum() + 100  # the seed's line stands alone
    screen.button("Undo").click()
    assert np.abs(opacities() - whole).max() <= 2


@pytest.mark.parametrize("relabel", [lambda n: (n, "x"), lambda n: f'"{n}\\é' if n % 2 else n])
def test_the_code_spells_any_label(saved, relabel):
    graph = nx.relabel_nodes(nx.karate_club_graph(), relabel)
    screen = saved(ppr.PathExplorer(graph, [relabel(0)], size=10))
    for key in ("ArrowDown", "Enter", "ArrowDown", "Shift+Enter", "ArrowDown", "Shift+Enter"):
        screen.table.press(key)
    screen.button("Remove 3").click()
    screen.button("Export").click()
    screen.root.get_by_role("menuitem", name="Copy as Python").click()
    exec(screen.root.get_by_label("Python code").input_value(), scope := {"graph": graph})
    screen.page.keyboard.press("Escape")
    assert len(scope["community"]) == 7
    assert set(map(str, scope["community"])) == members(screen)
