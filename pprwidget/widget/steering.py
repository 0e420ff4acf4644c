"""Going from one state to the next: new seeds, new settings, deeper, or an earlier path."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from pprwidget._jit import on_compiling
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.results.community import labelled_set_of
from pprwidget.results.path import SolutionPath, solved_of
from pprwidget.solving.problem import Progress
from pprwidget.widget.furnishing import Furnisher
from pprwidget.widget.notice import COMPILING
from pprwidget.widget.orders import after_order
from pprwidget.widget.request import Request
from pprwidget.widget.scene import build_scene
from pprwidget.widget.state import State
from pprwidget.widget.stop import Stop, remembering
from pprwidget.widget.surveying import Surveyor
from pprwidget.widget.view import SETTINGS, describe_request
from pprwidget.widget.wire import Message, text
from pprwidget.widget.worker import Job, Worker

_FORGOTTEN = "That path is too far back, and has been dropped to save memory. Set its seeds again."


class Steering:
    """Holds the explorer's `state`. It tells nobody of a change: the explorer looks afterwards."""

    def __init__(self, first: Stop, pos: Any, height: int) -> None:
        self._pos, self._height, self._worker = pos, height, Worker()
        self._left: dict[str, Stop] = {}  # the page keeps the history, and asks for these by key
        self.state = State(first).at(first, self.scene_for(first))
        self._furnisher = Furnisher(self.state.graph, pos)
        self._surveyor = Surveyor(self.state.graph)
        self.error = ""
        self._want(first.request)
        self.furnish()

    def scene_for(self, stop: Stop) -> Message | None:
        path = stop.path
        return build_scene(stop.request.data, solved_of(path), self._pos) if path else None

    def arrive(self, stop: Stop, scene: Message | None) -> None:
        left, self.state = self.state.stop, self.state.at(stop, scene)
        self._left = remembering(self._left, left)
        self._surveyor.pause()
        self.halt()

    def furnish(self, *, with_boundary: bool = False) -> None:
        """Add to the scene what the state has come to need."""
        scene = self._furnisher.scene_for(self.state, with_boundary=with_boundary)
        if scene is not self.state.scene:
            self.state = replace(self.state, scene=scene)

    def finish_scene(self) -> None:
        """For a page that cannot ask later."""
        self._furnisher.count_now()
        self.furnish(with_boundary=True)

    def obey(self, order: Message) -> None:
        """Carry out what the page asks for."""
        wanted, state, here = self._wanted, self.state, self.state.stop
        labels = state.graph.labels
        match order:
            case {"type": "poll"}:
                self._collect()
            case {"type": "boundary"}:
                self.furnish(with_boundary=True)
            case {"type": "seed", "node": node, "action": "only"}:
                self._start(wanted.with_seeds([labels.label(node)]))
            case {"type": "seed", "node": node, "action": action}:
                self._start(wanted.toggling([labels.label(node)], are_seeds=action == "add"))
            case {"type": "explore", "node": node}:
                adjust = partial(self._surveyor.on_listed_set, seed=node)
                self._start(wanted.with_seeds([labels.label(node)]), adjust=adjust)
            case {"type": "settings"}:
                changes = {name: order[key] for key, name in SETTINGS.items() if key in order}
                self._start(wanted.with_options(**changes))
            case {"type": "deeper"} if here.path:
                self._start(here.request.deeper_than(here.path), earlier=here.path)
            case {"type": "visit", "spot": spot}:
                self._visit(spot)
            case {"type": "cancel"}:
                self.halt()
            case _:
                self.state = after_order(state, order)

    def add_seeds(self, labels: list[Hashable]) -> None:
        self._start(self._wanted.toggling(labels, are_seeds=True))

    def halt(self) -> None:
        """Drop any work, and stay with what is on screen."""
        self._worker.cancel()
        self._want(self.state.stop.request)

    def close(self) -> None:
        self._worker.cancel()
        self._surveyor.pause()
        self._furnisher.close()
        self._left.clear()

    def status(self) -> Message:
        survey = None if self.state.stop.path else self._surveyor.status()
        return self._described | {
            "height": self._height,
            "busy": self._worker.progress,
            "survey": survey,
            "isWorking": self._furnisher.is_counting or bool(survey and not survey["isOver"]),
            "error": text(self.error),
        }

    def _collect(self) -> None:
        self._worker.collect()
        self._furnisher.collect()
        if not self.state.stop.path and not self._worker.progress:
            self._surveyor.carry_on()

    def _want(self, request: Request) -> None:
        """A new request builds on the last, even while that is still running."""
        self._described, self._wanted, self.error = describe_request(request), request, ""

    def _start(
        self,
        request: Request,
        earlier: SolutionPath | None = None,
        adjust: Callable[[Stop], Stop] = lambda stop: stop,
    ) -> None:
        def work(job: Job) -> tuple[Stop, Message | None]:
            with on_compiling(lambda: job.tell(COMPILING)):
                stop = Stop(request, request.compute(_progress(job, request, earlier), earlier))
                job.tell("Drawing…")
                return adjust(stop), self.scene_for(stop)

        def finish(outcome: tuple[Stop, Message | None]) -> None:
            (stop, scene), here = outcome, self.state.stop
            if earlier and (here.edits or not here.on_recommended):
                source = labelled_set_of(self.state.shown()).node_set.source
                size = source.size if source and here.on_recommended else here.size
                stop = replace(stop, eps=here.eps, size=size, edits=here.edits)
            self.arrive(stop, scene)

        self._want(request)
        self._surveyor.pause()
        self._worker.start("Computing…", work, finish, self._fail)

    def _visit(self, spot: Message) -> None:
        here, kept = self.state.stop, (each.stop for each in self.state.kept.values())
        known = {stop.key: stop for stop in (*self._left.values(), *kept, here)}
        if spot["stop"] not in known:
            raise ValueError(_FORGOTTEN)
        stop = known[spot["stop"]].moved_to(spot)
        if stop.key == here.key:
            self.state = self.state.moved_to(stop)
            self.halt()
            return
        self._want(stop.request)
        draw, arrive = lambda _: self.scene_for(stop), partial(self.arrive, stop)
        self._worker.start("Drawing…", draw, arrive, self._fail)

    def _fail(self, error: Exception) -> None:
        self.halt()
        raise error


def _progress(job: Job, request: Request, earlier: SolutionPath | None) -> Progress:
    """The share that is done is measured along the plot's axis."""
    graph, settings, start, whole = request.data, request.settings, 0.0, 0.0
    if request.seeds and isinstance(eps_min := settings["eps_min"], float) and eps_min > 0:
        seeds = resolve_seeds(graph, request.seeds, settings["seed_weights"])
        start = float(earlier.eps[-1] if earlier else seeds.residuals(graph.adjacency).max())
        whole = math.log(start / eps_min)

    def progress(eps: float) -> None:
        share = min(max(math.log(start / eps) / whole, 0), 1) if whole > 0 and eps > 0 else None
        job.tell(f"Computing: ε = {eps:.1e}", share)

    return progress
