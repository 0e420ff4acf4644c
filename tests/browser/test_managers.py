"""Mocks of hosts that cannot be run in CI: bqplot that fails or never comes, and VS Code."""

import json
from html import escape

import pytest
from playwright.sync_api import expect

import pprwidget as ppr
from tests.browser import cdn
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
    widget.render({ model, el: document.querySelector("main") ?? document.body });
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


def mount(frame, state, manager):
    frame.add_style_tag(content=state["_css"])
    frame.evaluate(MOUNT, [json.dumps(state, default=list), MANAGERS[manager]])
    return Screen(frame)


def after_mounting(page, state, manager, milliseconds=2000):
    """Time is measured by the page's mock clock, which is paused afterwards."""
    page.clock.install(time=0)
    page.set_content("")
    page.clock.pause_at(60)
    screen = mount(page, state, manager)
    expect(screen.plot).to_be_visible()
    page.screenshot()  # a real frame, in which the plot learns its size
    page.clock.run_for(milliseconds)
    return screen


@pytest.mark.parametrize("manager", MANAGERS)
def test_the_plain_drawing_comes_at_once_or_within_two_seconds(page, state, manager):
    must_wait = "never" in manager or "blank" in manager
    screen = after_mounting(page, state, manager, 2000 if must_wait else 100)
    assert screen.n_curves() >= 77
    expect(screen.search).to_be_enabled()


def test_a_late_bqplot_takes_over(page, state):
    screen = after_mounting(page, state, "the view stays blank")
    page.evaluate("drawLate()")
    expect(screen.lines).to_have_id("late")


def test_a_host_that_gives_no_sign_of_its_kernel_is_judged_by_its_silence(page, state):
    screen = after_mounting(page, state, "no views")
    page.clock.run_for(2000)
    expect(screen.search).to_be_disabled()


def test_the_cdn_refuses_a_version_that_npm_lacks(page):
    assert not cdn.is_on_npm("bqplot@^99.0.0")
    cdn.answer(page)
    versions = ("^0.5", "^99.0.0")
    urls = [f"https://cdn.example/npm/bqplot@{each}/dist/index.js" for each in versions]
    assert [page.goto(url).status for url in urls] == [200, 404]


@pytest.fixture
def webview(page, state):
    """As in VS Code: one frame as tall as the notebook, with no full screen, and widgets on white.

    Its window forwards keys to the editor, which on the desktop then does the copying and pasting.
    """
    content = """<body data-vscode-theme-kind="vscode-dark">
        <main style="background: white"></main>
        <script>
            window.forwarded = [];
            addEventListener("keydown", ({ key }) => forwarded.push(key));
        </script>"""
    page.set_content(
        f"""<iframe sandbox="allow-same-origin allow-scripts allow-downloads allow-forms"
        allow="fullscreen 'none'" width="1300" height="12000" srcdoc="{escape(content)}">"""
    )
    frame = page.frames[1]
    return frame, mount(frame, state, "the model fails").drawn()


def test_vs_code_gets_the_keys_that_the_widget_does_not_handle(webview):
    frame, screen = webview
    for control in (screen.search, screen.slider):
        for keys in ("Control+v", "Meta+v", "Meta+c", "Meta+s"):
            control.press(keys)
    screen.slider.press("ArrowRight")
    forwarded = [key for key in frame.evaluate("forwarded") if key not in ("Control", "Meta")]
    assert forwarded == list("vvcs") * 2


def test_where_full_screen_is_forbidden_it_is_not_offered(webview):
    _, screen = webview
    expect(screen.button("Export")).to_be_visible()
    expect(screen.button("Full screen")).to_have_count(0)


def test_where_full_screen_is_refused_on_request_the_widget_stays_in_place(page, state):
    page.evaluate("Element.prototype.requestFullscreen = () => Promise.reject(), null")
    screen = mount(page, state, "the model fails").drawn()
    place = screen.root.bounding_box()
    screen.button("Full screen").click()
    expect(screen.button("Full screen")).to_have_count(0)
    assert screen.root.bounding_box() == place


def test_it_follows_the_theme_of_vs_code(webview):
    frame, screen = webview
    expect(screen.root).to_have_attribute("data-theme", "dark")
    kinds = {"light": "light", "high-contrast": "dark", "high-contrast-light": "light"}
    for kind, theme in kinds.items():
        frame.evaluate("kind => { document.body.dataset.vscodeThemeKind = `vscode-${kind}` }", kind)
        expect(screen.root).to_have_attribute("data-theme", theme)
