"""Correcting a set by Yes and No, and asking which node to mark next. See docs/marks.md."""

from __future__ import annotations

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


def unmarked(found: NodeSet, nodes: Nodes) -> NodeSet:
    """The set as if these nodes had never been marked: later steps are taken again."""
    named = (
        np.r_[edit.added, edit.removed] if edit.action == "edit" else np.r_[sides(edit.marks)]
        for edit in found.edits
    )
    at = next(at for at, each in enumerate(named) if np.isin(each, nodes).any())
    result = _before(found, at)
    for action, added, removed, marks in found.edits[at:]:
        moved = (_without(each, nodes) for each in (sides(marks) if marks else (added, removed)))
        if marks:
            result = correct(result, *moved, asked=marks[0].was_asked)
        else:
            result = refine(result) if action == "refine" else apply_edit(result, action, *moved)
    return result


def sides(marks: tuple[Mark, ...]) -> tuple[Nodes, Nodes]:
    """The nodes marked Yes, and those marked No."""
    yes, no = ([mark.node for mark in marks if mark.belongs == side] for side in (True, False))
    return np.array(yes, np.int64), np.array(no, np.int64)


def _before(found: NodeSet, n_edits: int) -> NodeSet:
    """The set as it was after its first `n_edits` edits."""
    nodes, edits = found.nodes, found.edits[:n_edits]
    for edit in reversed(found.edits[n_edits:]):
        nodes = np.r_[_without(nodes, edit.added), _without(edit.removed, nodes)]
    first = found.first if any(edit.marks for edit in edits) else None
    return with_members(replace(found, edits=edits, first=first), nodes, found.listed_by)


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
