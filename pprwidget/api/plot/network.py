"""What the figure of one set, or of several, shows: its nodes, edges, colours and caption."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_rgba
from numpy.typing import NDArray
from scipy import sparse

from pprwidget import _checks as checks
from pprwidget._display import count, one_line
from pprwidget.api.labelled_set import LabelledSet
from pprwidget.api.plot import colours
from pprwidget.api.plot.colours import Colouring
from pprwidget.api.plot.layout import Edges, Indices
from pprwidget.api.plot.text import names_of
from pprwidget.community.chance import LEVEL, headline, p_phrase
from pprwidget.engine.sets import Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData
from pprwidget.solvers.node_set import NodeSet

_USUAL_NEIGHBOURS = 15
_VERDICTS = {"clear": "a clear community", "weak": "a weak community", "none": "no community"}
_SHARED = "#3c4148"


class Network(NamedTuple):
    """The arrays have an entry for each node drawn. Edges join positions in them."""

    graph: GraphData
    nodes: Nodes
    groups: Indices  # the set that each node is drawn with
    is_seed: NDArray[np.bool_]
    is_outside: NDArray[np.bool_]  # a neighbour, or a seed that is in no set
    edges: Edges
    colouring: Colouring
    caption: str


def community_network(found: LabelledSet, color_by: Hashable | None, neighbours: int) -> Network:
    node_set = found.node_set
    if found.size == 0:
        raise ValueError("The set is empty, so there is nothing to draw.")
    network = _network(found.graph, [node_set], node_set.nodes[:0], neighbours)
    if color_by is not None:
        colouring = colours.by_attribute(found.graph, network.nodes, color_by)
    else:
        pageranks = node_set.values * found.graph.adjacency.degrees[node_set.nodes]
        of_members = colours.by_pagerank(pageranks, network.is_seed[: found.size])
        colouring = _hollow_outside(network, of_members)
    caption = f"{count(found.size, 'member')}: {_VERDICTS[found.judgement.verdict]}"
    if not np.isnan(node_set.conductance):
        caption += f", conductance {node_set.conductance:.2g}"
    return network._replace(colouring=colouring, caption=caption)


def modules_network(
    graph: GraphData,
    modules: Sequence[LabelledSet],
    p_values: Sequence[float],
    unplaced: Nodes,
    color_by: Hashable | None,
    neighbours: int,
) -> Network:
    # Those that beat chance come first, so that they get the colours and the shared members.
    order = sorted(range(len(modules)), key=lambda at: p_values[at] >= LEVEL)
    sets = [modules[at].node_set for at in order]
    n_coloured = sum(p < LEVEL for p in p_values) or len(sets)
    network = _network(graph, sets, unplaced, neighbours)
    if color_by is not None:
        colouring = colours.by_attribute(graph, network.nodes, color_by)
    else:
        members = network.nodes[~network.is_outside]
        words = [_module_key(modules[at], p_values[at]) for at in order[:n_coloured]]
        codes = network.groups[: len(members)]
        colouring = colours.by_group(np.where(codes < n_coloured, codes, -1), words, "modules")
        if n_pale := len(sets) - n_coloured:
            key = f"{count(n_pale, 'module')} within chance: p ≥ {LEVEL}", colours.PALE
            colouring = colouring._replace(keys=(*colouring.keys, key))
        places = graph.adjacency.find_in(
            np.concatenate([members[:0], *(each.nodes for each in sets[:n_coloured])]), members
        )
        if (is_shared := np.bincount(places, minlength=len(members)) > 1).any():
            colouring.colours[is_shared] = to_rgba(_SHARED)
            colouring = colouring._replace(keys=(*colouring.keys, ("In several modules", _SHARED)))
        colouring = _hollow_outside(network, colouring)
    caption = headline(p_values, int(network.is_seed.sum()))
    if len(unplaced):
        caption += f"; {count(len(unplaced), 'seed')} unplaced"
    return network._replace(colouring=colouring, caption=caption)


def _module_key(module: LabelledSet, p: float) -> str:
    seeds = module.node_set.seeds
    hub = seeds[[module.graph.adjacency.degrees[seeds].argmax()]]
    first = one_line(names_of(module.graph, hub)[0], 24)
    more = f" + {count(len(seeds) - 1, 'seed')}" if len(seeds) > 1 else ""
    verdict = _VERDICTS[module.judgement.verdict]
    if p < LEVEL and module.judgement.verdict == "none":
        verdict = f"close seeds but {verdict}"
    return f"{first}{more}: {p_phrase(p)}, {count(module.size, 'member')}, {verdict}"


def _hollow_outside(network: Network, of_members: Colouring) -> Colouring:
    clear = np.zeros((int(network.is_outside.sum()), 4))
    return of_members._replace(colours=np.concatenate([of_members.colours, clear]))


def _network(graph: GraphData, sets: list[NodeSet], unplaced: Nodes, neighbours: int) -> Network:
    """The members in order, then the seeds that are in no set, then the neighbours."""
    if isinstance(neighbours, bool | np.bool_):
        neighbours = _USUAL_NEIGHBOURS if neighbours else 0
    limit, adjacency = checks.whole_number("neighbours", neighbours, 0), graph.adjacency
    seeds = np.concatenate([*(each.seeds for each in sets), unplaced])
    listed = np.concatenate([*(each.nodes for each in sets), seeds])
    firsts = np.sort(np.unique(listed, return_index=True)[1])
    nodes = listed[firsts]
    sizes = [*(len(each.nodes) for each in sets), len(seeds)]
    groups = np.repeat(np.arange(len(sizes)), sizes)[firsts]
    n_members = int((groups < len(sets)).sum())
    for at, each in enumerate(sets):  # a shared member goes with the first set, unless it is a seed
        groups[adjacency.find_in(np.intersect1d(each.seeds, each.nodes), nodes)] = at
    if limit and n_members:
        added, homes = _closest_neighbours(adjacency, nodes, groups[:n_members], limit)
        nodes, groups = np.r_[nodes, added], np.r_[groups, homes]
    is_outside = np.arange(len(nodes)) >= n_members
    edges = Edges(*adjacency.edges_among(nodes))
    edges = edges.take(~(is_outside[edges.tails] & is_outside[edges.heads]))
    # A seed that was edited out is drawn beside the members that it touches.
    if len(sets) == 1 and len(unplaced) == 0:
        groups[:] = 0
    return Network(
        graph, nodes, groups, np.isin(nodes, seeds), is_outside, edges, colours.uniform(0), ""
    )


def _closest_neighbours(
    adjacency: Adjacency, drawn: Nodes, groups: Indices, limit: int
) -> tuple[Nodes, Indices]:
    """The undrawn nodes with most weight to the members, and the group that each has most to."""
    rows, ends, weights = adjacency.edges_of(drawn[: len(groups)])
    is_new = adjacency.find_in(ends, drawn) < 0
    if not is_new.any():
        return drawn[:0], groups[:0]
    candidates, positions = np.unique(ends[is_new], return_inverse=True)
    ties = sparse.csr_array((weights[is_new], (positions, groups[rows[is_new]])))
    best = np.lexsort((adjacency.degrees[candidates], -ties.sum(axis=1)))[:limit]
    return candidates[best].astype(np.int64), ties[best].argmax(axis=1).ravel()
