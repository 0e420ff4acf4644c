"""An Excel workbook: the nodes, the edges among them, and the provenance."""

import io
import os
import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any
from zipfile import ZipFile

from pprwidget._extras import require
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.markup import checked_for_xml
from pprwidget.inputs.attributes import is_missing

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS, _MOST_DIGITS = 2**20, 2**14, 32_767, 15
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A

Rows = list[Sequence[Any]]


def to_excel(exported: ExportContent) -> bytes:
    # Everything is checked first, as a workbook that is left half written leaves files behind.
    sheets = {name: _checked(name, rows) for name, rows in _sheets(exported).items()}
    openpyxl = require("openpyxl", "excel")
    book = openpyxl.Workbook(write_only=True)

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = openpyxl.cell.WriteOnlyCell(sheet, value)
        text.data_type, text.number_format = "s", "@"  # no formula, even once it is edited
        return text

    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        sheet.column_dimensions["A"].width = 24
        for row in rows:
            sheet.append([cell(sheet, value) for value in row])
    book.save(stream := io.BytesIO())
    with ZipFile(stream) as written, ZipFile(escaped := io.BytesIO(), "w") as copy:
        for part in written.infolist():
            xml = written.read(part).replace(os.linesep.encode(), b"\n")  # it was written as text
            copy.writestr(part, xml.replace(b"\r", b"&#13;"))  # a bare one is read as a newline
    return escaped.getvalue()


def _sheets(exported: ExportContent) -> dict[str, Rows]:
    labels = exported.labels
    sheets: dict[str, Rows] = {
        "Nodes": [list(exported.columns), *zip(*exported.columns.values(), strict=True)]
    }
    if edges := list(exported.edges()):
        rows = ((labels[tail], labels[head], *data.values()) for tail, head, data in edges)
        sheets["Edges"] = [("source", "target", *edges[0][2]), *rows]
    if facts := exported.flat_provenance():
        sheets["Provenance"] = [("name", "value"), *((k, *_pieces(v)) for k, v in facts.items())]
    return sheets


def _pieces(value: Any) -> list[Any]:
    """A long list of seeds or edits runs on into the next cells."""
    if not isinstance(value, str):
        return [value]
    step = _MOST_CHARACTERS // 2  # with room for escapes
    return [value[at : at + step] for at in range(0, len(value), step)]


def _checked(name: str, rows: Rows) -> Rows:
    if len(rows) > _MOST_ROWS or len(rows[0]) > _MOST_COLUMNS:
        raise ValueError(
            f"The {name.lower()} need {len(rows):,} rows of {len(rows[0]):,} columns, which is "
            "more than a sheet in Excel has. Export to .csv or .json."
        )
    return [[_held(value) for value in row] for row in rows]


def _held(value: Any) -> Any:
    """A number or a date where Excel would keep it as it is, and otherwise text."""
    if is_missing(value):
        return None
    if isinstance(value, float) and abs(value) < 1e308:
        return value
    if isinstance(value, int | Decimal):
        number = Decimal(value)
        if number.is_finite() and len(number.as_tuple().digits) <= _MOST_DIGITS:
            return value
    if isinstance(value, date) and value.year > 1900 and not getattr(value, "tzinfo", None):
        return value
    text = _ESCAPE.sub("_x005F_", checked_for_xml(str(value)))
    if len(text) > _MOST_CHARACTERS:
        raise ValueError(
            f"The text that starts {text[:30]!r} is longer than the {_MOST_CHARACTERS:,} "
            "characters of a cell in Excel. Export to .csv or .json."
        )
    return text
