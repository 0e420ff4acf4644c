"""The neighbour graph of a square table of similarities or distances."""

from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray

from pprwidget._display import count
from pprwidget._warnings import warn
from pprwidget.graph.data import Step
from pprwidget.graph.neighbours.exact import nearest_in_blocks
from pprwidget.graph.neighbours.rows import Rows, as_rows
from pprwidget.inputs.arrays import row_labels
from pprwidget.inputs.full_matrices import looks_like_distances
from pprwidget.inputs.raw import RawGraph
from pprwidget.labels.spellings import canonical

Edges = tuple[NDArray[np.integer], NDArray[np.integer], NDArray[np.floating]]


def similarity_graph(data: Any, k: Any, distances: Any, labels: Any) -> tuple[RawGraph, Step]:
    """The edges from each row to its `k` best columns, and a record for the provenance."""
    if not isinstance(distances, bool | np.bool_):
        raise ValueError(f"distances must be True or False, but it is {distances!r:.100}.")
    rows = _square_rows(data, labels)
    is_sparse = scipy.sparse.issparse(rows.values)
    k, size = rows.checked_k(k, is_bounded=is_sparse), len(rows.labels)
    choose = _sparse_edges if is_sparse else _dense_edges
    tails, heads, values = choose(rows, k, 1 if distances else -1)
    _warn_if_reversed(rows.values, distances=bool(distances))
    rows.notes.append(f"each row joined to its {k:,} {'nearest' if distances else 'most similar'}")
    # Among negated distances, zero is the best entry.
    if not distances and ((values > 0).any() or not (rows.values < 0).sum()):
        # Unrelated nodes all tie at zero. Joining them would make false hubs.
        tails, heads = tails[values != 0], heads[values != 0]
        if n_negative := int((values < 0).sum()):
            rows.notes.append(f"{n_negative:,} of those similarities are negative")
    if n_short := int((np.bincount(tails, minlength=size) < k).sum()):
        rows.notes.append(f"{count(n_short, 'row')} had fewer than {k:,} to join")
    source = f"a table of {'distances' if distances else 'similarities'}"
    step = {"action": "from_similarities", "k": k, "distances": bool(distances)}
    return rows.joined(tails, heads, source), step


def _square_rows(data: Any, labels: Any) -> Rows:
    """The table with its columns in the order of its rows."""
    is_labelled = isinstance(data, pd.DataFrame) and data.index.is_unique
    rows = as_rows(data, None if is_labelled else labels, may_have_ids=False)
    height, width = rows.values.shape
    if height != width:
        raise ValueError(
            f"A table of similarities must be square, but this one has {count(height, 'row')} and "
            f"{count(width, 'column')} of numbers. If each row is a vector, use "
            "Graph.from_vectors."
        )
    if rows.columns:
        _match_columns(rows, rows.columns)
    if labels is not None:
        rows.labels = row_labels(labels, height)
    _mirror_triangle(rows)
    return rows


def _mirror_triangle(rows: Rows) -> None:
    """Complete a table that gives each pair once, on one side of its diagonal."""
    lower, upper = _has_entries_below(rows.values), _has_entries_below(rows.values.T)
    if lower == upper:
        return
    values = rows.values if lower else rows.values.T
    if scipy.sparse.issparse(values):
        half = scipy.sparse.tril(values, 0, "coo")  # adding matrices would drop distances of zero
        is_pair = half.row != half.col
        ends = np.concatenate([half.coords, np.array(half.coords)[::-1, is_pair]], axis=1)
        entries = np.concatenate([half.data, half.data[is_pair]])
        rows.values = scipy.sparse.csr_array((entries, tuple(ends)), values.shape)
    else:
        rows.values = np.where(np.tri(len(values), dtype=bool), values, values.T)
    rows.notes.append(f"only the {'lower' if lower else 'upper'} triangle was filled")


def _has_entries_below(values: Any) -> bool:
    """Whether anything but zero and NaN lies below the diagonal."""
    if scipy.sparse.issparse(values):
        return bool(np.nan_to_num(scipy.sparse.tril(values, -1).data).any())
    return any(np.nan_to_num(row[:at]).any() for at, row in enumerate(values))


def _match_columns(rows: Rows, columns: list[Any]) -> None:
    """Find the rows' names in the index or a column of text, or else take those of the columns."""
    are_named = columns != list(range(len(columns)))
    if not are_named and _is_symmetric(rows.values):
        return
    places = {canonical(name): at for at, name in enumerate(columns)}
    table = pd.DataFrame() if rows.attributes is None else rows.attributes
    for key, names in [(None, rows.labels.index), *table.items()]:
        order = [places.get(canonical(name), -1) for name in names.tolist()]
        if sorted(order) == list(range(len(order))):
            if order != sorted(order):
                rows.values, rows.columns = rows.values[:, order], [columns[at] for at in order]
            if key is not None:
                rows.labels = row_labels(names, len(order))
                rows.attributes = table.drop(columns=key)
            return
    if not are_named:
        return
    if isinstance(rows.labels.index, pd.RangeIndex):
        rows.labels = row_labels(columns, len(columns))
    elif _is_symmetric(rows.values):
        rows.notes.append("rows and columns have different names, and were matched by position")
    else:
        raise ValueError(
            "The table's rows and columns name different nodes, and it is not symmetric. Pass "
            "table.to_numpy() if they are the same nodes in the same order."
        )


def _is_symmetric(values: Any) -> bool:
    """Judged by the first rows, which is enough to tell whether the columns are in their order."""
    top, left = values[:50], values[:, :50].T
    if scipy.sparse.issparse(values):
        top, left = top.toarray(), left.toarray()
    return np.allclose(top, left, atol=0, rtol=1e-4, equal_nan=True)


def _dense_edges(rows: Rows, k: int, sign: int) -> Edges:
    """`sign` times an entry is least for the best column."""
    size = len(rows.labels)

    def costs(part: slice) -> Any:
        block = rows.values[part] * np.float64(sign)
        np.fill_diagonal(block[:, part], np.inf)
        if (is_missing := np.isnan(block)).any():
            raise _missing_error(rows, *np.argwhere(is_missing)[0] + [part.start, 0])
        return block

    nearest = nearest_in_blocks(costs, size, k)
    tails, places = np.nonzero(nearest.rows >= 0)  # an infinite distance is no edge
    return tails, nearest.rows[tails, places], sign * nearest.distances[tails, places]


def _sparse_edges(rows: Rows, k: int, sign: int) -> Edges:
    entries = rows.values.tocoo()
    is_used = (entries.row != entries.col) & (sign * entries.data != np.inf)
    tails, heads, values = entries.row[is_used], entries.col[is_used], entries.data[is_used]
    if (is_missing := np.isnan(values)).any():
        raise _missing_error(rows, tails[is_missing][0], heads[is_missing][0])
    order = np.lexsort((heads, sign * values, tails))
    tails, heads, values = tails[order], heads[order], values[order]
    lengths = np.bincount(tails, minlength=len(rows.labels))
    ranks = np.arange(len(tails)) - (lengths.cumsum() - lengths)[tails]
    if sign < 0 and (values > 0).any():  # as in a dense table, the zeros rank above the negatives
        ranks += (values < 0) * (len(lengths) - 1 - lengths)[tails]
    return tails[ranks < k], heads[ranks < k], values[ranks < k]


def _missing_error(rows: Rows, row: int, column: int) -> ValueError:
    # A constant variable has no correlation with any other. Name its row, and not the first row.
    row, column = int(row), int(column)
    if np.isnan(rows.values[column, column]) and np.isnan(rows.values[column, row]):
        row, column = (row, column) if np.isnan(rows.values[row, row]) else (column, row)
    return ValueError(
        f"{rows.name(row)} has NaN in {rows.column_name(column)}. Drop that node's row and column, "
        "or fill the missing entries: with 0 for similarities, or infinity for distances."
    )


def _warn_if_reversed(values: Any, *, distances: bool) -> None:
    if not distances and looks_like_distances(values):
        warn(
            "This table looks like distances, so each row was joined to its farthest. If a small "
            "entry means that two nodes are close, pass distances=True."
        )
    elif distances and values.diagonal().min() > max(values.max() * (1 - 1e-6), 0):
        warn(
            "This table's largest entries are on its diagonal, as with similarities, so each row "
            "was joined to its least similar. If so, leave out distances=True."
        )
