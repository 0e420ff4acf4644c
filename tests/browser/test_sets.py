"""Working with sets in a live explorer."""

import io
import re

import pandas as pd
from playwright.sync_api import expect

from tests.browser.screen import Screen
from tests.browser.test_controller import apply_settings

MEMBERS = "explorer.community.nodes"


def expect_python_agrees(screen, py):
    screen.expect_size(py("explorer.community.size"))
    py.run("members = explorer.community._labelled")
    expect(screen.status).to_contain_text(py("members.judgement.reason"))
    shown = re.search(r"conductance (\d\S*)", screen.status.text_content())[1]
    assert float(shown) == float(f"{py('explorer.community.conductance'):.3g}")
    assert screen.members() == list(map(str, py(MEMBERS)))


def expect_code_gives_the_set(screen, py):
    screen.button("Export").click()
    screen.root.get_by_role("menuitem", name="Copy as Python").click()
    code = screen.root.get_by_label("Python code").input_value()
    screen.page.keyboard.press("Escape")
    assert py.run(f"graph = explorer.path.graph\n{code}", "community.nodes") == py(MEMBERS)


def test_from_no_seeds_to_a_file_of_two_compared_sets(lab, py, tmp_path):
    lab.start("explorer = ppr.PathExplorer(novel)\nexplorer")
    screen = Screen(lab.output(), py)
    expect(screen.root).to_contain_text("From 77 sampled seeds")
    listed = py("ppr.survey(novel)['members'].tolist()")
    rows = screen.root.get_by_role("group", name="Communities", exact=True).get_by_role("button")
    expect(rows).to_have_count(len(listed))
    dots = screen.root.get_by_role("img", name="Community profile").locator("circle")
    expect(dots).to_have_count(len(listed))
    row = rows.first.inner_text()
    dots.last.click()  # the first of the list lies on top
    py.expect("explorer.community is not None")
    (opened,) = [each for each in listed if set(each) == set(py(MEMBERS))]
    assert f"{len(opened)} nodes" in row
    expect(screen.status).to_contain_text(f"nodes including {row.split(',')[0]} and")

    screen.drawn().tab("Review")
    expect(screen.rows().nth(1)).to_contain_text("outside")
    screen.button(f"Yes to {(newcomer := screen.column('Node')[1])}").click()
    py.expect(f"{newcomer!r} in explorer.path.seeds")
    first = set(py(MEMBERS))
    assert first > set(opened)
    screen.drawn()
    expect_python_agrees(screen, py)
    expect_code_gives_the_set(screen, py)
    screen.keep("<i>first</i>")
    py.expect("set(explorer.kept['<i>first</i>']) if explorer.kept else None", first)

    screen.search.fill("Valjean")
    screen.search.press("Enter")
    screen.button("Use as seed").click()
    expect(screen.status).to_contain_text("around Valjean")
    second = set(py(MEMBERS))
    screen.keep("<i>first</i>")
    expect(screen.root.get_by_role("alert")).to_contain_text("already kept")
    screen.root.get_by_label("Name of the set").fill("second")
    screen.button("Keep set").click()

    screen.tab("Kept (2)")
    screen.button("Compare <i>first</i>").click()
    expect(screen.comparison).to_contain_text(f"{len(second - first)} only in the set shown")
    screen.button("Compare second").click()
    expect(screen.comparison).to_contain_text(f"{len(first - second)} only in <i>first</i>")
    jaccard = len(first & second) / len(first | second)
    expect(screen.comparison).to_contain_text(f"overlap {jaccard:.2f}")
    screen.button(f"{len(second - first)} only in second").click()
    py.expect("set(explorer.selected)", second - first)
    screen.tab("Compared")
    for node, where in zip(screen.column("Node"), screen.column("Where"), strict=True):
        assert (where == "shared") == (node in first & second)
        assert (where == "only in second") == (node in second - first)

    py.run(f"explorer.export_kept({str(tmp_path / 'kept.csv')!r})")
    table = pd.read_csv(tmp_path / "kept.csv", index_col="node")
    assert [set(table.index[column == 1]) for _, column in table.items()] == [first, second]
    exported = io.BytesIO(screen.export("Kept sets as CSV"))
    assert table.equals(pd.read_csv(exported, index_col="node"))

    screen.tab("Kept")
    screen.button("<i>first</i>").click()
    py.expect(f"set({MEMBERS})", first)
    screen.expect_size(len(first))


def test_undo_and_redo_cover_marks_cuts_seeds_and_settings(show, py):
    screen = show("novel, 'Myriel'")
    asked = "explorer.seeds, explorer.exclude, explorer.size, explorer._status['settings']"
    state = f"({asked}, {MEMBERS})"
    states = [py(state)]
    for step in (
        lambda: screen.rows().nth(1).get_by_role("button", name="Yes to").click(),
        lambda: screen.drawn().rows().nth(2).get_by_role("button", name="No to").click(),
        lambda: screen.profile.press("ArrowUp"),
        lambda: py.run("explorer.seeds = 'Marius'"),
        lambda: apply_settings(screen.drawn(), alpha=0.9),
    ):
        step()
        py.expect(f"{state} != {states[-1]} and not explorer._status['busy']")
        py.expect("list(explorer.path.seeds) == explorer.seeds")
        states.append(py(state))
        screen.expect_size(len(states[-1][-1]))
    for expected in states[-2::-1]:
        screen.drawn().button("Undo").click()
        py.expect(state, expected)
    expect(screen.button("Undo")).to_be_disabled()
    for expected in states[1:]:
        screen.drawn().root.press("Control+Shift+Z")
        py.expect(state, expected)
    expect(screen.button("Redo")).to_be_hidden()


def test_refine_tells_who_came_and_went(show, py):
    screen = show("novel, 'Valjean', size=20")
    before, after = set(py(MEMBERS)), set(py("explorer.community.refine().nodes"))
    screen.button("Refine").click()
    expect(screen.status).to_contain_text(re.compile("Refined: .* joined"))
    named = screen.status.locator(".ppr-changes > span").get_attribute("title")
    assert set(re.findall(r"[A-Z]\w+", named)) == after ^ before
    expect_python_agrees(screen, py)
    expect_code_gives_the_set(screen, py)
    screen.button("Show who joined and who left").click()
    expect(screen.comparison).to_contain_text(f"{len(before - after)} left")
    py.run("explorer.seeds = 'Myriel'")
    expect(screen.comparison).to_be_hidden()
    expect(screen.button("Refine")).to_be_hidden()
    py.run("explorer.size = explorer.community.size")
    screen.button("Refine").click()
    expect(screen.root.get_by_role("alert")).to_contain_text("Refine changed nothing")


def test_a_node_far_from_the_path_can_join(show, py):
    py.run("apart = nx.disjoint_union(nx.karate_club_graph(), nx.les_miserables_graph())")
    screen = show("apart, 0, size=30")
    screen.search.fill("44")
    screen.search.press("Enter")
    screen.button("Yes").click()
    py.expect("list(explorer.path.seeds)", [0, 44])
    screen.drawn()
    expect_python_agrees(screen, py)
    expect_code_gives_the_set(screen, py)
    expected = py("nx.conductance(apart, explorer.community.nodes, weight='weight')")
    assert abs(py("explorer.community.conductance") - expected) < 1e-12
    assert "44" in screen.names()


def test_pasting_a_list_adds_seeds(show, py):
    screen = show("novel, 'Myriel'")
    for text, seeds in [("Javert\nNobody\nmarius", 3), ("Cosette, Fantine", 5)]:
        screen.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        screen.search.press("Control+V")
        py.expect("len(explorer.seeds)", seeds)
        expect(screen.root.get_by_text("Not found: Nobody.")).to_have_count(int(seeds == 3))


def test_kept_sets_are_renamed_and_replaced_and_no_double_click_acts_twice(show, py):
    screen = show("novel, 'Myriel'")
    py.run("explorer.keep('a'); explorer.size = 4; explorer.keep('b'); explorer.size = 3")
    expect(screen.table).to_contain_text("a; b")
    screen.keep("b")
    screen.button("Replace it").click()
    py.expect("explorer.kept['b'].size", 3)
    screen.tab("Kept")
    screen.button("Rename a").click()
    screen.page.keyboard.type("bishop\n")
    py.expect("list(explorer.kept)", ["bishop", "b"])
    x, y = screen.within(screen.button("Forget bishop"), 0.5)
    screen.page.mouse.click(x, y)
    expect(screen.button("Forget bishop")).to_have_count(0)
    screen.page.mouse.down(click_count=2)  # it meets the next set's button
    screen.page.mouse.up(click_count=2)
    screen.button("Undo").click()
    py.expect("list(explorer.kept)", ["bishop", "b"])


def test_a_csv_whose_labels_excel_would_change_points_to_the_excel_file(show, py):
    screen = show("nx.relabel_nodes(nx.barbell_graph(5, 0), {1: 'SEPT2'}), 0")
    screen.csv()
    expect(screen.root.get_by_role("alert")).to_contain_text("SEPT2")
    assert "SEPT2" in set(pd.read_excel(io.BytesIO(screen.export("Members for Excel")))["node"])
