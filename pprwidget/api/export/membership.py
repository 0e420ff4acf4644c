"""Several sets as one table."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from pprwidget.api.export.content import ExportContent
from pprwidget.api.labelled_set import LabelledSet
from pprwidget.community.edits import set_from_nodes
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData

MEMBERSHIP_SUFFIXES = (".csv", ".xlsx", ".graphml")


def membership(
    graph: GraphData, sets: Mapping[str, LabelledSet], seeds: Nodes | None = None
) -> ExportContent:
    """A row for each node of any set, and a column of ones and zeros for each set.

    With `seeds`, a first column marks those, and they get a row even if they are in no set.
    """
    members = {name: each.node_set.nodes for name, each in sets.items()}
    listed = np.concatenate([*members.values(), *([] if seeds is None else [seeds])])
    union = np.array(list(dict.fromkeys(listed.tolist())), np.int64)
    columns = {
        name: (graph.adjacency.find_in(union, nodes) >= 0).astype(int).tolist()
        for name, nodes in (members if seeds is None else {"seed": seeds} | members).items()
    }
    edges = LabelledSet(graph, set_from_nodes(graph.adjacency, union)).edges
    provenance = {"sets": {name: each.provenance() for name, each in sets.items()}}
    return ExportContent({"node": graph.labels.listed(union), **columns}, edges, provenance)
