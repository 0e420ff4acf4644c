"""Draws the pictures in the docs. Give it the folder that holds netscience.gml."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import pprwidget as ppr

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent))
from tests.browser import hosts  # noqa: E402
from tests.browser.screen import Screen  # noqa: E402

CELL = """import pprwidget as ppr
graph = ppr.read_graph({!r}, weight=None)
ppr.PathExplorer(graph, "KUJALA, J", eps=3.6e-3)"""


def main() -> None:
    axes = ppr.ppr_path(ppr.datasets.nested(), 0, eps_min=1e-5).plot()
    axes.figure.savefig(DOCS / "plot.png", dpi=110)
    seeds = ["Myriel", "Napoleon", "Dahlia", "Zephine", "Enjolras", "Combeferre"]
    axes = ppr.find_modules(ppr.datasets.les_miserables(), seeds).plot()
    axes.figure.savefig(DOCS / "modules.png", dpi=130)
    with (
        tempfile.TemporaryDirectory() as scratch,
        hosts.serving(Path(scratch)) as server,
        sync_playwright() as playwright,
    ):
        viewport = {"width": 1380, "height": 900}
        page = hosts.launch(playwright).new_page(viewport=viewport, device_scale_factor=1.5)
        notebook = hosts.Notebook(server, page)
        notebook.start(CELL.format(str(Path(sys.argv[1], "netscience.gml").resolve())))
        Screen(page).drawn().root.screenshot(path=DOCS / "explorer.png")


if __name__ == "__main__":
    main()
