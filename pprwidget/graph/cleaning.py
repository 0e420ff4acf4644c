"""The rules that make any input a simple, undirected graph."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.labels import plain
from pprwidget.graph.raw import RawGraph
from pprwidget.graph.report import Report


def clean(raw: RawGraph) -> tuple[Adjacency, Report]:
    size = len(raw.labels)
    if size == 0:
        raise ValueError("The graph has no nodes. Check that the input is not empty.")
    tails, heads, weights = raw.tails, raw.heads, checked_weights(raw)
    keep = tails != heads
    loops = len(keep) - int(keep.sum())
    if weights is not None:
        keep &= weights > 0
    zeros = len(keep) - int(keep.sum()) - loops
    if loops or zeros:
        tails, heads = tails[keep], heads[keep]
        weights = None if weights is None else weights[keep]

    # Booleans add up by "or", which is the rule for unweighted repeats.
    values = np.ones(len(tails), bool) if weights is None else weights
    ends = (tails.astype(np.int32, copy=False), heads.astype(np.int32, copy=False))
    arcs = sparse.coo_array((values, ends), shape=(size, size)).tocsr()
    reverse = arcs.T.tocsr()
    matrix = arcs.maximum(reverse)
    one_way = matrix.nnz - arcs.nnz
    unequal = 0
    if weights is not None and one_way < arcs.nnz:
        unequal = (arcs != reverse).nnz // 2 - one_way
    # A list that names each edge once is the usual way to write an undirected graph.
    directed = one_way < arcs.nnz if raw.directed is None else raw.directed

    adjacency = from_symmetric_csr(matrix)
    return adjacency, describe(
        adjacency,
        source=raw.source,
        notes=tuple(raw.notes),
        self_loops_dropped=loops,
        zero_weights_dropped=zeros,
        repeats_merged=len(tails) - arcs.nnz,
        one_way_edges=one_way if directed else 0,
        unequal_directions=unequal,
    )


def checked_weights(raw: RawGraph) -> NDArray[np.float64] | None:
    if raw.weights is None:
        return None
    try:
        with np.errstate(over="ignore"):
            weights = raw.weights.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        weights = np.array([_number_or_nan(value) for value in raw.weights])
    usable = np.isfinite(weights) & (weights >= 0)
    if not usable.all():
        position = int(usable.argmin())
        raise ValueError(
            f"The edge {raw.name_edge(position)} has weight {plain(raw.weights[position])!r}. "
            "Weights must be finite numbers, zero or more; weight=None ignores them."
        )
    return weights


def _number_or_nan(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def from_symmetric_csr(matrix: Any) -> Adjacency:
    offsets = matrix.indptr.astype(np.int64, copy=False)
    neighbours = _trimmed(matrix.indices.astype(np.int32, copy=False))
    if (matrix.data == 1).all():
        weights, degrees = np.empty(0), np.diff(offsets).astype(np.float64)
    else:
        weights = _trimmed(matrix.data.astype(np.float64, copy=False))
        degrees = row_sums(offsets, weights)
    # Every edge runs both ways, so SciPy's strong components need no transposed copy.
    _, components = connected_components(_pattern(offsets, neighbours), connection="strong")
    return assemble(offsets, neighbours, weights, degrees, components)


def row_sums(offsets: NDArray[np.int64], weights: NDArray[np.float64]) -> NDArray[np.float64]:
    sums = np.zeros(len(offsets) - 1)
    filled = np.diff(offsets) > 0
    with np.errstate(over="ignore"):
        sums[filled] = np.add.reduceat(weights, offsets[:-1][filled])
    return sums


def assemble(
    offsets: NDArray[np.int64],
    neighbours: NDArray[np.int32],
    weights: NDArray[np.float64],
    degrees: NDArray[np.float64],
    components: NDArray[np.int32],
) -> Adjacency:
    with np.errstate(over="ignore"):
        volume = float(degrees.sum())
    lightest = float(degrees.min(initial=1, where=degrees > 0))
    if not volume < 1e150 or lightest < 1e-150:
        raise ValueError(
            f"The weights are too extreme to compute with: the degrees run from {lightest:.3g} to "
            f"{degrees.max():.3g}. Rescale them to within 1e-150 and 1e150."
        )
    mean_weight = volume / len(neighbours) if len(neighbours) else 1.0
    volumes = np.bincount(components, degrees).astype(np.float64, copy=False)
    return Adjacency(offsets, neighbours, weights, degrees, components, volumes, mean_weight)


def describe(adjacency: Adjacency, **changes: Any) -> Report:
    return Report(
        n_nodes=adjacency.n_nodes,
        n_edges=len(adjacency.neighbours) // 2,
        weighted=adjacency.weighted,
        n_components=len(adjacency.component_volumes),
        isolated_nodes=int((adjacency.degrees == 0).sum()),
        **changes,
    )


def _pattern(offsets: NDArray[np.int64], neighbours: NDArray[np.int32]) -> Any:
    size = len(offsets) - 1
    pointers = offsets.astype(np.int32) if len(neighbours) < 2**31 else offsets
    ones = np.broadcast_to(1.0, len(neighbours))
    return sparse.csr_array((ones, neighbours, pointers), shape=(size, size))


def _trimmed(array: NDArray[Any]) -> NDArray[Any]:
    """SciPy hands back slices of buffers up to twice as long, which would stay alive."""
    oversized = isinstance(array.base, np.ndarray) and array.base.nbytes > 1.05 * array.nbytes
    return array.copy() if oversized else np.ascontiguousarray(array)
