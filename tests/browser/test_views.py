"""The parts of an explorer as widgets of their own, and explorers that are linked."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser import hosts
from tests.browser.screen import Screen
from tests.conftest import ROOT

PARTS = """
import ipywidgets as w, pprwidget as ppr
explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
v = explorer.views
w.HBox([w.VBox([v.plot, v.slider]), v.table])
"""


def part(parent, name):
    return parent.get_by_role("group", name=f"Explorer's {name}")


def parts_screen(parent):
    """A `Screen` over all the parts within `parent`."""
    return Screen(parent, root=parent)


def use(parent):
    """The slider acts on the table, and a row on the plot."""
    screen = parts_screen(parent)
    expect(screen.lines.first).to_be_attached(timeout=60_000)
    screen.slider.press("Home")
    expect(screen.rows()).to_have_count(1)
    screen.rows().first.click()
    expect(screen.plot.locator(".ppr-name").first).to_have_text("Myriel")
    screen.plot.press("Escape")
    screen.plot.press("ArrowRight")
    expect(screen.rows().nth(2)).to_be_visible()


@pytest.mark.parametrize("route", ["lab/workspaces/views/tree", "notebooks", "voila/render"])
def test_parts_work_without_the_whole_and_after_a_reload(route, server, page):
    server.notebook(name := f"views-{route[:3]}.ipynb", PARTS, "")
    if is_notebook := not route.startswith("voila"):
        hosts.Notebook(server, page, route, name).start(PARTS)
    else:
        page.goto(server.url(f"{route}/{name}"))
    errors = hosts.watch_errors(page)
    use(page.get_by_role("group", name="Explorer's"))
    if is_notebook:
        page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    page.reload()
    use(page.get_by_role("group", name="Explorer's"))
    assert not hosts.from_widgets(errors)


def test_parts_fill_their_boxes_and_one_of_them_shows_the_messages(lab, py):
    sized = "v.table.layout = w.Layout(width='300px', height='250px')"
    lab.start(f"{PARTS}\n{sized}\nw.VBox([v.table, v.plot, v.plot])")
    screen = parts_screen(lab.output())
    expect(screen.root.locator(".bqplot")).to_have_count(2)
    table = part(lab.output(), "table")
    assert [table.bounding_box()[side] for side in ("width", "height")] == [300, 250]
    py.run("explorer.set_state({'size': 999})")
    expect(screen.root.get_by_role("alert")).to_have_count(1)

    lab.start("v.header", 1)
    header = part(lab.output(1), "header")
    expect(header.get_by_role("alert")).to_contain_text("size must be")
    expect(screen.root.get_by_role("alert")).to_have_count(0)
    # No network is in the page, and the menu is taller than the header.
    assert b"Napoleon" in parts_screen(header).export("Network as SVG")
    py.run("explorer.seeds = []")
    expect(table).to_contain_text("No seeds yet")


def test_hover_is_shared_with_python_both_ways(show, py):
    screen = show("novel, 'Myriel'")
    screen.rows().nth(2).hover()
    py.expect("explorer.hovered", screen.column("Node")[2])
    screen.search.hover()
    py.expect("explorer.hovered", None)
    py.run("explorer.hovered = 'Napoleon'")
    expect(screen.table.locator(".ppr-hover")).to_contain_text("Napoleon")
    expect(screen.plot.locator(".ppr-hover-layer")).to_contain_text("Napoleon")
    expect(screen.button("Undo")).to_have_attribute("aria-disabled", "true")


def test_explorers_that_share_eps_by_jslink_come_to_rest(show, py):
    first, second = show("nested, 0"), show("nested, 700, eps_min=1e-4", name="other", cell=1)
    py.run("import ipywidgets; link = ipywidgets.jslink((explorer, 'eps'), (other, 'eps'))")
    first.click(first.within(first.slider, 0.2))
    chosen = float(first.slider.get_attribute("aria-valuetext"))
    py.expect("other.eps == other.path.community(explorer.eps).eps > 1e-3")
    assert py("explorer.eps") == pytest.approx(chosen, rel=5e-3)
    first.slider.press("End")
    py.expect("bool(other.eps == other.path.eps[-1] > explorer.eps)")
    expect(second.root.get_by_role("alert")).to_have_count(0)
    py.run("link.close()")


def test_every_selected_node_is_in_sight_or_counted(show, py):
    screen = show("nested, 0")
    py.run("explorer.selected = [700, 900, 1100]")
    expect(screen.network.locator(".ppr-ring")).to_have_count(3)
    screen.tab("Selected (3)")
    assert screen.column("Node") == ["700", "900", "1100"]
    py.run("explorer.selected = list(range(700, 730))")
    expect(screen.root).to_contain_text(re.compile(r"\d+ selected out of sight"))
    py.run("explorer.eps = 2e-5; explorer.size = 320; explorer.selected = []")
    screen.tab("Members")
    py.run("explorer.selected = [*explorer.community.nodes[200:203], 1100]")
    expect(screen.table.locator("[aria-selected=true]")).to_have_count(3)


def test_the_csv_has_the_ranks_and_the_order_of_the_table(show):
    screen = show("novel, 'Valjean'")
    screen.button("All ties").click()
    shown = list(zip(screen.column("Node"), screen.column("Rank"), strict=True))
    assert shown != sorted(shown, key=lambda row: int(row[1]))
    assert [(row["node"], row["rank"]) for row in screen.csv()][: len(shown)] == shown


def test_an_export_straight_after_a_change_waits_for_the_layout(show):
    screen = show("nested, 0")
    screen.root.evaluate("""root => {
        root.querySelector(".ppr-band:last-child").dispatchEvent(new MouseEvent("click"));
    }""")
    drawing = screen.export("Network as SVG")
    assert drawing.count(b"<path") > screen.size() > 300


def test_the_dashboard_runs_in_voila(server, page):
    shutil.copy(ROOT / "notebooks" / "9-dashboard.ipynb", server.folder)
    page.goto(server.url("voila/render/9-dashboard.ipynb"))
    screen = parts_screen(page.locator("body"))
    expect(screen.lines.first).to_be_attached(timeout=60_000)
    orange = page.locator('.dot[style*="rgb(230, 159, 0)"]')
    expect(orange.first).to_be_attached()
    before = orange.count()
    x, y = screen.within(page.locator(".dot").first, 0.5)  # a 0, where the seed was an 8
    page.mouse.move(x - 12, y - 12)
    page.mouse.down()
    for corner in [(x + 12, y - 12), (x + 12, y + 12), (x - 12, y + 12)]:
        page.mouse.move(*corner, steps=3)
    page.mouse.up()
    expect(orange).not_to_have_count(before)
    expect(screen.plot).to_be_visible()
    page.locator(".ppr-tile .ppr-preview").first.hover()
    expect(page.locator('.dot[style*="stroke-width: 6"]')).to_have_count(1)
