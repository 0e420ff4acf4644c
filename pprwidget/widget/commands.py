"""The user's commands. Each changes the state at once, or has the controller compute a path."""

from collections.abc import Sequence
from dataclasses import replace
from typing import assert_never

import msgspec
import numpy as np

from pprwidget.api.community import labelled_set_of
from pprwidget.api.path import SolutionPath
from pprwidget.community.marks import only_marked
from pprwidget.community.refine import refine
from pprwidget.engine.sets import Nodes
from pprwidget.graph.evidence import NO_EVIDENCE
from pprwidget.widget import protocol as p
from pprwidget.widget.controller import Controller
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request

_PATH_DROPPED = (
    "That path is too far back, and has been dropped to save memory. Set its seeds again."
)
_NO_SEED = "That would leave no seed. First say Yes to a node that does belong."


class NoChange(ValueError):
    """Tells the user why a command changed nothing. It is not shown as an error."""


def act(controller: Controller, command: p.Action) -> None:
    state, requested = controller.state, controller.state.requested
    match command:
        case p.Visit(place):
            if not (position := state.find(place)):
                raise ValueError(_PATH_DROPPED)
            controller.go_to(position, place.work)
        case p.Mark(yes, no, asked):
            mark(controller, yes, no, asked=asked)
        case p.Unmark(nodes):
            _unmark(controller, nodes)
        case p.Hint(size):
            controller.find_again(requested.with_trait("size_hint", size).checked())
            controller.wait_briefly()
        case p.Settings():
            given = msgspec.structs.asdict(command).items()
            changes = {name: each for name, each in given if each is not msgspec.UNSET}
            controller.find_again(requested.with_options(**changes))
        case p.OnNode():
            _on_node(controller, command)
        case p.Open(module):
            if known := state.work.current_list:
                controller.go_to(known.modules[module].position)
        case p.Press():
            _press(controller, command)
        case p.Keep(name, module, replaces):
            controller.state = state.keeping(name, module, replaces=replaces)
        case p.Rename(old, new):
            controller.state = state.renaming(old, new)
        case p.Forget(name):
            if name in state.kept:  # another page may have been quicker
                controller.state = state.forgetting(name)
        case _:
            assert_never(command)


def _on_node(controller: Controller, command: p.OnNode) -> None:
    state, node, nodes = controller.state, command.node, [*command.others, command.node]
    match command.action:
        case "seed":
            controller.start(_from_seeds(state.requested, nodes))
        case "add":
            add_seeds(controller, nodes, as_list=bool(command.others))
        case "explore":  # a set of the survey, which the explorer's own settings may not give
            request = replace(_from_seeds(state.requested, [node]), is_sampled=True)
            _open(controller, request, controller.overview.survey.members_of(node))
        case "open" if known := state.work.current_list:
            _open(controller, known.request_of(np.array([node])))
        case "similar" if (path := state.position.path) and state.position.solved.entry_of(
            node
        ) is not None:
            labels = state.graph.labels
            similar = labels.nodes(path.similar(labels.label(node)).index[::-1])
            controller.state = state.selecting([*similar.tolist(), node])


def _press(controller: Controller, command: p.Press) -> None:
    state, here = controller.state, controller.state.position
    match command.button:
        case "deeper" if here.path:
            earlier = None if here.is_behind else here.path
            controller.find_again(here.request.deeper_than(here.path), Position.deeper, earlier)
        case "refine":
            found = labelled_set_of(state.shown()).node_set
            if set((refined := refine(found)).nodes.tolist()) == set(found.nodes.tolist()):
                raise NoChange("Refine changed nothing: no single move improves this set.")
            controller.state = state.at(here.edited(refined, moves=refined.edits[-1]))
        case "only" if (answer := here.answer) and here.shown is answer:
            if answer.moves and answer.moves.marks:
                controller.show_corrected(here.edited(only_marked(answer.found), here.request))
        case "review":
            controller.review()
        case "clear":
            controller.start(replace(state.requested.with_seeds([]), evidence=NO_EVIDENCE))
        case "overview":  # from a card; from another set, back to where that was opened
            whole = state.work.whole
            is_beside_set = here.is_aside and whole.path and not state.shows_whole
            controller.go_to(whole if is_beside_set else replace(whole, on_overview=True))
        case "survey":
            controller.overview.is_survey_asked_for = True


def add_seeds(controller: Controller, nodes: Sequence[int], *, as_list: bool) -> None:
    """Add seeds to the set on screen. On the overview, or `as_list`, they may open on cards."""
    state, request = controller.state, controller.state.requested
    if request.is_sampled:  # the survey picked that seed, and the user never chose it
        request = request.with_seeds([])
    may_open_cards = state.shows_overview or (as_list and state.shows_whole)
    step = Position.with_seeds if may_open_cards else Position.with_answer
    controller.find_again(request.with_given(dict.fromkeys(nodes, True)), step)


def mark(controller: Controller, yes: Sequence[int], no: Sequence[int], *, asked: bool) -> None:
    """Correct the set on screen at once. Its new path follows."""
    controller.state.shown()
    here = controller.state.position
    if not here.request.with_marks(yes, no).seeds:
        raise NoChange(_NO_SEED)
    if len(yes) + len(no):
        controller.show_corrected(replace(here.marked(yes, no, asked=asked), on_overview=False))


def _unmark(controller: Controller, nodes: Sequence[int]) -> None:
    """Take marks back, and apply the later ones again. If it began with them, find it again."""
    state, here = controller.state, controller.state.position
    request = state.requested.without(nodes)
    if not (request.seeds or state.shows_whole):
        raise NoChange(_NO_SEED)
    if request == state.requested:
        return
    answer, is_current = here.answer, state.requested == here.request
    first = answer.start.request.sides if answer else {}
    if answer and is_current and all(first.get(n) == request.sides.get(n) for n in nodes):
        controller.replay(request, answer.found, np.array(nodes, np.int64))
        controller.wait_briefly()
    else:
        controller.find_again(request)


def _from_seeds(request: Request, nodes: Sequence[int]) -> Request:
    """The hint was about another community, so it goes. The other excluded nodes stay."""
    fresh = request.with_seeds([]).with_trait("size_hint", None)
    return fresh.with_given(dict.fromkeys(nodes, True))


def _open(controller: Controller, request: Request, listed: Nodes | None = None) -> None:
    """Show a set beside the work, as it was left if it has been changed before."""
    work = controller.state.work
    for known in (*work.asides, work.whole) if work.has_much_to_lose else ():
        if known.request.given.seeds == request.seeds:
            controller.go_to(replace(known, on_overview=False))
            return

    def position(path: SolutionPath | None) -> Position:
        found = Position.of(request, path)
        if listed is not None:
            allowed = listed[~np.isin(listed, request.evidence.excluded_nodes)]
            found = found.listing(allowed, "survey")
        return controller.state.opened(found)

    controller.start(request, position)
