"""Going from one path to the next: new seeds, new settings, deeper, and back."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from pprwidget._jit import on_compiling
from pprwidget.graph.report import reading_summary
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.widget.request import Request
from pprwidget.widget.scene import build_scene
from pprwidget.widget.view import describe_nodes
from pprwidget.widget.wire import Message, text
from pprwidget.widget.worker import Worker

COMPILING = "Compiling the engine. This takes about ten seconds, once."
_SETTINGS = {"solver": "solver", "alpha": "alpha", "rho": "rho"}
_SETTINGS |= {"maxVolume": "max_volume", "epsMin": "eps_min"}
_MOST_STOPS, _MOST_HISTORY_BYTES = 50, 1e9
_SECONDS_BETWEEN_REPORTS = 0.1


@dataclass(frozen=True)
class Stop:
    """A path, the request behind it, and where on it to stand. With no eps, on its answer."""

    request: Request
    path: SolutionPath | None
    eps: float | None = None
    size: int | None = None
    on_recommended: bool = False


class Steering:
    """Its methods are called under the explorer's lock."""

    def __init__(
        self,
        first: Stop,
        pos: Any,
        height: int,
        lock: threading.RLock,
        show: Callable[[Stop, Message | None], None],
        report: Callable[[Message], None],
    ) -> None:
        self.current = first
        self._wanted = first.request  # a new request builds on one that is still running
        self._history: list[Stop] = []
        self._pos, self._lock, self._show, self._report = pos, lock, show, report
        self._worker, self._height = Worker(lock), height

    def scene_for(self, path: SolutionPath | None) -> Message | None:
        return build_scene(self.current.request.parts, solved_of(path), self._pos) if path else None

    def arrive(self, stop: Stop, scene: Message | None, *, going_back: bool = False) -> None:
        self._worker.cancel()
        if going_back:
            self._history.pop()
        else:
            self._remember(self.current)
        self.current, self._wanted = stop, stop.request
        self._report(self.status())
        self._show(stop, scene)

    def obey(self, order: Message) -> None:
        """Carry out what a control in the page asks for."""
        try:
            self._obey(order)
        except ValueError as error:
            self._stop(str(error))

    def _obey(self, order: Message) -> None:
        wanted, current = self._wanted, self.current
        labels = wanted.parts.labels
        match order:
            case {"type": "seed", "node": node, "action": "only"}:
                self._start(wanted.with_seeds([labels.label(node)]))
            case {"type": "seed", "node": node, "action": action}:
                self._start(wanted.toggling(labels.label(node), is_seed=action == "add"))
            case {"type": "settings"}:
                changes = {name: order[key] for key, name in _SETTINGS.items() if key in order}
                self._start(wanted.with_options(**changes))
            case {"type": "deeper"} if current.path:
                self._start(current.request.deeper_than(current.path), earlier=current.path)
            case {"type": "back"} if self._history:
                self._go_back(self._history[-1])
            case {"type": "cancel"}:
                self._stop()

    def close(self) -> None:
        self._worker.cancel()
        self._history.clear()

    def status(self, busy: Message | None = None, error: str = "") -> Message:
        request = self._wanted
        graph, in_force = request.parts, request.settings
        settings = {key: in_force[name] for key, name in _SETTINGS.items()}
        settings |= {
            key: float(value) for key, value in settings.items() if isinstance(value, Real)
        }
        return {
            "nNodes": graph.report.n_nodes,
            "nEdges": graph.report.n_edges,
            "seeds": describe_nodes(graph, graph.labels.nodes(request.seeds).tolist()),
            "settings": settings,
            "canGoBack": bool(self._history),
            "height": self._height,
            "reading": reading_summary(graph),
            "busy": busy,
            "error": text(error),
        }

    def _start(self, request: Request, earlier: SolutionPath | None = None) -> None:
        def work() -> tuple[Stop, Message | None]:
            with on_compiling(lambda: self._tell(COMPILING)):
                path = request.compute(self._progress_of(request, earlier), earlier)
                self._tell("Drawing…")
                return Stop(request, path), self.scene_for(path)

        def finish(outcome: tuple[Stop, Message | None]) -> None:
            stop, scene = outcome
            if earlier and not self.current.on_recommended:
                stop = replace(stop, eps=self.current.eps, size=self.current.size)
            self.arrive(stop, scene)

        self._wanted = request
        self._report(self.status({"text": "Computing…", "share": None}))
        self._worker.start(work, finish, self._fail)

    def _go_back(self, stop: Stop) -> None:
        self._wanted = stop.request
        self._report(self.status({"text": "Drawing…", "share": None}))
        self._worker.start(
            lambda: self.scene_for(stop.path),
            lambda scene: self.arrive(stop, scene, going_back=True),
            self._fail,
        )

    def _progress_of(
        self, request: Request, earlier: SolutionPath | None
    ) -> Callable[[float], None]:
        reported = time.monotonic()

        def progress(eps: float) -> None:
            nonlocal reported
            self._worker.check()
            if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                reported = time.monotonic()
                self._tell(f"Computing: ε = {eps:.1e}", _share_done(request, earlier, eps))

        return progress

    def _tell(self, doing: str, share: float | None = None) -> None:
        with self._lock:
            self._worker.check()
            self._report(self.status({"text": doing, "share": share}))

    def _fail(self, error: Exception) -> None:
        self._stop(str(error) if isinstance(error, ValueError) else repr(error))

    def _stop(self, error: str = "") -> None:
        self._worker.cancel()
        self._wanted = self.current.request
        self._report(self.status(error=error))

    def _remember(self, stop: Stop) -> None:
        history = self._history
        history.append(stop)
        while len(history) > 1 and (
            len(history) > _MOST_STOPS
            or sum(solved_of(each.path).trace.n_bytes for each in history if each.path)
            > _MOST_HISTORY_BYTES
        ):
            del history[0]


def _share_done(request: Request, earlier: SolutionPath | None, eps: float) -> float | None:
    """Measured along the plot's axis."""
    graph, settings = request.parts, request.settings
    if settings["eps_min"] is None:
        return None
    seeds = resolve_seeds(graph, request.seeds, settings["seed_weights"])
    start = float(earlier.eps[-1] if earlier else seeds.residuals(graph.adjacency).max())
    whole = math.log(start / settings["eps_min"])
    return min(max(math.log(start / eps) / whole, 0), 1) if whole > 0 else None
