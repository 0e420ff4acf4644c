"""Finding where a table starts, and whether its first row names the columns."""

from __future__ import annotations

import re
from collections import Counter
from string import digits

from pprwidget.inputs.columns import named_ends, paired_names, simplify, words_of
from pprwidget.inputs.files.fields import Row
from pprwidget.inputs.kinds import names_nodes
from pprwidget.inputs.tokens import is_date, is_gap, is_number

_MOST_TITLE_ROWS = 30
LONGEST_PREAMBLE = 60  # rows, above a header with known names
_WORDS = (
    "source|target|src|dst|from|to|start|end|origin|destination|left|right|first|second|node|vertex"
    "|id|name|label|user|person|friend|parent|child|author|actor|gene|protein|follower|followee"
    "|followed|citing|cited|paper|item|character|city|employee|manager|column|col|numeric|edge"
)
_UNIT = re.compile(
    r"(name|id|text|str(ing)?|label|node|int(eger)?|object|char(acter)?|-|[(\[<].*[)\]>])?",
    re.IGNORECASE,
)
_COLUMN_NAME = re.compile(rf"({_WORDS})+s?[12abxy]?")


def width_of(fields: list[str]) -> int:
    """Without the empty cells that a spreadsheet adds at the end."""
    return next((len(fields) - at for at, field in enumerate(reversed(fields)) if field), 0)


def first_table_row(rows: list[Row]) -> int:
    """The position of the header or of the first edge, below any title."""
    usual = Counter(width_of(fields) for _, fields in rows).most_common(1)[0][0]
    for at, (_, fields) in enumerate(rows[:LONGEST_PREAMBLE]):
        if named_ends(fields) and width_of(fields) >= usual and not _recurs(fields, rows[at + 1 :]):
            is_title = [not _recurs(above, rows[at:]) for _, above in rows[:at]]
            if all(is_title) and not any(above == fields for _, above in rows[:at]):
                return at
    numeric = _numeric_columns(rows[len(rows) // 2 :])
    for at, (_, fields) in enumerate(rows[: min(_MOST_TITLE_ROWS, len(rows) - 1)]):
        filled = [field for field in fields if field]
        has_words = not all(map(is_number, filled[:2])) and not _recurs(fields, rows[at + 1 :])
        is_misfit = len(filled) < 2 or (width_of(fields) != usual and {0, 1} <= numeric)
        has_header_below = {0, 1} <= numeric and not any(map(is_number, rows[at + 1][1][:2]))
        if not (has_words and (is_misfit or has_header_below)):
            return at
    return 0


def is_header(fields: list[str], below: list[Row]) -> bool | None:
    """None where only the rest of the file can tell."""
    if not below:
        return not fields[0] or (bool(named_ends(fields)) and len(fields[0]) > 1)
    numeric = _numeric_columns(below)
    words = {at for at, field in enumerate(fields) if field and not is_number(field)}
    if not words:
        # pandas numbers the columns of a table that has no names.
        counted = [str(at) for at in range(len(fields))]
        is_indexed = fields in (["", *counted[:-1]], ["", "", "0"])
        return is_indexed or (fields == counted and not {0, 1} & numeric)
    if _recurs(fields, [row for row in below if row[1] != fields]):
        return bool(words & numeric - {0, 1}) and {0, 1} <= words
    if named_ends(fields) or not fields[0] or (words & numeric and len(words) > 1):
        return True
    if any(map(is_number, fields)):
        return False
    stems = {simplify(field).rstrip(digits) for _, row in below[:100] for field in row[:2]}
    has_dates = any(
        all(is_date(row[at]) for _, row in below if row[at:]) and not is_date(field)
        for at, field in enumerate(fields[: len(below[0][1])][:10])
    )
    if has_dates or _names_two_ends(fields, below):
        return True
    names = [simplify(field)[:60] for field in fields[:2]]
    if all(_COLUMN_NAME.fullmatch(name) and name.rstrip("12") not in stems for name in names):
        return True
    return None


def _names_two_ends(fields: list[str], below: list[Row]) -> bool:
    """As Interactor A and Interactor B do, unless the labels below are like that too."""
    seen = {word for _, row in below[:100] for field in row[:10] for word in words_of(field)[:1]}
    names = (fields[at] for at, _ in paired_names(fields))
    return any(names_nodes(name) and words_of(name)[0] not in seen for name in names)


def is_short_header(fields: list[str], below: list[Row], line: str) -> bool:
    """R names no column for its row names. `line` tells such a header from a title."""
    if len(fields) < 2 or not below or any(map(is_number, fields)):
        return False
    is_short = all(len(row) == len(fields) + 1 for _, row in below)
    is_certain = line.lstrip().startswith('"') or "\t" in line or paired_names(fields)
    return bool(is_short and is_certain) and len({row[0] for _, row in below}) == len(below)


def is_units_row(fields: list[str], below: list[Row], names: list[str]) -> bool:
    """A second header, with units or types."""
    places = named_ends(names) or next(iter(paired_names(names)), (0, 1))
    ends = [fields[at] for at in places if at < len(fields)]
    labels = {row[at] for _, row in below for at in places if at < len(row)}
    if not below or len(ends) < 2 or any(map(is_number, fields)) or labels & set(ends) - {""}:
        return False
    numeric, are_alike = _numeric_columns(below), ends[0] == ends[1]
    units = [fields[at] for at in numeric if at < len(fields) and "inf" not in fields[at].lower()]
    if all(map(is_gap, units)):
        return are_alike and bool(_UNIT.fullmatch(ends[0])) and bool(ends[0] or "-" in units)
    are_described = all(
        _UNIT.fullmatch(end) or _COLUMN_NAME.fullmatch(simplify(end)[:60]) for end in ends
    )
    return are_alike or are_described or numeric > set(places)


def _numeric_columns(rows: list[Row]) -> set[int]:
    counts = Counter(at for _, row in rows for at, field in enumerate(row) if is_number(field))
    return {at for at, number in counts.items() if number > 0.6 * len(rows)}


def _recurs(fields: list[str], below: list[Row]) -> bool:
    """Whether one of the first two fields is also a node further down."""
    ends = set(fields[:2]) - {""}
    return any(not ends.isdisjoint(row[:2]) for _, row in below if row != fields)
