"""A mock of the hosts that cannot be run here, whose bqplot may fail or never come."""

import json

import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser.screen import Screen

MOUNT = """async ([written, manager]) => {
    const state = JSON.parse(written, (key, value) =>
        key === "bytes" ? new DataView(Uint8Array.from(value).buffer) : value);
    const part = { get: (name) => name === "marks" ? Array(99).fill(part) : { x: part, y: part },
                   set_state() {} };
    const never = () => new Promise(() => {});
    const view = { el: document.createElement("div"), trigger() {}, remove() {} };
    window.drawLate = () => { view.el.innerHTML = '<svg><path id="late" d="M0 0L9 9"/></svg>'; };
    const model = { get: (name) => state[name], set() {}, on() {}, send() {},
                    widget_manager: eval(`(${manager})`) };
    const script = URL.createObjectURL(new Blob([state._esm], { type: "text/javascript" }));
    const widget = (await import(script)).default();
    widget.initialize({ model });
    widget.render({ model, el: document.body });
}"""
MANAGERS = {
    "none": "undefined",
    "no views": "{ get_model: never }",
    "the model fails": "{ get_model: () => Promise.reject('404'), create_view: never }",
    "the model never comes": "{ get_model: never, create_view: never }",
    "an error in its place": "{ get_model: async () => ({ get() {} }), create_view: () => view }",
    "the view fails": "{ get_model: async () => part, create_view() { throw Error('404'); } }",
    "the view never comes": "{ get_model: async () => part, create_view: never }",
    "the view stays blank": "{ get_model: async () => part, create_view: async () => view }",
}


@pytest.fixture(scope="module")
def state():
    explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
    yield explorer.get_state()
    explorer.close()


def two_seconds_after_mounting(page, state, manager):
    """Time is measured by the page's mock clock, which is paused afterwards."""
    page.clock.install(time=0)
    page.set_content(f"<style>{state['_css']}</style>")
    page.clock.pause_at(60)
    page.evaluate(MOUNT, [json.dumps(state, default=list), MANAGERS[manager]])
    screen = Screen(page)
    expect(screen.plot).to_be_visible()
    page.screenshot()  # a real frame, in which the plot learns its size
    page.clock.run_for(2000)
    return screen


@pytest.mark.parametrize("manager", MANAGERS)
def test_the_plain_drawing_comes_within_two_seconds(page, state, manager):
    screen = two_seconds_after_mounting(page, state, manager)
    assert screen.n_curves() >= 77
    expect(screen.search).to_be_enabled()


def test_a_late_bqplot_takes_over(page, state):
    screen = two_seconds_after_mounting(page, state, "the view stays blank")
    page.evaluate("drawLate()")
    expect(screen.lines).to_have_id("late")


def test_a_host_that_gives_no_sign_of_its_kernel_is_judged_by_its_silence(page, state):
    screen = two_seconds_after_mounting(page, state, "no views")
    page.clock.run_for(2000)
    expect(screen.search).to_be_disabled()
