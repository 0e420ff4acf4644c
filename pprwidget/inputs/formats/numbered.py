"""Shared by SMAT, METIS and Pajek, which state the number of nodes and refer to each by number."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.labels.index import Labels


class NumberedEdges:
    """Collects edges between nodes that are numbered from `first`, and checks their range."""

    def __init__(self, n_nodes: int, first: int) -> None:
        self._n_nodes, self._first = n_nodes, first
        self._ends: list[int] = []
        self._weights: list[float] = []
        self._is_weighted = False

    def __len__(self) -> int:
        return len(self._weights)

    def node(self, token: str | int, line: int) -> int:
        node = parse_number(int, token, line) - self._first
        if not 0 <= node < self._n_nodes:
            last = self._first + self._n_nodes - 1
            raise ValueError(f"Line {line} names node {token}, outside {self._first} to {last:,}.")
        return int(node)

    def add(self, line: int, tail: str | int, head: str | int, weight: str | None = None) -> None:
        self._ends += self.node(tail, line), self.node(head, line)
        self._weights.append(1.0 if weight is None else parse_number(float, weight, line))
        self._is_weighted |= weight is not None

    def to_raw(self, source: str, options: Options, *, directed: Any) -> RawGraph:
        ends = np.array(self._ends, np.int32)
        weights = (
            np.array(self._weights) if self._is_weighted and options.weight is not None else None
        )
        size = self._n_nodes
        index = pd.Index(np.arange(1, size + 1)) if self._first else pd.RangeIndex(size)
        labels = Labels(index, ascending_integers=True)
        raw = RawGraph(labels, ends[0::2], ends[1::2], weights, source, directed)
        raw.notes.append(f"nodes count from {self._first}, as in the file")
        return raw


def parse_number(kind: Any, token: str | int, line: int) -> Any:
    try:
        return kind(token)
    except ValueError:
        raise ValueError(f"Line {line} holds {token!r} where a number belongs.") from None


def uncommented_lines(content: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that are not comments."""
    for number, line in enumerate(io.StringIO(content), 1):
        if not line.lstrip().startswith(("%", "#")):
            yield number, line.strip()


def integer_header(lines: Iterator[tuple[int, str]], widths: range, expected: str) -> list[str]:
    """The fields of the first line that is not blank, which must be whole numbers."""
    number, line = next(((number, line) for number, line in lines if line), (1, ""))
    if len(line.split()) not in widths or not all(map(str.isdecimal, line.split())):
        raise ValueError(f"Line {number} should give {expected}, but it is {line[:100]!r}.")
    return line.split()
