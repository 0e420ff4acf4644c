"""Finding the ends and the weight among a table's columns."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

_WEIGHT_NAMES = ("weight", "weights", "edgeweight", "value", "wt", "w")
_END_NAMES = [
    ("source", "target"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("from", "to"),
    ("tail", "head"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("id1", "id2"),
    ("vertex1", "vertex2"),
    ("sender", "recipient"),
    ("sender", "receiver"),
    ("u", "v"),
]


def simplify(name: Hashable) -> str:
    """ "From Node ID" and "from_node_id" both become "fromnodeid"."""
    return re.sub(r"[\W_]+", "", str(name)).casefold()


def find_column(columns: Sequence[Hashable], name: Hashable) -> int | None:
    """The position of the column with this name; letter case counts only between twins."""
    if name in columns:
        return columns.index(name)
    folded = [str(column).strip().casefold() for column in columns]
    wanted = str(name).strip().casefold()
    return folded.index(wanted) if wanted in folded else None


def usual_weight(columns: Sequence[Hashable]) -> int | None:
    """The position of a column that files commonly keep their weights in."""
    names = [simplify(column) for column in columns]
    return next((names.index(name) for name in _WEIGHT_NAMES if name in names), None)


def named_ends(columns: Sequence[Hashable]) -> tuple[int, int] | None:
    """The positions of a pair of columns such as "source" and "target", if there is one."""
    names = [simplify(column) for column in columns]
    stems = [re.sub(r"(?<=.)(nodeid|node|id|vertex|name|label)$", "", name) for name in names]
    for known in (names, stems):
        for tail, head in _END_NAMES:
            if tail in known and head in known:
                return known.index(tail), known.index(head)
    return None
