"""Whether a matrix is already a simple, undirected graph."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import kernel, read_only


def is_symmetric(
    offsets: NDArray[np.int64], neighbours: NDArray[np.int32], weights: NDArray[np.float64]
) -> bool:
    """Whether rows that are sorted and in range have no loop, and each edge both ways alike."""
    return bool(
        _is_symmetric(
            offsets[:-1].copy(), read_only(offsets), read_only(neighbours), read_only(weights)
        )
    )


@kernel
def _is_symmetric(
    cursors: NDArray[np.int64],
    offsets: NDArray[np.int64],
    neighbours: NDArray[np.int32],
    weights: NDArray[np.float64],
) -> bool:
    # Going down the rows meets the mirror images of each row's entries in their order.
    for row in range(len(cursors)):
        for at in range(cursors[row], offsets[row + 1]):
            other = neighbours[at]
            mirror = cursors[other]
            if other <= row or mirror == offsets[other + 1] or neighbours[mirror] != row:
                return False
            if len(weights) and weights[mirror] != weights[at]:
                return False
            cursors[other] += 1
    return True
