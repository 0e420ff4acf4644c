"""The modules of a list of seeds, for the overview's cards."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pprwidget.api.batch.find_modules import module_sets
from pprwidget.api.makeup import headline, makeup
from pprwidget.api.path import solved_of
from pprwidget.community.verdict import judge_set
from pprwidget.engine.sets import Nodes
from pprwidget.solvers.node_set import NodeSet
from pprwidget.widget.answer import leading_members, named
from pprwidget.widget.serialization import Message, text
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request

_MAX_DRAWN = 60  # members, of which at most half are seeds


@dataclass(frozen=True, eq=False)
class Module:
    """A group of seeds and its set. Both follow what the user does after opening it."""

    first_request: Request
    position: Position  # it has no path until it is opened
    found: NodeSet

    @cached_property
    def described(self) -> Message:
        graph, found = self.first_request.data, self.found
        leading = leading_members(graph, found.nodes)
        is_seed = np.isin(leading, found.seeds)
        seeds, others = leading[is_seed], leading[~is_seed]
        stars = seeds[: _MAX_DRAWN // 2]
        drawn = np.concatenate([stars, others])[:_MAX_DRAWN]
        tails, heads, _ = graph.adjacency.edges_among(drawn)
        return {
            "position": self.position.to_message(),
            "verdict": judge_set(found).verdict,
            "nodes": found.nodes.tolist(),
            "labels": list(map(text, graph.labels.listed(found.nodes))),
            "seedNodes": found.seeds.tolist(),
            "seeds": named(graph, seeds),
            "others": named(graph, others),
            "makeup": text(headline(makeup(graph, found.nodes))) if len(found.nodes) else "",
            "drawing": {
                "nNodes": len(drawn),
                "nSeeds": len(stars),
                "ends": np.column_stack([tails, heads]).ravel().tolist(),
            },
        }


@dataclass(frozen=True, eq=False)
class SeedList:
    """A list of seeds, split as `find_modules` splits it."""

    whole: Position  # that of all the seeds together
    modules: tuple[Module, ...] = ()
    unplaced: tuple[int, ...] = ()
    error: str = ""  # why it could not be split

    def holds(self, position: Position) -> bool:
        """Whether the position is that of the whole list, or was reached from one of its cards."""
        return self.whole.path_key in (position.path_key, position.list_key)

    def following(self, position: Position) -> SeedList:
        """Return the list with the user's latest position on it, to come back to."""
        if position.path_key == self.whole.path_key:
            return replace(self, whole=position)
        if not self.holds(position) or (at := position.module) is None:
            return self
        moved = replace(position, on_overview=False)
        module = Module(self.modules[at].first_request, moved, position.node_set)
        return replace(self, modules=(*self.modules[:at], module, *self.modules[at + 1 :]))

    def position_of(self, seeds: Nodes, module: int | None) -> Position:
        """Return where a module or an unplaced seed opens. Its path has yet to be computed."""
        request = self.whole.request
        labels = request.data.labels.listed(seeds)
        given = request.seeds
        part = {label: given[label] for label in labels} if isinstance(given, dict) else labels
        # The hint was about all the seeds together.
        request = request.with_seeds(part).with_trait("size_hint", None)
        return Position(
            request, None, on_recommended=True, list_key=self.whole.path_key, module=module
        )


def split(whole: Position, earlier: SeedList | None, report: Callable[[float], object]) -> SeedList:
    """Find the modules. One that the `earlier` list has too keeps its marks.

    `report` hears of the share that is done, and may raise to cancel.
    """
    assert whole.path
    request, seeds, done = whole.request, solved_of(whole.path).problem.seeds, 0

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        report(done / (2 * len(seeds.nodes)))

    evidence = replace(request.evidence, size_hint=None)
    try:
        sets, unplaced = module_sets(
            request.data, seeds, request.solver, request.solver_options, evidence, advance
        )
    except ValueError as error:
        return SeedList(whole, error=text(error))
    result, modules = SeedList(whole, unplaced=tuple(unplaced.tolist())), []
    for at, found in enumerate(sets):
        position = result.position_of(found.seeds, at)
        known = earlier.modules if earlier else ()
        same = next((each for each in known if each.first_request == position.request), None)
        if same:
            moved = replace(same.position, list_key=whole.path_key, module=at)
            modules.append(replace(same, position=moved))
        else:
            modules.append(Module(position.request, position, found))
    return replace(result, modules=tuple(modules))
