"""What a position can show: a cut of its path, fixed members, or a level of its answer."""

from __future__ import annotations

import secrets
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from pprwidget.api.levels import Levels
from pprwidget.community.levels import Level, nested_levels
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.solvers.solved import Solved
from pprwidget.widget import code
from pprwidget.widget.protocol import Origin
from pprwidget.widget.state.request import Request

new_key = partial(secrets.token_hex, 8)


class Cut(NamedTuple):
    eps: float
    size: int | None = None  # None for the best cut


class Start(NamedTuple):
    """A set before the user changed it, and how it was found."""

    found: NodeSet
    request: Request
    cut: Cut | None  # None for the answer
    code: str | None  # Python that gives it, if a call can
    level: int | None = None  # its size, if it was a level


@dataclass(frozen=True, eq=False)
class Members:
    """A set that stays the same whatever becomes of the path. The page refers to it by `key`."""

    found: NodeSet
    origin: Origin
    start: Start
    eps: float  # of the cursor
    size: int | None = None  # as the user set it, before refining or editing
    moves: Edit | None = None  # what the step that led here did
    replaces_corrections: bool = False  # that step found the answer again, in place of them
    key: str = field(default_factory=new_key)
    _levels: list[ShownLevels] = field(default_factory=list, init=False)  # once they are found

    @classmethod
    def of_answer(cls, request: Request, found: NodeSet, path: Solved | None = None) -> Members:
        # find_community cannot repeat a push that was resumed.
        is_repeatable = request.is_automatic or not (path and code.resumed_eps(path))
        start = Start(found, request, None, request.code() if is_repeatable else None)
        return cls(found, "answer", start, found.eps)

    def changed(self, **changes: Any) -> Members:
        return replace(self, **{"replaces_corrections": False, **changes}, key=new_key())

    @property
    def edits(self) -> tuple[Edit, ...]:
        """The user's own, without the refining that is part of an answer."""
        return self.found.edits[len(self.start.found.edits) :]

    def levels(self, request: Request, path: Solved) -> ShownLevels:
        """Those around this answer. An answer stays with one path, so they are found once."""
        if not self._levels:
            levels, graph = nested_levels(path, self.found), request.data
            call = None if self.edits or self.start.cut or self.start.level else self.start.code
            members = []
            for at, found in enumerate(each.found for each in levels):
                written = call and f"{call.replace('find_community', 'find_levels', 1)}[{at}]"
                start = Start(found, request, None, written, len(found.nodes))
                members.append(
                    Members(found, "level", start, path.snap(max(found.eps, path.eps[-1])))
                )
            self._levels.append(
                ShownLevels(levels, members, Levels(graph, path, levels, graph.texts))
            )
        return self._levels[0]


@dataclass(frozen=True, eq=False)
class ShownLevels:
    levels: list[Level]
    members: list[Members]
    public: Levels
