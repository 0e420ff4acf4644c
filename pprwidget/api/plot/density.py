"""How many trajectories cross each cell of the plot, as js/src/plot/density.ts counts them."""

import numpy as np

from pprwidget.engine.trace import Floats
from pprwidget.solvers.solved import Solved


def line_density(path: Solved, grid: Floats, xs: Floats, ys: Floats) -> Floats:
    """The count of lines in each cell, where `xs` and `ys` are the cells' edges.

    The edges are evenly spaced in log10(1 / eps) and log10(value). Lines are straight between the
    values of eps in `grid`. One that crosses a whole column adds a total of 1 to that column.
    """
    n_rows, middles = len(ys) - 1, (xs[:-1] + xs[1:]) / 2
    counts = np.zeros((n_rows, len(middles)))

    def rows_of(values: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            rows: Floats = (np.log10(values) - ys[0]) / (ys[1] - ys[0])
        return rows

    # An exact path's values rise from zero, so its lines are shaded from their first sample on.
    is_exact = path.problem.options["rho"] == 1
    starts, start_rows = -np.log10(path.entries.eps), rows_of(path.entries.values)
    if len(grid) == 1:  # with one record, each line is short and horizontal
        starts, start_rows = starts - np.log10(1.5), rows_of(path.values(grid[0]))
    left, before = -np.inf, np.empty(0)
    for right, values in zip(-np.log10(grid), path.replay(grid), strict=True):
        after = rows_of(values)
        fresh = slice(len(before), len(before) if is_exact else len(after))
        x0 = np.concatenate([np.full(len(before), left), starts[fresh]])
        y0 = np.concatenate([before, start_rows[fresh]])
        for column in np.flatnonzero((middles > left) & (middles <= right)):
            live = np.flatnonzero((x0 < middles[column]) & np.isfinite(y0))
            slopes = (after[live] - y0[live]) / (right - x0[live])
            heights = y0[live] + slopes * (middles[column] - x0[live])
            reach = np.abs(slopes) * (xs[1] - xs[0]) / 2 + 0.5
            lows = np.maximum(heights - reach, y0[live] - 0.5)
            counts[:, column] = _bands(lows, np.minimum(heights + reach, after[live] + 0.5), n_rows)
        left, before = right, after
    return counts


def _bands(lows: Floats, highs: Floats, n_rows: int) -> Floats:
    """One column's counts. Each line adds 1, spread evenly over the rows from its low to high."""
    thickness = highs - lows
    steps = np.zeros(n_rows + 2)
    for sign, edges in ((1, lows.clip(0, n_rows)), (-1, highs.clip(0, n_rows))):
        rows = edges.astype(np.intp)
        steps += sign * np.bincount(rows, (rows + 1 - edges) / thickness, n_rows + 2)
        steps += sign * np.bincount(rows + 1, (edges - rows) / thickness, n_rows + 2)
    return np.cumsum(steps)[:n_rows]
