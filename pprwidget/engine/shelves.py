"""The kernel of `ppr_path`, `ppr_grid` and `ppr_push`.

It pushes all residuals at or above a cutoff (a *shelf*), records the solution, and lowers the
cutoff. A grid's cutoffs are its values of eps. A path's next cutoff lies just below the largest
residual, so that the residuals within a few per cent of it are pushed together.
"""

from typing import Any

import numpy as np

from pprwidget._jit import float_bits, float_from_bits, inline, kernel, uint64
from pprwidget.engine.extrapolation import can_extrapolate, extrapolate
from pprwidget.engine.log import record
from pprwidget.engine.region import add_to_support
from pprwidget.engine.rounds import Locals, list_next_round, push_round
from pprwidget.engine.state import (
    FINISHED,
    LOG_FULL,
    NO_ENTRY,
    OK,
    PAUSED,
    Csr,
    LogPage,
    Region,
    RunningMean,
)
from pprwidget.engine.trace import Floats

# A path's cutoff is eps * (1 - width), where width is the resolution. By default that is
# min(_MAX_WIDTH, _WIDTH_PER_PUSH * (1 - rho)).
_MAX_WIDTH, _WIDTH_PER_PUSH = 0.04, 0.2
# The second term is doubled for a support of this size while the region is this many times larger.
# Values then rise slowly, so a wider shelf needs hardly more pushes.
_LARGE_SUPPORT, _OPEN_REGION = 256, 1.1
_FINEST_STEP = 1e-4  # however fine the resolution, eps may fall by this share in one record


@kernel
def advance(
    graph: Csr,
    region: Region,
    mean: RunningMean,
    queue: Locals,
    log: LogPage,
    statuses: Any,
    grid: Floats,
) -> int:
    """Push for one slice of work, and return an outcome from `state`. No grid means a path."""
    status = statuses[0]
    while status.work <= status.pause_at:
        if status.head < status.stop:
            if region.entry[queue[status.head]] == NO_ENTRY:
                outcome = add_to_support(graph, region, status, queue[status.head])
                if outcome != OK:
                    return outcome
            push_round(region, queue, status)
            if status.head < status.stop:
                continue
        else:
            if len(grid):
                eps = status.cutoff
                is_due, is_last = eps < np.inf, status.shelf == len(grid)
            else:
                eps = max(_largest(region, status), status.least_eps)
                is_last = eps < status.eps_min
                is_due = (eps < status.eps_now) & (is_last | (eps <= status.eps_max))
            if is_due & (status.n_support > 0):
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
                status.cutoff = status.level = grid[status.shelf]
                status.shelf += 1
            else:
                _lower_cutoff(status)
                if can_extrapolate(status):
                    extrapolate(region, mean, status)
            status.is_dense = 1
        list_next_round(region, queue, status)
    return PAUSED


@inline
def _lower_cutoff(status: Any) -> None:
    usual = _WIDTH_PER_PUSH * (1.0 - status.rho)
    if _LARGE_SUPPORT <= status.n_support <= status.n_local / _OPEN_REGION:
        usual *= 2
    usual = min(_MAX_WIDTH, usual)
    width = status.resolution if status.resolution > 0 else usual
    status.cutoff = status.eps_now * (1.0 - width)
    # A push must leave well under the cutoff, however wide the shelf.
    status.level = status.eps_now if width <= usual else status.cutoff / (1.0 - usual)
    # Extrapolating can leave every residual far below the cutoff. Records must stay close even so.
    widest = max(width, _FINEST_STEP) if status.resolution > 0 else _MAX_WIDTH
    status.least_eps = status.eps_now * (1.0 - widest) if can_extrapolate(status) else 0.0


@inline
def _largest(region: Region, status: Any) -> float:
    # Floats that are not negative compare as their bits do, and a loop over those vectorises.
    largest = 0
    for local in range(uint64(status.n_local)):
        largest = max(largest, float_bits(region.mass[local] * region.inverse_degree[local]))
    return float_from_bits(largest)
