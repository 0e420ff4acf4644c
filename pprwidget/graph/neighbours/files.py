"""Reading a file of vectors, for the command line."""

from __future__ import annotations

import io
from typing import Any

import numpy as np
import pandas as pd

from pprwidget._files import FilePath, as_path
from pprwidget.inputs import tokens
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.formats.detect import file_errors
from pprwidget.inputs.formats.parquet import parquet_table
from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff.column_names import find_column
from pprwidget.inputs.sniff.dialect import sniff_dialect, width_of
from pprwidget.inputs.source import Source
from pprwidget.inputs.text import Text, read_as_text
from pprwidget.labels.index import label_index

TEXT_OPTIONS = ("separator", "header", "decimal", "encoding")
_MISSING = ["", "NA", "N/A", "#N/A", "NaN", "nan", "null", "NULL", "None", "?"]


def read_vectors(file: FilePath, **given: Any) -> Any:
    """An array from a .npy file, or a table by label from Parquet or delimited text.

    `given` holds any of the `TEXT_OPTIONS`, as `read_graph` takes them.
    """
    path, options = as_path(file), Options(**given)
    with file_errors(path):
        source = Source(path, options)
        if source.head.startswith(b"\x93NUMPY"):
            return np.load(io.BytesIO(source.read()), allow_pickle=False)
        if source.head.startswith(b"PAR1"):
            table = parquet_table(source)
        else:
            table = read_as_text(source, lambda text: _from_text(text, options))
    is_indexed = table.index.name is not None or not table.index.equals(pd.RangeIndex(len(table)))
    return table if is_indexed else _by_label(table)


def _from_text(text: Text, options: Options) -> pd.DataFrame:
    """The file is sniffed as an edge list is, and parsed by pandas, which is quick on wide rows."""
    dialect, sample = sniff_dialect(text, options)
    (line, first), second = sample[0], sample[:2][-1][1]
    width = max(width_of(first), width_of(second))
    has_header = _is_header(first, second) if options.header == "guess" else options.header
    cells = [cell for _, row in sample[:100] for cell in row]
    missing: dict[Any, list[str]] = dict.fromkeys(range(1, width), _MISSING)
    table: pd.DataFrame = pd.read_csv(
        io.StringIO(text.read()),
        sep=r"\s+" if dialect.is_spaced else dialect.separator,
        decimal=options.decimal or tokens.decimal_mark(cells, dialect.separator),
        skiprows=line if has_header else line - 1,
        names=range(max(len(first), len(second))),
        dtype={0: str},  # it may hold labels, such as NA or 007
        keep_default_na=False,
        na_values=missing,
        low_memory=False,
    ).iloc[:, :width]
    table[0] = tokens.typed_values(table[0].tolist(), dialect.separator)
    if has_header:  # R writes no heading over the row names
        table.columns = pd.Index([""] * (width - len(first)) + first[:width])
    return table


def _is_header(first: list[str], second: list[str]) -> bool:
    """Whether the first row has a word above a number, lacks a corner, or numbers the columns."""
    if len(first) < width_of(second) or (second[0] and not first[0]):
        return True
    if len(first) > 2 and first == list(map(str, range(len(first)))):  # as pandas writes an array
        return True
    return any(
        tokens.is_number(value) and not tokens.is_number(name) and name not in _MISSING
        for name, value in zip(first, second, strict=False)
    )


def _by_label(table: pd.DataFrame) -> pd.DataFrame:
    """Index by the first column if it is text or has no heading, or by a column such as `id`."""
    names = table.columns.tolist()
    keys = [at for name in KEY_COLUMNS if (at := find_column(names, name)) is not None]
    if names and (names[0] == "" or table.dtypes.iloc[0].kind not in "biuf"):
        keys.append(0)
    # These are never coordinates, even if they are numbered classes.
    numbered = [names[at] for at in keys if table.dtypes.iloc[at].kind == "i"]
    typed = table.astype(dict.fromkeys(numbered, "category"))
    for at in keys:
        column = table.iloc[:, at]
        is_plain = pd.api.types.infer_dtype(column, skipna=False) in ("string", "integer")
        if is_plain and column.is_unique and not column.hasnans:
            return typed.drop(columns=[names[at]]).set_axis(label_index(column.tolist()))
    return typed
