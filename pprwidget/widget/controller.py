"""Changes of the explorer's state that need computing: a new path, or more data for the page."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from pprwidget._jit import on_compiling
from pprwidget.graph.attribute_counts import attribute_counts
from pprwidget.graph.data import GraphData
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.results.community import labelled_set_of
from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.solving.problem import Progress
from pprwidget.widget.attributes import pack_attribute_counts
from pprwidget.widget.messages import SETTINGS, apply_command, describe_request
from pprwidget.widget.position import Position, with_visited
from pprwidget.widget.request import Request
from pprwidget.widget.scene import build_scene
from pprwidget.widget.serialization import Message, text
from pprwidget.widget.state import State
from pprwidget.widget.subgraph import extend_scene, missing_nodes, nodes_in
from pprwidget.widget.survey import SurveyRunner
from pprwidget.widget.worker import COMPILING, Job, Worker

_PATH_DROPPED = (
    "That path is too far back, and has been dropped to save memory. Set its seeds again."
)
_MAX_CELLS_COUNTED_AT_ONCE = 300_000  # nodes x attributes; more are counted in a thread


class Controller:
    """Holds the explorer's `state`, and replaces it as commands and background results arrive.

    It notifies nobody: `ExplorerBase` reads the state after each call.
    """

    def __init__(self, first: Position, pos: Any, height: int) -> None:
        self._pos, self._height, self._worker = pos, height, Worker()
        self._visited: dict[str, Position] = {}  # by path key, for undo
        self.state = State(first).at(first, self.scene_for(first))
        self._updater = SceneUpdater(self.state.graph, pos)
        self._survey = SurveyRunner(self.state.graph)
        self.error = ""
        self._set_request(first.request)
        self.update_scene()

    def scene_for(self, position: Position) -> Message | None:
        path = position.path
        return build_scene(position.request.data, solved_of(path), self._pos) if path else None

    def show(self, position: Position, scene: Message | None) -> None:
        """Move to a position whose path and scene are ready, and remember the previous one."""
        previous, self.state = self.state.position, self.state.at(position, scene)
        self._visited = with_visited(self._visited, previous)
        self._survey.pause()
        self.cancel()

    def update_scene(self, *, with_boundary: bool = False) -> None:
        """Add to the scene any nodes and attribute counts that the displayed sets lack."""
        scene = self._updater.updated_scene(self.state, with_boundary=with_boundary)
        if scene is not self.state.scene:
            self.state = replace(self.state, scene=scene)

    def finish_scene(self) -> None:
        """Complete the scene now, for a saved page, which cannot ask Python for more."""
        self._updater.count_now()
        self.update_scene(with_boundary=True)

    def handle(self, command: Message) -> None:
        """Carry out a command from the page. `Command` in js/src/state.ts lists them."""
        request, state, here = self._request, self.state, self.state.position
        labels = state.graph.labels
        match command:
            case {"type": "poll"}:
                self._collect()
            case {"type": "boundary"}:
                self.update_scene(with_boundary=True)
            case {"type": "seed", "node": node, "action": "only"}:
                self._start(request.with_seeds([labels.label(node)]))
            case {"type": "seed", "node": node, "action": action}:
                self._start(
                    request.with_seeds_toggled([labels.label(node)], are_seeds=action == "add")
                )
            case {"type": "explore", "node": node}:
                adjust = partial(self._survey.at_listed_set, seed=node)
                self._start(request.with_seeds([labels.label(node)]), adjust=adjust)
            case {"type": "settings"}:
                changes = {name: command[key] for key, name in SETTINGS.items() if key in command}
                self._start(request.with_options(**changes))
            case {"type": "deeper"} if here.path:
                self._start(here.request.deeper_than(here.path), earlier=here.path)
            case {"type": "visit", "position": target}:
                self._visit(target)
            case {"type": "cancel"}:
                self.cancel()
            case _:
                self.state = apply_command(state, command)

    def add_seeds(self, labels: list[Hashable]) -> None:
        self._start(self._request.with_seeds_toggled(labels, are_seeds=True))

    def cancel(self) -> None:
        """Cancel any computation of a path, and keep what is on screen."""
        self._worker.cancel()
        self._set_request(self.state.position.request)

    def close(self) -> None:
        self._worker.cancel()
        self._survey.pause()
        self._updater.close()
        self._visited.clear()

    def status(self) -> Message:
        """Return the seeds, settings, progress and error, as `Status` in js/src/state.ts."""
        survey = None if self.state.position.path else self._survey.status()
        return self._request_status | {
            "height": self._height,
            "busy": self._worker.progress,
            "survey": survey,
            "isWorking": self._updater.is_counting or bool(survey and not survey["isOver"]),
            "error": text(self.error),
        }

    def _collect(self) -> None:
        """Apply the results of any background work that has finished."""
        self._worker.collect()
        self._updater.collect()
        if not self.state.position.path and not self._worker.progress:
            self._survey.resume()

    def _set_request(self, request: Request) -> None:
        """Note the latest request. The next one builds on it, even if it is still running."""
        self._request_status, self._request, self.error = describe_request(request), request, ""

    def _start(
        self,
        request: Request,
        earlier: SolutionPath | None = None,
        adjust: Callable[[Position], Position] = lambda position: position,
    ) -> None:
        """Compute a path in the background, resuming `earlier` if given, and then show it."""

        def work(job: Job) -> tuple[Position, Message | None]:
            with on_compiling(lambda: job.report(COMPILING)):
                position = Position(
                    request, request.compute(_progress(job, request, earlier), earlier)
                )
                job.report("Drawing…")
                return adjust(position), self.scene_for(position)

        def finish(outcome: tuple[Position, Message | None]) -> None:
            (position, scene), here = outcome, self.state.position
            if earlier and (here.edits or not here.on_recommended):
                source = labelled_set_of(self.state.shown()).node_set.source
                size = source.size if source and here.on_recommended else here.size
                position = replace(position, eps=here.eps, size=size, edits=here.edits)
            self.show(position, scene)

        self._set_request(request)
        self._survey.pause()
        self._worker.start("Computing…", work, finish, self._fail)

    def _visit(self, target: Message) -> None:
        """Return to an earlier position, for undo, redo or a kept set."""
        here, kept = self.state.position, (each.position for each in self.state.kept.values())
        known = {position.path_key: position for position in (*self._visited.values(), *kept, here)}
        if target["pathKey"] not in known:
            raise ValueError(_PATH_DROPPED)
        position = known[target["pathKey"]].moved_to(target)
        if position.path_key == here.path_key:
            self.state = self.state.moved_to(position)
            self.cancel()
            return
        self._set_request(position.request)
        draw, show = lambda _: self.scene_for(position), partial(self.show, position)
        self._worker.start("Drawing…", draw, show, self._fail)

    def _fail(self, error: Exception) -> None:
        self.cancel()
        raise error


def _progress(job: Job, request: Request, earlier: SolutionPath | None) -> Progress:
    """Return a callback that reports progress as a share of the range of log eps."""
    graph, settings, start, span = request.data, request.settings, 0.0, 0.0
    if request.seeds and isinstance(eps_min := settings["eps_min"], float) and eps_min > 0:
        seeds = resolve_seeds(graph, request.seeds, settings["seed_weights"])
        start = float(earlier.eps[-1] if earlier else seeds.residuals(graph.adjacency).max())
        span = math.log(start / eps_min)

    def progress(eps: float) -> None:
        share = min(max(math.log(start / eps) / span, 0), 1) if span > 0 and eps > 0 else None
        job.report(f"Computing: ε = {eps:.1e}", share)

    return progress


class SceneUpdater:
    """Adds to a scene the nodes and attribute counts that the displayed and kept sets need."""

    def __init__(self, graph: GraphData, pos: Any) -> None:
        self._graph, self._pos, self._counter = graph, pos, Worker()
        self._can_count = (
            graph.report.n_nodes * len(graph.attributes.columns) <= _MAX_CELLS_COUNTED_AT_ONCE
        )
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
        """Have the next update count the attributes itself, and not wait for the thread."""
        self._counter.cancel()
        self._can_count = True

    def updated_scene(self, state: State, *, with_boundary: bool = False) -> Message | None:
        """Return the next version of the state's scene, or the same object if it lacks nothing."""
        scene, graph = state.scene, self._graph
        if not scene or state.community is None:
            return scene
        shown = state.community if state.position.edits or with_boundary else None
        needs = (scene["id"], state.kept, shown)
        if any(now is not before for now, before in zip(needs, self._checked, strict=True)):
            nodes = None if shown is None else labelled_set_of(shown).node_set.nodes
            sets = [labelled_set_of(each.community).node_set.nodes for each in state.kept.values()]
            added = missing_nodes(graph, scene, sets if nodes is None else [*sets, nodes], nodes)
            if len(added):
                scene = extend_scene(graph, scene, added, self._pos) | {"attributeCounts": None}
            self._checked = needs
        if scene["attributeCounts"] is None and self._can_count:
            scene = scene | {"attributeCounts": pack_attribute_counts(graph, nodes_in(scene))}
        elif scene["attributeCounts"] is None and not (self.is_counting or self._has_failed):
            self._counter.start(
                "Counting…",
                lambda _: attribute_counts(graph),
                lambda _: self.count_now(),
                self._fail,
            )
        return scene if scene is state.scene else scene | {"version": scene["version"] + 1}

    def _fail(self, error: Exception) -> None:
        self._has_failed = True
        raise error
