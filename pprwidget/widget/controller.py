"""Holding the explorer's state, and computing the paths and scenes that it needs."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any, Literal

from pprwidget._jit import on_compiling
from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.community.marks import difference, unmarked
from pprwidget.engine.sets import Nodes
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.solvers.problem import Progress
from pprwidget.widget.host.worker import COMPILING, BackgroundJob, Worker
from pprwidget.widget.messages import describe_request, describe_review
from pprwidget.widget.overview.runner import OverviewRunner
from pprwidget.widget.protocol import PackedScene, Status
from pprwidget.widget.scene.build import build_scene
from pprwidget.widget.scene.updater import SceneUpdater
from pprwidget.widget.serialization import text
from pprwidget.widget.state.members import Members
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.seed_list import SeedList, split
from pprwidget.widget.state.state import State

_REPLAYING = "Applying the later marks again…"
_PATIENCE = 0.15  # seconds to wait for a quick answer, which saves the page a poll
_PAUSE = 0.4  # seconds without a mark after which the path of the new seeds is computed

_PathAndScene = tuple[SolutionPath | None, PackedScene | None]


class Controller:
    """Holds the explorer's `state`, and replaces it as commands and background results arrive.

    It notifies nobody: `ExplorerBase` reads the state after each call.
    """

    def __init__(self, first: Position, pos: Any, height: int, *, has_cards: bool) -> None:
        """Without `has_cards`, new seeds never open on the overview."""
        self._pos, self._height, self._has_cards = pos, height, has_cards
        self._worker = Worker()
        self._follower, self._followed = Worker(), ""  # and the path key that it last began on
        self.state = State.of(self._as_opened(first))
        self.state = replace(self.state, scene=self.scene_for(first.request, first.path))
        self._updater = SceneUpdater(self.state.graph, pos)
        self.overview = OverviewRunner(self.state.graph, self._take_modules)
        self._job: Literal["new seeds", "same set", "replay"] = "new seeds"  # the worker's latest
        self._waiting: list[Callable[[], None]] = []  # commands that need its result
        self._described = first.request, describe_request(first.request)
        self.error = ""
        self.update_scene()

    def path_for(self, request: Request, progress: Progress | None = None) -> SolutionPath | None:
        """Return a request's path, which is the one on screen if that will do."""
        here = self.state.position
        if here.path and not here.is_behind and request.differs_only_in_evidence(here.request):
            return request.recompute(here.path, progress)
        return request.compute(progress, None)

    def scene_for(self, request: Request, path: SolutionPath | None) -> PackedScene | None:
        if not path:
            return None
        if (state := self.state).scene and path is state.position.path:
            return state.scene
        return build_scene(request.data, solved_of(path), request.evidence, self._pos)

    def _as_opened(self, position: Position) -> Position:
        return position if self._has_cards else replace(position, on_overview=False)

    def show(
        self, position: Position, scene: PackedScene | None, work_key: str | None = None
    ) -> None:
        """Move to a position whose path and scene are ready, and stop any other computation."""
        previous = self.state.position
        if work_key is None and all(
            position.answer is not p.answer for p in self.state.work.positions
        ):
            position = self._as_opened(position)
        state = self.state.at(position, work_key)
        # The scene on screen may have grown since `scene_for` returned it.
        scene = state.scene if position.path is previous.path else scene
        is_opening = position.on_overview and not previous.on_overview and work_key is None
        self.state = replace(state, scene=scene, opened_on_overview=is_opening)
        self.overview.stop()
        self.cancel()

    def set_trait(self, name: str, value: Any, *, is_linked: bool = False) -> None:
        """Set a trait that needs no new answer. A linked one may come from another path."""
        if name in ("eps", "size"):
            self.follow_now()
        if is_linked:
            if not (here := self.state.position).shown or (name == "eps" and value is None):
                return
            if isinstance(value, Real):
                solved = here.solved
                n_nodes = len(
                    solved.nodes if here.shown is here.answer else solved.values(here.shown.eps)
                )
                value = max(value, solved.eps[-1]) if name == "eps" else min(value, n_nodes)
        self.state = self.state.with_trait(name, value)

    def set_request(self, request: Request) -> Position:
        """Compute the answer to seeds or evidence that Python has set, and return it."""
        here, whole = self.state.position, self.state.work.whole
        path = self.path_for(request)
        if request.seeds == here.request.seeds:
            position = here.with_answer(request, path)
        elif any(is_seed and whole.request.sides.get(n) for n, is_seed in request.sides.items()):
            position = whole.with_seeds(request, path)  # so that the cards keep their marks
        else:
            position = Position.of(request, path)
        self._waiting.clear()
        self.show(position, self.scene_for(request, path))
        return position

    def restore(self, saved: State) -> None:
        """Show a state that was read from a file, and so has no scene."""
        position = self._as_opened(saved.position)
        scene = self.scene_for(position.request, position.path)
        state = replace(saved, community=None, requested=position.request).at(position)
        self.state = replace(state, scene=scene, visits=(), opened_on_overview=False)
        self.update_scene()

    def in_turn(self, command: Callable[[], None], *, is_mark: bool = False) -> None:
        """Run a command now, or after the computation whose result it would otherwise discard."""
        if self._worker.progress and (
            self._job == "replay" or (is_mark and self._job == "same set")
        ):
            self._waiting.append(command)
        else:
            command()

    def wait(self) -> None:
        """Finish a replay and the commands behind it, for a call from Python."""
        while self._worker.progress and (self._job == "replay" or self._waiting):
            self._worker.collect(None)
            self.run_waiting()

    def run_waiting(self) -> None:
        while self._waiting and not self._worker.progress:
            self._waiting.pop(0)()

    def catch_up(self) -> None:
        """After any change: update the path and the scene, and pause a survey that is hidden."""
        self._follow_marks()
        self.update_scene()
        self.overview.pause_unseen(self.state)

    def update_scene(self) -> None:
        """Add to the scene any nodes and attribute counts that the displayed sets lack."""
        state, here = self.state, self.state.position
        if not state.scene:
            return
        sets = [each.position.node_set.nodes for each in state.kept.values()]
        sets += [each.found.nodes for each in here.levels.members[-1:]] if here.levels else []
        sets += [state.answer.nodes, here.node_set.nodes, state.reviewed]
        if isinstance(here.shown, Members) and here.shown.moves:
            sets.append(here.shown.moves.removed)
        if (scene := self._updater.updated(state.scene, sets)) is not state.scene:
            self.state = replace(state, scene=scene)

    def split_now(self) -> None:
        """Find any modules that are lacking, without waiting for a page to poll."""
        if (work := self.state.work).lacks_modules:
            self.overview.stop()
            self._take_modules(split(work.whole.request.given, work.seed_list, lambda _: None))

    def finish_scene(self) -> None:
        """Complete the scene now, for a saved page, which cannot ask Python for more."""
        self.follow_now()
        self.split_now()
        self.review()
        self._updater.count_now()
        self.update_scene()

    def review(self) -> None:
        if self.state.position.path and not self.state.review:
            self.state = replace(self.state, review=describe_review(self.state.position.node_set))

    def start(
        self,
        request: Request,
        position_on: Callable[[SolutionPath | None], Position] | None = None,
        earlier: SolutionPath | None = None,
        *,
        known: SolutionPath | None = None,
        job: Literal["new seeds", "same set"] = "new seeds",
        work_key: str | None = None,
    ) -> None:
        """Compute a path and its scene in the background, and then show a position on it.

        That is the answer by default. `earlier` is a path to resume, and `known` the path itself.
        """

        def work(job: BackgroundJob) -> _PathAndScene:
            with on_compiling(lambda: job.report(COMPILING)):
                progress = _progress(job, request, earlier)
                path = known or (
                    request.compute(progress, earlier)
                    if earlier
                    else self.path_for(request, progress)
                )
                job.report("Drawing…")
                return path, self.scene_for(request, path)

        def finish(outcome: _PathAndScene) -> None:
            path, scene = outcome
            position = position_on(path) if position_on else Position.of(request, path)
            self.show(position, scene, work_key)

        self._job = job
        if job == "new seeds" and self._worker.progress:
            self._waiting.clear()  # they were about the set that is being left
        self._set_request(request)
        self.overview.stop()
        self._worker.start("Drawing…" if known else "Computing…", work, finish, self.cancel)

    def find_again(
        self,
        request: Request,
        step: Callable[[Position, Request, SolutionPath | None], Position] = Position.with_answer,
        earlier: SolutionPath | None = None,
    ) -> None:
        """Compute another path for the set on screen, and then take the step to it."""
        self.start(
            request, lambda path: step(self.state.position, request, path), earlier, job="same set"
        )

    def go_to(self, position: Position, work_key: str | None = None) -> None:
        """Show a position that is already known. A module's path is computed on its first visit."""
        here = self.state.position
        if position.path_key == here.path_key and not position.path:
            position = replace(position, path=here.path)
        if position.path is here.path and (here.path or not position.request.seeds):
            self.show(position, self.state.scene, work_key)
            return

        def on(path: SolutionPath | None) -> Position:
            is_new = position.is_corrected and not position.path
            return position.followed_by(path) if is_new else replace(position, path=path)

        self.start(position.request, on, known=position.path, work_key=work_key)

    def show_corrected(self, position: Position) -> None:
        was_reviewed = self.state.review is not None
        self.show(position, self.state.scene)
        if was_reviewed:  # so that the next question comes with the set
            self.review()

    def replay(self, request: Request, found: NodeSet, unsaid: Nodes) -> None:
        """Take the set's steps again in the background, without the marks on these nodes."""

        def work(job: BackgroundJob) -> NodeSet:
            return unmarked(found, unsaid, partial(job.report, _REPLAYING))

        def finish(result: NodeSet) -> None:
            now = self.state.position
            moves = Edit("find", *difference(now.node_set.nodes, result.nodes))
            self.show_corrected(replace(now, shown=now.answer).edited(result, request, moves))

        self._set_request(request)
        self._job = "replay"
        self._worker.start(_REPLAYING, work, finish, self.cancel)

    def wait_briefly(self) -> None:
        self._worker.collect(_PATIENCE)

    def follow_now(self) -> None:
        """Compute the path of seeds that marks have changed, without waiting for a page to poll."""
        if (here := self.state.position).is_behind:
            path = here.request.compute()
            self._follow(path, self.scene_for(here.request, path))

    def cancel(self) -> None:
        """Cancel any computation of a path, and keep what is on screen."""
        self._worker.cancel()
        self._set_request(self.state.position.request)

    def close(self) -> None:
        self._worker.cancel()
        self._follower.cancel()
        self.overview.stop()
        self._updater.counter.cancel()
        self.state = replace(self.state, visits=())

    def status(self, autosave: str = "") -> Status:
        splitting, survey = self.overview.splitting(self.state), self.overview.surveying(self.state)
        is_working = self._follower.progress or splitting or (survey and not survey["isOver"])
        if self._described[0] is not (request := self.state.requested):
            self._described = request, describe_request(request)
        return {
            **self._described[1],
            "height": self._height,
            "busy": self._worker.progress,
            "splitting": splitting,
            "survey": survey,
            "isWorking": bool(self._updater.counter.progress or is_working),
            "error": text(self.error),
            "autosave": text(autosave),
        }

    def collect(self) -> None:
        """Apply the results of any background work that has finished."""
        self._worker.collect()
        self._follower.collect()
        self._updater.counter.collect()
        if not self._worker.progress:
            self.overview.resume(self.state)

    def _take_modules(self, found: SeedList) -> None:
        state = self.state = replace(self.state, work=replace(self.state.work, seed_list=found))
        if (
            state.opened_on_overview
            and state.shows_whole
            and len(found.modules) < 2
            and not found.error
        ):
            self.state = state.at(replace(state.position, on_overview=False))

    def _set_request(self, request: Request) -> None:
        self.state, self.error = replace(self.state, requested=request), ""

    def _follow_marks(self) -> None:
        """Compute the path of seeds that marks have changed. Its arrival leaves the set alone."""
        here = self.state.position
        if here.path_key == self._followed:
            return
        self._follower.cancel()
        self._followed = ""
        # A cut that Undo has returned to belongs to the path that it was made on.
        if not (here.is_behind and isinstance(here.shown, Members)):
            return

        def work(job: BackgroundJob) -> _PathAndScene:
            time.sleep(_PAUSE)
            job.report("")
            path = here.request.compute(lambda _: job.report(""))
            return path, self.scene_for(here.request, path)

        def finish(outcome: _PathAndScene) -> None:
            if self.state.position.path_key == here.path_key:
                self._follow(*outcome)

        self._followed = here.path_key
        self._follower.start("", work, finish, self.cancel)

    def _follow(self, path: SolutionPath | None, scene: PackedScene | None) -> None:
        self.state = replace(self.state.at(self.state.position.followed_by(path)), scene=scene)


def _progress(job: BackgroundJob, request: Request, earlier: SolutionPath | None) -> Progress:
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
