"""At every width, with long names, no two controls overlap and none is clipped."""

import itertools

from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser.screen import Screen
from tests.browser.test_plot import overlaps

WIDTHS = (480, 604, 760, 1000, 1400)
LONG_NAMES = """
named = nx.les_miserables_graph()
long = lambda name: f"{name}, of the parish of Montreuil-sur-Mer in the Pas-de-Calais"
nx.set_node_attributes(named, {name: long(name[0]) for name in named}, "place of birth or of death")
named = nx.relabel_nodes(named, long)
"""
# Details repeats the reason and Make-up the remark, so those two may shrink to nothing.
# A box that scrolls may cut what it holds, so only the part in sight is compared with the others.
FAULTS = """(root, within) => {
    const CONTROLS = `button:not(.ppr-card-body), input, select, textarea, strong, small,
        caption, [role=slider], [role=application], [role=grid], .ppr-seed, .ppr-verdict,
        .ppr-clip`;
    const nameOf = (each) => (each.ariaLabel || each.textContent).slice(0, 30);
    const faults = [], seen = [];
    for (const each of root.querySelectorAll(`${within} :is(${CONTROLS})`)) {
        if (!each.checkVisibility({visibilityProperty: true}) || !nameOf(each)) continue;
        if (each.parentElement.closest("[role=grid], .ppr-clip, .ppr-tooltip")) continue;
        let {left, right, top, bottom, width} = each.getBoundingClientRect();
        let frame = each;
        while (frame !== root) {
            frame = frame.parentElement;
            const {overflowY} = getComputedStyle(frame), box = frame.getBoundingClientRect();
            if (overflowY === "visible" && frame !== root) continue;
            if (overflowY === "auto")
                [top, bottom] = [Math.max(top, box.top), Math.min(bottom, box.bottom)];
            if (left < box.left - 1 || right > box.right + 1
                || (top < bottom && (top < box.top - 1 || bottom > box.bottom + 1)))
                faults.push(`${nameOf(each)} is clipped`);
        }
        // Text may end in an ellipsis, but enough of it must be left to read.
        const isCut = each.scrollWidth > each.clientWidth + 1
            && !each.matches("input, [role]:not(button), .ppr-reason, .ppr-remark");
        if (isCut && (getComputedStyle(each).textOverflow !== "ellipsis" || width < 28))
            faults.push(`${nameOf(each)} is cut to ${Math.round(width)} px`);
        for (const other of seen) {
            if (other.each.contains(each)) continue;
            if (Math.min(right, other.right) - Math.max(left, other.left) > 1.5
                && Math.min(bottom, other.bottom) - Math.max(top, other.top) > 1.5)
                faults.push(`${nameOf(each)} overlaps ${nameOf(other.each)}`);
        }
        seen.push({each, left, right, top, bottom});
    }
    return seen.length ? faults : ["nothing is shown"];
}"""
# Each piece of text that is on screen, with its box, unless a scrolling table holds it.
TEXTS = """root => {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), found = [];
    while (walker.nextNode()) {
        const node = walker.currentNode, parent = node.parentElement, range = new Range();
        if (!node.data.trim() || parent.closest("[role=grid], tspan")) continue;
        if (!parent.checkVisibility({visibilityProperty: true})) continue;
        range.selectNode(node);
        const frame = (parent.closest("svg") ?? root).getBoundingClientRect();
        for (const {left, top, right, bottom} of range.getClientRects()) {
            const isInside = left >= frame.left - 1 && right <= frame.right + 1
                && top >= frame.top - 2 && bottom <= frame.bottom + 1
                && (parent instanceof SVGElement || parent.scrollWidth <= parent.clientWidth + 1);
            found.push({text: node.data, left, top, right, bottom, isInside});
        }
    }
    return found;
}"""


def faults_at_each_width(screen):
    screen.page.set_viewport_size({"width": 1600, "height": 1000})
    found = []

    def check(state, within=""):
        screen.settle()
        found.extend(f"{width}, {state}: {each}" for each in screen.root.evaluate(FAULTS, within))

    def check_popovers():
        for opener in screen.root.locator(".ppr-opener:visible").all():
            opener.click()
            check(opener.inner_text(), ".ppr-popover")
            screen.page.keyboard.press("Escape")

    for width in WIDTHS:
        screen.resize(width)
        check("at first")
        assert screen.root.evaluate("e => [e.offsetHeight, e.scrollHeight]") == [600, 600]
        for tab in reversed(screen.root.get_by_role("tab").all()):
            tab.click()
            check(tab.inner_text())
        check_popovers()
        if (commands := screen.button("More commands")).is_visible():
            commands.click()
            check("commands")
            check_popovers()
            commands.click()
    return found


def test_a_corrected_set_with_many_marks_fits(show, py):
    py.run(LONG_NAMES)
    screen = show(
        "named, [*map(long, ['Fantine', 'Dahlia', 'Zephine', 'Favourite'])], "
        "exclude=long('Javert'), size_hint=12, selected=long('Valjean')"
    )
    py.run("explorer.keep(long('A set'))")
    screen.button("Yes").click()
    expect(screen.status).to_contain_text("joined")
    py.expect("len(explorer.path.seeds)", 5)
    screen.drawn()
    assert faults_at_each_width(screen) == []


def test_the_overview_fits(lab, py):
    py.run(LONG_NAMES)
    seeds = ["Myriel", "Napoleon", "Dahlia", "Zephine", "Enjolras", "Combeferre", "Jondrette"]
    lab.start(f"explorer = ppr.PathExplorer(named, [*map(long, {seeds})])\nexplorer")
    screen = Screen(lab.output(), py)
    expect(screen.root).to_contain_text("fall into")
    screen.button("Find other communities in the graph").click()
    expect(screen.root).to_contain_text("From")
    assert faults_at_each_width(screen) == []


def test_a_narrow_widget_shows_one_panel_and_the_slider(show, py):
    screen = show("novel, 'Fantine'")
    screen.resize(480)
    panels = {"Plot": screen.plot, "Network": screen.network, "Members": screen.table}
    for name, panel in panels.items():
        screen.tab(name)
        assert [each for each in panels if panels[each].is_visible()] == [name]
        assert panel.bounding_box()["width"] > 350
        expect(screen.slider).to_be_visible()
    screen.slider.press("Home")
    expect(screen.rows()).to_have_count(1)
    screen.button("More commands").click()
    assert screen.export("Plot as SVG").count(b"<path") > 10


def test_no_text_overlaps(saved):
    options = {"selected": [5, 30, 31], "color_by": "level_1", "eps_min": 1e-5, "eps": 1e-5}
    screen = saved(ppr.PathExplorer(ppr.datasets.nested(), [0, 1], size=700, **options))
    screen.page.set_viewport_size({"width": 1800, "height": 600})
    for width in (760, 860, 990, 1250, 1600):
        screen.resize(width)
        texts = screen.drawn().root.evaluate(TEXTS)
        assert len(texts) > 50
        assert [each["text"] for each in texts if not each["isInside"]] == []
        assert overlaps(itertools.combinations(texts, 2), slack=2) == []
