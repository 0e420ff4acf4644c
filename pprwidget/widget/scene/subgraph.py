"""The nodes and edges that a scene holds.

An *entry* is a node's index in the scene. The path's nodes come first, then their unreached
neighbours, and then any nodes that edited or kept sets have needed since.
"""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.sets import Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import caption_column
from pprwidget.solvers.solved import Solved
from pprwidget.widget.protocol import Entries, PackedScene
from pprwidget.widget.scene.attributes import (
    coordinates,
    has_text_captions,
    is_map,
    pack_columns,
    shown_captions,
)
from pprwidget.widget.serialization import packed, packed_indices, text, unpacked

_MAX_UNREACHED = 20_000
_MAX_UNREACHED_EDGE_ENDS = 2_000_000  # read to find those nodes, and again to find their edges

Edges = Sequence[NDArray[Any]]  # each edge's lower entry, its higher entry, and its weight


def pack_entries(graph: GraphData, known: Nodes, edges: Edges, added: Nodes, pos: Any) -> Entries:
    """Pack the nodes with their labels, attributes and coordinates, and all edges among them.

    `edges` are those among the `known` nodes. The `added` nodes and their edges come after these.
    """
    adjacency, nodes = graph.adjacency, np.concatenate([known, added])
    pairs = zip(edges, _edges_of_last(adjacency, nodes, len(known)), strict=True)
    earlier, later, weights = map(np.concatenate, pairs)
    points, labels = coordinates(graph, nodes, pos), graph.labels.listed(nodes)
    columns, caption_at = pack_columns(graph, nodes), caption_column(graph)
    return {
        "nodes": packed(nodes, "u4"),
        "labels": [text(label) for label in labels],
        "literals": _literals(labels, are_integers=graph.labels.are_integers),
        "captions": None
        if (names := shown_captions(graph, nodes)) is None
        else list(map(text, names)),
        "captionsAreTexts": has_text_captions(graph),
        "captionColumn": None if caption_at is None else columns[caption_at]["name"],
        "degrees": packed(adjacency.degrees[nodes], "f8"),
        "beyond": packed(adjacency.weights_leaving(nodes), "f8") if adjacency.weighted else None,
        "earlier": packed_indices(earlier, len(nodes)),
        "later": packed_indices(later, len(nodes)),
        "weights": packed(weights, "f8") if adjacency.weighted else None,
        "columns": columns,
        "coordinates": None if points is None else packed(points.ravel(), "f8"),
        "isMap": points is not None and is_map(graph, pos),
    }


def _literals(labels: list[Hashable], *, are_integers: bool) -> dict[str, str] | None:
    """Map entries to Python literals, for labels that are no plain string. None for integers."""
    if are_integers:
        return None
    return {
        str(entry): text(repr(label))
        for entry, label in enumerate(labels)
        if not isinstance(label, str) or text(label) != label
    }


def nodes_in(scene: PackedScene) -> Nodes:
    return unpacked(scene["nodes"]).astype(np.int64)


def extend_scene(graph: GraphData, scene: PackedScene, added: Nodes, pos: Any) -> PackedScene:
    """Return the scene with nodes appended. Existing entries and edges keep their numbers."""
    adjacency, known = graph.adjacency, nodes_in(scene)
    weights = unpacked(scene["weights"]) if scene["weights"] else np.empty(0)
    edges = unpacked(scene["earlier"]), unpacked(scene["later"]), weights
    # A member in another component adds that component's volume to the set's total.
    components = adjacency.components[np.concatenate([known, added])]
    outside = np.flatnonzero(~np.isin(components, components[scene["seeds"]]))
    others = [
        (entry, component, float(adjacency.component_volumes[component]))
        for entry, component in zip(outside.tolist(), components[outside].tolist(), strict=True)
    ]
    return {**scene, **pack_entries(graph, known, edges, added, pos), "otherComponents": others}


def unreached_neighbours(path: Solved) -> Nodes:
    """Return the neighbours of the path's nodes that it has not reached.

    If they are too many, keep those with the most inflow of PageRank for their degree.
    """
    graph, values = path.problem.adjacency, path.values(path.eps[-1])
    leading = _within_budget(
        graph, path.nodes, np.argsort(-values, kind="stable"), _MAX_UNREACHED_EDGE_ENDS
    )
    rows, neighbours, weights = graph.edges_of(path.nodes[leading])
    is_new = ~np.isin(neighbours, path.nodes)
    found, which = np.unique(neighbours[is_new].astype(np.int64), return_inverse=True)
    inflow = np.bincount(which, (values[leading][rows] * weights)[is_new], len(found))
    closest = np.argsort(-inflow / graph.degrees[found], kind="stable")[:_MAX_UNREACHED]
    return found[_within_budget(graph, found, closest, _MAX_UNREACHED_EDGE_ENDS)]


def _edges_of_last(graph: Adjacency, nodes: Nodes, first: int) -> Edges:
    """Return the edges whose higher entry is `first` or later, sorted by that entry."""
    rows, neighbours, weights = graph.edges_of(nodes[first:])
    earlier, later = graph.find_in(neighbours, nodes), first + rows
    keep = (earlier >= 0) & (earlier < later)
    return earlier[keep], later[keep], weights[keep]


def _within_budget(
    graph: Adjacency, nodes: NDArray[np.int64], ranking: NDArray[np.intp], limit: int
) -> NDArray[np.intp]:
    """Return the first indices of `ranking` whose nodes have at most `limit` edge ends in all.

    A node that exceeds the limit by itself is skipped.
    """
    lengths = graph.offsets[nodes[ranking] + 1] - graph.offsets[nodes[ranking]]
    fits = lengths <= limit
    return ranking[fits][np.cumsum(lengths[fits]) <= limit]
