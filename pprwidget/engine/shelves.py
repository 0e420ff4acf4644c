"""The diffusion of the path, the grid and the push: empty a shelf, record, and lower the gate.

A shelf is the residuals at or above a gate. A grid's gates are its values of eps. A path's next
gate lies just below the largest residual, so that those within a few per cent of it move together.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.leap import leap
from pprwidget.engine.log import record
from pprwidget.engine.region import admit
from pprwidget.engine.rounds import Locals, list_next_round, push_members
from pprwidget.engine.state import (
    FINISHED,
    LOG_FULL,
    NO_ENTRY,
    OK,
    OUT_OF_FUEL,
    Csr,
    LogPage,
    Region,
    Trail,
)
from pprwidget.engine.trace import Floats

# A path's shelf is this wide, as a share of eps, and at most this share of what a push moves.
_WIDEST, _OF_A_PUSH = 0.04, 0.2


@kernel
def advance(
    graph: Csr,
    weights: Floats,
    region: Region,
    trail: Trail,
    queue: Locals,
    log: LogPage,
    statuses: Any,
    grid: Floats,
) -> int:
    """With an empty grid, it follows the path."""
    status = statuses[0]
    while status.work <= status.pause_at:
        if status.head < status.stop:
            if region.entry[queue[status.head]] == NO_ENTRY:
                outcome = admit(graph, weights, region, status, queue[status.head])
                if outcome != OK:
                    return outcome
            push_members(region, queue, status)
            if status.head < status.stop:
                continue
        else:
            if len(grid):
                eps = status.gate
                is_due, is_last = eps < np.inf, status.shelf == len(grid)
            else:
                eps = _largest(region, status)
                is_last = eps < status.eps_min
                is_due = (eps < status.eps_now) & (is_last | (eps <= status.eps_max))
            if is_due & (status.n_members > 0):
                outcome = record(region, log, status, eps, is_last)
                if outcome == LOG_FULL:
                    return outcome
                status.eps_now = eps
                if outcome != OK:
                    return outcome
            if is_last:
                return FINISHED
            status.eps_now = min(eps, status.eps_now)
            if len(grid):
                status.gate = status.level = grid[status.shelf]
                status.shelf += 1
            else:
                width = min(_WIDEST, _OF_A_PUSH * (1.0 - status.rho))
                status.level, status.gate = status.eps_now, status.eps_now * (1.0 - width)
                leap(region, trail, status)
            status.is_crowded = 1
        list_next_round(region, queue, status)
    return OUT_OF_FUEL


@inline
def _largest(region: Region, status: Any) -> Any:
    # Floats that are not negative compare as their bits do, and a loop over those vectorises.
    largest: Any = 0
    for local in range(uint64(status.n_local)):
        residual = region.mass[local] * region.inverse_degree[local]
        largest = max(largest, np.float64(residual).view(np.int64))
    return np.int64(largest).view(np.float64)
