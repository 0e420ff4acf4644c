"""Opening the quick start in JupyterLab, with its cells already run."""

import os
import sys
from pathlib import Path
from typing import Any

from pprwidget._extras import require
from pprwidget._files import replacing

QUICK_START = "1-quick-start.ipynb"


def open_demo(folder: str, arguments: list[str]) -> None:
    lab = require("jupyterlab.labapp", "demo")
    package, target = Path(__file__).parent, Path(folder).resolve()
    # A wheel holds the notebooks in the package, and a checkout beside it.
    shipped = (
        package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    )
    target.mkdir(parents=True, exist_ok=True)
    for notebook in shipped.glob("*.ipynb"):
        if not (target / notebook.name).exists():
            with replacing(target / notebook.name) as stream:
                stream.write(notebook.read_bytes())
    settings = [f"--ServerApp.root_dir={target}", f"--LabApp.default_url=/lab/tree/{QUICK_START}"]
    server = lab.LabApp.initialize_server(argv=[*settings, *arguments])
    if not server.allow_root and getattr(os, "geteuid", lambda: 1)() == 0:
        # Jupyter would refuse too, but only after the cells had run.
        raise ValueError("Jupyter does not run as root unless you add --allow-root.")
    loop = require("tornado.ioloop", "demo").IOLoop.current()
    loop.run_sync(lambda: _run_cells(server, target / QUICK_START, shipped / QUICK_START))
    server.start()


async def _run_cells(server: Any, file: Path, original: Path) -> None:
    """In the kernel that the page will connect to, so that the widgets in it are live."""
    nbformat, nbclient = require("nbformat", "demo"), require("nbclient", "demo")
    notebook, untouched = (nbformat.read(each, as_version=4) for each in (file, original))
    if [cell.source for cell in notebook.cells] != [cell.source for cell in untouched.cells]:
        return  # the user has edited it, so do not run or overwrite it
    print(
        "Running the quick start. The first time, compiling takes a few seconds.",
        file=sys.stderr,
    )
    session = await server.session_manager.create_session(
        path=file.name, name=file.name, type="notebook", kernel_name="python3"
    )
    manager = server.kernel_manager.get_kernel(session["kernel"]["id"])
    client = nbclient.NotebookClient(
        notebook, km=manager, store_widget_state=False, allow_errors=True
    )
    await client.async_execute()
    client.kc.stop_channels()
    server.contents_manager.notary.sign(notebook)
    with replacing(file) as stream:
        stream.write(f"{nbformat.writes(notebook)}\n".encode())
