"""Describing the state to the page, in the types of `protocol`."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from pprwidget._display import count
from pprwidget._memo import weak_cache
from pprwidget.api.community import labelled_set_of
from pprwidget.api.description import leading_members
from pprwidget.community.chance import LEVEL, p_phrase
from pprwidget.community.mark_model import MarkModel
from pprwidget.community.verdict import judge_set
from pprwidget.graph.report import reading_summary
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.widget import code, protocol
from pprwidget.widget.names import describe_nodes, described, named
from pprwidget.widget.overview.cards import describe_card
from pprwidget.widget.scene.attributes import colour_choices, short_names
from pprwidget.widget.scene.build import pack_frames
from pprwidget.widget.serialization import text, unpacked
from pprwidget.widget.state.kept import KeptSet, default_name
from pprwidget.widget.state.members import Members, ShownLevels
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.seed_list import Module
from pprwidget.widget.state.state import State

_APART = "The seeds lie in different communities"
_N_QUESTIONS, _N_REVIEWED = 30, 50
_N_LATEST, _LITTLE = 5, 0.05  # answers, and the share of the set that they may move together


def describe_view(state: State) -> protocol.View:
    graph, scene, position = state.graph, state.scene, state.position
    unreached = selected = graph.labels.nodes(state.selected)
    extra_frames = None
    if scene:
        unreached = selected[~np.isin(selected, position.solved.nodes)]
        wanted = [each.eps for each in (position.shown, position.answer) if each]
        if len(lacking := np.setdiff1d(wanted, unpacked(scene["frames"]["eps"]))):
            extra_frames = pack_frames(position.solved, lacking[::-1])
    return {
        "scene": scene["id"] if scene else None,
        "version": scene["version"] if scene else None,
        "position": _describe_position(position, state.work.key),
        "answer": _describe_members(position.answer) if position.answer else None,
        "seeding": _describe_seeding(state),
        "asides": [
            {
                "name": default_name(each),
                "position": _describe_position(replace(each, on_overview=False)),
            }
            for each in state.work.asides
        ],
        "extraFrames": extra_frames,
        "review": state.review,
        "selected": selected.tolist(),
        "unreached": describe_nodes(graph, unreached),
        "colorBy": colour_choices(graph).get(state.color_by),
    }


def _describe_position(position: Position, work: str | None = None) -> protocol.Position:
    shown = position.shown
    cut: protocol.SweepCut = {"origin": "cut", "size": shown.size if shown else None}
    return {
        "pathKey": position.path_key,
        "eps": shown.eps if shown else None,
        "shown": _describe_members(shown) if isinstance(shown, Members) else cut,
        "onOverview": position.on_overview,
        "work": work,
    }


@weak_cache
def _describe_members(members: Members) -> protocol.Members:
    found, start = members.found, members.start
    graph, caveats = start.request.data, list(found.caveats)
    assert found.source
    if members.origin == "answer" and len(late := found.source.unreached_seeds()):
        others = f" and {len(late) - 1:,} more" if len(late) > 1 else ""
        name = short_names(graph, late[:1])[0]
        caveats.append(f"At this depth, nothing has spread from {name}{others}.")
    if start.code and found.listed_by == start.found.listed_by:
        written = start.code + "".join(code.for_edit(graph, edit) for edit in members.edits)
    else:
        written = code.for_nodes(graph, found.nodes)
    verdict, reason = judge_set(replace(found, caveats=()))
    return {
        "origin": members.origin,
        "key": members.key,
        "nodes": found.nodes.tolist(),
        "eps": members.eps,
        "size": members.size,
        "prefix": found.source.size if found.first is None else len(found.nodes),
        "moves": _describe_moves(members.moves) if members.moves else None,
        "replacesCorrections": members.replaces_corrections,
        "judgement": {"verdict": verdict, "reason": reason},
        "caveats": caveats,
        "code": text(written),
    }


@weak_cache
def describe_levels(shown: ShownLevels) -> list[protocol.Level]:
    graph = shown.members[0].start.request.data
    return [
        {
            "members": _describe_members(members),
            "conductance": _conductance(level.found),
            "verdict": labelled_set_of(community).judgement.verdict,
            "hasEdge": bool(level.has_edge),
            "isAnswer": level.is_answer,
            "joiners": described(graph, level.joiners, level.found.nodes),
            "whole": described(graph, level.found.nodes),
        }
        for level, members, community in zip(shown.levels, shown.members, shown.public, strict=True)
    ]


def _conductance(found: NodeSet) -> float | None:
    return None if math.isnan(found.conductance) else found.conductance


def _describe_moves(edit: Edit) -> protocol.Moves:
    return {
        "action": edit.action,
        "marked": [mark.node for mark in edit.marks],
        "joined": edit.added.tolist(),
        "left": edit.removed.tolist(),
    }


def _describe_seeding(state: State) -> protocol.Seeding:
    graph, request = state.graph, state.position.request
    leaders = leading_members(graph, state.answer.nodes) if request.is_sampled else None
    whole, test = state.work.whole, state.answer.list_test if state.position.answer else None
    is_beside_set = state.position.is_aside and whole.path and not whole.on_overview
    return {
        "seeds": graph.labels.nodes(request.seeds).tolist(),
        "excluded": list(request.evidence.excluded),
        "listTest": {"beatsChance": bool(test.beats_chance), "sentence": test.sentence}
        if test
        else None,
        "wayBack": None if state.shows_whole else "set" if is_beside_set else "overview",
        "leaders": None if leaders is None else named(graph, leaders),
        "apart": _how_apart(state),
    }


def _how_apart(state: State) -> str:
    """Say that the seeds on screen lie in different communities, or are together by chance."""
    position, known = state.position, state.work.current_list
    modules = known.modules if known and not state.shows_whole else ()
    as_found = [each for each in modules if each.first_request.seeds == position.request.seeds]
    if as_found and as_found[0].p >= LEVEL:
        return f"Chance could group these seeds ({p_phrase(as_found[0].p)})"
    grouping = state.answer.grouping if position.path else None
    if not grouping or len(position.request.given.seeds) < 2:
        return ""
    if not state.shows_whole:
        # A module's own seeds were found to belong together. Later marks may not.
        return "" if as_found or grouping.groups is None else _APART
    if grouping.groups is None and (not known or known.error):
        return "The seeds may form several modules"
    n_groups = len(known.modules if known else grouping.groups or ())
    if n_groups > 1:
        return f"The seeds fall into {n_groups:,} modules"
    return "" if grouping.groups is None and n_groups else _APART


def describe_review(found: NodeSet) -> protocol.Review:
    model = MarkModel(found)
    answers = [edit for edit in found.edits if edit.marks and edit.marks[0].was_asked][-_N_LATEST:]
    n_moved = sum(len(edit.added) + len(edit.removed) for edit in answers)
    is_settled = len(answers) == _N_LATEST and n_moved <= max(1, _LITTLE * len(found.nodes))
    advice = (
        f"Your last {_N_LATEST} answers moved {count(n_moved, 'node')} in all. You can stop here."
    )
    return {
        "questions": model.questions(_N_QUESTIONS).tolist(),
        "members": model.unmarked[model.is_member][::-1][:_N_REVIEWED].tolist(),
        "outsiders": model.unmarked[~model.is_member][:_N_REVIEWED].tolist(),
        "advice": advice if is_settled else "",
    }


@weak_cache
def _describe_members_of(kept: KeptSet) -> protocol.Description:
    return described(kept.position.request.data, kept.position.node_set.nodes)


def describe_kept(state: State) -> list[protocol.KeptSet]:
    return [
        {
            "name": name,
            "position": _describe_position(each.position),
            "nodes": each.position.node_set.nodes.tolist(),
            "labels": list(map(text, each.community.nodes)),
            "conductance": _conductance(each.position.node_set),
            "description": _describe_members_of(each),
        }
        for name, each in state.kept.items()
    ]


@weak_cache
def _describe_module(module: Module) -> protocol.Module:
    return describe_card(module, _describe_position(module.position))


def describe_groups(state: State) -> protocol.Groups | None:
    if not (known := state.work.current_list):
        return None
    return {
        "nSeeds": len(known.request.seeds),
        "modules": [_describe_module(module) for module in known.modules],
        "unplaced": describe_nodes(state.graph, known.unplaced),
        "rejected": [n for each in known.modules for n in each.position.request.evidence.excluded],
        "error": known.error,
    }


def describe_request(request: Request) -> protocol.Requested:
    graph, settings, reading = request.data, request.settings, reading_summary(request.data)
    return {
        "seeds": describe_nodes(graph, graph.labels.nodes(request.seeds)),
        "excluded": describe_nodes(graph, request.evidence.excluded),
        "sizeHint": request.evidence.size_hint,
        "settings": {
            "solver": settings["solver"],
            "alpha": _number(settings["alpha"]),
            "rho": _number(settings["rho"]),
            "maxVolume": _number(settings["max_volume"]),
            "epsMin": _number(settings["eps_min"]),
        },
        "nNodes": graph.report.n_nodes,
        "nEdges": graph.report.n_edges,
        "reading": reading["line"],
        "firstEdges": reading["edges"],
    }


def _number(option: Any) -> Any:
    return float(option) if isinstance(option, Real) else option
