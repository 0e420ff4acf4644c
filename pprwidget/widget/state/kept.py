"""The sets that the user has kept under a name."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from pprwidget._display import some_of
from pprwidget.api.community import Community, labelled_set_of
from pprwidget.api.description import leading_members
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.membership import long_table, membership
from pprwidget.api.summary import display_names
from pprwidget.graph.data import GraphData
from pprwidget.widget.serialization import text
from pprwidget.widget.state.position import Position


@dataclass(frozen=True, eq=False)
class KeptSet:
    """A set, and the position that gives it."""

    position: Position
    community: Community

    @classmethod
    def of(cls, position: Position, community: Community | None = None) -> KeptSet:
        settled = replace(position.settled(), on_overview=False)
        if community is None or settled.shown is not position.shown:
            community = Community(position.request.data, settled.node_set)
        if community.size == 0:
            raise ValueError("The set is empty, so there is nothing to keep.")
        return cls(settled, community)

    def is_same_set(self, other: KeptSet) -> bool:
        mine, theirs = self.position.node_set.nodes, other.position.node_set.nodes
        return set(mine.tolist()) == set(theirs.tolist())


Kept = Mapping[str, KeptSet]


def default_name(position: Position) -> str:
    """Such as "10 around Myriel"."""
    graph, found = position.request.data, position.node_set
    seeds = leading_members(graph, found.nodes)[:1] if position.request.is_sampled else found.seeds
    more = f" +{len(seeds) - 1}" if len(seeds) > 1 else ""
    return f"{len(found.nodes)} around {text(display_names(graph, seeds[:1])[0])}{more}"


def free_name(stem: str, new: KeptSet, kept: Kept) -> str:
    """The stem, with a number if another set has it."""
    names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
    return next(each for each in names if each not in kept or kept[each].is_same_set(new))


def checked_name(name: Any) -> str:
    if not isinstance(name, str) or not name.strip():
        raise ValueError(f"A set's name must be text that is not blank, but it is {name!r}.")
    if (wanted := text(name).strip()) == "node":
        raise ValueError("'node' heads the labels in an export. Choose another name.")
    return wanted


def known_name(name: Any, kept: Kept) -> str:
    if isinstance(name, str) and (known := text(name).strip()) in kept:
        return known
    others = f"The names are {some_of(list(kept))}." if kept else "No set has been kept."
    raise ValueError(f"No set is kept as {name!r}. {others}")


def kept_content(graph: GraphData, kept: Kept, *, long: bool) -> ExportContent:
    if not kept:
        raise ValueError("No set has been kept. Press Keep, or call explorer.keep(name).")
    sets = {name: labelled_set_of(each.community) for name, each in kept.items()}
    if long:
        return long_table(graph, sets, [each.position.request.yeses for each in kept.values()])
    return membership(graph, sets)
