"""An explorer as an analyst sees it: found by role and name, and worked with a real mouse."""

import csv
import io
import math
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.hosts import TIMEOUT

# Where a point of the plot is on screen, by bqplot's own rectangle and scales.
LOCATE = """async (root, [figureId, x, y]) => {
    const area = root.querySelector(".plotarea_background").getBoundingClientRect();
    const output = jupyterapp.shell.currentWidget.content.rendermime
        .createRenderer("application/vnd.jupyter.widget-view+json");
    const figure = await (await output._manager.promise).get_model(figureId);
    const scales = figure.get("marks")[0].get("scales");
    const share = (scale, value) =>
        Math.log(value / scale.get("min")) / Math.log(scale.get("max") / scale.get("min"));
    return [
        area.left + area.width * share(scales.x, x),
        area.bottom - area.height * share(scales.y, y),
    ];
}"""


class Screen:
    def __init__(self, parent, kernel=None, root=None):
        self.root = root or parent.get_by_role("group", name="Path explorer")
        self.page, self.kernel = self.root.page, kernel
        self.status = self.root.get_by_role("status")
        self.slider = self.root.get_by_role("slider", name="eps", exact=True)
        self.plot = self.root.get_by_role("application", name="Solution paths")
        self.network = self.root.get_by_role("application", name="Network")
        self.profile = self.root.get_by_role("slider", name="Set size")
        self.table = self.root.get_by_role("grid")
        self.details = self.root.get_by_role("group", name="Selected node")
        self.search = self.root.get_by_role("combobox", name="Find a node")
        self.comparison = self.root.get_by_role("group", name="Comparison")
        self.lines = self.root.locator('.ppr-canvas path[d*="L"]')

    def drawn(self):
        expect(self.lines.first).to_be_attached(timeout=TIMEOUT * 1000)
        expect(self.root.get_by_text("Laying out")).to_have_count(0, timeout=TIMEOUT * 1000)
        self.root.evaluate("root => root.scrollIntoView({block: 'center'})")
        self.settle()
        expect(self.root.locator("[aria-busy=true]")).to_have_count(0, timeout=TIMEOUT * 1000)
        return self

    def n_curves(self):
        """Curves of one colour share a path."""
        return sum(line.get_attribute("d").count("M") for line in self.lines.all())

    def settle(self):
        self.page.evaluate(
            "new Promise(r => requestAnimationFrame(() => requestAnimationFrame(r)))"
        )

    def resize(self, width):
        self.root.evaluate("(root, width) => { root.style.width = `${width}px` }", width)
        self.settle()
        self.settle()

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=isinstance(name, str))

    def tab(self, name):
        self.root.get_by_role("tab", name=name).click()

    def keep(self, name):
        self.button("Keep").click()
        self.page.keyboard.type(name)
        self.page.keyboard.press("Enter")

    def least_conductance(self):
        self.button("Details").click()
        self.button("Go to the least conductance").click()

    def size(self):
        return int(re.match(r"[\d,]+", self.status.inner_text())[0].replace(",", ""))

    def expect_size(self, size):
        expect(self.status).to_have_text(re.compile(rf"^{size:,} nodes? "))

    def rows(self):
        return self.table.get_by_role("rowgroup").get_by_role("row")

    def column(self, name):
        at = self.table.get_by_role("columnheader").all_inner_texts().index(name)
        return self.rows().evaluate_all(
            "(rows, at) => rows.map(r => r.children[at].textContent)", at
        )

    def locate(self, eps, value):
        figure = self.kernel("explorer._figure.model_id")
        return self.root.evaluate(LOCATE, [figure, 1 / eps, value])

    def on_line(self, node, eps):
        return self.locate(eps, self.kernel(f"float(explorer.path.values({eps})[{node!r}])"))

    def within(self, part, across, down=0.5):
        box = part.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def ring(self):
        """Where the selected node is in the network, once that is at rest."""
        ring = self.drawn().network.locator(".ppr-ring")
        return [round(pixel) for pixel in self.within(ring, 0.5)]

    def names(self):
        return self.drawn().network.locator("text").all_text_contents()

    def click(self, point, *, shift=False):
        if shift:
            self.page.keyboard.down("Shift")
        self.page.mouse.click(*point)
        self.page.keyboard.up("Shift")

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=max(2, round(math.dist(start, end) / 30)))
        self.page.mouse.up()

    def export(self, item):
        self.button("Export").click()
        return self._download(self.root.get_by_role("menuitem", name=item))

    def csv(self):
        content = self._download(self.button("Download CSV")).decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(content, newline="")))

    def members(self):
        """Whichever tab is open."""
        content = self.export("Members as CSV").decode("utf-8-sig")
        return [row["node"] for row in csv.DictReader(io.StringIO(content, newline=""))]

    def _download(self, control):
        with self.page.expect_download() as download:
            control.click()
        return Path(download.value.path()).read_bytes()
