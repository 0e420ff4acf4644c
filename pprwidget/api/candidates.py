"""The public `rank_candidates`."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pprwidget import _checks as checks
from pprwidget.api.community import distinct_nodes
from pprwidget.api.labelled_set import with_attributes
from pprwidget.community.candidates import best_candidates
from pprwidget.graph.evidence import resolve_evidence
from pprwidget.graph.graph import data_of
from pprwidget.graph.reading import open_graph
from pprwidget.graph.seeds import resolve_seeds


def rank_candidates(
    graph: Any,
    seeds: Any,
    *,
    limit: int = 100,
    exclude: Any = (),
    among: Any = None,
    missing: str = "error",
) -> pd.DataFrame:
    """Rank the nodes that are most likely to belong with the seeds.

    The score is seeded PageRank, with ``alpha = 0.85``, over the square root of the degree. So
    neither hubs nor nodes with a single edge lead the list for that reason alone.

    Parameters
    ----------
    graph : Graph, path, or anything that `Graph` takes
        The graph. A path names a graph file, or the folder of a store.
    seeds : label, list of labels, boolean mask, or mapping of label to mass
        The nodes that are known to belong.
    limit : int, default 100
        The most rows to return. There are fewer if the diffusion reaches fewer candidates.
    exclude : label, list of labels, or boolean mask, optional
        Nodes to leave out of the list.
    among : list of labels or boolean mask, optional
        The only nodes that may be listed, such as the films of a graph of films and actors.
    missing : {"error", "skip"}
        "skip" goes on without the seeds that are unknown or have no edges, and warns.

    Returns
    -------
    pandas.DataFrame
        By label, the best first, and without the seeds. The columns are `score`, `seed_ties` (how
        many seeds the node is joined to), `degree`, and the graph's attributes.

    Raises
    ------
    ValueError
        If there are no seeds, a label is not in the graph, a seed has no edges or is excluded, or
        `among` is empty.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> ppr.rank_candidates(graph, ["Fantine", "Dahlia"], limit=2)["seed_ties"].tolist()
    [2, 2]
    """
    data, limit = data_of(open_graph(graph)), checks.whole_number("limit", limit, 1)
    adjacency, resolved = data.adjacency, resolve_seeds(data, seeds, None, missing)
    evidence = resolve_evidence(data, exclude, None)
    evidence.check_against(data, resolved.nodes)
    allowed = None if among is None else distinct_nodes(data, among)
    if allowed is not None and len(allowed) == 0:
        raise ValueError("among selects no node. Leave it out to rank all of them.")
    excluded = evidence.excluded_nodes
    nodes, scores, ties = best_candidates(adjacency, resolved, limit, excluded, allowed)
    degrees = adjacency.degrees[nodes].astype(float if adjacency.weighted else np.int64)
    return with_attributes(data, nodes, {"score": scores, "seed_ties": ties, "degree": degrees})
