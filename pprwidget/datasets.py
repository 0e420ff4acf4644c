"""Graphs to try things on. None needs a download."""

from __future__ import annotations

import numpy as np
import pandas as pd
import scipy

from pprwidget import _checks as checks
from pprwidget._extras import require
from pprwidget.graph.graph import Graph
from pprwidget.inputs.raw import MAX_NODES

__all__ = ["digits", "les_miserables", "nested"]

_GROUP_SIZE, _BRANCHING = 20, 4
_EDGES_IN_GROUP = 3  # per node, besides the chain that keeps the group connected
_FIRST_SHARE, _DECAY = 0.3, 0.25  # edges per node at level 2, and the factor for each next level


def les_miserables() -> Graph:
    """The characters of Les Misérables, joined if they appear together (D. Knuth's data).

    Returns
    -------
    Graph
        77 nodes, labelled by name. A weight counts how often two characters appear together.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> ppr.datasets.les_miserables()
    <Graph: 77 nodes, 254 edges, weighted>
    """
    import networkx as nx

    return Graph(nx.les_miserables_graph())


def digits() -> Graph:
    """Images of handwritten digits, each joined to its five nearest by Euclidean distance.

    The images and their labels are E. Alpaydin and C. Kaynak's, as shipped with scikit-learn.

    Returns
    -------
    Graph
        1,797 nodes, labelled from 0. The attribute ``digit`` is the digit that an image shows.

    Raises
    ------
    ImportError
        If scikit-learn is not installed.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.digits()
    >>> graph.n_nodes, list(graph.attributes)
    (1797, ['digit'])
    """
    images, digit = require("sklearn.datasets", "demo").load_digits(return_X_y=True)
    return Graph.from_vectors(images, k=5, nodes=pd.DataFrame({"digit": pd.Categorical(digit)}))


def nested(n_nodes: int = 1280, *, seed: int = 0) -> Graph:
    """A random, connected graph of communities within communities.

    Groups of 20 nodes are joined four at a time into groups of 80, those into groups of 320, and
    so on. Each level adds fewer edges than the one below.

    Parameters
    ----------
    n_nodes : int, default 1280
        The number of nodes, at least 2.
    seed : int, default 0
        The seed of the random number generator. The same seed gives the same graph.

    Returns
    -------
    Graph
        Nodes labelled from 0. The attributes ``level_1``, ``level_2`` and ``level_3`` number each
        node's group of 20, 80 and 320.

    Raises
    ------
    ValueError
        If `n_nodes` or `seed` is not a whole number in its range.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.nested(320)
    >>> graph.attributes.nunique().to_dict()
    {'level_1': 16, 'level_2': 4, 'level_3': 1}
    """
    n_nodes = checks.whole_number("n_nodes", n_nodes, 2, MAX_NODES)
    random = np.random.default_rng(checks.whole_number("seed", seed, 0))
    nodes = np.arange(n_nodes)
    tails, heads = [], []
    size, part, edges_per_node = _GROUP_SIZE, 1, float(_EDGES_IN_GROUP)
    while part < n_nodes:
        # Chain the parts of each community, so that chance cannot disconnect it.
        starts = nodes[part::part]
        starts = starts[starts % size != 0]
        tails.append(starts - 1 - random.integers(part, size=len(starts)))
        heads.append(starts + random.integers(np.minimum(part, n_nodes - starts)))
        origins = random.integers(n_nodes, size=round(edges_per_node * n_nodes))
        firsts = origins - origins % size
        tails.append(origins)
        heads.append(firsts + random.integers(np.minimum(size, n_nodes - firsts)))
        edges_per_node = _FIRST_SHARE if part == 1 else edges_per_node * _DECAY
        size, part = size * _BRANCHING, size
    ends = np.concatenate(tails + heads), np.concatenate(heads + tails)
    keep = ends[0] != ends[1]
    entries = (np.ones(keep.sum(), bool), (ends[0][keep], ends[1][keep]))
    levels = {
        f"level_{level + 1}": pd.Categorical(nodes // (_GROUP_SIZE * _BRANCHING**level))
        for level in range(3)
    }
    matrix = scipy.sparse.csr_array(entries, shape=(n_nodes, n_nodes))
    return Graph(matrix, nodes=pd.DataFrame(levels))
