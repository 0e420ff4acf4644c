"""The slider, the plot, and staying in step with Python."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.hosts import eventually
from tests.browser.screen import Screen

FANTINE = "novel, 'Fantine', eps=1e-4"


def test_the_main_job_on_netscience(show, py, shared, tmp_path):
    file = str(shared / "files" / "netscience.gml")
    screen = show(f"ppr.read_graph({file!r}, weight=None), 'KUJALA, J'")
    screen.expect_size(py("explorer.path.recommended.size"))
    expect(screen.root.locator(".bqplot")).to_have_count(1)
    expect(screen.root).to_contain_text("379 trajectories, all drawn")
    target = screen.locate(1e-3, 1)[0], screen.within(screen.slider, 0)[1]
    screen.drag(screen.within(screen.slider, 0.9), target)
    expect(screen.status).to_contain_text("59 nodes around KUJALA, J")
    expect(screen.status).to_contain_text("conductance 0.0099 cut 3 volume 303")
    py.expect("explorer.community.size", 59)
    assert py("explorer.eps") == pytest.approx(1e-3, rel=0.03)

    screen.click(screen.on_line("KUJALA, J", 1e-2))
    py.expect("explorer.selected", ["KUJALA, J"])
    py.run(f"explorer.export({str(tmp_path / 'set.txt')!r})")
    members = py("explorer.community.nodes")
    assert [row["node"] for row in screen.csv()] == members
    assert (tmp_path / "set.txt").read_text().splitlines() == members


def test_the_slider_by_keyboard(show, py):
    screen = show(FANTINE)
    screen.slider.press("End")
    py.expect("bool(explorer.eps == explorer.path.eps[-1])")
    screen.slider.press("Home")
    py.expect("bool(explorer.eps == explorer.path.eps[0])")
    screen.expect_size(1)
    seen = [py("explorer.eps")]
    for key in ("ArrowRight", "PageUp", "PageUp"):
        screen.slider.press(key)
        py.expect(f"explorer.eps < {seen[-1]}")
        seen.append(py("explorer.eps"))
    screen.slider.press("PageDown")
    py.expect("explorer.eps", seen[2])
    expect(screen.slider).to_have_attribute("aria-valuenow", "21")


@pytest.mark.parametrize("solver", ["path", "grid", "push", "exact"])
def test_the_page_and_python_agree_wherever_the_slider_is(show, py, solver):
    screen = show(f"novel, ['Marius', 'Myriel'], solver={solver!r}")
    for share in (0.15, 0.4, 0.8):
        screen.click(screen.within(screen.slider, share))
        rows = screen.csv()
        py.expect("explorer.community.nodes", [row["node"] for row in rows])
        expected = py("explorer.community.to_frame().to_dict('records')")
        for row, truth in zip(rows, expected, strict=True):
            assert {name: float(row[name]) for name in truth} == pytest.approx(truth, rel=1e-6)
        shown = re.findall(
            r"(?:conductance|cut|volume|eps) ([\d.,e-]+\d|\d)", screen.status.text_content()
        )
        truth = py(
            "[getattr(explorer.community, n) for n in ('conductance', 'cut', 'volume', 'eps')]"
        )
        assert [float(text.replace(",", "")) for text in shown] == pytest.approx(truth, rel=6e-3)


def test_an_eps_from_python_between_two_frames_shows_exactly(show, py):
    screen = show("nested, 0, solver='exact'")
    py.run("explorer.eps = 0.0061234")
    expect(screen.status).to_contain_text("eps 6.12e-3")
    values = [float(row["value"]) for row in screen.csv()]
    assert values == pytest.approx(py("explorer.community.to_frame()['value'].tolist()"), rel=1e-6)
    cursor = screen.plot.locator(".ppr-cursor").bounding_box()
    thumb = screen.within(screen.slider.locator(".ppr-thumb"), 0.5)[0]
    assert [cursor["x"], thumb] == pytest.approx([screen.locate(0.0061234, 1)[0]] * 2, abs=1.5)


def test_it_says_when_the_set_holds_over_half_of_the_volume(show, py):
    screen = show(FANTINE)
    expect(screen.status).to_contain_text("more than half of the volume")
    py.run("explorer.eps = 5e-3")
    expect(screen.status).not_to_contain_text("more than half")


def test_hovering_clicking_and_clearing(show, py):
    screen = show(FANTINE)
    x, y = screen.on_line("Fantine", 1.5e-2)
    screen.page.mouse.move(x, y - 3)
    expect(screen.plot.get_by_role("tooltip")).to_contain_text("Fantine")
    expect(screen.table.locator(".ppr-hover")).to_contain_text("Fantine")
    expect(screen.network.locator(".ppr-hover-ring")).to_have_count(1)
    screen.click((x, y - 3))
    py.expect("explorer.selected", ["Fantine"])
    expect(screen.plot.locator("text", has_text="Fantine")).to_be_visible()

    lowest = py("explorer.path.values(1.3e-3).index[-1]")
    screen.button("Zoom out of the plot").click()
    x, y = screen.drawn().on_line(lowest, 1.3e-3)
    screen.click((x, y + 2), shift=True)
    py.expect("(explorer.selected[0], len(explorer.selected))", ("Fantine", 2))
    # Several characters may share the lowest line.
    picked, least = py(f"explorer.path.values(1.3e-3)[[explorer.selected[1], {lowest!r}]].tolist()")
    assert picked == pytest.approx(least, rel=0.01)
    screen.click((x, y + 2), shift=True)
    py.expect("explorer.selected", ["Fantine"])
    screen.page.keyboard.press("Escape")
    py.expect("explorer.selected", [])

    for _ in range(2):
        screen.plot.press("ArrowDown")
    py.expect("explorer.selected == [explorer.community.nodes[1]]")
    screen.click(screen.within(screen.plot, 0.15, 0.9))
    py.expect("explorer.selected", [])


def test_a_box_selects_the_lines_that_it_meets(show, py):
    screen = show("nested, 0")
    values = py("explorer.path.values(3e-5).tolist()")
    gap = (values[19] * values[20]) ** 0.5
    screen.drag(screen.locate(4e-5, 1.1 * values[0]), screen.locate(3e-5, gap))
    py.expect("sorted(explorer.selected)", list(range(20)))


def test_zooming_and_resetting(show, py):
    screen = show("novel, 'Fantine'")
    whole = screen.locate(1e-2, 0.05)
    screen.button("Box zoom").click()
    screen.drag(screen.locate(2e-2, 0.2), screen.locate(2e-3, 3e-3))
    eventually(lambda: screen.locate(1e-2, 0.05) != whole)
    assert screen.locate(2e-3, 1)[0] == pytest.approx(screen.within(screen.slider, 1)[0], abs=8)
    screen.click(screen.on_line("Fantine", 1e-2))
    py.expect("explorer.selected", ["Fantine"])
    screen.click(screen.within(screen.slider, 0.5))
    eventually(lambda: py("explorer.eps"), pytest.approx(40e-6**0.5, rel=0.05))
    screen.button("Reset zoom").click()
    eventually(lambda: screen.locate(1e-2, 0.05), whole)
    screen.button("Zoom in on the plot").click()
    eventually(lambda: screen.locate(1e-2, 0.05) != whole)
    screen.page.mouse.dblclick(*screen.within(screen.plot, 0.5))
    eventually(lambda: screen.locate(1e-2, 0.05), whole)
    screen.button("Zoom in on the plot").click()
    eventually(lambda: screen.locate(1e-2, 0.05) != whole)
    screen.button("Zoom out of the plot").click()
    eventually(lambda: screen.locate(1e-2, 0.05), whole)


def test_playing_and_pausing(show, py):
    screen = show(FANTINE)
    screen.slider.press("Home")
    screen.button("Play").click()
    py.expect("explorer.eps < 0.01")
    screen.button("Pause").click()
    expect(screen.button("Play")).to_be_visible()
    text = screen.slider.get_attribute("aria-valuetext")
    eventually(lambda: py("explorer.eps"), pytest.approx(float(text), rel=5e-3))


def test_a_node_can_be_selected_though_its_line_is_not_drawn(show, py):
    screen = show("ppr.datasets.nested(20_000), 0, rho=0, eps_min=4e-7")
    total = py("len(explorer.path.nodes)")
    expect(screen.root).to_contain_text(f"{total:,} trajectories, shaded by density")
    value = py("float(explorer.path.values(6e-7).iloc[3000])")
    screen.button("Zoom out of the plot").click()
    screen.root.locator(".ppr-levels-layer").evaluate("labels => labels.remove()")
    screen.click(screen.drawn().locate(6e-7, value))
    py.expect("len(explorer.selected)", 1)
    picked = py("float(explorer.path.values(6e-7)[explorer.selected[0]])")
    assert picked == pytest.approx(value, rel=0.15)
    screen.button("Region").click()
    expect(screen.root).to_contain_text(f"Left out: the last {total - 5000:,} nodes")
    py.run("explorer.selected = explorer.path.nodes[-1]")
    expect(screen.plot.locator("text", has_text=str(py("explorer.selected[0]")))).to_be_visible()
    assert "L" in screen.plot.locator(".ppr-selected").get_attribute("d")


def test_labels_stay_text(show, py):
    labels = ['<img src=x onerror="window.hacked=1">', "=cmd|' /C calc'!A0", "$x^2$ é", 2**63 + 1]
    py.run(f"odd = nx.relabel_nodes(nx.barbell_graph(4, 0), dict(enumerate({labels!r})))")
    py.run("nx.set_node_attributes(odd, '@<i>', '<b>')")
    screen = show(f"odd, {labels[0]!r}, selected={labels!r}, color_by='<b>'")
    assert sorted(screen.column("Node")) == sorted(map(str, labels))
    assert screen.root.locator("img, b, mjx-container").count() == 0
    assert {row["node"] for row in screen.csv()} >= {"'" + labels[1], labels[2], str(labels[3])}
    assert {row["<b>"] for row in screen.csv()} == {"'@<i>"}
    screen.rows().filter(has_text=str(labels[3])).click()
    py.expect("explorer.selected", [labels[3]])


def test_two_widgets_are_apart_and_two_views_are_together(show, lab, py):
    first = show(FANTINE)
    other = show("nested, 0", name="other", cell=1)
    size = first.size()
    other.slider.press("Home")
    py.expect("(other.community.size, explorer.community.size)", (1, size))

    lab.start("explorer", cell=1)
    twin = Screen(lab.output(1), py).drawn()
    twin.slider.press("Home")
    first.expect_size(1)
    twin.rows().first.click()
    expect(first.details).to_contain_text("Fantine")
    lab.start("pass", cell=1)
    expect(twin.root).to_have_count(0)
    py.run("explorer.seeds = 'Javert'")
    expect(first.drawn().rows().first).to_contain_text("Javert")
    first.click(first.on_line("Javert", py("explorer.eps")))
    py.expect("explorer.selected", ["Javert"])
