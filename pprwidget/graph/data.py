"""`GraphData`: the contents of a `Graph`, as internal code takes them."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.report import Report
from pprwidget.labels.index import Labels

Step = dict[str, Any]  # an `action`, such as trimming, with its options, as JSON can hold them


class AttributeTable(Protocol):
    """Node attributes: a DataFrame, or a store's columns, which are read only as needed."""

    @property
    def columns(self) -> pd.Index: ...

    def take(self, nodes: NDArray[np.integer], /) -> pd.DataFrame: ...


class Location(NamedTuple):
    """A store's folder, and which write of it holds the graph."""

    folder: Path
    generation: str


class GraphData(NamedTuple):
    adjacency: Adjacency
    labels: Labels
    attributes: AttributeTable  # a row for each node, in node order
    report: Report
    location: Location | None = None  # of a store that holds this graph
    first_edges: tuple[tuple[str, ...], ...] = ()  # as text, before cleaning
    steps: tuple[Step, ...] = ()  # what made this graph from the user's data, for the provenance
    texts: Any = None  # the `Texts` of an explorer's previews

    def with_origin(self) -> GraphData:
        """Tell a new adjacency if it is of nearest neighbours, which changes verdicts."""
        first = self.steps[0].get("action") if self.steps else None
        if first in ("from_vectors", "from_similarities") or self.report.source == "an AnnData":
            return self._replace(adjacency=replace(self.adjacency, is_of_neighbours=True))
        return self
