"""The shape of a delimited text file, worked out from its first lines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from pprwidget.inputs.columns import (
    named_ends,
)
from pprwidget.inputs.files import fields
from pprwidget.inputs.files.fields import BLANKS, SPACES, WIDE_SPACES, Row
from pprwidget.inputs.files.header import (
    LONGEST_PREAMBLE,
    width_of,
)
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.tables.sample import MOST_COLUMNS, Sample
from pprwidget.labels.index import is_integer

_USUAL_MARKS = "#%"
_CELL_ERROR = re.compile(r"#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)")


@dataclass
class Table:
    separator: str
    marks: str  # a line that starts with one is a comment, unless it passes for a row
    marks_may_be_labels: bool = False
    has_dicts: bool = False
    names: list[str] | None = None
    names_are_a_remark: bool = False
    first_row_is_doubtful: bool = False
    sample: list[Row] = field(default_factory=list)  # of the body
    lines: list[str] = field(default_factory=list)  # the first of the file
    is_whole: bool = False
    preamble: list[str] = field(default_factory=list)  # the comments
    notes: list[str] = field(default_factory=list)

    @property
    def is_spaced(self) -> bool:
        return self.separator in (SPACES, WIDE_SPACES)

    @property
    def width(self) -> int:
        if self.names:
            return len(self.names)
        return Counter(len(row) for _, row in self.sample[:200]).most_common(1)[0][0]

    def as_sample(self) -> Sample:
        if (width := self.width) > MOST_COLUMNS:
            raise ValueError(f"It has {width:,} columns; an edge list may have {MOST_COLUMNS:,}.")
        rows = [row for _, row in self.sample if row != self.names]
        columns = [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]
        return Sample(self.names, columns, self.is_spaced, False, self.names_are_a_remark)

    def is_comment(self, line: str) -> bool:
        start = line.lstrip(BLANKS)
        if not start or start[0] not in self.marks or _CELL_ERROR.match(start):
            return False
        return not (self.marks_may_be_labels and self.passes_for_row(start))

    def passes_for_row(self, line: str) -> bool:
        row = fields.split(line, self.separator) or [""]
        is_tag = (
            len(row[0]) > 1 and row[0][0] in self.marks and row[0][1] not in BLANKS + self.marks
        )
        fits = width_of(row) >= 2 and (self.has_dicts or len(row) == self.width)
        is_names = named_ends(row) or [row[0].lstrip(self.marks), *row[1:]] == self.names
        return is_tag and fits and not is_names

    def rows(self, lines: list[str], first: int) -> Iterator[Row]:
        """`first` is the number of the first line."""
        marks = tuple(self.marks + BLANKS)
        numbered = (
            (number, line)
            for number, line in enumerate(lines, first)
            if line and not (line.startswith(marks) and self.is_comment(line))
            if number > 1 or not fields.hinted_separator(line)
        )
        if self.has_dicts:
            numbered = ((n, fields.without_dict(line, self.separator)[0]) for n, line in numbered)
        for number, row in fields.split_rows(numbered, self.separator):
            if self.is_spaced and len(row) > 2 and "#" in self.marks:
                row = next((row[:at] for at in range(2, len(row)) if row[at][:1] == "#"), row)
            yield number, row


def first_rows(text: Text, options: Options) -> tuple[Table, list[Row]]:
    """The separator and the comments, and the first rows with any title and header."""
    lines, is_whole = text.head()
    hinted = fields.hinted_separator(lines[0])
    if is_integer(options.header):
        above = int(options.header or 0)
        lines[:above] = [""] * min(above, len(lines))
    marks = _USUAL_MARKS if options.comments is None else options.comments
    table = Table(",", marks, is_whole=is_whole)
    plain = [line for line in lines[bool(hinted) :] if not table.is_comment(line)]
    tagged = [line for line in lines if table.is_comment(line) and line.strip()[1:2].isalnum()]
    headers = [line for line in lines[:LONGEST_PREAMBLE] if named_ends(line.split("\t")[:10])]
    if headers and headers[0] in plain:  # what stands above it may outnumber the edges
        plain = plain[plain.index(headers[0]) :]
    has_plain = any(line.strip() for line in plain)
    separator = (
        options.separator or hinted or fields.guess_separator(plain if has_plain else tagged)
    )
    table.separator = SPACES if separator == r"\s+" else separator
    filled = [line for line in plain if line.strip()]
    table.has_dicts = bool(filled) and all(
        fields.without_dict(x, table.separator)[1] for x in filled
    )

    table.lines, rows = lines, sampled_rows(table, lines)
    if not rows and tagged and options.comments is None:
        raise ValueError("Every line starts like a comment. If those are labels, pass comments=''.")
    if not rows:
        raise ValueError("It holds no rows.")
    return table, rows


def sampled_rows(table: Table, lines: list[str]) -> list[Row]:
    rows: list[Row] = []
    with suppress(ValueError):  # an open quote: the full reading reports it, if it is one
        for row in table.rows(lines, 1):
            rows.append(row)
    return rows if rows else list(table.rows(lines, 1))
