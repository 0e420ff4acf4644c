"""Themes, names, and the images that are exported."""

import io
from xml.etree import ElementTree

import matplotlib.image
import numpy as np
import pytest
from playwright.sync_api import expect

FOCUS = """root => {
    const element = document.activeElement;
    return root.contains(element) ? element.ariaLabel || element.textContent || "?" : null;
}"""


@pytest.fixture(params=["Light", "Dark"])
def theme(request, lab):
    def change(name):
        lab.command("apputils:change-theme", theme=f"JupyterLab {name}")
        expect(lab.page.locator("body")).to_have_attribute(
            "data-jp-theme-name", f"JupyterLab {name}"
        )
        expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)

    change(request.param)
    yield request.param
    change("Light")


def brightness(png):
    return matplotlib.image.imread(io.BytesIO(png))[..., :3]


def test_the_widget_and_its_exported_images_follow_the_theme(show, theme):
    screen = show("novel, 'Fantine', selected='Javert', eps=1e-3, size=70")
    assert (np.median(brightness(screen.root.screenshot())) < 0.2) == (theme == "Dark")
    drawing = screen.export("Plot as SVG")
    assert b"var(" not in drawing
    tree = ElementTree.fromstring(drawing)
    assert {"Javert", "1 / ε", "Best conductance"} <= {
        text.text for text in tree.iterfind(".//{*}text")
    }
    assert sum(path.get("d", "").count("M") for path in tree.iterfind(".//{*}path")) > 77
    pixels = brightness(screen.export("Plot as PNG"))
    assert pixels.shape[1] > 1500
    assert (np.median(pixels) < 0.2) == (theme == "Dark")
    assert (pixels[..., 0] - pixels[..., 2] > 0.2).mean() > 0.002  # the levels in warm colours
    assert (np.abs(pixels.mean(axis=2) - np.median(pixels)) > 0.5).mean() > 0.002  # text and axes


def test_copy_as_python_reproduces_the_set(show, py):
    screen = show("nested, [0, 100], alpha=0.95, max_volume=0.4")
    screen.click(screen.within(screen.slider, 0.6))
    screen.profile.press("PageUp")
    screen.button("Export").click()
    screen.root.get_by_role("menuitem", name="Copy as Python").click()
    expect(screen.root).to_contain_text("Copied")
    py.run("graph = nested\n" + screen.page.evaluate("navigator.clipboard.readText()"))
    py.expect("explorer.size is not None and community.nodes == explorer.community.nodes")
    screen.page.keyboard.press("Escape")
    assert screen.export("Members as CSV").count(b"\n") == screen.size() + 1


def test_every_control_has_a_name_and_is_reached_by_the_tab_key(show):
    screen = show("novel, 'Fantine', selected='Javert', size=5")
    controls = screen.root.locator(
        ":is(button, input, select, [tabindex]):not([tabindex='-1']):visible"
    )
    controls.first.focus()
    reached = []
    while (name := screen.root.evaluate(FOCUS)) is not None and len(reached) < 100:
        reached.append(name)
        screen.page.keyboard.press("Tab")
    assert "?" not in reached
    assert len(reached) == controls.count() > 30
