"""The installed package on Colab's versions, in the classic notebook and with Colab's cell ids.

pytest does not find this file by itself. .ci/package makes the environment, and names its Python
in COLAB_PYTHON.
"""

import os

import pytest
from jupyter_client import KernelManager
from playwright.sync_api import expect

from tests.browser import hosts
from tests.browser.test_journey import journey
from tests.widget.test_lifetime import open_after

PYTHON = os.environ["COLAB_PYTHON"]
IMPORTS = """
import sys, ipywidgets, pprwidget as ppr
assert ipywidgets.__version__.startswith("7.") and ppr.__file__.startswith(sys.prefix)
"""
# A Label, since the Output of widgetsnbextension 3.6.10 fails to load.
NOTEBOOK = """
explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
summary = ipywidgets.Label()

def follow(_):
    summary.value = f"Python has {explorer.community.size} around {explorer.seeds}"

explorer.observe(follow, "community")
display(summary, explorer)
"""
IS_READY = (
    "window.Jupyter?.notebook?.kernel?.widget_manager && Jupyter.notebook.kernel.info_reply.status"
)
NEW = "ppr.PathExplorer(ppr.datasets.les_miserables(), 'Myriel')"
N_OPEN = "sum(isinstance(w, ppr.PathExplorer) for w in ipywidgets.Widget.widgets.values())"


def test_the_journey(page, tmp_path):
    errors = hosts.watch_errors(page)
    with hosts.serving(tmp_path, ("nbclassic",), PYTHON) as server:
        server.notebook("journey.ipynb", IMPORTS + NOTEBOOK)
        page.goto(server.url("notebooks/journey.ipynb"))
        page.wait_for_function(IS_READY, timeout=1000 * hosts.TIMEOUT)
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        screen = journey(page)
        expect(screen.root.locator('.bqplot path[d*="L"]').first).to_be_attached()
        drawing, frame = map(screen.root.locator, (".plotarea_background", ".ppr-canvas"))
        for width in (1100, 700):
            screen.resize(width)
            hosts.eventually(
                lambda: drawing.bounding_box() == pytest.approx(frame.bounding_box(), abs=1.5)
            )
        assert not hosts.from_widgets(errors)


@pytest.fixture
def run(tmp_path):
    manager = KernelManager()
    manager.kernel_spec.argv[0] = PYTHON
    manager.start_kernel(cwd=tmp_path)
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(hosts.TIMEOUT)

    def run(source, cell):
        """Run a cell as Colab does, and return how many explorers are open after it."""
        return open_after(client, source, {"colab": {"cell_id": cell}}, N_OPEN, hosts.TIMEOUT)

    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_an_explorer_is_freed_once_its_cell_has_run_again(run):
    assert run(IMPORTS, "imports") == 0
    assert run(f"display({NEW})", "first") == 1
    for _ in range(3):
        assert run(f"explorer = {NEW}\nexplorer", "second") <= 3
    assert run("1", "third") == 2
    assert run("pass", "first") == 1
    assert run("del explorer", "third") == 1  # it is still shown
    assert run("pass", "second") == 0
