"""Connected components, found without the copy of the matrix that SciPy's routine would make."""

import itertools

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import kernel, read_only

_ENTRIES_AT_ONCE = 2**26  # per kernel call, so that Ctrl-C gets through


def row_ranges(offsets: NDArray[np.int64], entries: int) -> list[tuple[int, int]]:
    """Split the rows into (start, stop) ranges with about `entries` entries each."""
    cuts = offsets.searchsorted(np.arange(entries, offsets[-1], entries))
    bounds = np.unique([0, *cuts.tolist(), len(offsets) - 1]).tolist()
    return list(itertools.pairwise(bounds))


class Components:
    """Connected components by union-find, from rows that arrive a part at a time."""

    def __init__(self, n_nodes: int) -> None:
        self._parents = np.arange(n_nodes, dtype=np.int32)
        # A bit for each node known to be joined to node 0, as most are. Unlike the parents of a
        # large graph, these fit in the processor's cache.
        self._joined_to_zero = np.zeros(n_nodes // 8 + 1, np.uint8)

    def add_rows(
        self, first: int, offsets: NDArray[np.int64], neighbours: NDArray[np.int32]
    ) -> None:
        """The rows must be those of a symmetric matrix, with all neighbours in range."""
        for start, stop in row_ranges(offsets, _ENTRIES_AT_ONCE):
            rows = read_only(offsets[start : stop + 1])
            _unite(self._parents, self._joined_to_zero, first + start, rows, read_only(neighbours))

    def numbered(self) -> NDArray[np.int32]:
        """Each node's component, numbered in the order of their first nodes."""
        _number(self._parents)
        return self._parents


@kernel
def _unite(
    parents: NDArray[np.int32],
    joined_to_zero: NDArray[np.uint8],
    first: int,
    offsets: NDArray[np.int64],
    neighbours: NDArray[np.int32],
) -> None:
    for row in range(len(offsets) - 1):
        root = first + row  # no later node has been seen, so this one is still alone
        for at in range(offsets[row], offsets[row + 1]):
            other = neighbours[at]
            if other > first + row:
                break
            byte, bit = other >> 3, 1 << (other & 7)
            if joined_to_zero[byte] & bit:
                other = 0
            while parents[other] != other:
                parents[other] = parents[parents[other]]
                other = parents[other]
            parents[max(root, other)] = min(root, other)
            root = min(root, other)
            if root == 0:
                joined_to_zero[byte] |= bit
        if root == 0:
            joined_to_zero[(first + row) >> 3] |= 1 << ((first + row) & 7)


@kernel
def _number(parents: NDArray[np.int32]) -> None:
    count = 0
    for node in range(len(parents)):
        if parents[node] == node:
            parents[node] = count
            count += 1
        else:
            parents[node] = parents[parents[node]]  # a parent comes earlier, so it has its number
