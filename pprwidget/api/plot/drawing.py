"""Drawing a `Network` on matplotlib axes."""

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.text import Annotation

from pprwidget._extras import require
from pprwidget.api.plot.layout import Edges, lay_out
from pprwidget.api.plot.legend import EDGE, LEAVING, add_key, is_leaving
from pprwidget.api.plot.network import Network
from pprwidget.api.plot.placement import MOST_NAMES, place
from pprwidget.api.plot.text import extent, literal, names_of, size_in_points, wrapped
from pprwidget.engine.trace import Floats

_PAGE_WIDTHS = (2, 10, 30, 70), (3.4, 4.2, 5.6, 7.2)  # inches by nodes: one column to two
_MOST_EDGES = 60_000
_MOST_VECTOR_EDGES = 20_000  # more would make a PDF slow to open, so they become an image in it


def draw_network(network: Network, ax: Axes | None) -> Axes:
    if ax is None:
        width = float(np.interp(len(network.nodes), *_PAGE_WIDTHS))
        size = width, 0.8 * width + 0.5 + 0.05 * len(network.colouring.keys)
        pyplot = require("matplotlib.pyplot", "plot")
        figure, ax = pyplot.subplots(figsize=size, layout="constrained")
        ax.set_axis_off()
        figure.get_layout_engine().execute(figure)  # so that the legend sees the final width
    elif not isinstance(ax, Axes):
        raise ValueError(f"ax must be one matplotlib Axes, or None, not {type(ax).__name__}.")
    ax.set(xlim=(0, 1), ylim=(0, 1))
    ax.set_axis_off()
    ax.add_artist(_Drawing(network, ax))
    return ax


class _Drawing(Artist):
    """Adds the network's artists to the axes, and places them again whenever the axes are resized.

    Names and dots have sizes in points, but the axes get their final size only as the figure is
    drawn. So this artist comes before the others in the order of drawing.
    """

    zorder = -1

    def __init__(self, network: Network, ax: Axes) -> None:
        super().__init__()
        self.set_in_layout(False)
        self._ax, self._network = ax, network
        self._pieces = lay_out(network.edges, network.groups, network.is_outside)
        tails, heads, weights = network.edges
        inner = np.tile(weights * ~is_leaving(network), 2)
        totals = np.bincount(np.r_[tails, heads], inner, len(network.nodes))
        ties = np.where(network.is_outside, 0.0, totals / totals.max() if totals.any() else 1.0)
        least = np.interp(len(ties), [100, 1_000], [0.28, 0.45])
        self._sizes = least + (1 - least) * np.sqrt(ties)
        self._sizes[network.is_outside] = 0.55
        self._edges, self._lines = _add_edges(ax, network)
        self._dots = _add_dots(ax, network)
        self._names = _add_names(ax, network, ties)
        self._extents = {
            node: extent(name.get_text(), name.get_fontproperties())
            for node, name in self._names.items()
        }
        self._key = add_key(ax, network, len(self._edges.tails))
        self._size = np.zeros(2)
        self._arrange()

    def draw(self, renderer: Any) -> None:
        ax, old = self._ax, self._key
        if size_in_points(ax)[0] < old.width - 1 and ax.get_legend() is old.legend:
            for part in old.parts:
                part.set_visible(False)  # the axes have already listed what they will draw
                part.remove()
            self._key = add_key(ax, self._network, len(self._edges.tails), renderer)
        self._arrange()
        if self._key is not old:
            for part in self._key.parts:
                part.draw(renderer)

    def _arrange(self) -> None:
        size = np.maximum(np.round(size_in_points(self._ax), 2), 10)
        if (size == self._size).all():
            return
        self._size, is_seed = size, self._network.is_seed
        corner = np.array([1, min(self._key.height, 0.6 * size[1])])
        page = size - corner - 1
        placed = place(self._pieces, self._edges, self._sizes, self._extents, is_seed, page)
        points = (placed.points + corner) / size
        self._lines.set_segments(list(points[np.column_stack(self._edges[:2])]))
        is_partial = len(placed.offsets) < len(points)
        note = f"; {len(placed.offsets)} named" if is_partial and placed.offsets else ""
        self._key.legend.get_title().set_text(self._key.caption + note)
        for nodes, dots, diameter in self._dots:
            dots.set_offsets(points[nodes])
            dots.set_sizes((diameter * placed.radii[nodes]) ** 2)
            outlines = np.minimum(0.45, 0.13 * placed.radii[nodes])
            if is_partial:  # among nameless dots, show which one a name belongs to
                outlines[np.isin(nodes, list(placed.offsets)) & ~is_seed[nodes]] = 0.9
            dots.set_linewidth(outlines)
        for node, name in self._names.items():
            name.set(visible=node in placed.offsets, fontsize=placed.font_size)
            name.xy, name.xyann = tuple(points[node]), tuple(placed.offsets.get(node, np.zeros(2)))


def _paper(ax: Axes) -> tuple[float, float, float, float]:
    colour = to_rgba(ax.figure.get_facecolor())
    return colour if colour[3] else to_rgba("white")


def _add_edges(ax: Axes, network: Network) -> tuple[Edges, LineCollection]:
    """The more edges, the fainter. Of too many, draw the heaviest, and a sample among equals."""
    weights = network.edges.weights
    shuffled = np.random.default_rng(0).permutation(len(weights))
    drawn = shuffled[np.argsort(weights[shuffled], kind="stable")][-_MOST_EDGES:]
    drawn = drawn[np.argsort(~is_leaving(network)[drawn], kind="stable")]  # these go underneath
    edges = network.edges.take(drawn)
    crowding = np.log10(max(len(drawn), 1))
    widths: Floats = np.full(len(drawn), np.interp(crowding, [1.5, 3, 4.5], [0.8, 0.45, 0.2]))
    alphas: Floats = np.full(len(drawn), np.interp(crowding, [1.5, 3.3, 4.3], [0.7, 0.4, 0.06]))
    if len(drawn) and weights.min() < weights.max():
        heavy = np.sqrt((edges.weights - weights.min()) / np.ptp(weights))
        boost = 1 / max(1, 3 * heavy.mean())  # so that mostly heavy edges do not fill the page
        widths *= 0.7 + 4 * boost * heavy**1.5
        alphas *= 0.9 + 0.7 * boost * heavy
    leaves = is_leaving(network)[drawn]
    widths[leaves] *= 0.8
    colours = to_rgba_array([EDGE, LEAVING])[leaves.astype(int)]
    colours[:, 3] = alphas.clip(0, 0.9)
    lines = LineCollection([], colors=colours, linewidths=widths.tolist() or None, zorder=1)
    lines.set_rasterized(len(drawn) > _MOST_VECTOR_EDGES)
    ax.add_collection(lines, autolim=False)
    return edges, lines


def _add_dots(ax: Axes, network: Network) -> list[tuple[Any, Any, float]]:
    """For each shape: its nodes, their collection, and the marker's size for a radius of 1."""
    fills = network.colouring.colours.copy()
    fills[fills[:, 3] == 0] = _paper(ax)
    is_seed, is_outside, shapes = network.is_seed, network.is_outside, []
    for marker, diameter, is_shown in (
        ("s", 1.4, is_outside & ~is_seed),
        ("o", 2.0, ~is_outside & ~is_seed),
        ("*", 2.0, is_seed),
    ):
        nodes = np.flatnonzero(is_shown)[::-1]  # the leading members go on top
        style: Any = {"edgecolors": rcParams["text.color"], "marker": marker, "zorder": 2}
        if len(nodes):
            dots = ax.scatter(*np.zeros((2, len(nodes))), facecolors=fills[nodes], **style)
            shapes.append((nodes, dots, diameter))
    return shapes


def _add_names(ax: Axes, network: Network, ties: Floats) -> dict[int, Annotation]:
    """The names that may be shown, the most wanted first: seeds, neighbours, and then by ties."""
    by_ties = np.argsort(-ties, kind="stable")
    # Take turns among the sets, so that a small one beside a large one gets names too.
    turns = np.empty(len(ties))
    kinds = np.where(network.is_outside, -1, network.groups)[by_ties]
    for kind in np.unique(kinds):
        turns[by_ties[kinds == kind]] = np.arange((kinds == kind).sum())
    wanted = np.lexsort((turns, ~network.is_seed))[:MOST_NAMES]
    texts = [wrapped(name) for name in names_of(network.graph, network.nodes[wanted])]
    style, names = literal(texts), {}
    backing = {"boxstyle": "round,pad=0.05,rounding_size=0.3", "fc": _paper(ax), "ec": "none"}
    for node, text in zip(wanted.tolist(), texts, strict=True):
        names[node] = ax.annotate(
            text,
            (0, 0),
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            linespacing=1.1,
            fontweight="bold" if network.is_seed[node] else "normal",
            alpha=0.65 if network.is_outside[node] and not network.is_seed[node] else None,
            bbox={**backing, "alpha": 0.7},
            in_layout=False,
            **style,
        )
    return names
