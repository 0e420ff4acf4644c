"""The exact path, computed from one breakpoint (an eps at which a node enters) to the next.

With Q = D - alpha A on the support, y is linear in eps between two breakpoints. When node j enters,
the slopes change by a multiple of h = [Q^-1 a; 1], where a = alpha A[support, j]. These h, with
their pivots p, factor the inverse: Q^-1 = sum of h h' / p. So each h comes from the earlier ones
in one pass, and since Q is an M-matrix every term in it is nonnegative.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget._jit import inline, kernel, uint64
from pprwidget.engine.log import record
from pprwidget.engine.region import add_to_support
from pprwidget.engine.state import (
    LOG_FULL,
    NO_ENTRY,
    OK,
    PAUSED,
    SUPPORT_FULL,
    Csr,
    LogPage,
    Region,
)

# Breakpoints closer than this are one: symmetric nodes differ only by rounding.
_SAME_BREAKPOINT = 1e-11


class Homotopy(NamedTuple):
    mass_slope: NDArray[np.float64]  # by local number: growth of the mass as eps falls
    value_slope: NDArray[np.float64]  # by entry number: growth of y as eps falls
    pivots: NDArray[np.float64]
    factor: NDArray[np.float64]  # the rows h, as a packed triangle
    coupling: NDArray[np.float64]  # scratch: a, at the entering node's neighbours in the support
    inside: NDArray[np.uint32]  # scratch: their entry numbers


@kernel
def advance_exact(
    graph: Csr, region: Region, homotopy: Homotopy, log: LogPage, statuses: Any
) -> int:
    """Follow the exact path for one slice of work. Returns an outcome from `state`."""
    status = statuses[0]
    while status.work <= status.pause_at:
        if status.is_unrecorded:
            outcome = record(region, log, status, status.eps_now, status.eps_now <= status.eps_min)
            status.is_unrecorded = outcome == LOG_FULL
            if outcome != OK:
                return outcome
        local, eps = _next_to_enter(region, homotopy, status)
        if eps < status.eps_now * (1.0 - _SAME_BREAKPOINT):
            _lower_eps(region, homotopy, status, max(eps, status.eps_min))
            continue
        if status.n_support >= status.max_support:
            return SUPPORT_FULL
        outcome = add_to_support(graph, region, status, local)
        if outcome != OK:
            return outcome
        _update_slopes(region, homotopy, status, local)
    return PAUSED


@inline
def _next_to_enter(region: Region, homotopy: Homotopy, status: Any) -> tuple[Any, float]:
    """The node outside the support whose residual will meet eps first, and that eps."""
    first, first_eps = uint64(0), 0.0
    for local in range(uint64(status.n_local)):
        slope = homotopy.mass_slope[local] * region.inverse_degree[local]
        reach = region.mass[local] * region.inverse_degree[local] + status.eps_now * slope
        if (reach > first_eps * (1.0 + slope)) & (region.entry[local] == NO_ENTRY):
            first, first_eps = local, reach / (1.0 + slope)
    status.work += status.n_local
    return first, first_eps


@inline
def _lower_eps(region: Region, homotopy: Homotopy, status: Any, eps: float) -> None:
    step = status.eps_now - eps
    status.eps_now, status.is_unrecorded = eps, status.n_support > 0
    for entry in range(uint64(status.n_support)):
        region.pushed[region.local[entry]].value += step * homotopy.value_slope[entry]
    for local in range(uint64(status.n_local)):
        region.mass[local] += step * homotopy.mass_slope[local]


@inline
def _update_slopes(region: Region, homotopy: Homotopy, status: Any, local: Any) -> None:
    """Extend the factor by the node that has just entered, and update all slopes."""
    factor, coupling, inside = homotopy.factor, homotopy.coupling, homotopy.inside
    size = uint64(region.entry[local])
    node, is_weighted = region.pushed[local], len(region.weights) > 0
    n_inside, earliest, degree = uint64(0), size, node.degree
    for at in range(node.first_edge, node.first_edge + node.n_edges):
        entry = uint64(region.entry[region.edges[at]])
        if (entry < size) & (n_inside < size):
            inside[n_inside] = entry
            coupling[n_inside] = status.alpha * (region.weights[at] if is_weighted else 1.0)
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

    speed = (degree + homotopy.mass_slope[local]) / pivot
    homotopy.value_slope[size] = 0.0
    for entry in range(size + uint64(1)):
        change = speed * factor[row + entry]
        homotopy.value_slope[entry] += change
        other = region.pushed[region.local[entry]]
        for at in range(other.first_edge, other.first_edge + other.n_edges):
            weight = region.weights[at] if is_weighted else 1.0
            homotopy.mass_slope[region.edges[at]] += status.alpha * change * weight
    status.work += status.n_edges + np.int64(row) // 4
