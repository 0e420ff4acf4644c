"""A real Jupyter server, Chromium, and a client of the notebook's kernel. Benchmarks use them."""

import ast
import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
import zmq
from jupyter_client import BlockingKernelClient

TIMEOUT = 60  # seconds
# The address bar's popups are web pages, which cost a second of CPU for each new context. This list
# replaces Playwright's own, so all but its first line repeats that.
UNWANTED = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,"
    "AimEnabled,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,"
    "DialMediaRouteProvider,GlobalMediaControls,HttpsUpgrades,LensOverlay,MediaRouter,"
    "NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,Translate"
)
QUIET = [
    f"--disable-features={UNWANTED}",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
SETTINGS = {
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)


def find_firefox():
    names = ("firefox-esr", "firefox")
    return os.environ.get("FIREFOX") or next(filter(None, map(shutil.which, names)), None)


def launch_firefox(playwright, downloads):
    """An ordinary Firefox tells Playwright of no download, so they go to a folder."""
    preferences = {
        "browser.download.alwaysOpenPanel": False,
        "app.update.disabledForTesting": True,
        "datareporting.policy.dataSubmissionEnabled": False,
        "toolkit.telemetry.enabled": False,
        "network.dns.disabled": True,  # the servers are reached by IP address
    }
    return playwright.firefox.launch(
        channel="moz-firefox",
        executable_path=find_firefox(),
        downloads_path=downloads,
        firefox_user_prefs=preferences,
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(probe, expected=True, patience=15):
    deadline = time.monotonic() + patience
    while (found := probe()) != expected and time.monotonic() < deadline:
        time.sleep(0.05)
    assert found == expected


def watch_errors(page):
    errors = []
    page.on("pageerror", lambda error: errors.append(f"{error.message}\n{error.stack}"))
    page.on(
        "console",
        lambda note: note.type == "error" and errors.append(f"{note.text} {note.location['url']}"),
    )
    return errors


def from_widgets(errors):
    """Notebook 7 and Voila log errors of their own with no widget open. Ours come from a blob."""
    return [error for error in errors if re.search("blob:|anywidget|bqplot|bqscales", error)]


class Server:
    def __init__(self, folder):
        self.folder, self.token = folder, secrets.token_hex(16)
        self.kernels, self.port = [], free_port()

    def url(self, route):
        return (
            f"http://127.0.0.1:{self.port}/{route}{'&' if '?' in route else '?'}token={self.token}"
        )

    def is_up(self):
        # It answers requests earlier, while the demo is still running its cells.
        return "is running at" in (self.folder / "server.log").read_text("utf-8", "replace")

    def notebook(self, name, *sources):
        kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernelspec})
        nbformat.write(notebook, self.folder / name)

    def environment(self):
        private = self.folder / ".jupyter"
        for name, values in SETTINGS.items():
            file = private / "settings" / f"{name}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values))
        folders = {
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
            "IPYTHONDIR": "ipython",
        }
        return os.environ | {name: str(private / part) for name, part in folders.items()}


@contextmanager
def serving(folder, command=("jupyterlab",), python=sys.executable):
    """JupyterLab's server also serves Notebook 7, at /notebooks, and Voila, at /voila."""
    server = Server(folder)
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={server.port}",
        f"--IdentityProvider.token={server.token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--JupyterNotebookApp.expose_app_in_browser=True",
    ]
    with (folder / "server.log").open("w") as log:
        process = subprocess.Popen(
            [python, "-m", *command, *options],
            cwd=folder,
            env=server.environment(),
            stdout=log,
            stderr=log,
        )
    try:
        eventually(server.is_up, patience=TIMEOUT)
        yield server
    finally:
        for kernel in server.kernels:
            kernel.client.stop_channels()
        process.terminate()
        process.wait(TIMEOUT)


class Kernel:
    """The kernel that the server started last."""

    def __init__(self, server):
        files = (server.folder / ".jupyter" / "runtime").glob("kernel-*.json")
        # A context of its own would hang the garbage collector if a failed test left it open.
        self.client = BlockingKernelClient(context=zmq.Context.instance())
        server.kernels.append(self)
        self.client.load_connection_file(str(max(files, key=os.path.getmtime)))
        self.client.start_channels(iopub=False, stdin=False, hb=False)

    def run(self, code, expression="None"):
        # Not silent, or the page would not hear of what the code does to widgets.
        wanted = {"value": f"repr({expression})"}
        reply = self.client.execute(
            code, user_expressions=wanted, store_history=False, reply=True, timeout=TIMEOUT
        )["content"]
        outcome = reply["user_expressions"]["value"] if reply["status"] == "ok" else reply
        assert outcome["status"] == "ok", f"{outcome['ename']}: {outcome['evalue']}"
        return ast.literal_eval(ast.literal_eval(outcome["data"]["text/plain"]))

    def __call__(self, expression):
        return self.run("", expression)

    def expect(self, expression, expected=True):
        eventually(lambda: self(expression), expected)


class Notebook:
    """A notebook of two cells that is open in JupyterLab or Notebook 7."""

    def __init__(self, server, page, route="lab/tree", name="test.ipynb"):
        self.page, self.errors = page, watch_errors(page)
        if not (server.folder / name).exists():
            server.notebook(name, "", "")
        page.goto(server.url(f"{route}/{name}"))
        self.wait_until_ready()
        self.kernel = Kernel(server)
        if route.startswith("lab"):
            page.evaluate("jupyterapp.shell.collapseLeft()")

    def wait_until_ready(self):
        status = "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status"
        self.page.wait_for_function(
            f"window.jupyterapp && {status} === 'idle'", timeout=TIMEOUT * 1000
        )

    def command(self, name, **arguments):
        self.page.evaluate("([n, a]) => void jupyterapp.commands.execute(n, a)", [name, arguments])

    def start(self, source, cell=0):
        self.write(source, cell)
        self.command("notebook:run-cell")

    def write(self, source, cell=0):
        self.page.evaluate(
            """([source, cell]) => {
                const notebook = jupyterapp.shell.currentWidget.content;
                notebook.widgets[cell].model.sharedModel.setSource(source);
                notebook.activeCellIndex = cell;
                notebook.deselectAll();
                notebook.widgets[cell].model.outputs.clear();
            }""",
            [source, cell],
        )

    def output(self, cell=0):
        return self.page.locator(".jp-Cell").nth(cell).locator(".jp-OutputArea")
