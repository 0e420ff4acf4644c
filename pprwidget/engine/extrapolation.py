"""Extrapolating along the path, which saves most of its pushes.

With a large rho the values rise almost linearly as eps falls, yet pushes would need hundreds of
passes over the region to follow them. Residuals are linear in the values. So any multiple of the
recent change in the values can be added, with the same multiple of the change in the residuals,
without reading an edge. The multiple is chosen to bring the mean residual to where pushes would,
and is reduced if any residual would fall too low.

One Gauss-Seidel pass then moves each residual towards that mean, from above or from below. Pushes
alone would correct it only from above and in large steps, which the next extrapolation repeats.
"""

from __future__ import annotations

from typing import Any

from pprwidget._jit import inline, uint64
from pprwidget.engine.rounds import spread
from pprwidget.engine.state import Region, RunningMean

# In units of what a push moves, (1 - rho) * cutoff: how far below the cutoff the support's mean
# residual should end, and how far any one residual may.
_TARGET, _LOWEST = 0.45, 2.0
# A correction below this many units is not worth reading more than this many edges.
_SMALL_CORRECTION, _SHORT_ROW = 0.2, 8
_LEAST_RHO = 0.5  # with a smaller rho, _LOWEST would allow negative residuals
_LEAST_SUPPORT = 16
_SMOOTHING = 0.7  # the weight of the newest state in the running mean
_MOST_MULTIPLE = 2.0


@inline
def can_extrapolate(status: Any) -> Any:
    return (status.rho >= _LEAST_RHO) & (status.n_support >= _LEAST_SUPPORT)


@inline
def extrapolate(region: Region, mean: RunningMean, status: Any) -> None:
    mass, alpha, unit = region.mass, status.alpha, (1.0 - status.rho) * status.cutoff
    target, n_visits = status.cutoff - _TARGET * unit, 0
    multiple = _multiple(region, mean, status, target, status.cutoff - _LOWEST * unit)
    for local in range(uint64(status.n_local)):
        change = mass[local] - mean.mass[local]
        mass[local] += multiple * change
        mean.mass[local] += _SMOOTHING * change
    for entry in range(uint64(status.n_support)):
        local = region.local[entry]
        node, held = region.pushed[local], mass[local]
        change = node.value - mean.value[entry]
        mean.value[entry] += _SMOOTHING * change
        rise = multiple * change
        # Taking back at most the rise keeps values from falling. Taking back at most one unit
        # keeps the neighbours' residuals above _LOWEST.
        correction = max(held * region.inverse_degree[local] - target, -min(rise, unit))
        if (abs(correction) >= _SMALL_CORRECTION * unit) | (node.n_edges <= _SHORT_ROW):
            spread(region, node, alpha * correction)
            mass[local] = held - correction * node.degree
            rise, n_visits = rise + correction, n_visits + int(node.n_edges)
        node.value += rise
    status.work += n_visits + status.n_support + status.n_local // 4


@inline
def _multiple(region: Region, mean: RunningMean, status: Any, target: float, floor: float) -> float:
    """The multiple that brings the mean residual to `target`, but none below `floor`."""
    most, excess, total_fall = _MOST_MULTIPLE, 0.0, 0.0
    for entry in range(uint64(status.n_support)):
        local = region.local[entry]
        held, degree = region.mass[local], region.pushed[local].degree
        fall, slack = mean.mass[local] - held, max(held - floor * degree, 0.0)
        if most * fall > slack:
            most = slack / fall
        excess, total_fall = excess + (held - target * degree), total_fall + fall
    return max(min(most, excess / total_fall), 0.0) if total_fall > 0 else 0.0
