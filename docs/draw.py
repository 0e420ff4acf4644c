"""Makes the manual's pictures, by running each page's examples in JupyterLab."""

import io
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import Locator, expect, sync_playwright

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent))
from tests.browser import hosts  # noqa: E402
from tests.browser.screen import Screen  # noqa: E402
from tests.manual import examples, write_data  # noqa: E402

# Where the tutorial's numbers go: a part, and a point within it
PARTS = [
    (".ppr-headline", 0.75, 0.5),
    (".ppr-plot", 0.2, 0.3),
    (".ppr-band:last-child rect", -0.1, 0.5),
    (".ppr-profile", 0.4, 0.08),
    (".ppr-slider", 0.8, 0.5),
    (".ppr-network", 0.3, 0.88),
    (".ppr-grid", 0.25, 0.5),
]


def open_levels(screen: Screen) -> None:
    screen.tab("Levels")
    screen.root.get_by_role("group", name="Levels").get_by_role("button", name="164").click()


def compare(screen: Screen) -> None:
    screen.tab("Kept")
    screen.button("Compare students").click()


# For each picture: its page, how many of its examples to run, and what to do then
PICTURES: dict[str, tuple[str, int, Callable[[Screen], object] | None]] = {
    "levels": ("../README", 1, None),
    "parts": ("tutorial", 1, None),
    "choosing": ("how-to/levels", 1, open_levels),
    "correcting": ("how-to/correcting", 1, lambda screen: screen.tab("Review")),
    "genes": ("how-to/genes", 1, None),
    "random-genes": ("how-to/genes", 3, None),
    "texts": ("how-to/texts", 1, None),
    "files": ("how-to/files", 1, None),
    "keeping": ("how-to/keeping", 2, compare),
    "dashboard": ("how-to/dashboard", 1, None),
    "figure": ("how-to/figure", 1, None),
    "large": ("how-to/large-graphs", 1, None),
    "paths": ("background/paths", 1, None),
}


def number_parts(image: Image.Image, screen: Screen) -> None:
    pen, (left, top) = ImageDraw.Draw(image), screen.within(screen.root, 0, 0)
    for number, (selector, across, down) in enumerate(PARTS, 1):
        x, y = screen.within(screen.root.locator(selector), across, down)
        pen.circle((x - left, y - top), 13, fill="#b3261e")
        pen.text((x - left, y - top), str(number), "white", ImageFont.load_default(18), "mm")


def result_of(notebook: hosts.Notebook, source: str) -> Locator:
    """The last output of a cell, once it is drawn."""
    notebook.write(source)
    notebook.page.evaluate("jupyterapp.commands.execute('notebook:run-cell').then(() => {})")
    expect(notebook.output()).not_to_contain_text("Traceback")
    notebook.page.wait_for_timeout(4000)
    output = notebook.output().locator(".jp-OutputArea-output").last
    parts = (output.locator(each) for each in (".ppr:not([data-part])", "> img", "> div"))
    return next((each.first for each in parts if each.count()), output)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as scratch,
        hosts.serving(Path(scratch)) as server,
        sync_playwright() as playwright,
    ):
        shared = os.environ.get("PPRWIDGET_DATA", DOCS.parent.parent / "shared")
        write_data(Path(shared), server.folder)
        page = hosts.launch(playwright).new_page(viewport={"width": 1380, "height": 1100})
        notebook = hosts.Notebook(server, page)
        for name in sys.argv[1:] or PICTURES:
            source, n_examples, act = PICTURES[name]
            code = "\n".join(examples(DOCS / f"{source}.md")[:n_examples])
            result = result_of(notebook, code + "\nexplorer" * (name == "keeping"))
            screen = Screen(notebook.output())
            if act:
                act(screen.drawn())
                page.mouse.move(0, 0)
                page.wait_for_timeout(2000)
            image = Image.open(io.BytesIO(result.screenshot())).convert("RGB")
            if name == "parts":
                number_parts(image, screen)
            image.save(DOCS / "pictures" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
