"""Extrapolating along the path, which saves most of its pushes.

With a large rho the values rise almost linearly as eps falls, yet pushes would need hundreds of
passes over the region to follow them. Residuals are linear in the values. So any multiple of the
recent change in the values can be added, with the same multiple of the change in the residuals,
without reading an edge. The multiple is chosen to bring the mean residual to where pushes would,
and is reduced if any residual would fall too low. Pushes then correct the remaining error.
"""

from __future__ import annotations

from typing import Any

from pprwidget._jit import inline, uint64
from pprwidget.engine.state import Region, RunningMean

# How far below the cutoff the support's mean residual should end, and any one residual may.
# The unit is what a push moves, (1 - rho) * cutoff.
_TARGET, _LOWEST = 0.45, 2.0
_LEAST_RHO = 0.5  # with a smaller rho, _LOWEST would allow negative residuals
_LEAST_SUPPORT = 16
_SMOOTHING = 0.2  # the weight of the newest state in the running mean


@inline
def extrapolate(region: Region, mean: RunningMean, status: Any) -> None:
    if (status.rho < _LEAST_RHO) | (status.n_support < _LEAST_SUPPORT):
        return
    mass, multiple = region.mass, 1.0
    floor = (1.0 - _LOWEST * (1.0 - status.rho)) * status.cutoff
    target = (1.0 - _TARGET * (1.0 - status.rho)) * status.cutoff
    excess = total_fall = 0.0
    for entry in range(uint64(status.n_support)):
        local = region.local[entry]
        fall, degree = mean.mass[local] - mass[local], region.pushed[local].degree
        slack = max(mass[local] - floor * degree, 0.0)
        if multiple * fall > slack:
            multiple = slack / fall
        excess, total_fall = excess + mass[local] - target * degree, total_fall + fall
    multiple = max(min(multiple, excess / total_fall), 0.0) if total_fall > 0 else 0.0
    for entry in range(uint64(status.n_support)):
        node = region.pushed[region.local[entry]]
        rise = node.value - mean.value[entry]
        node.value += multiple * rise
        mean.value[entry] += _SMOOTHING * rise
    for local in range(uint64(status.n_local)):
        change = mass[local] - mean.mass[local]
        mass[local] += multiple * change
        mean.mass[local] += _SMOOTHING * change
    status.work += status.n_support + status.n_local // 4
