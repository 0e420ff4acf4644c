"""The exact path, from breakpoint to breakpoint.

With Q = D - alpha A on the support, y is linear in eps between two entries. When node j enters,
the slopes change by a multiple of h = [Q^-1 a; 1], where a = alpha A[support, j]. These h, with
their pivots p, factor the inverse: Q^-1 = sum of h h' / p. So each h comes from the earlier ones
in one pass, and since Q is an M-matrix every term in it is nonnegative.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.region import add_value, admit, weight_of
from pprwidget.engine.resweep import resweep_if_cheaper
from pprwidget.engine.state import (
    DEEP_ENOUGH,
    FINISHED,
    OK,
    OUT_OF_FUEL,
    SUPPORT_FULL,
    Csr,
    LogPage,
    Order,
    Region,
)
from pprwidget.engine.sweep import is_deep_enough, record

# Breakpoints closer than this are one: symmetric nodes differ only by rounding.
_TOGETHER = 1e-11


class Homotopy(NamedTuple):
    residual_slope: NDArray[np.float64]  # by local number: growth of r as eps falls
    value_slope: NDArray[np.float64]  # by entry number: growth of y as eps falls
    pivots: NDArray[np.float64]
    factor: NDArray[np.float64]  # the rows h, as a packed triangle
    coupling: NDArray[np.float64]  # scratch: a, for the entering node's member neighbours


@kernel
def advance_exact(
    graph: Csr, region: Region, homotopy: Homotopy, order: Order, log: LogPage, statuses: Any
) -> int:
    status = statuses[0]
    while status.work <= status.pause_at:
        if status.n_moved > 0:
            resweep_if_cheaper(region, order, status)
            outcome = record(region, order, log, status, status.eps_now)
            if outcome != OK:
                return outcome
            if status.eps_now <= status.eps_min:
                return FINISHED
            if is_deep_enough(status):
                return DEEP_ENOUGH
        local, eps = _next_to_enter(region, homotopy, status)
        if eps < status.eps_now * (1.0 - _TOGETHER):
            _descend(region, homotopy, status, max(eps, status.eps_min))
            continue
        if status.n_members >= status.max_support:
            return SUPPORT_FULL
        n_local = status.n_local
        outcome = admit(graph, region, status, local)
        if outcome != OK:
            return outcome
        for new in range(n_local, status.n_local):
            homotopy.residual_slope[new] = 0.0
        _turn(region, homotopy, status, local)
    return OUT_OF_FUEL


@inline
def _next_to_enter(region: Region, homotopy: Homotopy, status: Any) -> tuple[Any, float]:
    first, first_eps = uint64(0), 0.0
    for local in range(uint64(status.n_local)):
        slope = homotopy.residual_slope[local]
        reach = region.residual[local] + status.eps_now * slope
        if reach > first_eps * (1.0 + slope) and region.sites[local].n_edges == 0:
            first, first_eps = local, reach / (1.0 + slope)
    status.work += status.n_local
    return first, first_eps


@inline
def _descend(region: Region, homotopy: Homotopy, status: Any, eps: float) -> None:
    step = status.eps_now - eps
    status.eps_now = eps
    for entry in range(uint64(status.n_members)):
        add_value(region, status, region.local[entry], step * homotopy.value_slope[entry])
    for local in range(uint64(status.n_local)):
        region.residual[local] += step * homotopy.residual_slope[local]


@inline
def _turn(region: Region, homotopy: Homotopy, status: Any, local: Any) -> None:
    """Extend the factor by the node that has just entered, and update all slopes."""
    factor, coupling, inside = homotopy.factor, homotopy.coupling, region.scratch
    size = uint64(region.entry[local])
    site, degree = region.sites[local], region.members[size].degree
    n_inside, earliest = uint64(0), size
    for at in range(uint64(site.n_edges)):
        neighbour = region.edges[site.first_edge + at]
        entry = uint64(region.entry[neighbour])
        if region.sites[neighbour].n_edges > 0 and entry < size and n_inside < size:
            inside[n_inside] = entry
            coupling[n_inside] = status.alpha * weight_of(region, size, at)
            n_inside += uint64(1)
            earliest = min(earliest, entry)

    row = size * (size + uint64(1)) >> uint64(1)
    for at in range(size):
        factor[row + at] = 0.0
    factor[row + size] = 1.0
    pivot = degree
    for earlier in range(earliest, size):
        start = earlier * (earlier + uint64(1)) >> uint64(1)
        overlap = 0.0
        for at in range(n_inside):
            if inside[at] <= earlier:
                overlap += coupling[at] * factor[start + uint64(inside[at])]
        if overlap > 0.0:
            multiple = overlap / homotopy.pivots[earlier]
            pivot -= overlap * multiple
            for at in range(earlier + uint64(1)):
                factor[row + at] += multiple * factor[start + at]
    homotopy.pivots[size] = pivot

    speed = degree * (1.0 + homotopy.residual_slope[local]) / pivot
    homotopy.value_slope[size] = 0.0
    for entry in range(size + uint64(1)):
        change = speed * factor[row + entry]
        homotopy.value_slope[entry] += change
        other = region.sites[region.local[entry]]
        for at in range(uint64(other.n_edges)):
            neighbour = region.edges[other.first_edge + at]
            fraction = weight_of(region, entry, at) * region.inverse_degree[neighbour]
            homotopy.residual_slope[neighbour] += status.alpha * change * fraction
    status.work += status.n_edges + np.int64(row) // 4
