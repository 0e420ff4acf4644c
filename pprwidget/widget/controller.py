"""Changes of the explorer's state that need computing: a new path, or more data for the page."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pprwidget._jit import on_compiling
from pprwidget.api.community import labelled_set_of
from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.community.marks import correct, only_marked, unmarked
from pprwidget.community.refine import refine
from pprwidget.graph.evidence import NO_EVIDENCE
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.solvers.problem import Progress
from pprwidget.widget.host.worker import COMPILING, BackgroundJob, Worker
from pprwidget.widget.messages import describe_request, describe_review
from pprwidget.widget.overview.runner import OverviewRunner
from pprwidget.widget.protocol import PackedScene, Place, Status
from pprwidget.widget.scene.build import build_scene
from pprwidget.widget.scene.updater import SceneUpdater
from pprwidget.widget.serialization import text
from pprwidget.widget.state.position import Members, Position, with_visited
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.seed_list import SeedList, split
from pprwidget.widget.state.state import State

_PATH_DROPPED = (
    "That path is too far back, and has been dropped to save memory. Set its seeds again."
)
_PATIENCE = 0.15  # seconds to wait for a quick answer, which saves the page a poll
_PAUSE = 0.4  # seconds without a mark after which the path of the new seeds is computed


class NoChange(Exception):
    """Tells the user why a command changed nothing. It is not shown as an error."""


class Controller:
    """Holds the explorer's `state`, and replaces it as commands and background results arrive.

    It notifies nobody: `ExplorerBase` reads the state after each call.
    """

    def __init__(self, first: Position, pos: Any, height: int) -> None:
        self._pos, self._height, self._worker = pos, height, Worker()
        self._follower, self._followed = Worker(), ""  # and the path key that it last began on
        self._visited: list[Position] = []  # for Undo
        self.state = State(first).at(first)
        self.state = replace(self.state, scene=self.scene_for(first.request, first.path))
        self._updater = SceneUpdater(self.state.graph, pos)
        self.overview = OverviewRunner(self.state.graph, self._take_modules)
        # A long list opens on the overview before it is known to have groups.
        self._opened_on_overview = first.on_overview
        self.error = ""
        self._set_request(first.request)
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

    def show(self, position: Position, scene: PackedScene | None) -> None:
        """Move to a position whose path and scene are ready, and stop any other computation."""
        previous = self.state.position
        self.move_to(position)
        # The scene on screen may have grown since `scene_for` returned it.
        if position.path is not previous.path:
            self.state = replace(self.state, scene=scene)
        self._opened_on_overview = position.on_overview and not previous.on_overview
        self.overview.stop()
        self.cancel()

    def move_to(self, position: Position) -> None:
        self.set_state(self.state.at(position))

    def set_state(self, state: State) -> None:
        """Replace the state, and remember what Undo would need Python to return to."""
        left, self.state = self.state.position, state
        if left.path_key != state.position.path_key or isinstance(left.shown, Members):
            self._visited = with_visited(self._visited, left)

    def restore(self, saved: State) -> None:
        """Show a state that was read from a file, and so has no scene."""
        position = saved.position
        self.state = replace(saved, position=self.state.position, scene=self.state.scene)
        self.show(position, self.scene_for(position.request, position.path))
        self._visited.clear()
        self.update_scene()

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
        sets += [state.answer.nodes, here.node_set.nodes, state.reviewed]
        if isinstance(here.shown, Members) and here.shown.moves:
            sets.append(here.shown.moves.removed)
        if (scene := self._updater.updated(state.scene, sets)) is not state.scene:
            self.state = replace(state, scene=scene)

    def split_now(self) -> None:
        """Find any modules that are lacking, without waiting for a page to poll."""
        if self.state.lacks_modules:
            self.overview.stop()
            self._take_modules(split(self.state.position, self.state.seed_list, lambda _: None))

    def finish_scene(self) -> None:
        """Complete the scene now, for a saved page, which cannot ask Python for more."""
        self.split_now()
        self.review()
        self._updater.count_now()
        self.update_scene()

    def review(self) -> None:
        if self.state.position.path and not self.state.review:
            self.state = replace(self.state, review=describe_review(self.state.position.node_set))

    def add_seeds(self, nodes: Sequence[int]) -> None:
        self._start(self._own_request().with_marks(yes=nodes))

    def add_seed(self, node: int) -> None:
        """On the overview, a further seed makes another list. Elsewhere the view stays."""
        if self.state.shows_overview:
            self.add_seeds([node])
        else:
            self._find_again(self._own_request().with_marks(yes=[node]))

    def clear(self) -> None:
        self._start(replace(self._request.with_seeds([]), evidence=NO_EVIDENCE))

    def use_as_seed(self, node: int) -> None:
        self._start(self._from_one_seed(node))

    def explore(self, seed: int) -> None:
        """Open a set of the survey, which the explorer's own settings may not give."""
        request = replace(self._from_one_seed(seed), is_sampled=True)
        listed = self.overview.survey.members_of(seed)

        def position(path: SolutionPath | None) -> Position:
            found, excluded = Position.of(request, path), request.evidence.excluded_nodes
            if listed is None:
                return found
            return found.listing(listed[~np.isin(listed, excluded)], "survey")

        self._start(request, position)

    def open_module(self, at: int) -> None:
        if known := self.state.current_list:
            self._go_to(known.modules[at].position)

    def open_unplaced(self, seed: int) -> None:
        if known := self.state.current_list:
            request = known.request_of(np.array([seed]))
            in_list = Position(request, list_key=known.whole.path_key)
            self._start(request, partial(in_list.with_answer, request))

    def open_overview(self) -> None:
        known = self.state.current_list
        self._go_to(replace(known.whole if known else self.state.position, on_overview=True))

    def set_options(self, **changes: Any) -> None:
        self._find_again(self._request.with_options(**changes))

    def go_deeper(self) -> None:
        if path := (here := self.state.position).path:
            request = here.request.deeper_than(path)
            self._start(
                request,
                lambda deeper: self.state.position.deeper(request, deeper),
                None if here.is_behind else path,
            )

    def refine(self) -> None:
        found = labelled_set_of(self.state.shown()).node_set
        if set((refined := refine(found)).nodes.tolist()) == set(found.nodes.tolist()):
            raise NoChange("Refine changed nothing: no single move improves this set.")
        self.move_to(self.state.position.edited(refined))

    def mark(self, yes: Sequence[int], no: Sequence[int], *, asked: bool) -> None:
        """Correct the set on screen at once. Its new path follows."""
        self.state.shown()
        here = self.state.position
        if not (request := here.request.with_marks(yes, no)).seeds:
            raise NoChange("That would leave no seed. First say Yes to a node that does belong.")
        found, seeds = here.node_set, self.state.graph.labels.nodes(here.request.seeds)
        # A cut of a path that is behind does not know of the latest Yeses.
        unknown = np.setdiff1d(np.intersect1d(seeds, found.nodes), found.seeds)
        found = correct(found, unknown, unknown[:0])
        found = correct(found, np.array(yes, np.int64), np.array(no, np.int64), asked=asked)
        self._show_corrected(here.edited(found, request))

    def unmark(self, nodes: Sequence[int]) -> None:
        """Take marks back. Without a first seed or excluded node, the answer is found again."""
        here = self.state.position
        shown, request = here.shown, here.request.with_marks(unmarked=nodes)
        if isinstance(shown, Members) and request.seeds and not here.on_overview:
            marks, first = shown.found.marks, shown.start.found.marks
            if all(node in marks and node not in first for node in nodes):
                found = unmarked(shown.found, np.array(nodes, np.int64))
                self._show_corrected(here.edited(found, request, is_step=False))
                return
        self._find_again(self._request.with_marks(unmarked=nodes))

    def move_only_marked(self) -> None:
        shown = (here := self.state.position).shown
        if isinstance(shown, Members) and shown.moves and shown.moves.marks:
            self._show_corrected(here.edited(only_marked(shown.found), here.request, is_step=False))

    def set_hint(self, size: float | None) -> None:
        self._find_again(self._request.with_trait("size_hint", size).checked())
        self._worker.collect(_PATIENCE)

    def follow_page(self, place: Place) -> None:
        """Take a move that the page has made, unless its path has been replaced since."""
        here, position = self.state.position, self._find(place)
        if position and position.path_key == here.path_key and position.path:
            self.move_to(position)

    def visit(self, place: Place) -> None:
        """Return to an earlier position, for Undo, Redo or a kept set."""
        if not (position := self._find(place)):
            raise ValueError(_PATH_DROPPED)
        self._go_to(position)

    def cancel(self) -> None:
        """Cancel any computation of a path, and keep what is on screen."""
        self._worker.cancel()
        self._set_request(self.state.position.request)

    def close(self) -> None:
        self._worker.cancel()
        self._follower.cancel()
        self.overview.stop()
        self._updater.close()
        self._visited.clear()

    def status(self, autosave: str = "") -> Status:
        splitting, survey = self.overview.splitting(self.state), self.overview.surveying(self.state)
        is_working = self._follower.progress or splitting or (survey and not survey["isOver"])
        return {
            **self._requested,
            "height": self._height,
            "busy": self._worker.progress,
            "splitting": splitting,
            "survey": survey,
            "isWorking": self._updater.is_counting or bool(is_working),
            "error": text(self.error),
            "autosave": text(autosave),
        }

    def collect(self) -> None:
        """Apply the results of any background work that has finished."""
        self._worker.collect()
        self._follower.collect()
        self._updater.collect()
        if not self._worker.progress:
            self.overview.resume(self.state)

    def _take_modules(self, found: SeedList) -> None:
        here = self.state.position
        self.state = replace(self.state, seed_list=found.following(here))
        if self._opened_on_overview and len(found.modules) < 2 and not found.error:
            self.move_to(replace(here, on_overview=False))

    def _set_request(self, request: Request) -> None:
        """Note the latest request. The next one builds on it, even if it is still running."""
        self._requested, self._request, self.error = describe_request(request), request, ""

    def _from_one_seed(self, node: int) -> Request:
        """The hint was about another community, so it goes. The other excluded nodes stay."""
        return self._request.with_seeds([]).with_trait("size_hint", None).with_marks(yes=[node])

    def _own_request(self) -> Request:
        """The latest request, without a seed that the survey picked and the user never chose."""
        return self._request.with_seeds([]) if self._request.is_sampled else self._request

    def _find_again(self, request: Request) -> None:
        self._start(request, partial(self.state.position.with_answer, request))

    def _show_corrected(self, position: Position) -> None:
        was_reviewed = self.state.review is not None
        self.show(position, self.state.scene)
        if was_reviewed:  # so that the next question comes with the set
            self.review()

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

        def work(job: BackgroundJob) -> tuple[SolutionPath | None, PackedScene | None]:
            time.sleep(_PAUSE)
            job.report("")
            path = here.request.compute(lambda _: job.report(""))
            return path, self.scene_for(here.request, path)

        def finish(outcome: tuple[SolutionPath | None, PackedScene | None]) -> None:
            path, scene = outcome
            if self.state.position.path_key == here.path_key:
                self.move_to(self.state.position.followed_by(path))
                self.state = replace(self.state, scene=scene)

        self._followed = here.path_key
        self._follower.start("", work, finish, self._fail)

    def _start(
        self,
        request: Request,
        position_on: Callable[[SolutionPath | None], Position] | None = None,
        earlier: SolutionPath | None = None,
        *,
        known: SolutionPath | None = None,
    ) -> None:
        """Compute a path and its scene in the background, and then show a position on it.

        That is the answer by default. `earlier` is a path to resume, and `known` the path itself.
        """

        def work(job: BackgroundJob) -> tuple[SolutionPath | None, PackedScene | None]:
            with on_compiling(lambda: job.report(COMPILING)):
                progress = _progress(job, request, earlier)
                path = known or (
                    request.compute(progress, earlier)
                    if earlier
                    else self.path_for(request, progress)
                )
                job.report("Drawing…")
                return path, self.scene_for(request, path)

        def finish(outcome: tuple[SolutionPath | None, PackedScene | None]) -> None:
            path, scene = outcome
            position = position_on(path) if position_on else Position.of(request, path)
            self.show(position, scene)

        self._set_request(request)
        self.overview.stop()
        self._worker.start("Drawing…" if known else "Computing…", work, finish, self._fail)

    def _find(self, place: Place) -> Position | None:
        kept = (each.position for each in self.state.kept.values())
        known = (self.state.position, *reversed(self._visited), *kept)
        return next(filter(None, (each.at(place) for each in known)), None)

    def _go_to(self, position: Position) -> None:
        """Show a position that is already known. A module's path is computed on its first visit."""
        here = self.state.position
        if position.path_key == here.path_key:
            self.move_to(position if position.path else replace(position, path=here.path))
            self.cancel()
        elif position.path is here.path and (here.path or not position.request.seeds):
            self.show(position, self.state.scene)
        else:
            self._start(
                position.request, lambda path: replace(position, path=path), known=position.path
            )

    def _fail(self, error: Exception) -> None:
        self.cancel()
        raise error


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
