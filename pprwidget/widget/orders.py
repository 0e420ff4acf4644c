"""The page's orders that need no new path."""

from __future__ import annotations

from dataclasses import replace

from pprwidget.insights.refine import refine
from pprwidget.results.community import labelled_set_of
from pprwidget.results.path import solved_of
from pprwidget.widget.edits import Step
from pprwidget.widget.state import State
from pprwidget.widget.view import after_view
from pprwidget.widget.wire import Message


class Remark(Exception):
    """An order changed nothing, and the user should hear why. It is no failure."""


def after_order(state: State, order: Message) -> State:
    path = state.stop.path
    match order:
        case {"type": "view"}:
            return after_view(state, order)
        case {"type": "similar", "node": node} if path:
            if solved_of(path).entry_of(node) is not None:
                similar = path.similar(label := state.graph.labels.label(node))
                return state.assigned("selected", [*similar.index[::-1], label])
        case {"type": "edit", "edit": sent} if path:
            return state.edited(Step.read(sent))
        case {"type": "refine"}:
            found = labelled_set_of(state.shown()).node_set
            step = Step.between("refine", found.nodes, refine(found).nodes)
            if not step.added and not step.removed:
                raise Remark("Refine changed nothing: no single move improves this set.")
            return state.edited(step)
        case {"type": "keep", "name": name}:
            return state.keeping(name)
        case {"type": "forget", "name": name}:
            return replace(state, kept={k: v for k, v in state.kept.items() if k != name})
    return state
