"""A position: a path, and what is shown on it. That is a cut of the sweep, or a set of members."""

from __future__ import annotations

import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.community.answer import answer
from pprwidget.community.edits import with_evidence, with_members
from pprwidget.engine.sets import Nodes
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.solvers.solved import Solved
from pprwidget.widget import code
from pprwidget.widget.protocol import Origin, Place
from pprwidget.widget.state.request import Request

_MAX_POSITIONS, _MAX_PATHS, _MAX_BYTES = 1000, 50, 1e9  # of what Undo can return to
_new_key = partial(secrets.token_hex, 8)


class Cut(NamedTuple):
    eps: float
    size: int | None = None  # None for the best cut


class Start(NamedTuple):
    """A set before the user changed it, and how it was found."""

    found: NodeSet
    request: Request
    cut: Cut | None  # None for the answer
    code: str | None  # Python that gives it, if a call can


@dataclass(frozen=True, eq=False)
class Members:
    """A set that stays the same whatever becomes of the path. The page refers to it by `key`."""

    found: NodeSet
    origin: Origin
    start: Start
    eps: float  # of the cursor
    size: int | None = None  # as the user set it, before refining or editing
    key: str = field(default_factory=_new_key, init=False)

    @classmethod
    def of_answer(cls, request: Request, found: NodeSet, path: Solved | None = None) -> Members:
        # find_community cannot repeat a push that was resumed.
        is_repeatable = request.is_automatic or not (path and code.resumed_eps(path))
        start = Start(found, request, None, request.code() if is_repeatable else None)
        return cls(found, "answer", start, found.eps)

    @property
    def edits(self) -> tuple[Edit, ...]:
        """The user's own, without the refining that is part of an answer."""
        return self.found.edits[len(self.start.found.edits) :]


@dataclass(frozen=True, eq=False)
class Position:
    """`path` is None while there are no seeds, and for a module that has not been opened."""

    request: Request
    path: SolutionPath | None = None
    shown: Cut | Members | None = None
    answer: Members | None = None  # the recommended set
    path_key: str = field(default_factory=_new_key)  # stands for the request and the path
    on_overview: bool = False  # the overview is shown in place of the set
    # If it was opened from a list of seeds: the key of that list's position, and which module.
    list_key: str | None = None
    module: int | None = None

    @classmethod
    def of(cls, request: Request, path: SolutionPath | None) -> Position:
        """Return the answer, or the overview if the seeds fall into groups or are too many."""
        if not path:
            return cls(request)
        found = answer(solved_of(path), request.evidence).refined
        members, grouping = Members.of_answer(request, found, solved_of(path)), found.grouping
        is_split = bool(grouping and (grouping.groups is None or len(grouping.groups) > 1))
        return cls(request, path, members, members, on_overview=is_split)

    def with_answer(self, request: Request, path: SolutionPath | None) -> Position:
        """Return the answer to other evidence or settings, in the same view and module."""
        new = Position.of(request, path)
        if not path:
            return new
        return replace(
            new, on_overview=self.on_overview, list_key=self.list_key, module=self.module
        )

    def deeper(self, request: Request, path: SolutionPath | None) -> Position:
        """Return the same cut or edited set on a deeper path, or else that path's answer."""
        new = self.with_answer(request, path)
        assert self.answer
        assert new.answer
        old, found = self.answer.found, new.answer.found
        if self.shown is not self.answer:
            # A copy has a new key, so that Undo returns to the shallower path.
            shown = replace(self.shown) if isinstance(self.shown, Members) else self.shown
            return replace(new, shown=shown)
        if set(old.nodes.tolist()) != set(found.nodes.tolist()):
            return new
        found = replace(old, caveats=found.caveats, grouping=found.grouping)
        same = replace(new.answer, found=found, eps=old.eps)
        return replace(new, shown=same, answer=same)

    @property
    def solved(self) -> Solved:
        assert self.path
        return solved_of(self.path)

    @cached_property
    def node_set(self) -> NodeSet:
        """The set on screen."""
        assert self.shown
        if isinstance(self.shown, Members):
            return self.shown.found
        return with_evidence(self.solved.prefix(*self.shown), self.request.evidence)

    @property
    def members(self) -> Members:
        """The set on screen, as members even if it is a cut."""
        assert self.shown
        if isinstance(self.shown, Members):
            return self.shown
        request, cut, found = self.request, self.shown, self.node_set
        start = Start(found, request, cut, code.for_cut(request.data, self.solved, *cut, found))
        return Members(found, "edits", start, *cut)

    def cut_at(self, eps: float, size: int | None) -> Position:
        """Return a cut at the first record at or below eps, without a size that it lacks."""
        eps = self.solved.snap(eps)
        fits = size is not None and size <= len(self.solved.values(eps))
        cut = Cut(eps, size if fits else None)
        return self if cut == self.shown else replace(self, shown=cut)

    def edited(self, found: NodeSet) -> Position:
        """Show the result of refining or editing the set on screen."""
        return replace(self, shown=replace(self.members, found=found, origin="edits"))

    def listing(self, nodes: Nodes, origin: Origin) -> Position:
        """Show a set from elsewhere, unless these settings give the same one."""
        if set(nodes.tolist()) == set(self.node_set.nodes.tolist()):
            return self
        found = with_members(self.node_set, nodes, "saved work" if origin == "file" else origin)
        members = replace(self.members, found=found, origin=origin)
        return replace(self, shown=members, answer=self.answer if members.start.cut else members)

    def at(self, place: Place) -> Position | None:
        """Return the position that the page refers to, if it lies on this one's path."""
        found = None
        if place.members:
            held = (each for each in (self.shown, self.answer) if isinstance(each, Members))
            if members := next((each for each in held if each.key == place.members), None):
                found = self if members is self.shown else replace(self, shown=members)
        elif place.path_key == self.path_key:
            found = self.cut_at(place.eps, place.size) if self.path and place.eps else self
        if found and found.on_overview != place.on_overview:
            return replace(found, on_overview=place.on_overview)
        return found


def with_visited(visited: Iterable[Position], left: Position) -> list[Position]:
    """Add a position to those kept for Undo, and drop the oldest if too many or too large."""

    def key(each: Position) -> str:
        return each.shown.key if isinstance(each.shown, Members) else each.path_key

    recent = [*(each for each in visited if key(each) != key(left)), left][-_MAX_POSITIONS:]
    n_bytes: dict[Solved, int] = {}  # positions share their paths
    for at in reversed(range(len(recent))):
        if recent[at].path and (path := recent[at].solved) not in n_bytes:
            n_bytes[path] = path.trace.n_bytes
            if len(n_bytes) > 1 and (
                len(n_bytes) > _MAX_PATHS or sum(n_bytes.values()) > _MAX_BYTES
            ):
                return recent[at + 1 :]
    return recent
