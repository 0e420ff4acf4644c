"""Sets that are not sweep cuts: given as a list of nodes, or edited."""

from dataclasses import replace

import numpy as np

from pprwidget.community.cohesion import prefix_cohesion
from pprwidget.engine.sets import Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.evidence import Evidence
from pprwidget.solvers.node_set import Edit, NodeSet


def set_from_nodes(graph: Adjacency, nodes: Nodes) -> NodeSet:
    """A set with no seeds or values. The nodes must be distinct, and there must be at least one."""
    return _measured(NodeSet(graph, nodes, np.full(len(nodes), np.nan), np.nan, 0, 0, 0))


def apply_edit(found: NodeSet, action: str, added: Nodes, removed: Nodes) -> NodeSet:
    """Apply a user's edit. Adding a member, or removing a node that is not one, has no effect."""
    added, removed = added[~np.isin(added, found.nodes)], removed[np.isin(removed, found.nodes)]
    if len(removed) == len(found.nodes) + len(added):
        raise ValueError("That would leave the set empty. Keep at least one member.")
    result = edited(found, action, added, removed)
    if found.first is None or 2 * (len(added) + len(removed)) <= len(found.nodes):
        return result
    # Or the next mark would pull the set back towards the size that the user has just left.
    edit = result.edits[-1]._replace(is_new_start=True)
    return replace(result, edits=(*found.edits, edit), first=result.nodes)


def edited(found: NodeSet, action: str, added: Nodes, removed: Nodes) -> NodeSet:
    """`added` must be distinct outsiders, and `removed` members."""
    if len(added) + len(removed) == 0:
        return found
    nodes = np.concatenate([found.nodes[found.adjacency.find_in(found.nodes, removed) < 0], added])
    edits = (*found.edits, Edit(action, added, removed))
    return with_members(replace(found, edits=edits), nodes, found.listed_by)


def with_members(found: NodeSet, nodes: Nodes, listed_by: str) -> NodeSet:
    """The same solution and evidence with other members, sorted by their values in it."""
    values = np.full(len(nodes), np.nan)
    if found.source:
        values = found.source.values_of(nodes)
        order = np.argsort(-values, kind="stable")
        nodes, values = nodes[order], values[order]
    return _measured(replace(found, nodes=nodes, values=values, listed_by=listed_by))


def with_evidence(found: NodeSet, evidence: Evidence, seeds: Nodes | None = None) -> NodeSet:
    """A sweep cut without the excluded nodes, and with any `seeds` added. It counts as no edit."""
    graph, excluded = found.adjacency, evidence.excluded_nodes
    seeds = found.nodes[:0] if seeds is None else np.sort(seeds)
    added = seeds[graph.find_in(seeds, found.nodes) < 0]
    removed = excluded[graph.find_in(excluded, found.nodes) >= 0]
    return replace(edited(found, "", added, removed), edits=found.edits, evidence=evidence)


def _measured(found: NodeSet) -> NodeSet:
    graph = found.adjacency
    if len(found.nodes) == 0:
        return replace(found, cut=0.0, volume=0.0)
    cohesion = prefix_cohesion(graph, found.nodes).at(-1)
    anchors = np.concatenate(
        [found.nodes, found.seeds[graph.find_in(found.seeds, found.nodes) < 0]]
    )
    anchors = anchors[graph.degrees[anchors] > 0]
    total = graph.volume_around(anchors) if len(anchors) else 0.0
    return replace(
        found, cut=float(cohesion.cut), volume=float(cohesion.volume), total_volume=total
    )
