"""One short journey in each host: open, slide, search, add a seed, see Python follow, export."""

import csv
import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser import cdn, hosts
from tests.browser.conftest import VIEWPORT
from tests.browser.screen import Screen
from tests.browser.test_views import use
from tests.conftest import unavailable

# The observer writes to an Output, which shows nothing unless it runs within a page's message.
NOTEBOOK = """
import ipywidgets
import pprwidget as ppr
explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
summary = ipywidgets.Output()

@summary.capture(clear_output=True)
def follow(_=None):
    print(f"Python has {explorer.community.size} around {explorer.seeds}")

explorer.observe(follow, "community")
display(summary, explorer)
"""
APPS = {
    "marimo": "marimo run {app} --headless --no-token --host 127.0.0.1 --port {port}",
    "shiny": "shiny run {app} --host 127.0.0.1 --port {port}",
    "panel": "panel serve {app} --address 127.0.0.1 --port {port} --index panel_app "
    "--allow-websocket-origin 127.0.0.1:{port}",
    "solara": "solara run {app} --production --no-open --no-check-version "
    "--host 127.0.0.1 --port {port}",
}
OFFLINE = {
    "MARIMO_SERVER_SKIP_UPDATE_CHECK": "1",
    "SOLARA_TELEMETRY_MIXPANEL_ENABLE": "false",
    "SOLARA_ASSETS_PROXY": "false",
}


def journey(page, download=Screen.csv):
    screen = Screen(page).drawn()
    screen.slider.press("Home")
    expect(page.get_by_text("Python has 1 around ['Myriel']")).to_be_visible()
    screen.search.fill("napol")
    expect(screen.root.get_by_role("listbox").get_by_role("option")).to_have_count(1)
    screen.search.press("Shift+Enter")
    expected = ppr.PathExplorer(ppr.datasets.les_miserables(), ["Myriel", "Napoleon"]).community
    summary = f"Python has {expected.size} around ['Myriel', 'Napoleon']"
    expect(page.get_by_text(summary)).to_be_visible()
    screen.expect_size(expected.size)
    assert [row["node"] for row in download(screen)] == expected.nodes
    return screen


@contextmanager
def running(host, folder):
    port, app = hosts.free_port(), Path(__file__).parent / "apps" / f"{host}_app.py"
    command = [word.format(app=app, port=port) for word in APPS[host].split()]
    private = {f"XDG_{name}_HOME": str(folder) for name in ("CONFIG", "STATE", "CACHE")}

    def is_up():
        assert process.poll() is None, (folder / "log").read_text("utf-8")
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with (folder / "log").open("w") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", *command],
            cwd=folder,
            env=os.environ | OFFLINE | private,
            stdout=log,
            stderr=log,
        )
    try:
        hosts.eventually(is_up, patience=hosts.TIMEOUT)
        yield f"http://127.0.0.1:{port}/"
    finally:
        process.terminate()
        process.wait(hosts.TIMEOUT)


def test_jupyterlab(lab):
    lab.start(NOTEBOOK)
    journey(lab.page)


def test_notebook_7(server, page):
    hosts.Notebook(server, page, "notebooks", "journey.ipynb").start(NOTEBOOK)
    journey(page)


def test_voila(server, page):
    server.notebook("journey-voila.ipynb", NOTEBOOK)
    errors = hosts.watch_errors(page)
    page.goto(server.url("voila/render/journey-voila.ipynb"))
    journey(page)
    page.reload()
    expect(journey(page).root.locator(".bqplot")).to_have_count(1)
    assert not hosts.from_widgets(errors)


def test_firefox(playwright, server, tmp_path):
    def download(screen):
        screen.button("Download CSV").click()
        hosts.eventually(lambda: any(file.stat().st_size for file in tmp_path.glob("*.csv")))
        lines = next(tmp_path.glob("*.csv")).read_text("utf-8-sig").splitlines()
        return csv.DictReader(lines)

    if not hosts.find_firefox():
        unavailable("needs Firefox on the PATH, or named by FIREFOX")
    with hosts.launch_firefox(playwright, tmp_path) as firefox:
        page = firefox.new_page(viewport=VIEWPORT)
        hosts.Notebook(server, page, "notebooks", "firefox.ipynb").start(NOTEBOOK)
        expect(journey(page, download).root.locator(".bqplot")).to_have_count(1)


@pytest.mark.parametrize("host", [host for host in APPS if host == "marimo" or find_spec(host)])
def test_apps(host, page, tmp_path):
    """All but marimo are run only where they are installed: docs/reference/hosts.md says how."""
    cdn.answer(page)
    with running(host, tmp_path) as url:
        page.goto(url)
        screen = journey(page)
        expect(screen.root).to_have_attribute("data-theme", "light")
        # marimo and Panel mount it in a shadow root, which hides where the focus is.
        screen.rows().first.click()
        home = screen.ring()
        screen.network.focus()
        page.mouse.move(*screen.within(screen.network, 0.1, 0.5))
        page.mouse.wheel(0, 100)
        hosts.eventually(lambda: screen.ring() != home)
        screen.button("Export").click()
        page.keyboard.press("ArrowDown")
        expect(screen.root.get_by_role("menuitem").nth(1)).to_be_focused()
        for _ in range(2 * (host == "marimo")):  # the second is a reload
            page.goto(f"{url}?parts=1")
            use(page.get_by_role("group", name="Explorer's"))
