"""Finding nodes by a part of their name, among millions."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from pprwidget.graph.data import GraphData
from pprwidget.graph.naming import all_names, as_names, match, name_columns
from pprwidget.labels.matching import TextIndex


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

    def __init__(self, graph: GraphData) -> None:
        self._graph = graph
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
