"""The explorer's traits as the page knows them: nodes by number, and attributes by column name."""

from __future__ import annotations

from typing import Any

import numpy as np

from pprwidget.graph.search import captions
from pprwidget.graph.store.parts import Parts
from pprwidget.results.path import solved_of
from pprwidget.solving.solved import Solved
from pprwidget.widget.columns import column_names
from pprwidget.widget.frames import pack_frames
from pprwidget.widget.wire import Message, text


def describe_view(graph: Parts, traits: dict[str, Any], receipt: Message | None) -> Message:
    path, scene, eps = traits["path"] and solved_of(traits["path"]), traits["_scene"], traits["eps"]
    selected = graph.labels.nodes(traits["selected"])
    unreached = selected[~np.isin(selected, path.nodes)] if path else selected
    is_between = path and eps not in np.frombuffer(scene["frames"]["eps"]["bytes"], "<f8")
    return {
        "scene": scene and scene["id"],
        "eps": eps,
        "extraFrame": pack_frames(path, np.array([eps])) if is_between else None,
        "size": traits["size"],
        "onRecommended": traits["_on_recommended"],
        "selected": selected.tolist(),
        "unreached": describe_nodes(graph, unreached.tolist()),
        "colorBy": column_names(graph).get(traits["color_by"]),
        "receipt": receipt,
    }


def changes_in(
    message: Message, graph: Parts, path: Solved | None, scene: Message
) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    # A cut belongs to the path that was on screen when it was made.
    if "eps" in message and path and message["scene"] == scene["id"]:
        changes |= {"eps": path.snap(message["eps"]), "size": message["size"]}
        changes["_on_recommended"] = message.get("onRecommended", False)
    if "selected" in message:
        changes["selected"] = graph.labels.listed(np.array(message["selected"], np.int64))
    if "colorBy" in message:
        columns = {name: column for column, name in column_names(graph).items()}
        changes["color_by"] = columns.get(message["colorBy"])
    return changes


def describe_nodes(graph: Parts, nodes: list[int]) -> list[Message]:
    numbers = np.array(nodes, np.int64)
    labels, names = graph.labels.listed(numbers), captions(graph, numbers) or [""] * len(nodes)
    degrees = graph.adjacency.degrees[numbers].tolist()
    return [
        {"node": node, "label": text(label), "caption": text(name), "degree": degree}
        for node, label, name, degree in zip(nodes, labels, names, degrees, strict=True)
    ]
