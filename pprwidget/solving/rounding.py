"""Telling when rounding has outgrown the accuracy that a path claims."""

from __future__ import annotations

from pprwidget.solving.solved import Solved

# A push rounds a value by about 1e-16 of its size, and a node may be pushed many thousand times.
MOST_TIMES_EPS = 1e9


def least_reliable_eps(solved: Solved) -> float:
    return float(solved.result.checkpoint.values.max()) / MOST_TIMES_EPS


def is_too_fine(solved: Solved) -> bool:
    # With few nodes the last record can lie far below what was asked for, through no one's choice.
    return bool(max(solved.eps[-1], solved.problem.options["eps_min"]) < least_reliable_eps(solved))


def too_fine(where: str) -> str:
    """The text of the warning for a path that `is_too_fine`."""
    return (
        f"Rounding may make the error larger than eps {where}, where a value is over 1e9 times "
        "eps. Stop at a larger eps, or narrow the range of the weights."
    )
