"""The eps at which a set stands out most from the other lines of a path."""

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.solvers.solved import Solved

# The eps that are tried, as shares of the one at which the last member enters. They are closest at
# first, where lines move fastest. A deeper path tries the same ones, so its set stays in place.
_SHARES = 10 ** -(0.02 * np.arange(24) ** 1.5)
_FAR_BEYOND = 10  # once the support is this many times the set, the gap below it only narrows
_SPREAD_WEIGHT = 0.25


def at_widest_gap(
    path: Solved, end: int, values: Floats, entries: Nodes, seeds: Nodes
) -> tuple[float, Floats, Nodes]:
    """The eps at which a prefix of the sweep at record `end` shows best, and its values and order.

    The prefix must be one at that eps too. It scores for how far its lowest member lies above all
    other nodes, and a little for how far its middle member does. The second part decides on dense
    graphs, which have no gap and whose lines soon merge. The prefix and the seeds are entry
    numbers, and all must have entered by that eps.
    """
    is_member = np.zeros(len(values), bool)
    is_member[entries] = True
    members, others, size = is_member.nonzero()[0], (~is_member).nonzero()[0], len(entries)
    # Only these records are tried, so that a run which keeps no others gives the same answer.
    starts = path.trace.band_starts(end)
    first = starts[starts.searchsorted(path.trace.entry_record(max(members[-1], seeds.max())))]
    wanted = (-path.eps[starts[:-1]]).searchsorted(-path.eps[first] * _SHARES)
    records = list(dict.fromkeys(starts[wanted].tolist()))
    best, eps = 0.0, float(path.eps[end])
    for record, then in zip(records, path.trace.replay(records), strict=True):
        below = then[others[: len(then) - size]].max(initial=path.eps[record] / 10)
        gap, spread = then[members].min() / below, then[entries[size // 2]] / below
        if gap > 1 and (score := gap * spread**_SPREAD_WEIGHT) > best:
            best, eps, values = score, float(path.eps[record]), then
        if best and len(then) > _FAR_BEYOND * size:
            break
    return eps, values, members[sweep_order(values[members])]
