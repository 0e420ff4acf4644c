"""Reading a file of seeds, for the command line."""

from __future__ import annotations

from pprwidget._files import FilePath, as_path
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.formats.detect import file_errors
from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff.column_names import normalize_name
from pprwidget.inputs.sniff.dialect import split_line
from pprwidget.inputs.source import Source
from pprwidget.inputs.text import Text, read_as_text
from pprwidget.inputs.tokens import label_in
from pprwidget.labels.index import Labels

_HEADINGS = (*KEY_COLUMNS, "seed", "seeds", "gene", "symbol")


def read_seeds(file: FilePath, labels: Labels) -> list[int | str]:
    """Read labels, one to a line or between separators. Under a header, read the first column."""
    with file_errors(path := as_path(file)):
        content = read_as_text(Source(path, Options()), Text.read)

    def is_label(text: str) -> bool:
        return labels.find(label_in(labels, text)) is not None

    rows = []
    for line in filter(None, map(str.strip, content.split("\n"))):
        if is_label(line):
            rows.append([line])
        elif not line.startswith("# "):
            rows.append(split_line(line, next((x for x in "\t;" if x in line), ",")) or [line])
    if rows and normalize_name(rows[0][0]) in _HEADINGS and not is_label(rows[0][0]):
        rows = [row[:1] for row in rows[1:]]
    return [label_in(labels, field) for row in rows for field in row if field]
