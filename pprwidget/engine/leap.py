"""Following the path without pushing.

With a large rho the values rise almost in a straight line as eps falls, yet pushes would need
hundreds of passes over the region to follow it. Residuals are linear in the values. So any multiple
of the recent change in the values can be added, with the same multiple of the change in the
residuals, and no edge need be read. A leap takes the multiple that leaves the mean residual where
pushes would, unless one residual would fall too low. Pushes then mend what it got wrong.
"""

from __future__ import annotations

from typing import Any

from pprwidget._jit import inline, uint64
from pprwidget.engine.state import Region, Trail

# Below the gate, in units of what a push moves: the members' mean residual, and their lowest
_MEAN, _LOWEST = 0.45, 2.0
_LEAST_RHO = 0.5  # so that the lowest is not negative
_FEWEST_MEMBERS = 16
_FORGETTING = 0.2  # how far the trail closes up at each shelf


@inline
def leap(region: Region, trail: Trail, status: Any) -> None:
    if (status.rho < _LEAST_RHO) | (status.n_members < _FEWEST_MEMBERS):
        return
    mass, multiple = region.mass, 1.0
    floor = (1.0 - _LOWEST * (1.0 - status.rho)) * status.gate
    aim = (1.0 - _MEAN * (1.0 - status.rho)) * status.gate
    excess = total_fall = 0.0
    for entry in range(uint64(status.n_members)):
        local = region.local[entry]
        fall, degree = trail.mass[local] - mass[local], region.sites[local].degree
        slack = max(mass[local] - floor * degree, 0.0)
        if multiple * fall > slack:
            multiple = slack / fall
        excess, total_fall = excess + mass[local] - aim * degree, total_fall + fall
    multiple = max(min(multiple, excess / total_fall), 0.0) if total_fall > 0 else 0.0
    for entry in range(uint64(status.n_members)):
        site = region.sites[region.local[entry]]
        rise = site.value - trail.value[entry]
        site.value += multiple * rise
        trail.value[entry] += _FORGETTING * rise
    for local in range(uint64(status.n_local)):
        change = mass[local] - trail.mass[local]
        mass[local] += multiple * change
        trail.mass[local] += _FORGETTING * change
    status.work += status.n_members + status.n_local // 4
