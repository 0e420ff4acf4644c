"""Guessing the separator and the comments of delimited text, and splitting it into rows."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from operator import itemgetter

from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff.column_names import named_endpoints
from pprwidget.inputs.sniff.sample import MAX_COLUMNS, Sample
from pprwidget.inputs.text import Text
from pprwidget.labels.index import is_integer

SPACES = " "  # any run of spaces and tabs
WIDE_SPACES = "  "  # two or more spaces: aligned columns whose labels may hold single spaces
BLANKS = " \t\xa0"
_MAX_LINES_IN_QUOTES = 100
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_NUMBERS_APART = re.compile(r"\s*[-+\d.]+ +[-+\d.]+(\s|$)")
_TUPLE = re.compile(r"\((?=[^()]*[,(])(?:[^()]|\([^()]*\))*\)(?=[ ,]|$)")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)

Row = tuple[int, list[str]]  # the number of its first line, and its fields

_USUAL_MARKS = "#%"
_CELL_ERROR = re.compile(r"#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)")
LONGEST_PREAMBLE = 60  # the most rows to search for a header with known names


def _separator_pattern(separator: str) -> str:
    return {SPACES: r"[ \t]+", WIDE_SPACES: r"[ \t]{2,}|\t"}.get(separator, re.escape(separator))


@cache
def _field_pattern(separator: str) -> re.Pattern[str]:
    padding = {SPACES: "", WIDE_SPACES: "", "\t": " *+"}.get(separator, r"[ \t]*+")
    end = rf"(?P<end>{_separator_pattern(separator)}|\Z)"
    return re.compile(rf'{padding}(?:"(?P<quoted>(?:[^"]|"")*+)"{padding}|(?P<bare>[^\n]*?)){end}')


def split_line(line: str, separator: str, *, has_quotes: bool = True) -> list[str] | None:
    """A line's fields, or None if it ends inside quotes."""
    if separator in (SPACES, WIDE_SPACES):
        line = line.strip(BLANKS)
    if '"' not in line or not has_quotes:
        if separator == SPACES and line.isascii():
            return line.split()
        is_spaced = separator in (SPACES, WIDE_SPACES)
        parts = (
            re.split(_separator_pattern(separator), line) if is_spaced else line.split(separator)
        )
        return [part.strip(BLANKS) for part in parts]
    fields, at = [], 0
    while match := _field_pattern(separator).match(line, at):
        bare = match["bare"]
        if bare and bare.lstrip(BLANKS).startswith('"') and bare.count('"') % 2:
            return None
        fields.append((match["quoted"].replace('""', '"') if bare is None else bare).strip(BLANKS))
        if not match["end"]:
            return fields
        at = match.end()
        if line.find('"', at) < 0 and line[at:].isascii():  # quicker, as after R's row names
            return fields + (split_line(line[at:], separator) or [])
    return None


def _quoted_row(
    number: int, line: str, remaining: Iterator[tuple[int, str]], separator: str
) -> list[str]:
    """The fields of a row whose first line ends inside quotes. No line in there is a comment."""
    for _, following in islice(filter(itemgetter(1), remaining), _MAX_LINES_IN_QUOTES - 1):
        if (fields := split_line(line := f"{line}\n{following}", separator)) is not None:
            return fields
    raise ValueError(f"Line {number} opens a quote that is never closed.")


def without_dict(line: str, separator: str) -> tuple[str, str]:
    """Split a line before the dict of attributes that networkx writes at its end, if it has one."""
    at = line.find("{" if separator in (SPACES, WIDE_SPACES) else separator + "{")
    return (line[:at], line[at:]) if at > 0 and line.rstrip().endswith("}") else (line, "")


def _quote_tuples(line: str) -> str:
    return _TUPLE.sub(lambda found: '"' + found[0].replace('"', '""') + '"', line)


def _dict_as_word(line: str) -> str:
    return line[: line.index("{")] + "q" if line.endswith("}") and "{" in line else line


def hinted_separator(line: str) -> str | None:
    """The separator that a first line such as "sep=;" declares for Excel, or None."""
    hint = _EXCEL_HINT.fullmatch(line)
    return hint[1] if hint else None


def guess_separator(lines: list[str]) -> str:
    """The separator that splits these lines most consistently."""
    bare = _QUOTED.sub("q", "\n".join(lines)).split("\n")
    bare = [_dict_as_word(line.rstrip(BLANKS)) for line in bare if line.strip(BLANKS)]
    if not bare:
        return ","

    def consistency(separator: str) -> float:
        """The share of lines with the usual number of fields, if that is two or more."""
        widths = Counter(len(split_line(line.replace('"', ""), separator) or ()) for line in bare)
        return max((count for width, count in widths.items() if width > 1), default=0) / len(bare)

    def is_common(mark: str) -> bool:
        return sum(mark in line for line in bare) >= len(bare) / 2

    is_padding = all(not re.search(r"[^,;|\s] *\t+ *[^,;|\s]", line) for line in bare)
    if is_common("\t") and not is_padding:
        is_mixed = any(_NUMBERS_APART.match(line) or "\t\t" in line for line in bare)
        is_indexed = bare[0].startswith("\t") and not all(line.startswith("\t") for line in bare)
        if is_indexed or not (consistency(SPACES) == 1 and (is_mixed or consistency("\t") < 1)):
            return "\t"
        return SPACES
    has_decimal_commas = all(
        "," not in line or re.fullmatch(r"\s*[^\s,]+\s+[^\s,]+(\s+[^\s,]*\d(,\d+)?)+", line)
        for line in bare
    )
    if has_decimal_commas and consistency(SPACES) >= consistency(",") and not is_common(";"):
        marks = "|"
    else:
        marks = ";|,"
    if common := [mark for mark in marks if is_common(mark)]:
        # A header has no decimal commas, so the semicolon comes first.
        return max(common, key=lambda mark: consistency(mark) + 0.3 * (mark == ";"))
    return WIDE_SPACES if consistency(SPACES) < consistency(WIDE_SPACES) == 1 else SPACES


@dataclass
class Dialect:
    """What is known about a delimited file.

    `sniff_dialect` starts it; `sniff_table` adds the header.
    """

    separator: str
    marks: str  # the characters that start a comment
    marks_may_be_labels: bool = False
    has_quotes: bool = True  # False where a quote is a character like any other
    has_dicts: bool = False  # whether lines end in a dict of attributes, as networkx writes them
    has_tuples: bool = False  # whether labels such as (0, 1) stand without quotes, as they do there
    names: list[str] | None = None
    names_from_comment: bool = False
    may_have_header: bool = False
    sample: list[Row] = field(default_factory=list)  # the first rows of data
    lines: list[str] = field(default_factory=list)  # the file's first lines
    is_whole: bool = False  # whether `lines` is the whole file
    preamble: list[str] = field(default_factory=list)  # the comments above the data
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
        if (width := self.width) > MAX_COLUMNS:
            raise ValueError(f"It has {width:,} columns; an edge list may have {MAX_COLUMNS:,}.")
        rows = [row for _, row in self.sample if row != self.names]
        columns = [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]
        flags = self.is_spaced, False, self.names_from_comment, self.is_whole
        return Sample(self.names, columns, *flags)

    def is_comment(self, line: str) -> bool:
        start = line.lstrip(BLANKS)
        if not start or start[0] not in self.marks or _CELL_ERROR.match(start):
            return False
        return not (self.marks_may_be_labels and self.looks_like_row(start))

    def looks_like_row(self, line: str) -> bool:
        """Whether a line that starts like a comment could be data, as "#jazz,#blues" could."""
        row = split_line(line, self.separator) or [""]
        is_tag = (
            len(row[0]) > 1 and row[0][0] in self.marks and row[0][1] not in BLANKS + self.marks
        )
        fits = width_of(row) >= 2 and (self.has_dicts or len(row) == self.width)
        is_names = named_endpoints(row) or [row[0].lstrip(self.marks), *row[1:]] == self.names
        return is_tag and fits and not is_names

    def rows(self, lines: list[str], first: int) -> Iterator[Row]:
        """Split lines into rows, without comments. `first` is the number of the first line."""
        marks, separator = tuple(self.marks + BLANKS), self.separator
        remaining = enumerate(lines, first)
        for number, line in remaining:
            is_comment = line.startswith(marks) and self.is_comment(line)
            if not line or is_comment or (number == 1 and hinted_separator(line)):
                continue
            bare = without_dict(line, separator)[0] if self.has_dicts else line
            bare = _quote_tuples(bare) if self.has_tuples else bare
            row = split_line(bare, separator, has_quotes=self.has_quotes)
            if row is None:
                row = _quoted_row(number, line, remaining, separator)
            if not any(row):
                continue
            if self.is_spaced and len(row) > 2 and "#" in self.marks:
                row = next((row[:at] for at in range(2, len(row)) if row[at][:1] == "#"), row)
            yield number, row


def guess_dialect(text: Text, options: Options) -> Dialect:
    """Guess the separator and comments."""
    lines, is_whole = text.head()
    hinted = hinted_separator(lines[0])
    if is_integer(options.header):
        above = int(options.header or 0)
        lines[:above] = [""] * min(above, len(lines))
    marks = _USUAL_MARKS if options.comments is None else options.comments
    dialect = Dialect(",", marks, lines=lines, is_whole=is_whole)
    plain, is_open = [], False
    for line in lines[bool(hinted) :]:
        if not dialect.is_comment(line) or (is_open and '"' in line):  # it may close a quote
            plain.append(line)
            is_open ^= line.count('"') % 2 == 1
    headers = [line for line in lines[:LONGEST_PREAMBLE] if named_endpoints(line.split("\t")[:10])]
    if headers and headers[0] in plain:  # ignore a preamble, which may be the longer part
        plain = plain[plain.index(headers[0]) :]
    filled = [line for line in plain if line.strip()]
    dialect.has_tuples = bool(filled) and all(_TUPLE.match(x) and "\t" not in x for x in filled)
    plain = list(map(_quote_tuples, plain)) if dialect.has_tuples else plain
    separator = (
        options.separator or hinted or guess_separator(plain if filled else _tagged(dialect))
    )
    dialect.separator = SPACES if separator == r"\s+" else separator
    dialect.has_dicts = bool(filled) and all(without_dict(x, dialect.separator)[1] for x in filled)
    return dialect


def sniff_dialect(text: Text, options: Options) -> tuple[Dialect, list[Row]]:
    """Guess the dialect. Also return the first rows, with any title and header."""
    dialect = guess_dialect(text, options)
    rows = sampled_rows(dialect, dialect.lines)
    if not rows and _tagged(dialect) and options.comments is None:
        raise ValueError("Every line starts like a comment. If those are labels, pass comments=''.")
    if not rows:
        raise ValueError("It holds no rows.")
    return dialect, rows


def _tagged(dialect: Dialect) -> list[str]:
    """The comments that could start with a label, such as #jazz."""
    return [x for x in dialect.lines if dialect.is_comment(x) and x.strip()[1:2].isalnum()]


def sampled_rows(dialect: Dialect, lines: list[str]) -> list[Row]:
    rows: list[Row] = []
    with suppress(ValueError):  # the sample may end inside quotes; a full read reports real errors
        for row in dialect.rows(lines, 1):
            rows.append(row)
    return rows if rows else list(dialect.rows(lines, 1))


def width_of(fields: list[str]) -> int:
    """The number of fields, not counting the empty ones that a spreadsheet adds at the end."""
    return next((len(fields) - at for at, field in enumerate(reversed(fields)) if field), 0)
