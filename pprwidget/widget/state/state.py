"""Everything that an explorer shows, as one immutable value, with the sets that were kept."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from types import MappingProxyType
from typing import Any

from pprwidget import _checks as checks
from pprwidget.api.community import Community, distinct_nodes, labelled_set_of
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.membership import membership
from pprwidget.api.path import solved_of
from pprwidget.graph.data import GraphData
from pprwidget.labels.index import is_integer
from pprwidget.widget.answer import describe_answer, describe_candidates, leading_members
from pprwidget.widget.scene.attributes import column_names, short_names
from pprwidget.widget.serialization import Message, text
from pprwidget.widget.state.position import Edit, Position
from pprwidget.widget.state.seed_list import SeedList

NO_SEEDS = "The explorer has no seeds yet. Pick one, or set explorer.seeds."


@dataclass(frozen=True, eq=False)
class State:
    """A change returns a new `State`, so a change that fails leaves the old one intact."""

    position: Position
    scene: Message | None = None
    community: Community | None = None
    selected: list[Hashable] = field(default_factory=list)
    color_by: Hashable | None = None
    kept: dict[str, KeptSet] = field(default_factory=dict)
    answer: Message | None = None  # as the page gets it
    moves: Message | None = None  # who joined and left, if a mark or a hint led here
    candidates: Message | None = None  # ranked only once the page asks for them
    seed_list: SeedList | None = None  # the last one that was split; Undo may come back to it

    @property
    def graph(self) -> GraphData:
        return self.position.request.data

    @property
    def shows_overview(self) -> bool:
        return self.position.on_overview or not self.position.path

    @property
    def current_list(self) -> SeedList | None:
        """The list that the seeds on screen are, or are a module of, once it has been split."""
        return self.seed_list if self.seed_list and self.seed_list.holds(self.position) else None

    @property
    def lacks_modules(self) -> bool:
        """Whether the seeds may lie in different communities, and have not been split."""
        position = self.position
        return bool(position.path and position.answer.grouping and not self.current_list)

    def traits(self) -> dict[str, Any]:
        """Return the explorer's public traits, in the sequence in which observers are called."""
        return {
            "path": self.position.path,
            "seeds": self.position.request.seeds.copy(),
            "exclude": self.position.request.excluded,
            "size_hint": self.position.request.evidence.size_hint,
            "eps": self.position.eps,
            "size": self.position.size,
            "selected": self.selected.copy(),
            "color_by": self.color_by,
            "community": self.community,
            "kept": MappingProxyType({name: each.community for name, each in self.kept.items()}),
        }

    def shown(self) -> Community:
        """Return the set on screen, or raise ValueError if there are no seeds."""
        if self.community is None:
            raise ValueError(NO_SEEDS)
        return self.community

    def at(self, position: Position, scene: Message | None) -> State:
        """Return the state at a position on any path, with that position's set computed."""
        position = position.settled()
        state = replace(self, position=position, scene=scene, moves=None)
        if not self.answer or self.answer["pathKey"] != position.path_key:
            answer = describe_answer(position, scene) if scene else None
            state = replace(state, answer=answer, candidates=None)
        return replace(
            state,
            community=Community(self.graph, position.node_set) if scene else None,
            seed_list=self.seed_list and self.seed_list.following(position),
        )

    def with_candidates(self) -> State:
        if self.candidates or not self.position.path:
            return self
        return replace(self, candidates=describe_candidates(self.position))

    def moved_to(self, position: Position) -> State:
        """Return the state at another position on the same path."""
        return (
            self
            if position.to_message() == self.position.to_message()
            else self.at(position, self.scene)
        )

    def edited(self, edit: Edit) -> State:
        return self.moved_to(replace(self.position, edits=(*self.position.edits, edit)))

    def with_kept(self, name: Any, module: int | None = None) -> State:
        """Keep the set on screen, or that of one of the overview's cards."""
        if module is None:
            kept = KeptSet(replace(self.position, on_overview=False), self.shown())
        elif self.current_list:
            card = self.current_list.modules[module]
            kept = KeptSet(card.position, Community(self.graph, card.found))
        else:
            return self
        if kept.community.size == 0:
            raise ValueError("The set is empty, so there is nothing to keep.")
        return replace(self, kept={**self.kept, _kept_name(name, kept, self.kept): kept})

    def cut_at(self, eps: float | None, size: int | None) -> State:
        position = self.position
        if (eps, size, False) == (position.eps, position.size, position.on_recommended):
            return self
        return self.moved_to(
            replace(position, eps=eps, size=size, on_recommended=False, edits=(), on_overview=False)
        )

    def with_trait(self, name: str, value: Any) -> State:
        """Check a value for a trait that needs no new answer, and return the state with it."""
        graph, position = self.graph, self.position
        if name == "selected":
            return replace(self, selected=graph.labels.listed(distinct_nodes(graph, value)))
        if name == "color_by":
            names = list(column_names(graph))
            if value is None or (isinstance(value, Hashable) and value in names):
                return replace(self, color_by=value)
            raise ValueError(f"color_by must be None or one of {names}, but it is {value!r}.")
        if position.path is None or position.eps is None:
            if value is not None:
                raise ValueError(NO_SEEDS)
            return self
        solved = solved_of(position.path)
        if name == "eps":
            return self.cut_at(solved.snap(value), position.size)
        if value is None:
            return self.cut_at(position.eps, None)
        support = len(solved.values(position.eps))
        if position.on_recommended and is_integer(value) and support < value <= len(solved.nodes):
            # The user did not choose this eps, so move to the smallest, where the size fits.
            return self.cut_at(float(solved.eps[-1]), int(value))
        size = checks.whole_number(f"At eps={position.eps:.3g}, size", value, 1, support)
        return self.cut_at(position.eps, size)


@dataclass(frozen=True, eq=False)
class KeptSet:
    """A set that the user has kept under a name, and the position that gives it."""

    position: Position
    community: Community

    @cached_property
    def described(self) -> Message:
        found = labelled_set_of(self.community).node_set
        return {
            "labels": list(map(text, self.community.nodes)),
            "position": self.position.to_message(),
            "nodes": found.nodes.tolist(),
            "conductance": None if math.isnan(found.conductance) else found.conductance,
        }


def _kept_name(name: Any, kept: KeptSet, taken: Mapping[str, KeptSet]) -> str:
    """Check the user's name for a set, or for None make up an unused one."""
    if name is None:
        labelled = labelled_set_of(kept.community)
        seeds = labelled.node_set.seeds
        if kept.position.has_sampled_seed:
            seeds = leading_members(labelled.graph, labelled.node_set.nodes)[:1]
        more = f" +{len(seeds) - 1}" if len(seeds) > 1 else ""
        stem = f"{labelled.size} around {short_names(labelled.graph, seeds[:1])[0]}{more}"
        names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
        return next(each for each in names if each not in taken)
    if not isinstance(name, str) or not name.strip():
        raise ValueError(f"A set's name must be text that is not blank, but it is {name!r}.")
    wanted = text(name).strip()
    if wanted in taken:
        raise ValueError(f"A set is already kept as {wanted!r}. Choose another name.")
    if wanted == "node":
        raise ValueError("'node' heads the labels in an export. Choose another name.")
    return wanted


def membership_export(graph: GraphData, kept: Mapping[str, KeptSet]) -> ExportContent:
    """Return a row for each node of any kept set, and a column of ones and zeros for each set."""
    if not kept:
        raise ValueError("No set has been kept. Press Keep, or call explorer.keep(name).")
    return membership(graph, {name: labelled_set_of(each.community) for name, each in kept.items()})
