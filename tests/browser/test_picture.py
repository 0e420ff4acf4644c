"""The header, the widget's layout, and the network's Set view. These use saved pages, for speed."""

import io
import math
from xml.etree import ElementTree

import matplotlib.image
import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from pprwidget.api.community import labelled_set_of
from tests.browser.hosts import eventually

INK = """canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(data.buffer)).size;
}"""


@pytest.fixture
def fantine():
    return ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine")


def test_it_opens_on_the_recommended_set_and_the_best_is_one_click_away(saved, fantine):
    screen, path = saved(fantine), fantine.path
    answer = ppr.find_community(path.graph, "Fantine")
    assert answer.size != path.best.size
    expect(screen.status).to_contain_text(f"{answer.size} nodes around Fantine")
    expect(screen.status).to_contain_text(f"A {answer.verdict} community")
    expect(screen.status.get_by_text(labelled_set_of(answer).judgement.reason)).to_be_visible()
    screen.least_conductance()
    screen.expect_size(path.best.size)
    screen.slider.press("Home")
    expect(screen.status).to_contain_text("No community")
    screen.root.get_by_role("button", name="recommended").click()
    assert [row["node"] for row in screen.csv()] == answer.nodes


def test_a_small_component_is_its_own_answer(saved):
    graph = nx.disjoint_union(nx.complete_graph(5), nx.cycle_graph(60))
    screen = saved(ppr.PathExplorer(graph, 0))
    expect(screen.status).to_contain_text("conductance 0 cut 0 volume 20")
    expect(screen.root).to_contain_text("No tie leads outside")
    assert sorted(screen.names()) == list("01234")


def test_a_graph_without_structure_says_so_first_and_can_be_explored(saved):
    explorer = ppr.PathExplorer(nx.gnm_random_graph(500, 3000, seed=1), 5)
    screen = saved(explorer)
    expect(screen.status).to_contain_text("around 5 No community")
    expect(screen.status.get_by_text("No community stands out")).to_be_visible()
    screen.slider.press("Home")
    screen.expect_size(1)


def test_two_panels_share_tabs_and_full_screen_gives_the_height_back(show):
    screen = show("nested, [0, 1], height=640")
    screen.resize(800)
    expect(screen.table).to_be_hidden()
    screen.root.get_by_role("tab", name="Network").press("ArrowRight")
    expect(screen.network).to_be_hidden()
    edge = screen.within(screen.table.get_by_role("columnheader").last, 0)[0]  # it is pinned
    for heading in screen.table.get_by_role("columnheader").all():
        assert not screen.within(heading, 0)[0] + 2 < edge < screen.within(heading, 1)[0] - 2
    screen.button("Full screen").click()
    eventually(lambda: screen.root.evaluate("e => e.offsetHeight === innerHeight"))
    screen.button("Leave full screen").click()
    eventually(lambda: screen.root.evaluate("e => e.offsetHeight"), 640)


def test_the_set_fills_the_network_and_its_neighbours_are_named_though_unreached(saved):
    graph = nx.les_miserables_graph()
    explorer = ppr.PathExplorer(graph, "Fantine", eps_min=8e-3, eps=8e-3)
    screen, members = saved(explorer), explorer.community.nodes
    boundary = nx.node_boundary(graph, members)
    assert boundary - set(explorer.path.nodes)
    expect(screen.root).to_contain_text(f"its {len(boundary)} outside neighbours")
    names = set(screen.names())
    assert set(members) < names <= {*members, *boundary}
    assert names - set(explorer.path.nodes)
    heights = [screen.within(screen.network.get_by_text(name), 0.5)[1] for name in members]
    assert np.ptp(heights) > 0.5 * screen.network.bounding_box()["height"]
    tree = ElementTree.fromstring(screen.export("Network as SVG"))
    assert names <= {text.text for text in tree.iterfind(".//{*}text")}
    n_edges = graph.subgraph(members).number_of_edges() + nx.cut_size(graph, members)
    assert len(tree.findall(".//{*}line")) == n_edges
    assert matplotlib.image.imread(io.BytesIO(screen.export("Network as PNG"))).std() > 0.05


def test_nodes_keep_their_places_when_the_set_grows(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0, eps=1e-4, size=78, selected=30))
    before = screen.ring()
    screen.profile.press("ArrowRight")
    screen.expect_size(79)
    assert math.dist(screen.ring(), before) < 30


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_nodes_glide_unless_motion_is_reduced(saved, fantine, motion):
    fantine.selected = "Fantine"
    screen = saved(fantine)
    screen.page.emulate_media(reduced_motion=motion)
    screen.network.evaluate("""network => {
        window.places = new Set();
        const note = () => places.add(network.querySelector(".ppr-ring")?.getAttribute("cx"));
        note();
        new MutationObserver(note).observe(network, {childList: true, subtree: true});
    }""")
    screen.least_conductance()
    assert (screen.drawn().page.evaluate("places.size") > 2) == (motion != "reduce")


def test_the_wheel_zooms_the_network_and_names_more_until_a_double_click(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0, eps=2e-5, size=320, selected=0))
    home, named = screen.ring(), set(screen.names())
    middle = screen.within(screen.network, 0.5)
    screen.page.mouse.move(*middle)
    screen.page.mouse.wheel(0, -100)
    assert screen.ring() == home  # without the focus, the wheel is the page's
    screen.network.focus()
    screen.page.mouse.wheel(0, -100)
    away = math.exp(1 / 3) * math.dist(home, middle)
    eventually(lambda: math.dist(screen.ring(), middle), pytest.approx(away, abs=3))
    assert set(screen.names()) - named
    screen.page.mouse.dblclick(*screen.within(screen.network, 0.01, 0.01))
    screen.rows().filter(has=screen.page.get_by_title("0", exact=True)).first.click()
    eventually(screen.ring, home)


def test_a_dip_faces_its_gap_and_dragging_there_or_on_the_cursor_cuts(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0, eps=1e-4, size=20))
    x, y = screen.within(screen.plot.locator(".ppr-dot"), 0.5)
    beside = screen.within(screen.profile.locator(".ppr-dot"), 0.5)
    assert beside[1] == pytest.approx(y, abs=0.6)
    screen.drag((x, y), (x, y + 90))
    assert screen.size() > 20
    screen.drag((beside[0], y + 90), (beside[0], y + 2))
    screen.expect_size(20)
    screen.button("By size").click()
    screen.click(screen.within(screen.profile, 0.7, 0.03))
    screen.expect_size(1)


def test_dragging_on_the_strip_slides(saved, fantine):
    screen = saved(fantine)
    strip = screen.root.get_by_role("img", name="Best conductance")
    target = screen.within(strip, 0.8, 0.3)
    screen.drag(screen.within(strip, 0.3, 0.3), target)
    assert screen.within(screen.slider.locator(".ppr-thumb"), 0.5)[0] == pytest.approx(
        target[0], abs=4
    )


def test_many_lines_are_shaded_in_the_page_and_in_its_exports(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), 0))
    assert screen.plot.locator(".ppr-shading").evaluate(INK) > 50
    tree = ElementTree.fromstring(screen.export("Plot as SVG"))
    assert tree.find(".//{*}image").get("href").startswith("data:image/png")
    members = screen.plot.locator(".ppr-members-layer path")
    screen.slider.press("Home")
    screen.profile.press("Home")
    eventually(
        lambda: members.evaluate_all("all => all.map(p => p.getAttribute('d')).join('')").count(
            "M"
        ),
        1,
    )


def test_the_seeds_group_gets_a_colour_however_rare_it_is(saved):
    graph = nx.les_miserables_graph()
    nx.set_node_attributes(graph, {node: f"g{at % 9}" for at, node in enumerate(graph)}, "group")
    graph.nodes["Fantine"]["group"] = "alone"
    screen = saved(ppr.PathExplorer(graph, "Fantine", color_by="group"))
    legend = screen.root.get_by_role("group", name="Legend")
    screen.slider.press("Home")
    before = legend.inner_html()
    assert legend.inner_text().split()[:2] == ["group", "alone"]
    screen.slider.press("End")
    assert legend.inner_html() == before


def test_how_the_input_was_read_is_shown_as_text(saved, fantine, monkeypatch):
    status = fantine._controller.status()
    status |= {"reading": "Read <b>77</b> nodes", "firstEdges": [["<i>a</i>", "b", "2"]]}
    monkeypatch.setattr(fantine._controller, "status", lambda *_: status)
    screen = saved(fantine)
    screen.button("Read <b>77</b> nodes").click()
    expect(screen.root.get_by_role("cell")).to_have_text(["<i>a</i>", "b", "2"])


def test_the_keys_and_the_wheel_work_inside_a_shadow_root(saved, fantine):
    fantine.selected = "Marguerite"
    screen = saved(fantine)
    screen.root.evaluate("""root => {
        const host = document.body.appendChild(document.createElement("div"));
        const style = document.querySelector("style").cloneNode(true);
        host.attachShadow({mode: "open"}).append(style, root);
    }""")
    home = screen.ring()
    screen.network.focus()
    screen.page.mouse.move(*screen.within(screen.network, 0.5))
    screen.page.mouse.wheel(0, 100)
    eventually(lambda: screen.ring() != home)
    screen.button("Export").click()
    screen.page.keyboard.press("ArrowDown")
    expect(screen.root.get_by_role("menuitem", name="Plot as PNG")).to_be_focused()
