"""The modules of a list of seeds, for the overview's cards."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pprwidget.api.batch.find_modules import module_sets
from pprwidget.api.modules import Modules
from pprwidget.engine.sets import Nodes
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.widget.serialization import text
from pprwidget.widget.state.position import Members, Position
from pprwidget.widget.state.request import Request


@dataclass(frozen=True, eq=False)
class Module:
    """A group of seeds, and the latest position that the user reached from its card."""

    first_request: Request
    position: Position  # it has no path until it is opened
    p: float  # of the first seeds: those that the user marks are no random draw

    @property
    def is_reseeded(self) -> bool:
        first = self.first_request.data.labels.nodes(self.first_request.seeds)
        return set(first.tolist()) != set(self.position.node_set.seeds.tolist())


@dataclass(frozen=True, eq=False)
class SeedList:
    """A list of seeds, split as `find_modules` splits it."""

    whole: Position  # that of all the seeds together
    modules: tuple[Module, ...] = ()
    seeds: tuple[int, ...] = ()
    error: str = ""  # why it could not be split

    @cached_property
    def unplaced(self) -> Nodes:
        """The list's seeds that no module has as a seed, after any marks."""
        placed = [seed for each in self.modules for seed in each.position.node_set.seeds.tolist()]
        return np.setdiff1d(np.array(self.seeds, np.int64), placed)

    @cached_property
    def public(self) -> Modules:
        sets = [each.position.node_set for each in self.modules]
        p_values = [each.p for each in self.modules]
        reseeded = [at for at, each in enumerate(self.modules) if each.is_reseeded]
        return Modules(self.whole.request.data, sets, p_values, self.unplaced, reseeded)

    def holds(self, position: Position) -> bool:
        """Whether the position is that of the whole list, or was reached from one of its cards."""
        return self.whole.path_key in (position.path_key, position.list_key)

    def following(self, position: Position) -> SeedList:
        """Return the list with the user's latest position on it, to come back to."""
        if position.path_key == self.whole.path_key:
            return replace(self, whole=position)
        if not self.holds(position) or (at := position.module) is None:
            return self
        module = replace(self.modules[at], position=replace(position, on_overview=False))
        return replace(self, modules=(*self.modules[:at], module, *self.modules[at + 1 :]))

    def request_of(self, seeds: Nodes) -> Request:
        """Return the request for a module, or for a seed that fits none."""
        request = self.whole.request
        labels = request.data.labels.listed(seeds)
        given = request.seeds
        part = {label: given[label] for label in labels} if isinstance(given, dict) else labels
        # The hint was about all the seeds together.
        return request.with_seeds(part).with_trait("size_hint", None)


def split(whole: Position, earlier: SeedList | None, report: Callable[[float], object]) -> SeedList:
    """Find the modules. One that the `earlier` list has too keeps its marks.

    `report` hears of the share that is done, and may raise to cancel.
    """
    request, done = whole.request, 0
    seeds = resolve_seeds(request.data, request.seeds, request.options.get("seed_weights"))

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        report(done / (2 * len(seeds.nodes)))

    evidence = replace(request.evidence, size_hint=None)
    try:
        sets, p_values, _ = module_sets(
            request.data, seeds, request.solver, request.solver_options, evidence, advance
        )
    except ValueError as error:
        return SeedList(whole, error=text(error))
    result, modules = SeedList(whole, seeds=tuple(seeds.nodes.tolist())), []
    for at, (found, p) in enumerate(zip(sets, p_values, strict=True)):
        part = result.request_of(found.seeds)
        members, known = Members.of_answer(part, found), earlier.modules if earlier else ()
        same = (each.position for each in known if each.first_request == part)
        position = next(same, None) or Position(part, None, members, members)
        modules.append(Module(part, replace(position, list_key=whole.path_key, module=at), p))
    return replace(result, modules=tuple(modules))
