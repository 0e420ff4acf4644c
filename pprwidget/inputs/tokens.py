"""Parsing the text of one field as a label, a number, a date or a missing value."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget.inputs.raw import number_or_nan
from pprwidget.labels.index import Labels
from pprwidget.labels.spellings import whole_number

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_NA_TOKENS = ("", "na", "n/a", "#n/a", "nan", "null", "none", "<na>", "-", "--", ".", "?")
_NUMBER = re.compile(r"[-+]?(\d[\d.,' \xa0\u202f]*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
_THOUSANDS = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_DATE = re.compile(
    r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?:\d\d)([ T:][\w:.+ -]*)?"
)
_GROUPING = re.compile(r"(?<=\d)[' \xa0\u202f](?=\d{3})")
_VECTOR_WRAPPING = re.compile(r"dtype=[\w.]+|(?<![\w.])[A-Za-z][\w.]*\(|[][(){}'\"]")
_DECIMAL_COMMAS = re.compile(r"\s*+(?:-?\d+(?:,\d+)?(?:[eE][-+]?\d+)?(?:[\s;|]++|$))++")
_VECTOR_ITEM = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|inf)|\.\.\.", re.I | re.A)
_TO_SPACES = str.maketrans(",;|", "   ")


def is_integer_text(token: str) -> bool:
    """Whether `str(int(token)) == token`. So 007 and +7 are not integers."""
    return bool(_INTEGER.fullmatch(token))


def label_in(labels: Labels, token: str) -> int | str:
    """The label that typed text stands for: an int if it reads as one and is not itself a label."""
    return int(token) if is_integer_text(token) and labels.find(token) is None else token


def split_words(line: str) -> list[str]:
    """Split at ASCII white space only. A no-break or ideographic space is part of a name."""
    return line.split() if line.isascii() else re.findall(r"(?a)\S+", line)


def is_date(token: str) -> bool:
    return bool(_DATE.fullmatch(token))


def is_na(token: str) -> bool:
    """Whether the text marks a missing value, as "", "NA" and "-" do."""
    return token.lower() in _NA_TOKENS


def is_number(token: str) -> bool:
    return bool(_NUMBER.fullmatch(token))


def typed_labels(tokens: Sequence[Any]) -> Sequence[Any]:
    """The labels as ints if all are integers, and otherwise unchanged."""
    if not all(issubclass(kind, str) for kind in set(map(type, tokens))):
        return tokens
    if all(map(_INTEGER.fullmatch, tokens)):
        return list(map(int, tokens))
    if all(_INTEGER.fullmatch(token) or whole_number(token) is not None for token in tokens):
        return [int(x) if _INTEGER.fullmatch(x) else whole_number(x) for x in tokens]
    return tokens


def typed_values(column: Sequence[str], separator: str = ",") -> list[Any]:
    """A column as numbers if all its values are, with None for NA, and otherwise as text.

    A value with a leading zero, such as a postcode, keeps the column as text.
    """
    filled = [token for token in column if not is_na(token)]
    values: list[Any] = []
    if all(map(is_integer_text, filled)):
        values = list(map(int, filled))
    elif all(_is_quantity(token) for token in filled):
        with suppress(ValueError):
            numbers = to_numbers(filled, decimal_mark(filled, separator))
            values = [] if np.isnan(numbers).any() else numbers.tolist()
    if not values:
        return [token or None for token in column]
    remaining = iter(values)
    return [None if is_na(token) else next(remaining) for token in column]


def _is_quantity(token: str) -> bool:
    if token.lstrip("+-").lower() in ("inf", "infinity"):
        return True
    return is_number(token) and not (token[0] in "0+" and token[1:2].isdigit())


def as_numbers(text: str) -> list[str] | None:
    """The items of a vector that is written in one cell, or None. NumPy may have cut it: "..."."""
    bare = _VECTOR_WRAPPING.sub(" ", text)
    if _DECIMAL_COMMAS.fullmatch(bare) and re.search(r"[\s;|]", bare.strip()):
        bare = bare.replace(",", ".")
    items = bare.translate(_TO_SPACES).split()
    is_marked = bare != text or "|" in text
    is_list = is_marked or len(items) > 4 or sum("." in item for item in items) > 1
    return items if is_list and all(map(_VECTOR_ITEM.fullmatch, items)) else None


def decimal_mark(tokens: Sequence[str], separator: str) -> str:
    """Guess the decimal mark, "." or ",". Raise if both are possible, as in 1,250."""
    numbers = [token for token in tokens if is_number(token)]
    marked = [token for token in numbers if "," in token]
    if not marked:
        return "."
    if both := next((token for token in marked if "." in token), None):
        return "." if both.rfind(".") > both.rfind(",") else ","
    if not all(map(_THOUSANDS[","].fullmatch, marked)):
        return ","
    if any("." in token or token.count(",") > 1 for token in numbers):
        return "."
    if separator == ";":
        return ","
    raise ValueError(
        f"The comma in {marked[0]!r} could mark decimals or thousands. "
        "Pass decimal=',' or decimal='.'."
    )


def to_numbers(tokens: Sequence[str], decimal: str) -> NDArray[np.float64]:
    """Parse numbers, which may have thousands separators. Other text becomes NaN."""
    if decimal == ".":
        try:
            return np.array(list(map(float, tokens)), np.float64)
        except ValueError:
            pass
    grouping = "," if decimal == "." else "."

    def number(token: str) -> float:
        whole, mark, fraction = _GROUPING.sub("", token).partition(decimal)
        if grouping in whole and not _THOUSANDS[grouping].fullmatch(whole):
            return np.nan
        return number_or_nan(whole.replace(grouping, "") + (mark and ".") + fraction)

    return np.array(list(map(number, tokens)), np.float64)


def looks_like_time(tokens: Sequence[str]) -> bool:
    """Whether all are years, dates such as 20240131, or Unix times in seconds to nanoseconds."""
    values = to_numbers(tokens, ".")
    if not len(values) or not np.isfinite(values).all():
        return False
    spans = [(6e8 * scale, 4.2e9 * scale) for scale in (1, 1e3, 1e6, 1e9)]
    if (values % 1 == 0).all():
        spans += [(1900, 2100), (19000101, 21001231)]
    return any(low <= values.min() and values.max() <= high for low, high in spans)
