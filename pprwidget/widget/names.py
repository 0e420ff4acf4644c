"""Naming nodes and sets in the page."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pprwidget.community.cohesion import neighbourhood
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import captions
from pprwidget.widget.protocol import Named, NodeInfo
from pprwidget.widget.scene.attributes import short_names
from pprwidget.widget.serialization import text

_MAX_NAMED = 40


def describe_nodes(graph: GraphData, nodes: Sequence[int] | Nodes) -> list[NodeInfo]:
    numbers = np.array(nodes, np.int64)
    labels, names = graph.labels.listed(numbers), captions(graph, numbers) or [""] * len(nodes)
    degrees = graph.adjacency.degrees[numbers].tolist()
    return [
        {"node": node, "label": text(label), "caption": text(name), "degree": degree}
        for node, label, name, degree in zip(numbers.tolist(), labels, names, degrees, strict=True)
    ]


def named(graph: GraphData, nodes: Nodes) -> Named:
    return {"count": len(nodes), "names": short_names(graph, nodes[:_MAX_NAMED])}


def leading_members(graph: GraphData, nodes: Nodes) -> Nodes:
    """Sort a set by ties inside, times the share of the node's ties that they are.

    By ties alone, a hub that mostly belongs elsewhere would lead.
    """
    with neighbourhood(graph.adjacency, nodes) as around:
        ties = around.ties[: len(nodes)]
        scores = ties * (ties / np.maximum(graph.adjacency.degrees[nodes], 1e-300))
    return nodes[np.lexsort((nodes, -scores))]
