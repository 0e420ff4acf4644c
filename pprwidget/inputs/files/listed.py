"""Edges gathered one at a time between ids that are text."""

from __future__ import annotations

import numpy as np

from pprwidget._display import count
from pprwidget.inputs.files.numbering import Numbering
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.raw import RawGraph, bad_weight, number_or_nan


class Listed:
    def __init__(self) -> None:
        self.declared: list[str] = []  # nodes that may have no edge
        self._tails: list[str] = []
        self._heads: list[str] = []
        self._weights: list[float] = []
        self._n_weighted = 0

    def add(self, line: int, tail: str, head: str, weight: str | None = None) -> None:
        value = 1.0 if weight is None else number_or_nan(weight)
        if np.isnan(value):
            raise ValueError(bad_weight(f"Line {line}, the edge ({tail!r}, {head!r}),", weight))
        self._tails.append(tail)
        self._heads.append(head)
        self._weights.append(value)
        self._n_weighted += weight is not None

    def raw(self, source: str, options: Options) -> RawGraph:
        numbering = Numbering()
        tails, heads = numbering.keys(self._tails, self._heads)
        numbering.keys(self.declared, self.declared)
        labels, notes = numbering.finish()
        is_weighted = self._n_weighted and options.weight is not None
        if is_weighted and (n_without := len(tails) - self._n_weighted):
            notes.append(f"{count(n_without, 'edge')} without a weight got weight 1")
        arcs = numbering.nodes((tails, heads, np.array(self._weights) if is_weighted else None))
        return RawGraph(labels, *arcs, source, notes=notes)
