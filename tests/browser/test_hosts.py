"""Other hosts than the usual one, reloads, and no host at all."""

import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser import hosts
from tests.browser.screen import Screen

SHOW = """
import pprwidget as ppr
explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
explorer
"""


def use(screen, kernel):
    """Slide, select and change the seeds, and check each in Python."""
    expect(screen.drawn().root.locator(".bqplot")).to_have_count(1)
    screen.slider.press("Home")
    kernel.expect("explorer.community.size", 1)
    screen.click(screen.within(screen.slider, 0.3))
    screen.rows().nth(1).click()
    kernel.expect("explorer.selected", screen.column("Node")[1:2])
    screen.button("Yes").click()
    kernel.expect("explorer.selected[0] == list(explorer.path.seeds)[-1]")
    screen.drawn()
    screen.expect_size(kernel("explorer.community.size"))


@pytest.mark.parametrize("route", ["lab/workspaces/reload/tree", "notebooks"])
def test_a_reload_keeps_the_state_and_the_link(route, server, page):
    notebook = hosts.Notebook(server, page, route, f"{route[:3]}.ipynb")
    notebook.start(SHOW)
    screen = Screen(page, notebook.kernel)
    use(screen, notebook.kernel)
    screen.profile.press("Home")
    notebook.kernel.expect("explorer.size", 1)
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    page.reload()
    screen.drawn().expect_size(1)
    notebook.kernel.run("explorer.seeds = 'Fantine'")
    use(screen, notebook.kernel)
    assert not hosts.from_widgets(notebook.errors)


def test_where_bqplot_cannot_load_the_plot_is_plain_svg(lab, py):
    py.run("explorer = ppr.PathExplorer(novel, 'Myriel')")
    py.run("explorer._send({'method': 'update', 'state': {'_figure': 'IPY_MODEL_absent'}})")
    lab.start("explorer")
    screen = Screen(lab.output(), py).drawn()
    assert (screen.root.locator(".bqplot").count(), screen.n_curves() >= 77) == (0, True)
    screen.plot.press("ArrowDown")
    py.expect("explorer.selected", ["Myriel"])


def test_a_cold_start_says_that_it_is_compiling(server, page, tmp_path):
    notebook = hosts.Notebook(server, page, "notebooks", "cold.ipynb")
    notebook.start(f"import os\nos.environ['NUMBA_CACHE_DIR'] = {str(tmp_path)!r}{SHOW}")
    expect(notebook.output()).to_contain_text("Compiling the engine")
    screen = Screen(page).drawn()
    expect(notebook.output()).not_to_contain_text("Compiling the engine")
    screen.root.get_by_role("button", name="Settings").click()
    screen.root.get_by_label("Solver").select_option("exact")
    screen.button("Apply").click()
    expect(screen.root).to_contain_text("Compiling the engine")


def test_the_demo_opens_on_a_live_widget(page, tmp_path):
    with hosts.serving(tmp_path, ("pprwidget", "demo")) as server:
        page.goto(server.url(""))
        screen = Screen(page).drawn()
        kernel = hosts.Kernel(server)
        screen.slider.press("Home")
        kernel.expect("explorer.community.nodes", ["Fantine"])


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_saved_page_works_offline(browser, scheme, tmp_path):
    seed = "</script><script>alert(1)</script>"
    graph = ppr.Graph([(seed, 0), *zip(*ppr.datasets.nested(80).to_scipy().nonzero(), strict=True)])
    explorer = ppr.PathExplorer(graph, seed, eps=2.345e-3)
    explorer.save_html(file := tmp_path / "page.html")
    with browser.new_context(offline=True, color_scheme=scheme) as context:
        page, requests = context.new_page(), []
        errors = hosts.watch_errors(page)
        page.on("request", lambda request: requests.append(request.url))
        page.goto(file.as_uri())
        screen = Screen(page).drawn()
        expect(screen.root).to_have_attribute("data-theme", scheme)
        assert [row["node"] for row in screen.csv()] == list(map(str, explorer.community))
        screen.slider.press("End")
        screen.expect_size(explorer.path.community(explorer.path.eps[-1]).size)
        screen.click(screen.within(screen.plot, 0.95, 0.06))
        expect(screen.details).to_contain_text(seed)
        screen.click(screen.within(screen.network.locator(".ppr-ring"), 0.5), shift=True)
        expect(screen.details).to_be_hidden()
        assert len(screen.export("Plot as PNG")) > 50_000
        screen.rows().first.click()
        for name in ("Go deeper", "Refine", "Keep", "Use as seed", "Select similar"):
            expect(screen.button(name)).to_have_count(0)
        expect(screen.button("Settings")).to_have_count(0)
        assert [url for url in requests if not url.startswith("blob:")] == [file.as_uri()]
        assert not errors
