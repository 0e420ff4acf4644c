"""Approximate nearest neighbours, from Faiss, with the recall checked against an exact search."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._extras import require
from pprwidget._progress import progress_bar
from pprwidget.graph.neighbours.exact import Nearest, Points

RECALL = 0.95
_SAMPLE_ROWS, _STANDARD_ERRORS = 500, 3
_ROWS_AT_ONCE = 4096  # between updates of the progress bar
# Faiss takes several times as long over a pair as the exact search, which also needs only half of
# the pairs. So past this share of the clusters, the exact search is the better choice.
_LARGEST_SHARE = 1 / 8


def train_index(vectors: NDArray[np.float32]) -> Any:
    """A Faiss index that splits the rows by k-means, from a fixed seed, and searches a few parts.

    Unlike an HNSW index in most libraries, it does not depend on the number of threads.
    """
    faiss = require("faiss", "vectors")
    index = faiss.index_factory(vectors.shape[1], f"IVF{math.isqrt(len(vectors))},Flat")
    index.cp.niter, index.cp.min_points_per_centroid, index.cp.max_points_per_centroid = 10, 1, 64
    index.train(vectors)
    return index


def build_index(vectors: NDArray[np.float32]) -> Any:
    index, step = train_index(vectors), 16 * _ROWS_AT_ONCE
    with progress_bar(len(vectors), "Indexing", "rows", shown=True) as bar:
        for first in range(0, len(vectors), step):
            index.add(part := vectors[first : first + step])
            bar.update(len(part))
    return index


def _by_cluster(index: Any) -> NDArray[np.intp]:
    """The rows, in an order in which searches reuse the processor's cache."""
    view, lists = require("faiss", "vectors").rev_swig_ptr, index.invlists
    sizes = [(at, lists.list_size(at)) for at in range(index.nlist)]
    return np.concatenate([view(lists.get_ids(at), size) for at, size in sizes if size])


def approximate_nearest(points: Points, k: int) -> tuple[Nearest, float] | None:
    """At least 95% of the nearest rows, with a sample's recall. None if exact is as quick."""
    index, n_rows = build_index(points.centred), len(points.centred)
    if (tuned := _least_effort(index, points, k)) is None:
        return None
    effort, recall = tuned
    nearest, order = Nearest.unfilled(n_rows, k), _by_cluster(index)
    with progress_bar(n_rows, "Finding neighbours", "rows", shown=True) as bar:
        for first in range(0, n_rows, _ROWS_AT_ONCE):
            rows = order[first : first + _ROWS_AT_ONCE]
            nearest.rows[rows], nearest.distances[rows] = _search(index, points, rows, k, effort)
            bar.update(len(rows))
    # An outlier's clusters may hold fewer than k rows.
    short = np.flatnonzero(nearest.rows[:, -1] < 0)
    for first in range(0, len(short), _ROWS_AT_ONCE):
        rows = short[first : first + _ROWS_AT_ONCE]
        nearest.rows[rows], nearest.distances[rows] = points.nearest_to(rows, k)
    return nearest, recall


def _least_effort(index: Any, points: Points, k: int) -> tuple[int, float] | None:
    """The effort at which a sample's recall is safely over the target, and that recall."""
    values, scale = points.values, np.float64(points.scale)
    sample = np.random.default_rng(0).permutation(len(values))[:_SAMPLE_ROWS]
    # A row that ties with the last true neighbour is as good.
    farthest = points.nearest_to(sample, k).distances[:, -1] * (1 + 1e-9)
    origins = values[sample] * scale
    effort = 2  # with one, rounding could part equal rows that lie between two clusters
    while effort <= index.nlist * _LARGEST_SHARE:
        shares = np.zeros(len(sample))
        for found in _search(index, points, sample, k, effort).rows.T:
            distances = ((values[found] * scale - origins) ** 2).sum(axis=1)
            shares += ((found >= 0) & (distances <= farthest)) / k
        if shares.mean() - _STANDARD_ERRORS * shares.std() / math.sqrt(len(sample)) >= RECALL:
            return effort, float(shares.mean())
        effort = math.ceil(effort * 1.2)
    return None


def _search(index: Any, points: Points, rows: NDArray[np.intp], k: int, effort: int) -> Nearest:
    index.nprobe = effort  # the number of clusters to search
    distances, found = index.search(points.centred[rows], k + 1)
    # A row usually finds itself. Among many equal rows it may not, and then the last is dropped.
    is_other = found != rows[:, None]
    is_other[is_other.all(axis=1), -1] = False
    return Nearest(found[is_other].reshape(-1, k), distances[is_other].reshape(-1, k))
