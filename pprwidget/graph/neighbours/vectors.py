"""The neighbour graph of vectors: metrics, checks of the data, and the choice of search."""

from importlib.util import find_spec
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from pprwidget import _checks as checks
from pprwidget._display import count, percent, some_of
from pprwidget._warnings import warn
from pprwidget.graph.data import Step
from pprwidget.graph.neighbours.approximate import approximate_nearest
from pprwidget.graph.neighbours.exact import Nearest, Points, nearest_in_blocks
from pprwidget.graph.neighbours.rows import Rows, as_rows
from pprwidget.inputs.raw import RawGraph

METRICS = ("euclidean", "cosine", "correlation")
MAX_EXACT_ROWS = 50_000
_SAMPLE_CELLS = 200_000
_LARGE, _MAX_LARGE = 1e4, 256  # times the usual column; how many such columns are made dense
_CANCELLED = 1e-9  # a squared distance below this share of the squared norms has few digits left
_ORTHOGONAL = 2 - 1e-5  # the squared distance of orthogonal unit vectors, less rounding


def vector_graph(data: Any, k: Any, metric: Any, labels: Any) -> tuple[RawGraph, Step]:
    """The edges from each row to its `k` nearest, and a record for the provenance."""
    checks.one_of("metric", metric, METRICS)
    rows = as_rows(data, labels)
    k, (height, width) = rows.checked_k(k), rows.values.shape
    if scipy.sparse.issparse(rows.values) and (width <= 64 or rows.values.nnz > height * width / 8):
        rows.values = rows.values.toarray()  # at little cost in memory, the quicker search
    _check_finite(rows)
    magnitudes = None if metric == "euclidean" else _checked_magnitudes(rows, metric)
    _review_columns(rows)
    if scipy.sparse.issparse(rows.values):
        nearest, recall = _sparse_nearest(rows.values, k, metric, magnitudes), None
    else:
        nearest, recall = _dense_nearest(rows.values, k, metric, magnitudes)

    found = "exact" if recall is None else f"approximate: {percent(recall)} right in a sample"
    rows.notes.append(f"each row joined to its {k:,} nearest by {metric} distance ({found})")
    tails, heads = np.arange(height, dtype=np.int32).repeat(k), nearest.rows.ravel()
    if metric == "cosine" and rows.values.min() == 0:
        # Rows of counts with no column in common all tie. Joining them would make false hubs.
        is_related = nearest.distances < _ORTHOGONAL
        tails, heads = tails[is_related.ravel()], heads[is_related.ravel()]
        if n_short := int((~is_related).any(axis=1).sum()):
            rows.notes.append(f"{count(n_short, 'row')} shared a column with fewer than {k:,}")
    step = {"action": "from_vectors", "k": k, "metric": metric, "exact": recall is None}
    return rows.joined(tails, heads, f"vectors of {count(width, 'dimension')}"), step


def _check_finite(rows: Rows) -> None:
    is_sparse = scipy.sparse.issparse(rows.values)
    numbers = rows.values.data if is_sparse else rows.values
    if np.isfinite([numbers.min(initial=0), numbers.max(initial=0)]).all():
        return
    is_bad = ~np.isfinite(numbers)
    places = [at[is_bad] for at in rows.values.tocoo().coords] if is_sparse else is_bad.nonzero()
    row, column = int(places[0][0]), int(places[1][0])
    value = rows.values[row, column]
    raise ValueError(
        f"{rows.name(row)} has {'NaN' if np.isnan(value) else value} in "
        f"{rows.column_name(column)}, so its distances are undefined. Drop or fill the rows with "
        f"missing or infinite values ({len(np.unique(places[0])):,} in all)."
    )


def _checked_magnitudes(rows: Rows, metric: str) -> NDArray[np.floating]:
    """Each row's largest magnitude. Raise if the metric is undefined for a row."""
    least, most = rows.values.min(axis=1), rows.values.max(axis=1)
    if scipy.sparse.issparse(least):
        least, most = least.toarray().ravel(), most.toarray().ravel()
    magnitudes: NDArray[np.floating] = np.maximum(most, -least)
    is_bad = magnitudes == 0 if metric == "cosine" else least == most
    if is_bad.any():
        fault = "is all zeros" if metric == "cosine" else "has the same value in every column"
        raise ValueError(
            f"{rows.name(int(is_bad.argmax()))} {fault}, so its {metric} with other rows is "
            f"undefined. Drop such rows ({int(is_bad.sum()):,} in all), or use metric='euclidean'."
        )
    return magnitudes


def _review_columns(rows: Rows) -> None:
    """Say which columns count, and warn if one decides the distances nearly alone."""
    (height, width), names = rows.values.shape, rows.columns
    size = min(height, max(_SAMPLE_CELLS // width, 1000))
    sample = rows.values[np.random.default_rng(0).choice(height, size, replace=False)]
    if names:
        rows.notes.append(f"distances from {count(width, 'column')}: {some_of(names)}")
    if names and not scipy.sparse.issparse(sample):
        whole = np.flatnonzero((sample == sample.round()).all(axis=0))
        if 0 < len(whole) < width / 2:
            rows.notes.append(
                f"whole numbers in {some_of(names[at] for at in whole)} count too; make an id or "
                "a class text to leave it out"
            )
            most = min(50, size / 4)
            if few := [names[at] for at in whole if 1 < len(set(sample[:, at])) <= most]:
                warn(f"{some_of(few)} may be classes, but count in the distances unless made text.")
    sample = sample.astype(np.float64) / (float(abs(sample).max()) or 1)
    if scipy.sparse.issparse(sample):
        means, columns = sample.mean(axis=0), sample.indices
        stored = np.bincount(columns, (sample.data - means[columns]) ** 2, width)
        variances = (stored + (size - np.bincount(columns, minlength=width)) * means**2) / size
        variances[variances < (1e-13 * means) ** 2] = 0  # the rounding of a constant column
    else:
        variances = (sample - sample[0]).var(axis=0)  # exactly zero for a constant column
    widest = int(variances.argmax())
    others = np.delete(variances, widest)
    others = others[others > 0]
    if len(others) and variances[widest] > max(others.sum(), 100 * np.median(others)):
        warn(
            f"The scale of {rows.column_name(widest)} swamps the others: it has "
            f"{percent(variances[widest] / variances.sum())} of the variance, so it largely "
            "decides which rows are neighbours. Drop it if it is an id, or standardise the "
            "columns, as with (X - X.mean(axis=0)) / X.std(axis=0)."
        )


def _dense_nearest(
    values: Any, k: int, metric: str, magnitudes: Any
) -> tuple[Nearest, float | None]:
    """The nearest rows, and their recall unless they are exact."""
    if metric != "euclidean":
        # Between unit vectors, the Euclidean distance has the same order as the angle.
        values = values / magnitudes[:, None]
        if metric == "correlation":
            values -= values.mean(axis=1, keepdims=True)
        values /= np.sqrt(np.einsum("ij,ij->i", values, values))[:, None]
    points, found = Points(values), None
    if len(values) > MAX_EXACT_ROWS and find_spec("faiss"):
        found = approximate_nearest(points, k)
    elif len(values) > MAX_EXACT_ROWS:
        warn(
            f"Comparing all pairs of {len(values):,} rows, which may be slow. Faiss, in "
            "pprwidget's 'vectors' extra, finds most neighbours sooner. Install it with: "
            "pip install faiss-cpu"
        )
    nearest, recall = found or (points.nearest(k), None)
    if metric != "euclidean":
        nearest.distances[:] /= points.scale**2
    return nearest, recall


def _sparse_nearest(values: Any, k: int, metric: str, magnitudes: Any) -> Nearest:
    height, width = values.shape
    # Beside the square of a timestamp, rounding loses the other columns. So it is subtracted first.
    sizes = abs(values).max(axis=0).toarray().ravel()
    usual, order = np.median(sizes[sizes > 0]) if sizes.any() else 0, np.argsort(-sizes)
    large = order[sizes[order] / _LARGE > usual][:_MAX_LARGE]
    if metric == "euclidean":
        values.data = np.ldexp(values.data, -np.frexp(abs(values.data).max(initial=0))[1])
    else:
        values.data /= magnitudes.repeat(np.diff(values.indptr))
    # Centring would fill the matrix, so the means are taken out of the products instead.
    means = values.mean(axis=1) if metric == "correlation" else np.zeros(height)
    squares = values.power(2).sum(axis=1) - width * means**2
    norms = np.ones(height) if metric == "euclidean" else np.sqrt(squares)
    values.data /= norms.repeat(np.diff(values.indptr))
    dense, rest = values[:, large].toarray(), values[:, np.setdiff1d(np.arange(width), large)]
    squares, means, transposed = rest.power(2).sum(axis=1), means / norms, rest.T.tocsr()

    def squared_distances(part: slice) -> Any:
        sums = squares[part, None] + squares
        apart = sums - 2 * (rest[part] @ transposed).toarray()
        is_lost = apart < _CANCELLED * sums  # in rounding, so these rows are subtracted instead
        for at in np.flatnonzero(is_lost.sum(axis=1) > 1):
            others = np.flatnonzero(is_lost[at])
            gaps = rest[others] - rest[np.full(len(others), part.start + at)]
            apart[at, others] = gaps.power(2).sum(axis=1)
        if len(large):
            apart += scipy.spatial.distance.cdist(dense[part], dense, "sqeuclidean")
        return apart - width * (means[part, None] - means) ** 2 if means.any() else apart

    return nearest_in_blocks(squared_distances, height, k)
