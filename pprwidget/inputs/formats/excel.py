"""Excel workbooks."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Any

from pprwidget._extras import require
from pprwidget.inputs.options import SAMPLE_ROWS
from pprwidget.inputs.sniff.column_names import named_endpoints
from pprwidget.inputs.source import Source, check_expansion, choose_part
from pprwidget.inputs.text import Text

_ROWS_TO_LOOK_AT = 30
# A workbook holds the text _x0041_ as _x005F_x0041_. openpyxl undoes that only in shared strings.
_ESCAPED_UNDERSCORE = re.compile("_x005F_(?=x[0-9A-Fa-f]{4}_)")


class SheetText(Text):
    """A worksheet converted to CSV text, so that the same guesses apply to both.

    `likely` is a word such as "edge" or "node": the kind of sheet to prefer among several.
    """

    def __init__(self, source: Source, likely: str) -> None:
        super().__init__(source, "utf-8")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl does not know
            load = require("openpyxl", "excel").load_workbook
            book = load(source.checked_zip(), read_only=True, data_only=True)
            part = source.take_part()
            name = choose_part(_likely_sheets(book, part, likely), part, "sheet")
            rows = list(_rows(book[name]))
        width, content = max(map(len, rows), default=0), io.StringIO()
        check_expansion(width * sum(map(bool, rows)), source.size, source.options)
        csv.writer(content, lineterminator="\n").writerows(
            row and row + [""] * (width - len(row)) for row in rows
        )
        self._content = content.getvalue()
        source.notes.append(f"sheet {name!r}")

    def head(self) -> tuple[list[str], bool]:
        lines = self._content.split("\n", SAMPLE_ROWS)
        return lines[:SAMPLE_ROWS], len(lines) <= SAMPLE_ROWS

    def blocks(self) -> Iterator[str]:
        yield self._content


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # a sheet's claim about its size is often wrong
    for row in sheet.iter_rows(values_only=True):
        cells = [_as_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _as_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else _ESCAPED_UNDERSCORE.sub("_", str(cell))


def _likely_sheets(book: Any, part: str | None, likely: str) -> list[str]:
    starts = {
        sheet.title: list(islice(_rows(sheet), _ROWS_TO_LOOK_AT)) for sheet in book.worksheets
    }
    filled = [name for name, rows in starts.items() if any(rows)]
    if part is not None:
        return filled
    has_edges = [name for name in filled if any(map(named_endpoints, starts[name]))]
    named = [name for name in filled if name.lower().startswith(likely)]
    if not named and likely != "edge":
        named = [name for name in filled if name.lower().startswith("node")]
    by_content = has_edges if likely == "edge" else [n for n in filled if n not in has_edges]
    return named or by_content or filled
