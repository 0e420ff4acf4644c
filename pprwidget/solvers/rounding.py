"""Telling when rounding has outgrown the accuracy that a path claims."""

from __future__ import annotations

from pprwidget.solvers.solved import Solved

# A push rounds a value by about 1e-16 of its size, and a node may be pushed many thousand times.
_MOST_TIMES_EPS = 1e9


def least_reliable_eps(solved: Solved) -> float:
    return float(solved.result.checkpoint.values.max()) / _MOST_TIMES_EPS


def is_too_fine(solved: Solved) -> bool:
    largest_value = solved.result.checkpoint.values.max()
    return ends_too_fine(solved.eps[-1], solved.problem.options["eps_min"], largest_value)


def ends_too_fine(last_eps: float, eps_min: float, largest_value: float) -> bool:
    # With few nodes the last record can lie far below what was asked for, through no one's choice.
    return bool(max(last_eps, eps_min) < largest_value / _MOST_TIMES_EPS)


def too_fine(where: str) -> str:
    """The text of the warning for a path that `is_too_fine`."""
    return (
        f"Rounding may make the error larger than eps {where}, where a value is over 1e9 times "
        "eps. Stop at a larger eps, or narrow the range of the weights."
    )
