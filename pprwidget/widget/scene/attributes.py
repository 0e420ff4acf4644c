"""Node attributes for the browser: columns, coordinates, and counts over the whole graph."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import is_hashable

from pprwidget.api.labelled_set import attribute_names
from pprwidget.engine.sets import Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.attribute_counts import AttributeCounts, attribute_counts, is_continuous
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import caption_column, captions
from pprwidget.graph.texts import is_free_text
from pprwidget.inputs.attributes import is_missing
from pprwidget.inputs.sniff.column_names import find_column
from pprwidget.labels.index import plain
from pprwidget.widget.protocol import (
    CategoryColumn,
    CategoryCounts,
    NumberColumn,
    NumberCounts,
)
from pprwidget.widget.serialization import packed, text

_SAMPLE = 20_000
_LONGITUDES, _LATITUDES = ("lon", "lng", "long", "longitude"), ("lat", "latitude")
_MAX_LATITUDE = 85.0  # degrees; the poles lie at infinity
_N_CENTRAL = 100
_LONGEST_CAPTION = 80  # characters


def colour_choices(graph: GraphData) -> dict[Hashable, str]:
    """What `color_by` may be besides None, each with its name in the page and in exports."""
    columns = graph.attributes.columns
    names = map(text, attribute_names(columns))
    return {"closeness": "closeness", **dict(zip(columns, names, strict=True))}


def has_text_captions(graph: GraphData) -> bool:
    """Whether the texts of the previews stand for the nodes, which have only numbers."""
    return bool(graph.texts) and graph.labels.are_integers and caption_column(graph) is None


def shown_captions(graph: GraphData, nodes: Nodes) -> list[str] | None:
    if not has_text_captions(graph):
        return captions(graph, nodes)
    texts = (" ".join(each[: 2 * _LONGEST_CAPTION].split()) for each in graph.texts.of(nodes))
    return [t[: _LONGEST_CAPTION - 1] + "…" if t[_LONGEST_CAPTION:] else t for t in texts]


def short_names(graph: GraphData, nodes: Nodes) -> list[str]:
    """Return each node's caption, or its label if it has none."""
    labels, names = graph.labels.listed(nodes), shown_captions(graph, nodes) or [""] * len(nodes)
    return [text(name or label) for label, name in zip(labels, names, strict=True)]


def pack_columns(graph: GraphData, nodes: NDArray[np.int64]) -> list[NumberColumn | CategoryColumn]:
    """Pack each attribute of the nodes, as numbers or as codes into a list of categories."""
    # Numeric or categorical is decided on the whole graph, so that it is the same for any seed.
    sampled = np.linspace(0, graph.report.n_nodes - 1, min(graph.report.n_nodes, _SAMPLE)).astype(
        np.intp
    )
    attributes, sample = graph.attributes.take(nodes), graph.attributes.take(sampled)
    names = attribute_names(attributes.columns)
    return [
        _pack_column(text(name), attributes.iloc[:, at], sample.iloc[:, at].dropna())
        for at, name in enumerate(names)
    ]


def _pack_column(name: str, column: pd.Series, sample: pd.Series) -> NumberColumn | CategoryColumn:
    if column.dtype.kind in "iuf":
        numbers = column.to_numpy(np.float64, na_value=np.nan)
        are_too_long = column.dtype.kind != "f" and bool((np.abs(numbers) >= 2**53).any())
        if is_continuous(sample) and not are_too_long:
            return {"name": name, "numbers": packed(numbers, "f8")}
    texts = [None if is_missing(value) else text(value) for value in column.tolist()]
    present = dict.fromkeys(each for each in texts if each is not None)
    categories = {each: at for at, each in enumerate(present)}
    codes = [-1 if each is None else categories[each] for each in texts]
    return {
        "name": name,
        "codes": packed(codes, "i4"),
        "categories": list(categories),
        "isText": is_free_text(sample),
    }


def coordinates(graph: GraphData, nodes: NDArray[np.int64], pos: Any) -> Floats | None:
    """Return x and y for each node, NaN where it has none, or None if no node has any."""
    if (columns := _map_columns(graph, pos)) is not None:
        table = (
            graph.attributes.take(nodes) if pos is None else pos.reindex(graph.labels.take(nodes))
        )
        points = _mercator(_numbers(table.iloc[:, columns]))
    elif pos is None:
        if (columns := _pair_of_columns(list(graph.attributes.columns), ["x"], ["y"])) is None:
            return None
        points = _numbers(graph.attributes.take(nodes).iloc[:, columns])
    else:
        points = _given_coordinates(graph, nodes, pos)
    is_known = np.asarray(np.isfinite(points).all(axis=1))
    return np.where(is_known[:, None], points, np.nan) if is_known.any() else None


def is_map(graph: GraphData, pos: Any) -> bool:
    """Whether the coordinates come from latitudes and longitudes, and must not be stretched."""
    return _map_columns(graph, pos) is not None


def _map_columns(graph: GraphData, pos: Any) -> list[int] | None:
    if pos is not None and not isinstance(pos, pd.DataFrame):
        return None
    columns = list((graph.attributes if pos is None else pos).columns)
    if _pair_of_columns(columns, ["x"], ["y"]):
        return None
    return _pair_of_columns(columns, _LONGITUDES, _LATITUDES)


def _pair_of_columns(columns: list[Any], *names: Sequence[str]) -> list[int] | None:
    """Return, for each list of names, the position of the first that is a column."""
    found = [
        [at for name in each if (at := find_column(columns, name)) is not None] for each in names
    ]
    return [each[0] for each in found] if all(found) else None


def _numbers(table: pd.DataFrame) -> Floats:
    numbers: Floats = table.apply(pd.to_numeric, errors="coerce").to_numpy(
        np.float64, na_value=np.nan
    )
    return numbers


def _mercator(degrees: Floats) -> Floats:
    """Project longitudes and latitudes so that shapes are kept. One out of range gives NaN."""
    is_valid = (np.abs(degrees[:, 0]) <= 360) & (np.abs(degrees[:, 1]) <= 90)
    longitude, latitude = np.where(is_valid[:, None], degrees, np.nan).T
    x, across_pacific = (longitude + 180) % 360 - 180, longitude % 360
    # The first nodes lie around the seeds. The map's edge should not run between them.
    central = np.flatnonzero(is_valid)[:_N_CENTRAL]
    if len(central) and np.ptp(across_pacific[central]) + 1 < np.ptp(x[central]):
        x = across_pacific
    y = np.arcsinh(np.tan(np.radians(latitude.clip(-_MAX_LATITUDE, _MAX_LATITUDE))))
    return np.column_stack([x, np.degrees(y)])


def _given_coordinates(graph: GraphData, nodes: NDArray[np.int64], pos: Any) -> Floats:
    try:
        if isinstance(pos, Mapping):
            rows = [pos.get(label, (np.nan, np.nan)) for label in graph.labels.listed(nodes)]
        elif isinstance(pos, pd.DataFrame):
            pair = pos[["x", "y"]] if {"x", "y"} <= set(pos.columns) else pos
            rows = list(pair.reindex(graph.labels.take(nodes)).to_numpy(np.float64))
        else:
            rows = list(np.asarray(pos)[nodes]) if len(pos) == graph.report.n_nodes else [()]
        return np.array(rows, np.float64).reshape(len(nodes), 2)
    except (TypeError, ValueError):
        raise ValueError(
            "pos must give two numbers for each node: as a mapping or a DataFrame by label, or as "
            f"an array of shape ({graph.report.n_nodes}, 2) in the order of graph.labels."
        ) from None


def check_pos(graph: GraphData, pos: Any) -> None:
    """Raise ValueError if the `pos` argument has the wrong shape, or names no node of the graph."""
    if pos is None:
        return
    nodes = np.zeros(1, np.int64)
    if isinstance(pos, Mapping | pd.DataFrame):
        keys = pos.index if isinstance(pos, pd.DataFrame) else pos
        found = next((node for key in keys if (node := graph.labels.find(key)) is not None), None)
        if found is None:
            raise ValueError(
                f"pos names no node of the graph. Its labels look like {graph.labels.label(0)!r}."
            )
        nodes[0] = found
    coordinates(graph, nodes, pos)


def pack_attribute_counts(graph: GraphData, nodes: Nodes) -> list[CategoryCounts | NumberCounts]:
    """Pack the nodes' attribute values, with how often each occurs in the whole graph.

    js/src/sets/makeup.ts computes a set's make-up from these.
    """
    attributes = graph.attributes.take(nodes)
    return [
        _pack_counts(counted, attributes.iloc[:, at])
        for at, counted in attribute_counts(graph).items()
    ]


def _pack_counts(counted: AttributeCounts, column: pd.Series) -> CategoryCounts | NumberCounts:
    counts, name = counted.counts, text(column.name)
    if counted.median is not None:
        return {
            "attribute": name,
            "population": counts.total(),
            "nTests": 1,
            "numbers": packed(column.to_numpy(np.float64, na_value=np.nan), "f8"),
            "median": repr(counted.median),
            "sides": (counts[1], counts[-1]),
        }
    keys = [plain(each) if is_hashable(each) else str(each) for each in column.tolist()]
    codes = {key: at for at, key in enumerate(dict.fromkeys(k for k in keys if k in counts))}
    return {
        "attribute": name,
        "population": counts.total(),
        "nTests": len(counts),
        "codes": packed([codes.get(key, -1) for key in keys], "i4"),
        "values": list(map(text, codes)),
        "counts": [counts[key] for key in codes],
    }
