"""Getting a `Graph` from an object, a file or a store."""

from __future__ import annotations

import os
from typing import Any

from pprwidget._files import as_path
from pprwidget.graph.graph import Graph, as_graph
from pprwidget.graph.reading import read_graph


def open_graph(data: Any) -> Graph:
    """A `Graph` from anything that `Graph`, `read_graph` or `Graph.load` takes."""
    if not isinstance(data, str | os.PathLike):
        return as_graph(data)
    return Graph.load(data) if as_path(data).is_dir() else read_graph(data)
