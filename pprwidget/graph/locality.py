"""Presorting arcs so that building a CSR matrix stays within the processor's cache.

SciPy writes each arc straight to its row. Among millions of rows nearly every such write misses the
cache, and the time for each edge grows with the graph.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import kernel, read_only
from pprwidget.inputs.raw import Arcs

MIN_ROWS = 2**19
_GROUP_BITS = 8


def grouped_by_tail(arcs: Arcs, n_rows: int) -> Arcs:
    """Stably sort the arcs into 256 ranges of tails. Every tail must be below `n_rows`."""
    tails, heads, weights = arcs
    if n_rows < MIN_ROWS or len(tails) < n_rows:
        return arcs
    given: tuple[Any, Any, Any] = (
        np.ascontiguousarray(tails, np.int32),
        np.ascontiguousarray(heads, np.int32),
        np.ascontiguousarray(() if weights is None else weights, np.float64),
    )
    grouped = [np.empty_like(part) for part in given]
    shift = max(n_rows.bit_length() - _GROUP_BITS, 0)
    starts = np.zeros(2**_GROUP_BITS + 1, np.int64)
    _bucket_arcs(
        read_only(given[0]), read_only(given[1]), read_only(given[2]), shift, starts, *grouped
    )
    return grouped[0], grouped[1], None if weights is None else grouped[2]


@kernel
def _bucket_arcs(
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    weights: NDArray[np.float64],
    shift: int,
    starts: NDArray[np.int64],
    new_tails: NDArray[np.int32],
    new_heads: NDArray[np.int32],
    new_weights: NDArray[np.float64],
) -> None:
    for tail in tails:
        starts[(tail >> shift) + 1] += 1
    for group in range(1, len(starts)):
        starts[group] += starts[group - 1]
    for at in range(len(tails)):
        place = starts[tails[at] >> shift]
        starts[tails[at] >> shift] += 1
        new_tails[place], new_heads[place] = tails[at], heads[at]
        if len(weights):
            new_weights[place] = weights[at]
