"""Completing a scene as the sets on screen change."""

from typing import Any

import numpy as np

from pprwidget.engine.sets import Nodes
from pprwidget.graph.attribute_counts import attribute_counts
from pprwidget.graph.data import GraphData
from pprwidget.widget.host.worker import Worker
from pprwidget.widget.protocol import PackedScene
from pprwidget.widget.scene.attributes import pack_attribute_counts
from pprwidget.widget.scene.subgraph import extend_scene, nodes_in

_MAX_CELLS_COUNTED_AT_ONCE = 300_000  # nodes x attributes; more are counted in a thread


class SceneUpdater:
    """Adds to a scene the nodes and attribute counts that the displayed and kept sets need."""

    def __init__(self, graph: GraphData, pos: Any) -> None:
        self._graph, self._pos, self.counter = graph, pos, Worker()
        self._can_count = (
            graph.report.n_nodes * len(graph.attributes.columns) <= _MAX_CELLS_COUNTED_AT_ONCE
        )
        self._has_failed = False

    def count_now(self) -> None:
        """Have the next update count the attributes itself, and not wait for the thread."""
        self.counter.cancel()
        self._can_count = True

    def updated(self, before: PackedScene, sets: list[Nodes]) -> PackedScene:
        """Return the next version of the scene, or the same object if it lacks nothing."""
        scene, graph = before, self._graph
        wanted = np.concatenate(sets)
        if len(added := np.unique(wanted[graph.adjacency.find_in(wanted, nodes_in(scene)) < 0])):
            scene = {**extend_scene(graph, scene, added, self._pos), "attributeCounts": None}
        if scene["attributeCounts"] is None and self._can_count:
            scene = {**scene, "attributeCounts": pack_attribute_counts(graph, nodes_in(scene))}
        elif scene["attributeCounts"] is None and not (self.counter.progress or self._has_failed):
            self.counter.start(
                "Counting…",
                lambda _: attribute_counts(graph),
                lambda _: self.count_now(),
                self._fail,
            )
        return scene if scene is before else {**scene, "version": scene["version"] + 1}

    def _fail(self) -> None:
        self._has_failed = True
