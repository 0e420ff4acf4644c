import pytest

import pprwidget as ppr


@pytest.fixture
def read(tmp_path):
    def read(content, name="edges.txt", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return ppr.read_graph(tmp_path / name, **options)

    return read
