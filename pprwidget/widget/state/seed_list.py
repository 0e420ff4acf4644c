"""The modules of a list of seeds, for the overview's cards."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from pprwidget.api.batch.find_modules import module_sets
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
        module = Module(self.modules[at].first_request, moved)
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
        sets, unplaced = module_sets(
            request.data, seeds, request.solver, request.solver_options, evidence, advance
        )
    except ValueError as error:
        return SeedList(whole, error=text(error))
    result, modules = SeedList(whole, unplaced=tuple(unplaced.tolist())), []
    for at, found in enumerate(sets):
        part = result.request_of(found.seeds)
        members, known = Members.of_answer(part, found), earlier.modules if earlier else ()
        same = (each.position for each in known if each.first_request == part)
        position = next(same, None) or Position(part, None, members, members)
        modules.append(Module(part, replace(position, list_key=whole.path_key, module=at)))
    return replace(result, modules=tuple(modules))
