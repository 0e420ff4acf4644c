"""Finding nodes by a part of their name, among millions, or of any other text that they have."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, islice, product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.graph.attribute_counts import amounts
from pprwidget.graph.data import GraphData
from pprwidget.graph.naming import all_names, as_names, match, name_columns
from pprwidget.labels.matching import TextIndex

_SHORTEST_PART = 3  # fewer letters are part of nearly any text
_SHOWN = 40  # characters of a value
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
        """Each value that is the query, as "column: value", with its nodes. Then those holding it.

        A whole value may follow its column's name, as in "digit 3" or "digit = 3".
        """
        folded = query.strip().replace("\n", " ").casefold()
        for is_whole, column in product((True, False), self._columns if folded else ()):
            named = re.fullmatch(rf"{re.escape(column.name.casefold())}[ :=]+(.+)", folded)
            for part in [folded, *(named.groups() if named and is_whole else ())]:
                if is_whole or (column.is_text and len(part) >= _SHORTEST_PART):
                    for at in column.search.containing(f"\n{part}\n" if is_whole else part):
                        nodes = column.nodes[column.starts[at] : column.starts[at + 1]]
                        yield f"{column.name}: {_around(part, column.values[at])}", nodes

    @cached_property
    def _columns(self) -> list[_Column]:
        graph, size = self._graph, self._graph.report.n_nodes
        if size * len(graph.attributes.columns) > _MAX_CELLS:
            return []
        table, names = graph.attributes.take(np.arange(size)), name_columns(graph)
        columns = [
            _Column.of(str(name), column)
            for at, (name, column) in enumerate(table.items())
            if at not in names and column.dtype.kind not in "bmM"
            if column.dtype.kind != "f" or _are_whole(column)
        ]
        return [*columns, _Column.of("preview", pd.Series(self._texts(), dtype=object))]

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


class _Column(NamedTuple):
    """The distinct values of an attribute, and the nodes that have each."""

    name: str
    is_text: bool  # numbers match only as a whole
    values: list[str]
    search: TextIndex
    nodes: NDArray[np.intp]  # sorted by value
    starts: NDArray[np.intp]

    @classmethod
    def of(cls, name: str, column: pd.Series) -> _Column:
        if column.dtype.kind == "f":
            column = pd.Series(column.to_numpy(np.float64, na_value=np.nan), dtype="Int64")
        codes, values = pd.factorize(np.array(as_names(column), object))
        lookup = codes.argsort(kind="stable"), np.r_[0, np.bincount(codes).cumsum()]
        return cls(name, column.dtype.kind not in "iu", list(values), TextIndex(values), *lookup)


def _are_whole(column: pd.Series) -> bool:
    """Whether these are floats only because some are missing, or for no reason."""
    known = amounts(column)
    return bool(((known == known.round()) & (np.abs(known) < 2**53)).all())


def _around(part: str, value: str) -> str:
    """The value, or in a long one the place that matched."""
    start = max(min(value.casefold().find(part) - _SHOWN // 4, len(value) - _SHOWN), 0)
    return "…" * (start > 0) + value[start : start + _SHOWN] + "…" * (len(value) > start + _SHOWN)
