"""What the plot shows of the set on screen, its axes, and the exported images."""

import itertools
import re
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser.hosts import eventually

BOXES = """all => all.map(each => {
    const {left, top, right, bottom} = each.getBoundingClientRect();
    return {text: each.textContent, left, top, right, bottom};
})"""
STROKES = "all => all.map(each => getComputedStyle(each).stroke)"
ROW_COLOURS = "all => all.map(row => row.style.getPropertyValue('--ppr-node'))"


def dense_graph():
    """Eight groups of 25, with about half of each node's ties leaving its group."""
    return nx.planted_partition_graph(8, 25, 0.8, 0.13, seed=0)


def overlaps(pairs, slack=0):
    return [
        (a["text"], b["text"])
        for a, b in pairs
        if min(a["right"], b["right"]) - max(a["left"], b["left"]) > slack
        and min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) > 2 + slack
    ]


def texts_of(drawing):
    return [text.text for text in ElementTree.fromstring(drawing).iterfind(".//{*}text")]


def test_the_thick_line_is_the_edge_of_the_set_on_screen(saved):
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Valjean")
    assert explorer.community.size != explorer.path.community(explorer.eps).size
    screen = saved(explorer)
    legend = screen.root.get_by_role("group", name="Legend", exact=True)
    expect(legend).to_contain_text("edge of the set")
    expect(screen.plot.locator(".ppr-best-line")).to_be_hidden()

    def passes_through_the_dot():
        d = screen.plot.locator(".ppr-cut-line").get_attribute("d")
        x, y = np.array(re.findall(r"[ML](.+?),([^L]+)", d), float).T
        assert (np.diff(y) <= 0).all()  # it never falls, so it cannot zigzag
        dot = screen.plot.locator(".ppr-dot")
        cx, cy = (float(dot.get_attribute(name)) for name in ("cx", "cy"))
        return bool(abs(np.interp(cx, x, y) - cy) < 0.5)

    for _ in range(2):
        eventually(passes_through_the_dot)  # the line follows once the keys rest
        screen.profile.press("PageDown")
        screen.drawn()
    screen.button("Back to best cut").click()
    expect(screen.plot.locator(".ppr-best-line")).to_be_visible()
    expect(legend).to_contain_text("best cut")


@pytest.mark.parametrize("size", [20, 80])
def test_by_closeness_members_have_many_colours_and_other_lines_are_grey(saved, size):
    screen = saved(
        ppr.PathExplorer(ppr.datasets.nested(), 0, eps=2e-5, size=size, color_by="closeness")
    )
    assert len(set(screen.plot.locator(".ppr-members-layer path").evaluate_all(STROKES))) >= 10
    others = screen.lines.first.evaluate_all(STROKES)[0]
    assert np.ptp([int(channel) for channel in re.findall(r"\d+", others)]) < 25
    tree = ElementTree.fromstring(screen.export("Network as SVG")).find("{*}svg")
    dots = {dot.get("fill") for dot in tree.iterfind("{*}path")}
    lines = {
        line.get_attribute("stroke")
        for line in screen.plot.locator(".ppr-members-layer path").all()
    }
    rows = set(screen.rows().evaluate_all(ROW_COLOURS))
    assert len(dots & lines) >= 10
    assert len(rows) > 1
    assert rows <= lines


def test_the_sweep_is_by_size_only_where_the_lines_lie_too_close(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0))
    expect(screen.button("By size")).to_have_attribute("aria-pressed", "false")
    screen = saved(ppr.PathExplorer(nx.planted_partition_graph(4, 150, 0.5, 0.3, seed=0), 0))
    expect(screen.button("By size")).to_have_attribute("aria-pressed", "true")
    height = screen.profile.bounding_box()["height"]
    assert screen.profile.locator(".ppr-steps").bounding_box()["height"] > 0.7 * height
    screen.button("By size").click()
    expect(screen.button("By size")).to_have_attribute("aria-pressed", "false")


def test_the_conductance_axes_fit_their_data(saved):
    explorer = ppr.PathExplorer(dense_graph(), 0, max_volume=0.2)
    assert 0.62 < explorer.path.best.conductance < 0.7
    screen = saved(explorer)
    strip = screen.root.get_by_role("img", name="Best conductance")
    for part in (strip, screen.profile):
        assert {"0.6", "1"} <= set(part.locator("text").all_text_contents())
    height = strip.locator(".ppr-cursor").bounding_box()["height"]
    assert strip.locator(".ppr-line").bounding_box()["height"] > 0.5 * height


def test_ticks_keep_clear_of_the_titles_at_every_zoom(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0, eps_min=5e-7, eps=1e-6, size=900))
    texts = screen.root.locator(":is(.ppr-plot, .ppr-eps-axis, .ppr-strip) .ppr-axis text")
    expect(screen.plot.locator(".ppr-axis title")).to_contain_text("PageRank ÷ degree ÷ (1 − α)")
    for _ in range(8):
        screen.button("Zoom in on the plot").click()
        assert overlaps(itertools.combinations(texts.evaluate_all(BOXES), 2), slack=1) == []
    title, *ticks = screen.plot.locator(".ppr-axis text").all_text_contents()
    power = re.search(r"10⁻(.)", title)[1]
    ticks = np.array(ticks, float) / 10 ** "⁰¹²³⁴⁵⁶⁷⁸⁹".index(power)
    value = float(screen.csv()[-1]["value"])
    assert len(ticks) >= 3
    assert ticks.min() < value < ticks.max() < 1.1 * ticks.min()


def test_play_runs_the_whole_path_and_resumes_after_a_pause(saved, page):
    page.clock.install()
    screen = saved(ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine"))
    screen.button("Zoom in on the plot").click()
    screen.slider.evaluate("""slider => {
        window.seen = [];
        new MutationObserver(() => seen.push(Number(slider.ariaValueNow)))
            .observe(slider, {attributeFilter: ["aria-valuenow"]});
    }""")
    screen.button("Play").click()
    page.clock.run_for(1000)
    screen.button("Pause").click()
    screen.button("Play").click()
    page.clock.run_for(11_000)
    last = int(screen.slider.get_attribute("aria-valuemax"))
    eventually(lambda: page.evaluate("seen"), list(range(last + 1)))
    expect(screen.plot.locator(".ppr-dot")).to_be_visible()


def test_in_a_drag_the_headline_leads_and_the_table_catches_up_before_the_release(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0))
    screen.root.evaluate("""root => {
        const [slider, table] = [".ppr-slider", "[role=grid]"].map(it => root.querySelector(it));
        const note = () => { window.rowsAtStep = Number(table.ariaRowCount) - 1; };
        new MutationObserver(note).observe(slider, {attributeFilter: ["aria-valuenow"]});
    }""")
    before = screen.size()
    screen.page.mouse.move(*screen.within(screen.slider, 0.98))
    screen.page.mouse.down()
    assert screen.size() != before
    expect(screen.table).to_have_attribute("aria-rowcount", str(screen.size() + 1))
    assert screen.page.evaluate("rowsAtStep") == before
    screen.page.mouse.up()


def test_python_follows_a_drag_that_rests_before_it_is_released(show, py):
    screen = show("nested, 0")
    screen.page.mouse.move(*screen.within(screen.slider, 0.5))
    screen.page.mouse.down()
    screen.page.mouse.move(*screen.within(screen.slider, 0.9), steps=8)
    shown = float(screen.slider.get_attribute("aria-valuetext"))
    eventually(lambda: py("explorer.eps"), pytest.approx(shown, rel=5e-3))
    screen.page.mouse.up()


def test_going_deeper_keeps_the_zoom_and_the_set_where_they_are(show, py):
    screen = show("nested, 0, eps_min=2e-5")
    screen.button("Zoom in on the plot").click()
    state = "(explorer.eps, explorer.community.nodes)"
    before, dot = py(state), screen.drawn().within(screen.plot.locator(".ppr-dot"), 0.5)
    n_frames = screen.slider.get_attribute("aria-valuemax")

    ticks = screen.root.locator(":is(.ppr-plot, .ppr-eps-axis) .ppr-axis text").all_text_contents
    ticks_before = ticks()
    screen.button("Go deeper").click()
    py.expect("bool(explorer.path.eps[-1] < 1e-5)")
    expect(screen.slider).not_to_have_attribute("aria-valuemax", n_frames)
    assert py(state) == before
    assert screen.drawn().within(screen.plot.locator(".ppr-dot"), 0.5) == pytest.approx(dot)
    assert ticks() == ticks_before
    py.run("explorer.seeds = 700")
    expect(screen.button("Reset zoom")).to_be_hidden()


def test_the_exported_plot_has_its_titles_and_legend_at_any_window_size(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0))
    sizes = set()
    for width in (1400, 760):
        screen.page.set_viewport_size({"width": width, "height": 800})
        drawing = screen.export("Plot as SVG")
        sizes.add(ElementTree.fromstring(drawing).get("viewBox"))
        assert {
            "Value (closeness to the seeds): PageRank ÷ degree ÷ (1 − α)",
            *("1 / ε", "Conductance", "Best conductance"),
            *("★ 20", "80", "320", "edge of the set", "no sharp edge"),
        } <= set(texts_of(drawing))
    assert len(sizes) == 1
    expect(screen.root.locator(".ppr-print")).to_have_count(0)


@pytest.mark.parametrize("case", ["novel", "crowd"])
def test_no_name_in_the_exported_network_covers_a_node_or_a_name(saved, tmp_path, case):
    if case == "novel":
        explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Valjean")
    else:
        explorer = ppr.PathExplorer(ppr.datasets.nested(), [0, 1], eps_min=1e-5, eps=1e-5, size=900)
    screen, members = saved(explorer), set(map(str, explorer.community.nodes))
    (file := tmp_path / "network.svg").write_bytes(drawing := screen.export("Network as SVG"))
    legend = {"seed", "Levels", "tie inside the set", "tie that leaves the set"}
    assert legend <= set(texts_of(drawing))
    assert any("outside neighbours" in text for text in texts_of(drawing))
    screen.page.goto(file.as_uri())
    names = screen.page.locator("svg svg text").evaluate_all(BOXES)
    nodes = screen.page.locator("svg svg > path").evaluate_all(BOXES)
    named = {name["text"] for name in names}
    assert len(nodes) > len(members)
    assert set(map(str, explorer.seeds)) <= named
    assert members <= named if case == "novel" else len(members & named) > 100
    assert overlaps([*itertools.combinations(names, 2), *itertools.product(names, nodes)]) == []
