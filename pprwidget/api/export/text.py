"""CSV, and a list of labels."""

import csv
import io
from typing import Any

from pprwidget.api.export.content import ExportContent
from pprwidget.inputs.attributes import is_missing
from pprwidget.labels.spellings import guarded


def to_csv(exported: ExportContent) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, exported.columns))
    writer.writerows(map(_cell, row) for row in zip(*exported.columns.values(), strict=True))
    # Without the mark, Excel reads UTF-8 in the local code page.
    encoding = "utf-8" if text.getvalue().isascii() else "utf-8-sig"
    return text.getvalue().encode(encoding, "backslashreplace")


def _cell(value: Any) -> Any:
    if is_missing(value):
        return ""
    if isinstance(value, int | float):
        return value
    return guarded(str(value))


def to_list(exported: ExportContent) -> bytes:
    lines = [str(label) for label in exported.labels]
    for line in lines:
        if "\n" in line or "\r" in line:
            raise ValueError(
                f"The label {line!r} holds a line break, which a list with a label on each line "
                "cannot. Export to .csv or .json."
            )
    return "".join(f"{line}\n" for line in lines).encode(errors="backslashreplace")
