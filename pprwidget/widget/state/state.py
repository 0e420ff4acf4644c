"""All that an explorer knows, as one immutable value: the work, and the view of it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from types import MappingProxyType
from typing import Any

import numpy as np

from pprwidget import _checks as checks
from pprwidget.api.community import Community, distinct_nodes
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.labels.index import is_integer
from pprwidget.solvers.node_set import NodeSet
from pprwidget.widget.protocol import PackedScene, Place, Review
from pprwidget.widget.scene.attributes import colour_choices
from pprwidget.widget.state.kept import (
    Kept,
    KeptSet,
    checked_name,
    default_name,
    free_name,
    known_name,
)
from pprwidget.widget.state.members import new_key
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.work import Visit, Work, with_visit

NO_SEEDS = "The explorer has no seeds yet. Pick one, or set explorer.seeds."


@dataclass(frozen=True, eq=False)
class State:
    """A change returns a new `State`, so a change that fails leaves the old one intact."""

    position: Position  # on screen
    work: Work
    requested: Request  # the latest. The next one builds on it, even if it is still running
    visits: tuple[Visit, ...] = ()  # for Undo
    # A long list opens on the overview before it is known to have groups.
    opened_on_overview: bool = False
    scene: PackedScene | None = None
    community: Community | None = None
    selected: list[Hashable] = field(default_factory=list)
    color_by: Hashable | None = None
    review: Review | None = None  # of the set on screen, once the page has asked for it

    @classmethod
    def of(cls, first: Position) -> State:
        return cls(first, Work(first), first.request, (), first.on_overview).at(first)

    @property
    def kept(self) -> Kept:
        return self.work.kept

    @property
    def graph(self) -> GraphData:
        return self.position.request.data

    @property
    def answer(self) -> NodeSet:
        assert self.position.answer
        return self.position.answer.found

    @property
    def reviewed(self) -> Nodes:
        review = self.review
        listed = (review["questions"], review["members"], review["outsiders"]) if review else ()
        return np.array([node for nodes in listed for node in nodes], np.int64)

    @property
    def shows_overview(self) -> bool:
        return self.position.on_overview or not self.position.path

    @property
    def shows_whole(self) -> bool:
        return self.position.set_key == self.work.whole.set_key

    def traits(self) -> dict[str, Any]:
        """Return the explorer's public traits, in the sequence in which observers are called."""
        shown = self.position.shown
        return {
            "path": self.position.path,
            "seeds": self.position.request.seeds.copy(),
            "exclude": self.position.request.excluded,
            "size_hint": self.position.request.evidence.size_hint,
            "eps": shown and shown.eps,
            "size": shown and shown.size,
            "selected": self.selected.copy(),
            "color_by": self.color_by,
            "community": self.community,
            "levels": levels.public if (levels := self.position.levels) else None,
            "kept": MappingProxyType({name: each.community for name, each in self.kept.items()}),
        }

    def shown(self) -> Community:
        """Return the set on screen, or raise ValueError if there are no seeds."""
        if self.community is None:
            raise ValueError(NO_SEEDS)
        return self.community

    def at(self, position: Position, work_key: str | None = None) -> State:
        """Return the state at a position, with its set. Undo gives an earlier work's key."""
        here, work = self.position, self.work
        if work_key is not None:
            work = next((w for w, _ in self._visited if w.key == work_key), work)
        if position is here and work is self.work and self.community is not None:
            return self
        was, now = (each.answer and each.answer.key for each in (here, position))
        is_step = work_key is None and position.set_key == here.set_key and was != now
        state = self._leaving(position, work.following(position, is_step=is_step))
        if not position.path:
            return replace(state, community=None, review=None)
        if self.community is not None and (
            position.shown is here.shown or position.node_set is here.node_set
        ):
            return state
        return replace(state, community=Community(self.graph, position.node_set), review=None)

    def _leaving(self, position: Position, work: Work) -> State:
        left, visits = Visit(self.work, self.position), self.visits
        if left.key != Visit(work, position).key:
            visits = with_visit(visits, left)
        return replace(self, position=position, work=work, visits=visits)

    @property
    def _visited(self) -> tuple[Visit, ...]:
        return Visit(self.work, self.position), *reversed(self.visits)

    def on_this_path(self, place: Place) -> Position | None:
        """Return the view that the page has moved to, unless the path has been replaced since."""
        others = [each.position for each in self._visited]
        others += [each.position for each in self.kept.values()]
        return self.position.showing(place, others)

    def find(self, place: Place) -> Position | None:
        """Return a position of the page's history, of another set of the work, or of a kept set."""
        if place.work:
            seen = [position for work, position in self._visited if work.key == place.work]
            return next(filter(None, (each.showing(place, seen) for each in seen)), None)
        kept = [each.position for each in self.kept.values()]
        own = (each.showing(place, kept) for each in (self.position, *self.work.positions))
        other = (self.opened(found) for each in kept if (found := each.showing(place)))
        return next(filter(None, own), None) or next(other, None)

    def opened(self, position: Position) -> Position:
        """Return a set from outside the work, to be shown without losing any of that."""
        return replace(position, set_key=new_key(), is_aside=self.work.has_much_to_lose)

    def with_kept(self, kept: Kept) -> State:
        """Rename, replace or forget sets, as a step that Undo takes back."""
        return self._leaving(self.position, replace(self.work, kept=kept, key=new_key()))

    def renaming(self, old: Any, new: Any) -> State:
        kept, old, new = self.kept, known_name(old, self.kept), checked_name(new)
        if new == old:
            return self
        if new in kept:
            raise ValueError(f"A set is already kept as {new!r}. Choose another name.")
        return self.with_kept({new if name == old else name: kept[name] for name in kept})

    def forgetting(self, name: Any) -> State:
        gone = known_name(name, self.kept)
        return self.with_kept({each: self.kept[each] for each in self.kept if each != gone})

    def selecting(self, nodes: Sequence[int]) -> State:
        return replace(self, selected=self.graph.labels.listed(np.array(nodes, np.int64)))

    def keeping(self, name: Any, module: int | None = None, *, replaces: bool = False) -> State:
        """Keep the set on screen, or that of one of the overview's cards."""
        if module is None:
            new = KeptSet.of(self.position, self.shown())
        elif known := self.work.current_list:
            new = KeptSet.of(known.modules[module].position)
        else:
            return self
        kept = self.kept
        name = (
            free_name(default_name(new.position), new, kept) if name is None else checked_name(name)
        )
        if name in kept and kept[name].is_same_set(new):
            return self
        if name in kept and not replaces:
            raise ValueError(
                f"Another set is already kept as {name!r}. Give another name, or replace=True."
            )
        if name in kept:
            return self.with_kept({**kept, name: new})

        # Undo must not lose a set that was kept later, so each earlier work gets it too.
        @cache
        def added(work: Work) -> Work:
            return replace(work, kept={**work.kept, free_name(name, new, work.kept): new})

        visits = tuple(Visit(added(work), position) for work, position in self.visits)
        return replace(self, work=added(self.work), visits=visits)

    def with_trait(self, name: str, value: Any) -> State:
        """Check a value for a trait that needs no new answer, and return the state with it."""
        graph, position = self.graph, self.position
        if name == "selected":
            return replace(self, selected=graph.labels.listed(distinct_nodes(graph, value)))
        if name == "color_by":
            names = list(colour_choices(graph))
            if value is None or (isinstance(value, Hashable) and value in names):
                return replace(self, color_by=value)
            raise ValueError(f"color_by must be None or one of {names}, but it is {value!r}.")
        if position.shown is None:
            if value is not None:
                raise ValueError(NO_SEEDS)
            return self
        solved, eps, size = position.solved, position.shown.eps, position.shown.size
        if name == "eps":
            eps = value
        elif (size := value) is not None:
            support = len(solved.values(eps))
            is_answer = position.shown is position.answer
            if is_answer and is_integer(size) and support < size <= len(solved.nodes):
                # The user did not choose this eps, so move to the smallest, where the size fits.
                eps, support = float(solved.eps[-1]), len(solved.nodes)
            size = checks.whole_number(f"At eps={eps:.3g}, size", size, 1, support)
        cut = position.cut_at(eps, size)
        return self if cut is position else self.at(replace(cut, on_overview=False))
