"""Telling whether a saved result belongs to a graph."""

from __future__ import annotations

import hashlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget.graph.data import GraphData

_MAX_HASHED = 2**25  # entries of the matrix


def fingerprint(graph: GraphData, reached: NDArray[np.integer], pushed: NDArray[np.integer]) -> str:
    """A hash of the whole graph if it is small, else of the part that a diffusion read.

    Saved paths hold this hash, so its computation must never change.
    """
    adjacency = graph.adjacency
    digest = hashlib.sha256(f"{graph.report.n_nodes} {graph.report.n_edges}".encode())

    def add(array: NDArray[Any], dtype: str) -> None:
        digest.update(np.ascontiguousarray(array, dtype).data)

    if len(adjacency.neighbours) <= _MAX_HASHED:
        spans = [(0, len(adjacency.neighbours))]
        add(adjacency.offsets, "<i8")
    else:
        starts, stops = adjacency.offsets[pushed], adjacency.offsets[pushed + 1]
        spans = list(zip(starts.tolist(), stops.tolist(), strict=True))
        add(adjacency.offsets[reached + 1] - adjacency.offsets[reached], "<i8")
    for start, stop in spans:
        add(adjacency.neighbours[start:stop], "<i4")
        add(adjacency.weights[start:stop], "<f8")
    digest.update(ascii([_stable_form(label) for label in graph.labels.listed(reached)]).encode())
    return digest.hexdigest()


def _stable_form(label: Any) -> Any:
    """A label in a form that prints the same in every run. Other objects may print an address."""
    if isinstance(label, tuple):
        return [_stable_form(part) for part in label]
    if isinstance(label, np.generic):
        label = label.item()
    return label if type(label) in (int, float, str, bytes) else type(label).__name__
