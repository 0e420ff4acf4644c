"""Stored widget state, and kernels that go away."""

import re
import subprocess
import sys

import ipywidgets
import nbformat
import pytest
from ipywidgets.embed import embed_minimal_html
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser import cdn, hosts
from tests.browser.screen import Screen
from tests.browser.test_hosts import SHOW

# Each step drops buffers that the one before has sent, and nbconvert keeps them all.
CHANGES = """
explorer.seeds = []
explorer.seeds = "Fantine"
explorer.eps = 1.234e-2
assert explorer._view["extraFrames"]
explorer.eps = explorer.path.best.eps
assert not explorer._view["extraFrames"]
"""


def expect_no_python(screen):
    expect(screen.root.get_by_text("Python is not connected")).to_be_visible()
    expect(screen.search).to_be_disabled()
    screen.slider.press("Home")
    screen.expect_size(1)
    screen.rows().first.click()
    needing_python = "Go deeper|Settings|Refine|Keep$|Remove seed|Use as seed|Select similar"
    expect(screen.button(re.compile(needing_python)).first).to_be_attached()
    for button in screen.button(re.compile(needing_python)).all():
        expect(button).to_be_disabled()


def test_an_nbconvert_page_shows_the_last_state(page, html_manager, tmp_path):
    show = SHOW.replace('"Myriel"', '"Myriel", solver="exact"')  # it has an eps between any two
    cells = [nbformat.v4.new_code_cell(source) for source in (show, CHANGES)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "stored.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to", "html", "stored.ipynb"]
    subprocess.run(command, cwd=tmp_path, env=hosts.Server(tmp_path).environment(), check=True)
    cdn.answer(page, html_manager)
    cdn.open_file(page, tmp_path / "stored.html")
    screen = Screen(page).drawn()
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine", solver="exact")
    assert [row["node"] for row in screen.csv()] == explorer.path.best.nodes
    has_bqplot = all(
        cdn.is_on_npm(f"{model._model_module}@{model._model_module_version}")
        for model in (explorer._figure, explorer._figure.scale_x)
    )
    expect(screen.root.locator(".bqplot")).to_have_count(int(has_bqplot))
    expect_no_python(screen)


@pytest.mark.parametrize("has_bqplot", [True, False])
def test_embedding_works_with_its_defaults_and_so_do_links(
    page, html_manager, has_bqplot, tmp_path
):
    ipywidgets.Widget.close_all()  # every open widget is embedded
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
    size, eps = ipywidgets.IntText(3, description="Cut"), ipywidgets.FloatText(description="Eps")
    ipywidgets.jsdlink((size, "value"), (explorer, "size"))
    ipywidgets.jsdlink((explorer, "eps"), (eps, "value"))
    embed_minimal_html(file := tmp_path / "embedded.html", [size, eps, explorer])
    cdn.answer(page, html_manager, widgets=["anywidget", *["bqplot", "bqscales"] * has_bqplot])
    cdn.open_file(page, file)
    screen = Screen(page).drawn()
    screen.expect_size(3)
    page.get_by_label("Cut", exact=True).fill("5")
    page.keyboard.press("Enter")
    screen.expect_size(5)
    expect_no_python(screen)
    assert float(page.get_by_label("Eps", exact=True).input_value()) == explorer.path.eps[0]


@pytest.mark.parametrize(
    "ending", ["restart()", "shutdown()", "requestExecute({code: 'import os; os._exit(1)'})"]
)
def test_when_the_kernel_ends_its_controls_are_disabled(ending, server, page):
    notebook = hosts.Notebook(server, page, "notebooks", f"{ending[:7]}.ipynb")
    notebook.start(SHOW)
    screen = Screen(page).drawn()
    expect(screen.search).to_be_enabled()
    page.evaluate(f"void jupyterapp.shell.currentWidget.sessionContext.session.kernel.{ending}")
    expect(screen.search).to_be_disabled()
    page.keyboard.press("Escape")  # the dialog that tells of a crash
    expect_no_python(screen)
    screen.slider.press("End")
    screen.rows().nth(1).get_by_role("button", name="No to").click()
    expect(screen.root.get_by_role("alert")).to_contain_text("will not be saved")
