"""A file of node attributes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pprwidget._files import FilePath, as_path
from pprwidget.inputs.attributes import KEY_COLUMNS, attribute_frame
from pprwidget.inputs.columns import find_column
from pprwidget.inputs.files import tokens
from pprwidget.inputs.files.formats import detect, naming_the_file
from pprwidget.inputs.files.header import width_of
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.sheets import SheetText, parquet_table
from pprwidget.inputs.files.source import Source
from pprwidget.inputs.files.table import first_rows
from pprwidget.inputs.files.text import Text, with_text
from pprwidget.inputs.labels import Labels, object_array


def read_node_table(file: FilePath, labels: Labels) -> pd.DataFrame:
    """Indexed by label, as far as its rows name nodes."""
    path, options = as_path(file), Options(comments="")
    with naming_the_file(path):
        source = Source(path, options)
        kind = detect(source)
        if kind == "parquet":
            return parquet_table(source)
        if kind == "excel":
            return _from_text(SheetText(source, "node"), replace(options, separator=","), labels)
        return with_text(source, lambda text: _from_text(text, options, labels))


def _from_text(text: Text, options: Options, labels: Labels) -> pd.DataFrame:
    table, _ = first_rows(text, options)
    rows = list(table.rows(text.read().split("\n"), 1))
    label_of = partial(tokens.label_in, labels)

    def names_node(row: list[str]) -> bool:
        return any(labels.find(label_of(token)) is not None for token in row[:2])

    while len(rows) > 1 and not names_node(first := rows[0][1]):
        if (
            sum(map(bool, first)) >= 2
            and not first[0].startswith(("# ", "% "))
            and first[0] not in ("#", "%")
        ):
            break
        rows.pop(0)  # a title or a comment
    if labels.find(label_of(rows[0][1][0])) is not None:
        names = ["node", *(f"column_{at}" for at in range(1, width_of(rows[0][1])))]
    else:
        names = rows.pop(0)[1]
    for number, row in rows:
        if width_of(row) > len(names):
            raise ValueError(f"Line {number} has {width_of(row)} fields, under {len(names)} names.")
    columns = [[row[at] if at < len(row) else "" for _, row in rows] for at in range(len(names))]
    named = [at for name in KEY_COLUMNS if (at := find_column(names, name)) is not None]
    first_named = next((at for at, name in enumerate(names) if name), 0)
    matches = {
        at: len({labels.find(label_of(token)) for token in columns[at]} - {None})
        for at in (*named, first_named, 0)
    }
    key = max(matches, key=lambda at: (bool(matches[at]) and at in named, matches[at]))
    values = {
        name: _typed(column, table.separator)
        for at, (name, column) in enumerate(zip(names, columns, strict=True))
        if at != key and name
    }
    frame = attribute_frame(
        [{name: values[name][at] for name in values} for at in range(len(rows))]
    )
    return frame.set_axis(
        pd.Index(object_array(map(label_of, columns[key])), dtype=object, name="node")
    )


def _typed(column: list[str], separator: str) -> list[Any]:
    """Numbers where all are, but never at the cost of a leading zero. Only empty is missing."""
    filled = [token for token in column if token]
    values: Any = filled
    if all(map(tokens.is_integer_text, filled)):
        values = list(map(int, filled))
    elif all(tokens.is_number(t) and not (t[0] in "0+" and t[1:2].isdigit()) for t in filled):
        with suppress(ValueError):
            numbers = tokens.to_numbers(filled, tokens.decimal_mark(filled, separator))
            values = filled if np.isnan(numbers).any() else numbers.tolist()
    remaining = iter(values)
    return [next(remaining) if token else None for token in column]
