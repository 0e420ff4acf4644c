"""Yes, No and the size hint in a live explorer, and a header that keeps its three rows."""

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
    star = screen.button(f"{py('explorer.community.size')} nodes, recommended")
    expect(star).to_have_attribute("aria-pressed", "true")


def expect_corrected(screen, py, call):
    """The set is what this call makes of the last one, also once the new path has come."""
    py.run(f"expected = expected.correct({call})")
    py.expect(f"({MEMBERS}, explorer.seeds)", py("(expected.nodes, expected.seeds)"))
    py.expect("list(explorer.path.seeds) == explorer.seeds")
    expect_python_agrees(screen.drawn(), py)


def test_marks_from_the_table_the_network_the_plot_and_the_keys(show, py):
    screen = show("novel, 'Fantine'")
    expect_the_answer(screen, py, ["Fantine"], [], None)
    py.run("expected = explorer.community")
    first, second = py(MEMBERS)[-2:]
    screen.button(f"No to {first}").click()
    expect(screen.status).to_contain_text(f"{first} left")
    expect_corrected(screen, py, f"no={first!r}")
    after_one = py(MEMBERS)

    py.run("explorer.selected = 'Javert'")
    screen.click(screen.ring())
    screen.page.keyboard.press("y")
    expect_corrected(screen, py, "yes='Javert'")
    py.run(f"explorer.selected = [{second!r}, 'Dahlia']")
    expect(screen.details).to_contain_text("and 1 more")
    screen.plot.press("n")
    expect_corrected(screen, py, f"no=[{second!r}, 'Dahlia']")
    expect_code_gives_the_set(screen, py)

    for _ in range(2):
        screen.drawn().button("Undo").click()
    py.expect(f"({MEMBERS}, explorer.seeds)", (after_one, ["Fantine"]))
    screen.drawn().slider.press("End")
    py.expect("bool(explorer.eps == explorer.path.eps[-1])")
    assert first in py("explorer.path.community(explorer.eps).nodes")
    assert first not in py(MEMBERS)
    expect_python_agrees(screen, py)
    expect_code_gives_the_set(screen, py)
    screen.root.get_by_role("button", name="corrected").click()
    py.expect(MEMBERS, after_one)
    screen.button(f"Stop excluding {first}").click()
    py.expect(f"set({MEMBERS}) == set({ANSWER}) and not explorer.exclude")


def test_other_moves_are_counted_pointed_out_and_taken_back(show, py):
    screen = show("novel, 'Gavroche', size=4, selected='Enjolras'")
    before = py(MEMBERS)
    screen.button("Yes").click()
    py.expect("len(explorer.path.seeds)", 2)
    n_others = py("explorer.community.size") - 5
    expect(screen.status).to_contain_text(f"Enjolras joined, and {n_others} others")
    expect(screen.drawn().network.locator(".ppr-moved")).to_have_count(n_others)
    lines = screen.plot.locator(".ppr-moved[data-moved=joined]").get_attribute("d")
    assert lines.count("M") == n_others
    expect(screen.table.locator("[data-moved=joined]").first).to_be_visible()
    screen.button("Only this one").click()
    py.expect(f"set({MEMBERS})", {*before, "Enjolras"})
    expect(screen.button("Only this one")).to_be_hidden()
    expect_code_gives_the_set(screen, py)


def test_review_asks_and_takes_answers_by_key(show, py):
    screen = show("nested, 5")
    py.run("expected = explorer.community")
    screen.tab("Review")
    question = screen.root.get_by_role("group", name="Question")
    for key, way in [("n", "no"), ("y", "yes")]:
        node = py("expected.questions()[0]")
        expect(question).to_contain_text(f"Does {node} belong?")
        screen.page.keyboard.press(key)
        py.expect(f"{node} in explorer.seeds + explorer.exclude")
        py.run(f"expected = expected.correct({way}={node}, asked=True)")
        assert py(MEMBERS) == py("expected.nodes")
    first, second = py("expected.questions(2)")
    expect(question).to_contain_text(f"Does {first} belong?")
    screen.page.keyboard.press("s")
    expect(question).to_contain_text(f"Does {second} belong?")
    rows, members = screen.csv(), py(MEMBERS)
    assert {row["now"] for row in rows} == {"member", "outside"}
    assert all((int(row["node"]) in members) == (row["now"] == "member") for row in rows)
    assert not {int(row["node"]) for row in rows} & set(py("explorer.seeds + explorer.exclude"))


def test_the_size_is_set_from_the_header_and_a_bad_one_changes_nothing(show, py):
    screen = show("novel, ['Marius', 'Cosette']")
    box, before = screen.root.get_by_label("Rough size"), screen.size()
    for bad, why in (("1", "at least 2"), ("many", "is no size")):
        box.fill(bad)
        box.press("Enter")
        expect(screen.root.get_by_role("alert")).to_contain_text(why)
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


def test_the_panels_keep_their_places_and_the_table_eight_rows(saved):
    explorer = ppr.PathExplorer(ppr.datasets.nested(), 0, size_hint=80)
    explorer.keep("first")
    screen = saved(explorer)
    plot, table = screen.plot.bounding_box(), screen.table.bounding_box()
    last = screen.rows().nth(7).bounding_box()
    assert last["y"] + last["height"] <= table["y"] + table["height"]
    screen.root.get_by_role("button", name="more column").click()
    expect(screen.button("Value")).to_be_in_viewport()
    screen.slider.press("Home")
    screen.table.press("n")
    expect(screen.root.get_by_role("alert")).to_be_visible()
    screen.tab("Kept")
    screen.button("Compare first").click()
    expect(screen.comparison).to_be_visible()
    assert screen.plot.bounding_box() == plot
    screen.tab("Compared")
    screen.button("Give the table the whole widget").click()
    expect(screen.plot).to_be_hidden()
    assert all(screen.table.bounding_box()[side] > 2 * table[side] for side in ("width", "height"))
    screen.button("Give the table the whole widget").click()
    assert (screen.plot.bounding_box(), screen.table.bounding_box()) == (plot, table)


def test_a_limit_that_decided_the_answer_is_named(saved):
    explorer = ppr.PathExplorer(nx.les_miserables_graph(), ["Valjean", "Marius"], max_volume=0.1)
    screen = saved(explorer)
    expect(screen.status.get_by_text("so it had to give way")).to_be_visible()
    expect(screen.status.get_by_text("stay inside")).to_be_hidden()
    screen.slider.press("Home")
    expect(screen.status).not_to_contain_text("give way")
