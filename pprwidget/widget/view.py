"""The explorer's state as the page knows it: nodes by number, and attributes by column name."""

from __future__ import annotations

from dataclasses import replace
from numbers import Real

import numpy as np

from pprwidget.graph.data import GraphData
from pprwidget.graph.report import reading_summary
from pprwidget.graph.search import captions
from pprwidget.results.path import solved_of
from pprwidget.widget.columns import column_names
from pprwidget.widget.frames import pack_frames
from pprwidget.widget.request import Request
from pprwidget.widget.state import State
from pprwidget.widget.wire import Message, text, unpacked

SETTINGS = {"solver": "solver", "alpha": "alpha", "rho": "rho"}
SETTINGS |= {"maxVolume": "max_volume", "epsMin": "eps_min"}


def describe_view(state: State) -> Message:
    graph, scene, stop = state.graph, state.scene, state.stop
    unreached = selected = graph.labels.nodes(state.selected)
    extra_frame = None
    if stop.path and scene:
        solved = solved_of(stop.path)
        unreached = selected[~np.isin(selected, solved.nodes)]
        if stop.eps not in unpacked(scene["frames"]["eps"]):
            extra_frame = pack_frames(solved, np.array([stop.eps]))
    return {
        "scene": scene and scene["id"],
        "edition": scene and scene["edition"],
        **stop.spot(),
        "extraFrame": extra_frame,
        "selected": selected.tolist(),
        "unreached": describe_nodes(graph, unreached.tolist()),
        "colorBy": column_names(graph).get(state.color_by),
    }


def after_view(state: State, message: Message) -> State:
    """The state after the changes that the page reports."""
    graph, path, scene = state.graph, state.stop.path, state.scene
    # A cut belongs to the path that was on screen when it was made.
    if "eps" in message and path and scene and message["scene"] == scene["id"]:
        state = state.moved_to(state.stop.moved_to(message))
    if "selected" in message:
        nodes = np.array(message["selected"], np.int64)
        state = replace(state, selected=graph.labels.listed(nodes))
    if "colorBy" in message:
        columns = {name: column for column, name in column_names(graph).items()}
        state = replace(state, color_by=columns.get(message["colorBy"]))
    return state


def describe_request(request: Request) -> Message:
    graph, in_force = request.data, request.settings
    settings = {key: in_force[name] for key, name in SETTINGS.items()}
    settings |= {key: float(value) for key, value in settings.items() if isinstance(value, Real)}
    return {
        "nNodes": graph.report.n_nodes,
        "nEdges": graph.report.n_edges,
        "reading": reading_summary(graph),
        "seeds": describe_nodes(graph, graph.labels.nodes(request.seeds).tolist()),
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
