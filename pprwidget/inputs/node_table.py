"""Reading a file of node attributes, for `nodes=`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import dropwhile

import pandas as pd

from pprwidget._files import FilePath, as_path
from pprwidget.inputs import tokens
from pprwidget.inputs.attributes import KEY_COLUMNS, MAX_ATTRIBUTES, attribute_frame
from pprwidget.inputs.formats.detect import detect, file_errors
from pprwidget.inputs.formats.excel import SheetText
from pprwidget.inputs.formats.parquet import parquet_table
from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff.column_names import find_column
from pprwidget.inputs.sniff.dialect import sniff_dialect, width_of
from pprwidget.inputs.source import Source
from pprwidget.inputs.text import Text, read_as_text
from pprwidget.labels.index import Labels, object_array


def read_node_table(file: FilePath, labels: Labels) -> pd.DataFrame:
    """Read a CSV, Excel or Parquet table. `labels` tells which of its columns names the nodes."""
    path, options = as_path(file), Options(comments="")
    with file_errors(path):
        source = Source(path, options)
        kind = detect(source)
        if kind == "parquet":
            frame = parquet_table(source)
            return frame if frame.index.names == [None] else frame.reset_index()
        if kind == "excel":
            return _from_text(SheetText(source, "node"), replace(options, separator=","), labels)
        return read_as_text(source, lambda text: _from_text(text, options, labels))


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
    values = {
        name: tokens.typed_values(column, dialect.separator)
        for at, (name, column) in enumerate(zip(names, columns, strict=True))
        if at != key and name
    }
    records = [{name: values[name][at] for name in values} for at in range(len(rows))]
    index = pd.Index(object_array(map(label_of, columns[key])), dtype=object, name="node")
    return attribute_frame(records).set_axis(index)
