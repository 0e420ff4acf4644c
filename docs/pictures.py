"""Draws the pictures in the docs, and the README's animation."""

import io
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw
from playwright.sync_api import Locator, expect, sync_playwright

import pprwidget as ppr

DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(DOCS.parent))
from tests.browser import hosts  # noqa: E402
from tests.browser.screen import Screen  # noqa: E402

CELL = """import pprwidget as ppr
ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine")"""
POINTER = [(0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14)]


class Animation:
    """Screenshots of the widget, with a pointer drawn in, since they hold none."""

    def __init__(self, screen: Screen) -> None:
        self.screen, self.pointer = screen, screen.within(screen.root, 0.6, 0.11)
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def hold(self, milliseconds: int) -> None:
        self.still = Image.open(io.BytesIO(self.screen.drawn().root.screenshot())).convert("RGB")
        self.add(milliseconds)

    def add(self, milliseconds: int) -> None:
        left, top = self.screen.within(self.screen.root, 0, 0)
        outline = [(self.pointer[0] - left + x, self.pointer[1] - top + y) for x, y in POINTER]
        frame = self.still.copy()
        ImageDraw.Draw(frame).polygon(outline, fill="black", outline="white")
        self.frames.append(frame)
        self.durations.append(milliseconds)

    def click(self, target: Locator, steps: int = 10) -> None:
        if target.bounding_box()["y"] > self.screen.within(self.screen.table, 0, 0.9)[1]:
            target.evaluate("row => row.closest('[role=grid]').scrollBy(0, 80)")
            self.hold(500)
        (x0, y0), (x1, y1) = self.pointer, self.screen.within(target, 0.6, 0.7)
        for step in range(1, steps + 1):
            self.pointer = x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps
            self.add(50)
        self.screen.page.mouse.move(*self.pointer)
        self.hold(700)
        self.screen.click(self.pointer)

    def save(self, file: Path) -> None:
        # With one palette for all, a frame stores only what has changed.
        width, height = self.still.size
        strip = Image.new("RGB", (width, height * len(self.frames)))
        tops = range(0, strip.height, height)
        for top, frame in zip(tops, self.frames, strict=True):
            strip.paste(frame, (0, top))
        strip = strip.quantize(255)
        first, *rest = (strip.crop((0, top, width, top + height)) for top in tops)
        first.save(file, save_all=True, append_images=rest, duration=self.durations, loop=0)


def animate(screen: Screen) -> Animation:
    animation = Animation(screen)
    animation.hold(3000)
    answer = screen.root.locator(".ppr-question").get_by_text("Yes", exact=True)
    rejection = screen.rows().filter(has_text="Perpetue").get_by_text("No", exact=True)
    for tab, name, button in ("Review", "Simplice", answer), ("Members", "Perpetue", rejection):
        animation.click(screen.root.get_by_role("tab", name=tab))
        expect(button).to_be_attached()
        animation.hold(1500)
        animation.click(button)
        expect(screen.root.get_by_role("group", name="Seeds")).to_contain_text(name)
        # Another node's button is now under the pointer.
        animation.pointer = screen.within(screen.root, 0.9, 0.96)
        screen.page.mouse.move(*animation.pointer)
        screen.page.wait_for_timeout(2000)  # the path of the new seeds follows
        animation.hold(3000)
    return animation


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
        page = hosts.launch(playwright).new_page(viewport={"width": 1320, "height": 900})
        hosts.Notebook(server, page).start(CELL)
        animate(Screen(page).drawn()).save(DOCS / "explorer.gif")


if __name__ == "__main__":
    main()
