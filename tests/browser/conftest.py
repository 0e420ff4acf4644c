import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import cdn, hosts
from tests.browser.screen import Screen
from tests.conftest import unavailable

VIEWPORT = {"width": 1400, "height": 1100}
PRELUDE = """
import networkx as nx
import pprwidget as ppr
novel, nested = ppr.datasets.les_miserables(), ppr.datasets.nested()
"""
CLOSE_ALL = (
    "[each.close() for each in list(globals().values()) if isinstance(each, ppr.PathExplorer)]"
)


def pytest_collection_modifyitems(items):
    """A real browser and kernel race with the test. The summary lists each second try."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.flaky(reruns=1))


# For the package and not the session: Playwright keeps an event loop running on the main thread.
@pytest.fixture(scope="package")
def playwright():
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="package")
def browser(playwright):
    if not hosts.find_chromium():
        unavailable("needs Chromium on the PATH, or named by CHROMIUM")
    return hosts.launch(playwright)


@pytest.fixture(scope="package")
def html_manager(request, worker_id):
    return cdn.html_manager(request.config.cache.mkdir(f"html-manager-{worker_id}"))


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with hosts.serving(tmp_path_factory.mktemp("jupyter")) as server:
        yield server


@pytest.fixture
def page(browser):
    with browser.new_context(viewport=VIEWPORT) as context:
        yield context.new_page()


@pytest.fixture(scope="package")
def shared_lab(browser, server):
    permissions = ["clipboard-read", "clipboard-write"]
    with browser.new_context(viewport=VIEWPORT, permissions=permissions) as context:
        notebook = hosts.Notebook(server, context.new_page())
        notebook.kernel.run(PRELUDE)
        yield notebook


@pytest.fixture
def lab(shared_lab):
    """JupyterLab. Any error in its console fails the test."""
    shared_lab.errors.clear()
    yield shared_lab
    shared_lab.kernel.run(CLOSE_ALL)
    expect(Screen(shared_lab.page).root).to_have_count(0)
    shared_lab.page.set_viewport_size(VIEWPORT)
    assert not shared_lab.errors


@pytest.fixture
def py(lab):
    return lab.kernel


@pytest.fixture
def show(lab):
    def show(arguments, *, name="explorer", cell=0):
        lab.start(f"{name} = ppr.PathExplorer({arguments})\n{name}", cell)
        screen = Screen(lab.output(cell), lab.kernel)
        traceback = lab.output(cell).get_by_text("Traceback")
        expect(screen.root.or_(traceback)).to_be_attached(timeout=1000 * hosts.TIMEOUT)
        assert not traceback.count(), lab.output(cell).inner_text()
        # On a slow machine the plain drawing stands in at first.
        expect(screen.root.locator('.bqplot path[d*="L"]').first).to_be_attached()
        return screen.drawn()

    return show


@pytest.fixture
def saved(page, tmp_path):
    errors = hosts.watch_errors(page)

    def saved(explorer):
        explorer.save_html(file := tmp_path / "page.html")
        page.goto(file.as_uri())
        return Screen(page).drawn()

    yield saved
    assert not errors
