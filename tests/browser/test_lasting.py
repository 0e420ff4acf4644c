"""Work that is saved from the page, explorers that are freed, and the saved page's search."""

import json
import secrets

import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser import hosts
from tests.browser.conftest import PRELUDE, VIEWPORT
from tests.browser.screen import Screen

COUNT = "len(ipywidgets.widgets.widget._instances)"
OPEN = "ppr.PathExplorer(novel, 'Myriel')"


@pytest.fixture
def notebook(browser, server):
    """With a kernel of its own, in which every widget is counted."""
    with browser.new_context(viewport=VIEWPORT) as context:
        name = secrets.token_hex(4)  # a shared workspace would open other tests' notebooks too
        server.notebook(file := f"{name}.ipynb", *[""] * 4)
        notebook = hosts.Notebook(server, context.new_page(), f"lab/workspaces/{name}/tree", file)
        notebook.kernel.run(f"{PRELUDE}\nimport ipywidgets")
        yield notebook
        assert not hosts.from_widgets(notebook.errors)
        notebook.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")


def run(notebook, source, cell=0):
    notebook.write(source, cell)
    notebook.page.evaluate("jupyterapp.commands.execute('notebook:run-cell').then(() => {})")
    return Screen(notebook.output(cell), notebook.kernel)


def expect_working(screen):
    screen.drawn().search.fill("Jav")
    expect(screen.root.get_by_role("option").first).to_contain_text("Javert")
    screen.search.fill("")


def test_only_what_is_neither_held_nor_shown_is_freed(notebook):
    py = notebook.kernel
    shown = run(notebook, OPEN, cell=1).drawn()
    each = py(COUNT)
    run(notebook, f"held = [{OPEN}]\nheld[0]").drawn()
    for _ in range(4):
        run(notebook, OPEN).drawn()
    py.expect(COUNT, 3 * each)
    assert py("(_.community.size, __, ___, len(Out))") == (10, "", "", 3)
    run(notebook, "1", cell=3)
    assert py("(_, __.community.size)") == (1, 10)
    assert py("Out[2] is _2 is held[0]")
    expect_working(shown)
    expect_working(run(notebook, "display(held[0])", cell=2))

    # After a reload, an output counts as shown before the page has drawn it.
    notebook.page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    address = notebook.page.url
    notebook.page.goto("about:blank")
    py.run(f"del held; unshown = {OPEN}; del unshown")
    assert py(COUNT) == 3 * each
    notebook.page.goto(address)
    notebook.wait_until_ready()
    for cell in range(3):
        expect_working(Screen(notebook.output(cell)))

    notebook.page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 2")
    notebook.command("notebook:delete-cell")
    for cell in (0, 1, 2):
        run(notebook, "1", cell)
    py.expect(COUNT, 0)


def test_views_and_their_boxes_are_freed_with_their_explorer(notebook):
    py, counts = notebook.kernel, []
    source = f"views = {OPEN}.views\nipywidgets.HBox([ipywidgets.VBox([views.slider]), views.plot])"
    kinds, registry = ("PathExplorer", "PartView", "HBox"), COUNT.removeprefix("len")
    n_open = f"sum(type(w).__name__ in {kinds} for w in list({registry}.values()))"
    for _ in range(4):
        run(notebook, source)
        expect(notebook.output().locator('.bqplot path[d*="L"]').first).to_be_attached()
        run(notebook, "views = None", cell=1)
        counts.append(py(n_open))
    assert counts == [4] * 4


def test_an_output_widget_and_a_copied_cell_count_as_showing(notebook):
    py = notebook.kernel
    run(notebook, "out = ipywidgets.Output()\nout", cell=2)
    refill = f"out.clear_output()\nwith out: display({OPEN})"
    captured, counts = Screen(notebook.output(2)), []
    for _ in range(3):
        run(notebook, refill, cell=3)
        captured.drawn()
        py.expect("len(out.outputs)", 1)
        run(notebook, "pass", cell=3)
        counts.append(py(COUNT))
    assert len(set(counts)) == 1
    expect_working(captured)

    run(notebook, f"display({OPEN})").drawn()
    notebook.command("notebook:duplicate-below")
    copy = Screen(notebook.output(1)).drawn()
    run(notebook, "pass")
    expect_working(copy)


def test_work_from_the_menu_and_from_autosave_comes_back(show, lab, tmp_path):
    arguments = f"novel, 'Myriel', autosave={str(tmp_path / 'lasting.json')!r}"
    screen = show(arguments)
    screen.keep("bishop")
    screen.slider.press("End")
    size = screen.drawn().size()
    (file := tmp_path / "work.json").write_bytes(screen.export("Work as JSON"))
    loaded = ppr.PathExplorer.load(file, ppr.datasets.les_miserables())
    assert (list(loaded.kept), loaded.community.size) == (["bishop"], size)

    show(arguments).expect_size(size)
    expect(lab.output()).to_contain_text("Resumed from lasting.json, with 1 kept set.")
    (tmp_path / "lasting.json").write_text("{}")
    screen.slider.press("Home")
    expect(screen.root.get_by_text("saves to lasting-copy-1.json")).to_be_visible()
    assert json.loads((tmp_path / "lasting-copy-1.json").read_text())["kept"]


def test_a_saved_page_fills_its_window_and_finds_its_nodes(saved, page):
    screen = saved(ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel"))
    assert screen.root.bounding_box() == {"x": 0, "y": 0, **VIEWPORT}
    assert page.evaluate("document.documentElement.scrollHeight") == VIEWPORT["height"]
    screen.search.fill("no, such")
    expect(screen.root.get_by_text("No match among the nodes that this page holds")).to_be_visible()
    screen.search.fill("gillenormand")
    options = screen.root.get_by_role("listbox").get_by_role("option")
    expect(options.first).to_have_text("Gillenormanddegree 29")
    expect(options).to_have_count(4)  # the last selects all three
    screen.search.press("Enter")
    expect(screen.details).to_contain_text("Gillenormand")
