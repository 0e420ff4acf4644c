"""The paper's figure, in matplotlib."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps, colors, rcParams
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.font_manager import FontProperties
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from scipy.optimize import isotonic_regression

from pprwidget._display import one_line, some_of
from pprwidget._extras import require
from pprwidget.api.plot.colours import GREY, GROUPS, PALE, Colouring, by_attribute
from pprwidget.api.plot.density import line_density
from pprwidget.api.plot.text import (
    extent,
    literal,
    names_of,
    points_from,
    size_in_points,
)
from pprwidget.community.levels import Level
from pprwidget.community.stable import StableSet, stable_sets
from pprwidget.community.verdict import judge_set
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.data import GraphData
from pprwidget.solvers.solved import Solved

_SAMPLES = 400
_MOST_LINES = 2_000  # more would hide the gaps, so they are shaded by density
_LINES_OVER_SHADING = 40
_CELLS = 900, 560
_SHADES = ["#dfe1ea", "#b4b8d0", "#8487b2", "#55528c", "#2a2356"]
_MOST_VECTOR_LINES = 1_000  # more would make a PDF slow to open, so they become an image in it
_BLUE, _HIGHLIGHT = "#1565c8", "#4a1486"
_LEVELS = [GROUPS[at] for at in (7, 4, 1, 8, 0, 2)]  # neighbours differ in lightness too
_HEAT = colors.ListedColormap(colormaps["YlOrRd"](np.linspace(0.25, 1, 64)))
_FONT_SIZE, _SPACING = 7.0, 8.75  # points
_MOST_NAMED_SEEDS, _MOST_NAMED_OTHERS = 8, 6


class _Label(NamedTuple):
    height: float
    text: str
    is_bold: bool
    colour: str = "0.55"  # of the line that leads to it
    width: float = 0.4
    style: str = "-"


def plot_path(
    graph: GraphData, path: Solved, ax: Axes | None, color_by: Hashable | None, highlight: Nodes
) -> Axes:
    ends = path.values(path.eps[-1])
    colouring = None if color_by is None else by_attribute(graph, path.nodes, color_by, ends)
    if ((chosen := graph.adjacency.find_in(highlight, path.nodes)) < 0).any():
        absent = some_of(graph.labels.listed(highlight[chosen < 0]))
        raise ValueError(f"The path has not reached {absent}, so there is no line to highlight.")
    ax, grid, thresholds = _draw_lines(path, ax, colouring, chosen)
    rho, n_nodes, listed = path.problem.options["rho"], len(path.nodes), stable_sets(path)
    floor, (left, right) = _floor(path), ax.get_xlim()
    marker = "o" if len(grid) == 1 else None
    ink = rcParams["text.color"]
    ax.plot(1 / grid, thresholds, color=ink, linewidth=1.7, marker=marker, label="best cut")
    if rho < 1:
        ax.plot([left, right], [floor / left, floor / right], color=ink, linewidth=0.6)
    if n_nodes > _MOST_LINES and not colouring:
        _shade(path, grid, ax)
    _add_legend(ax, path, colouring)
    _add_labels(ax, path, _line_names(ax, graph, path, chosen))
    _mark_communities(listed, ax, floor)
    return ax


def plot_levels(path: Solved, levels: list[Level], texts: list[str], ax: Axes | None) -> Axes:
    ends, labels = path.values(path.eps[-1]), []
    colours = colors.to_rgba_array([PALE] * len(ends))
    for level, text, colour in zip(levels, texts, _LEVELS, strict=False):
        colour = GREY if judge_set(level.found).verdict == "none" else colour
        has_joined = path.problem.adjacency.find_in(path.nodes, level.joiners) >= 0
        colours[has_joined] = colors.to_rgba(colour)
        height = np.median(ends[has_joined]) if has_joined.any() else ends.min()
        style = "-" if level.has_edge else ":"
        labels.append(_Label(height, text, level.is_answer, colour, 2.2, style))
    ax = _draw_lines(path, ax, Colouring(colours), path.nodes[:0])[0]
    ax.set_ylim(bottom=min(label.height for label in labels) / 5)
    _add_labels(ax, path, labels)
    return ax


def _floor(path: Solved) -> float:
    """The least value over eps. An exact path has none: its values rise from 0."""
    return float(1 - path.problem.options["rho"]) or 0.1


def _draw_lines(
    path: Solved, ax: Axes | None, colouring: Colouring | None, chosen: Nodes
) -> tuple[Axes, Floats, Floats]:
    """Set up the axes and draw the nodes. It gives the eps sampled, and the best cut at each."""
    if ax is None:
        pyplot = require("matplotlib.pyplot", "plot")
        _, ax = pyplot.subplots(figsize=(7.2, 4.8), layout="constrained")
    grid, floor = path.spaced_eps(_SAMPLES, [path.best_eps]), _floor(path)
    entries = np.union1d(_drawn_entries(path, is_shaded=not colouring), chosen)
    samples, thresholds = _sample(path, grid, entries)
    left, right = (0.75 / grid[0], 1 / grid[-1]) if len(grid) > 1 else np.array([0.3, 3]) / grid[0]
    bottom, top = floor / right, 1.6 * np.nanmax(samples)
    ax.set(xscale="log", yscale="log", xlim=(left, right), ylim=(min(bottom, top / 10), top))
    ax.set(xlabel=r"$1 / \varepsilon$", ylabel=r"PageRank ÷ degree ÷ (1 $-\ \alpha$)")
    ax.spines[["top", "right"]].set_visible(False)
    order = np.argsort(samples[:, -1])
    entries, samples = entries[order], samples[order]
    lines = _trajectories(path, grid, entries, samples, floor)
    if colouring:
        lines.set(array=None, color=colouring.colours[entries])
    ax.add_collection(lines, autolim=False)
    for at in np.flatnonzero(np.isin(entries, chosen)):
        for colour, width in ((ax.get_facecolor(), 3), (_HIGHLIGHT, 1.3)):
            ax.plot(*lines.get_paths()[at].vertices.T, color=colour, linewidth=width, zorder=3)
    return ax, grid, thresholds


def _add_legend(ax: Axes, path: Solved, colouring: Colouring | None) -> None:
    """Put the legend along the top, and raise the y limit to keep the lines clear of it."""

    def line(colour: Any, width: float, style: Any = "-") -> Line2D:
        return Line2D([], [], color=colour, linewidth=width, linestyle=style)

    ink, listed, n_nodes = rcParams["text.color"], stable_sets(path), len(path.nodes)
    entries: dict[str, Any] = (
        {words: line(c, 2) for words, c in colouring.keys} if colouring else {}
    )
    if not colouring:
        entries["A node (darker ends higher)"] = tuple(
            line(_HEAT(at), 1.2) for at in (0.0, 0.5, 1.0)
        )
    elif colouring.scale:
        bar = ax.figure.colorbar(colouring.scale, ax=ax, shrink=0.5)
        bar.set_label(colouring.title, **literal([colouring.title]))
    entries["Best cut"] = line(ink, 1.7)
    if n_nodes > _MOST_LINES and colouring:
        entries[f"A sample of the {n_nodes:,} lines"] = line("none", 0)
    elif n_nodes > _MOST_LINES:
        shades = tuple(Patch(color=shade, linewidth=0) for shade in _SHADES)
        entries[f"Density of all {n_nodes:,} nodes"] = shades
    if path.problem.options["rho"] < 1:
        entries["Least value, (1 − ρ) ε"] = line(ink, 0.6)
    if any(community.is_best for community in listed):
        entries["Stable best cut (φ: conductance)"] = line(_BLUE, 0.8)
    if not all(community.is_best for community in listed):
        entries["Stable local minimum"] = line(_BLUE, 0.8, ":")
    for n_columns in (3, 2, 1):
        legend = ax.legend(
            entries.values(),
            [""] * len(entries),  # set below, since a leading underscore would hide an entry
            loc="upper left",
            ncols=n_columns,
            fontsize=_FONT_SIZE,
            frameon=False,
            borderpad=0.1,
            columnspacing=1.4,
            handler_map={tuple: HandlerTuple(ndivide=None, pad=0)},
        )
        for text, words in zip(legend.get_texts(), entries, strict=True):
            text.set(text=words, **literal([words]))
        width, height = np.divide(legend.get_window_extent().size, ax.bbox.size)
        if width < 0.95:
            break
    legend.set_in_layout(False)
    bottom, top = ax.get_ylim()
    ax.set_ylim(bottom, bottom * (top / bottom) ** (1 / (1 - min(1.1 * height + 0.02, 0.5))))


def _line_names(ax: Axes, graph: GraphData, path: Solved, chosen: Nodes) -> list[_Label]:
    """Name the chosen entries and the seeds, or with none chosen the seeds and the highest."""
    (width, height), ends = size_in_points(ax), path.values(path.eps[-1])
    order = np.argsort(-ends, kind="stable")
    is_seed = np.isin(path.nodes, path.problem.seeds.nodes)
    others = order[~is_seed[order]][: 0 if len(chosen) else _MOST_NAMED_OTHERS]
    wanted = pd.unique(np.r_[chosen, order[is_seed[order]][:_MOST_NAMED_SEEDS], others])
    named = order[np.isin(order, wanted[: max(int(0.5 * height / _SPACING), 1)])]
    limit = int(np.clip(0.25 * width / (0.6 * _FONT_SIZE), 12, 24))
    return [
        _Label(ends[at], one_line(name, limit), is_seed[at])
        for at, name in zip(named, names_of(graph, path.nodes[named]), strict=True)
    ]


def _add_labels(ax: Axes, path: Solved, labels: list[_Label]) -> None:
    """Put the labels in a column beyond the lines' ends, for which the x limit is raised."""
    (width, height), style = size_in_points(ax), literal(label.text for label in labels)
    font = FontProperties(family=style["fontfamily"], weight="bold")
    room = (max(extent(label.text, font)[0] for label in labels) * _FONT_SIZE + 14) / width
    left, right = ax.get_xlim()
    ax.set_xlim(left, left * (right / left) ** (1 / (1 - min(room, 0.5))))

    # The heights nearest to the lines' ends that keep the labels apart. They are offsets in
    # points from the first end, so that resizing the axes cannot make labels collide.
    (bottom, top), ends = ax.get_ylim(), np.array([label.height for label in labels])
    heights = height * np.log(np.r_[ends, bottom] / ends[0]) / np.log(top / bottom)
    spacing = _SPACING * (1 + 1.4 * labels[0].text.count("\n"))
    steps = spacing * np.arange(len(labels))
    offsets = isotonic_regression(heights[:-1] + steps, increasing=False).x.clip(
        max=heights.max() + 2
    )
    offsets = np.maximum(offsets, heights[-1] + steps[-1] + spacing / 2) - steps
    x = 1 / path.eps[-1]
    points = points_from(ax, (x, ends[0]), ax.transData)
    leader = {"arrowstyle": "-", "relpos": (0, 0.5), "patchA": None, "shrinkA": 0, "shrinkB": 1}
    for label, offset in zip(labels, offsets, strict=True):
        ax.annotate(
            label.text,
            (x, label.height),
            (14, offset),
            textcoords=points,
            va="center",
            fontsize=_FONT_SIZE,
            fontweight="bold" if label.is_bold else "normal",
            arrowprops=leader | {"color": label.colour, "lw": label.width, "ls": label.style},
            **style,
        )


def _drawn_entries(path: Solved, *, is_shaded: bool) -> Any:
    """The nodes drawn as lines: all, or if too many, the first, the highest and the named seeds.

    Without shading there is a sample of the others too, which thins out towards the lowest.
    """
    if len(path.nodes) <= _MOST_LINES:
        return np.arange(len(path.nodes))
    order = np.argsort(-path.values(path.eps[-1]))
    seeds = order[np.isin(path.nodes[order], path.problem.seeds.nodes)][:_MOST_NAMED_SEEDS]
    first = np.arange(len(order))[:_LINES_OVER_SHADING]
    ranks = first if is_shaded else np.geomspace(1, len(order), 3 * _MOST_LINES).astype(int) - 1
    return np.unique(np.r_[first, order[ranks], seeds])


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
    return LineCollection(
        lines,
        array=samples[:, -1],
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
