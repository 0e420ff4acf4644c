"""Finding twins: nodes with the same neighbours, as equal rows have in a neighbour graph."""

import numpy as np
from numpy.typing import NDArray

from pprwidget.graph.adjacency import Adjacency

_FEWEST = 10  # a small graph has a few twins by chance


def dominant_twins(graph: Adjacency, nodes: NDArray[np.int64], volume: float) -> NDArray[np.int64]:
    """Twins among the nodes, and their neighbours, if their edges make over half of `volume`."""
    starts = graph.offsets[nodes]
    lengths = graph.offsets[nodes + 1] - starts
    places = np.flatnonzero(lengths == (length := np.bincount(lengths).argmax()))
    rows = graph.neighbours[starts[places, None] + np.arange(length)]
    distinct, counts = np.unique(rows, axis=0, return_counts=True)
    twins = nodes[places[(rows == (shared := distinct[counts.argmax()])).all(axis=1)]]
    are_many = len(twins) > _FEWEST and 2 * graph.degrees[twins].sum() > volume / 2
    return np.concatenate([twins, shared]) if are_many and length > 1 else twins[:0]
