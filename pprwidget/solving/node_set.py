"""A set of nodes with its figures: what a `Community` is the front of."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.trace import Floats
from pprwidget.solving.problem import Problem


@dataclass(frozen=True, eq=False)
class NodeSet:
    problem: Problem
    nodes: NDArray[np.int64]
    values: Floats
    eps: float
    conductance: float
    cut: float
    volume: float
