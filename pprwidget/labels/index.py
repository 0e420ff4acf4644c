"""`Labels`: the mapping between the user's node labels and node numbers."""

import re
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pprwidget.labels.masks import selected_by_mask
from pprwidget.labels.matching import near_matches
from pprwidget.labels.spellings import other_spellings
from pprwidget.labels.trimmed import Trimmed, removed_by, unlisted_remark

_MAX_NAMED, _MAX_HINTED = 1_000, 50


def plain(label: Any) -> Any:
    """A NumPy number or string as the Python value that it equals."""
    return label.item() if isinstance(label, np.number | np.bool_ | np.str_) else label


def is_integer(value: Any) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


def object_array(values: Iterable[Any]) -> NDArray[np.object_]:
    """A 1-D array of objects. `np.array` would unpack tuples and turn mixed labels into text."""
    return np.fromiter(values, dtype=object)


def label_index(labels: Sequence[Hashable] | NDArray[Any]) -> pd.Index:
    """An index of the labels that keeps each one's type."""
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iu":
        return pd.Index(labels)  # type: ignore[no-any-return]
    if all(is_integer(label) and -(2**63) <= label < 2**63 for label in labels):  # type: ignore[operator]
        return pd.Index(np.array(labels, np.int64))
    are_plain = set(map(type, labels)) == {str}
    return pd.Index(object_array(labels if are_plain else map(plain, labels)), dtype=object)


class Labels:
    """Translates between labels and node numbers. A RangeIndex here always counts from 0.

    `respelled` says that reading merged or rewrote labels, which may have changed their type.
    """

    respelled = False
    trimmed: tuple[Trimmed, ...] = ()  # what `Graph.subgraph` took away

    def __init__(
        self, index: pd.Index, *, ascending_integers: bool = False, respelled: bool = False
    ) -> None:
        self.index, self.respelled = index, respelled
        self._searchable = ascending_integers or isinstance(index, pd.RangeIndex)

    def __len__(self) -> int:
        return len(self.index)

    @property
    def are_integers(self) -> bool:
        return self.index.dtype.kind in "iu"

    def take(self, nodes: ArrayLike) -> pd.Index:
        return self.index.take(np.asarray(nodes, np.intp)).rename("node")

    def listed(self, nodes: NDArray[np.integer]) -> list[Any]:
        """The nodes' labels as a list, which is quicker than `take`."""
        labels = nodes if isinstance(self.index, pd.RangeIndex) else self.index.to_numpy()[nodes]
        return list(labels.tolist())

    def label(self, node: int) -> Hashable:
        return plain(self.index[node])  # type: ignore[no-any-return]

    def find(self, label: Any) -> int | None:
        """The label's node, or None. Any spelling that the input may have had will do."""
        if (node := self.find_exact(label)) is not None:
            return node
        nodes = map(self.find_exact, other_spellings(plain(label), retyped=self.respelled))
        return next((node for node in nodes if node is not None), None)

    def find_exact(self, label: Any) -> int | None:
        """The node with an equal label, or None. As in a dict, 1.0 finds 1."""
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

    def node(self, label: Any) -> int:
        return int(self.nodes([label])[0])

    def nodes(self, labels: Iterable[Any]) -> NDArray[np.int64]:
        """The labels' nodes. Raise if any label is unknown."""
        labels = list(labels)
        nodes = list(map(self.find, labels))
        if None in nodes:
            unknown = [label for label, node in zip(labels, nodes, strict=True) if node is None]
            raise ValueError(self.not_found(unknown, "node"))
        return np.array(nodes, np.int64)

    def as_list(self, labels: Any) -> list[Any]:
        """A list of labels from one label, several, or a mask.

        Where the graph's labels are tuples, a tuple is one label unless all its items are labels.
        """
        if self.find(labels) is not None or isinstance(labels, str | bytes):
            return [plain(labels)]
        if getattr(labels, "ndim", None) == 0:
            return [labels.item()]
        if not isinstance(labels, Iterable):
            return [plain(labels)]
        # Arrow's arrays and torch's tensors yield wrappers, which equal no label.
        unwrap = getattr(labels, "to_pylist", None) or getattr(labels, "tolist", None)
        values = labels if isinstance(labels, np.ndarray) else unwrap() if unwrap else list(labels)
        has_boolean_labels = len(self) <= 2 and isinstance(self.label(0), bool)
        chosen = None if has_boolean_labels else selected_by_mask(labels, values, self)
        if chosen is not None:
            return chosen
        items = [plain(label) for label in values]
        unknown = any(self.find(label) is None for label in items)
        if isinstance(labels, tuple) and unknown and isinstance(self.label(0), tuple):
            return [labels]
        if isinstance(labels, set | frozenset):  # the order of its text changes from run to run
            items.sort(key=repr if unknown else self.node)
        return items

    def not_found(self, labels: list[Any], role: str, names: list[str] | None = None) -> str:
        """An error message that names the labels that were trimmed away, and the unknown ones.

        Near matches come from `names`, for a graph that has some besides its labels.
        """
        message, unknown = removed_by(self.trimmed, list(map(plain, labels)), role)
        if not unknown:
            return message
        remark = unlisted_remark(self.trimmed, were_removed=True, by_name=names is not None)
        return f"{message} {self._unknown(unknown, role, names)}{remark}".lstrip()

    def _unknown(self, labels: list[Any], role: str, names: list[str] | None) -> str:
        """An error message that names the unknown labels, with near matches."""
        unknown = {repr(plain(label)): plain(label) for label in labels}
        hints = self._hints(list(unknown.values())[:_MAX_HINTED], names)
        examples = ", ".join(repr(self.label(node)) for node in range(min(3, len(self))))
        advice = f"Its labels look like {examples}."
        if len(unknown) == 1:
            advice = f"Did you mean {hints[0]}?" if hints[0] else advice
            return f"The {role} {next(iter(unknown))} is not in the graph. {advice}"
        named = [
            f"{name} (did you mean {hint}?)" if hint else name
            for name, hint in zip_longest(list(unknown)[:_MAX_NAMED], hints)
        ]
        more = f" and {len(unknown) - len(named):,} more" if len(unknown) > len(named) else ""
        return f"{len(unknown):,} {role}s are not in the graph: {', '.join(named)}{more}. {advice}"

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: node for node, label in enumerate(self.index.tolist())}

    def _hints(self, labels: list[Any], names: list[str] | None) -> list[str]:
        texts = [each for each in labels if isinstance(each, str)]
        if names is None and texts and not self.are_integers:
            names = [each for each in self.index.tolist() if isinstance(each, str)]
        near = near_matches(texts, names or [])

        def hint(label: Any) -> str:
            retyped: Any = str(label)
            if isinstance(label, str) and re.fullmatch(r"\s*-?\d{1,100}\s*", label):
                retyped = int(label)
            if self.find(retyped) is not None:
                return f"{retyped!r} ({type(retyped).__name__})"
            return " or ".join(map(repr, near.get(label, []))) if isinstance(label, str) else ""

        return list(map(hint, labels))
