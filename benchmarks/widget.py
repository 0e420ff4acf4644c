"""The widget in a real JupyterLab, with all panels open: the first picture, and slider to paint."""

from __future__ import annotations

import argparse
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from common import print_machine, print_table
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.browser import hosts
from tests.browser.screen import Screen

SEEDS = {"usps-3nn": 7575, "senate": 4000, "facebook-jhu": 100}
BUSY = (
    "import time\nend = time.time() + 8\nprint('busy', flush=True)\nwhile time.time() < end: pass"
)

# A message posted from an animation frame is handled once that frame has been painted.
AFTER_PAINT = """done => requestAnimationFrame(() => {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => done(performance.now());
    channel.port2.postMessage(0);
})"""
FIRST_PICTURE = f"""async () => {{
    const start = performance.now();
    jupyterapp.commands.execute("notebook:run-cell");
    const line = '.bqplot path.line[d*="L"]';
    while (!document.querySelector(line)) await new Promise(requestAnimationFrame);
    return await new Promise({AFTER_PAINT}) - start;
}}"""
RECORD_MOVES = f"""slider => {{
    window.delays = [];
    slider.onpointermove = event =>
        event.buttons && new Promise({AFTER_PAINT}).then(end => delays.push(end - event.timeStamp));
}}"""


def slide(screen: Screen) -> list[float]:
    """The median and the 95th percentile, over the deepest quarter, where there is most to draw."""
    screen.slider.evaluate(RECORD_MOVES)
    screen.page.mouse.move(*screen.within(screen.slider, 0.75))
    screen.page.mouse.down()
    for point in [screen.within(screen.slider, share) for share in np.linspace(0.75, 1, 60)]:
        screen.page.mouse.move(*point)
        time.sleep(0.04)
    screen.page.mouse.up()
    return list(np.percentile(screen.page.evaluate("delays"), [50, 95]))


def measure(notebook: hosts.Notebook, file: Path, received: list[int]) -> list[Any]:
    kernel, seed = notebook.kernel, SEEDS[file.stem]
    kernel.run(f"graph = ppr.read_graph({str(file)!r}); ppr.ppr_path(graph, {seed})")
    pictures = []
    for _ in range(3):
        kernel.run("explorer and explorer.close()")
        notebook.write(f"explorer = ppr.PathExplorer(graph, {seed})\nexplorer")
        received.clear()
        pictures.append(notebook.page.evaluate(FIRST_PICTURE) / 1000)
        screen = Screen(notebook.output(), kernel).drawn()
    megabytes = sum(received) / 1e6
    sizes = kernel("[len(explorer.path.nodes), len(explorer.path._solved.sweeper.edges[0])]")
    idle = slide(screen)
    notebook.start(BUSY, cell=1)
    notebook.output(1).get_by_text("busy").wait_for()
    busy = slide(screen.drawn())
    return [file.stem, *sizes, pictures[0], np.median(pictures), megabytes, *idle, *busy]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help=f"a folder with the .npz files of {list(SEEDS)}")
    folder = parser.parse_args().graphs.resolve()
    print_machine()
    with (
        tempfile.TemporaryDirectory() as scratch,
        hosts.serving(Path(scratch)) as server,
        sync_playwright() as playwright,
    ):
        page = hosts.launch(playwright).new_page(viewport={"width": 1400, "height": 1100})
        received: list[int] = []
        page.on("websocket", lambda w: w.on("framereceived", lambda f: received.append(len(f))))
        notebook = hosts.Notebook(server, page)
        notebook.kernel.run("import pprwidget as ppr; explorer = None")
        print_table(
            [
                *("", "trajectories", "edges", "first picture, s", "median of 3", "MB"),
                *("slider to paint, ms", "95%", "busy kernel, ms", "95%"),
            ],
            (measure(notebook, folder / f"{name}.npz", received) for name in SEEDS),
        )


if __name__ == "__main__":
    main()
