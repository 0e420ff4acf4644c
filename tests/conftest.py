import os
from pathlib import Path

import pandas as pd
import pytest
from scipy import sparse

import pprwidget as ppr

ROOT = Path(__file__).parent.parent


def unavailable(reason):
    """A user's machine may lack the real data or a browser. CI may not."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    folder = Path(os.environ.get("PPRWIDGET_DATA", ROOT.parent / "shared")).resolve()
    if not (folder / "graphs").is_dir():
        unavailable("needs the real graphs: set PPRWIDGET_DATA to a folder with graphs/ and files/")
    return folder


@pytest.fixture(scope="session")
def real_graph(shared):
    def load(name):
        table = shared / "graphs" / f"{name}.nodes.csv"
        nodes = pd.read_csv(table) if table.exists() else None
        return ppr.Graph(sparse.load_npz(shared / "graphs" / f"{name}.npz"), nodes=nodes)

    return load


@pytest.fixture(scope="session")
def netscience_path(real_graph):
    return ppr.ppr_path(real_graph("netscience"), 210, eps_min=1e-5)


@pytest.fixture(scope="session")
def nested():
    return ppr.datasets.nested(320)
