"""The fringe: neighbours of a path's nodes that the path has not reached."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pprwidget.engine.trace import Floats
from pprwidget.graph.adjacency import Adjacency
from pprwidget.solving.solved import Solved

_MOST_NODES = 20_000
_MOST_NEIGHBOURS = 2_000_000  # read to find the fringe, and again to find its edges


@dataclass(frozen=True)
class Fringe:
    """Its nodes are numbered after the path's entries, and its edges listed by their later end."""

    nodes: NDArray[np.int64]
    earlier: NDArray[np.intp]
    later: NDArray[np.intp]
    weights: Floats


def fringe_of(path: Solved) -> Fringe:
    """Past the limits, it keeps the nodes that the diffusion presses on hardest."""
    graph, values = path.problem.adjacency, path.values(path.eps[-1])
    leading = affordable(graph, path.nodes, np.argsort(-values, kind="stable"), _MOST_NEIGHBOURS)
    rows, neighbours, weights = _rows(graph, path.nodes[leading])
    is_new = ~np.isin(neighbours, path.nodes)
    found, which = np.unique(neighbours[is_new], return_inverse=True)
    inflow = np.bincount(which, (values[leading][rows] * weights)[is_new], len(found))
    closest = np.argsort(-inflow / graph.degrees[found], kind="stable")[:_MOST_NODES]
    return joined_to(graph, path.nodes, found[affordable(graph, found, closest, _MOST_NEIGHBOURS)])


def joined_to(graph: Adjacency, known: NDArray[np.int64], nodes: NDArray[np.int64]) -> Fringe:
    """The nodes, with their edges to each other and to those that are known."""
    rows, neighbours, weights = _rows(graph, nodes)
    everyone = np.concatenate([known, nodes])
    by_node = np.argsort(everyone)
    earlier = by_node[everyone[by_node].searchsorted(neighbours).clip(max=len(everyone) - 1)]
    later = len(known) + rows
    keep = (everyone[earlier] == neighbours) & (earlier < later)
    return Fringe(nodes, earlier[keep], later[keep], weights[keep])


def affordable(
    graph: Adjacency, nodes: NDArray[np.int64], order: NDArray[np.intp], limit: int
) -> NDArray[np.intp]:
    """The first positions in `order`, for as long as their nodes' rows fit the limit."""
    lengths = graph.offsets[nodes[order] + 1] - graph.offsets[nodes[order]]
    fits = lengths <= limit
    return order[fits][np.cumsum(lengths[fits]) <= limit]


def _rows(
    graph: Adjacency, nodes: NDArray[np.int64]
) -> tuple[NDArray[np.intp], NDArray[np.int64], Floats]:
    """For each neighbour of the nodes: the node's position, the neighbour, and the weight."""
    starts = graph.offsets[nodes]
    lengths = graph.offsets[nodes + 1] - starts
    rows = np.repeat(np.arange(len(nodes)), lengths)
    cells = np.arange(len(rows)) + (starts - np.cumsum(lengths) + lengths)[rows]
    weights = graph.weights[cells] if graph.weighted else np.ones(len(rows))
    return rows, graph.neighbours[cells].astype(np.int64), weights
