"""Exact nearest neighbours, by comparing every pair of rows, a block at a time.

Of rows that are equally near, the earlier one wins, so the result is the same on every run.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, read_only, uint64
from pprwidget._progress import progress_bar

_SIDE = 512  # rows and columns in a block of products, which then fits in the processor's cache
_RUN = 32  # pairs that are ruled out together, with vector instructions
_CELLS = 2**20  # in a block of distances


class Nearest(NamedTuple):
    """Each row's `k` nearest rows, nearest first. An unfilled place has -1 and infinity."""

    rows: NDArray[np.int32]
    distances: NDArray[np.float64]  # or any measure that has the same order

    @classmethod
    def unfilled(cls, n_rows: int, k: int) -> Nearest:
        return cls(np.full((n_rows, k), -1, np.int32), np.full((n_rows, k), np.inf))


def nearest_in_blocks(distances: Callable[[slice], Any], n_rows: int, k: int) -> Nearest:
    """The nearest rows, given a function from a slice of rows to their distances to all rows."""
    nearest, step = Nearest.unfilled(n_rows, k), max(_CELLS // n_rows, 1)
    with progress_bar(n_rows, "Finding neighbours", "rows", shown=True) as bar:
        for first in range(0, n_rows, step):
            block = np.ascontiguousarray(distances(slice(first, first + step)), np.float64)
            _keep_least(read_only(block), first, *nearest)
            bar.update(len(block))
    return nearest


class Points:
    """Dense vectors, which are searched by Euclidean distance.

    Matrix products in single precision are fast but inexact, so they only rule out pairs that are
    too far apart whatever the rounding. The other pairs are measured in double precision.
    Distances come out multiplied by `scale`, and squared.
    """

    def __init__(self, values: NDArray[np.floating]) -> None:
        self.values = read_only(np.ascontiguousarray(values))
        # A power of two rounds nothing, and brings the squares into range.
        exponent = int(np.frexp(max(values.max(), -values.min()))[1])
        self.scale = 2.0 ** -max(exponent, np.finfo(values.dtype).minexp)
        centre = np.median(values[:: len(values) // 256 + 1] * self.scale, axis=0)
        self.centred = np.empty(values.shape, np.float32)  # scaled, too
        for first in range(0, len(values), _SIDE):
            part = slice(first, first + _SIDE)
            self.centred[part] = values[part] * self.scale - centre
        # Shrink the squared norms by more than all rounding can add, so that
        # norms[i] + norms[j] - 2 * product is a lower bound on the squared distance.
        margin = (values.shape[1] + 16) * 2 * float(np.finfo(np.float32).eps)
        squares = np.einsum("ij,ij->i", self.centred, self.centred)
        norms = squares * np.float32(1 - margin) - np.float32(1e-30)
        self._data = self.values, self.scale, norms

    def nearest(self, k: int) -> Nearest:
        """The nearest rows to every row."""
        n_rows = len(self.centred)
        nearest, limits = Nearest.unfilled(n_rows, k), np.full(n_rows, np.inf, np.float32)
        every = np.arange(n_rows)
        # Each block serves both its rows and its columns. Those by the diagonal come first,
        # because in sorted data they hold the nearest rows, which then rule out the rest.
        gaps = range(0, n_rows, _SIDE)
        n_blocks = len(gaps) * (len(gaps) + 1) // 2
        with progress_bar(n_blocks, "Finding neighbours", "blocks", shown=True) as bar:
            for gap in gaps:
                for top in range(0, n_rows - gap, _SIDE):
                    part, left = slice(top, top + _SIDE), top + gap
                    products = self.centred[part] @ self.centred[left : left + _SIDE].T
                    _compare_block(products, every[part], top, left, *self._data, limits, *nearest)
                    bar.update()
        return nearest

    def nearest_to(self, rows: NDArray[np.intp], k: int) -> Nearest:
        """The nearest rows to a few of the rows."""
        nearest, limits = Nearest.unfilled(len(rows), k), np.full(len(rows), np.inf, np.float32)
        chosen = self.centred[rows]
        for left in range(0, len(self.centred), _SIDE):
            products = chosen @ self.centred[left : left + _SIDE].T
            _compare_block(products, rows, -1, left, *self._data, limits, *nearest)
        return nearest


@kernel
def _compare_block(
    products: NDArray[np.float32],
    rows: NDArray[np.intp],
    top: int,
    left: int,
    values: NDArray[np.floating],
    scale: float,
    norms: NDArray[np.float32],
    limits: NDArray[np.float32],
    found: NDArray[np.int32],
    distances: NDArray[np.float64],
) -> None:
    """Compare `rows` with the rows from `left` on, given their products.

    `limits` holds the last column of `distances`. They and `found` have an entry for every row,
    and `rows` start at `top`; or, if `top` is -1, they have an entry only for each of `rows`.
    """
    width, is_mutual = products.shape[1], top >= 0
    for at in range(len(rows)):
        row, place = rows[at], at + max(top, 0)
        norm = norms[row]
        for start in range(at + 1 if top == left else 0, width, _RUN):
            run = min(_RUN, width - start)
            line, others = products[at, start:], norms[left + start :]
            their_limits = limits[left + start :] if is_mutual else limits[:0]
            limit, any_near = limits[place], False
            if run < _RUN:
                any_near = True
            elif is_mutual:
                for j in range(_RUN):
                    least = norm + others[j] - (line[j] + line[j])
                    any_near |= (least <= limit) | (least <= their_limits[j])
            else:
                for j in range(_RUN):
                    any_near |= norm + others[j] - (line[j] + line[j]) <= limit
            for j in range(run if any_near else 0):
                least, other = norm + others[j] - (line[j] + line[j]), left + start + j
                is_near = least <= limits[place] or (is_mutual and least <= their_limits[j])
                if is_near and other != row:
                    distance = _squared_distance(values[row], values[other], scale)
                    limits[place] = _insert(found[place], distances[place], other, distance)
                    if is_mutual:
                        limits[other] = _insert(found[other], distances[other], row, distance)


@inline
def _squared_distance(a: NDArray[np.floating], b: NDArray[np.floating], scale: float) -> float:
    """Two sums, because each addition must wait for the one before it."""
    even = odd = 0.0
    for pair in range(len(a) // 2):
        i, j = uint64(2 * pair), uint64(2 * pair + 1)
        even += (a[i] * scale - b[i] * scale) ** 2
        odd += (a[j] * scale - b[j] * scale) ** 2
    if len(a) % 2:
        even += (a[-1] * scale - b[-1] * scale) ** 2
    return even + odd


@kernel
def _keep_least(
    block: NDArray[np.float64], top: int, found: NDArray[np.int32], distances: NDArray[np.float64]
) -> None:
    for at in range(len(block)):
        row, limit = top + at, np.inf
        for other in range(block.shape[1]):
            if block[at, other] < limit and other != row:
                limit = _insert(found[row], distances[row], other, block[at, other])


@inline
def _insert(
    found: NDArray[np.int32], distances: NDArray[np.float64], other: int, distance: float
) -> float:
    """Put `other` in a sorted list if it belongs there, and return the list's last distance."""
    at = len(found)
    while at and (distance, other) < (distances[at - 1], found[at - 1]):
        if at < len(found):
            found[at], distances[at] = found[at - 1], distances[at - 1]
        at -= 1
    if at < len(found):
        found[at], distances[at] = other, distance
    return float(distances[-1])
