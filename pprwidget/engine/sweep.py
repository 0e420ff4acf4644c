"""The best sweep cut of each record. It reads only the log, so one kernel serves every solver."""

from typing import Any

import numpy as np
from numpy import int64

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.sorting import sort
from pprwidget.engine.state import LogPage, Region, Sweep

# Conductances this close (relatively, absolutely) are a tie: sums of weights carry rounding.
TIE, NOISE = 1e-11, 1e-14
# Below this share of the volume, a cut found by subtraction has lost digits, so it is summed.
SMALL_CUT = 1e-6
SWEEP_BUDGET = 4_000_000


@kernel
def sweep_records(region: Region, log: LogPage, sweep: Sweep, statuses: Any) -> None:
    """Fill in the best cut of the page's unswept records, until a slice of work is spent."""
    status, budget = statuses[0], SWEEP_BUDGET
    values, page_start = sweep.values, status.log_length - status.n_logged
    while (status.n_swept < status.n_records) & (budget > 0):
        new = log.records[uint64(status.n_swept)]
        start, stop = status.n_replayed - page_start, new.log_length - page_start
        n_support = status.n_ranked
        for at in range(uint64(start), uint64(stop)):
            values[log.entries[at]] = log.values[at]
            n_support = max(n_support, int64(log.entries[at]) + 1)
        if (stop > start) | (status.n_swept == 0):
            _link(region, sweep, status, uint64(n_support))
            sort(values, sweep.order, sweep.spare, sweep.rank, sweep.counts, status)
            _find_best(region, sweep, status, new)
            budget -= 16 * n_support + status.n_links
        else:
            eps, log_length = new.eps, new.log_length
            log.records[uint64(status.n_swept)] = log.records[uint64(status.n_swept - 1)]
            new.eps, new.log_length = eps, log_length
        status.n_replayed = new.log_length
        status.n_swept += 1


@inline
def _link(region: Region, sweep: Sweep, status: Any, n_support: Any) -> None:
    """Add the nodes that have entered since the last sweep, with their edges to earlier ones."""
    links, n_links = sweep.links, uint64(status.n_links)
    for entry in range(uint64(status.n_ranked), n_support):
        node = region.pushed[region.local[entry]]
        sweep.order[entry], sweep.degrees[entry] = entry, node.degree
        for at in range(node.first_edge, node.first_edge + node.n_edges):
            other = region.entry[region.edges[at]]
            links[uint64(2) * n_links], links[uint64(2) * n_links + uint64(1)] = other, entry
            if len(region.weights):
                sweep.link_weights[n_links] = region.weights[at]
            n_links += uint64(other < entry)
    status.n_ranked, status.n_links = n_support, n_links


@inline
def _find_best(region: Region, sweep: Sweep, status: Any, new: Any) -> None:
    """Write the prefix of least conductance into the record `new`."""
    order, rank, closed, links = sweep.order, sweep.rank, sweep.closed, sweep.links
    n_support, is_weighted = uint64(status.n_ranked), len(sweep.link_weights) > 0
    counted = sweep.spare  # whole numbers add up several times faster
    for at in range(n_support):
        rank[order[at]], closed[at], counted[at] = at, 0.0, 0
    for link in range(uint64(status.n_links)):
        lower = max(rank[links[uint64(2) * link]], rank[links[uint64(2) * link + uint64(1)]])
        if is_weighted:
            closed[lower] += sweep.link_weights[link]
        else:
            counted[lower] += np.uint32(1)

    total, cap = status.total_volume, status.volume_cap
    cut = volume = best_cut = best_volume = 0.0
    size, to_beat = uint64(0), 2.0
    for at in range(n_support):
        degree = sweep.degrees[order[at]]
        cut, volume = cut + (degree - 2.0 * (closed[at] + counted[at])), volume + degree
        side = min(volume, total - volume)
        if (max(cut, 0.0) < to_beat * side) & (volume <= cap):
            size, best_cut, best_volume = at + uint64(1), max(cut, 0.0), volume
            to_beat = best_cut / side * (1.0 - TIE) - NOISE
    new.size, new.cut, new.volume = size, best_cut, best_volume
    new.conductance = new.threshold = np.nan
    if size:
        last = order[size - uint64(1)]
        if is_weighted & (best_cut < SMALL_CUT * best_volume):
            new.cut = summed_cut(region, sweep.values, n_support, last)
        new.conductance = new.cut / min(best_volume, total - best_volume)
        new.threshold = sweep.values[last]


@inline
def summed_cut(region: Region, values: Any, n_ranked: Any, last: Any) -> float:
    """The weight of the edges that leave the prefix which ends with the entry `last`."""
    cut, least = 0.0, values[last]
    for entry in range(uint64(n_ranked)):
        if (values[entry] > least) | ((values[entry] == least) & (entry <= last)):
            node = region.pushed[region.local[entry]]
            for at in range(node.first_edge, node.first_edge + node.n_edges):
                other = region.entry[region.edges[at]]
                value = values[other] if other < n_ranked else -1.0
                cut += region.weights[at] * ((value < least) | ((value == least) & (other > last)))
    return cut
