"""All that an explorer shows, as one value. A change makes a new one, so none is half made."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any

from pprwidget import _checks as checks
from pprwidget.graph.data import GraphData
from pprwidget.insights.answer import answer
from pprwidget.labels.index import is_integer
from pprwidget.results.community import Community, distinct_nodes, labelled_set_of
from pprwidget.results.path import solved_of
from pprwidget.widget.columns import column_names
from pprwidget.widget.edits import Step, applied
from pprwidget.widget.keeping import Kept, new_name
from pprwidget.widget.stop import Stop
from pprwidget.widget.wire import Message

NO_SEEDS = "The explorer has no seeds yet. Pick one, or set explorer.seeds."


@dataclass(frozen=True, eq=False)
class State:
    stop: Stop
    scene: Message | None = None
    community: Community | None = None
    selected: list[Hashable] = field(default_factory=list)
    color_by: Hashable | None = None
    kept: dict[str, Kept] = field(default_factory=dict)

    @property
    def graph(self) -> GraphData:
        return self.stop.request.data

    def traits(self) -> dict[str, Any]:
        """The explorer's public traits, in the order that observers hear of them."""
        return {
            "path": self.stop.path,
            "seeds": self.stop.request.seeds.copy(),
            "eps": self.stop.eps,
            "size": self.stop.size,
            "selected": self.selected.copy(),
            "color_by": self.color_by,
            "community": self.community,
            "kept": MappingProxyType({name: each.community for name, each in self.kept.items()}),
        }

    def shown(self) -> Community:
        if self.community is None:
            raise ValueError(NO_SEEDS)
        return self.community

    def at(self, stop: Stop, scene: Message | None) -> State:
        path, eps, size, community = stop.path, stop.eps, stop.size, None
        if path and eps is not None and not stop.on_recommended:
            if size is not None and size > len(solved_of(path).values(eps)):
                stop = replace(stop, size=None)
            community = path.community(eps, size=stop.size)
        elif path:
            community = Community(self.graph, answer(solved_of(path)))
            stop = replace(stop, eps=community.eps, size=None, on_recommended=True)
        if community is not None and stop.edits:
            community = Community(
                self.graph, applied(labelled_set_of(community).node_set, stop.edits)
            )
        return replace(self, stop=stop, scene=scene, community=community)

    def moved_to(self, stop: Stop) -> State:
        """Elsewhere on the same path."""
        return self if stop.spot() == self.stop.spot() else self.at(stop, self.scene)

    def edited(self, step: Step) -> State:
        return self.moved_to(replace(self.stop, edits=(*self.stop.edits, step)))

    def keeping(self, name: Any) -> State:
        if (shown := self.shown()).size == 0:
            raise ValueError("The set is empty, so there is nothing to keep.")
        name = new_name(name, labelled_set_of(shown), self.kept)
        return replace(self, kept={**self.kept, name: Kept(self.stop, shown)})

    def cut_at(self, eps: float | None, size: int | None) -> State:
        stop = self.stop
        if (eps, size, False) == (stop.eps, stop.size, stop.on_recommended):
            return self
        return self.moved_to(replace(stop, eps=eps, size=size, on_recommended=False, edits=()))

    def assigned(self, name: str, value: Any) -> State:
        """With a user's value, checked, for any trait that needs no new path."""
        graph, stop = self.graph, self.stop
        if name == "selected":
            return replace(self, selected=graph.labels.listed(distinct_nodes(graph, value)))
        if name == "color_by":
            names = list(column_names(graph))
            if value is None or (isinstance(value, Hashable) and value in names):
                return replace(self, color_by=value)
            raise ValueError(f"color_by must be None or one of {names}, but it is {value!r}.")
        if stop.path is None or stop.eps is None:
            if value is not None:
                raise ValueError(NO_SEEDS)
            return self
        solved = solved_of(stop.path)
        if name == "eps":
            return self.cut_at(solved.snap(value), stop.size)
        if value is None:
            return self.cut_at(stop.eps, None)
        support = len(solved.values(stop.eps))
        if stop.on_recommended and is_integer(value) and support < value <= len(solved.nodes):
            # Nobody chose this eps, so it gives way to a size that needs a deeper one.
            return self.cut_at(float(solved.eps[-1]), int(value))
        size = checks.whole_number(f"At eps={stop.eps:.3g}, size", value, 1, support)
        return self.cut_at(stop.eps, size)
