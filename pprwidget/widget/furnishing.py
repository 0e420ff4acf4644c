"""Keeping the scene supplied with what the sets on show need of the graph."""

from __future__ import annotations

from typing import Any

from pprwidget.graph.attribute_counts import attribute_counts
from pprwidget.graph.data import GraphData
from pprwidget.results.community import labelled_set_of
from pprwidget.widget.census import pack_census
from pprwidget.widget.entries import grown, lacking, nodes_in
from pprwidget.widget.state import State
from pprwidget.widget.wire import Message
from pprwidget.widget.worker import Worker

_MOST_CELLS = 300_000  # of attributes; more are counted after the first picture


class Furnisher:
    def __init__(self, graph: GraphData, pos: Any) -> None:
        self._graph, self._pos, self._counter = graph, pos, Worker()
        self._can_count = graph.report.n_nodes * len(graph.attributes.columns) <= _MOST_CELLS
        self._has_failed = False
        self._checked: tuple[Any, ...] = (None, None, None)

    @property
    def is_counting(self) -> bool:
        return self._counter.progress is not None

    def collect(self) -> None:
        self._counter.collect()

    def close(self) -> None:
        self._counter.cancel()

    def count_now(self) -> None:
        self._counter.cancel()
        self._can_count = True

    def scene_for(self, state: State, *, with_boundary: bool = False) -> Message | None:
        """The state's own scene, unless that lacks something."""
        scene, graph = state.scene, self._graph
        if not scene or state.community is None:
            return scene
        shown = state.community if state.stop.edits or with_boundary else None
        needs = (scene["id"], state.kept, shown)
        if any(now is not before for now, before in zip(needs, self._checked, strict=True)):
            centre = None if shown is None else labelled_set_of(shown).node_set.nodes
            sets = [labelled_set_of(each.community).node_set.nodes for each in state.kept.values()]
            added = lacking(graph, scene, sets if centre is None else [*sets, centre], centre)
            if len(added):
                scene = grown(graph, scene, added, self._pos) | {"census": None}
            self._checked = needs
        if scene["census"] is None and self._can_count:
            scene = scene | {"census": pack_census(graph, nodes_in(scene))}
        elif scene["census"] is None and not (self.is_counting or self._has_failed):
            self._counter.start(
                "Counting…",
                lambda _: attribute_counts(graph),
                lambda _: self.count_now(),
                self._fail,
            )
        return scene if scene is state.scene else scene | {"edition": scene["edition"] + 1}

    def _fail(self, error: Exception) -> None:
        self._has_failed = True
        raise error
