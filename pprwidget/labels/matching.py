"""Finding names by a substring, or despite a typing error."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

_MAX_COMPARED = 2_000


class TextIndex:
    """Names in lower case, joined by newlines into one string for fast substring search."""

    def __init__(self, names: Iterable[Any]) -> None:
        lines = [str(name).casefold().replace("\n", " ") for name in names]
        self._text = "\n" + "\n".join(lines) + "\n"
        self._starts = np.cumsum([0, *(len(line) + 1 for line in lines)])

    def containing(self, part: str) -> Iterator[int]:
        """The positions of the names that contain `part`.

        A newline matches a name's start or end.
        """
        at = self._text.find(part)
        while 0 <= at < self._starts[-1]:
            line = int(self._starts.searchsorted(at, "right")) - 1
            yield line
            at = self._text.find(part, int(self._starts[line + 1]))


def near_matches(texts: list[str], names: list[str]) -> dict[str, list[str]]:
    """Up to three similar names for each text."""
    lines = TextIndex(names)

    def containing(part: str) -> list[str]:
        return [names[at] for at in islice(lines.containing(part), _MAX_COMPARED // 8)]

    def nearest(text: str) -> list[str]:
        supersets = containing(f"\n{text}\n") + sorted(containing(text), key=len)
        pool = names
        if len(pool) > _MAX_COMPARED:
            # difflib is slow, so it sees only names that share an end with the text.
            widths = {max(width, 1) for width in (len(text) - 2, len(text) // 2, len(text) // 4)}
            ends = [end for n in sorted(widths) for end in (f"\n{text[:n]}", f"{text[-n:]}\n")]
            pool = [name for end in ends for name in containing(end)]
        folded = {name.casefold(): name for name in pool}
        close = [folded[each] for each in difflib.get_close_matches(text, folded)]
        return list(dict.fromkeys(supersets[:2] + close))[:3]

    return {text: nearest(text.casefold().strip()) for text in texts}
