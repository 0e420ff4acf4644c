"""Merging labels that are one name written in two ways, such as 2 and "2"."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pprwidget._display import count

# As pandas, numpy.savetxt and R write ids that passed through floats
_WHOLE_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,14})\.0+|-?[0-9](\.[0-9]+)?[eE]\+(0[0-9]|1[0-4])")
_DECIMAL = re.compile(r"[0-9]+\.[0-9]*[1-9]")
# js/src/export/csv.ts applies the same rule in the browser.
_FORMULA = re.compile(r"(?![+-]\d+(\.\d+)?\Z)(\s*[=+\-@]|[\t\r])", re.ASCII)
_INVISIBLE = dict.fromkeys(map(ord, "\xad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_CHANGED = ("  ", ".0", "+")  # what `canonical` may change in printable ASCII
_AT_ONCE = 256  # labels


def whole_number(token: str) -> int | None:
    """The integer that text such as 2.0 or 1e+05 stands for, or None."""
    return int(float(token)) if _WHOLE_FLOAT.fullmatch(token) and float(token) % 1 == 0 else None


def guarded(text: str) -> str:
    """The spelling for a CSV file: after an apostrophe, if a spreadsheet would run the text."""
    return f"'{text}" if _FORMULA.match(text) else text


def canonical(label: Any, *, has_decimals: bool = False) -> Any:
    """The form that all spellings of a label share. 007 and 7 stay apart, and so do a and A."""
    if isinstance(label, str):
        if not label.isascii():
            label = unicodedata.normalize("NFC", label.translate(_INVISIBLE))
        label = " ".join(label.split())
        # Among labels such as 2.1, the label 2.0 may differ from 2.
        may_be_float = "+" in label or ("." in label and not has_decimals)
        return str(whole) if may_be_float and (whole := whole_number(label)) is not None else label
    if isinstance(label, int | float) and not isinstance(label, bool) and abs(label) < 1e100:
        return str(int(label)) if label % 1 == 0 else str(label)
    return label


def canonical_forms(labels: Sequence[Any], *, has_decimals: bool = False) -> Iterator[Any]:
    """`canonical` of each label. Most text needs no change, which is quick to see in bulk."""

    def forms(part: Sequence[Any]) -> Sequence[Any]:
        with suppress(TypeError):  # not all are text
            text = f" {' '.join(part)} "
            if text.isascii() and text.isprintable() and not any(x in text for x in _CHANGED):
                return part
        return [canonical(label, has_decimals=has_decimals) for label in part]

    starts = range(0, len(labels), _AT_ONCE)
    return chain.from_iterable(forms(labels[first : first + _AT_ONCE]) for first in starts)


def other_spellings(label: Any, *, retyped: bool) -> list[Any]:
    """What reading may have turned a label into. Only if `retyped` do 7 and "7" count as one."""
    text = canonical(label)
    if not isinstance(text, str) or not (retyped or isinstance(label, str)):
        return []
    is_whole = (retyped or text != label.strip()) and re.fullmatch(r"0|-?[1-9][0-9]{0,99}", text)
    texts = [canonical(label, has_decimals=True), text, unicodedata.normalize("NFD", text)]
    return [*texts, int(text)] if is_whole else texts


class Merged(NamedTuple):
    labels: list[Any]
    nodes: NDArray[np.int32]  # the new node of each label that was given
    example: str

    @property
    def note(self) -> str:
        merged = count(len(self.nodes) - len(self.labels), "second spelling")
        return f"{merged} merged, such as {self.example}"


def merge_spellings(labels: Sequence[Any]) -> Merged | None:
    """Merge distinct labels with the same canonical form. None if there are none to merge."""
    if (keys := list(canonical_forms(labels))) == labels:
        return None
    if any(isinstance(x, str) and "." in x and _DECIMAL.fullmatch(x) for x in labels):
        keys = list(canonical_forms(labels, has_decimals=True))
    if len(set(keys)) == len(keys):
        return None
    numbers: dict[Any, int] = {}
    kept: list[Any] = []
    duplicates = []
    for label, key in zip(labels, keys, strict=True):
        if (node := numbers.setdefault(key, len(kept))) == len(kept):
            kept.append(label)
        else:
            duplicates.append((kept[node], label))
            kept[node] = key
    if any(isinstance(label, int | float) for pair in duplicates for label in pair):
        # As in a file, one id with a letter makes all of them text.
        kept = [canonical(x) if isinstance(x, int | float) else x for x in kept]
    first, second = duplicates[0]
    show = ascii if repr(first) == unicodedata.normalize("NFC", repr(second)) else repr
    nodes = np.array([numbers[key] for key in keys], np.int32)
    return Merged(kept, nodes, f"{show(first)} and {show(second)}")
