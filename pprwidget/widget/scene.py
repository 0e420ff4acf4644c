"""Everything that the browser needs to explore one path. js/src/scene.ts reads it."""

from __future__ import annotations

import secrets
from typing import Any

import numpy as np

from pprwidget.graph.search import caption_column, captions
from pprwidget.paths.community import StableCommunity
from pprwidget.paths.path import SolutionPath, shortfall
from pprwidget.paths.trajectories import unusual_entries
from pprwidget.widget.code import path_code
from pprwidget.widget.columns import pack_columns, positions
from pprwidget.widget.frames import frame_eps, pack_frames
from pprwidget.widget.wire import Message, packed, packed_indices, text

MOST_NODES, MOST_NEIGHBOURS = 1_000_000, 50_000_000
_MOST_UNUSUAL = 50


def build_scene(path: SolutionPath, pos: Any) -> Message:
    _check_size(path)
    problem, graph, nodes = path._problem, path.graph, path._trace.nodes
    communities = path.communities()
    landmarks = [eps for each in communities for eps in (each.eps, *each.eps_range)]
    earlier, later, weights = path._sweeper.edges
    unusual, scores, climbs = (part[:_MOST_UNUSUAL].tolist() for part in unusual_entries(path))
    points = positions(graph, nodes, pos)
    labels = graph._labels.listed(nodes)
    columns, caption_at = pack_columns(graph, nodes), caption_column(graph)
    return {
        "id": secrets.token_hex(8),
        "nodes": packed(nodes, "u4"),
        "labels": [text(label) for label in labels],
        "captions": None if (names := captions(graph, nodes)) is None else list(map(text, names)),
        "captionColumn": None if caption_at is None else columns[caption_at]["name"],
        "degrees": packed(path._sweeper.degrees, "f8"),
        "entryEps": packed(path._entries.eps, "f8"),
        "entryValues": packed(path._entries.values, "f4"),
        "seeds": np.flatnonzero(np.isin(nodes, problem.seeds.nodes)).tolist(),
        "earlier": packed_indices(earlier, len(nodes)),
        "later": packed_indices(later, len(nodes)),
        "weights": packed(weights, "f8") if graph._adjacency.weighted else None,
        "frames": pack_frames(path, frame_eps(path, [path.best.eps, *landmarks])),
        "communities": [_pack_community(each, communities) for each in communities],
        "unusual": [
            {"entry": entry, "score": score, "kind": "climbs" if up else "stalls"}
            for entry, score, up in zip(unusual, scores, climbs, strict=True)
        ],
        "columns": columns,
        "positions": None if points is None else packed(points.ravel(), "f8"),
        "totalVolume": problem.total_volume,
        "volumeLimit": problem.max_volume and problem.volume_cap,
        "rho": problem.rho,
        "nRecords": len(path.eps),
        "shortfall": "" if path.complete else shortfall(path),
        "code": text(path_code(path)),
    }


def _check_size(path: SolutionPath) -> None:
    offsets, nodes = path.graph._adjacency.offsets, path._trace.nodes
    neighbours = np.cumsum(offsets[nodes + 1] - offsets[nodes])
    fitting = min(int(neighbours.searchsorted(MOST_NEIGHBOURS)), MOST_NODES)
    if fitting < len(nodes):
        raise ValueError(
            f"This path reaches {len(nodes):,} nodes with {neighbours[-1]:,} neighbours, more than "
            f"a page can hold. Explore it down to eps_min={2 * path._entries.eps[fitting]:.2g}."
        )


def _pack_community(community: StableCommunity, listed: list[StableCommunity]) -> Message:
    return {
        "size": community.size,
        "conductance": community.conductance,
        "eps": community.eps,
        "epsRange": list(community.eps_range),
        "isBest": community.is_best,
        "parent": listed.index(community.parent) if community.parent else None,
    }
