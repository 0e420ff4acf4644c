"""A position: a path, with the chosen eps, cut size and edits. It determines the set on screen."""

from __future__ import annotations

import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.community.answer import answer
from pprwidget.community.edits import apply_edit, with_evidence
from pprwidget.engine.sets import Nodes
from pprwidget.solvers.node_set import NodeSet
from pprwidget.widget.serialization import Message
from pprwidget.widget.state.request import Request

_MAX_POSITIONS, _MAX_VISITED, _MAX_BYTES = 1000, 50, 1e9  # the last two limit the paths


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

    An `eps` of None stands for the answer, and a `size` of None for the best cut. `path` is None
    while there are no seeds. The page refers to the path and its request by `path_key`.
    """

    request: Request
    path: SolutionPath | None
    eps: float | None = None
    size: int | None = None
    on_recommended: bool = False
    edits: tuple[Edit, ...] = ()
    path_key: str = field(default_factory=lambda: secrets.token_hex(8))
    on_overview: bool = False  # the overview is shown in place of the set
    # If it was opened from a list of seeds: the key of that list's position, and which module.
    list_key: str | None = None
    module: int | None = None
    has_sampled_seed: bool = False  # the survey picked the seed, so it makes a poor title
    # The answer at the eps where a shallower path showed it. It holds only for that request.
    unmoved: tuple[Request, NodeSet] | None = None

    @property
    def answer(self) -> NodeSet:
        """The set that `find_community` gives for the request."""
        assert self.path
        if self.unmoved and self.unmoved[0] is self.request:
            return self.unmoved[1]
        return answer(solved_of(self.path), self.request.evidence).refined

    @cached_property
    def node_set(self) -> NodeSet:
        """The set on screen. It holds an excluded node only if an edit has added it."""
        assert self.path
        if self.eps is None or self.on_recommended:
            return apply_edits(self.answer, self.edits)
        cut = solved_of(self.path).prefix(self.eps, self.size)
        return apply_edits(with_evidence(cut, self.request.evidence), self.edits)

    def settled(self) -> Position:
        """Return it with the answer's eps filled in, or without a size that its eps lacks."""
        if not self.path:
            return self
        if self.eps is None or self.on_recommended:
            return replace(self, eps=self.answer.eps, size=None, on_recommended=True)
        if self.size is not None and self.size > len(solved_of(self.path).values(self.eps)):
            return replace(self, size=None)
        return self

    def as_new_list(self) -> Position:
        """Return it on the overview if its seeds fall into groups, or are too many to tell yet."""
        grouping = self.answer.grouping if self.path else None
        is_split = bool(grouping and (grouping.groups is None or len(grouping.groups) > 1))
        return replace(self, on_overview=is_split)

    def continuing(self, earlier: Position) -> Position:
        """Return it in the same view and module as before a mark or a new setting."""
        if not self.path:
            return self
        has_same_seeds = self.request.seeds == earlier.request.seeds
        return replace(
            self,
            on_overview=earlier.on_overview,
            list_key=earlier.list_key,
            module=earlier.module,
            has_sampled_seed=earlier.has_sampled_seed and has_same_seeds,
        )

    def with_edits_of(self, earlier: Position) -> Position:
        """Repeat the moves that the user made by hand, except of nodes whose mark has changed."""
        if not self.path:
            return self
        is_member: dict[int, bool] = {}
        for action, added, removed in earlier.edits:
            if action == "edit":
                is_member |= dict.fromkeys(added, True) | dict.fromkeys(removed, False)
        old, new = (_marks(each.request) for each in (earlier, self))
        members = set(self.answer.nodes.tolist())
        moved = [
            node
            for node, is_in in is_member.items()
            if old.get(node) == new.get(node) and is_in != (node in members)
        ]
        added = tuple(node for node in moved if node not in members)
        removed = tuple(node for node in moved if node in members)
        if not moved or len(removed) == len(members) + len(added):
            return self
        return replace(self, edits=(Edit("edit", added, removed),))

    def to_message(self) -> Message:
        """Return it as `Position` in js/src/sets/position.ts."""
        return {
            "pathKey": self.path_key,
            "eps": self.eps,
            "size": self.size,
            "onRecommended": self.on_recommended,
            "onOverview": self.on_overview,
            "edits": [edit._asdict() for edit in self.edits],
        }

    def moved_to(self, sent: Message) -> Position:
        """Return the position on this path that a message from the page describes."""
        if not self.path:
            return self
        return replace(
            self,
            eps=None if sent["eps"] is None else solved_of(self.path).snap(sent["eps"]),
            size=sent["size"],
            on_recommended=sent.get("onRecommended", False),
            on_overview=sent.get("onOverview", False),
            edits=tuple(map(Edit.read, sent.get("edits", ()))),
        )


def _marks(request: Request) -> dict[int, bool]:
    seeds = request.data.labels.nodes(request.seeds).tolist()
    return dict.fromkeys(seeds, True) | dict.fromkeys(request.evidence.excluded, False)


def with_visited(visited: dict[str, Position], latest: Position) -> dict[str, Position]:
    """Add a position to those kept for undo, and drop the oldest if too many or too large."""
    recent = [*(each for each in visited.values() if each.path_key != latest.path_key), latest]

    def is_too_much() -> bool:
        paths = {solved_of(each.path) for each in recent if each.path}  # positions share them
        n_bytes = sum(path.trace.n_bytes for path in paths)
        return len(recent) > _MAX_POSITIONS or len(paths) > _MAX_VISITED or n_bytes > _MAX_BYTES

    while len(recent) > 1 and is_too_much():
        del recent[0]
    return {position.path_key: position for position in recent}
