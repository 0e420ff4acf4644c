"""Changing seeds and settings without leaving the widget."""

import re

from playwright.sync_api import expect

from tests.browser.screen import Screen

PROBLEM = (
    "[(problem := explorer.path._solved.problem).solver.name, "
    "*map(problem.options.get, ('alpha', 'rho', 'max_volume'))]"
)


def apply_settings(screen, solver=None, **fields):
    screen.button(re.compile("Settings")).click()
    if solver:
        screen.root.get_by_label("Solver").select_option(solver)
    for name, value in fields.items():
        screen.root.get_by_role("spinbutton", name=name.replace("_", " ")).fill(str(value))
    screen.button("Apply").click()


def test_without_seeds_it_opens_on_the_search_box(lab, py):
    lab.start("explorer = ppr.PathExplorer(novel)\nexplorer")
    screen = Screen(lab.output(), py)
    expect(screen.search).to_be_visible()
    expect(screen.plot).to_be_hidden()
    screen.search.fill("nobody")
    expect(screen.root).to_contain_text("No node matches")
    screen.search.fill("gavr")
    screen.search.press("Enter")
    py.expect("explorer.seeds", ["Gavroche"])
    screen.drawn().expect_size(py("explorer.community.size"))
    screen.button("Remove seed Gavroche").click()
    py.expect("(explorer.seeds, explorer.community is None)", ([], True))
    expect(screen.plot).to_be_hidden()


def test_finding_adding_removing_and_going_back(show, py):
    screen = show("novel, 'Myriel', eps_min=1e-2")
    expect(screen.button("Undo")).to_be_disabled()
    py.run("explorer.size = 3")
    screen.search.fill("Mme")
    options = screen.root.get_by_role("listbox").get_by_role("option")
    expect(options.last).to_have_text("Select all 6 matches")
    second = options.nth(1).locator("span").first.inner_text()
    screen.search.press("ArrowDown")
    screen.search.press("Enter")
    py.expect("explorer.selected", [second])
    expect(screen.details).to_contain_text("Not reached by this path")

    screen.button("Yes").click()
    py.expect("list(explorer.path.seeds)", ["Myriel", second])
    screen.search.fill("Napoleon")
    options.filter(has_text="Napoleon").get_by_title("Add to seeds").click()
    py.expect("list(explorer.path.seeds)", ["Myriel", second, "Napoleon"])
    screen.button("Remove seed Myriel").click()
    py.expect("explorer.seeds", [second, "Napoleon"])
    screen.button("Use as seed").click()
    py.expect("explorer.seeds", [second])
    for seeds in (
        [second, "Napoleon"],
        ["Myriel", second, "Napoleon"],
        ["Myriel", second],
        ["Myriel"],
    ):
        screen.button("Undo").click()
        py.expect("explorer.seeds", seeds)
    screen.expect_size(3)
    screen.button("Undo").click()
    py.expect("explorer.size", None)
    expect(screen.button("Undo")).to_be_disabled()


def test_settings_and_going_back(show, py):
    screen = show("nested, 0")
    apply_settings(screen, alpha=0.9, rho=0.5, Volume_limit=0.1)
    py.expect(PROBLEM, ["path", 0.9, 0.5, 0.1])
    screen.expect_size(py("explorer.community.size"))
    apply_settings(screen, solver="exact", Volume_limit="")
    py.expect(PROBLEM, ["exact", 0.9, 1.0, None])
    screen.button("Undo").click()
    py.expect(PROBLEM, ["path", 0.9, 0.5, 0.1])
    screen.button("Settings").click()
    for name, value in (("alpha", "0.9"), ("rho", "0.5")):
        expect(screen.root.get_by_role("spinbutton", name=name)).to_have_value(value)


def test_going_deeper_resumes_the_work(show, py):
    screen = show("nested, 0, eps_min=1e-3")
    py.run("first = explorer.path")
    screen.button("Go deeper").click()
    py.expect("bool(explorer.path.eps[-1] < 4e-4)")
    assert py(
        "explorer.path._solved.result.n_pushes"
        " < ppr.ppr_path(nested, 0, eps_min=3.2e-4)._solved.result.n_pushes"
    )
    expect(screen.root).to_contain_text(f"{py('len(explorer.path.nodes)')} trajectories")


def test_a_failure_is_shown_and_the_picture_is_kept(show, py):
    screen = show("nested, 0")
    size, alert = screen.size(), screen.root.get_by_role("alert")
    apply_settings(screen, alpha=1.5)
    expect(alert).to_contain_text("alpha must be a number in (0, 1)")
    screen.expect_size(size)
    assert py(PROBLEM) == ["path", 0.99, 0.9, None]
    screen.button("Dismiss").click()
    expect(alert).to_be_hidden()


def test_long_work_shows_progress_and_can_be_cancelled_or_overtaken(show, py):
    screen = show("nested, 0, solver='grid'")
    py.run("import threading; first = explorer.path")
    progress = screen.root.get_by_role("progressbar")
    apply_settings(screen, alpha=0.999999999, Smallest_eps=1e-12)
    expect(progress).to_have_attribute("value", re.compile(r"0\.\d+"))
    screen.slider.press("Home")
    py.expect("explorer.community.size", 1)
    screen.button("Cancel").click()
    expect(progress).to_be_hidden()
    py.expect("any(thread.name == 'pprwidget' for thread in threading.enumerate())", False)
    assert py("explorer.path is first")

    apply_settings(screen, alpha=0.999999999, Smallest_eps=1e-12)
    expect(progress).to_be_visible()
    apply_settings(screen, alpha=0.5, Smallest_eps="")
    py.expect(PROBLEM, ["grid", 0.5, 0.0, None])
    expect(progress).to_be_hidden()


def test_it_says_why_a_path_stopped_short(show):
    screen = show("nested, 0, eps_min=1e-5, max_memory=1e6")
    expect(screen.root.get_by_role("note")).to_contain_text("it met the work limit")
