"""The sweep order: by falling value, and by entry number where values are equal."""

from typing import Any

import numpy as np
from numpy import int64, uint32
from numpy.typing import NDArray

from pprwidget._jit import float_bits, inline, uint64
from pprwidget.engine.trace import Floats

Entries = NDArray[np.uint32]

DIGIT_BITS = 11
_MOVES_PER_NODE = 6  # an insertion sort that needs more gives up
_RETRY = 16  # records to wait before starting from the previous order again


@inline
def sort(
    values: Floats, order: Entries, spare: Entries, keys: Entries, counts: Entries, status: Any
) -> None:
    """Put the entry numbers of the support into sweep order, in up to three attempts.

    Each ends with an insertion sort, and gives up if that needs too many moves. The first starts
    from the previous record's order. The second starts with a radix sort on the values' two
    leading digits. The third, for values that are very close, sorts on all their digits.
    """
    size = uint64(status.n_ranked)
    attempt = int64(status.sorting > 0)
    status.sorting = max(status.sorting - 1, 0)
    while True:
        if attempt:
            _sort_by_digits(values, order, spare, keys, counts, size, attempt == 2)
        moves_left = _MOVES_PER_NODE * int64(size) + 200
        for start in range(uint64(1), size):
            moving, at = order[start], start
            value = values[moving]
            while at > 0:
                above = order[at - uint64(1)]
                if (values[above] > value) | ((values[above] == value) & (above < moving)):
                    break
                order[at] = above
                at -= uint64(1)
            order[at] = moving
            moves_left -= int64(start - at)
            if moves_left < 0:
                break
        if (moves_left >= 0) | (attempt == 2):
            return
        if attempt == 0:
            status.sorting = _RETRY
        attempt += 1


@inline
def _sort_by_digits(
    values: Floats,
    order: Entries,
    spare: Entries,
    keys: Entries,
    counts: Entries,
    size: Any,
    by_all: bool,
) -> None:
    """A radix sort on the values' bits. Floats that are not negative compare as their bits do."""
    top, bottom = 0, 2**63 - 1
    for entry in range(size):
        bits = float_bits(values[entry])
        top, bottom, order[entry] = max(top, bits), min(bottom, bits), entry
    width, span = 6, 0
    while (width < DIGIT_BITS) & (size >> uint64(width) > 1):
        width += 1
    while (top - bottom) >> span:
        span += 1
    shift, mask = 0 if by_all else max(span - 2 * width, 0), (1 << width) - 1
    source, target, n_passes = order, spare, 0
    while (shift < span) | (n_passes & 1 == 1):
        for digit in range(uint64(mask + 1)):
            counts[digit] = 0
        for entry in range(size):
            key = uint32((top - float_bits(values[entry])) >> min(shift, 63) & mask)
            keys[entry] = key
            counts[key] += uint32(1)
        start = uint32(0)
        for digit in range(uint64(mask + 1)):
            counts[digit], start = start, uint32(start + counts[digit])
        for at in range(size):
            entry = source[at]
            position = counts[keys[entry]]
            target[position], counts[keys[entry]] = entry, position + uint32(1)
        source, target, shift, n_passes = target, source, shift + width, n_passes + 1
