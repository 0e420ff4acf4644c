"""The shape of a delimited text file, worked out from its first lines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from pprwidget._display import count
from pprwidget.inputs.columns import find_column, named_ends
from pprwidget.inputs.files import fields
from pprwidget.inputs.files.fields import BLANKS, SPACES, WIDE_SPACES, Row
from pprwidget.inputs.files.header import first_table_row, is_header, width_of
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.text import Text
from pprwidget.inputs.files.tokens import is_number
from pprwidget.inputs.labels import is_integer
from pprwidget.inputs.objects import DEFAULT_WEIGHT

_SAMPLE_ROWS = 2_000
_USUAL_MARKS = "#%"
_CELL_ERROR = re.compile(r"#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)")


@dataclass
class Table:
    separator: str
    marks: str  # a line that starts with one is a comment, unless it passes for a row
    marks_may_be_labels: bool = False
    has_dicts: bool = False
    names: list[str] | None = None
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

    def columns(self) -> list[list[str]]:
        rows = [row for _, row in self.sample]
        return [[row[at] if at < len(row) else "" for row in rows] for at in range(self.width)]

    def is_comment(self, line: str) -> bool:
        start = line.lstrip(BLANKS)
        if not start or start[0] not in self.marks or _CELL_ERROR.match(start):
            return False
        return not (self.marks_may_be_labels and self.passes_for_row(start))

    def passes_for_row(self, line: str) -> bool:
        row = fields.split(line, self.separator) or [""]
        is_tag = len(row[0]) > 1 and row[0][1] not in BLANKS + self.marks
        fits = width_of(row) >= 2 and (self.has_dicts or len(row) == self.width)
        return is_tag and fits and not named_ends(row)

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
    is_whole, lines = is_whole and len(lines) <= _SAMPLE_ROWS, lines[:_SAMPLE_ROWS]
    hinted = fields.hinted_separator(lines[0])
    if is_integer(options.header):
        above = int(options.header or 0)
        lines[:above] = [""] * min(above, len(lines))
    marks = _USUAL_MARKS if options.comments is None else options.comments
    table = Table(",", marks, is_whole=is_whole)
    plain = [line for line in lines[bool(hinted) :] if not table.is_comment(line)]
    tagged = [line for line in lines if table.is_comment(line) and line.strip()[1:2].isalnum()]
    has_plain = any(line.strip() for line in plain)
    separator = (
        options.separator or hinted or fields.guess_separator(plain if has_plain else tagged)
    )
    table.separator = SPACES if separator == r"\s+" else separator
    filled = [line for line in plain if line.strip()]
    table.has_dicts = bool(filled) and all(
        fields.without_dict(x, table.separator)[1] for x in filled
    )

    table.lines, rows = lines, _sample(table, lines)
    if not rows and tagged and options.comments is None:
        raise ValueError("Every line starts like a comment. If those are labels, pass comments=''.")
    if not rows:
        raise ValueError("It holds no rows.")
    return table, rows


def survey(text: Text, options: Options) -> Table:
    """The same for an edge list, with the header found and the sample starting below it."""
    table, rows = first_rows(text, options)
    table.sample = rows
    lines, marks = table.lines, table.marks
    _find_header(table, options)
    table.preamble = [
        line.strip() for line in lines[: table.sample[0][0] - 1] if table.is_comment(line)
    ]
    if table.names is None and options.header == "guess" and table.preamble:
        names = fields.split(table.preamble[-1].lstrip(marks), table.separator) or []
        if named_ends(names) and len(names) == table.width:
            table.names, table.first_row_is_doubtful = names, False
    if options.comments is None and _marks_start_labels(table, lines):
        first = table.sample[0][0]
        table.marks_may_be_labels = True
        above = [n for n, line in enumerate(lines[:first], 1) if table.passes_for_row(line.strip())]
        table.sample = _sample(table, lines)
        start = first if table.names else min(above, default=first)
        while table.names and start > 1 and table.passes_for_row(lines[start - 2].strip()):
            start -= 1
        table.sample = [row for row in table.sample if row[0] >= start]
    return table


def _sample(table: Table, lines: list[str]) -> list[Row]:
    rows: list[Row] = []
    with suppress(ValueError):  # an open quote: the full reading reports it, if it is one
        for row in table.rows(lines, 1):
            rows.append(row)
    return rows if rows else list(table.rows(lines, 1))


def _find_header(table: Table, options: Options) -> None:
    rows, header = table.sample, options.header
    start = 0 if is_integer(header) else first_table_row(rows)
    if start:
        table.notes.append(f"{count(start, 'title line')} skipped")
    (_, first), *below = rows = rows[start:]
    if header == "guess":
        names = [
            each for each in (*(options.columns or ()), options.weight) if isinstance(each, str)
        ]
        is_named = any(
            find_column(first, name) is not None for name in names if name != DEFAULT_WEIGHT
        )
        verdict = is_named or is_header(first, below)
    else:
        verdict = header is True or is_integer(header)
    table.first_row_is_doubtful = verdict is None
    table.sample = below if verdict else rows
    if not table.sample:
        raise ValueError("It holds a header and nothing below it.")
    if verdict:
        # R and pandas can leave out the name of the index column.
        is_short = all(len(row) == len(first) + 1 and row[-1] for _, row in below)
        is_indexed = is_short and len({row[0] for _, row in below}) == len(below) > 1
        table.names = ["", *first] if is_indexed else first


def _marks_start_labels(table: Table, lines: list[str]) -> bool:
    """Whether a line such as #jazz,#blues is an edge."""
    ends = [field for _, row in table.sample for field in row[:2]]
    if all(map(is_number, ends)):
        return False
    suspects = [
        (number, line.strip())
        for number, line in enumerate(lines, 1)
        if table.is_comment(line) and table.passes_for_row(line.strip())
    ]
    rows = [(n, fields.split(line, table.separator) or []) for n, line in suspects]
    seconds = [row[1] for _, row in [*table.sample, *rows] if len(row) > 1]
    if any(second[:1] in table.marks and len(second) > 1 for second in seconds if second):
        return True
    if table.names and not table.is_spaced:
        return True
    known = set(ends)
    for number, row in rows:
        if row[1] in known or not table.is_spaced:
            raise ValueError(
                f"Line {number} could be a comment, or an edge of the node {row[0]!r}. "
                f"Pass comments={row[0][0]!r} to skip such lines, or comments='' to read them."
            )
    return False
