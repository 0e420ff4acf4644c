"""The eps at which a set stands out most from the other lines of a path."""

from __future__ import annotations

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.solving.solved import Solved

_SAMPLES = 20
_FAR_BEYOND = 10  # once the support is this many times the set, the gap below it only narrows


def at_widest_gap(
    path: Solved, values: Floats, entries: Nodes, seeds: Nodes
) -> tuple[float, Floats, Nodes]:
    """The eps at which a prefix of the last sweep shows best, with the values and its order there.

    The gap is the ratio of the lowest member's value to the highest of the other nodes. The
    prefix and the seeds are entry numbers, and all must have entered by that eps.
    """
    is_member = np.zeros(len(values), bool)
    is_member[entries] = True
    members, others, size = np.flatnonzero(is_member), np.flatnonzero(~is_member), len(entries)
    records = np.linspace(0, len(path.eps) - 1, _SAMPLES).astype(int).tolist()
    widest, eps = 1.0, float(path.eps[-1])
    for record, then in zip(records, path.trace.replay(records), strict=True):
        if len(then) > max(members[-1], seeds.max()):
            below = then[others[: len(then) - size]].max(initial=path.eps[record] / 10)
            if (gap := then[members].min() / below) > widest:
                widest, eps, values = gap, float(path.eps[record]), then
        if widest > 1 and len(then) > _FAR_BEYOND * size:
            break
    return eps, values, members[sweep_order(values[members])]
