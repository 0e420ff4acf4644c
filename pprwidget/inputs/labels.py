"""The user's names for the nodes."""

from __future__ import annotations

import difflib
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

_MOST_COMPARED = 2_000


def plain(label: Any) -> Any:
    """A NumPy number or string as the Python value that it equals."""
    return label.item() if isinstance(label, np.number | np.bool_ | np.str_) else label


def is_integer(value: Any) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


def object_array(values: Iterable[Any]) -> NDArray[np.object_]:
    """One entry a value: `np.array` would unpack tuples and turn mixed labels into text."""
    return np.fromiter(values, dtype=object)


def label_index(labels: Sequence[Hashable] | NDArray[Any]) -> pd.Index:
    """An index that hands every label back as it was given."""
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iu":
        return pd.Index(labels)  # type: ignore[no-any-return]
    if all(is_integer(label) and -(2**63) <= label < 2**63 for label in labels):  # type: ignore[operator]
        return pd.Index(np.array(labels, np.int64))
    return pd.Index(object_array(map(plain, labels)), dtype=object)


class Labels:
    """Translates between labels and node numbers. A RangeIndex here always counts from 0."""

    def __init__(self, index: pd.Index, *, ascending_integers: bool = False) -> None:
        self.index = index
        self._searchable = ascending_integers or isinstance(index, pd.RangeIndex)

    def __len__(self) -> int:
        return len(self.index)

    @property
    def are_integers(self) -> bool:
        return self.index.dtype.kind in "iu"

    def take(self, nodes: ArrayLike) -> pd.Index:
        return self.index.take(np.asarray(nodes, np.intp)).rename("node")

    def listed(self, nodes: NDArray[np.integer]) -> list[Any]:
        """`take` as a list, without the cost of an index."""
        labels = nodes if isinstance(self.index, pd.RangeIndex) else self.index.to_numpy()[nodes]
        return list(labels.tolist())

    def label(self, node: int) -> Hashable:
        return plain(self.index[node])  # type: ignore[no-any-return]

    def find(self, label: Any) -> int | None:
        """The label's node, or None. As in a dict, 1.0 finds 1."""
        try:
            hash(label)
        except TypeError:
            return None
        if not self._searchable:
            return self._numbers.get(label)
        if isinstance(label, float | np.floating) and float(label).is_integer():
            label = int(label)
        if not is_integer(label):
            return None
        if isinstance(self.index, pd.RangeIndex):
            return int(label) if 0 <= label < len(self) else None
        values = self.index.to_numpy()
        if not int(values[0]) <= int(label) <= int(values[-1]):
            return None
        node = int(values.searchsorted(values.dtype.type(label)))
        return node if values[node] == label else None

    def node(self, label: Any, role: str = "node") -> int:
        node = self.find(label)
        if node is None:
            raise ValueError(
                f"The {role} {plain(label)!r} is not in the graph. {self._hint(label)}"
            )
        return node

    def nodes(self, labels: Iterable[Any], role: str = "node") -> NDArray[np.int64]:
        return np.array([self.node(label, role) for label in labels], np.int64)

    def as_list(self, labels: Any) -> list[Any]:
        """One label or several as a list. A tuple is one label unless it only holds labels."""
        if self.find(labels) is not None or isinstance(labels, str | bytes):
            return [plain(labels)]
        if isinstance(labels, np.ndarray) and labels.ndim == 0:
            return [labels.item()]
        if not isinstance(labels, Iterable):
            return [plain(labels)]
        items = [plain(label) for label in labels]
        unknown = any(self.find(label) is None for label in items)
        if isinstance(labels, tuple) and unknown and isinstance(self.label(0), tuple):
            return [labels]
        if isinstance(labels, set | frozenset) and not unknown:
            items.sort(key=self.node)  # the order of a set of text changes from run to run
        return items

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: node for node, label in enumerate(self.index.tolist())}

    def _hint(self, label: Any) -> str:
        retyped: Any = str(label)
        if isinstance(label, str) and label.strip().removeprefix("-").isdecimal():
            retyped = int(label)
        if self.find(retyped) is not None:
            return f"Did you mean {retyped!r} ({type(retyped).__name__})?"
        if isinstance(label, str) and (nearest := self._nearest(label)):
            return f"Did you mean {' or '.join(map(repr, nearest))}?"
        examples = ", ".join(repr(self.label(node)) for node in range(min(3, len(self))))
        return f"Its labels look like {examples}."

    def _nearest(self, text: str) -> list[str]:
        if self.are_integers:
            return []
        text = text.casefold()
        folded = {each.casefold(): each for each in self.index.tolist() if isinstance(each, str)}
        containing = sorted((each for each in folded if text in each), key=len)
        # difflib is slow, so on a large graph it sees only labels that share an end with the text.
        pool = list(folded)
        for width in range(1, 6):
            if len(pool) > _MOST_COMPARED:
                pool = [s for s in pool if s.startswith(text[:width]) or s.endswith(text[-width:])]
        close = difflib.get_close_matches(text, pool[:_MOST_COMPARED])
        return [folded[each] for each in dict.fromkeys(containing[:2] + close)][:3]
