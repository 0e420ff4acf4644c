"""Text formats that count their nodes: SMAT and METIS, and what Pajek shares with them."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pprwidget.inputs.attributes import attribute_frame, check_room
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.raw import RawGraph, check_claim
from pprwidget.labels.index import Labels


class NumberedEdges:
    def __init__(self, n_nodes: int, first: int) -> None:
        self._n_nodes, self._first = n_nodes, first
        self._ends: list[int] = []
        self._weights: list[float] = []

    def __len__(self) -> int:
        return len(self._weights)

    def node(self, token: str | int, line: int) -> int:
        node = parsed(int, token, line) - self._first
        if not 0 <= node < self._n_nodes:
            last = self._first + self._n_nodes - 1
            raise ValueError(f"Line {line} names node {token}, outside {self._first} to {last:,}.")
        return int(node)

    def add(self, line: int, tail: str | int, head: str | int, weight: str = "1") -> None:
        self._ends += self.node(tail, line), self.node(head, line)
        self._weights.append(parsed(float, weight, line))

    def raw(self, source: str, options: Options, *, directed: bool) -> RawGraph:
        ends = np.array(self._ends, np.int32)
        weights = None if options.weight is None else np.array(self._weights)
        index = (
            pd.Index(np.arange(1, self._n_nodes + 1))
            if self._first
            else pd.RangeIndex(self._n_nodes)
        )
        labels = Labels(index, ascending_integers=True)
        raw = RawGraph(labels, ends[0::2], ends[1::2], weights, source, directed)
        raw.notes.append(f"nodes count from {self._first}, as in the file")
        return raw


def parsed(kind: Any, token: str | int, line: int) -> Any:
    try:
        return kind(token)
    except ValueError:
        raise ValueError(f"Line {line} holds {token!r} where a number belongs.") from None


def plain_lines(content: str) -> Iterator[tuple[int, str]]:
    """Without comments."""
    for number, line in enumerate(io.StringIO(content), 1):
        if not line.lstrip().startswith(("%", "#")):
            yield number, line.strip()


def _header(lines: Iterator[tuple[int, str]], widths: range, expected: str) -> list[str]:
    number, line = next(((number, line) for number, line in lines if line), (1, ""))
    if len(line.split()) not in widths or not all(map(str.isdecimal, line.split())):
        raise ValueError(f"Line {number} should give {expected}, but it is {line[:100]!r}.")
    return line.split()


def is_smat(text: Text) -> bool:
    lines = [line.split() for line in text.head()[0] if line.strip()]
    if len(lines) < 3 or len(lines[0]) != 3 or not all(map(str.isdecimal, lines[0])):
        return False
    rows, columns, entries = map(int, lines[0])
    ends = [end for line in lines[1:] for end in line[:2]]
    if rows != columns or not all(end.isdecimal() and int(end) < rows for end in ends):
        return False
    return entries == sum(len(re.findall(r"(?m)^[ \t]*\S", block)) for block in text.blocks()) - 1


def read_smat(text: Text, options: Options) -> RawGraph:
    lines = plain_lines(content := text.read())
    rows, columns, entries = map(int, _header(lines, range(3, 4), "rows, columns and entries"))
    if rows != columns:
        raise ValueError(
            f"An adjacency matrix must be square, but this one is {rows} by {columns}."
        )
    check_claim(rows, min(entries, len(content)))
    edges = NumberedEdges(rows, first=0)
    for number, line in lines:
        if len(parts := line.split()) == 3:
            edges.add(number, *parts)
        elif parts:
            raise ValueError(
                f"Line {number} should give a row, a column and a value: {line[:100]!r}."
            )
    if len(edges) != entries:
        raise ValueError(f"Its header claims {entries:,} entries, but it has {len(edges):,}.")
    return edges.raw("an SMAT matrix", options, directed=True)


def read_metis(text: Text, options: Options) -> RawGraph:
    lines = plain_lines(text.read())
    header = _header(lines, range(2, 5), "the numbers of nodes and edges")
    size, n_edges = int(header[0]), int(header[1])
    has_sizes, has_masses, has_weights = (
        flag == "1" for flag in "".join(header[2:3]).zfill(3)[-3:]
    )
    n_masses = int(header[3]) if len(header) > 3 else int(has_masses)
    rows = list(lines)
    while len(rows) > size and not rows[-1][1]:
        rows.pop()
    if not size - 1 <= len(rows) <= size:  # an empty last line may have lost its line ending
        raise ValueError(
            f"Its header claims {size:,} nodes, but {len(rows):,} lines follow. If it is not a "
            "METIS file, pass format=."
        )
    edges, masses, skip = NumberedEdges(size, first=1), [], has_sizes + n_masses
    for node, (number, line) in enumerate(rows, 1):
        parts = line.split()
        if len(parts) < skip or (has_weights and (len(parts) - skip) % 2):
            raise ValueError(f"Line {number} lacks a weight: {line[:100]!r}.")
        own = parts[has_sizes:skip]
        masses.append({f"weight_{at}": parsed(int, mass, number) for at, mass in enumerate(own, 1)})
        for at in range(skip, len(parts), 1 + has_weights):
            edges.add(number, node, *parts[at : at + 1 + has_weights])
    if len(edges) not in (2 * n_edges, n_edges):
        raise ValueError(f"Its header claims {n_edges:,} edges, but it lists {len(edges):,} ends.")
    check_room(masses)
    raw = edges.raw("a METIS graph", options, directed=True)
    raw.attributes = attribute_frame(masses + [{}] * (size - len(masses))) if n_masses else None
    return raw
