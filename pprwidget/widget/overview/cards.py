"""Describing a module to the page, as a card of the overview."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from pprwidget.api.description import leading_members
from pprwidget.community.chance import LEVEL, p_phrase
from pprwidget.community.verdict import judge_set
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.widget import protocol
from pprwidget.widget.names import describe_nodes, described, named
from pprwidget.widget.scene.attributes import short_names
from pprwidget.widget.serialization import text
from pprwidget.widget.state.seed_list import Module

_MOST_SEEDS, _MOST_DRAWN = 20, 26  # on a card, so that each name can be read


def describe_card(module: Module, position: protocol.Position) -> protocol.Module:
    graph, found = module.first_request.data, module.position.node_set
    leading = leading_members(graph, found.nodes)
    is_seed = np.isin(leading, found.seeds)
    return {
        "position": position,
        "verdict": judge_set(found).verdict,
        "p": repr(module.p),
        "pText": p_phrase(module.p),
        "beatsChance": module.p < LEVEL,
        "isReseeded": module.is_reseeded,
        "nodes": found.nodes.tolist(),
        "labels": list(map(text, graph.labels.listed(found.nodes))),
        "seeds": describe_nodes(graph, found.seeds),
        "leadingSeeds": named(graph, leading[is_seed]),
        "others": described(graph, leading[~is_seed], leading) if not is_seed.all() else None,
        "drawing": _drawing(graph, np.r_[leading[is_seed], leading[~is_seed]], int(is_seed.sum())),
    }


def _drawing(graph: GraphData, members: Nodes, n_seeds: int) -> protocol.CardDrawing:
    """The first seeds, and the members on short paths among them. `members` has seeds first."""
    tails, heads, _ = graph.adjacency.edges_among(members)
    # Of paths with equally many steps, the one through the leading members is the shortest.
    lengths = 1 + (tails + heads) / (_MOST_DRAWN * len(members) + 1)
    edges = sparse.csr_array((lengths, (tails, heads)), shape=(len(members),) * 2)
    waiting = list(range(min(n_seeds, _MOST_SEEDS)))
    drawn, joined = set(waiting), list[int]()
    while waiting:  # join the nearest seed to those that are joined already
        distances, previous, _ = csgraph.dijkstra(
            edges, False, joined or 0, return_predecessors=True, min_only=True
        )
        path = [waiting.pop(distances[waiting].argmin())]
        while previous[path[-1]] >= 0:
            path.append(previous[path[-1]])
        path = path if len(drawn.union(path)) <= _MOST_DRAWN else path[:1]
        drawn, joined = drawn.union(path), joined + path
    nodes = members[sorted(drawn)]
    return {
        "names": short_names(graph, nodes),
        "nSeeds": int(sum(at < n_seeds for at in drawn)),
        "ends": np.column_stack(graph.adjacency.edges_among(nodes)[:2]).ravel().tolist(),
    }
