"""Previews in the grid, the tooltip, the bottom line, the network and a saved page; and maps."""

import base64
import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from ipywidgets.embed import embed_minimal_html
from PIL import Image
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser import cdn
from tests.browser.screen import Screen

# Each node's image is one shade of grey, which gives its number.
SHADES = """
import numpy as np
asked = []
def shade(node):
    asked.append(node)
    return np.full((8, 8, 3), node % 256, np.uint8)
"""
MARKUP = "<img src='https://example.invalid/a.png'> </script> <b>{}</b>"


def tiles(screen):
    return screen.root.get_by_role("listbox", name="Previews").get_by_role("option")


def tile(screen, name):
    return screen.root.get_by_role("option", name=str(name), exact=True)


def shade_of(image, attribute="src"):
    data = base64.b64decode(image.get_attribute(attribute).split(",")[1])
    return Image.open(io.BytesIO(data)).getpixel((0, 0))[0]


def test_images_are_fetched_as_seen_and_shown_everywhere(show, py):
    py.run(SHADES)
    screen = show("nested, 5, preview=shade, size=400")
    expect(tiles(screen).last.locator("img")).to_be_attached()
    first = [int(each.get_attribute("aria-label")) for each in tiles(screen).all()]
    assert first == py("explorer.community.nodes")[: len(first)]
    typical = py("[n for level in explorer._levels for n in level['joiners']['typical']]")
    py.expect("sorted(asked)", sorted({*first, *typical}))
    assert len(first) < 60
    expect(screen.network.locator("image")).to_have_count(0)

    node = first[2]
    assert shade_of(tile(screen, node).locator("img")) == node % 256
    tile(screen, node).locator("img").hover()
    assert shade_of(screen.root.get_by_role("tooltip").locator("img")) == node % 256
    tile(screen, node).locator("img").click()
    assert shade_of(screen.details.locator("img")) == node % 256
    screen.page.keyboard.press("End")
    last = py("explorer.community.nodes[-1]")
    assert shade_of(tile(screen, last).locator("img")) == last % 256

    py.run("explorer.size = 12")
    screen.expect_size(12)
    thumbnail = screen.drawn().network.locator("image").last
    expect(thumbnail).to_be_attached()
    screen.page.mouse.move(*screen.within(thumbnail, 0.5))
    hovered = screen.network.get_by_role("tooltip").locator("strong").inner_text()
    assert shade_of(thumbnail, "href") == int(hovered) % 256

    screen.button("Show previews in place of the table").click()
    expect(screen.rows().first).to_be_visible()
    expect(tiles(screen)).to_have_count(0)


def test_yes_and_no_on_the_grid_label_the_nodes(show, py):
    py.run(SHADES)
    screen = show("nested, 5, preview=shade")
    member = py("explorer.community.nodes[3]")
    screen.button(f"No to {member}").click()
    py.expect("explorer.exclude", [member])
    expect(tile(screen, member)).to_have_count(0)
    screen.drawn().tab("Review")
    question = screen.root.get_by_role("group", name="Question")
    assert shade_of(question.locator("img")) == py("explorer.community.questions()[0]") % 256
    best, second = py("explorer._view['review']['outsiders'][:2]")
    tile(screen, second).locator("img").click()
    screen.page.keyboard.press("n")
    py.expect("set(explorer.exclude)", {member, second})
    expect(tile(screen, second)).to_have_count(0)
    screen.button(f"Yes to {best}").click()
    py.expect("explorer.seeds", [5, best])


def test_a_slow_or_failing_preview_holds_up_nothing(show, py):
    py.run(
        "import threading\nrelease = threading.Event()\n"
        "def story(name):\n"
        "    if name == 'Myriel': release.wait(120)\n"
        "    return 1 / 0 if name == 'Napoleon' else f'About {name}'"
    )
    screen = show("novel, 'Myriel', preview=story, height=1000")
    expect(tile(screen, "Napoleon")).to_contain_text("Failed: ZeroDivisionError")
    expect(tile(screen, "Geborand")).to_contain_text("About Geborand")
    screen.button("No to Geborand").click()
    py.expect("explorer.exclude", ["Geborand"])
    expect(tile(screen, "Myriel")).to_contain_text("…")
    py.run("release.set()")
    expect(tile(screen, "Myriel")).to_contain_text("About Myriel")


def test_a_saved_page_shows_markup_as_text_and_fetches_nothing(saved, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    explorer = ppr.PathExplorer(ppr.datasets.nested(80), 5, preview=MARKUP.format)
    screen = saved(explorer)
    explorer.close()
    tile(screen, 5).locator(".ppr-preview").click()
    for part in (tile(screen, 5), screen.details, screen.root.get_by_role("tooltip")):
        expect(part).to_contain_text(MARKUP.format(5))
    expect(screen.network).to_contain_text("<img src=")
    expect(screen.root.locator("img, image, a")).to_have_count(0)
    assert not [url for url in requests if not url.startswith(("file:", "blob:"))]


def test_a_notebook_without_its_kernel_opens_on_the_table(page, html_manager, tmp_path):
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel", preview=str.upper)
    embed_minimal_html(tmp_path / "stored.html", [explorer])
    explorer.close()
    cdn.answer(page, html_manager)
    cdn.open_file(page, tmp_path / "stored.html")
    screen = Screen(page).drawn()
    expect(screen.rows().first).to_contain_text("Myriel")
    expect(tiles(screen)).to_have_count(0)


def test_without_previews_nothing_is_added(saved):
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel", selected="Myriel")
    screen = saved(explorer)
    explorer.close()
    expect(screen.rows().first).to_be_visible()
    expect(screen.root.locator(".ppr-preview, .ppr-gallery, [aria-label*=previews]")).to_have_count(
        0
    )


def test_a_square_on_the_ground_is_a_square_on_screen_with_north_up(saved):
    corners = pd.DataFrame({"lat": [60, 60, 60.1, 60.1], "lon": [10, 10.2, 10, 10.2]})
    graph = ppr.Graph(nx.complete_graph(4), nodes=corners)
    explorer = ppr.PathExplorer(graph, 0, selected=[0, 1, 2, 3])
    screen = saved(explorer)
    explorer.close()
    rings = screen.network.locator(".ppr-ring")
    points = np.array([screen.within(ring, 0.5) for ring in rings.all()])
    width, height = np.ptp(points, axis=0)
    assert width == pytest.approx(height, rel=0.02)
    screen.page.mouse.move(points[:, 0].max(), points[:, 1].min())
    expect(screen.root.get_by_role("tooltip").locator("strong")).to_have_text("3")
