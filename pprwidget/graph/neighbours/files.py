"""Reading a file of vectors, for the command line."""

import csv
import io
import re
from string import digits
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pprwidget._display import count
from pprwidget._files import FilePath, as_path
from pprwidget._warnings import warn
from pprwidget.graph.neighbours.ids import by_label
from pprwidget.graph.neighbours.rows import Rows, as_rows
from pprwidget.inputs import tokens
from pprwidget.inputs.cells import TOTALS
from pprwidget.inputs.formats.detect import detect_by_content, file_errors
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import doubt
from pprwidget.inputs.sniff.column_names import is_key_heading, normalize_name
from pprwidget.inputs.source import Source, choose_part
from pprwidget.inputs.tables import Table, read_table

OPTIONS = ("separator", "header", "decimal", "encoding", "part")
_MISSING = ["", "NA", "N/A", "#N/A", "NaN", "nan", "null", "NULL", "None", "?"]
_LIBSVM = re.compile(r"[-+.\d]+( \d+:[-+.\de]+){2,} ?")
_CELL_END, _ROW_END = "\x1f", "\x1e"  # ASCII's own separators, which no cell holds


def read_vectors(file: FilePath, **given: Any) -> Rows:
    """The rows of a table, or of a NumPy or SciPy file. `given` holds any of the `OPTIONS`."""
    path, options = as_path(file), Options(**given)
    with file_errors(path):
        source = Source(path, options)
        if source.head.startswith(b"\x93NUMPY"):
            data = np.load(io.BytesIO(source.read()), allow_pickle=False)
        elif detect_by_content(source) == "npz":
            data = _from_npz(source)
        elif isinstance(data := read_table(source, "vector"), Table):
            source.notes += _notes(data)
            data = _to_frame(data, options)
    is_counted = isinstance(data, pd.DataFrame) and data.index.names == [None]
    if is_counted and data.index.equals(pd.RangeIndex(len(data))):
        data = by_label(data)
    rows = as_rows(data, None)
    rows.notes[:0] = source.notes
    if normalize_name(last := rows.labels.label(len(rows.labels) - 1)) in TOTALS:
        warn(f"The last row, {last!r}, became a node. Delete it if it holds the totals.")
    return rows


def _from_npz(source: Source) -> Any:
    """A sparse matrix, or one matrix with the arrays that have an entry for each of its rows."""
    with np.load(source.checked_zip(), allow_pickle=False) as file:
        if "format" in file:
            return scipy.sparse.load_npz(source.checked_zip())
        arrays = dict(file)
    matrices = [name for name, array in arrays.items() if array.ndim == 2]
    matrix = arrays[name := choose_part(matrices, source.take_part(), "matrix")]
    beside = {key: array for key, array in arrays.items() if array.shape == matrix.shape[:1]}
    return pd.DataFrame({**beside, name: list(matrix)})


def _notes(table: Table) -> list[str]:
    """Say which lines were not taken for vectors, and warn if one may have been."""
    names, _, skipped, is_sure = table.header
    stems = {row[0].rstrip(digits) for _, row in table.sample if row[0][-1:].isdigit()} - {""}
    notes = [f"{count(len(skipped), 'line')} of titles or units skipped"] if skipped else []
    for number, row in skipped:
        if row[0].rstrip(digits) in stems:
            notes += doubt(f"line {number}, of {row[0]!r}, was skipped", "It holds no vector.")
    if names and not is_sure:
        advice = "If it is a vector, pass --no-header."
        notes += doubt(f"the row of numbers that starts {names[0]!r} is the header", advice)
    return notes


def _to_frame(table: Table, options: Options) -> pd.DataFrame:
    """pandas types the cells, as it is quick on wide rows. Possible labels, such as 007, stay."""
    if not table.sample:
        raise ValueError("It holds a header and nothing below it.")
    if any(_LIBSVM.fullmatch(line) for line in table.lines[:5]):
        raise ValueError("It is in LIBSVM's format. Save it with scipy.sparse.save_npz.")
    names, separator = (table.header.names or [])[: table.width], table.dialect.separator
    keys = [0, *(at for at, name in enumerate(names) if at and is_key_heading(name))]
    cells = [cell for _, row in table.sample for cell in row]
    missing: dict[Any, list[str]] = {at: _MISSING for at in range(table.width) if at not in keys}
    content = _ROW_END.join(map(_CELL_END.join, table.rows()))
    frame: pd.DataFrame = pd.read_csv(
        io.BytesIO(content.replace(f"{_CELL_END}−", f"{_CELL_END}-").encode()),  # a typeset minus
        sep=_CELL_END,
        lineterminator=_ROW_END,
        quoting=csv.QUOTE_NONE,
        decimal=options.decimal or tokens.decimal_mark(cells, separator),
        names=range(table.width),
        dtype=dict.fromkeys(keys, str),
        keep_default_na=False,
        na_values=missing,
        low_memory=False,
    )
    for at in keys:
        texts = map(str, tokens.typed_labels(frame[at].tolist()))  # 2.0 is the id 2
        frame[at] = tokens.typed_values(list(texts), separator)
    return frame.set_axis(names, axis=1) if names else frame
