"""Ranking the nodes that may belong with the seeds."""

import numpy as np

from pprwidget.engine.sets import Flags, Nodes
from pprwidget.engine.trace import Floats
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.seeds import Seeds
from pprwidget.solvers.depth import Depth, grid_values, has_covered

# A short walk stays near the seeds. With the 0.99 that suits a cut, hubs would lead every list.
_ALPHA = 0.85
_MARGIN = 4  # the diffusion goes on until it has pushed this many times the candidates asked for
_STEP, _MOST_STEPS = 4, 4


def best_candidates(
    graph: Adjacency, seeds: Seeds, limit: int, excluded: Nodes, among: Nodes | None
) -> tuple[Nodes, Floats, Nodes]:
    """The nodes of highest PageRank over the square root of the degree, without the seeds.

    They come the best first, with their scores, and with how many seeds each is joined to.
    Over the whole degree, nodes with a single edge would lead; over none of it, hubs would. A seed
    spreads its mass over its edges, so its mass is scaled by the same square root.
    """
    unwanted = np.concatenate([seeds.nodes, excluded])

    def is_wanted(nodes: Nodes) -> Flags:
        is_kept = graph.find_in(nodes, unwanted) < 0
        return is_kept if among is None else is_kept & (graph.find_in(nodes, among) >= 0)

    masses = seeds.masses * np.sqrt(graph.degrees[seeds.nodes] / graph.mean_weight)
    start = Seeds(seeds.nodes, masses / np.sort(masses).sum())
    depth, path = Depth(n_nodes=max(Depth().n_nodes, len(masses) + _MARGIN * limit)), None
    for _ in range(_MOST_STEPS):
        path = grid_values(graph, start, {"alpha": _ALPHA}, None, depth, earlier=path)
        n_wanted = is_wanted(path.nodes).sum()
        if n_wanted >= _MARGIN * limit or has_covered(path) or not path.complete:
            break
        depth = depth.times(_STEP)
    assert path
    nodes, values = path.with_residuals()
    scores = (1 - _ALPHA) * values * np.sqrt(graph.degrees[nodes] / graph.mean_weight)
    kept = np.flatnonzero(is_wanted(nodes))
    kept = kept[np.lexsort((nodes[kept], -scores[kept]))[:limit]]
    tails, heads, _ = graph.edges_among(np.concatenate([seeds.nodes, nodes[kept]]))
    ties = np.bincount(heads[tails < len(masses)], minlength=len(masses) + len(kept))
    return nodes[kept], scores[kept], ties[len(masses) :]
