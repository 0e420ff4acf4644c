"""Describing the answer to the page. It is apart from the scene, since marks change only it."""

from __future__ import annotations

import numpy as np

from pprwidget.api.path import solved_of
from pprwidget.community.candidates import best_candidates
from pprwidget.community.cohesion import neighbourhood
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.solvers.node_set import NodeSet
from pprwidget.widget.scene.attributes import short_names
from pprwidget.widget.scene.build import pack_frames, resumed_eps
from pprwidget.widget.serialization import Message, text, unpacked
from pprwidget.widget.state.position import Position

_MAX_NAMED, _MAX_CANDIDATES = 40, 100


def describe_answer(position: Position, scene: Message) -> Message:
    """Return the answer of a position's path and marks, as `Answer` in js/src/sets/answer.ts."""
    assert position.path
    solved, request, found = solved_of(position.path), position.request, position.answer
    assert found.source
    is_framed = found.eps in unpacked(scene["frames"]["eps"])
    # find_community cannot repeat a push that was resumed.
    is_repeatable = request.is_automatic or not resumed_eps(solved)
    return describe_members(request.data, found) | {
        "pathKey": position.path_key,
        "eps": found.eps,
        "prefix": found.source.size,
        "frame": None if is_framed else pack_frames(solved, np.array([found.eps])),
        "excluded": list(request.evidence.excluded),
        "hasEvidence": bool(request.evidence),
        "isFromList": position.list_key is not None,
        "leaders": named(request.data, leading_members(request.data, found.nodes))
        if position.has_sampled_seed
        else None,
        "code": text(request.code()) if is_repeatable else None,
    }


def describe_members(graph: GraphData, found: NodeSet) -> Message:
    """Return an answer's members and seeds, with what must be said about it."""
    caveats = list(found.caveats)
    if found.source and len(late := found.source.unreached_seeds()):
        others = f" and {len(late) - 1:,} more" if len(late) > 1 else ""
        name = short_names(graph, late[:1])[0]
        caveats.append(f"At this depth, nothing has spread from {name}{others}.")
    return {"nodes": found.nodes.tolist(), "seeds": found.seeds.tolist(), "caveats": caveats}


def describe_moves(graph: GraphData, before: Nodes, after: Nodes) -> Message:
    """Return who joined and who left, as `Moves` in js/src/sets/answer.ts."""
    return {
        "joined": named(graph, after[~np.isin(after, before)]),
        "left": named(graph, before[~np.isin(before, after)]),
    }


def describe_candidates(position: Position) -> Message:
    """Return the rows of `rank_candidates`, as `Candidates` in js/src/sets/answer.ts."""
    assert position.path
    problem, excluded = solved_of(position.path).problem, position.request.evidence.excluded_nodes
    found = best_candidates(
        problem.adjacency, problem.seeds, _MAX_CANDIDATES, lambda nodes: ~np.isin(nodes, excluded)
    )
    return {
        "pathKey": position.path_key,
        "nodes": found.nodes.tolist(),
        "scores": found.scores.tolist(),
        "seedTies": found.seed_ties.tolist(),
    }


def named(graph: GraphData, nodes: Nodes) -> Message:
    """Return how many nodes there are, and the names of the first few."""
    return {"count": len(nodes), "names": short_names(graph, nodes[:_MAX_NAMED])}


def leading_members(graph: GraphData, nodes: Nodes) -> Nodes:
    """Sort a set by ties inside, times the share of the node's ties that they are.

    By ties alone, a hub that mostly belongs elsewhere would lead.
    """
    with neighbourhood(graph.adjacency, nodes) as around:
        ties = around.ties[: len(nodes)]
        scores = ties * (ties / np.maximum(graph.adjacency.degrees[nodes], 1e-300))
    return nodes[np.lexsort((nodes, -scores))]
