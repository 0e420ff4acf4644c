"""Presorting arcs so that building a CSR matrix stays within the processor's cache.

SciPy writes each arc straight to its row. Among millions of rows nearly every such write misses the
cache, and the time for each edge grows with the graph.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import kernel, read_only
from pprwidget.inputs.raw import Arcs

MIN_ROWS = 2**19
_GROUP_BITS = 8

_Columns = tuple[NDArray[Any], ...]  # tails, heads, and weights or an empty array


def grouped_by_tail(arcs: Arcs, n_rows: int) -> Arcs:
    """Stably sort the arcs into 256 ranges of tails. Every tail must be below `n_rows`."""
    tails, heads, weights = arcs
    if n_rows < MIN_ROWS or len(tails) < n_rows:
        return arcs
    given = (
        read_only(np.ascontiguousarray(tails, np.int32)),
        read_only(np.ascontiguousarray(heads, np.int32)),
        read_only(np.ascontiguousarray(() if weights is None else weights, np.float64)),
    )
    grouped = tuple(map(np.empty_like, given))
    shift = max(n_rows.bit_length() - _GROUP_BITS, 0)
    _bucket_arcs(given, shift, np.zeros(2**_GROUP_BITS + 1, np.int64), grouped)
    return grouped[0], grouped[1], None if weights is None else grouped[2]


@kernel
def _bucket_arcs(given: _Columns, shift: int, starts: NDArray[np.int64], grouped: _Columns) -> None:
    tails, heads, weights = given
    new_tails, new_heads, new_weights = grouped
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
