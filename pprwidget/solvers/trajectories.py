"""Comparing the shapes of trajectories."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.engine.trace import Floats
from pprwidget.solvers.solved import Solved

_SAMPLES = 64
_DAMPING = 10  # added to ranks, so that small changes among the first few score little
_LEAST_SCORE = 0.25


def rank_changes(path: Solved) -> tuple[Floats, Floats, Floats]:
    """For each entry: its signed score, its rank in the order of entry, and that by final value.

    The score is about log2 of the ratio of the two ranks. It is 0 for a seed, and if it is small.
    """
    entered = _ranks(-path.entries.eps)
    final = _ranks(-np.round(np.log(path.values(path.eps[-1])), 9))
    change = np.log2((entered + _DAMPING) / (final + _DAMPING))
    change[np.isin(path.nodes, path.problem.seeds.nodes) | (np.abs(change) < _LEAST_SCORE)] = 0
    return change, entered, final


def unusual_entries(path: Solved, limit: int) -> tuple[NDArray[np.intp], dict[str, NDArray[Any]]]:
    """Entry numbers by falling score, and the columns that describe them."""
    change, entered, final = rank_changes(path)
    order = np.argsort(-np.abs(change), kind="stable")[: min(limit, np.count_nonzero(change))]
    return order, {
        "score": np.abs(change[order]),
        "kind": np.where(change[order] > 0, "climbs", "stalls"),
        "entry_eps": path.entries.eps[order],
        "entry_rank": entered[order],
        "final_rank": final[order],
    }


def _ranks(keys: NDArray[np.number]) -> Floats:
    """Keys that tie share the middle of their ranks."""
    return np.asarray(pd.Series(keys).rank(), np.float64)


def similar_entries(path: Solved, entry: int, limit: int) -> tuple[NDArray[np.intp], Floats]:
    """The nearest trajectories, by root mean square distance in decades of value.

    Adding eps to each value lets a node that has not entered count as lying on the plot's floor.
    """
    squares, grid = np.zeros(len(path.nodes)), path.spaced_eps(_SAMPLES)
    for eps, values in zip(grid, path.replay(grid), strict=True):
        heights = np.log10(np.pad(values, (0, len(squares) - len(values))) + eps)
        squares += (heights - heights[entry]) ** 2
    order = np.argsort(squares, kind="stable")
    order = order[order != entry][:limit]
    return order, np.sqrt(squares[order] / len(grid))
