"""A position: one set of seeds with its marks, its path, and what is shown on that path.

The marks are in the `request`, and the set that they have corrected is the `answer`. Looking at
another set changes only `shown`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.community.answer import answer
from pprwidget.community.edits import apply_edit, with_evidence, with_members
from pprwidget.community.marks import correct, difference
from pprwidget.engine.sets import Nodes
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.solvers.solved import Solved
from pprwidget.widget import code
from pprwidget.widget.protocol import Origin, Place
from pprwidget.widget.state.members import Cut, Members, ShownLevels, Start, new_key
from pprwidget.widget.state.request import Request


@dataclass(frozen=True, eq=False)
class Position:
    """`path` is None while there are no seeds, and for a module that has not been opened."""

    request: Request
    path: SolutionPath | None = None
    shown: Cut | Members | None = None
    answer: Members | None = None  # the recommended set, or the one that marks have corrected
    path_key: str = field(default_factory=new_key)  # stands for the request and the path
    on_overview: bool = False  # the overview is shown in place of the set
    set_key: str = field(default_factory=new_key)  # the same after any mark or setting
    is_aside: bool = False  # it was opened beside the work, and not in place of it

    @classmethod
    def of(cls, request: Request, path: SolutionPath | None) -> Position:
        """Return the answer, or the overview if the seeds fall into groups or are too many."""
        if not path:
            return cls(request)
        found = answer(solved_of(path), request.evidence).refined
        if found.list_test and request.yeses:  # they were picked for being close
            given = cls.of(request.given, request.given.compute())
            found = replace(found, list_test=given.node_set.list_test)
        members, grouping = Members.of_answer(request, found, solved_of(path)), found.grouping
        is_split = bool(grouping and (grouping.groups is None or len(grouping.groups) > 1))
        return cls(request, path, members, members, on_overview=is_split)

    def with_answer(self, request: Request, path: SolutionPath | None) -> Position:
        """Return the answer to other evidence or settings, in the same view."""
        new = self.with_seeds(request, path)
        return replace(new, on_overview=self.on_overview) if path else new

    def with_seeds(self, request: Request, path: SolutionPath | None) -> Position:
        """Return the answer to more or fewer seeds, which opens on their cards if they have any."""
        new = Position.of(request, path)
        if not (new.answer and self.answer):
            return new
        moves = Edit("find", *difference(self.node_set.nodes, new.node_set.nodes))
        result = new.answer.found
        if request.given.seeds == self.request.given.seeds and not self.answer.found.list_test:
            result = replace(result, list_test=None)  # a card's seeds were picked for being close
        found = new.answer.changed(
            found=result, moves=moves, replaces_corrections=self.is_corrected
        )
        return replace(new, shown=found, answer=found, set_key=self.set_key, is_aside=self.is_aside)

    def deeper(self, request: Request, path: SolutionPath | None) -> Position:
        """Return the same cut or corrected set on a deeper path, or else that path's answer."""
        new = self.with_answer(request, path)
        assert self.answer
        assert new.answer
        old, found, members = self.answer.found, new.answer.found, new.answer.changed(moves=None)
        # A changed copy has a new key, so that Undo returns to the shallower path.
        if self.answer.origin != "answer":
            members = self.answer.changed(eps=new.eps_for(self.answer))
        elif set(old.nodes.tolist()) == set(found.nodes.tolist()):
            found = replace(old, caveats=found.caveats, grouping=found.grouping)
            members = members.changed(found=found, eps=self.answer.eps)
        shown = self.shown.changed() if isinstance(self.shown, Members) else self.shown
        return replace(new, shown=members if self.shown is self.answer else shown, answer=members)

    def followed_by(self, path: SolutionPath | None) -> Position:
        """Return the same set on the path of its own seeds."""
        new = replace(self, path=path, path_key=new_key())
        assert self.answer
        corrected = replace(self.answer, eps=new.eps_for(self.answer))
        if self.shown is self.answer:
            return replace(new, shown=corrected, answer=corrected)
        members = self.settled().members
        shown = replace(members, eps=new.eps_for(members))
        return replace(new, shown=shown, answer=corrected)

    def settled(self) -> Position:
        """Return the same set in a form that does not depend on a path that is behind.

        The levels of a corrected set may have been found on such a path.
        """
        is_level = isinstance(self.shown, Members) and self.shown.start.level is not None
        if self.shown is self.answer or not (self.is_behind or (is_level and self.is_corrected)):
            return self
        key = self.members.key
        return replace(self, shown=replace(self._chosen(self.node_set.nodes), key=key))

    def _chosen(self, nodes: Nodes) -> Members:
        """The answer with all its marks, and one more step that leads to these nodes."""
        assert self.answer
        assert self.shown
        found = self.answer.found
        found = apply_edit(found, "choose", *difference(found.nodes, nodes))
        eps, size = self.shown.eps, self.shown.size
        return self.answer.changed(found=found, origin="edits", eps=eps, size=size, moves=None)

    def marked(self, yes: Sequence[int], no: Sequence[int], *, asked: bool) -> Position:
        """Correct the set on screen. It becomes the answer, and has all the earlier marks too."""
        request, start = self.request.with_marks(yes, no), self
        if self.shown is not self.answer and (
            self.request.marks or self.is_corrected or self.is_behind
        ):
            said = np.array(self.request.yeses, np.int64)
            start = replace(self, shown=self._chosen(np.union1d(self.node_set.nodes, said)))
        belonging, others = np.array(yes, np.int64), np.array(no, np.int64)
        found = correct(start.node_set, belonging, others, asked=asked)
        moves = Edit(
            "correct", *difference(self.node_set.nodes, found.nodes), found.edits[-1].marks
        )
        return start.edited(found, request, moves)

    @property
    def levels(self) -> ShownLevels | None:
        return self.answer.levels(self.request, self.solved) if self.answer and self.path else None

    @property
    def is_corrected(self) -> bool:
        return bool(self.answer and self.answer.edits)

    def eps_for(self, members: Members) -> float:
        """The members' own eps on this path, or a smaller one if few have entered by then."""
        solved = self.solved
        entries = solved.problem.adjacency.find_in(members.found.nodes, solved.nodes)
        entered = np.where(entries >= 0, solved.entries.eps[entries], 0)
        eps = min(members.eps, float(np.quantile(entered, 0.1))) if len(entered) else members.eps
        return solved.snap(max(eps, solved.eps[-1]))

    @cached_property
    def is_behind(self) -> bool:
        """Whether marks have changed the seeds since the path was computed."""
        seeds = {node for node, is_seed in self.request.sides.items() if is_seed}
        return bool(self.path) and seeds != set(self.solved.problem.seeds.nodes.tolist())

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
        found = with_evidence(self.solved.prefix(*self.shown), self.request.evidence)
        return replace(found, list_test=self.answer.found.list_test if self.answer else None)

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

    def edited(
        self, found: NodeSet, request: Request | None = None, moves: Edit | None = None
    ) -> Position:
        """Show the result of changing the set on screen. Marks also change the `request`."""
        members = self.members
        moves = moves or Edit("find", *difference(members.found.nodes, found.nodes))
        shown = members.changed(found=found, origin="edits", moves=moves)
        if request:
            shown = replace(shown, size=None)
            return replace(self, request=request, shown=shown, answer=shown, path_key=new_key())
        is_corrected = self.shown is self.answer
        return replace(self, shown=shown, answer=shown if is_corrected else self.answer)

    def listing(self, nodes: Nodes, origin: Origin) -> Position:
        """Show a set from elsewhere, unless these settings give the same one."""
        if set(nodes.tolist()) == set(self.node_set.nodes.tolist()):
            return self
        found = with_members(self.node_set, nodes, "saved work" if origin == "file" else origin)
        members = self.members.changed(found=found, origin=origin, moves=None)
        return replace(
            self, shown=members, answer=members if self.shown is self.answer else self.answer
        )

    def showing(self, place: Place, others: Sequence[Position] = ()) -> Position | None:
        """Return the view that the page refers to, if it lies on this position's path.

        Members are looked for in the `others` too.
        """
        found = None
        if place.members:
            held = (
                self.shown,
                self.answer,
                *(self.levels.members if self.levels else ()),
                *(e.shown for e in others if e.path_key == self.path_key),
            )
            named = (
                each for each in held if isinstance(each, Members) and each.key == place.members
            )
            if members := next(named, None):
                found = self if members is self.shown else replace(self, shown=members)
        elif place.path_key == self.path_key:
            found = self.cut_at(place.eps, place.size) if self.path and place.eps else self
        if found and found.on_overview != place.on_overview:
            return replace(found, on_overview=place.on_overview)
        return found
