"""Telling the columns that identify the rows of vectors from their coordinates."""

from collections.abc import Hashable
from string import digits
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from pprwidget._warnings import warn
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.sniff import column_names as headings
from pprwidget.inputs.tokens import as_numbers, is_number
from pprwidget.labels.index import label_index, plain

_DISTINCT_SHARE = 0.8  # ids stay above it despite a few repeats, and classes stay below
_FEWEST_ROWS = 10  # in fewer, any whole numbers may differ


def numbered_ids(table: pd.DataFrame) -> list[int]:
    """The positions of the columns of integers that mostly differ, and are headed as ids are."""
    return [
        at
        for at, (name, dtype) in enumerate(table.dtypes.items())
        if dtype.kind in "iu" and _is_id_heading(name) and _mostly_differ(table.iloc[:, at])
    ]


def may_start_with_ids(table: pd.DataFrame) -> bool:
    """Whether the first column is integers that mostly differ, unlike the other columns."""
    (name, first), rest = next(table.items()), table.iloc[:, 1:].select_dtypes("number")
    if first.dtype.kind not in "iu" or len(table) < _FEWEST_ROWS or not _mostly_differ(first):
        return False
    stems = [str(each).rstrip(digits) for each in table.columns[:2]]
    is_series = isinstance(name, str) and (stems == ["x", "y"] or stems[1:] == stems[:1])
    if is_series or headings.is_measure_name(name) or rest.shape[1] == 1 or table.shape[1] == 1:
        return False
    others = (column for _, column in rest.iloc[:, :20].items() if not (column % 1).any())
    is_run = first.max() - first.min() == len(first) - 1
    return bool(is_run) or not any(map(_mostly_differ, others))


def by_label(table: pd.DataFrame) -> pd.DataFrame:
    """Index by a column such as `id`, or by a first column of text or ids, if its values differ."""
    if table.empty:
        return table
    names, ids = table.columns.tolist(), numbered_ids(table)
    keys = [at for name in KEY_COLUMNS if (at := headings.find_column(names, name)) is not None]
    if names[0] == "" or table.dtypes.iloc[0].kind not in "biuf":
        keys.append(0)
    keys = list(dict.fromkeys(keys + ids))
    if not any(_mostly_differ(table.iloc[:, at]) for at in keys) and may_start_with_ids(table):
        keys.append(0)
        warn(
            f"Column {plain(names[0])!r} has a different whole number in nearly every row, so it "
            "was taken for ids. If it is a coordinate, add a column of labels headed 'id'."
        )
    table = table.copy(deep=False)
    for at in keys:  # these are never coordinates, even if they are numbered classes
        if table.dtypes.iloc[at].kind in "iu":
            table.isetitem(at, pd.Categorical(table.iloc[:, at]))
    for at in keys:
        if _are_labels(names[at], table.iloc[:, at], is_last=at == keys[-1]):
            labels = label_index(table.iloc[:, at].tolist())
            table = table.iloc[:, np.arange(len(names)) != at].set_axis(labels)
            break
    return _with_names(table)


def _are_labels(name: Hashable, column: pd.Series, *, is_last: bool) -> bool:
    """Whether every row has its own value. If only a few do not, say which."""
    values = pd.Series(column.tolist(), dtype=object)
    kind = infer_dtype(values.dropna())
    if kind not in ("string", "integer") or not _mostly_differ(values):
        return False
    if values.is_unique and not values.hasnans:
        return True
    row = int((values.duplicated() | values.isna()).argmax())
    fault = f"is empty in row {row}" if pd.isna(values[row]) else f"repeats {values[row]!r}"
    fault = f"Column {plain(name)!r} {fault}, so it cannot give the labels."
    if kind == "integer" and is_last:  # an id would be taken for the number of another row
        raise ValueError(f"{fault} Give each row its own id.")
    warn(fault + " Rows count from 0 instead." * is_last)
    return False


def _with_names(table: pd.DataFrame) -> pd.DataFrame:
    """Where the labels are numbers, a column of words that mostly differ serves as names."""
    if table.index.dtype.kind != "i" or any(map(headings.is_name_heading, table.columns)):
        return table
    for _, column in table.select_dtypes(exclude="number").items():
        is_text = infer_dtype(column) == "string" and _mostly_differ(column)
        if is_text and not (is_number(first := column.dropna().iloc[0]) or as_numbers(first)):
            return pd.concat([table, column.rename("name")], axis=1)
    return table


def _is_id_heading(name: Any) -> bool:
    words = headings.words_of(name)
    is_id = words[-1:] in (("id",), ("ids",), ("idx",), ("entrez",), ("node",))
    return is_id or words == ("index",) or headings.is_unnamed(name)


def _mostly_differ(column: pd.Series) -> bool:
    return infer_dtype(column) != "mixed" and column.nunique() > _DISTINCT_SHARE * len(column)
