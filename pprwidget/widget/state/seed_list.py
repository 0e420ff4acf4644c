"""The modules of a list of seeds, for the overview's cards."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from pprwidget.api.batch.find_modules import module_sets
from pprwidget.api.modules import Modules
from pprwidget.community.marks import replayed
from pprwidget.engine.sets import Nodes
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.widget.serialization import text
from pprwidget.widget.state.members import Members
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request

Side = TypeVar("Side")


@dataclass(frozen=True, eq=False)
class Module:
    """A group of seeds, and the latest position that the user reached from its card."""

    first_request: Request
    position: Position  # it has no path until it is opened
    p: float  # of the first seeds: those that the user marks are no random draw

    @property
    def is_changed(self) -> bool:
        """Whether the user has said anything about it."""
        return self.position.is_corrected or not _is_same(self.position.request, self.first_request)

    @property
    def is_reseeded(self) -> bool:
        first = self.first_request.data.labels.nodes(self.first_request.seeds)
        return set(first.tolist()) != set(self.position.node_set.seeds.tolist())


@dataclass(frozen=True, eq=False)
class SeedList:
    """A list of seeds, split as `find_modules` splits it."""

    request: Request  # of all the seeds together, without any marks on that set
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
        said = [each.position.request.yeses for each in self.modules]
        return Modules(self.request.data, sets, p_values, self.unplaced, reseeded, said)

    def following(self, position: Position) -> SeedList:
        """Return the list with the user's latest position on one of its cards."""
        keys = [each.position.set_key for each in self.modules]
        if position.set_key not in keys:
            return self
        at = keys.index(position.set_key)
        module = replace(self.modules[at], position=replace(position, on_overview=False))
        return replace(self, modules=(*self.modules[:at], module, *self.modules[at + 1 :]))

    def request_of(self, seeds: Nodes) -> Request:
        """Return the request for a module, or for a seed that fits none."""
        labels, given = self.request.data.labels.listed(seeds), self.request.seeds
        part = {label: given[label] for label in labels} if isinstance(given, dict) else labels
        return self.request.with_seeds(part)


def split(
    request: Request, earlier: SeedList | None, report: Callable[[float], object]
) -> SeedList:
    """Find the modules, and bring over what the user said about those of an `earlier` list.

    `report` hears of the share that is done, and may raise to cancel.
    """
    seeds = resolve_seeds(request.data, request.seeds, request.options.get("seed_weights"))
    known, done = earlier.modules if earlier else (), 0

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        report(done / (2 * len(seeds.nodes)))

    result = SeedList(request, seeds=tuple(seeds.nodes.tolist()))
    try:
        sets, p_values, _ = module_sets(
            request.data, seeds, request.solver, request.solver_options, request.evidence, advance
        )
    except ValueError as error:
        return replace(result, modules=known, error=text(error))
    parts = [result.request_of(found.seeds) for found in sets]
    # Each changed module goes to the new one that has most of its seeds, or else stays as it is.
    heirs: list[list[Module]] = [[] for _ in parts]
    left = []
    for old in (each for each in known if each.is_changed):
        own = [node for node, is_seed in old.first_request.sides.items() if is_seed]
        if any(shared := [np.isin(found.seeds, own).sum() for found in sets]):
            heirs[int(np.argmax(shared))].append(old)
        elif np.isin(own, seeds.nodes).any():
            left.append(old)
    modules = []
    for part, found, p, olds in zip(parts, sets, p_values, heirs, strict=True):
        members = Members.of_answer(part, found)
        same = (each.position for each in known if _is_same(each.first_request, part))
        position = next(same, None) if len(olds) < 2 else None
        if position is None or any(old.position is not position for old in olds):
            position = _with_changes(
                Position(part, None, members, members), olds, lambda _: advance(0)
            )
        modules.append(Module(part, position, p))
    return replace(result, modules=(*modules, *left))


def _is_same(first: Request, second: Request) -> bool:
    """The seeds of saved work may come in another order."""
    are_masses = isinstance(first.seeds, dict) or isinstance(second.seeds, dict)
    return first.sides == second.sides and first == (
        second if are_masses else replace(second, seeds=first.seeds)
    )


def _with_changes(new: Position, olds: list[Module], report: Callable[[float], object]) -> Position:
    """Say to a new module, in the same order, all that was said to the old ones."""
    first = new.request
    for old in olds:
        assert old.position.answer
        # The answer may have been found again, from further seeds or for a rough size.
        start, was = old.position.answer.start.request, old.first_request.sides
        given = start.given.sides
        changes = {
            node: given.get(node) for node in was | given if given.get(node) != was.get(node)
        }
        marks = _not_given_since(start.marks, old, new)
        first = _marked(first.with_given(_not_given_since(changes, old, new)), marks)
        if (hint := start.evidence.size_hint or 0) >= len(first.seeds):
            first = first.with_trait("size_hint", hint)
    if first.seeds and first != new.request:
        position = replace(Position.of(first, first.compute()), on_overview=False)
    else:
        position = new
    for old in (each for each in olds if each.position.is_corrected):
        assert old.position.answer
        said = _not_given_since(old.position.request.marks, old, new)
        skipped = np.array(
            [node for node in old.position.request.marks if node not in said], np.int64
        )
        found = replayed(position.node_set, old.position.answer.edits, skipped, report)
        position = position.edited(found, _marked(position.request, said))
    return position


def _not_given_since(sides: dict[int, Side], old: Module, new: Position) -> dict[int, Side]:
    """Leave out the nodes that have since been made seeds of the list, or excluded from it."""
    was, now = old.first_request.sides, new.request.sides
    return {node: side for node, side in sides.items() if now.get(node) in (None, was.get(node))}


def _marked(request: Request, marks: dict[int, bool]) -> Request:
    return request.with_marks(*([n for n in marks if marks[n] == side] for side in (True, False)))
