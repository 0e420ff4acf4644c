"""The record behind a `Graph`, which the code below the public classes takes."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.report import Report
from pprwidget.labels.index import Labels


class AttributeTable(Protocol):
    """A DataFrame, or the columns of a store, which are read only for the rows taken."""

    @property
    def columns(self) -> pd.Index: ...

    def take(self, nodes: NDArray[np.integer], /) -> pd.DataFrame: ...


class Location(NamedTuple):
    folder: Path
    generation: str


class GraphData(NamedTuple):
    adjacency: Adjacency
    labels: Labels
    attributes: AttributeTable  # a row for each node, in node order
    report: Report
    location: Location | None = None  # of the store that holds the same
    first_edges: tuple[tuple[str, ...], ...] = ()  # as the source gave them

    def attributes_of(self, nodes: NDArray[np.integer]) -> pd.DataFrame:
        return self.attributes.take(nodes).set_axis(self.labels.take(nodes))
