"""Python's side of a live page: observers, links, and a kernel that is busy."""

from playwright.sync_api import expect


def test_an_observer_that_fails_is_shown_and_stops_nothing(show, py):
    screen = show("novel, 'Myriel'")
    py.run("seen = []; explorer.observe(lambda _: 1 / 0, 'community')")
    py.run("explorer.observe(lambda change: seen.append(change.new.size), 'community')")
    screen.search.fill("Gavroche")
    expect(screen.root.get_by_role("listbox").get_by_role("option")).to_have_count(1)
    screen.search.press("Shift+Enter")
    expect(screen.root.get_by_role("alert")).to_contain_text("'community' failed with ZeroDivision")
    assert py("explorer.seeds") == ["Myriel", "Gavroche"]
    screen.expect_size(*py("seen"))


def test_jslink_works_both_ways(show, lab, py):
    screen = show("novel, 'Myriel', size=4")
    source = "import ipywidgets as w\nbox = w.IntText(description='Cut')\n"
    lab.start(f"{source}link = w.jslink((explorer, 'size'), (box, 'value'))\nbox", 1)
    box = lab.page.get_by_label("Cut", exact=True)
    expect(box).to_have_value("4")
    box.fill("6")
    box.press("Enter")
    screen.expect_size(6)
    py.expect("explorer.community.size", 6)
    box.fill("999")
    box.press("Enter")
    expect(screen.root.get_by_role("alert")).to_contain_text("size must be")
    expect(box).to_have_value("6")
    screen.profile.press("Home")
    expect(box).to_have_value("1")
    py.run("link.close(); box.close()")


def test_it_slides_while_a_cell_runs_and_python_then_catches_up(show, lab, py, tmp_path):
    screen, flag = show("novel, 'Myriel'"), tmp_path / "flag"
    wait = f"while not os.path.exists({str(flag)!r}): time.sleep(0.05)"
    lab.start(f"import os, time\nprint('running', flush=True)\n{wait}", 1)
    try:
        expect(lab.output(1)).to_contain_text("running")
        screen.slider.press("Home")
        screen.expect_size(1)
        expect(screen.search).to_be_enabled()
    finally:
        flag.touch()
    py.expect("explorer.community.size", 1)
