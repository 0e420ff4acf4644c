"""Users' labels in a figure: never read as TeX, of bounded length, and in a font that has them."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib import font_manager, rcParams
from matplotlib.axes import Axes
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, ScaledTranslation, Transform

from pprwidget._display import one_line
from pprwidget.api.summary import display_names
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.data import GraphData

_LINE_LENGTH = 20


def names_of(graph: GraphData, nodes: Nodes) -> list[str]:
    return [one_line(name) for name in display_names(graph, nodes)]


def wrapped(name: str) -> str:
    """A long name on two lines, broken at the separator nearest to its middle."""
    if len(name) <= _LINE_LENGTH:
        return name
    middle = len(name) // 2
    breaks = [at + 1 for at in range(middle // 2, middle * 3 // 2) if name[at] in " -_/.:"]
    at = min(breaks, key=lambda at: abs(at - middle), default=middle)
    return f"{name[:at].rstrip()}\n{name[at:]}"


def literal(texts: Iterable[str]) -> dict[str, Any]:
    """Properties of a `Text` that show these as typed, with other fonts for missing characters."""
    families = list(rcParams["font.family"])
    missing = set(map(ord, "".join(texts))) - {ord("\n")}
    for family in families:
        missing -= _characters(font_manager.findfont(font_manager.FontProperties(family=[family])))
    fonts = font_manager.fontManager.ttflist if missing else []
    for font in sorted(fonts, key=lambda font: ("Sans" not in font.name, font.name)):
        # The Last Resort font has a placeholder for every character.
        if missing and font.style == "normal" and "Last Resort" not in font.name:
            with suppress(OSError, RuntimeError):  # a font that is gone, or only has bitmaps
                if found := missing & _characters(font.fname):
                    families.append(font.name)
                    missing -= found
    return {"fontfamily": families, "parse_math": False, "usetex": False}


def _characters(file: str) -> set[int]:
    return set(font_manager.get_font(file).get_charmap())


def extent(text: str, font: font_manager.FontProperties) -> Floats:
    """The width and height at a font size of 1, with a margin for hinting at a low dpi."""
    lines = text.split("\n")
    width = max(text_to_path.get_text_width_height_descent(line, font, False)[0] for line in lines)
    return np.array([1.06 * width / font.get_size_in_points() + 0.3, 1.2 * len(lines)])


def size_in_points(ax: Axes) -> Floats:
    return np.array([side * 72 / ax.figure.dpi for side in ax.bbox.size])


def points_from(ax: Axes, origin: tuple[float, float], system: Any) -> Transform:
    """Coordinates in points from a place, which they follow as the figure is resized."""
    inches = Affine2D().scale(1 / 72)
    return inches + ax.figure.dpi_scale_trans + ScaledTranslation(*origin, system)
