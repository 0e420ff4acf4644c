"""Going from one state to the next: a new cut, new seeds, new settings, deeper, and back."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from pprwidget._jit import on_compiling
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.solving.problem import Progress
from pprwidget.widget.notice import COMPILING
from pprwidget.widget.request import Request
from pprwidget.widget.scene import build_scene
from pprwidget.widget.state import State, Stop
from pprwidget.widget.view import SETTINGS, after_view, describe_request
from pprwidget.widget.wire import Message, text
from pprwidget.widget.worker import Job, Worker

_MOST_STOPS, _MOST_HISTORY_BYTES = 50, 1e9


class Steering:
    """Holds the explorer's `state`. It tells nobody of a change: the explorer looks afterwards."""

    def __init__(self, first: Stop, pos: Any, height: int) -> None:
        self._pos, self._height, self._worker = pos, height, Worker()
        self._history: list[Stop] = []
        self.state = State(first).at(first, self.scene_for(first))
        self.error = ""
        self._want(first.request)

    def scene_for(self, stop: Stop) -> Message | None:
        path = stop.path
        return build_scene(stop.request.parts, solved_of(path), self._pos) if path else None

    def arrive(self, stop: Stop, scene: Message | None, *, going_back: bool = False) -> None:
        left, self.state = self.state.stop, self.state.at(stop, scene)
        if going_back:
            self._history.pop()
        else:
            self._remember(left)
        self.halt()

    def obey(self, order: Message) -> None:
        """Carry out what the page asks for."""
        wanted, state, here = self._wanted, self.state, self.state.stop
        labels = state.graph.labels
        match order:
            case {"type": "poll"}:
                self._worker.collect()
            case {"type": "view"}:
                self.state = after_view(state, order)
            case {"type": "similar", "node": node} if here.path:
                if solved_of(here.path).entry_of(node) is not None:
                    similar = here.path.similar(label := labels.label(node))
                    self.state = state.assigned("selected", [*similar.index[::-1], label])
            case {"type": "seed", "node": node, "action": "only"}:
                self._start(wanted.with_seeds([labels.label(node)]))
            case {"type": "seed", "node": node, "action": action}:
                self._start(wanted.toggling(labels.label(node), is_seed=action == "add"))
            case {"type": "settings"}:
                changes = {name: order[key] for key, name in SETTINGS.items() if key in order}
                self._start(wanted.with_options(**changes))
            case {"type": "deeper"} if here.path:
                self._start(here.request.deeper_than(here.path), earlier=here.path)
            case {"type": "back"} if self._history:
                self._go_back(self._history[-1])
            case {"type": "cancel"}:
                self.halt()

    def halt(self) -> None:
        """Drop any work, and stay with what is on screen."""
        self._worker.cancel()
        self._want(self.state.stop.request)

    def close(self) -> None:
        self._worker.cancel()
        self._history.clear()

    def status(self) -> Message:
        return self._described | {
            "canGoBack": bool(self._history),
            "height": self._height,
            "busy": self._worker.progress,
            "error": text(self.error),
        }

    def _want(self, request: Request) -> None:
        """A new request builds on the last, even while that is still running."""
        self._described, self._wanted, self.error = describe_request(request), request, ""

    def _start(self, request: Request, earlier: SolutionPath | None = None) -> None:
        def work(job: Job) -> tuple[Stop, Message | None]:
            with on_compiling(lambda: job.tell(COMPILING)):
                stop = Stop(request, request.compute(_progress(job, request, earlier), earlier))
                job.tell("Drawing…")
                return stop, self.scene_for(stop)

        def finish(outcome: tuple[Stop, Message | None]) -> None:
            (stop, scene), here = outcome, self.state.stop
            if earlier and not here.on_recommended:
                stop = replace(stop, eps=here.eps, size=here.size)
            self.arrive(stop, scene)

        self._want(request)
        self._worker.start("Computing…", work, finish, self._fail)

    def _go_back(self, stop: Stop) -> None:
        self._want(stop.request)
        self._worker.start(
            "Drawing…",
            lambda _: self.scene_for(stop),
            lambda scene: self.arrive(stop, scene, going_back=True),
            self._fail,
        )

    def _fail(self, error: Exception) -> None:
        self.halt()
        raise error

    def _remember(self, stop: Stop) -> None:
        history = self._history
        history.append(stop)
        while len(history) > 1 and (
            len(history) > _MOST_STOPS
            or sum(solved_of(each.path).trace.n_bytes for each in history if each.path)
            > _MOST_HISTORY_BYTES
        ):
            del history[0]


def _progress(job: Job, request: Request, earlier: SolutionPath | None) -> Progress:
    """The share that is done is measured along the plot's axis."""
    graph, settings, start, whole = request.parts, request.settings, 0.0, 0.0
    if request.seeds and isinstance(eps_min := settings["eps_min"], float) and eps_min > 0:
        seeds = resolve_seeds(graph, request.seeds, settings["seed_weights"])
        start = float(earlier.eps[-1] if earlier else seeds.residuals(graph.adjacency).max())
        whole = math.log(start / eps_min)

    def progress(eps: float) -> None:
        share = min(max(math.log(start / eps) / whole, 0), 1) if whole > 0 and eps > 0 else None
        job.tell(f"Computing: ε = {eps:.1e}", share)

    return progress
