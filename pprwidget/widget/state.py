"""All that an explorer shows, as one value. A change makes a new one, so none is half made."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any

from pprwidget import _checks as checks
from pprwidget.graph.store.parts import Parts
from pprwidget.inputs.labels import is_integer
from pprwidget.insights.answer import answer
from pprwidget.results.community import Community, distinct_nodes
from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.widget.columns import column_names
from pprwidget.widget.request import Request
from pprwidget.widget.wire import Message

NO_SEEDS = "The explorer has no seeds yet. Pick one, or set explorer.seeds."


@dataclass(frozen=True)
class Stop:
    """A path, the request behind it, and where on it to stand. With no eps, on its answer."""

    request: Request
    path: SolutionPath | None
    eps: float | None = None
    size: int | None = None
    on_recommended: bool = False


@dataclass(frozen=True, eq=False)
class State:
    stop: Stop
    scene: Message | None = None
    community: Community | None = None
    selected: list[Hashable] = field(default_factory=list)
    color_by: Hashable | None = None

    @property
    def graph(self) -> Parts:
        return self.stop.request.parts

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
        }

    def at(self, stop: Stop, scene: Message | None) -> State:
        path, eps, size, community = stop.path, stop.eps, stop.size, None
        if path and eps is not None and not stop.on_recommended:
            if size is not None and size > len(solved_of(path).values(eps)):
                stop = replace(stop, size=None)
            community = path.community(eps, size=stop.size)
        elif path:
            community = Community(self.graph, answer(solved_of(path)))
            stop = replace(stop, eps=community.eps, size=None, on_recommended=True)
        return replace(self, stop=stop, scene=scene, community=community)

    def cut_at(self, eps: float | None, size: int | None, on_recommended: bool = False) -> State:
        stop = self.stop
        if (eps, size, on_recommended) == (stop.eps, stop.size, stop.on_recommended):
            return self
        return self.at(replace(stop, eps=eps, size=size, on_recommended=on_recommended), self.scene)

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
