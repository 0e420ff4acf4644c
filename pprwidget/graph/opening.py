"""A graph from whatever names one."""

from __future__ import annotations

import os
from typing import Any

from pprwidget._files import as_path
from pprwidget.graph.graph import Graph, as_graph
from pprwidget.graph.reading import read_graph


def open_graph(data: Any) -> Graph:
    """Also from a file's name, or a store's folder."""
    if not isinstance(data, str | os.PathLike):
        return as_graph(data)
    return Graph.load(data) if as_path(data).is_dir() else read_graph(data)
