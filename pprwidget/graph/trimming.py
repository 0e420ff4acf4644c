"""Subgraphs: dropping nodes, weak edges and hubs.

Rows are read a block at a time, so a stored graph is never in memory as a whole.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget import _checks as checks
from pprwidget._display import count, some_of
from pprwidget.graph.adjacency import DAMAGED, Adjacency
from pprwidget.graph.cleaning import make_adjacency, row_sums
from pprwidget.graph.components import Components, row_ranges
from pprwidget.graph.data import GraphData, Step
from pprwidget.graph.naming import nodes_named
from pprwidget.graph.plausibility import check_scale
from pprwidget.labels.index import Labels
from pprwidget.labels.trimmed import MAX_REMEMBERED, Trimmed

_ENTRIES_AT_ONCE = 2**20


class _Selection:
    """The nodes and edges of a graph that are still kept, and what has been dropped."""

    def __init__(self, data: GraphData, nodes: NDArray[np.intp]) -> None:
        self._graph, self._labels, self._min_weight = data.adjacency, data.labels, 0.0
        self.nodes = nodes  # ascending
        self.lengths = self._graph.offsets[nodes + 1] - self._graph.offsets[nodes]  # of their rows
        self.history = list(data.labels.trimmed)

    @property
    def n_edges(self) -> int:
        return int(self.lengths.sum()) // 2

    def drop_other_nodes(self) -> None:
        """Drop the edges to all but the nodes that the selection began with."""
        if (n_others := self._graph.n_nodes - len(self.nodes)) > MAX_REMEMBERED:
            self.history.append(Trimmed("nodes", True, None))
        elif n_others:
            others = np.delete(np.arange(self._graph.n_nodes), self.nodes)
            self._remember("nodes", others, were_removed=True)
        self._recount("nodes")

    def drop_weak_edges(self, min_weight: float) -> None:
        # In single precision 0.7 is 0.69999999, which its owner still regards as 0.7.
        is_fraction = not min_weight.is_integer() and min_weight > 1e-30
        self._min_weight = (
            min(min_weight, float(np.float32(min_weight))) if is_fraction else min_weight
        )
        self._recount(f"min_weight={min_weight:.12g}")

    def drop_hubs(self, max_degree: int) -> NDArray[np.intp]:
        """Return the hubs, the largest first."""
        is_hub, option = self.lengths > max_degree, f"max_degree={max_degree}"
        hubs = self.nodes[is_hub][np.argsort(-self.lengths[is_hub], kind="stable")]
        if len(hubs):
            self.nodes, self.lengths = self.nodes[~is_hub], self.lengths[~is_hub]
            self._remember(option, hubs, were_removed=True)
            self._recount(option)
        return hubs

    def adjacency(self) -> Adjacency:
        offsets = np.concatenate([[0], self.lengths.cumsum()])
        neighbours = np.empty(offsets[-1], np.int32)
        weights = np.empty(offsets[-1] if self._graph.weighted else 0)
        for start, stop, _, heads, kept_weights in self._blocks():
            part = slice(offsets[start], offsets[stop])
            neighbours[part] = heads
            if len(weights):
                weights[part] = kept_weights
        if len(weights) and weights.min() == 1 == weights.max():
            weights = np.empty(0)
        components = Components(len(self.nodes))
        components.add_rows(0, offsets, neighbours)
        degrees = row_sums(offsets, weights)
        return make_adjacency(offsets, neighbours, weights, degrees, components.numbered())

    def _recount(self, option: str) -> None:
        lengths = np.zeros(len(self.nodes), np.int64)
        for start, stop, tails, _, _ in self._blocks():
            lengths[start:stop] = np.bincount(tails, minlength=stop - start)
        self._remember(option, self.nodes[(lengths == 0) & (self.lengths > 0)], were_removed=False)
        self.lengths = lengths

    def _remember(self, option: str, nodes: NDArray[np.intp], *, were_removed: bool) -> None:
        if len(nodes):
            labels = self._labels.listed(nodes) if len(nodes) <= MAX_REMEMBERED else None
            self.history.append(Trimmed(option, were_removed, labels))

    def _blocks(self) -> Iterator[tuple[int, int, Any, Any, Any]]:
        """For each range of kept nodes: its start and stop, and the edges that are kept.

        Those are tails counted from the start, renumbered heads, and weights.
        """
        graph = self._graph
        starts, stops = graph.offsets[self.nodes], graph.offsets[self.nodes + 1]
        if ((starts < 0) | (stops < starts) | (stops > len(graph.neighbours))).any():
            raise ValueError(DAMAGED)
        numbers = np.zeros(graph.n_nodes, np.int32)  # one more than the new number; 0 if dropped
        numbers[self.nodes] = np.arange(1, len(self.nodes) + 1)
        offsets = np.concatenate([[0], (stops - starts).cumsum()])
        for start, stop in row_ranges(offsets, _ENTRIES_AT_ONCE):
            tails, heads, weights = graph.edges_of(self.nodes[start:stop])
            if heads.min(initial=0) < 0 or heads.max(initial=0) >= graph.n_nodes:
                raise ValueError(DAMAGED)
            heads = numbers[heads] - 1
            is_kept = heads >= 0
            if self._min_weight:
                is_kept &= weights >= self._min_weight
            yield start, stop, tails[is_kept], heads[is_kept], weights[is_kept]


def trim(data: GraphData, nodes: Any, min_weight: Any, max_degree: Any) -> GraphData:
    """Keep only `nodes`, then drop the weak edges, and then the nodes that are still hubs."""
    step: Step = {"action": "subgraph"}
    if min_weight is not None:
        step["min_weight"] = min_weight = _checked_min_weight(data, min_weight)
    if max_degree is not None:
        step["max_degree"] = max_degree = checks.whole_number("max_degree", max_degree, 1)
    kept, notes = _Selection(data, _chosen_nodes(data, nodes)), []
    if nodes is not None:
        kept.drop_other_nodes()
        step["nodes"] = len(kept.nodes)
        notes.append(f"trimmed to {len(kept.nodes):,} of {count(data.report.n_nodes, 'node')}")
    if min_weight is not None:
        before = kept.n_edges
        kept.drop_weak_edges(min_weight)
        dropped = count(before - kept.n_edges, "edge")
        notes.append(f"{dropped} of weight under {min_weight:.12g} trimmed away")
        if before and not kept.n_edges:
            weights = data.adjacency.weights
            raise ValueError(
                f"min_weight={min_weight:.12g} leaves no edges. The graph's weights run from "
                f"{weights.min():.6g} to {weights.max():.6g}."
            )
    if max_degree is not None:
        hubs = kept.drop_hubs(max_degree)
        named = f": {some_of(data.labels.listed(hubs))}" if 0 < len(hubs) <= MAX_REMEMBERED else ""
        dropped = count(len(hubs), "node")
        notes.append(f"{dropped} with over {count(max_degree, 'neighbour')} trimmed away{named}")
        if len(hubs) and not kept.n_edges:
            raise ValueError(f"max_degree={max_degree} leaves no edges. Pass a larger one.")
    adjacency = kept.adjacency()
    report = replace(
        data.report,
        notes=(*data.report.notes, *notes),
        n_nodes=adjacency.n_nodes,
        n_edges=kept.n_edges,
        weighted=adjacency.weighted,
        n_components=len(adjacency.component_volumes),
        isolated_nodes=int((kept.lengths == 0).sum()),
    )
    step["nodes_dropped"] = data.report.n_nodes - report.n_nodes
    step["edges_dropped"] = data.report.n_edges - report.n_edges
    labels = _labels_of(data.labels, kept.nodes)
    labels.trimmed, labels.respelled = tuple(kept.history), data.labels.respelled
    check_scale(adjacency, labels)
    attributes = data.attributes.take(kept.nodes).reset_index(drop=True)
    return GraphData(adjacency, labels, attributes, report, steps=(*data.steps, step)).with_origin()


def _checked_min_weight(data: GraphData, min_weight: Any) -> float:
    if not data.adjacency.weighted:
        raise ValueError(
            "min_weight needs weights, and this graph has none. graph.report says which columns "
            "were not used, and weight= names the one to use when the graph is made."
        )
    return checks.number("min_weight", min_weight, "[0, inf)")


def _chosen_nodes(data: GraphData, nodes: Any) -> NDArray[np.intp]:
    if nodes is None:
        return np.arange(len(data.labels))
    if isinstance(nodes, pd.DataFrame):
        raise ValueError("nodes takes labels or a mask, not a table. Pass its index or a column.")
    chosen = np.unique(nodes_named(data, data.labels.as_list(nodes)))
    if not len(chosen):
        raise ValueError("nodes selects no node, and a graph needs at least one.")
    return chosen


def _labels_of(labels: Labels, nodes: NDArray[np.intp]) -> Labels:
    index = labels.take(nodes).rename(None)
    if not labels.are_integers:
        return Labels(index)
    values = index.to_numpy()  # `take` may give a RangeIndex that does not count from 0
    if np.array_equal(values, np.arange(len(values))):
        return Labels(pd.RangeIndex(len(values)))
    return Labels(pd.Index(values), ascending_integers=index.is_monotonic_increasing)
