"""Reading a file of node attributes, for `nodes=`."""

from __future__ import annotations

import codecs
import os
from dataclasses import replace
from functools import partial
from itertools import dropwhile, zip_longest
from typing import Any

import pandas as pd

from pprwidget._files import as_path
from pprwidget.inputs import tokens
from pprwidget.inputs.attributes import KEY_COLUMNS, MAX_ATTRIBUTES, attribute_frame
from pprwidget.inputs.formats.detect import detect, file_errors
from pprwidget.inputs.formats.excel import SheetText
from pprwidget.inputs.formats.parquet import parquet_table
from pprwidget.inputs.options import SAMPLE_ROWS, Options
from pprwidget.inputs.sniff.column_names import find_column
from pprwidget.inputs.sniff.dialect import Row, sniff_dialect, width_of
from pprwidget.inputs.source import Source
from pprwidget.inputs.text import ENCODING_ADVICE, Text, read_as_text
from pprwidget.labels.index import Labels, object_array


def as_node_table(nodes: Any, labels: Labels, encoding: str | None = None) -> Any:
    """Read `nodes` if it is a CSV, Excel or Parquet file. Return anything else unchanged.

    `labels` tells which column names the nodes. `encoding` is that of the graph's own file.
    """
    if not isinstance(nodes, str | os.PathLike):
        return nodes
    path, options = as_path(nodes), Options(comments="")
    with file_errors(path):
        source = Source(path, options)
        kind = detect(source)
        if kind == "parquet":
            frame = parquet_table(source)
            return frame if frame.index.names == [None] else frame.reset_index()
        if kind == "excel":
            return _from_text(SheetText(source, "node"), replace(options, separator=","), labels)
        fallback = None if codecs.lookup(encoding or "utf-8").name.startswith("utf") else encoding
        try:
            return read_as_text(source, lambda text: _from_text(text, options, labels), fallback)
        except ValueError as error:
            remedy = "Pass nodes=pandas.read_csv(file, encoding=...), or save it as UTF-8."
            raise ValueError(str(error).replace(ENCODING_ADVICE, remedy)) from None


def _from_text(text: Text, options: Options, labels: Labels) -> pd.DataFrame:
    dialect, _ = sniff_dialect(text, options)
    rows = list(dialect.rows(text.read().split("\n"), 1))
    label_of = partial(tokens.label_in, labels)

    def names_node(row: list[str]) -> bool:
        return any(labels.find(label_of(token)) is not None for token in row[:2])

    def is_title(row: list[str]) -> bool:
        is_comment = row[0].startswith(("# ", "% ")) or row[0] in ("#", "%")
        return not names_node(row) and (is_comment or sum(map(bool, row)) < 2)

    rows = list(dropwhile(lambda row: is_title(row[1]), rows)) or rows[-1:]
    if labels.find(label_of(rows[0][1][0])) is not None:
        names = ["node", *(f"column_{at}" for at in range(1, width_of(rows[0][1])))]
    else:
        names = rows.pop(0)[1]
        while len(rows) > 1 and not names_node(rows[0][1]) and _is_header_too(names, rows, labels):
            lower = rows.pop(0)[1]
            if _lacks_names(names):  # else the lower row gives units or descriptions
                names = [b or a for a, b in zip_longest(names, lower, fillvalue="")]
    if len(names) > MAX_ATTRIBUTES:
        raise ValueError(f"It has {len(names):,} columns; the limit is {MAX_ATTRIBUTES:,}.")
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
    last = {name: at for at, name in enumerate(names)}
    values = {
        name if name and last[name] == at else f"{name or 'column'}_{at}": tokens.typed_values(
            column, dialect.separator
        )
        for at, (name, column) in enumerate(zip(names, columns, strict=True))
        if at != key and (name or (at and any(column)))
    }
    records = [{name: values[name][at] for name in values} for at in range(len(rows))]
    index = pd.Index(object_array(map(label_of, columns[key])), dtype=object, name="node")
    return attribute_frame(records).set_axis(index)


def _lacks_names(names: list[str]) -> bool:
    """Whether a header has blanks or repeats, as one that names groups of columns does."""
    return len(set(names[1:]) - {""}) < len(names) - 1 or names[0] in names[1:]


def _is_header_too(names: list[str], rows: list[Row], labels: Labels) -> bool:
    """Whether the first of the rows continues the header: it has words where numbers belong."""
    first, below = rows[0][1], [row for _, row in rows[1:SAMPLE_ROWS]]
    if any(map(tokens.is_number, first[1:])) or any(labels.find(x) is not None for x in first):
        return False
    words = [at for at, field in enumerate(first) if not tokens.is_na(field)]
    columns = {at: {row[at] for row in below if row[at:]} for at in words}
    if any(first[at] in column for at, column in columns.items()):
        return False
    filled = ([x for x in column if not tokens.is_na(x)] for column in columns.values())
    is_above_numbers = any(column and all(map(tokens.is_number, column)) for column in filled)
    return is_above_numbers or (_lacks_names(names) and not _lacks_names(first))
