"""Yes, No and the size hint in a live explorer, and a header that keeps its three rows."""

import re

import networkx as nx
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser.test_sets import MEMBERS, expect_code_gives_the_set, expect_python_agrees

MARKS = "(explorer.seeds, explorer.exclude, explorer.size_hint)"
ANSWER = (
    "ppr.find_community(novel, explorer.seeds, exclude=explorer.exclude, "
    "size_hint=explorer.size_hint).nodes"
)


def expect_the_answer(screen, py, *marks):
    py.expect(MARKS, marks)
    assert py(MEMBERS) == py(ANSWER)
    expect_python_agrees(screen.drawn(), py)
    expect(screen.status).not_to_contain_text(re.compile("Edited|Refined"))
    star = screen.button(f"{py('explorer.community.size')} nodes, recommended")
    expect(star).to_have_attribute("aria-pressed", "true")


def test_marks_from_the_table_the_network_the_plot_and_the_keys(show, py):
    screen = show("novel, 'Fantine'")
    expect_the_answer(screen, py, ["Fantine"], [], None)
    first, second, third, fourth = py(MEMBERS)[1:5]
    screen.button(f"No to {first}").click()
    expect(screen.status).to_contain_text(f"{first} left")
    expect_the_answer(screen, py, ["Fantine"], [first], None)

    screen.rows().filter(has_text=second).click()
    screen.click(screen.ring())
    screen.page.keyboard.press("y")
    expect_the_answer(screen, py, ["Fantine", second], [first], None)
    py.run(f"explorer.selected = {third!r}")
    expect(screen.details).to_contain_text(third)
    screen.plot.press("n")
    expect_the_answer(screen, py, ["Fantine", second], [first, third], None)
    screen.rows().filter(has_text=fourth).click()
    screen.button("Yes").click()
    expect_the_answer(screen, py, ["Fantine", second, fourth], [first, third], None)
    expect(screen.status).to_contain_text("with all 3 seeds")
    expect_code_gives_the_set(screen, py)

    for _ in range(2):
        screen.drawn().button("Undo").click()
    expect_the_answer(screen, py, ["Fantine", second], [first], None)
    screen.slider.press("End")
    py.expect("bool(explorer.eps == explorer.path.eps[-1])")
    assert first in py("explorer.path.community(explorer.eps).nodes")
    assert first not in py(MEMBERS)
    expect_python_agrees(screen, py)
    expect_code_gives_the_set(screen, py)
    screen.button(f"Stop excluding {first}").click()
    expect_the_answer(screen, py, ["Fantine", second], [], None)
    screen.button("Clear").click()
    py.expect(MARKS, ([], [], None))


def test_the_size_is_set_from_the_header_and_a_bad_one_changes_nothing(show, py):
    screen = show("novel, ['Marius', 'Cosette']")
    box, before = screen.root.get_by_label("Rough size"), screen.size()
    for bad in ("1", "many"):
        box.fill(bad)
        box.press("Enter")
        expect(screen.root.get_by_role("alert")).to_contain_text("at least 2")
        expect(box).to_have_value("")
    box.fill("5")
    box.press("Enter")
    expect_the_answer(screen, py, ["Marius", "Cosette"], [], 5)
    assert screen.size() < before
    expect(box).to_have_value("about 5")
    screen.slider.press("Home")
    expect(screen.status).to_contain_text("with 1 of 2 seeds")
    screen.root.get_by_role("button", name="recommended").click()
    expect_python_agrees(screen, py)
    box.fill("")
    box.press("Enter")
    expect_the_answer(screen, py, ["Marius", "Cosette"], [], None)


def test_one_click_turns_edits_into_marks(show, py):
    screen = show("novel, 'Myriel', selected='Valjean'")
    screen.button("Add to set").click()
    screen.button("Remove Napoleon").click()
    expect(screen.status).to_contain_text("Edited Valjean joined; Napoleon left")
    screen.button("Use as Yes and No").click()
    expect_the_answer(screen, py, ["Myriel", "Valjean"], ["Napoleon"], None)
    expect(screen.button("Return to it")).to_be_hidden()


def test_the_panels_keep_their_places_and_the_table_eight_rows(saved):
    explorer = ppr.PathExplorer(ppr.datasets.nested(), 0, size_hint=80)
    explorer.keep("first")
    screen = saved(explorer)
    plot, table = screen.plot.bounding_box(), screen.table.bounding_box()
    last = screen.rows().nth(7).bounding_box()
    assert last["y"] + last["height"] <= table["y"] + table["height"]
    screen.root.get_by_role("button", name="more column").click()
    expect(screen.button("If moved")).to_be_in_viewport()
    screen.slider.press("Home")
    screen.table.press("Delete")
    expect(screen.root.get_by_role("alert")).to_be_visible()
    screen.tab("Kept")
    screen.button("Compare first").click()
    expect(screen.comparison).to_be_visible()
    assert screen.plot.bounding_box() == plot
    screen.tab("Boundary")
    screen.button("Give the table the whole height").click()
    assert screen.table.bounding_box()["height"] > 2 * table["height"]


def test_a_limit_that_decided_the_answer_is_named(saved):
    explorer = ppr.PathExplorer(nx.les_miserables_graph(), ["Valjean", "Marius"], max_volume=0.1)
    screen = saved(explorer)
    expect(screen.status.get_by_text("so it had to give way")).to_be_visible()
    screen.slider.press("Home")
    expect(screen.status).not_to_contain_text("give way")
