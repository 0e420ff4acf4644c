"""Passes over a whole CSR matrix that SciPy could not make without copying it."""

from __future__ import annotations

import itertools

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import kernel
from pprwidget.graph.adjacency import read_only

_ENTRIES_AT_ONCE = 2**26  # between two chances for Ctrl-C


def row_ranges(offsets: NDArray[np.int64], entries: int) -> list[tuple[int, int]]:
    """Consecutive rows that hold about so many entries each."""
    cuts = offsets.searchsorted(np.arange(entries, offsets[-1], entries))
    bounds = np.unique([0, *cuts.tolist(), len(offsets) - 1]).tolist()
    return list(itertools.pairwise(bounds))


class Components:
    """Connected components by union-find, from rows that arrive a part at a time."""

    def __init__(self, n_nodes: int) -> None:
        self._parents = np.arange(n_nodes, dtype=np.int32)

    def add_rows(
        self, first: int, offsets: NDArray[np.int64], neighbours: NDArray[np.int32]
    ) -> None:
        """The rows must be those of a symmetric matrix, with all neighbours in range."""
        for start, stop in row_ranges(offsets, _ENTRIES_AT_ONCE):
            _unite(
                self._parents,
                first + start,
                read_only(offsets[start : stop + 1]),
                read_only(neighbours),
            )

    def numbered(self) -> NDArray[np.int32]:
        """Each node's component, numbered in the order of their first nodes."""
        _number(self._parents)
        return self._parents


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
def _unite(
    parents: NDArray[np.int32],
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
            while parents[other] != other:
                parents[other] = parents[parents[other]]
                other = parents[other]
            parents[max(root, other)] = min(root, other)
            root = min(root, other)


@kernel
def _number(parents: NDArray[np.int32]) -> None:
    count = 0
    for node in range(len(parents)):
        if parents[node] == node:
            parents[node] = count
            count += 1
        else:
            parents[node] = parents[parents[node]]  # a parent comes earlier, so it has its number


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
