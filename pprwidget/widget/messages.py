"""Describing the state to the page, and applying the page's commands that need no new path.

Messages give nodes by number and attributes by column name. The *view* is the part of the state
that both sides change: the position, the selection and the colouring.
"""

from __future__ import annotations

from dataclasses import replace
from numbers import Real

import numpy as np

from pprwidget.api.community import labelled_set_of
from pprwidget.api.path import solved_of
from pprwidget.community.refine import refine
from pprwidget.graph.data import GraphData
from pprwidget.graph.report import reading_summary
from pprwidget.graph.search import captions
from pprwidget.widget.scene.attributes import column_names
from pprwidget.widget.scene.build import pack_frames
from pprwidget.widget.serialization import Message, text, unpacked
from pprwidget.widget.state.position import Edit
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.state import State

SETTINGS = {"solver": "solver", "alpha": "alpha", "rho": "rho"}
SETTINGS |= {"maxVolume": "max_volume", "epsMin": "eps_min"}
_APART = "The seeds lie in different communities"


def describe_view(state: State) -> Message:
    """Return the view, as `PackedView` in js/src/sync.ts."""
    graph, scene, position = state.graph, state.scene, state.position
    unreached = selected = graph.labels.nodes(state.selected)
    extra_frame = None
    if position.path and scene:
        solved = solved_of(position.path)
        unreached = selected[~np.isin(selected, solved.nodes)]
        if not position.on_recommended and position.eps not in unpacked(scene["frames"]["eps"]):
            extra_frame = pack_frames(solved, np.array([position.eps]))
    return {
        "scene": scene and scene["id"],
        "version": scene and scene["version"],
        **position.to_message(),
        "answer": state.answer,
        "moves": state.moves,
        "candidates": state.candidates,
        "apart": _how_apart(state),
        "extraFrame": extra_frame,
        "selected": selected.tolist(),
        "unreached": describe_nodes(graph, unreached.tolist()),
        "colorBy": column_names(graph).get(state.color_by),
    }


def _how_apart(state: State) -> str:
    """Say that the seeds on screen lie in different communities, or else nothing."""
    position, known = state.position, state.current_list
    grouping = position.answer.grouping if position.path else None
    if not grouping:
        return ""
    if known and known.whole.path_key != position.path_key:
        # A module's own seeds were found to belong together. Later marks may not.
        is_as_found = any(
            each.first_request.seeds == position.request.seeds for each in known.modules
        )
        return "" if is_as_found or grouping.groups is None else _APART
    if grouping.groups is None and (not known or known.error):
        return "The seeds may form several groups"
    n_groups = len(known.modules if known else grouping.groups or ())
    if n_groups > 1:
        return f"The seeds fall into {n_groups:,} groups"
    return "" if grouping.groups is None and n_groups else _APART


def describe_groups(state: State) -> Message | None:
    """Return the current list's modules, as `Groups` in js/src/overview/groups.ts."""
    if not (known := state.current_list):
        return None
    return {
        "nSeeds": len(known.whole.request.seeds),
        "modules": [module.described for module in known.modules],
        "unplaced": describe_nodes(state.graph, list(known.unplaced)),
        "error": known.error,
    }


def apply_view(state: State, message: Message) -> State:
    """Return the state with the changes that the page has made to the view."""
    graph, path, scene = state.graph, state.position.path, state.scene
    # Ignore a cut that was made on a path that has since been replaced.
    if "eps" in message and path and scene and message["scene"] == scene["id"]:
        state = state.moved_to(state.position.moved_to(message))
    if "selected" in message:
        nodes = np.array(message["selected"], np.int64)
        state = replace(state, selected=graph.labels.listed(nodes))
    if "colorBy" in message:
        columns = {name: column for column, name in column_names(graph).items()}
        state = replace(state, color_by=columns.get(message["colorBy"]))
    return state


def describe_request(request: Request) -> Message:
    """Return the graph's size and how it was read, with the marks and the solver's settings."""
    graph, in_force = request.data, request.settings
    settings = {key: in_force[name] for key, name in SETTINGS.items()}
    settings |= {key: float(value) for key, value in settings.items() if isinstance(value, Real)}
    return {
        "nNodes": graph.report.n_nodes,
        "nEdges": graph.report.n_edges,
        "reading": reading_summary(graph),
        "seeds": describe_nodes(graph, graph.labels.nodes(request.seeds).tolist()),
        "excluded": describe_nodes(graph, list(request.evidence.excluded)),
        "sizeHint": request.evidence.size_hint,
        "settings": settings,
    }


def describe_nodes(graph: GraphData, nodes: list[int]) -> list[Message]:
    numbers = np.array(nodes, np.int64)
    labels, names = graph.labels.listed(numbers), captions(graph, numbers) or [""] * len(nodes)
    degrees = graph.adjacency.degrees[numbers].tolist()
    return [
        {"node": node, "label": text(label), "caption": text(name), "degree": degree}
        for node, label, name, degree in zip(nodes, labels, names, degrees, strict=True)
    ]


class Notice(Exception):
    """Tells the user why a command changed nothing. It is not shown as an error."""


def apply_command(state: State, command: Message) -> State:
    """Return the state after a command. One that does not apply changes nothing."""
    path = state.position.path
    match command:
        case {"type": "view"}:
            return apply_view(state, command)
        case {"type": "similar", "node": node} if path:
            if solved_of(path).entry_of(node) is not None:
                similar = path.similar(label := state.graph.labels.label(node))
                return state.with_trait("selected", [*similar.index[::-1], label])
        case {"type": "edit", "edit": sent} if path:
            return state.edited(Edit.read(sent))
        case {"type": "refine"}:
            found = labelled_set_of(state.shown()).node_set
            edit = Edit.between("refine", found.nodes, refine(found).nodes)
            if not edit.added and not edit.removed:
                raise Notice("Refine changed nothing: no single move improves this set.")
            return state.edited(edit)
        case {"type": "keep", "name": name}:
            return state.with_kept(name, command.get("module"))
        case {"type": "candidates"}:
            return state.with_candidates()
        case {"type": "forget", "name": name}:
            return replace(state, kept={k: v for k, v in state.kept.items() if k != name})
    return state
