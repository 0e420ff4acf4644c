"""The falling values of eps at which a grid or a push makes its records."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget import _checks as checks
from pprwidget.engine.trace import Floats

MOST_GRID_VALUES = 1_000_000


def one_value(options: dict[str, Any]) -> dict[str, Any]:
    return {"grid": np.array([options["eps_min"]])}


def geometric(options: dict[str, Any]) -> dict[str, Any]:
    """The options `grid` and `theta`, from a range of eps and either `n_eps` or `theta`."""
    eps_max, eps_min = checks.accuracy("eps_max", options["eps_max"]), options["eps_min"]
    n_eps, theta = options["n_eps"], options["theta"]
    if theta is not None:
        if n_eps is not None:
            raise ValueError("Give n_eps or theta, not both: each sets the spacing of the grid.")
        return {"grid": falling_grid(eps_max, eps_min, theta)}
    n_eps = n_eps or 32
    theta = (eps_min / eps_max) ** (1 / max(n_eps - 1, 1))
    if n_eps == 1 or theta > 1 - 1e-10:
        return one_value(options) | {"n_eps": None}
    grid = _rounded(eps_max * theta ** np.arange(n_eps))
    grid[0], grid[-1] = eps_max, eps_min
    return {"grid": grid, "theta": theta, "n_eps": None}


def continued(options: dict[str, Any], eps_min: float) -> dict[str, Any]:
    """The same grid, extended or truncated to end at `eps_min`."""
    grid, theta = options["grid"], options.get("theta")
    if eps_min >= grid[-1]:
        return {"grid": grid[: np.count_nonzero(grid > eps_min) + 1]}
    more = falling_grid(grid[-1], eps_min, theta)[1:] if theta else [eps_min]
    return {"grid": np.concatenate([grid, more])}


def falling_grid(first: float, eps_min: float, theta: float) -> Floats:
    """first * theta^k, up to the first value at or below eps_min."""
    steps = math.ceil(math.log(eps_min / first) / math.log(theta) - 1e-6)
    if steps >= MOST_GRID_VALUES or theta > 1 - 1e-10:
        raise ValueError(
            f"theta={theta!r} makes the grid too fine: {MOST_GRID_VALUES:,} values is the most. "
            "Lower it, or use ppr_path to get every eps."
        )
    grid = _rounded(first * theta ** np.arange(max(steps, first > eps_min) + 1))
    grid[0], grid[-1] = first, min(grid[-1], eps_min)
    return grid


def _rounded(grid: NDArray[np.floating]) -> Floats:
    """Round off the last digits, so that asking for 1e-3 finds the record meant by it."""
    scale = 10.0 ** (12 - np.floor(np.log10(np.maximum(grid, 1e-200))))
    rounded: Floats = np.maximum(np.round(grid * scale) / scale, 1e-200)
    return rounded
