"""The widget in a real JupyterLab, with all panels open: a picture, a slide and a mark."""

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
PRELUDE = """
import copy, ipywidgets, numpy as np, scipy.sparse, pprwidget as ppr
explorer = None

def planted(n):
    "Nested communities, with shortcuts that let a diffusion reach them all."
    ends = np.random.default_rng(0).integers(n, size=(2, n // 4))
    shortcuts = scipy.sparse.coo_array((np.ones(n // 4), tuple(ends)), shape=(n, n))
    return ppr.Graph((ppr.datasets.nested(n).to_scipy() + shortcuts + shortcuts.T) > 0)
"""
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
    const isDrawn = () => [line, ".ppr-network text"].every(part => document.querySelector(part));
    while (!isDrawn()) await new Promise(requestAnimationFrame);
    return await new Promise({AFTER_PAINT}) - start;
}}"""
# A move that stays on the same frame paints nothing, and does not count.
RECORD_MOVES = f"""slider => {{
    window.delays = [];
    let shown = slider.ariaValueNow;
    slider.onpointermove = event => {{
        if (slider.ariaValueNow === shown) return;
        shown = slider.ariaValueNow;
        new Promise({AFTER_PAINT}).then(end => delays.push(end - event.timeStamp));
    }};
}}"""
# `followed` is the time from the last key to the last change in the table, or in the set's edge.
RECORD_KEYS = f"""slider => {{
    window.delays = [];
    let pressed = 0;
    slider.onkeydown = ({{timeStamp}}) => {{
        pressed = timeStamp;
        new Promise({AFTER_PAINT}).then(end => delays.push(end - timeStamp));
    }};
    const observer = new MutationObserver(() => window.followed = performance.now() - pressed);
    for (const part of document.querySelectorAll(".ppr-grid, .ppr-edge-layer"))
        observer.observe(part, {{subtree: true, childList: true}});
}}"""
# From the press or the key until the line that says who moved, and the table, have been painted.
RECORD_ANSWERS = f"""root => {{
    window.delays = [];
    const line = root.querySelector(".ppr-changes > span");
    const record = ({{timeStamp}}) => {{
        const observer = new MutationObserver(() => {{
            if (!line.textContent) return;
            observer.disconnect();
            new Promise({AFTER_PAINT}).then(end => delays.push(end - timeStamp));
        }});
        observer.observe(line, {{childList: true}});
    }};
    root.querySelector("[role=grid]").addEventListener("mousedown", record, true);
    root.addEventListener("keydown", event => event.key === "Enter" && record(event), true);
}}"""


def marks(notebook: hosts.Notebook, file: Path, seeds: list[str], rounds: int) -> list[Any]:
    """The median and the slowest time to a new answer, for No, Yes and a hint, each then undone."""
    notebook.kernel.run("explorer and explorer.close()")
    notebook.start(f"explorer = ppr.PathExplorer({str(file)!r}, {seeds!r})\nexplorer")
    screen = Screen(notebook.output(), notebook.kernel).drawn()
    screen.root.evaluate(RECORD_ANSWERS)
    size, hint = screen.size(), screen.root.get_by_label("Rough size")
    others = screen.table.locator("[role=rowgroup] > :not([data-mark])")
    cells: list[Any] = [" ".join(seeds)]
    for action in ("No to", "Yes to", "hint"):
        for at in range(rounds):
            if action == "hint":
                hint.fill(str(size + 10 * at))
                hint.press("Enter")
            else:
                others.nth(at).get_by_role("button", name=action).click()
            time.sleep(2)  # querying the page would delay its painting
            screen.page.wait_for_function(f"delays.length > {at}")
            notebook.kernel.expect("explorer._status['busy']", None)
            screen.drawn().button("Undo").click()
            notebook.kernel.expect("explorer._view['position']['shown']['moves']", None)
            screen.drawn().expect_size(size)
        cells += list(np.percentile(screen.page.evaluate("delays.splice(0)"), [50, 100]))
    return cells


def press_keys(screen: Screen) -> list[float]:
    """The median and the 95th percentile of 40 presses, and when the panels follow a leap."""
    screen.click(screen.within(screen.slider, 0.7))
    screen.drawn().slider.evaluate(RECORD_KEYS)
    for _ in range(40):
        screen.page.keyboard.press("ArrowRight")
        time.sleep(0.15)
    delays = screen.page.evaluate("delays.splice(0)")
    screen.page.keyboard.press("PageDown")
    time.sleep(2)
    return [*np.percentile(delays, [50, 95]), screen.page.evaluate("followed")]


def slide(screen: Screen) -> list[float]:
    """The median and the 95th percentile, over the deeper half, where there is most to draw."""
    screen.slider.evaluate(RECORD_MOVES)
    screen.page.mouse.move(*screen.within(screen.slider, 0.5))
    screen.page.mouse.down()
    for point in [screen.within(screen.slider, share) for share in np.linspace(0.5, 1, 60)]:
        screen.page.mouse.move(*point)
        time.sleep(0.04)
    screen.page.mouse.up()
    return list(np.percentile(screen.page.evaluate("delays"), [50, 95]))


def measure(notebook: hosts.Notebook, name: str, path: str, received: list[int]) -> list[Any]:
    """`path` is the code that computes it. The first picture is timed from a ready path."""
    kernel = notebook.kernel
    kernel.run(f"path = {path}")
    pictures = []
    for _ in range(3):
        kernel.run("explorer and explorer.close(); fresh = copy.deepcopy(path)")
        notebook.write("explorer = ppr.PathExplorer(fresh)\nexplorer")
        received.clear()
        pictures.append(notebook.page.evaluate(FIRST_PICTURE) / 1000)
        screen = Screen(notebook.output(), kernel).drawn()
    megabytes = sum(received) / 1e6
    sizes = kernel("[len(path.nodes), len(path._solved.sweeper.edges[0])]")
    idle = slide(screen)
    notebook.start(BUSY, cell=1)
    notebook.output(1).get_by_text("busy").wait_for()
    busy = slide(screen.drawn())
    return [name, *sizes, pictures[0], np.median(pictures), megabytes, *idle, *busy]


def slider_only(notebook: hosts.Notebook, name: str, path: str, *, parts: bool) -> list[Any]:
    """Three rounds on one explorer, and the median of each figure."""
    shown = "ipywidgets.VBox([explorer.views.plot, explorer.views.slider])" if parts else "explorer"
    notebook.start(f"explorer = ppr.PathExplorer({path})\n{shown}")
    root = notebook.output() if parts else None
    screen = Screen(notebook.output(), notebook.kernel, root).drawn()
    slides = [[*slide(screen.drawn()), *press_keys(screen.drawn())] for _ in range(3)]
    return [name, notebook.kernel("len(explorer.path.nodes)"), *np.median(slides, axis=0)]


def reruns(notebook: hosts.Notebook, cell: str, runs: int, received: list[int]) -> list[Any]:
    """What running a cell again adds after its first run, and what a reload then moves."""
    kernel, page = notebook.kernel, notebook.page
    kernel.run("import gc, ipywidgets, psutil")
    browser = page.context.new_cdp_session(page)

    def megabytes() -> np.ndarray:
        for _ in range(2):  # the first only clears weak references
            browser.send("HeapProfiler.collectGarbage")
        heap = browser.send("Runtime.getHeapUsage")
        resident = kernel.run("gc.collect()", "psutil.Process().memory_info().rss")
        parts = ("usedSize", "embedderHeapUsedSize", "backingStorageSize")  # scripts, DOM, arrays
        return np.array([resident, sum(heap[part] for part in parts)]) / 1e6

    sizes = []
    for run in range(runs + 1):
        notebook.start(cell)
        Screen(notebook.output(), kernel).drawn()
        if run in (0, runs):
            sizes.append(megabytes())
    widgets = kernel("len(ipywidgets.widgets.widget._instances)")
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    received.clear()
    page.reload()
    Screen(notebook.output(), kernel).drawn()
    return [str(runs), *(sizes[1] - sizes[0]), str(widgets), sum(received) / 1e6]


def paths(folder: Path | None, labelled: Path | None, lines: list[int]) -> dict[str, str]:
    """Real graphs at the explorer's own depth, and planted ones that the path covers whole."""
    real = "ppr.ppr_path(ppr.read_graph({!r}), {}, eps_min='auto')"
    planted = "ppr.ppr_grid(planted({}), 0, eps_min={}, n_eps=150)"
    cases = {n: real.format(str(folder / f"{n}.npz"), seed) for n, seed in SEEDS.items() if folder}
    if labelled:
        cases["dblp"] = (
            f"ppr.ppr_path(ppr.read_graph({str(labelled / 'dblp.npz')!r}), 0, eps_min=1e-6)"
        )
    return cases | {f"planted, {n:,}": planted.format(n, 2e-3 / n) for n in lines}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="?", help=f"a folder with {list(SEEDS)} as .npz")
    parser.add_argument("--labelled", type=Path, help="a folder with dblp.npz")
    parser.add_argument("--lines", type=int, nargs="*", default=[2_000, 20_000, 100_000])
    parser.add_argument("--slider", action="store_true", help="time only the slider")
    parser.add_argument("--parts", action="store_true", help="show only the plot and the slider")
    parser.add_argument("--marks", type=Path, metavar="FILE", help="time only marks, on this graph")
    parser.add_argument(
        "--reruns", type=Path, metavar="FILE", help="only count memory, on this graph"
    )
    parser.add_argument("--runs", type=int, default=20, help="for --reruns")
    parser.add_argument("--seeds", nargs="+", action="append", help="for --marks and --reruns")
    parser.add_argument("--rounds", type=int, default=8, help="for --marks")
    arguments = parser.parse_args()
    if (arguments.marks or arguments.reruns) and not arguments.seeds:
        parser.error("--marks and --reruns need --seeds")
    cases = paths(
        *(each and each.resolve() for each in (arguments.graphs, arguments.labelled)),
        arguments.lines,
    )
    print_machine()
    with (
        tempfile.TemporaryDirectory() as scratch,
        hosts.serving(Path(scratch)) as server,
        sync_playwright() as playwright,
    ):
        page = hosts.launch(playwright).new_page(viewport={"width": 1440, "height": 800})
        received: list[int] = []
        page.on("websocket", lambda w: w.on("framereceived", lambda f: received.append(len(f))))
        notebook = hosts.Notebook(server, page)
        notebook.kernel.run(PRELUDE)
        if arguments.slider:
            print_table(
                [
                    "",
                    "trajectories",
                    "drag to paint, ms",
                    "95%",
                    "key to paint, ms",
                    "95%",
                    "at rest, ms",
                ],
                (slider_only(notebook, *case, parts=arguments.parts) for case in cases.items()),
            )
            return
        if file := arguments.reruns:
            notebook.kernel.run(f"graph = ppr.read_graph({str(file.resolve())!r})")
            cell = f"explorer = ppr.PathExplorer(graph, {arguments.seeds[0]!r})\nexplorer"
            print_table(
                ["runs", "kernel grew, MB", "page grew, MB", "widgets open", "a reload moves, MB"],
                [reruns(notebook, cell, arguments.runs, received)],
            )
            return
        if file := arguments.marks:
            print_table(
                [
                    "seeds",
                    "No to paint, ms",
                    "slowest",
                    "Yes, ms",
                    "slowest",
                    "hint, ms",
                    "slowest",
                ],
                (
                    marks(notebook, file.resolve(), each, arguments.rounds)
                    for each in arguments.seeds
                ),
            )
            return
        print_table(
            [
                *("", "trajectories", "edges", "first picture, s", "median of 3", "MB"),
                *("slider to paint, ms", "95%", "busy kernel, ms", "95%"),
            ],
            (measure(notebook, name, path, received) for name, path in cases.items()),
        )


if __name__ == "__main__":
    main()
