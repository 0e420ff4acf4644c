"""Frames: the solutions that the slider steps through, in the browser."""

from __future__ import annotations

import numpy as np

from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.solving.solved import Solved
from pprwidget.widget.wire import Message, packed, packed_indices

_MOST_FRAMES, _FEWEST_FRAMES = 300, 16
_MOST_VALUES = 700_000  # over all frames, at 6 to 8 bytes each


def frame_eps(path: Solved, landmarks: list[float]) -> Floats:
    """As many values, even in log eps, as the budget allows, and the landmarks."""
    entered = -path.entries.eps
    number = _MOST_FRAMES
    while True:
        grid = path.spaced_eps(number, landmarks)
        if len(path.eps) <= number:
            grid = np.union1d(grid, path.eps)[::-1]
        n_values = entered.searchsorted(-grid, "right").sum()
        if n_values <= _MOST_VALUES or number == _FEWEST_FRAMES:
            return grid
        number = max(int(0.85 * number), _FEWEST_FRAMES)


def pack_frames(path: Solved, grid: Floats) -> Message:
    """Nodes are numbered by entry, so each frame's values and order cover a prefix of them."""
    all_values, orders, sizes, conductances = [], [], [], []
    for eps, values in zip(grid, path.replay(grid), strict=True):
        record = path.record_at(eps)
        if eps == path.eps[record]:
            order, size = sweep_order(values), int(path.records["size"][record])
            conductances.append(path.records["conductance"][record])
        else:
            profile = path.sweeper.sweep(values)
            order, size = profile.order, profile.best_size
            conductances.append(profile.conductance[size - 1] if size else np.nan)
        all_values.append(values.astype(np.float32))
        orders.append(order.astype(np.uint32))
        sizes.append(size)
    return {
        "eps": packed(grid, "f8"),
        "spelling": [_spelling(path, eps) for eps in grid.tolist()],
        "support": packed([len(order) for order in orders], "u4"),
        "bestSize": packed(sizes, "u4"),
        "bestConductance": packed(conductances, "f8"),
        "values": packed(np.concatenate(all_values), "f4"),
        "order": packed_indices(np.concatenate(orders), len(path.nodes)),
    }


def _spelling(path: Solved, eps: float) -> str:
    """A short number that picks out the same solution, for code that reproduces it."""
    # A grid that is computed again may differ in its last digits.
    margin = 1 + 1e-10 * ("theta" in path.problem.options)
    for digits in range(2, 12):
        scale = 10.0 ** (digits - 1 - np.floor(np.log10(eps)))
        spelling = f"{np.ceil(eps * margin * scale) / scale:.{digits}g}"
        if float(spelling) >= eps and path.snap(float(spelling)) == eps:
            return spelling
    return repr(eps)
