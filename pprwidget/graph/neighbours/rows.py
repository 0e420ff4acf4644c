"""Taking an array or a table apart into numbers, labels and attributes."""

import os
from collections.abc import Hashable
from dataclasses import dataclass, field
from statistics import mode
from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray
from pandas.api.types import infer_dtype

from pprwidget import _checks as checks
from pprwidget._display import some_of
from pprwidget._warnings import warn
from pprwidget.graph.neighbours.ids import may_start_with_ids, numbered_ids
from pprwidget.inputs.arrays import checked_matrix, row_labels
from pprwidget.inputs.objects import as_pandas
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.tokens import as_numbers, is_number
from pprwidget.labels.index import Labels, plain

_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "boolean")
_LISTS = (list, tuple, np.ndarray)
MAX_PAIRS, _ALWAYS_ALLOWED_K = 100_000_000, 100  # a pair takes about 60 bytes at the peak


@dataclass
class Rows:
    """A row of numbers for each node."""

    values: Any  # a float32 or float64 array, or a float64 CSR array
    labels: Labels
    columns: list[Hashable] | None = None  # their names, in a table
    attributes: pd.DataFrame | None = None
    notes: list[str] = field(default_factory=list)

    def name(self, row: int) -> str:
        """A row in words, to begin a message."""
        label = self.labels.label(row)
        return f"Row {row}" + ("" if label == row else f" ({label!r})")

    def column_name(self, column: int) -> str:
        return f"column {plain(self.columns[column]) if self.columns else column!r}"

    def checked_k(self, k: Any, *, is_bounded: bool = False) -> int:
        """`is_bounded` says that no `k` can give more pairs than the data already holds."""
        k, size = checks.whole_number("k", k, 1), len(self.labels)
        if k >= size:
            raise ValueError(
                f"k is {k:,}, but there are only {size:,} rows, so each has {size - 1:,} others. "
                "Pass a smaller k, or transpose the data if its columns are the nodes."
            )
        if k > (most := max(MAX_PAIRS // size, _ALWAYS_ALLOWED_K)) and not is_bounded:
            raise ValueError(
                f"k={k:,} on {size:,} rows makes {k * size:,} pairs, and the limit is "
                f"{MAX_PAIRS:,}. Pass a k of at most {most:,}; 10 is usually enough."
            )
        return int(k)

    def joined(
        self, tails: NDArray[np.integer], heads: NDArray[np.integer], source: str
    ) -> RawGraph:
        # Being nearest may or may not be mutual, so neither is worth reporting: list a pair once.
        pairs = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
        is_first = ~pd.Index(pairs).duplicated()
        tails, heads = tails[is_first], heads[is_first]
        edges = (tails, heads, None, source, False)
        return RawGraph(self.labels, *edges, self.notes, self.attributes, are_rows=True)


def as_rows(data: Any, labels: Any, *, may_have_ids: bool = True) -> Rows:
    """The rows of an array, a sparse matrix or a table. `labels` replace a table's index."""
    if isinstance(data, Rows):
        return data
    if isinstance(data, str | os.PathLike):
        raise ValueError(
            "Give an array or a table, not a file. Read it first, with numpy.load or with "
            "pandas.read_csv(file, index_col=0)."
        )
    if hasattr(data, "obsm"):
        raise ValueError(
            "Give one array of the AnnData, such as adata.obsm['X_pca'], with "
            "labels=adata.obs_names and nodes=adata.obs."
        )
    data = data.detach().cpu().double().numpy() if hasattr(data, "detach") else as_pandas(data)
    if isinstance(data, pd.Series):
        data = data.to_frame()
    if isinstance(data, pd.DataFrame):
        rows = _from_table(data, may_have_ids)
        is_counted = data.index.dtype.kind == "i" and data.index.equals(rows.labels.index)
        if labels is None and not is_counted:
            labels = data.index
    else:
        values = _numbers(data)
        rows = Rows(values, Labels(pd.RangeIndex(values.shape[0])))
    if labels is not None:
        rows.labels = row_labels(labels, len(rows.labels))
    return rows


def _numbers(data: Any) -> Any:
    """A non-empty matrix of floats."""
    is_sparse = scipy.sparse.issparse(data)
    try:
        values: Any = data if is_sparse else np.asarray(data)
        if values.dtype == object and values.ndim:
            values = np.array(values.tolist(), np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"The rows must be equally long, and hold numbers: {error}") from None
    if values.ndim == 0:
        raise ValueError(f"Give an array, a sparse matrix or a table, not {type(data).__name__}.")
    if values.ndim != 2 or 0 in values.shape:
        advice = " array.reshape(len(array), -1) makes a row of each item."
        advice += " scipy's squareform makes a table of pdist's distances." * (values.ndim == 1)
        raise ValueError(
            f"The data needs rows and columns, but its shape is {values.shape}."
            + advice * (0 not in values.shape)
        )
    if values.dtype.kind not in "biuf":
        raise ValueError(f"The rows must hold real numbers, not {values.dtype}.")
    if is_sparse:
        values = scipy.sparse.csr_array(checked_matrix(values), dtype=np.float64, copy=True)
        values.sum_duplicates()
        return values
    values = values.astype(np.float32 if np.can_cast(values.dtype, "f4") else "f8", copy=False)
    return np.where(data.mask, np.nan, values) if np.ma.is_masked(data) else values


def _from_table(table: pd.DataFrame, may_have_ids: bool) -> Rows:
    if table.empty:
        raise ValueError(f"The table is empty: its shape is {table.shape}.")
    labels, names = Labels(pd.RangeIndex(len(table))), list[Hashable](table.columns.tolist())
    kinds = np.array([_kind(column) for _, column in table.items()], object)
    if may_have_ids and "vectors" not in kinds:
        _set_ids_and_text_vectors(table, kinds)
    is_used = kinds == ("vectors" if "vectors" in kinds else "numbers")
    used = [names[at] for at in np.flatnonzero(is_used)]
    others = table.iloc[:, ~is_used].reset_index(drop=True)
    others.columns = others.columns.to_flat_index()
    if not used:
        raise ValueError(
            f"The table has no column of numbers, only {some_of(names)}. "
            f"Its first row is {some_of(map(str, table.iloc[0]))!s:.300}."
        )
    if "vectors" in kinds:
        rows = Rows(_stacked(table.iloc[:, is_used]), labels, None, others)
        rows.notes.append(f"vectors from column {used[0]!r}")
        return rows
    numbers = table.iloc[:, is_used]
    if all(isinstance(dtype, pd.SparseDtype) and dtype.fill_value == 0 for dtype in numbers.dtypes):
        values = numbers.sparse.to_coo()
    elif all(dtype == np.float32 for dtype in numbers.dtypes):
        values = numbers.to_numpy()
    else:
        as_floats = {name: "Float64" for name, dtype in numbers.dtypes.items() if dtype == "O"}
        values = numbers.astype(as_floats).to_numpy(np.float64, na_value=np.nan)
    for name, column in others.items():
        _warn_if_nearly_numbers(name, column)
    return Rows(_numbers(values), labels, used, others)


def _kind(column: pd.Series) -> str:
    if column.dtype.kind in "biuf":
        return "numbers"
    if isinstance(column.dtype, pd.CategoricalDtype):
        return "other"
    if infer_dtype(column) in _NUMBERS:
        return "numbers"
    first = next(iter(column.dropna()), None)
    is_vector = isinstance(first, _LISTS) and infer_dtype(_vector(first)) in _NUMBERS
    return "vectors" if is_vector else "other"


def _set_ids_and_text_vectors(table: pd.DataFrame, kinds: NDArray[Any]) -> None:
    """Correct the `kinds` of columns that hold ids as numbers, or vectors as text."""
    names, ids = table.columns.tolist(), numbered_ids(table)
    kinds[ids] = "other"
    numbers = [names[at] for at in np.flatnonzero(kinds == "numbers")]
    lengths = {
        at: _text_length(table.iloc[:, at]) for at in np.flatnonzero(kinds == "other").tolist()
    }
    for at in (at for at, length in lengths.items() if length > 1):
        kinds[at] = "vectors" if lengths[at] > len(numbers) else "other"
        if numbers:
            unused = some_of(numbers) if kinds[at] == "vectors" else repr(names[at])
            warn(
                f"Column {names[at]!r} holds vectors as text. Left out of the distances: {unused}."
            )
    if "vectors" in kinds:
        return
    if ids:
        named = some_of(names[at] for at in ids)
        warn(f"Left out of the distances, as ids: {named}. To label the rows, use set_index.")
    elif table.index.equals(pd.RangeIndex(len(table))) and may_start_with_ids(table):
        warn(
            f"Column {names[0]!r} looks like ids, but counts in the distances. If it holds ids, "
            "make it the index. If not, make it floats."
        )


def _text_length(column: pd.Series) -> int:
    """How many numbers most of the first cells hold as text, or 0."""
    cells = column.iloc[:20].dropna().tolist()
    lengths = [len(as_numbers(cell) or ()) if isinstance(cell, str) else 0 for cell in cells]
    usual = mode(lengths or [0])
    return usual if 2 * lengths.count(usual) > len(lengths) else 0


def _stacked(table: pd.DataFrame) -> Any:
    """The numbers in a table's one column of lists or arrays."""
    if table.shape[1] > 1:
        raise ValueError(f"Several columns hold vectors: {some_of(table.columns)}. Keep one.")
    name, cells = plain(table.columns[0]), table.iloc[:, 0].tolist()
    if any(isinstance(cell, str) and "..." in cell for cell in cells):
        raise ValueError(
            f"The vectors in column {name!r} were cut short with '...' when they were written. "
            "Save them again, as lists or with a column for each number."
        )
    vectors = list(map(_vector, cells))
    lengths = np.array(list(map(len, vectors)))
    if (is_odd := lengths != (usual := np.bincount(lengths).argmax())).any():
        row = int(is_odd.argmax())
        raise ValueError(
            f"Row {row} of column {name!r} has {lengths[row]:,} numbers, but "
            f"most rows have {usual:,}."
        )
    return _numbers(vectors)


def _vector(cell: Any) -> Any:
    """A cell's numbers, which may be text, or nested as a batch of one is."""
    if isinstance(cell, str):
        return np.array(as_numbers(cell) or [], np.float64)
    if not isinstance(cell, _LISTS) or not len(cell):
        return cell if hasattr(cell, "__len__") else []
    return [x for part in cell for x in _vector(part)] if isinstance(cell[0], _LISTS) else cell


def _warn_if_nearly_numbers(name: Hashable, column: pd.Series) -> None:
    """One cell such as "?", or a sign such as %, makes pandas read measurements as text."""
    texts = [str(value).strip() for value in column.iloc[:1000].dropna()]
    numbers = [text for text in texts if is_number(text.strip("[]()%$€£<> "))]
    if len(numbers) <= len(texts) / 2 or column.dtype == "category":
        return
    odd = next((x for x in map(str, column.dropna()) if not is_number(x.strip())), None)
    if odd or any("." in text or "," in text for text in numbers):  # else ids, made text on purpose
        warn(
            f"Column {plain(name)!r} holds numbers as text, so it is an attribute and takes no "
            "part in the distances. "
            + (f"Mend the cells such as {odd!r}." if odd else "pandas.to_numeric converts it.")
        )
