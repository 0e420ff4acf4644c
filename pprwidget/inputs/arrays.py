"""Graphs from NumPy and SciPy arrays: adjacency matrices, and 2 by E `edge_index` arrays."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray

from pprwidget._jit import kernel, read_only
from pprwidget.inputs.attributes import is_missing
from pprwidget.inputs.full_matrices import FOR_VECTORS, review_matrix, review_two_mode
from pprwidget.inputs.raw import MAX_NODES, RawGraph, check_node_count
from pprwidget.inputs.two_mode import SideNames, two_mode_labels
from pprwidget.labels.index import Labels, label_index, plain


def from_array(
    array: Any, weight: Hashable | None, two_mode: bool | None, labels: Any = None
) -> RawGraph:
    """A graph from a dense or sparse array, which is read according to its shape."""
    names = None if labels is None else _label_list(labels)
    if _is_edge_index(array):
        if two_mode:
            raise ValueError(
                "Two rows of integers could be an edge_index or a table of counts. With two_mode=, "
                "pass array.T.tolist() for the first, or pandas.DataFrame(array).stack()."
            )
        raw = _from_edge_index(np.asarray(array), None if names is None else len(names))
    elif two_mode and array.ndim == 2:
        names = names and _checked_labels(names, sum(array.shape), "rows and then the columns")
        rows = array.shape[0]
        return from_two_mode(array, weight, names and names[:rows], names and names[rows:])
    else:
        raw = from_matrix(array, weight)
    if names is not None:
        raw.labels = Labels(label_index(_checked_labels(names, len(raw.labels), "rows")))
    return raw


def row_labels(labels: Any, size: int) -> Labels:
    """Check the user's labels for `size` rows."""
    return Labels(label_index(_checked_labels(_label_list(labels), size, "rows")))


def _label_list(labels: Any) -> list[Any]:
    if isinstance(labels, str | bytes | Mapping | set | frozenset) or not isinstance(
        labels, Iterable
    ):
        raise ValueError(
            f"labels= takes a list in the order of the rows, not {type(labels).__name__}."
        )
    return [plain(label) for label in getattr(labels, "to_pylist", lambda: labels)()]


def _checked_labels(labels: list[Any], size: int, what: str) -> list[Any]:
    if len(labels) != size:
        raise ValueError(f"labels= names the {what}, so it needs {size:,}, not {len(labels):,}.")
    seen = set()
    for label in labels:
        if not isinstance(label, Hashable) or is_missing(label):
            raise ValueError(f"The labels hold {label!r}, which cannot name a node.")
        if label in seen:
            raise ValueError(f"The labels hold {label!r} twice. Give each node its own.")
        seen.add(label)
    return labels


def _is_edge_index(array: Any) -> bool:
    """Whether an array is 2 by E node numbers. A square one, or one of only 0 and 1, is not."""
    if not isinstance(array, np.ndarray) or array.ndim != 2 or array.dtype.kind not in "iu":
        return False
    return len(array) == 2 != array.shape[1] and (array.size == 2 or array.max(initial=0) > 1)


def _from_edge_index(ends: Any, size: int | None) -> RawGraph:
    least, most = int(ends.min()), int(ends.max())
    if least < 0:
        raise ValueError(
            f"An edge_index counts nodes from 0, but it holds {least:,}. If that marks a missing "
            "neighbour, drop those edges: array[:, (array >= 0).all(axis=0)]. If it is a node's "
            "label, pass array.T.tolist()."
        )
    if size is not None and most >= size:
        raise ValueError(
            f"An edge_index counts nodes from 0, with one label for each, but it holds {most:,}. "
            "If that marks a missing neighbour, drop those edges."
        )
    check_node_count(most + 1, ends.shape[1], "The edge_index")
    tails, heads = ends.astype(np.int64)
    raw = RawGraph(Labels(pd.RangeIndex(size or most + 1)), tails, heads, None, "an edge_index")
    raw.notes.append("edges run from row 0 to row 1")
    return raw


def from_matrix(matrix: Any, weight: Hashable | None) -> RawGraph:
    """A graph from a square adjacency matrix, with nodes numbered from 0."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"An adjacency matrix must be square, but this one has shape {matrix.shape}. "
            f"{FOR_VECTORS} Pass two_mode=True if it counts the ties between two kinds of node. If "
            "its rows are edges, pass pandas.DataFrame(array) or array.tolist(). An edge_index "
            "must hold integers."
        )
    matrix = checked_matrix(matrix)
    labels = Labels(pd.RangeIndex(matrix.shape[0]))
    if scipy.sparse.issparse(matrix) and (rows := _csr_if_clean(matrix, weight)):
        nothing = np.empty(0, np.int32)
        raw = RawGraph(labels, nothing, nothing, None, "a matrix", clean_rows=rows)
        return review_matrix(matrix, raw)
    tails, heads, values, n_zeros = _entries(matrix, weight, has_diagonal=True)
    if values is not None and not (kept := np.isfinite(values) | (tails != heads)).all():
        tails, heads, values = tails[kept], heads[kept], values[kept]  # drop NaN on the diagonal
    raw = RawGraph(labels, tails, heads, values, "a matrix", directed=True, n_zeros=n_zeros)
    return review_matrix(matrix, raw)


def from_two_mode(
    matrix: Any,
    weight: Hashable | None,
    rows: Sequence[Any] | None = None,
    columns: Sequence[Any] | None = None,
    sides: SideNames = None,
) -> RawGraph:
    """A graph from a matrix whose rows are one kind of node and whose columns are another."""
    height, width = matrix.shape
    tails, heads, values, n_zeros = _entries(checked_matrix(matrix), weight, has_diagonal=False)
    check_node_count(height + width, len(tails), "The matrix")
    left, right = rows or range(height), columns or range(width)
    labels, attributes, note = two_mode_labels(left, right, sides)
    notes = ["edges run from rows to columns", note]
    heads = heads.astype(np.int64) + height
    raw = RawGraph(labels, tails, heads, values, "a matrix", False, notes, attributes)
    raw.n_zeros = n_zeros
    return review_two_mode(matrix, raw)


def _entries(
    matrix: Any, weight: Hashable | None, *, has_diagonal: bool
) -> tuple[Any, Any, Any, int]:
    """The rows, columns and weights of the nonzeros, and the number of zeros that are stored."""
    n_zeros = 0
    if scipy.sparse.issparse(matrix):
        entries = matrix.tocoo(copy=False)
        tails, heads, values = entries.row, entries.col, entries.data
        if not (stored := values != 0).all():
            # setdiag(0) stores zeros that nobody means as edges.
            n_zeros = int(np.count_nonzero(~stored & ((tails != heads) | (not has_diagonal))))
            tails, heads, values = tails[stored], heads[stored], values[stored]
    else:
        dense = np.asarray(np.ma.filled(matrix, 0))
        tails, heads = np.nonzero(dense)
        values = dense[tails, heads]
    return tails, heads, None if weight is None or values.dtype.kind == "b" else values, n_zeros


def checked_matrix(matrix: Any) -> Any:
    """Validate a matrix. SciPy does not check hand-made index arrays, and crashes on bad ones."""
    if matrix.dtype.kind not in "biuf":
        raise ValueError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    if (size := max(matrix.shape)) > MAX_NODES:
        raise ValueError(
            f"The matrix has {size:,} rows; a graph holds {MAX_NODES:,} nodes at most."
        )
    if not scipy.sparse.issparse(matrix):
        return matrix
    try:
        if matrix.format in ("csr", "csc", "bsr"):
            matrix = type(matrix)((matrix.data, matrix.indices, matrix.indptr), shape=matrix.shape)
            matrix.check_format(full_check=True)
            return matrix
        entries = matrix.tocoo(copy=False)
        return scipy.sparse.coo_array(
            (entries.data, (entries.row, entries.col)), shape=matrix.shape
        )
    except ValueError as error:
        raise ValueError(f"The sparse matrix is malformed: {error}.") from None


def _csr_if_clean(matrix: Any, weight: Hashable | None) -> Any:
    """The CSR arrays if the matrix needs no cleaning, else None.

    They are copied only if need be.
    """
    if matrix.format not in ("csr", "csc") or not matrix.has_canonical_format or not matrix.nnz:
        return None
    least, most = matrix.data.min(), matrix.data.max()
    if not 0 < least <= most < np.inf:
        return None
    is_weighted = weight is not None and not least == most == 1
    rows = (
        matrix.indptr.astype(np.int64),
        np.ascontiguousarray(matrix.indices, np.int32),
        np.ascontiguousarray(matrix.data if is_weighted else (), np.float64),
    )
    return rows if _is_symmetric(rows[0][:-1].copy(), *map(read_only, rows)) else None


@kernel
def _is_symmetric(
    cursors: NDArray[np.int64],
    offsets: NDArray[np.int64],
    neighbours: NDArray[np.int32],
    weights: NDArray[np.float64],
) -> bool:
    """Whether a CSR matrix with sorted rows is symmetric and has an empty diagonal.

    `cursors` starts as a copy of the rows' offsets. Going down the rows meets the mirror images of
    each row's entries in order, so one cursor for each row finds them all.
    """
    for row in range(len(cursors)):
        for at in range(cursors[row], offsets[row + 1]):
            other = neighbours[at]
            mirror = cursors[other]
            if other <= row or mirror == offsets[other + 1] or neighbours[mirror] != row:
                return False
            if len(weights) and weights[mirror] != weights[at]:
                return False
            cursors[other] += 1
    return True
