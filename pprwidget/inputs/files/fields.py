"""Splitting lines into fields, and guessing what parts them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

SPACES = " "  # any run of blanks and tabs
WIDE_SPACES = "  "  # two or more: aligned columns whose labels hold single blanks
BLANKS = " \t\xa0"
_MOST_LINES_IN_QUOTES = 100
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')
_NUMBERS_APART = re.compile(r"\s*[-+\d.]+ +[-+\d.]+(\s|$)")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)

Row = tuple[int, list[str]]  # the number of its first line, and its fields


def _gap(separator: str) -> str:
    return {SPACES: r"[ \t]+", WIDE_SPACES: r"[ \t]{2,}|\t"}.get(separator, re.escape(separator))


@cache
def _field(separator: str) -> re.Pattern[str]:
    padding = {SPACES: "", WIDE_SPACES: "", "\t": " *+"}.get(separator, r"[ \t]*+")
    end = rf"(?P<end>{_gap(separator)}|\Z)"
    return re.compile(rf'{padding}(?:"(?P<quoted>(?:[^"]|"")*+)"{padding}|(?P<bare>[^\n]*?)){end}')


def split(line: str, separator: str) -> list[str] | None:
    """None if the line ends inside quotes."""
    if separator in (SPACES, WIDE_SPACES):
        line = line.strip(BLANKS)
    if '"' not in line:
        if separator == SPACES and line.isascii():
            return line.split()
        is_gap = separator in (SPACES, WIDE_SPACES)
        parts = re.split(_gap(separator), line) if is_gap else line.split(separator)
        return [part.strip(BLANKS) for part in parts]
    fields, at = [], 0
    while match := _field(separator).match(line, at):
        bare = match["bare"]
        if bare and bare.lstrip(BLANKS).startswith('"') and bare.count('"') % 2:
            return None
        fields.append((match["quoted"].replace('""', '"') if bare is None else bare).strip(BLANKS))
        if not match["end"]:
            return fields
        at = match.end()
    return None


def split_rows(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[Row]:
    """Joins the lines of a quoted field, and skips empty rows."""
    remaining = iter(lines)
    for number, line in remaining:
        fields, n_lines = split(line, separator), 1
        while fields is None:
            following = next(remaining, None) if n_lines < _MOST_LINES_IN_QUOTES else None
            if following is None:
                raise ValueError(f"Line {number} opens a quote that is never closed.")
            line, n_lines = f"{line}\n{following[1]}", n_lines + 1
            fields = split(line, separator)
        if any(fields):
            yield number, fields


def without_dict(line: str, separator: str) -> tuple[str, str]:
    """networkx ends each edge with a Python dict. Returns the line before it, and the dict."""
    at = line.find("{" if separator in (SPACES, WIDE_SPACES) else separator + "{")
    return (line[:at], line[at:]) if at > 0 and line.rstrip().endswith("}") else (line, "")


def _dict_as_word(line: str) -> str:
    return line[: line.index("{")] + "q" if line.endswith("}") and "{" in line else line


def hinted_separator(line: str) -> str | None:
    """Excel takes a first line such as sep=; as an instruction."""
    hint = _EXCEL_HINT.fullmatch(line)
    return hint[1] if hint else None


def guess_separator(lines: list[str]) -> str:
    bare = _QUOTED.sub("q", "\n".join(lines)).split("\n")
    bare = [_dict_as_word(line.rstrip(BLANKS)) for line in bare if line.strip(BLANKS)]
    if not bare:
        return ","

    def evenness(separator: str) -> float:
        """The share of lines with the usual number of fields, if that is two or more."""
        widths = Counter(len(split(line.replace('"', ""), separator) or ()) for line in bare)
        return max((count for width, count in widths.items() if width > 1), default=0) / len(bare)

    def is_common(mark: str) -> bool:
        return sum(mark in line for line in bare) >= len(bare) / 2

    is_padding = all(not re.search(r"[^,;|\s] *\t+ *[^,;|\s]", line) for line in bare)
    if is_common("\t") and not is_padding:
        is_mixed = any(_NUMBERS_APART.match(line) or "\t\t" in line for line in bare)
        is_indexed = bare[0].startswith("\t") and not all(line.startswith("\t") for line in bare)
        if is_indexed or not (evenness(SPACES) == 1 and (is_mixed or evenness("\t") < 1)):
            return "\t"
        return SPACES
    has_decimal_commas = all(
        "," not in line or re.fullmatch(r"\s*[^\s,]+\s+[^\s,]+(\s+[^\s,]*\d(,\d+)?)+", line)
        for line in bare
    )
    if has_decimal_commas and evenness(SPACES) >= evenness(",") and not is_common(";"):
        marks = "|"
    else:
        marks = ";|,"
    if common := [mark for mark in marks if is_common(mark)]:
        # A header has no decimal commas, so the semicolon comes first.
        return max(common, key=lambda mark: evenness(mark) + 0.3 * (mark == ";"))
    return WIDE_SPACES if evenness(SPACES) < evenness(WIDE_SPACES) == 1 else SPACES
