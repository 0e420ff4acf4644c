"""Recognising a matrix with an entry for every pair, which is seldom meant as a graph's edges."""

from typing import Any

import numpy as np
import scipy

from pprwidget._warnings import warn
from pprwidget.inputs.raw import RawGraph

FOR_VECTORS = "If each row is a vector, such as an embedding, use Graph.from_vectors."
_FOR_SIMILARITIES = "Graph.from_similarities joins each node to its most similar"
_SAMPLE_ROWS, _FEWEST_ROWS = 60, 4
_FULL = 0.8  # the least share of entries that are not zero
_MANY_ROWS = 30  # a complete graph of fewer nodes may well be meant


def review_matrix(matrix: Any, raw: RawGraph) -> RawGraph:
    """Point to `from_similarities`, if it may suit the square matrix that gave `raw`."""
    if _full_sample(matrix) is None:
        if _lists_nearest(raw):
            warn(
                "Its rows are equally long, as for distances to nearest neighbours, but an entry "
                "is taken for the strength of a tie. Graph.from_similarities takes distances=True."
            )
        raw.weight_advice += f" If these are correlations, {_FOR_SIMILARITIES}."
        return raw
    raw.weight_advice = f"for correlations or other similarities, {_FOR_SIMILARITIES}."
    if looks_like_distances(matrix):
        warn(
            "This matrix looks like distances, but an entry is taken for the strength of a tie. "
            "Graph.from_similarities(matrix, distances=True) joins each node to its nearest."
        )
    elif matrix.shape[0] >= _MANY_ROWS:
        raw.notes.append("nearly all pairs are joined (Graph.from_similarities keeps fewer)")
    return raw


def review_two_mode(matrix: Any, raw: RawGraph) -> RawGraph:
    """Point to `from_vectors`, if the rectangular matrix that gave `raw` is full."""
    height, width = matrix.shape
    if len(raw.tails) >= _FULL * height * width:
        raw.weight_advice = f"ignoring them would join nearly all pairs. {FOR_VECTORS}"
        if height >= _MANY_ROWS:
            raw.notes.append("nearly all pairs are joined (for vectors, use Graph.from_vectors)")
    return raw


def looks_like_distances(matrix: Any) -> bool:
    """Whether a square matrix is full, and behaves as distances do and similarities do not."""
    sample = _full_sample(matrix)
    if sample is None or len(sample) < _FEWEST_ROWS or not 0 < sample.max() < np.inf:
        return False
    sample = sample / sample.max()
    is_pair = ~np.eye(len(sample), dtype=bool)
    if sample.diagonal().max() > 1e-6 or sample.min() < -1e-6 or np.ptp(sample[is_pair]) < 1e-6:
        return False
    # Measured distances, such as times of travel, differ a little between the two directions.
    gaps, sample = np.abs(sample - sample.T)[is_pair], (sample + sample.T) / 2
    if gaps.mean() > max(0.05 * sample[is_pair].mean(), sample[is_pair].std() / 2):
        return False
    # Squared and cosine distances obey the triangle inequality only in their square roots.
    roots = np.sqrt(sample.clip(0))
    is_shortcut = roots[:, None, :] + roots.T[None, :, :] < roots[:, :, None] - 1e-3
    if is_shortcut.mean() > 0.001:
        return False
    # So do similarities in a narrow range, with the diagonal set to zero. But there, two nodes
    # with a large entry have like entries for the other nodes. With distances they do not.
    is_third = is_pair[:, None, :] & is_pair[None, :, :]
    unlikeness = (np.abs(sample[:, None, :] - sample[None, :, :]) * is_third).sum(axis=2)[is_pair]
    return bool(np.ptp(unlikeness) < 1e-9 or np.corrcoef(unlikeness, sample[is_pair])[0, 1] > -0.2)


def _lists_nearest(raw: RawGraph) -> bool:
    """Whether the rows are about equally long, unlike the columns, and their entries vary."""
    if raw.weights is None or len(raw.labels) < _MANY_ROWS or len(raw.tails) < 2 * len(raw.labels):
        return False
    rows, columns = (np.mean(n == n.max()) for n in map(np.bincount, (raw.tails, raw.heads)))
    return bool(rows > 0.9 > columns and raw.weights.min() < raw.weights.max())


def _full_sample(matrix: Any) -> Any:
    """The entries among some evenly spaced nodes, or None if many of them are zero."""
    size, is_sparse = matrix.shape[0], scipy.sparse.issparse(matrix)
    if size < 2 or (is_sparse and matrix.nnz < size * (size - 1) / 2):
        return None
    step = -(-size // _SAMPLE_ROWS)
    sample = matrix.tocsr()[::step, ::step].toarray() if is_sparse else matrix[::step, ::step]
    sample = np.array(np.ma.filled(sample, 0), np.float64)
    np.fill_diagonal(sample, np.nan_to_num(sample.diagonal(), posinf=0, neginf=0))
    return sample if (sample[~np.eye(len(sample), dtype=bool)] != 0).mean() >= _FULL else None
