"""Reading a file that has a row for each node: attributes, vectors or seeds."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, takewhile
from statistics import mode

import pandas as pd

from pprwidget.inputs.formats.detect import detect_by_content
from pprwidget.inputs.formats.excel import SheetText
from pprwidget.inputs.formats.parquet import parquet_table
from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff.dialect import Dialect, Row, guess_dialect, split_line, width_of
from pprwidget.inputs.sniff.rows import NodeTest, find_header, numeric_columns
from pprwidget.inputs.source import Source
from pprwidget.inputs.text import Text, read_as_text
from pprwidget.inputs.tokens import is_number

_SAMPLE_ROWS, _SAMPLE_CELLS = 200, 50_000
COMMENT = re.compile(r"[#%]+ |#+$")  # without the space, #jazz is a label


def read_table(
    source: Source, sheet: str, names_node: NodeTest | None = None, encoding: str | None = None
) -> Table | pd.DataFrame:
    """Read delimited text or Excel as a `Table`, and Parquet as a DataFrame.

    `sheet` starts the name of the sheet to prefer. `encoding` is for text that is not UTF-8.
    """
    kind, options = detect_by_content(source), source.options
    if kind == "excel":
        return Table(SheetText(source, sheet), replace(options, separator=","), names_node)
    source.refuse_part()
    if kind == "parquet":
        return parquet_table(source)
    if kind:
        raise ValueError(f"It is in the format {kind!r}. Give delimited text, Excel or Parquet.")
    return read_as_text(source, lambda text: Table(text, options, names_node), encoding)


class Table:
    """Delimited text. `sample` has the first rows of data, and `rows` gives them all."""

    def __init__(self, text: Text, options: Options, names_node: NodeTest | None) -> None:
        self.lines = text.read().split("\n")
        separator = guess_dialect(text, options).separator
        if options.separator is None and _is_only_in_cells(separator, self.lines):
            separator = ","
        self.dialect = Dialect(separator, "")
        self.dialect.has_quotes = not _has_bare_quotes(self.lines, self.dialect)
        widest = max(len(split_line(x, separator) or ()) for x in self.lines[:_SAMPLE_ROWS:20])
        size = min(max(_SAMPLE_CELLS // max(widest, 1), 20), _SAMPLE_ROWS)
        split = self.dialect.rows(self.lines, 1)
        plain = list(islice((x for x in split if not COMMENT.match(self.lines[x[0] - 1])), size))
        self._usual = mode([len(row) for _, row in plain[len(plain) // 2 :]] or [0])
        self._numeric = numeric_columns(plain)
        self._n_numbers = _count_numbers_after_word(plain) if self.dialect.is_spaced else 0
        if not (rows := list(islice(self._rows_from(1), size))):
            raise ValueError("It holds no rows.")
        self.header = find_header(
            rows, options.header, names_node, is_spaced=self.dialect.is_spaced
        )
        self.sample = rows[self.header.n_rows :]
        names = self.header.names or []
        self.width = len(names) or mode(len(row) for _, row in self.sample)
        if names or len(rows) < size:  # spreadsheets add empty columns
            self.width = min(self.width, max(map(width_of, [names, *(x for _, x in self.sample)])))

    def rows(self, *, may_cut: bool = False) -> Iterator[list[str]]:
        """The rows of data, with a cell for each column. A longer one is an error, or is cut."""
        for number, row in self._rows_from(self.sample[0][0]) if self.sample else ():
            if len(row) > self.width and width_of(row) > self.width and not may_cut:
                raise ValueError(
                    f"Line {number} has {width_of(row)} fields, where {self.width} are usual. "
                    "Quote a cell that holds the separator."
                )
            yield row if len(row) == self.width else (row + [""] * self.width)[: self.width]

    def is_even(self) -> bool:
        return len({len(row) for _, row in self.sample}) < 2

    def may_be_list(self) -> bool:
        """Whether each line could be one name, with commas or spaces in it."""
        is_words = self.dialect.is_spaced and not self._numeric
        is_ragged = self.dialect.separator != "\t" and not self.is_even()
        return self.width < 2 or is_words or is_ragged

    def _rows_from(self, first: int) -> Iterator[Row]:
        for number, row in self.dialect.rows(self.lines[first - 1 :], first):
            line, extra = self.lines[number - 1], len(row) - self._n_numbers
            if self._n_numbers and extra == 0 and line[0] == "\xa0":
                row = [line[0], *row]  # a word in fastText's vectors
            elif self._n_numbers and extra > 1 and _are_words_and_numbers(row, extra):
                is_remark = COMMENT.match(line) and self._n_numbers < 3  # "# made in 2020"
                row = row if is_remark else [" ".join(row[:extra]), *row[extra:]]
            if COMMENT.match(line):
                are_numbers = [row[at:] and is_number(row[at]) for at in self._numeric]
                if not (len(row) == self._usual and are_numbers and all(are_numbers)):
                    continue
            yield number, row


def _is_only_in_cells(separator: str, lines: list[str]) -> bool:
    """Whether the header lacks the separator, and commas split it as they split every row."""
    lines = [line for line in lines[:_SAMPLE_ROWS] if line]
    if separator not in ";|" or not lines or separator in lines[0]:
        return False
    return "," in lines[0] and len({line.count(",") for line in lines}) == 1


def _has_bare_quotes(lines: list[str], dialect: Dialect) -> bool:
    """Whether a quote is left open in lines that are whole rows, as in a list of words."""
    quoted = [line for line in lines if '"' in line]
    odd = [line for line in quoted if line.count('"') % 2]
    is_all_quoted = 2 * (len(quoted) - len(odd)) > len(lines)  # as R writes
    if is_all_quoted or all(split_line(line, dialect.separator) is not None for line in odd):
        return False

    def width(line: str) -> int:
        return len(split_line(line, dialect.separator, has_quotes=False) or ())

    usual = mode(map(width, islice(filter(None, lines), _SAMPLE_ROWS)))
    are_rows = all(n == usual or (dialect.is_spaced and n > usual) for n in map(width, quoted))
    return are_rows or len(odd) == 1


def _are_words_and_numbers(row: list[str], n_words: int) -> bool:
    is_measure = "." in row[n_words - 1] and is_number(row[n_words - 1])
    return not is_measure and all(map(is_number, row[n_words:]))


def _count_numbers_after_word(rows: list[Row]) -> int:
    """How many numbers end a row, if most are a word and numbers. A longer row has more words."""
    counts = [len(list(takewhile(is_number, reversed(row)))) for _, row in rows]
    usual = mode(counts or [0])
    is_plain = (len(row) - 1 == n == usual for (_, row), n in zip(rows, counts, strict=True))
    return usual if any(is_plain) else 0
