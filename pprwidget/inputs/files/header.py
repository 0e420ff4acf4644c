"""Finding where a table starts, and whether its first row names the columns."""

from __future__ import annotations

import re
from collections import Counter

from pprwidget.inputs.columns import named_ends, simplify
from pprwidget.inputs.files.fields import Row
from pprwidget.inputs.files.tokens import is_number

_MOST_TITLE_ROWS = 30
_WORDS = (
    "source|target|src|dst|from|to|start|end|origin|destination|left|right|first|second|node|vertex"
    "|id|name|label|user|person|friend|parent|child|author|actor|gene|protein|follower|followee"
    "|followed|citing|cited|paper|item|character|city|employee|manager|column|col|numeric|edge"
)
_COLUMN_NAME = re.compile(rf"({_WORDS})+s?[12abxy]?")


def width_of(fields: list[str]) -> int:
    """Without the empty cells that a spreadsheet adds at the end."""
    return next((len(fields) - at for at, field in enumerate(reversed(fields)) if field), 0)


def first_table_row(rows: list[Row]) -> int:
    """The position of the header or of the first edge, below any title."""
    usual = Counter(width_of(fields) for _, fields in rows).most_common(1)[0][0]
    for at, (_, fields) in enumerate(rows[:_MOST_TITLE_ROWS]):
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
        return bool(named_ends(fields)) and len(fields[0]) > 1
    numeric = _numeric_columns(below)
    words = {at for at, field in enumerate(fields) if field and not is_number(field)}
    if not words:
        # pandas numbers the columns of a table that has no names.
        counted = [str(at) for at in range(len(fields))]
        return fields == ["", *counted[:-1]] or (fields == counted and not {0, 1} & numeric)
    if _recurs(fields, [row for row in below if row[1] != fields]):
        return bool(words & numeric - {0, 1}) and {0, 1} <= words
    if named_ends(fields) or not fields[0] or (words & numeric and len(words) > 1):
        return True
    if any(map(is_number, fields)):
        return False
    stems = {re.sub(r"\d+$", "", simplify(field)) for _, row in below[:100] for field in row[:2]}
    names = [simplify(field) for field in fields[:2]]
    if all(_COLUMN_NAME.fullmatch(name) and name.rstrip("12") not in stems for name in names):
        return True
    return None


def _numeric_columns(rows: list[Row]) -> set[int]:
    counts = Counter(at for _, row in rows for at, field in enumerate(row) if is_number(field))
    return {at for at, number in counts.items() if number > 0.6 * len(rows)}


def _recurs(fields: list[str], below: list[Row]) -> bool:
    """Whether one of the first two fields is also a node further down."""
    ends = set(fields[:2]) - {""}
    return any(not ends.isdisjoint(row[:2]) for _, row in below if row != fields)
