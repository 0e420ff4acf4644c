"""Finding names: whole, by a substring, or despite a typing error."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from pprwidget.labels.spellings import canonical, canonical_forms

_MAX_COMPARED = 2_000
_WORD = re.compile(r"[^\W\d_]{4,}")


class NameIndex:
    """Finds whole names. Sorted hashes take a fraction of the memory of a dict of lists.

    Each block is a first node and the names of the nodes from there on. The `reserved` names find
    nothing: they are the labels of nodes that are gone, and no other node should stand in for one.
    """

    def __init__(self, blocks: Iterable[tuple[int, list[str]]], reserved: set[str]) -> None:
        self.names: list[str] = []
        self._reserved, nodes = reserved, [np.arange(0)]
        for first, names in blocks:
            self.names += names
            nodes.append(np.arange(first, first + len(names)))
        hashes = np.fromiter(map(hash, map(str.casefold, canonical_forms(self.names))), np.int64)
        self._order = hashes.argsort()
        self._hashes, self._nodes = hashes[self._order], np.concatenate(nodes)

    def find(self, name: str) -> tuple[list[int], str | None]:
        """The nodes of this name. Failing any, those of it in another case, and their spelling."""
        if not (name := canonical(name)) or name in self._reserved:
            return [], None
        key = hash(name.casefold())
        places = np.sort(self._order[slice(*self._hashes.searchsorted([key, key + 1]))])
        found = [(int(self._nodes[at]), canonical(self.names[at])) for at in places]
        exact = [each for each in found if each[1] == name]
        found = exact or [each for each in found if each[1].casefold() == name.casefold()]
        return sorted({node for node, _ in found}), found[0][1] if found and not exact else None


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
        unversioned = re.sub(r"\.\d+$", "", text)  # as in ENSG00000141510.17
        same = containing(f"\n{text}\n") or containing(f"\n{unversioned}\n")
        supersets = same + sorted(containing(text), key=len)
        pool = names
        if len(pool) > _MAX_COMPARED:
            # difflib is slow, so it sees only names that share an end with the text.
            widths = {max(width, 1) for width in (len(text) - 2, len(text) // 2, len(text) // 4)}
            ends = [end for n in sorted(widths) for end in (f"\n{text[:n]}", f"{text[-n:]}\n")]
            pool = [name for end in ends for name in containing(end)]
        # People type one word of a name. Of the names that share it, the first stands for all.
        folded = {x: name for name in pool[::-1] for x in _WORD.findall(name.casefold())}
        folded |= {name.casefold(): name for name in pool}
        close = [folded[each] for each in difflib.get_close_matches(text, folded)]
        return list(dict.fromkeys(supersets[:2] + close))[:3]

    return {text: nearest(text.casefold().strip()) for text in texts}
