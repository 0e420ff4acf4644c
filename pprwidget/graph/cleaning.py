"""The rules that make any input a simple, undirected graph.

Unweighted repeats are one edge. Weighted repeats add up, and an undirected b-a repeats a-b. Where
edges are directed, or the input does not say, the heavier of the two directions gives the weight.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.components import Components
from pprwidget.graph.locality import grouped_by_tail
from pprwidget.graph.plausibility import check_result
from pprwidget.graph.report import Report
from pprwidget.inputs.raw import Arcs, RawGraph, as_weights, check_not_empty, weight_message


@dataclass
class Cleaner:
    """Applies the cleaning rules, to a whole graph or in blocks, and counts what they change."""

    loops: int = 0
    zeros: int = 0
    repeats: int = 0
    arcs: int = 0  # distinct directed edges
    one_way: int = 0
    unequal: int = 0  # entries whose mirror image is absent or has another weight

    def drop_loops_and_zeros(self, arcs: Arcs) -> Arcs:
        tails, heads, weights = arcs
        keep = tails != heads
        loops = len(keep) - int(np.count_nonzero(keep))
        if weights is not None:
            keep &= weights > 0
        dropped = len(keep) - int(np.count_nonzero(keep))
        self.loops, self.zeros = self.loops + loops, self.zeros + dropped - loops
        if not dropped:
            return arcs
        return tails[keep], heads[keep], None if weights is None else weights[keep]

    def symmetrize(self, n_given: int, outgoing: Any, incoming: Any) -> Any:
        """Undirected rows, with the larger weight of the two directions.

        `outgoing` and `incoming` are CSR matrices of the arcs that leave and enter the rows' nodes.
        `n_given` is the number of outgoing arcs before repeats were merged.
        """
        matrix = outgoing.maximum(incoming)
        self.repeats += n_given - outgoing.nnz
        self.arcs += outgoing.nnz
        self.one_way += matrix.nnz - outgoing.nnz
        is_mutual = matrix.nnz < outgoing.nnz + incoming.nnz
        if outgoing.dtype != bool and is_mutual:
            self.unequal += (outgoing != incoming).nnz
        else:
            self.unequal += 2 * matrix.nnz - outgoing.nnz - incoming.nnz
        return matrix

    def report(
        self, adjacency: Adjacency, source: str, notes: list[str], directed: bool | None
    ) -> Report:
        # A list that names each edge once is the usual way to write an undirected graph.
        directed = self.one_way < self.arcs if directed is None else directed
        return Report(
            source=source,
            notes=tuple(notes),
            n_nodes=adjacency.n_nodes,
            n_edges=len(adjacency.neighbours) // 2,
            weighted=adjacency.weighted,
            self_loops_dropped=self.loops,
            zero_weights_dropped=self.zeros,
            repeats_merged=self.repeats,
            one_way_edges=self.one_way if directed else 0,
            unequal_directions=self.unequal // 2 - self.one_way,
            n_components=len(adjacency.component_volumes),
            isolated_nodes=adjacency.n_nodes - int(np.count_nonzero(adjacency.degrees)),
        )


def oriented(arcs: Arcs, directed: bool | None) -> Arcs:
    """Make undirected edges all run one way, so that b-a is a repeat of a-b and not its reverse."""
    tails, heads, weights = arcs
    if directed is not False or (tails <= heads).all():
        return arcs
    return np.minimum(tails, heads), np.maximum(tails, heads), weights


def _outgoing(raw: RawGraph, cleaner: Cleaner) -> tuple[int, Any]:
    """The number of arcs, and their CSR matrix with the repeats merged."""
    shape, arcs = (len(raw.labels),) * 2, (raw.tails, raw.heads, checked_weights(raw))
    if not isinstance(raw.directed, np.ndarray):
        arcs = cleaner.drop_loops_and_zeros(oriented(arcs, raw.directed))
        return len(arcs[0]), arcs_to_csr(arcs, shape)
    # Among directed edges, an undirected one counts in both directions.
    one_way, both_ways = (
        cleaner.drop_loops_and_zeros(tuple(x if x is None else x[chosen] for x in arcs))  # type: ignore[arg-type]
        for chosen in (raw.directed, ~raw.directed)
    )
    half = arcs_to_csr(both_ways, shape)
    both = half + _transposed(half)
    return len(one_way[0]) + len(both_ways[0]) + both.nnz // 2, arcs_to_csr(one_way, shape) + both


def arcs_to_csr(arcs: Arcs, shape: tuple[int, int]) -> Any:
    """A CSR matrix of the arcs. The weights of repeated arcs add up."""
    tails, heads, weights = grouped_by_tail(arcs, shape[0])
    # Booleans add up by "or", which is the rule for unweighted repeats.
    values = np.ones(len(tails), bool) if weights is None else weights
    ends = (tails.astype(np.int32, copy=False), heads.astype(np.int32, copy=False))
    return scipy.sparse.coo_array((values, ends), shape=shape).tocsr()


def _transposed(matrix: Any) -> Any:
    entries = matrix.tocoo(copy=False)
    return arcs_to_csr(
        (entries.col, entries.row, None if matrix.dtype == bool else entries.data), matrix.shape
    )


def clean(raw: RawGraph) -> tuple[Adjacency, Report]:
    """Make the graph simple and undirected, and report what that changed."""
    size, cleaner = len(raw.labels), Cleaner(zeros=raw.n_zeros)
    check_not_empty(size)
    if raw.clean_rows:
        offsets, neighbours, weights = raw.clean_rows
    else:
        n_given, outgoing = _outgoing(raw, cleaner)
        matrix = cleaner.symmetrize(n_given, outgoing, _transposed(outgoing))
        offsets = matrix.indptr.astype(np.int64, copy=False)
        neighbours = _trimmed(matrix.indices.astype(np.int32, copy=False))
        weights = np.empty(0) if (matrix.data == 1).all() else _trimmed(matrix.data)
    components = Components(size)
    components.add_rows(0, offsets, neighbours)
    degrees = row_sums(offsets, weights)
    adjacency = make_adjacency(offsets, neighbours, weights, degrees, components.numbered())
    directed = True if isinstance(raw.directed, np.ndarray) else raw.directed
    notes = raw.notes + check_result(adjacency, raw.labels, raw.notes, is_guess=raw.is_guess)
    return adjacency, cleaner.report(adjacency, raw.source, notes, directed)


def checked_weights(raw: RawGraph) -> NDArray[np.float64] | None:
    if raw.weights is None:
        return None
    weights, position = as_weights(raw.weights)
    if position is not None:
        raise ValueError(
            weight_message(
                f"The edge {raw.describe_edge(position)}", raw.weights[position], raw.weight_advice
            )
        )
    return weights


def row_sums(offsets: NDArray[np.int64], weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each row's total weight, or its length if the graph is unweighted."""
    sums = np.diff(offsets).astype(np.float64)
    if len(weights):
        filled = sums > 0
        with np.errstate(over="ignore"):
            sums[filled] = np.add.reduceat(weights, offsets[:-1][filled])
    return sums


def make_adjacency(
    offsets: NDArray[np.int64],
    neighbours: NDArray[np.int32],
    weights: NDArray[np.float64],
    degrees: NDArray[np.float64],
    components: NDArray[np.int32],
) -> Adjacency:
    with np.errstate(over="ignore"):
        volume = float(degrees.sum())
    mean_weight = volume / len(neighbours) if len(neighbours) else 1.0
    volumes = np.bincount(components, degrees).astype(np.float64, copy=False)
    return Adjacency(offsets, neighbours, weights, degrees, components, volumes, mean_weight)


def _trimmed(array: NDArray[Any]) -> NDArray[Any]:
    """SciPy hands back slices of buffers up to twice as long, which would stay alive."""
    oversized = isinstance(array.base, np.ndarray) and array.base.nbytes > 1.05 * array.nbytes
    return array.copy() if oversized else np.ascontiguousarray(array)
