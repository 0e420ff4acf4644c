"""Naming nodes and sets in the page."""

from collections.abc import Sequence

import numpy as np

from pprwidget.api.description import describe, free_texts
from pprwidget.api.makeup import word_makeup
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.texts import words_in
from pprwidget.widget.protocol import Description, Named, NodeInfo, WordRow
from pprwidget.widget.scene.attributes import short_names, shown_captions
from pprwidget.widget.serialization import text

_MAX_NAMED = 40


def describe_nodes(graph: GraphData, nodes: Sequence[int] | Nodes) -> list[NodeInfo]:
    numbers = np.array(nodes, np.int64)
    labels, names = (
        graph.labels.listed(numbers),
        shown_captions(graph, numbers) or [""] * len(nodes),
    )
    degrees = graph.adjacency.degrees[numbers].tolist()
    return [
        {"node": node, "label": text(label), "caption": text(name), "degree": degree}
        for node, label, name, degree in zip(numbers.tolist(), labels, names, degrees, strict=True)
    ]


def named(graph: GraphData, nodes: Nodes) -> Named:
    return {"count": len(nodes), "names": short_names(graph, nodes[:_MAX_NAMED])}


def described(graph: GraphData, nodes: Nodes, within: Nodes | None = None) -> Description:
    found = describe(graph, nodes, within, graph.texts)
    return {
        "text": text(found.text),
        "sentence": text(found.sentence),
        "areLabels": found.kind == "labels",
        "typical": [] if graph.texts else found.typical.tolist(),
    }


def word_rows(graph: GraphData, nodes: list[int], limit: int = 50) -> list[WordRow]:
    """The words that best set these nodes' texts apart, each with the nodes that have it."""
    if not (texts := free_texts(graph)):
        return []
    members = np.array(nodes, np.int64)
    bags = dict(zip(nodes, map(words_in, texts.of(members)), strict=True))
    rows = word_makeup(texts, members, "")[:limit].to_dict("records")
    return [
        {
            "value": text(row["value"]),
            "members": [node for node, bag in bags.items() if row["value"] in bag],
            "inGraph": row["graph_share"] * graph.report.n_nodes,
            "lift": row["lift"],
            "p": row["p"],
            "q": row["q"],
        }
        for row in rows
    ]
