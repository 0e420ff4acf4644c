"""Comparing the shapes of trajectories."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.engine.trace import Floats

if TYPE_CHECKING:
    from pprwidget.paths.path import SolutionPath

_SAMPLES = 64
_DAMPING = 10  # ranks: among the first few nodes, passing one or two is no event
_LEAST_SCORE = 0.25


class Entries(NamedTuple):
    """Where each trajectory starts, by entry number."""

    eps: Floats
    values: Floats


def unusual_entries(path: SolutionPath) -> tuple[NDArray[np.intp], Floats, NDArray[np.bool_]]:
    """Entry numbers by falling score, their scores, and whether each climbs.

    The score is the doublings between a node's place in the order of entry and its final rank.
    """
    entered, final = _places(path)
    change = np.log2((entered + _DAMPING) / (final + _DAMPING))
    change[np.isin(path._trace.nodes, path._problem.seeds.nodes)] = 0
    order = np.argsort(-np.abs(change), kind="stable")
    order = order[np.abs(change[order]) >= _LEAST_SCORE]
    return order, np.abs(change[order]), change[order] > 0


def unusual(path: SolutionPath, limit: int) -> pd.DataFrame:
    entries, scores, climbs = (part[:limit] for part in unusual_entries(path))
    entered, final = _places(path)
    columns = {
        "score": scores,
        "kind": np.where(climbs, "climbs", "stalls"),
        "entry_eps": path._entries.eps[entries],
        "entry_rank": entered[entries],
        "final_rank": final[entries],
    }
    return pd.DataFrame(columns, path.graph._labels.take(path._trace.nodes[entries]))


def _places(path: SolutionPath) -> tuple[Floats, Floats]:
    """Ranks by entry and by final value. Nodes that tie share the middle of their ranks."""
    final = np.round(np.log(path._values(path.eps[-1])), 9)
    return _ranks(-path._entries.eps), _ranks(-final)


def _ranks(keys: NDArray[np.number]) -> Floats:
    return np.asarray(pd.Series(keys).rank(), np.float64)


def similar_entries(path: SolutionPath, entry: int, limit: int) -> tuple[NDArray[np.intp], Floats]:
    """The nearest trajectories, by root mean square distance in decades of value.

    Adding eps to each value lets a node that has not entered count as lying on the plot's floor.
    """
    squares, n_samples = np.zeros(len(path._trace.nodes)), 0
    grid = path._spaced_eps(_SAMPLES)
    for eps, values in zip(grid, path._replay(grid), strict=True):
        heights = np.log10(np.pad(values, (0, len(squares) - len(values))) + eps)
        squares += (heights - heights[entry]) ** 2
        n_samples += 1
    order = np.argsort(squares, kind="stable")
    order = order[order != entry][:limit]
    return order, np.sqrt(squares[order] / n_samples)
