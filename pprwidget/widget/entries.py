"""A scene's nodes and edges. They grow when a set reaches past the path and its fringe."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import caption_column, captions
from pprwidget.insights.cohesion import surroundings
from pprwidget.widget.columns import pack_columns, positions
from pprwidget.widget.fringe import affordable, joined_to
from pprwidget.widget.wire import Message, packed, packed_indices, text, unpacked

_MOST_BOUNDARY, _MOST_NEIGHBOURS = 200_000, 20_000_000


def pack_entries(graph: GraphData, nodes: Nodes, edges: list[Any], pos: Any) -> Message:
    """`edges` are the earlier ends, the later ends and the weights of all among the nodes."""
    earlier, later, weights = edges
    points, labels = positions(graph, nodes, pos), graph.labels.listed(nodes)
    columns, caption_at = pack_columns(graph, nodes), caption_column(graph)
    return {
        "nodes": packed(nodes, "u4"),
        "labels": [text(label) for label in labels],
        "literals": _literals(labels, are_integers=graph.labels.are_integers),
        "captions": None if (names := captions(graph, nodes)) is None else list(map(text, names)),
        "captionColumn": None if caption_at is None else columns[caption_at]["name"],
        "degrees": packed(graph.adjacency.degrees[nodes], "f8"),
        "earlier": packed_indices(earlier, len(nodes)),
        "later": packed_indices(later, len(nodes)),
        "weights": packed(weights, "f8") if graph.adjacency.weighted else None,
        "columns": columns,
        "positions": None if points is None else packed(points.ravel(), "f8"),
    }


def _literals(labels: list[Hashable], *, are_integers: bool) -> dict[str, str] | None:
    """By entry, Python for each label that is not its own text in quotes. None for integers."""
    if are_integers:
        return None
    return {
        str(entry): text(repr(label))
        for entry, label in enumerate(labels)
        if not isinstance(label, str) or text(label) != label
    }


def nodes_in(scene: Message) -> Nodes:
    return unpacked(scene["nodes"]).astype(np.int64)


def lacking(graph: GraphData, scene: Message, members: list[Nodes], centre: Nodes | None) -> Nodes:
    """Those members, and outside neighbours of `centre`, that the scene does not hold."""
    adjacency, known = graph.adjacency, nodes_in(scene)
    wanted = np.unique(np.concatenate([known[:0], *members]))
    wanted = wanted[adjacency.places(wanted, known) < 0]
    if centre is None:
        return wanted
    with surroundings(adjacency, centre) as around:
        is_new = adjacency.places(around.nodes, np.concatenate([known, wanted])) < 0
        boundary, ties = around.nodes[is_new], around.ties[is_new]
        room = max(_MOST_BOUNDARY - len(around.nodes) + len(centre) + len(boundary), 0)
    closest = np.argsort(-ties / adjacency.degrees[boundary], kind="stable")[:room]
    boundary = boundary[affordable(adjacency, boundary, closest, _MOST_NEIGHBOURS)]
    return np.concatenate([wanted, boundary])


def grown(graph: GraphData, scene: Message, added: Nodes, pos: Any) -> Message:
    """Entries and edges keep their numbers."""
    adjacency, known = graph.adjacency, nodes_in(scene)
    more, nodes = joined_to(adjacency, known, added), np.concatenate([known, added])
    weights = unpacked(scene["weights"]) if adjacency.weighted else more.weights[:0]
    edges = [
        np.concatenate([unpacked(scene["earlier"]), more.earlier]),
        np.concatenate([unpacked(scene["later"]), more.later]),
        np.concatenate([weights, more.weights]),
    ]
    # A member in another component adds that component's volume to the set's total.
    components = adjacency.components[nodes]
    strays = np.flatnonzero(~np.isin(components, components[scene["seeds"]]))
    far = [
        [entry, component, float(adjacency.component_volumes[component])]
        for entry, component in zip(strays.tolist(), components[strays].tolist(), strict=True)
    ]
    return scene | pack_entries(graph, nodes, edges, pos) | {"strays": far}
