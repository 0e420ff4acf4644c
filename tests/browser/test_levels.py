"""The levels in the plot and the table, and sizes as people type them."""

import itertools

import networkx as nx
import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser.test_plot import BOXES, overlaps, texts_of


def labels(screen):
    return screen.plot.get_by_role("button")


@pytest.mark.parametrize("height", [800, 360])
def test_each_level_is_labelled_and_a_click_shows_who_joined(saved, page, height):
    page.set_viewport_size({"width": 1440, "height": height})
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine")
    screen, levels = saved(explorer), explorer.levels
    expect(labels(screen)).to_have_count(len(levels))
    boxes = labels(screen).locator("rect").evaluate_all(BOXES)
    assert overlaps(itertools.combinations(boxes, 2)) == []
    printed = {text.removeprefix("★ ") for text in texts_of(screen.export("Plot as SVG")) if text}
    assert {str(each.size) for each in levels} <= printed

    at = list(levels.to_frame()["is_answer"]).index(True) + 1
    joiners = set(levels[at]) - set(levels[at - 1])
    labels(screen).nth(at).locator("rect").hover()
    assert screen.plot.locator(".ppr-hover-layer .ppr-selected").get_attribute("d").count(
        "M"
    ) == len(joiners)
    screen.click(screen.within(labels(screen).nth(at).locator("rect"), 0.5))
    screen.expect_size(levels[at].size)
    assert set(screen.drawn().column("Node")[:3]) <= joiners
    screen.tab("Levels")
    assert {row["node"] for row in screen.csv()} == joiners
    screen.plot.press("ArrowLeft")
    assert set(screen.members()) == set(explorer.community)


def test_the_slider_shows_the_best_cut_after_a_level_and_python_follows(show, py):
    screen = show("nested, 0")
    screen.plot.press("ArrowRight")
    py.expect(
        "set(explorer.community) in [set(each) for each in explorer.levels if each.size > 20]"
    )
    screen.slider.press("End")
    screen.expect_size(py("explorer.path.community(explorer.path.eps[-1]).size"))


def test_in_a_saved_page_the_levels_follow_marks(saved):
    screen = saved(ppr.PathExplorer(ppr.datasets.les_miserables(), "Fantine"))
    screen.button("No to Dahlia").click()
    screen.plot.press("ArrowRight")
    assert len(members := screen.members()) > 9
    assert "Dahlia" not in members


def test_a_random_graph_gets_no_colours_and_no_names(saved):
    screen = saved(ppr.PathExplorer(nx.gnm_random_graph(500, 3000, seed=1), 5))
    expect(labels(screen).locator("text").last).to_have_text("no community")
    expect(labels(screen)).to_have_count(1)
    expect(screen.plot.locator(".ppr-members-layer path")).to_have_count(1)


def test_a_level_near_the_rough_size_is_one_click_away(show, py):
    py.run("from sklearn.datasets import load_digits")
    screen = show("ppr.Graph.from_vectors(load_digits().data), 8")
    box = screen.root.get_by_label("Rough size")
    box.fill("abc")
    box.press("Enter")
    expect(screen.root.get_by_role("alert")).to_contain_text("“abc” is no size")
    box.fill("150-200")
    box.press("Enter")
    py.expect("explorer.size_hint", 173)
    screen.root.get_by_role("button", name="Nearer your size").click()
    py.expect("140 < explorer.community.size < 200")


def test_the_makeup_of_texts_counts_words_for_the_set_on_screen(show, py):
    texts = "[f'text {n} is about topic{n // 20} in field{n // 80}' for n in range(1280)]"
    py.run(f"import pandas; texts = pandas.DataFrame({{'text': {texts}}})")
    screen = show("ppr.Graph(nested.to_scipy(), nodes=texts), 0")
    screen.tab("Make-up")
    for word in ("topic0", "field0"):
        expect(screen.rows().first).to_contain_text(word)
        expected = py("explorer.community.makeup('text')[['value', 'count']].values.tolist()")
        assert [[row["value"], int(row["count"])] for row in screen.csv()] == expected
        screen.rows().first.click()
        py.expect("len(explorer.selected)", expected[0][1])
        labels(screen).filter(has_text="80").first.locator("rect").click(force=True)
