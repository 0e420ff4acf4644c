"""Correcting a set by Yes and No. See docs/background/marks.md."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pprwidget.community.cohesion import ties_into
from pprwidget.community.edits import apply_edit, with_members
from pprwidget.community.mark_model import MarkModel
from pprwidget.community.refine import refine
from pprwidget.engine.sets import Nodes
from pprwidget.solvers.node_set import Edit, Mark, NodeSet


def correct(found: NodeSet, yes: Nodes, no: Nodes, *, asked: bool = False) -> NodeSet:
    """Move the marked nodes, and others too if that is expected to bring the set nearer the truth.

    A Yes only adds and a No only removes. `yes` and `no` must have no node in common.
    """
    if not (marks := weighed(found, yes, no, asked=asked)):
        return found
    marked = result = with_marks(found, marks)
    for belongs in (True, False):
        if any(each.belongs == belongs and (asked or each.size) for each in marks):
            others = MarkModel(result).best_move(belongs=belongs, is_cautious=not asked)
            nodes = np.r_[result.nodes, others] if belongs else _cut_down(found, result, others)
            result = with_members(result, nodes, found.listed_by)
    if result is marked:
        return marked
    edit = Edit("correct", *difference(found.nodes, result.nodes), marks)
    return replace(result, edits=(*found.edits, edit))


def weighed(found: NodeSet, yes: Nodes, no: Nodes, *, asked: bool) -> tuple[Mark, ...]:
    """The marks, sorted by node, with what each says about the set that it was made on."""
    graph, members, size = found.adjacency, found.nodes, len(found.nodes)
    nodes = np.unique(np.concatenate([yes, no]))
    # A No on a firm member says more than one on a member that barely belongs.
    firmness = ties_into(graph, members, members) ** 2 / np.maximum(graph.degrees[members], 1e-300)
    marks = []
    columns = nodes, np.isin(nodes, yes), graph.find_in(nodes, members)
    for node, belongs, at in zip(*(each.tolist() for each in columns), strict=True):
        if asked:
            marks.append(Mark(node, belongs, True, 1.0, 0))
        elif belongs == (at >= 0):
            marks.append(Mark(node, belongs, False, 0.0, 0))
        elif belongs:
            marks.append(Mark(node, True, False, 0.0, max(size, 1)))
        else:
            below = (firmness < firmness[at]).mean() + (firmness == firmness[at]).mean() / 2
            marks.append(Mark(node, False, False, float(below), size))
    return tuple(marks)


def with_marks(found: NodeSet, marks: tuple[Mark, ...], others: Edit | None = None) -> NodeSet:
    """Record the marks and move only their nodes, and any `others` that a saved edit moved."""
    yes, no = sides(marks)
    if others:
        yes, no = np.r_[others.added, _without(yes, others.added)], np.r_[no, others.removed]
    nodes = np.r_[_without(found.nodes, no), _without(yes, found.nodes)]
    if len(nodes) == 0:
        raise ValueError("That would leave the set empty. Keep at least one member.")
    edit = Edit("correct", *difference(found.nodes, nodes), marks)
    first = found.nodes if found.first is None else found.first
    result = replace(found, edits=(*found.edits, edit), first=first)
    is_same = len(edit.added) + len(edit.removed) == 0
    return result if is_same else with_members(result, nodes, found.listed_by)


def only_marked(found: NodeSet) -> NodeSet:
    """Take back what the last marks did to other nodes. They then count only as exceptions."""
    yes, no = sides(found.edits[-1].marks)
    before = _before(found, len(found.edits) - 1)
    return correct(apply_edit(before, "edit", yes, no), yes, no)


def unmarked(found: NodeSet, nodes: Nodes, report: Callable[[float], object]) -> NodeSet:
    """The set as if these nodes had never been marked: later steps are taken again."""
    is_named = (np.isin(_named(edit), nodes).any() for edit in found.edits)
    at = next((at for at, each in enumerate(is_named) if each), len(found.edits))
    return replayed(_before(found, at), found.edits[at:], nodes, report)


def replayed(
    found: NodeSet, edits: Sequence[Edit], skipped: Nodes, report: Callable[[float], object]
) -> NodeSet:
    """Take the steps again on another set, without what they said of the `skipped` nodes.

    `report` hears of the share that is done, and may raise to cancel.
    """
    for at, edit in enumerate(edits):
        report(at / len(edits))
        if edit.marks:
            yes, no = (_without(each, skipped) for each in sides(edit.marks))
            found = correct(found, yes, no, asked=edit.marks[0].was_asked)
        elif edit.action == "refine":
            found = refine(found)
        else:
            unsaid = np.intersect1d(_named(edit), skipped)
            added, removed = _without(edit.added, unsaid), _without(edit.removed, unsaid)
            if edit.action == "choose":  # of another set, it may contradict this one's marks
                added, removed = _without(added, found.excluded), _without(removed, yeses(found))
            found = apply_edit(found, edit.action, added, removed)
    return found


def _named(edit: Edit) -> Nodes:
    """The nodes that the user named in a step, unlike those that only moved with it."""
    return np.concatenate(
        (edit.added, edit.removed) if edit.action == "edit" else sides(edit.marks)
    )


def yeses(found: NodeSet) -> Nodes:
    """The nodes whose latest mark, in the set's own steps, is Yes."""
    said = {mark.node: mark.belongs for edit in found.edits for mark in edit.marks}
    return np.array([node for node, belongs in said.items() if belongs], np.int64)


def sides(marks: tuple[Mark, ...]) -> tuple[Nodes, Nodes]:
    """The nodes marked Yes, and those marked No."""
    yes, no = ([mark.node for mark in marks if mark.belongs == side] for side in (True, False))
    return np.array(yes, np.int64), np.array(no, np.int64)


def _before(found: NodeSet, n_edits: int) -> NodeSet:
    """The set as it was after its first `n_edits` edits."""
    nodes, edits = _undone(found.nodes, found.edits[n_edits:]), found.edits[:n_edits]
    starts = [at for at, edit in enumerate(edits) if edit.marks][:1]
    starts += [at + 1 for at, edit in enumerate(edits) if edit.is_new_start]
    first = _undone(nodes, edits[starts[-1] :]) if starts else None
    return with_members(replace(found, edits=edits, first=first), nodes, found.listed_by)


def _undone(nodes: Nodes, edits: Sequence[Edit]) -> Nodes:
    for edit in reversed(edits):
        nodes = np.r_[_without(nodes, edit.added), _without(edit.removed, nodes)]
    return nodes


def _cut_down(before: NodeSet, marked: NodeSet, removed: Nodes) -> Nodes:
    """Unmarked members that are left with no tie to the set, where they had one, go too."""
    graph, nodes = before.adjacency, _without(marked.nodes, removed)
    is_cut_off = (ties_into(graph, nodes, nodes) == 0) & (ties_into(graph, nodes, before.nodes) > 0)
    kept = nodes[~is_cut_off | np.isin(nodes, marked.seeds)]
    return next(each for each in (kept, nodes, marked.nodes) if len(each))


def _without(nodes: Nodes, others: Nodes) -> Nodes:
    return nodes[~np.isin(nodes, others)]


def difference(before: Nodes, after: Nodes) -> tuple[Nodes, Nodes]:
    """The nodes that joined, and those that left."""
    return _without(after, before), _without(before, after)
