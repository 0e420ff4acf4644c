"""Several sets as one table."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from pprwidget.api.export.content import ExportContent
from pprwidget.api.labelled_set import LabelledSet, columns_of, with_attributes
from pprwidget.community.edits import set_from_nodes
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData

MEMBERSHIP_SUFFIXES = (".csv", ".xlsx", ".graphml")
LONG_SUFFIXES = (".csv", ".xlsx")  # a long table may list a node twice, so it is no graph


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


def long_table(
    graph: GraphData,
    sets: Mapping[str, LabelledSet],
    said_yes: Sequence[Collection[int]] = (),
    unplaced: Collection[int] = (),
) -> ExportContent:
    """A row for each member of each set, and one with no set for each `unplaced` seed.

    `said_yes` has, for each set, the seeds that began as a Yes.
    """
    holders: dict[int, list[str]] = {}
    rows: list[tuple[int, str | None, str]] = []
    for at, (name, labelled) in enumerate(sets.items()):
        found = labelled.node_set
        marked = said_yes[at] if said_yes else ()
        how = dict.fromkeys(found.seeds.tolist(), "seed") | dict.fromkeys(marked, "yes")
        for node in found.nodes.tolist():
            holders.setdefault(node, []).append(name)
            rows.append((node, name, how.get(node, "found")))
    rows += [(node, None, "seed") for node in unplaced]
    others = ("; ".join(n for n in holders.get(node, ()) if n != own) for node, own, _ in rows)
    columns = {"set": [row[1] for row in rows], "how": [row[2] for row in rows]}
    nodes = np.array([row[0] for row in rows], np.int64)
    table = with_attributes(graph, nodes, columns | {"also_in": [each or None for each in others]})
    provenance = {"sets": {name: each.provenance() for name, each in sets.items()}}
    return ExportContent(
        columns_of(table) | {"node": graph.labels.listed(nodes)}, tuple, provenance
    )
