"""A position: a path, with the chosen eps, cut size and edits. It determines the set on screen."""

from __future__ import annotations

import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.insights.edits import apply_edit
from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.solving.node_set import NodeSet
from pprwidget.widget.request import Request
from pprwidget.widget.serialization import Message

_MAX_VISITED, _MAX_BYTES = 50, 1e9


class Edit(NamedTuple):
    """Nodes added to and removed from a set, by number. The same as in js/src/sets/edits.ts."""

    action: str  # "edit" or "refine"
    added: tuple[int, ...]
    removed: tuple[int, ...]

    @classmethod
    def read(cls, sent: Message) -> Edit:
        return cls(sent["action"], tuple(sent["added"]), tuple(sent["removed"]))

    @classmethod
    def between(cls, action: str, before: Nodes, after: Nodes) -> Edit:
        """Return the edit that turns one set into another."""
        added, removed = after[~np.isin(after, before)], before[~np.isin(before, after)]
        return cls(action, tuple(added.tolist()), tuple(removed.tolist()))


def apply_edits(found: NodeSet, edits: Iterable[Edit]) -> NodeSet:
    graph = found.adjacency
    for action, *moved in edits:
        added, removed = (np.array(list(dict.fromkeys(nodes)), np.int64) for nodes in moved)
        if any(not 0 <= node < graph.n_nodes for nodes in moved for node in nodes):
            raise ValueError("The edit names a node that is not in the graph.")
        found = apply_edit(found, action, added, removed)
    return found


@dataclass(frozen=True)
class Position:
    """A path and the request that gave it, with the chosen eps, cut size and edits.

    An `eps` of None stands for the recommended set, and a `size` of None for the best cut. `path`
    is None while there are no seeds. The page refers to the path by `path_key`.
    """

    request: Request
    path: SolutionPath | None
    eps: float | None = None
    size: int | None = None
    on_recommended: bool = False
    edits: tuple[Edit, ...] = ()
    path_key: str = field(default_factory=lambda: secrets.token_hex(8))

    def to_message(self) -> Message:
        """Return it as `Position` in js/src/sets/position.ts."""
        return {
            "pathKey": self.path_key,
            "eps": self.eps,
            "size": self.size,
            "onRecommended": self.on_recommended,
            "edits": [edit._asdict() for edit in self.edits],
        }

    def moved_to(self, sent: Message) -> Position:
        """Return the position on this path that a message from the page describes."""
        if not self.path:
            return self
        return replace(
            self,
            eps=solved_of(self.path).snap(sent["eps"]),
            size=sent["size"],
            on_recommended=sent.get("onRecommended", False),
            edits=tuple(map(Edit.read, sent.get("edits", ()))),
        )


def with_visited(visited: dict[str, Position], latest: Position) -> dict[str, Position]:
    """Add a position to those kept for undo, and drop the oldest if too many or too large."""
    recent = [*(each for each in visited.values() if each.path_key != latest.path_key), latest]
    while len(recent) > 1 and (
        len(recent) > _MAX_VISITED
        or sum(solved_of(each.path).trace.n_bytes for each in recent if each.path) > _MAX_BYTES
    ):
        del recent[0]
    return {position.path_key: position for position in recent}
