"""Describing the answer to the page. It is apart from the scene, since marks change only it."""

from __future__ import annotations

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.results.path import solved_of
from pprwidget.solving.node_set import NodeSet
from pprwidget.widget.attributes import short_names
from pprwidget.widget.position import Position
from pprwidget.widget.scene import pack_frames, resumed_eps
from pprwidget.widget.serialization import Message, text, unpacked

_MAX_NAMED = 40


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

    def named(nodes: Nodes) -> Message:
        return {"count": len(nodes), "names": short_names(graph, nodes[:_MAX_NAMED])}

    return {
        "joined": named(after[~np.isin(after, before)]),
        "left": named(before[~np.isin(before, after)]),
    }
