"""Improving a set by moving single nodes in or out, whatever their rank in the sweep."""

import numpy as np

from pprwidget.community.cohesion import Neighbourhood, checked, neighbourhood
from pprwidget.community.edits import edited
from pprwidget.community.verdict import MAX_SHARE
from pprwidget.engine import sets
from pprwidget.engine.sets import FEWEST_NODES, Flags, Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.solvers.node_set import NodeSet

_MOST_PASSES = 20


def refine(found: NodeSet) -> NodeSet:
    """Move members out and outside neighbours in, while that lowers cut / (volume * rest**2)."""
    refined, graph, seeds = _refined(found, found.seeds), found.adjacency, found.seeds
    if len(refined.nodes) >= FEWEST_NODES or not np.isin(seeds, refined.nodes).any():
        return refined
    with neighbourhood(graph, seeds) as around:
        neighbours, ties = around.nodes[len(seeds) :], around.ties[len(seeds) :]
    # Moving out a hub may have cut the seeds off from the rest, so try again without that move.
    if len(found.nodes) >= FEWEST_NODES:
        refined = _refined(found, np.r_[seeds, neighbours])
    degrees = graph.degrees[neighbours]
    may_join = ~np.isin(neighbours, found.excluded) & (refined.volume + degrees <= found.volume_cap)
    if len(refined.nodes) > 1 or not may_join.any():
        return refined
    # A seed alone is no answer.
    closest = neighbours[may_join][[(ties / degrees)[may_join].argmax()]]
    return edited(refined, "refine", closest, closest[:0])


def _refined(found: NodeSet, staying: Nodes) -> NodeSet:
    """No member that is in `staying` is moved out."""
    size = len(found.nodes)
    if size == 0:
        return found
    seeds = np.flatnonzero(found.adjacency.find_in(found.nodes, found.seeds) >= 0)
    with neighbourhood(found.adjacency, found.nodes) as around:
        is_inside = np.arange(len(around.nodes)) < size
        # Drop the pieces that are not connected to a seed first, or they would attract neighbours.
        is_inside = _attached(around, is_inside, seeds)
        if not is_inside[:size].all():
            rest = edited(found, "refine", found.nodes[:0], found.nodes[~is_inside[:size]])
            return _refined(rest, staying)
        fixed = np.flatnonzero(found.adjacency.find_in(found.nodes, staying) >= 0)
        if _make_moves(found, around, is_inside, fixed):
            is_inside = _attached(around, is_inside, seeds)
    added, removed = around.nodes[size:][is_inside[size:]], found.nodes[~is_inside[:size]]
    return edited(found, "refine", added, removed)


def is_connected(graph: Adjacency, nodes: Nodes) -> bool:
    """Whether the edges among the nodes join them all."""
    with neighbourhood(graph, nodes) as around:
        is_inside = np.arange(len(around.nodes)) < len(nodes)
        return bool(_attached(around, is_inside, np.array([0])).sum() == len(nodes))


def _make_moves(found: NodeSet, around: Neighbourhood, is_inside: Flags, fixed: Nodes) -> bool:
    """In each pass, try every improving move once, the best first. Returns whether any was made."""
    graph, total = found.adjacency, found.total_volume
    is_excluded = graph.find_in(around.nodes, found.excluded) >= 0
    fixed = np.concatenate([fixed, is_excluded.nonzero()[0]])
    degrees, scores = graph.degrees[around.nodes], np.empty(len(around.nodes))
    cap = min(total * (0.5 if found.volume <= total / 2 else MAX_SHARE), found.volume_cap)
    limits, arrays = (total, max(cap, found.volume)), (around.nodes, around.ties, is_inside)
    for n_passes in range(_MOST_PASSES):
        cut, volume, _ = figures = sets.score_moves(degrees, around.ties, is_inside, total, scores)
        scores[fixed] = np.inf
        moves = (scores < np.inf).nonzero()[0]
        moves = moves[scores[moves].argsort(kind="stable")]
        if cut <= 1e-13 * volume or not checked(
            sets.move(around.csr, *arrays, moves, figures, limits)
        ):
            return n_passes > 0
    return True


def _attached(around: Neighbourhood, is_inside: Flags, seeds: Nodes) -> Flags:
    """The members connected to a seed within the set; with no seeds, the piece of most volume."""
    unvisited, queue = is_inside.copy(), np.empty(len(is_inside), np.int64)

    def piece(starts: Nodes) -> Nodes:
        unvisited[starts], queue[: len(starts)] = False, starts
        end = checked(sets.breadth_first(around.csr, around.nodes, unvisited, queue, len(starts)))
        return queue[:end].copy()

    if len(seeds):
        kept = piece(seeds)
    else:
        pieces = (piece(np.array([at])) for at in np.flatnonzero(is_inside) if unvisited[at])
        kept = max(pieces, key=lambda positions: around.csr.degrees[around.nodes[positions]].sum())
    is_kept = np.zeros(len(is_inside), bool)
    is_kept[kept] = True
    return is_kept
