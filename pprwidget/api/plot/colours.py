"""The colour of each node, and what the legend says of it. The palettes are the widget's."""

from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize, to_rgba_array
from numpy.typing import NDArray

from pprwidget._display import one_line
from pprwidget.api.plot.layout import Indices
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.attribute_counts import attribute_counts
from pprwidget.graph.data import GraphData

# Okabe and Ito's colours, which stay distinct under colour blindness, and then three of Tol's.
GROUPS = (
    *("#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#d55e00", "#0072b2", "#8f8a1a"),
    *("#332288", "#882255", "#b5e3d8"),
)
GREY, PALE = "#9aa1a9", "#e4e6e9"


class Colouring(NamedTuple):
    colours: Floats  # RGBA, a row for each node
    keys: tuple[tuple[str, str], ...] = ()  # the legend's words and colours
    scale: ScalarMappable | None = None
    title: str = ""  # of the scale, or of the keys
    extend: str = "neither"  # the ends of the scale that some values lie beyond


def uniform(n_nodes: int) -> Colouring:
    return Colouring(to_rgba_array([GROUPS[1]] * n_nodes))


def by_pagerank(pageranks: Floats, is_seed: NDArray[np.bool_]) -> Colouring:
    """The scale leaves out the seeds and any extreme few, which would give the rest one colour."""
    shares = 100 * pageranks / (pageranks.sum() or 1)
    others = np.sort(shares[~is_seed & (shares > 0)])
    n_extreme = len(others) // 100
    if len(others) == 0 or (high := others[-1 - n_extreme]) < 1.1 * (low := others[n_extreme]):
        return uniform(len(shares))
    heat = ListedColormap(colormaps["YlOrRd"](np.linspace(0.08, 0.9, 256)))
    scale = ScalarMappable(LogNorm(low, high), heat)
    ends = "neither", "min", "max", "both"
    extend = ends[int(shares.min() < low) + 2 * int(shares.max() > high)]
    title = "Share of the set's PageRank (%)"
    return Colouring(scale.to_rgba(shares.clip(low, high)), (), scale, title, extend)


def by_group(codes: Indices, names: list[str], rest: str) -> Colouring:
    """A colour for each of the first groups. `rest` names the others, and the code -1 is pale."""
    keys = list(zip(names, GROUPS, strict=False))
    if len(names) > len(GROUPS):
        keys.append((f"{len(names) - len(GROUPS):,} more {rest}", GREY))
    palette = to_rgba_array([*GROUPS, GREY, PALE])
    return Colouring(palette[np.minimum(codes, len(GROUPS))], tuple(keys))


def by_attribute(
    graph: GraphData, nodes: Nodes, attribute: Hashable, weights: Any = 1
) -> Colouring:
    names = list(graph.attributes.columns)
    if not isinstance(attribute, Hashable) or attribute not in names:
        raise ValueError(
            f"color_by must be None or one of the graph's attributes, {names}, "
            f"but it is {one_line(repr(attribute), 60)}."
        )
    at, title = names.index(attribute), one_line(attribute)
    column = graph.attributes.take(nodes).iloc[:, at]
    if attribute_counts(graph, [at])[at].median is None:
        colouring, missing = _by_category(column, title, weights), PALE
    else:
        colouring, missing = _by_number(column.to_numpy(np.float64, na_value=np.nan), title), GREY
    if column.isna().any():
        return colouring._replace(keys=(*colouring.keys, (f"{title}: missing", missing)))
    return colouring


def _by_category(column: pd.Series, title: str, weights: Any) -> Colouring:
    """The values whose nodes have the most weight come first."""
    texts = column.astype(object).map(str, na_action="ignore")
    totals = pd.Series(weights, texts.index).groupby(texts.to_numpy()).sum()
    tally = sorted(Counter(texts.dropna()).items(), key=lambda pair: -totals[pair[0]])
    codes = pd.Index([text for text, _ in tally], dtype=object).get_indexer(pd.Index(texts))
    # A number or a flag says nothing without the attribute's name, but a word reads well alone.
    prefix = "" if all(isinstance(value, str) for value in column.dropna()) else f"{title} = "
    words = [f"{prefix}{one_line(text)} ({n:,})" for text, n in tally]
    return by_group(codes, words, "values")._replace(title="" if prefix else title)


def _by_number(numbers: Floats, title: str) -> Colouring:
    finite = numbers[np.isfinite(numbers)]
    low, high = (finite.min(), finite.max()) if len(finite) else (0, 0)
    if low == high:
        low, high = low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
    if low < 0 < high:  # such as a log fold change, whose sign matters
        norm, name = Normalize(-max(-low, high), max(-low, high)), "RdBu_r"
    elif 0 < 1_000 * low < high:  # such as a p-value
        norm, name = LogNorm(low, high), "viridis"
    else:
        norm, name = Normalize(low, high), "viridis"
    scale = ScalarMappable(norm, colormaps[name].with_extremes(bad=GREY))
    colours = scale.to_rgba(np.clip(numbers, *scale.get_clim()))
    return Colouring(colours, (), scale if len(finite) else None, title)
