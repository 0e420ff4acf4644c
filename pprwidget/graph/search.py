"""Finding nodes by a part of their name, among millions, or of any other text that they have."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.graph.data import GraphData
from pprwidget.graph.naming import all_names, as_names, match, name_columns
from pprwidget.labels.matching import TextIndex

_SHORTEST_PART = 3  # fewer letters are part of nearly any text
_MAX_CELLS = 10_000_000  # nodes x attributes; in a larger table only the names are searched


def caption_column(graph: GraphData) -> int | None:
    """The position of the attribute with display names, such as "name", or None."""
    return next(iter(name_columns(graph)), None)


def captions(graph: GraphData, nodes: NDArray[np.integer]) -> list[str] | None:
    """The nodes' display names, or None if the graph has none."""
    if (at := caption_column(graph)) is None:
        return None
    return as_names(graph.attributes.take(nodes).iloc[:, at])


class NodeSearch:
    """Searches labels and names. Exact matches come first, then prefixes, then substrings."""

    def __init__(self, graph: GraphData, texts: Callable[[], list[str]] = list) -> None:
        """`texts` gives a further text for each node, such as its preview, or else none."""
        self._graph, self._texts = graph, texts
        self._indexes: list[tuple[int, TextIndex]] | None = None

    def find(self, query: str, limit: int) -> list[int]:
        query = query.strip().replace("\n", " ")
        if not query:
            return []
        exact = match(self._graph, query).nodes
        folded = query.casefold()
        matches = (
            first + line
            for part in (f"\n{folded}\n", f"\n{folded}", folded)
            for first, lines in self._text_indexes()
            for line in islice(lines.containing(part), limit)
        )
        found: dict[int, None] = {}
        for node in chain(exact, self._numbered(query, limit), matches):
            found[node] = None
            if len(found) == limit:
                break
        return list(found)

    def find_in_texts(self, query: str) -> Iterator[tuple[str, NDArray[np.intp]]]:
        """Each column's name, and its nodes whose text is the query. Then those that contain it."""
        folded = query.strip().replace("\n", " ").casefold()
        for part in [f"\n{folded}\n"] * bool(folded) + [folded] * (len(folded) >= _SHORTEST_PART):
            for name, codes, values in self._columns:
                if found := list(values.containing(part)):
                    yield name, np.flatnonzero(np.isin(codes, found))

    @cached_property
    def _columns(self) -> list[tuple[str, NDArray[np.intp], TextIndex]]:
        graph, size = self._graph, self._graph.report.n_nodes
        if size * len(graph.attributes.columns) > _MAX_CELLS:
            return []
        table, names = graph.attributes.take(np.arange(size)), name_columns(graph)
        texts = [
            (str(name), as_names(column))
            for at, (name, column) in enumerate(table.items())
            if at not in names and column.dtype.kind not in "biufmM"
        ]
        coded = [
            (name, *pd.factorize(np.array(each, object)))
            for name, each in (*texts, ("preview", self._texts()))
        ]
        return [(name, codes, TextIndex(values)) for name, codes, values in coded]

    def _numbered(self, query: str, limit: int) -> Iterator[int]:
        """Nodes whose integer label begins with the query, found without converting all to text."""
        labels = self._graph.labels
        digits = query.removeprefix("-")
        if labels.are_integers and digits.isascii() and digits.isdigit() and len(digits) <= 20:
            endings = (str(10**width + n)[1:] for width in range(4) for n in range(10**width))
            nodes = (labels.find(int(query + ending)) for ending in endings)
            yield from islice((node for node in nodes if node is not None), limit)

    def _text_indexes(self) -> list[tuple[int, TextIndex]]:
        if self._indexes is None:
            self._indexes = [(first, TextIndex(names)) for first, names in all_names(self._graph)]
        return self._indexes
