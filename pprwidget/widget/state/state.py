"""Everything that an explorer shows, as one immutable value, with the sets that were kept."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from types import MappingProxyType
from typing import Any

import numpy as np

from pprwidget import _checks as checks
from pprwidget.api.community import Community, distinct_nodes, labelled_set_of
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.membership import membership
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.labels.index import is_integer
from pprwidget.solvers.node_set import NodeSet
from pprwidget.widget.names import leading_members
from pprwidget.widget.protocol import PackedScene, Review
from pprwidget.widget.scene.attributes import column_names, short_names
from pprwidget.widget.serialization import text
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.seed_list import SeedList

NO_SEEDS = "The explorer has no seeds yet. Pick one, or set explorer.seeds."


@dataclass(frozen=True, eq=False)
class State:
    """A change returns a new `State`, so a change that fails leaves the old one intact."""

    position: Position
    scene: PackedScene | None = None
    community: Community | None = None
    selected: list[Hashable] = field(default_factory=list)
    color_by: Hashable | None = None
    kept: dict[str, KeptSet] = field(default_factory=dict)
    review: Review | None = None  # of the set on screen, once the page has asked for it
    seed_list: SeedList | None = None  # the last one that was split; Undo may come back to it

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
    def current_list(self) -> SeedList | None:
        """The list that the seeds on screen are, or are a module of, once it has been split."""
        return self.seed_list if self.seed_list and self.seed_list.holds(self.position) else None

    @property
    def lacks_modules(self) -> bool:
        """Whether the seeds may lie in different communities, and have not been split."""
        return bool(self.position.path and self.answer.grouping and not self.current_list)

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
            "kept": MappingProxyType({name: each.community for name, each in self.kept.items()}),
        }

    def shown(self) -> Community:
        """Return the set on screen, or raise ValueError if there are no seeds."""
        if self.community is None:
            raise ValueError(NO_SEEDS)
        return self.community

    def at(self, position: Position) -> State:
        """Return the state at a position, with that position's set computed."""
        here = self.position
        if position is here and self.community is not None:
            return self
        state = replace(self, position=position)
        if self.seed_list:
            state = replace(state, seed_list=self.seed_list.following(position))
        if not position.path:
            return replace(state, community=None, review=None)
        if self.community is not None and (
            position.shown is here.shown or position.node_set is here.node_set
        ):
            return state
        return replace(state, community=Community(self.graph, position.node_set), review=None)

    def with_kept(self, name: Any, module: int | None = None) -> State:
        """Keep the set on screen, or that of one of the overview's cards."""
        if module is None:
            kept = KeptSet(replace(self.position, on_overview=False), self.shown())
        elif self.current_list:
            card = self.current_list.modules[module]
            kept = KeptSet(card.position, Community(self.graph, card.position.node_set))
        else:
            return self
        if kept.community.size == 0:
            raise ValueError("The set is empty, so there is nothing to keep.")
        return replace(self, kept={**self.kept, _kept_name(name, kept, self.kept): kept})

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


@dataclass(frozen=True, eq=False)
class KeptSet:
    """A set that the user has kept under a name, and the position that gives it."""

    position: Position
    community: Community


def _kept_name(name: Any, kept: KeptSet, taken: Mapping[str, KeptSet]) -> str:
    """Check the user's name for a set, or for None make up an unused one."""
    if name is None:
        labelled = labelled_set_of(kept.community)
        seeds = labelled.node_set.seeds
        if kept.position.request.is_sampled:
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
