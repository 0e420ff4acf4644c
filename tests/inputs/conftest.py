import io

import pandas as pd
import pytest

import pprwidget as ppr


@pytest.fixture
def read(tmp_path):
    def read(content, name="edges.txt", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return ppr.read_graph(tmp_path / name, **options)

    return read


@pytest.fixture(params=["file", "frame"])
def either(request, read):
    def from_frame(content, **options):
        return ppr.Graph(pd.read_csv(io.StringIO(content)), **options)

    return read if request.param == "file" else from_frame
