"""The best cut of each of many short runs from one seed, in a single call.

A short run costs as much in Python as in its kernels, and threads cannot share the Python part.
"""

from typing import Any

import numpy as np

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.sets import Nodes, measure_prefixes
from pprwidget.engine.shelves import advance
from pprwidget.engine.state import (
    FINISHED,
    NO_ENTRY,
    Arrays,
    Csr,
    LogPage,
    Region,
    RunningMean,
    struct,
)
from pprwidget.engine.sweep import NOISE, TIE, sweep_records
from pprwidget.engine.trace import Floats

# One run: the first two fields are given, and the rest are filled in.
SHORT_RUN = struct(
    seed=np.int64,
    mass=np.float64,
    # Of the best cut
    size=np.int64,
    eps=np.float64,
    cut=np.float64,
    volume=np.float64,
    inner=np.float64,
    tree_weight=np.float64,
    # Of the last solution
    largest_value=np.float64,
    is_local=np.bool_,  # the support holds only the seed and its neighbours
)


@kernel
def find_best_cuts(
    graph: Csr,
    arrays: Arrays,
    statuses: Any,
    grid: Floats,
    runs: Any,
    members: Nodes,
    tallies: Floats,
) -> int:
    """Make the runs in turn, and put the members of their cuts end to end in `members`.

    Returns the number made. It stops at one that has no cut, or needs more room or a second slice.
    """
    region, mean, queue, sweep, log = arrays
    n_members = 0
    for at in range(len(runs)):
        run, own, status = runs[at], statuses[at : at + 1], statuses[at]
        region.node[0], region.entry[0], graph.slots[run.seed] = run.seed, NO_ENTRY, 1
        region.mass[0], mean.mass[0], status.n_local = run.mass, run.mass, 1
        region.inverse_degree[0] = 1 / graph.degrees[run.seed]
        outcome = advance(graph, region, mean, queue, log, own, grid)
        _clear(graph, region, mean, status, run)
        while (outcome == FINISHED) & (status.n_swept < status.n_records):
            sweep_records(region, log, sweep, own)
        best = log.records[_first_least(log, status)]
        if (outcome != FINISHED) | (status.n_records == 0) | (best.size == 0):
            return at
        if n_members + best.size > len(members):
            return at
        run.size, run.eps, run.cut, run.volume = best.size, best.eps, best.cut, best.volume

        # Sweeping the best record again, as if it were the only one, gives its order.
        log.records[0].log_length, status.n_records = best.log_length, 1
        status.n_swept = status.n_replayed = status.n_ranked = status.n_links = 0
        sweep_records(region, log, sweep, own)
        nodes = members[n_members : n_members + run.size]
        for rank in range(run.size):
            nodes[rank] = region.node[region.local[sweep.order[rank]]]
        outcome = measure_prefixes(graph, nodes, tallies, sweep.closed, sweep.values)
        for node in nodes:
            graph.slots[node] = 0
        if outcome < 0:
            return at
        run.inner, run.tree_weight = sweep.closed[run.size - 1], sweep.values[run.size - 1]
        n_members += run.size
    return len(runs)


@inline
def _clear(graph: Csr, region: Region, mean: RunningMean, status: Any, run: Any) -> None:
    """Describe the last solution in `run`, and zero what the next run expects to be zero."""
    run.largest_value, run.is_local = 0.0, True
    for entry in range(uint64(status.n_support)):
        local, mean.value[entry] = region.local[entry], 0.0
        run.largest_value = max(run.largest_value, region.pushed[local].value)
        run.is_local &= local <= region.pushed[0].n_edges  # its neighbours are numbered first
    for local in range(uint64(status.n_local)):
        graph.slots[region.node[local]], mean.mass[local] = 0, 0.0


@inline
def _first_least(log: LogPage, status: Any) -> int:
    """The first swept record of least conductance, allowing for rounding. 0 if none has a cut."""
    least = np.inf
    for at in range(status.n_swept):
        if log.records[at].conductance < least:
            least = log.records[at].conductance
    for at in range(status.n_swept):
        if log.records[at].conductance <= least * (1 + TIE) + NOISE:
            return at
    return 0
