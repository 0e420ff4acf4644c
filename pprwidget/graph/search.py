"""Finding nodes by a part of their name, among millions."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from pprwidget.graph.data import GraphData
from pprwidget.inputs.attributes import is_missing
from pprwidget.inputs.sniff.column_names import find_column
from pprwidget.labels.matching import TextIndex

_CAPTION_COLUMNS = ("name", "label", "title")
_ROWS_AT_ONCE = 500_000


def caption_column(graph: GraphData) -> int | None:
    """The position of the attribute with display names, such as "name", or None."""
    columns = list(graph.attributes.columns)
    found = (at for name in _CAPTION_COLUMNS if (at := find_column(columns, name)) is not None)
    return next(found, None)


def captions(graph: GraphData, nodes: NDArray[np.integer]) -> list[str] | None:
    """The nodes' display names, or None if the graph has none."""
    if (at := caption_column(graph)) is None:
        return None
    names = graph.attributes.take(nodes).iloc[:, at].tolist()
    return [name if type(name) is str else "" if is_missing(name) else str(name) for name in names]


class NodeSearch:
    """Searches labels and captions. Exact matches come first, then prefixes, then substrings."""

    def __init__(self, graph: GraphData) -> None:
        self._graph = graph
        self._indexes: list[tuple[int, TextIndex]] | None = None

    def find(self, query: str, limit: int) -> list[int]:
        query = query.strip().replace("\n", " ")
        if not query:
            return []
        exact = [node] if (node := self._graph.labels.find(query)) is not None else []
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
            graph, indexes = self._graph, []
            for first in range(0, graph.report.n_nodes, _ROWS_AT_ONCE):
                nodes = np.arange(first, min(first + _ROWS_AT_ONCE, graph.report.n_nodes))
                if not graph.labels.are_integers:
                    indexes.append((first, TextIndex(graph.labels.listed(nodes))))
                if (names := captions(graph, nodes)) is not None:
                    indexes.append((first, TextIndex(names)))
            self._indexes = indexes
        return self._indexes
