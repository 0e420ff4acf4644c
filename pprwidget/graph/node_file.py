"""Reading a file of node attributes, for `nodes=`."""

import codecs
import os
from typing import Any, NamedTuple

import pandas as pd

from pprwidget._files import as_path
from pprwidget.inputs import tokens
from pprwidget.inputs.attributes import MAX_ATTRIBUTES, attribute_frame
from pprwidget.inputs.formats.detect import file_errors
from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff.column_names import is_key_heading
from pprwidget.inputs.sniff.dialect import split_line
from pprwidget.inputs.source import Source
from pprwidget.inputs.tables import read_table
from pprwidget.inputs.text import ENCODING_ADVICE
from pprwidget.labels.index import Labels

_ADVICE = "Pass nodes=pandas.read_csv(file, encoding=...), or save it as UTF-8."


class TextCells(NamedTuple):
    """A file's cells, which stay text until the key is known: 1.10 may be a label."""

    frame: pd.DataFrame
    separator: str

    def typed(self, key: int) -> pd.DataFrame:
        """The columns other than the key, each under a name of its own."""
        last, values = {name: at for at, name in enumerate(self.frame.columns)}, {}
        for at, (name, column) in enumerate(self.frame.items()):
            if at != key and (name or (at and any(column))):
                unique = name if name and last[str(name)] == at else f"{name or 'column'}_{at}"
                values[unique] = tokens.typed_values(column.tolist(), self.separator)
        return attribute_frame([{x: values[x][at] for x in values} for at in self.frame.index])


def as_node_table(nodes: Any, labels: Labels, encoding: str | None = None) -> Any:
    """Read `nodes` if it is a file, or else return it. `encoding` is that of the graph's file."""
    if not isinstance(nodes, str | os.PathLike):
        return nodes

    def names_node(text: str) -> bool:
        return labels.find(tokens.label_in(labels, text)) is not None

    fallback = None if codecs.lookup(encoding or "utf-8").name.startswith("utf") else encoding
    with file_errors(path := as_path(nodes)):
        try:
            table = read_table(Source(path, Options()), "node", names_node, fallback)
        except ValueError as error:
            raise ValueError(str(error).replace(ENCODING_ADVICE, _ADVICE)) from None
        if isinstance(table, pd.DataFrame):
            return table if table.index.names == [None] else table.reset_index()
        if table.width > MAX_ATTRIBUTES:
            raise ValueError(f"It has {table.width:,} columns; the limit is {MAX_ATTRIBUTES:,}.")
        keys = [names_node(row[0]) for _, row in table.sample if row[1:]]
        if table.may_be_list() and 2 * sum(keys) <= len(keys):
            lines = list(map(str.strip, "\n".join(table.lines).rstrip().split("\n")))
            has_blank_names = len(lines) == len(labels) + is_key_heading(lines[0])  # as in Keras
            cells = [(split_line(x, "\t") or [x])[0] for x in lines if x or has_blank_names]
            if len(cells) == len(labels) and not is_key_heading(cells[0]):
                cells.insert(0, "name")
            if len(cells) == len(labels) + 1:  # a name for each node, as TensorBoard has
                return TextCells(pd.DataFrame({cells[0]: cells[1:]}, dtype=object), "\t")
        frame = pd.DataFrame(list(table.rows()), columns=range(table.width), dtype=object)
    first = "node" if any(map(names_node, frame[0])) else "column_0"
    names = table.header.names or [first, *(f"column_{at}" for at in range(1, table.width))]
    return TextCells(frame.set_axis(names[: table.width], axis=1), table.dialect.separator)
