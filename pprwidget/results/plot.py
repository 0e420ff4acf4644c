"""The paper's figure, in matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from pprwidget._extras import require
from pprwidget.engine.trace import Floats
from pprwidget.insights.stable import StableSet
from pprwidget.results.density import line_density
from pprwidget.solving.solved import Solved

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SAMPLES = 400
_MOST_LINES = 2_000  # more would hide the gaps, so they are shaded by density
_LINES_OVER_SHADING = 40
_CELLS = 900, 560
_SHADES = ["#dfe1ea", "#b4b8d0", "#8487b2", "#55528c", "#2a2356"]
_MOST_VECTOR_LINES = 1_000  # more would make a PDF slow to open, so they become an image in it
_BLUE = "#1565c8"


def plot_path(path: Solved, listed: list[StableSet], ax: Axes | None) -> Axes:
    if ax is None:
        pyplot = require("matplotlib.pyplot", "plot")
        _, ax = pyplot.subplots(figsize=(7, 4.4), layout="constrained")
    grid = path.spaced_eps(_SAMPLES, [path.best_eps])
    n_nodes = len(path.nodes)
    entries = _drawn_entries(path)
    samples, thresholds = _sample(path, grid, entries)
    rho = path.problem.options["rho"]
    floor = 1 - rho if rho < 1 else 0.1  # an exact path has no diagonal: its values rise from 0
    left, right = (0.75 / grid[0], 1 / grid[-1]) if len(grid) > 1 else np.array([0.3, 3]) / grid[0]
    bottom, top = floor / right, 1.6 * np.nanmax(samples)
    ax.set(xscale="log", yscale="log", xlim=(left, right), ylim=(min(bottom, top / 10), top))
    ax.set(xlabel=r"$1 / \varepsilon$", ylabel="Degree-normalised PageRank")
    ax.spines[["top", "right"]].set_visible(False)

    ax.add_collection(_trajectories(path, grid, entries, samples, floor), autolim=False)
    marker = "o" if len(grid) == 1 else None
    ax.plot(1 / grid, thresholds, color="black", linewidth=1.7, marker=marker, label="best cut")
    if rho < 1:
        ax.plot([left, right], [floor / left, floor / right], color="black", linewidth=0.6)
    _mark_communities(listed, ax, floor)
    if len(entries) < n_nodes:
        _shade(path, grid, ax)
        note = f"{n_nodes:,} trajectories, shaded by density"
        ax.text(0.01, 1, note, transform=ax.transAxes, va="top", fontsize="x-small")
    return ax


def _drawn_entries(path: Solved) -> Any:
    """The nodes drawn as lines: all, or if too many, the first to enter and the highest."""
    if len(path.nodes) <= _MOST_LINES:
        return np.arange(len(path.nodes))
    order = np.argsort(-path.values(path.eps[-1]))
    return np.union1d(np.arange(len(order))[:_LINES_OVER_SHADING], order[:_LINES_OVER_SHADING])


def _shade(path: Solved, grid: Floats, ax: Axes) -> None:
    colors = require("matplotlib.colors", "plot")
    (left, right), (bottom, top) = np.log10([ax.get_xlim(), ax.get_ylim()])
    xs, ys = np.linspace(left, right, _CELLS[0] + 1), np.linspace(bottom, top, _CELLS[1] + 1)
    counts = np.ma.masked_less(line_density(path, grid, xs, ys), 0.02)
    ceiling = max(np.quantile(counts.compressed(), 0.98) if counts.count() else 0, 4)
    gamma = min(np.log(5) / np.log(ceiling), 0.5)  # one line gets a fifth of the colour scale
    ax.pcolormesh(
        10**xs,
        10**ys,
        counts,
        cmap=colors.LinearSegmentedColormap.from_list("density", _SHADES),
        norm=colors.PowerNorm(gamma, 0, ceiling),
        rasterized=True,
        zorder=0.5,
    )


def _sample(path: Solved, grid: Floats, entries: Any) -> tuple[Floats, Floats]:
    samples, thresholds = np.full((len(entries), len(grid)), np.nan), np.full(len(grid), np.nan)
    for at, values in enumerate(path.replay(grid)):
        reached = entries[entries < len(values)]
        samples[: len(reached), at] = values[reached]
        if grid[at] == path.eps[record := path.record_at(grid[at])]:
            thresholds[at] = path.records["threshold"][record]
        elif (profile := path.sweeper.sweep(values)).best_size:
            thresholds[at] = values[profile.order[profile.best_size - 1]]
    return samples, thresholds


def _trajectories(path: Solved, grid: Floats, entries: Any, samples: Floats, floor: float) -> Any:
    collections, colors = (
        require(f"matplotlib.{name}", "plot") for name in ("collections", "colors")
    )
    lines = []
    for entry, values in zip(entries, samples, strict=True):
        is_there = values > 0
        eps, heights = grid[is_there], values[is_there]
        start = path.entries.eps[entry], path.entries.values[entry]
        if path.problem.options["rho"] == 1:
            before = grid[max(len(grid) - len(eps) - 1, 0)]
            start = before, min(floor * before, heights[0])
        elif len(grid) == 1:
            start = 1.5 * grid[0], heights[0]
        lines.append(np.column_stack([1 / np.r_[start[0], eps], np.r_[start[1], heights]]))
    final = samples[:, -1]
    order = np.argsort(final)
    heat = require("matplotlib", "plot").colormaps["YlOrRd"](np.linspace(0.25, 1, 64))
    return collections.LineCollection(
        [lines[at] for at in order],
        array=final[order],
        cmap=colors.ListedColormap(heat),
        norm=colors.LogNorm(path.values(grid[-1]).min() or None),
        linewidths=0.5 if len(lines) <= _MOST_VECTOR_LINES else 0.3,
        rasterized=len(lines) > _MOST_VECTOR_LINES,
        zorder=1,
    )


def _mark_communities(listed: list[StableSet], ax: Axes, floor: float) -> None:
    points_a_pixel = 72 / ax.figure.dpi
    bottom, taken = ax.get_ylim()[0], list[float]()
    for community in sorted(listed, key=lambda c: (not c.is_best, c.members.conductance)):
        x, y = 1 / community.eps_range[0], floor * community.eps_range[0]
        style = "-" if community.is_best else ":"
        ax.plot([x, x], [bottom, y], color=_BLUE, linewidth=0.8, linestyle=style)
        foot, head = ax.transData.transform([(x, bottom), (x, y)]) * points_a_pixel
        text = f"φ = {community.members.conductance:.2g}"
        if head[1] - foot[1] > 4.4 * len(text) and all(
            abs(foot[0] - other) > 10 for other in taken
        ):
            taken.append(foot[0])
            placement: Any = {"xytext": (-1, 3), "textcoords": "offset points", "rotation": 90}
            ax.annotate(
                text, (x, bottom), ha="right", va="bottom", fontsize=7.5, color=_BLUE, **placement
            )
