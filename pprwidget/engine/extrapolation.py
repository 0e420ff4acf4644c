"""Extrapolating along the path, which saves most of its pushes.

With a large rho the values rise almost linearly as eps falls, yet pushes would need hundreds of
passes over the region to follow them. Residuals are linear in the values. So any multiple of the
recent change in the values can be added, with the same multiple of the change in the residuals,
without reading an edge. The multiple is chosen to bring the mean residual to where pushes would,
and is reduced if any residual would fall too low.

One Gauss-Seidel pass then moves each residual towards that mean, from above or from below. Pushes
alone would correct it only from above and in large steps, which the next extrapolation repeats.
"""

from typing import Any

from pprwidget._jit import inline, uint64
from pprwidget.engine.rounds import spread
from pprwidget.engine.state import Region, RunningMean

# In units of what a push moves, (1 - rho) * cutoff: how far below the cutoff the support's mean
# residual should end, and how far any one residual may.
_TARGET, _LOWEST = 0.5, 2.0
# An error below this many units is not worth reading more than this many edges.
_SMALL_ERROR, _SHORT_ROW = 0.2, 8
_LEAST_RHO = 0.5  # with a smaller rho, _LOWEST would allow negative residuals
_LEAST_SUPPORT = 16
# The weight of the newest state in the running mean. It is also the largest multiple: with more,
# the recent change would grow by itself, and so would its rounding error.
_SMOOTHING = 0.6


@inline
def can_extrapolate(status: Any) -> Any:
    return (status.rho >= _LEAST_RHO) & (status.n_support >= _LEAST_SUPPORT)


@inline
def extrapolate(region: Region, mean: RunningMean, status: Any) -> None:
    mass, alpha, unit = region.mass, status.alpha, (1.0 - status.rho) * status.cutoff
    target, floor = status.cutoff - _TARGET * unit, status.cutoff - _LOWEST * unit
    small = _SMALL_ERROR * unit
    multiple, n_visits = _multiple(region, mean, status, target, floor), 0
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
        error = held * region.inverse_degree[local] - target
        if (abs(error) >= small) | (node.n_edges <= _SHORT_ROW):
            # The limits keep the value from falling, and neighbours' residuals above the floor.
            correction = max(error, -rise, floor - target + small)
            spread(region, node, alpha * correction)
            mass[local] = held - correction * node.degree
            rise, n_visits = rise + correction, n_visits + int(node.n_edges)
        node.value += rise
    status.work += n_visits + status.n_support + status.n_local // 4


@inline
def _multiple(region: Region, mean: RunningMean, status: Any, target: float, floor: float) -> float:
    """The multiple that brings the mean residual to `target`, but none below `floor`."""
    most, inside, total_fall = _SMOOTHING, 0.0, 0.0
    for entry in range(uint64(status.n_support)):
        local = region.local[entry]
        held = region.mass[local]
        fall, slack = mean.mass[local] - held, held - floor * region.pushed[local].degree
        # Lowered in steps: a division here would make each node wait for the one before.
        while most * fall > max(slack, 0.0):
            most = max(most - _SMOOTHING / 32, 0.0)
        inside, total_fall = inside + held, total_fall + fall
    excess = inside - target * status.support_volume
    return max(min(most, excess / total_fall), 0.0) if total_fall > 0 else 0.0
