"""Two-mode (bipartite) graphs, whose edges run from one kind of node to another."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.inputs.raw import Arcs, RawGraph, doubt
from pprwidget.inputs.sniff.column_names import is_unnamed, kind_of, stem_of
from pprwidget.labels.index import Labels, label_index
from pprwidget.labels.spellings import canonical

SideNames = Sequence[Hashable] | None


def side_names(names: SideNames) -> tuple[str, str]:
    """Names for the two sides, taken from the columns' names, or else "left" and "right"."""
    stems = [stem_of(x) for x in names or () if isinstance(x, str) and not is_unnamed(x)]
    # pandas calls the sides of a crosstab row_0 and col_0 if they have no names.
    are_usable = len(set(stems) - {"", "row 0", "col 0"}) == 2
    return (stems[0], stems[1]) if are_usable else ("left", "right")


def shared_label(left: Sequence[Any], right: Sequence[Any]) -> str | None:
    """A label that is on both sides, as text, or None."""
    texts = set(map(str, right))
    return next((label for label in map(str, left) if label in texts), None)


def two_mode_error(names: SideNames, label: Any) -> ValueError:
    """The error that asks whether a label found on both sides is one node or two."""
    first, second = (f"column {name!r}" for name in names) if names else ("a row", "a column")
    return ValueError(
        f"The label {label} is in {first} and in {second}, which seem to be two kinds of thing. "
        "Pass two_mode=True to keep them apart, or two_mode=False if it is one node."
    )


def two_mode_labels(
    left: Sequence[Any], right: Sequence[Any], names: SideNames
) -> tuple[Labels, pd.DataFrame, str]:
    """The left labels followed by the right, the attribute `side`, and a note for the report.

    If the sides share a label, every label is prefixed with its side's name.
    """
    first, second = side_names(names)
    labels = [*left, *right]
    note = f"two modes, {first} ({len(left):,}) and {second} ({len(right):,})"
    if shared_label(left, right) is not None:
        labels = [*(f"{first} {x}" for x in left), *(f"{second} {x}" for x in right)]
        note += f", labelled like {labels[0]!r} and {labels[len(left)]!r}"
    sides = np.repeat(np.array([first, second], object), [len(left), len(right)])
    return Labels(label_index(labels)), pd.DataFrame({"side": sides}), note


class TwoModeNumbering:
    """Renumbers an edge list so that the tails and the heads are separate sets of nodes."""

    def __init__(
        self, labels: Labels, tails: NDArray[Any], heads: NDArray[Any], names: SideNames
    ) -> None:
        self._left, self._right = np.sort(pd.unique(tails)), np.sort(pd.unique(heads))
        self.labels, self.attributes, self.note = two_mode_labels(
            labels.listed(self._left), labels.listed(self._right), names
        )
        self.labels.respelled = labels.respelled

    def renumbered(self, arcs: Arcs) -> Arcs:
        tails, heads, weights = arcs
        rights = pd.Index(self._right).get_indexer(pd.Index(heads))
        return pd.Index(self._left).get_indexer(pd.Index(tails)), len(self._left) + rights, weights


def split_sides(raw: RawGraph, names: SideNames = None) -> RawGraph:
    """Apply `two_mode=True` to a graph that was read as a list of edges."""
    sides = TwoModeNumbering(raw.labels, raw.tails, raw.heads, names)
    raw.tails, raw.heads, _ = sides.renumbered((raw.tails, raw.heads, None))
    raw.labels, raw.attributes, raw.directed = sides.labels, sides.attributes, False
    raw.notes.append(sides.note)
    return raw


def check_one_mode(
    labels: Labels, tails: NDArray[Any], heads: NDArray[Any], names: SideNames
) -> list[str]:
    """Object if two columns that seem to hold different kinds of node share a label by chance.

    A shared number is suspect. Shared text is suspect only if both kinds are known.
    """
    are_known = all(map(kind_of, names or ()))
    for label in labels.listed(np.intersect1d(pd.unique(tails), pd.unique(heads))[:1000]):
        if are_known or str(canonical(label)).isdecimal():
            return object_to_shared(names, label)
    return []


def object_to_shared(names: SideNames, label: Any) -> list[str]:
    """Raise if both names are known kinds. Else warn, and return a note: one may be a role."""
    first, second = names or ()
    if kind_of(first) and kind_of(second):
        raise two_mode_error(names, repr(label))
    return doubt(
        f"labels such as {label!r} in both {first!r} and {second!r} are taken for one node",
        "Pass two_mode=True if those are two kinds of thing, or two_mode=False if they are one.",
    )
