"""Everything that the browser needs to explore one path. js/src/scene.ts reads it."""

from __future__ import annotations

import secrets
from typing import Any

import numpy as np

from pprwidget.graph.data import GraphData
from pprwidget.insights.answer import answer
from pprwidget.insights.stable import StableSet, stable_sets
from pprwidget.insights.trajectories import unusual_entries
from pprwidget.insights.verdict import judge_set
from pprwidget.results.labelled_set import LabelledSet
from pprwidget.solving.solved import Solved
from pprwidget.widget.code import path_code
from pprwidget.widget.entries import pack_entries
from pprwidget.widget.frames import frame_eps, pack_frames
from pprwidget.widget.fringe import fringe_of
from pprwidget.widget.wire import Message, packed, text

MOST_NODES, MOST_NEIGHBOURS = 1_000_000, 50_000_000
_MOST_UNUSUAL = 50


def build_scene(graph: GraphData, path: Solved, pos: Any) -> Message:
    _check_size(path)
    problem, fringe = path.problem, fringe_of(path)
    nodes = np.concatenate([path.nodes, fringe.nodes])
    communities, recommended = stable_sets(path), answer(path)
    landmarks = [eps for each in communities for eps in (each.members.eps, *each.eps_range)]
    pairs = zip(path.sweeper.edges, (fringe.earlier, fringe.later, fringe.weights), strict=True)
    unusual, about = unusual_entries(path, _MOST_UNUSUAL)
    oddities = zip(unusual.tolist(), about["score"].tolist(), about["kind"].tolist(), strict=True)
    return {
        "id": secrets.token_hex(8),
        "edition": 0,  # furnishing.py adds to a scene
        "nReached": len(path.nodes),
        **pack_entries(graph, nodes, list(map(np.concatenate, pairs)), pos),
        "strays": [],
        "census": None,
        "entryEps": packed(path.entries.eps, "f8"),
        "entryValues": packed(path.entries.values, "f4"),
        "seeds": np.flatnonzero(np.isin(path.nodes, problem.seeds.nodes)).tolist(),
        "frames": pack_frames(path, frame_eps(path, [path.best_eps, *landmarks])),
        "communities": list(map(_pack_community, communities)),
        "recommended": {"eps": recommended.eps, "size": len(recommended.nodes)},
        "best": {"eps": path.best_eps, "size": int(path.records["size"][path.best_record])},
        "notices": list(map(text, LabelledSet(graph, recommended).notices())),
        "graphVolume": graph.adjacency.volume,
        "meanDegree": graph.adjacency.volume / graph.adjacency.n_nodes,
        "unusual": [
            {"entry": entry, "score": score, "kind": kind} for entry, score, kind in oddities
        ],
        "totalVolume": problem.total_volume,
        "volumeLimit": problem.options["max_volume"] and problem.volume_cap,
        "rho": problem.options["rho"],
        "nRecords": len(path.eps),
        "shortfall": "" if path.complete else path.shortfall(),
        "code": text(path_code(graph, path)),
    }


def _check_size(path: Solved) -> None:
    offsets, nodes = path.problem.adjacency.offsets, path.nodes
    neighbours = np.cumsum(offsets[nodes + 1] - offsets[nodes])
    fitting = min(int(neighbours.searchsorted(MOST_NEIGHBOURS)), MOST_NODES)
    if fitting < len(nodes):
        raise ValueError(
            f"This path reaches {len(nodes):,} nodes with {neighbours[-1]:,} neighbours, more than "
            f"a page can hold. Explore it down to eps_min={2 * path.entries.eps[fitting]:.2g}."
        )


def _pack_community(stable: StableSet) -> Message:
    return {
        "size": len(stable.members.nodes),
        "conductance": stable.members.conductance,
        "eps": stable.members.eps,
        "epsRange": list(stable.eps_range),
        "isBest": stable.is_best,
        "isRecommended": stable.is_recommended,
        "verdict": judge_set(stable.members).verdict,
        "parent": stable.parent,
    }
