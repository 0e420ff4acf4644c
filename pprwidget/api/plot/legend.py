"""The legend of a network, and its colour bar, along the bottom of the axes."""

import textwrap
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.legend import Legend
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from pprwidget.api.plot.colours import GREY
from pprwidget.api.plot.network import Network
from pprwidget.api.plot.text import literal, points_from

FONT_SIZE = 7.0
EDGE, LEAVING = "#8b939d", "#86b1e6"
_BAR_WIDTH, _BAR_ROOM = 100.0, (142.0, 30.0)  # in points; the room includes its title and ticks


class Key(NamedTuple):
    """The legend and the colour bar, and the room that they were given in points."""

    legend: Legend
    bar: Axes | None
    caption: str
    width: float
    height: float

    @property
    def parts(self) -> list[Legend | Axes]:
        return [self.legend, self.bar] if self.bar else [self.legend]


def add_key(ax: Axes, network: Network, n_edges: int, renderer: Any = None) -> Key:
    """Use as many columns as fit beside the colour bar or, on narrow axes, above it."""
    keys = [(_mark("o", colour), word) for word, colour in network.colouring.keys]
    symbols = _symbols(network, n_edges)
    to_points = 72 / ax.figure.dpi
    width, lift, bar = ax.bbox.width * to_points, 0.0, None
    if network.colouring.scale:
        is_beside = width > 2.5 * _BAR_ROOM[0]
        bar = _colour_bar(ax, network, is_beside)
        width, lift = (width - _BAR_ROOM[0], 0) if is_beside else (width, _BAR_ROOM[1])
    caption = network.caption
    if network.colouring.title and not bar:
        caption += f"; coloured by {network.colouring.title}"
    style = literal([caption, *(word for _, word in keys)])
    title = textwrap.fill(caption, max(int(width / (0.6 * FONT_SIZE)) - 8, 20))
    n_entries = len(keys) + len(symbols)
    for n_rows in range(1, n_entries + 1):
        # Symbols start a column of their own, after the colours.
        entries = [*_padded(keys, n_rows), *_padded(symbols, n_rows)]
        entries = entries if n_rows < n_entries else [*keys, *symbols]
        handles, words = zip(*entries, strict=True)
        legend = ax.legend(
            handles,
            [""] * len(words),  # set below, since a leading underscore would hide an entry
            loc="lower left",
            bbox_to_anchor=(0, lift),
            bbox_transform=points_from(ax, (0, 0), ax.transAxes),
            ncols=len(words) // n_rows,
            title=title,
            title_fontproperties={"size": FONT_SIZE, "weight": "bold"},
            fontsize=FONT_SIZE,
            alignment="left",
            frameon=False,
            borderaxespad=0,
            borderpad=0.2,
            columnspacing=1.4,
            handlelength=1.8,
            handletextpad=0.5,
            handler_map={tuple: HandlerTuple(ndivide=None, pad=0.1)},
        )
        legend.get_title().set(**style)
        for text, word in zip(legend.get_texts(), words, strict=True):
            text.set(text=word, **style)
        if legend.get_window_extent(renderer).width * to_points <= width:
            break
    legend.set_in_layout(False)
    top = legend.get_window_extent(renderer).y1 - ax.bbox.y0
    height = max(top * to_points, _BAR_ROOM[1] if bar else 0) + 6
    return Key(legend, bar, title, ax.bbox.width * to_points, height)


def _padded(entries: list[Any], n_rows: int) -> list[Any]:
    return entries + [(Line2D([], [], linestyle=""), "")] * (-len(entries) % n_rows)


def _symbols(network: Network, n_edges: int) -> list[tuple[Any, str]]:
    is_seed, is_outside, edges = network.is_seed, network.is_outside, network.edges
    entries: list[tuple[Any, str]] = []
    if (is_seed & ~is_outside).any():
        entries.append((_mark("*", GREY, 10), "Seed"))
    if (is_seed & is_outside).any():
        entries.append((_mark("*", "none", 10), "Seed left out"))
    if len(edges.tails):
        sizes = _mark("o", GREY, 3.5), _mark("o", GREY, 7)
        entries.append((sizes, "Member (size: inner degree)"))
    elif not is_outside.all():
        entries.append((_mark("o", GREY), "Member"))
    if (is_outside & ~is_seed).any():
        entries.append((_mark("s", "none", 5), "Neighbour"))
    if len(edges.tails):
        low, high = edges.weights.min(), edges.weights.max()
        word = "Edge" if low == high else f"Edge (width: weight, {_short(low)} to {_short(high)})"
        if n_edges < len(edges.tails):
            word += f": {n_edges:,} of {len(edges.tails):,} drawn"
        entries.append((Line2D([], [], color=EDGE, linewidth=1), word))
    if is_leaving(network).any():
        entries.append((Line2D([], [], color=LEAVING, linewidth=1), "Edge across the boundary"))
    return entries


def is_leaving(network: Network) -> Any:
    tails, heads, _ = network.edges
    sets = np.where(network.is_outside, -1, network.groups)
    return sets[tails] != sets[heads]


def _short(number: float) -> str:
    return f"{number:,.0f}" if 10 <= number < 1e7 else f"{number:.2g}"


def _mark(marker: str, colour: str, size: float = 6) -> Line2D:
    outline = {"markeredgecolor": rcParams["text.color"], "markeredgewidth": 0.4}
    return Line2D([], [], linestyle="", marker=marker, mfc=colour, markersize=size, **outline)


def _colour_bar(ax: Axes, network: Network, is_right: bool) -> Axes:
    _, _, scale, title, extend = network.colouring
    assert scale is not None
    points = points_from(ax, (int(is_right), 0), ax.transAxes)
    left = -_BAR_WIDTH - 14 if is_right else 14
    bar = ax.inset_axes((left, 12, _BAR_WIDTH, 5), transform=points)
    colour_bar = ax.figure.colorbar(scale, cax=bar, orientation="horizontal", extend=extend)
    colour_bar.outline.set_linewidth(0.4)
    if isinstance(scale.norm, LogNorm):
        ticks = np.geomspace(*scale.get_clim(), 3).tolist()
        colour_bar.set_ticks(ticks, labels=[_short(tick) for tick in ticks])
    else:
        colour_bar.set_ticks(MaxNLocator(4))
        bar.xaxis.set_major_formatter("{x:.4g}")
    bar.minorticks_off()
    bar.tick_params(labelsize=FONT_SIZE - 0.5, length=2, width=0.4, pad=1.5)
    bar.set_title(title, fontsize=FONT_SIZE, pad=3, **literal([title]))
    bar.set_in_layout(False)
    return bar
