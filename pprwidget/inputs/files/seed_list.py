"""A file of seeds."""

from __future__ import annotations

from pprwidget._files import FilePath, as_path
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.columns import simplify
from pprwidget.inputs.files.fields import split
from pprwidget.inputs.files.formats import naming_the_file
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.source import Source
from pprwidget.inputs.files.text import Text, with_text
from pprwidget.inputs.tokens import label_in
from pprwidget.labels.index import Labels

_HEADINGS = (*KEY_COLUMNS, "seed", "seeds", "gene", "symbol")


def read_seeds(file: FilePath, labels: Labels) -> list[int | str]:
    """Labels on their own lines or between commas, or the first column of a table with a header."""
    with naming_the_file(path := as_path(file)):
        content = with_text(Source(path, Options()), Text.read)

    def is_label(text: str) -> bool:
        return labels.find(label_in(labels, text)) is not None

    rows = []
    for line in filter(None, map(str.strip, content.split("\n"))):
        if is_label(line):
            rows.append([line])
        elif not line.startswith("# "):
            rows.append(split(line, next((x for x in "\t;" if x in line), ",")) or [line])
    if rows and simplify(rows[0][0]) in _HEADINGS and not is_label(rows[0][0]):
        rows = [row[:1] for row in rows[1:]]
    return [label_in(labels, field) for row in rows for field in row if field]
