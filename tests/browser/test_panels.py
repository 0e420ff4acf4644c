"""The linked views."""

import re

import networkx as nx
import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser.hosts import eventually

PIXEL = """(canvas, [x, y]) => {
    const {left, top} = canvas.getBoundingClientRect();
    return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
}"""


def test_the_table_shares_the_selection_both_ways(show, py):
    screen = show("nested, 0, size=1200, eps_min=2e-6, eps=2e-6")
    members = py("explorer.community.nodes")
    assert 4 < screen.rows().count() < 40
    screen.rows().nth(1).click()
    screen.rows().nth(4).click(modifiers=["Shift"])
    py.expect("explorer.selected", [members[1], members[4]])
    py.run(f"explorer.selected = [{members[900]}]")
    chosen = screen.table.get_by_role("row", selected=True)
    expect(chosen.get_by_role("gridcell").first).to_have_text(str(members[900]))
    expect(chosen).to_be_in_viewport()
    for key in ("End", "ArrowUp", "Enter"):
        screen.table.press(key)
    py.expect("explorer.selected", [members[-2]])


def test_the_table_sorts_and_leads_with_the_attributes_that_matter(saved):
    graph = nx.planted_partition_graph(4, 20, 0.6, 0.02, seed=0)
    for node, data in graph.nodes(data=True):
        data |= {"x": node / 7, "Airport ID": node, "code": f"A{node}", "city": f"Town {node}"}
        data["country"] = "abcd"[data.pop("block")]
    explorer = ppr.PathExplorer(graph, 0)
    screen, frame = saved(explorer), explorer.community.to_frame()
    headings = screen.table.get_by_role("columnheader").all_inner_texts()
    assert (headings[1:3], headings[-3:]) == (["city", "country"], ["x", "Airport ID", "Belongs?"])
    assert screen.column("city")[:5] == frame["city"].tolist()[:5]
    for ascending in (True, False):
        screen.button("All ties").click()
        expected = frame["degree"].sort_values(ascending=ascending).astype(str).tolist()
        assert screen.column("All ties")[:5] == expected[:5]
    screen.button("All ties").click()
    assert screen.column("Rank")[:3] == ["1", "2", "3"]
    assert screen.table.get_by_role("columnheader").all_inner_texts() == headings


def test_unusual_lists_members_only(saved):
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine", size=25)
    screen = saved(explorer)
    screen.tab("Review")
    screen.page.keyboard.press("ArrowRight")  # the graph has no attributes, so no make-up
    expect(screen.root.get_by_role("tab", selected=True)).to_have_text("Unusual")
    unusual = explorer.path.unusual(77)
    expected = unusual[unusual.index.isin(explorer.community.nodes)]
    assert 0 < len(expected) < len(unusual)
    rows = screen.csv()
    words = {"climbs": "catches up", "stalls": "falls behind"}  # as released
    assert {row["node"]: row["kind"] for row in rows} == expected["kind"].map(words).to_dict()
    assert [float(row["score"]) for row in rows] == pytest.approx(list(expected["score"]))


def test_a_selected_node_is_described_and_finds_its_like(show, py):
    screen = show("novel, 'Fantine', eps=5e-3, selected='Tholomyes'")
    row = py("explorer.community.to_frame().loc['Tholomyes'].to_dict()")
    inside, outside = row["degree"] - row["outside"], row["outside"]
    expect(screen.details).to_contain_text(f"rank {row['rank']:.0f} in the set")
    expect(screen.details).to_contain_text(f"{inside:.0f} inside, {outside:.0f} outside")
    entry = py("float(explorer.path.trajectory('Tholomyes').gt(0).idxmax())")
    shown = re.search(r"ε = (\S+)", screen.details.locator(".ppr-facts").get_attribute("title"))[1]
    assert float(shown) == pytest.approx(entry, rel=5e-3)
    screen.button("Select similar").click()
    py.expect("set(explorer.selected) == {'Tholomyes', *explorer.path.similar('Tholomyes').index}")
    expect(screen.details).to_contain_text("Tholomyes and 20 more")


def test_the_profile_cuts_elsewhere_and_everything_follows(show, py):
    screen = show("nested, 0")
    py.run("explorer.eps = 2e-5")
    screen.expect_size(best := py("explorer.community.size"))
    gap = py("float(explorer.path.values(2e-5).iloc[79:81].prod()) ** 0.5")
    screen.click((screen.within(screen.profile, 0.5)[0], screen.locate(2e-5, gap)[1]))
    py.expect("(explorer.size, explorer.community.size)", (80, 80))
    screen.profile.press("ArrowRight")
    screen.expect_size(81)
    py.expect("explorer.community.nodes", [int(row["node"]) for row in screen.csv()])
    screen.button("Back to best cut").click()
    py.expect("(explorer.size, explorer.community.size)", (None, best))
    expect(screen.button("Back to best cut")).to_be_hidden()


def test_the_profile_marks_what_the_volume_limit_rules_out(show, py):
    screen = show("nested, 0, max_volume=0.1, eps=1e-4")
    expect(screen.profile).to_contain_text("over the volume limit")
    py.run("explorer.eps = 5e-3")
    expect(screen.profile).not_to_contain_text("over the volume limit")


def test_colouring_by_an_attribute(show, py):
    screen = show("nested, 0, eps=5e-4")
    colours = "paths => paths.map(path => getComputedStyle(path).stroke)"
    before = screen.lines.evaluate_all(colours)
    screen.root.get_by_label("Colour by").select_option("level_1")
    py.expect("explorer.color_by", "level_1")
    expect(screen.status).to_contain_text("25% have level_1 = 0")
    expect(screen.root.get_by_role("group", name="Legend")).to_contain_text("other")
    eventually(lambda: screen.lines.evaluate_all(colours) != before)
    py.run("explorer.color_by = None")
    expect(screen.root.get_by_label("Colour by")).to_have_value("")
    eventually(lambda: screen.lines.evaluate_all(colours), before)


def test_the_network_uses_positions_and_picks_pans_zooms_and_fits(show, py):
    py.run("pos = {n: (n % 5, n // 5) for n in range(25)}")
    screen = show("nx.barbell_graph(12, 1), 6, pos=pos, selected=6, eps=1e-4")

    place = screen.ring
    screen.button("Fit all").click()
    home, middle = place(), screen.within(screen.network, 0.5)
    assert home[0] < middle[0]
    assert home[1] > middle[1]
    canvas = screen.network.locator("canvas").last
    # Reached, but no member: a darker grey, half transparent
    assert canvas.evaluate(PIXEL, middle) == pytest.approx([91, 99, 108, 140], abs=2)
    screen.slider.press("Home")
    eventually(lambda: canvas.evaluate(PIXEL, middle), [196, 201, 207, 255])  # faint: not reached
    screen.click(middle)
    py.expect("explorer.selected", [12])

    py.run("explorer.selected = 6")
    eventually(place, home)
    screen.drag(middle, (middle[0] + 40, middle[1] - 30))
    eventually(place, [home[0] + 40, home[1] - 30])
    screen.button("Fit all").click()
    eventually(place, home)
    screen.network.press("ArrowRight")
    eventually(place, [home[0] - 40, home[1]])
    screen.button("Fit all").click()
    screen.button("Zoom in on the network").click()
    eventually(lambda: middle[0] - place()[0], pytest.approx(1.5 * (middle[0] - home[0]), abs=2))
    screen.slider.press("End")
    screen.button("Fit set").click()
    eventually(lambda: place()[1], pytest.approx(middle[1], abs=2))


def test_a_computed_layout_is_repeatable_and_holds_still(saved):
    places = []
    for _ in range(2):
        screen = saved(
            ppr.PathExplorer(ppr.datasets.les_miserables(), "Javert", selected="Cosette")
        )
        screen.button("Region").click()
        ring = screen.network.locator(".ppr-ring")
        for key in ("Home", "End"):
            screen.drawn().slider.press(key)
            places.append((ring.get_attribute("cx"), ring.get_attribute("cy")))
    assert len(set(places)) == 1
