"""The paper's figure, in matplotlib."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps, colors, rcParams
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.font_manager import FontProperties
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from scipy.optimize import isotonic_regression

from pprwidget._display import one_line
from pprwidget._extras import require
from pprwidget.api.plot.density import line_density
from pprwidget.api.plot.text import (
    extent,
    literal,
    names_of,
    points_from,
    size_in_points,
)
from pprwidget.community.stable import StableSet
from pprwidget.engine.trace import Floats
from pprwidget.graph.data import GraphData
from pprwidget.solvers.solved import Solved

_SAMPLES = 400
_MOST_LINES = 2_000  # more would hide the gaps, so they are shaded by density
_LINES_OVER_SHADING = 40
_CELLS = 900, 560
_SHADES = ["#dfe1ea", "#b4b8d0", "#8487b2", "#55528c", "#2a2356"]
_MOST_VECTOR_LINES = 1_000  # more would make a PDF slow to open, so they become an image in it
_BLUE = "#1565c8"
_HEAT = colors.ListedColormap(colormaps["YlOrRd"](np.linspace(0.25, 1, 64)))
_FONT_SIZE = 7.0
_MOST_NAMED_SEEDS, _MOST_NAMED_OTHERS = 8, 6


def plot_path(graph: GraphData, path: Solved, listed: list[StableSet], ax: Axes | None) -> Axes:
    if ax is None:
        pyplot = require("matplotlib.pyplot", "plot")
        _, ax = pyplot.subplots(figsize=(7.2, 4.8), layout="constrained")
    grid = path.spaced_eps(_SAMPLES, [path.best_eps])
    n_nodes = len(path.nodes)
    entries = _drawn_entries(path)
    samples, thresholds = _sample(path, grid, entries)
    rho = path.problem.options["rho"]
    floor = 1 - rho if rho < 1 else 0.1  # an exact path has no diagonal: its values rise from 0
    left, right = (0.75 / grid[0], 1 / grid[-1]) if len(grid) > 1 else np.array([0.3, 3]) / grid[0]
    bottom, top = floor / right, 1.6 * np.nanmax(samples)
    ax.set(xscale="log", yscale="log", xlim=(left, right), ylim=(min(bottom, top / 10), top))
    ax.set(xlabel=r"$1 / \varepsilon$", ylabel=r"PageRank ÷ degree ÷ (1 $-\ \alpha$)")
    ax.spines[["top", "right"]].set_visible(False)

    ax.add_collection(_trajectories(path, grid, entries, samples, floor), autolim=False)
    marker = "o" if len(grid) == 1 else None
    ink = rcParams["text.color"]
    ax.plot(1 / grid, thresholds, color=ink, linewidth=1.7, marker=marker, label="best cut")
    if rho < 1:
        ax.plot([left, right], [floor / left, floor / right], color=ink, linewidth=0.6)
    if len(entries) < n_nodes:
        _shade(path, grid, ax)
    _add_legend(ax, listed, n_nodes if len(entries) < n_nodes else 0, has_diagonal=rho < 1)
    _name_lines(ax, graph, path, entries, samples[:, -1])
    _mark_communities(listed, ax, floor)
    return ax


def _add_legend(ax: Axes, listed: list[StableSet], n_shaded: int, *, has_diagonal: bool) -> None:
    """Put the legend along the top, and raise the y limit to keep the lines clear of it."""

    def line(colour: Any, width: float, style: Any = "-") -> Line2D:
        return Line2D([], [], color=colour, linewidth=width, linestyle=style)

    ink = rcParams["text.color"]
    entries: dict[str, Any] = {
        "A node (darker ends higher)": tuple(line(_HEAT(at), 1.2) for at in (0.0, 0.5, 1.0)),
        "Best cut": line(ink, 1.7),
    }
    if n_shaded:
        shades = tuple(Patch(color=shade, linewidth=0) for shade in _SHADES)
        entries[f"Density of all {n_shaded:,} nodes"] = shades
    if has_diagonal:
        entries["Least value, (1 − ρ) ε"] = line(ink, 0.6)
    if any(community.is_best for community in listed):
        entries["Stable best cut (φ: conductance)"] = line(_BLUE, 0.8)
    if not all(community.is_best for community in listed):
        entries["Stable local minimum"] = line(_BLUE, 0.8, ":")
    for n_columns in (3, 2, 1):
        legend = ax.legend(
            entries.values(),
            entries.keys(),
            loc="upper left",
            ncols=n_columns,
            fontsize=_FONT_SIZE,
            frameon=False,
            borderpad=0.1,
            columnspacing=1.4,
            handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
        )
        width, height = np.divide(legend.get_window_extent().size, ax.bbox.size)
        if width < 0.95:
            break
    legend.set_in_layout(False)
    bottom, top = ax.get_ylim()
    ax.set_ylim(bottom, bottom * (top / bottom) ** (1 / (1 - min(1.1 * height + 0.02, 0.5))))


def _name_lines(ax: Axes, graph: GraphData, path: Solved, entries: Any, ends: Floats) -> None:
    """Name the seeds and the highest lines in a column, for which the x limit is raised."""
    width, height = size_in_points(ax)
    nodes, spacing = path.nodes[entries], 1.25 * _FONT_SIZE
    order, is_seed = np.argsort(-ends, kind="stable"), np.isin(nodes, path.problem.seeds.nodes)
    seeds, others = order[is_seed[order]], order[~is_seed[order]]
    wanted = np.r_[seeds[:_MOST_NAMED_SEEDS], others[:_MOST_NAMED_OTHERS]]
    named = order[np.isin(order, wanted[: max(int(0.5 * height / spacing), 1)])]
    limit = int(np.clip(0.25 * width / (0.6 * _FONT_SIZE), 12, 24))
    names = [one_line(name, limit) for name in names_of(graph, nodes[named])]
    style = literal(names)
    font = FontProperties(family=style["fontfamily"], weight="bold")
    room = (max(extent(name, font)[0] for name in names) * _FONT_SIZE + 14) / width
    left, right = ax.get_xlim()
    ax.set_xlim(left, left * (right / left) ** (1 / (1 - min(room, 0.5))))

    # The heights nearest to the lines' ends that keep the names a line apart. They are offsets in
    # points from the highest end, so that resizing the axes cannot make names collide.
    bottom, top = ax.get_ylim()
    heights = height * np.log(ends[named] / ends[named[0]]) / np.log(top / bottom)
    steps = spacing * np.arange(len(named))
    offsets = isotonic_regression(heights + steps, increasing=False).x.clip(max=2) - steps
    x = 1 / path.eps[-1]
    points = points_from(ax, (x, ends[named[0]]), ax.transData)
    leader = {"arrowstyle": "-", "color": "0.55", "lw": 0.4, "relpos": (0, 0.5), "patchA": None}
    for at, name, offset in zip(named, names, offsets, strict=True):
        ax.annotate(
            name,
            (x, ends[at]),
            (14, offset),
            textcoords=points,
            va="center",
            fontsize=_FONT_SIZE,
            fontweight="bold" if is_seed[at] else "normal",
            arrowprops={**leader, "shrinkA": 0, "shrinkB": 1},
            **style,
        )


def _drawn_entries(path: Solved) -> Any:
    """The nodes drawn as lines: all, or if too many, the first, the highest and the named seeds."""
    if len(path.nodes) <= _MOST_LINES:
        return np.arange(len(path.nodes))
    order = np.argsort(-path.values(path.eps[-1]))
    seeds = order[np.isin(path.nodes[order], path.problem.seeds.nodes)][:_MOST_NAMED_SEEDS]
    first = np.arange(len(order))[:_LINES_OVER_SHADING]
    return np.unique(np.r_[first, order[:_LINES_OVER_SHADING], seeds])


def _shade(path: Solved, grid: Floats, ax: Axes) -> None:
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
    return LineCollection(
        [lines[at] for at in order],
        array=final[order],
        cmap=_HEAT,
        norm=colors.LogNorm(path.values(grid[-1]).min() or None),
        linewidths=0.5 if len(lines) <= _MOST_VECTOR_LINES else 0.3,
        rasterized=len(lines) > _MOST_VECTOR_LINES,
        zorder=1,
    )


def _mark_communities(listed: list[StableSet], ax: Axes, floor: float) -> None:
    points_a_pixel = 72 / ax.figure.dpi
    bottom, taken = ax.get_ylim()[0], list[float]()
    starts = [(1 / community.eps_range[0], bottom) for community in listed]
    markers = ax.transData.transform(np.reshape(starts, (-1, 2)))[:, 0] * points_a_pixel
    for community in sorted(listed, key=lambda c: (not c.is_best, c.members.conductance)):
        x, y = 1 / community.eps_range[0], floor * community.eps_range[0]
        style = "-" if community.is_best else ":"
        ax.plot([x, x], [bottom, y], color=_BLUE, linewidth=0.8, linestyle=style)
        foot, head = ax.transData.transform([(x, bottom), (x, y)]) * points_a_pixel
        text = f"φ = {community.members.conductance:.2g}"
        is_crossed = (np.abs(foot[0] - 5 - markers) < 4.5).any()
        is_free = not is_crossed and all(abs(foot[0] - other) > 10 for other in taken)
        if is_free and head[1] - foot[1] > 4.4 * len(text):
            taken.append(foot[0])
            placement: Any = {"xytext": (-1, 3), "textcoords": "offset points", "rotation": 90}
            ax.annotate(
                text, (x, bottom), ha="right", va="bottom", fontsize=7.5, color=_BLUE, **placement
            )
