"""Kernels that combine the diffusions of marked nodes, for `MarkModel`.

`slots[node]` is a node's position in the output plus one, or 0 if it has none.
"""

from typing import Any

import numpy as np

from pprwidget._jit import kernel
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats


@kernel
def accumulate(slots: Any, nodes: Nodes, values: Floats, seen: Nodes, sums: Floats, n: int) -> int:
    """Add values to the sums of the `n` nodes seen so far, and return how many there are now."""
    for at in range(len(nodes)):
        node = nodes[at]
        slot = slots[node]
        if slot > 0:
            sums[slot - 1] += values[at]
        else:
            seen[n], sums[n], slots[node] = node, values[at], n + 1
            n += 1
    return n


@kernel
def scatter(slots: Any, nodes: Nodes, values: Floats, row: Any) -> None:
    for at in range(len(nodes)):
        row[slots[nodes[at]]] = values[at]


@kernel
def rank_without(yes: Any, no: Any, row: Any, belongs: bool, own: int, scores: Any) -> float:
    """A node's rank by its score without one mark's `row`. Tied nodes share their ranks."""
    zero, tiny = np.float32(0), np.float32(1e-30)
    of_yes, of_no = np.float32(belongs), np.float32(not belongs)
    for at in range(len(yes)):
        near, far = max(yes[at] - of_yes * row[at], zero), max(no[at] - of_no * row[at], zero)
        scores[at] = near * np.sqrt(near / (near + far + tiny))
    n_above, n_tied, score = 0, 0, scores[own]
    for at in range(len(yes)):
        n_above, n_tied = n_above + (scores[at] > score), n_tied + (scores[at] == score)
    return n_above + (n_tied + 1) / 2
