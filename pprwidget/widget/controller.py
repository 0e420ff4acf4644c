"""Changes of the explorer's state that need computing: a new path, or more data for the page."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pprwidget._jit import on_compiling
from pprwidget.api.community import labelled_set_of
from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.graph.attribute_counts import attribute_counts
from pprwidget.graph.data import GraphData
from pprwidget.graph.evidence import NO_EVIDENCE
from pprwidget.graph.seeds import resolve_seeds
from pprwidget.solvers.problem import Progress
from pprwidget.widget.answer import describe_members, describe_moves
from pprwidget.widget.host.worker import COMPILING, BackgroundJob, Worker
from pprwidget.widget.messages import SETTINGS, Notice, apply_command, describe_request
from pprwidget.widget.overview.runner import OverviewRunner
from pprwidget.widget.scene.attributes import pack_attribute_counts
from pprwidget.widget.scene.build import build_scene
from pprwidget.widget.scene.subgraph import extend_scene, missing_nodes, nodes_in
from pprwidget.widget.serialization import Message, text
from pprwidget.widget.state.position import Edit, Position, with_visited
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.seed_list import SeedList, split
from pprwidget.widget.state.state import State

_PATH_DROPPED = (
    "That path is too far back, and has been dropped to save memory. Set its seeds again."
)
_PATIENCE = 0.2  # seconds for which a mark may hold up the kernel
_MAX_CELLS_COUNTED_AT_ONCE = 300_000  # nodes x attributes; more are counted in a thread


class Controller:
    """Holds the explorer's `state`, and replaces it as commands and background results arrive.

    It notifies nobody: `ExplorerBase` reads the state after each call.
    """

    def __init__(self, first: Position, pos: Any, height: int) -> None:
        self._pos, self._height, self._worker = pos, height, Worker()
        self._visited: dict[str, Position] = {}  # by path key, for undo
        self.state = State(first)
        self.state = self.state.at(first, self.scene_for(first))
        self._updater = SceneUpdater(self.state.graph, pos)
        self._overview = OverviewRunner(self.state.graph, self._take_modules)
        # A long list opens on the overview before it is known to have groups.
        self._opened_on_overview = first.on_overview
        self.error = ""
        self._set_request(first.request)
        self.update_scene()

    def position_for(self, request: Request, progress: Progress | None = None) -> Position:
        """Return the position of a request's answer, on the path on screen if that will do."""
        here = self.state.position
        if here.path and request.differs_only_in_evidence(here.request):
            return Position(request, request.recompute(here.path, progress))
        return Position(request, request.compute(progress, None))

    def scene_for(self, position: Position) -> Message | None:
        state, request = self.state, position.request
        if not position.path:
            return None
        if state.scene and position.path is state.position.path:
            return state.scene
        return build_scene(request.data, solved_of(position.path), request.evidence, self._pos)

    def show(self, position: Position, scene: Message | None, *, says_moves: bool = False) -> None:
        """Move to a position whose path and scene are ready, and remember the previous one."""
        previous = self.state.position
        # The scene on screen may have grown since `scene_for` returned it.
        self.state = self.state.at(
            position, self.state.scene if position.path is previous.path else scene
        )
        if says_moves:
            self.state = replace(self.state, moves=_moves(previous, self.state.position))
        self._visited = with_visited(self._visited, previous)
        self._opened_on_overview = position.on_overview and not previous.on_overview
        self._overview.stop()
        self.cancel()

    def restore(self, saved: State) -> None:
        """Show a state that was read from a file, and so has no scene."""
        self.state = replace(
            saved, position=self.state.position, scene=self.state.scene, answer=None
        )
        self.show(saved.position, self.scene_for(saved.position))
        self._visited.clear()
        self.update_scene()

    def catch_up(self) -> None:
        """After any change: complete the scene, and pause the survey if it is out of sight."""
        self.update_scene()
        self._overview.pause_unseen(self.state)

    def update_scene(self, *, with_boundary: bool = False) -> None:
        """Add to the scene any nodes and attribute counts that the displayed sets lack."""
        scene = self._updater.updated_scene(self.state, with_boundary=with_boundary)
        if scene is not self.state.scene:
            self.state = replace(self.state, scene=scene)

    def finish_scene(self) -> None:
        """Complete the scene now, for a saved page, which cannot ask Python for more."""
        if self.state.lacks_modules:
            self._overview.stop()
            self._take_modules(split(self.state.position, self.state.seed_list, lambda _: None))
        self.state = self.state.with_candidates()
        self._updater.count_now()
        self.update_scene(with_boundary=True)

    def handle(self, command: Message) -> None:
        """Carry out a command from the page. `Command` in js/src/state.ts lists them."""
        request, state, here = self._request, self.state, self.state.position
        known = state.current_list
        match command:
            case {"type": "poll"}:
                self._collect()
            case {"type": "boundary"}:
                self.update_scene(with_boundary=True)
            case {"type": "mark"}:
                self._mark(**{key: command.get(key, ()) for key in ("yes", "no", "unmarked")})
            case {"type": "hint", "size": size}:
                self._correct(request.with_trait("size_hint", size).checked())
            case {"type": "clear"}:
                self._start(replace(request, seeds=[], evidence=NO_EVIDENCE))
            case {"type": "seed", "node": node}:
                self._start(_from_one_seed(request, node))
            case {"type": "explore", "node": node}:
                adjust = partial(self._overview.survey.at_listed_set, seed=node)
                self._start(_from_one_seed(request, node), adjust=adjust)
            case {"type": "open", "module": at} if known:
                self._go_to(known.modules[at].position)
            case {"type": "open", "node": node} if known:
                self._go_to(known.position_of(np.array([node]), None))
            case {"type": "overview"}:
                self._go_to(replace(known.whole if known else here, on_overview=True))
            case {"type": "survey"}:
                self._overview.is_survey_asked_for = True
            case {"type": "settings"}:
                changes = {name: command[key] for key, name in SETTINGS.items() if key in command}
                self._start(
                    request.with_options(**changes), adjust=lambda new: new.continuing(here)
                )
            case {"type": "deeper"} if here.path:
                self._start(
                    here.request.deeper_than(here.path), here.path, lambda new: new.continuing(here)
                )
            case {"type": "visit", "position": target}:
                self._visit(target)
            case {"type": "cancel"}:
                self.cancel()
            case _:
                self.state = apply_command(state, command)

    def add_seeds(self, nodes: list[int]) -> None:
        self._start(self._request.with_marks(yes=nodes), adjust=Position.as_new_list)

    def cancel(self) -> None:
        """Cancel any computation of a path, and keep what is on screen."""
        self._worker.cancel()
        self._set_request(self.state.position.request)

    def close(self) -> None:
        self._worker.cancel()
        self._overview.stop()
        self._updater.close()
        self._visited.clear()

    def status(self) -> Message:
        """Return the seeds, settings, progress and error, as `Status` in js/src/state.ts."""
        overview = self._overview.status(self.state)
        return (
            self._request_status
            | overview
            | {
                "height": self._height,
                "busy": self._worker.progress,
                "early": self._worker.early_result,
                "isWorking": self._updater.is_counting or overview["isWorking"],
                "error": text(self.error),
            }
        )

    def _collect(self) -> None:
        """Apply the results of any background work that has finished."""
        self._worker.collect()
        self._updater.collect()
        if not self._worker.progress:
            self._overview.resume(self.state)

    def _take_modules(self, found: SeedList) -> None:
        here = self.state.position
        self.state = replace(self.state, seed_list=found.following(here))
        if self._opened_on_overview and len(found.modules) < 2 and not found.error:
            self.state = self.state.moved_to(replace(here, on_overview=False))

    def _set_request(self, request: Request) -> None:
        """Note the latest request. The next one builds on it, even if it is still running."""
        self._request_status, self._request, self.error = describe_request(request), request, ""

    def _mark(self, yes: list[int], no: list[int], unmarked: list[int]) -> None:
        request = self._request.with_marks(yes, no, unmarked)
        if no and not request.seeds:
            raise Notice("That would leave no seed. First say Yes to a node that does belong.")
        if yes and self.state.position.on_overview:
            self.add_seeds(yes)  # from the search box, which makes it another list
        else:
            self._correct(request)

    def _correct(self, request: Request) -> None:
        """Find the answer again after a mark or a hint. The user's edits stay."""
        here = self.state.position
        self._start(
            request, adjust=lambda new: new.continuing(here).with_edits_of(here), is_correction=True
        )
        self._worker.wait(_PATIENCE)

    def _start(
        self,
        request: Request,
        earlier: SolutionPath | None = None,
        adjust: Callable[[Position], Position] = lambda position: position,
        *,
        is_correction: bool = False,
    ) -> None:
        """Compute a path in the background, resuming `earlier` if given, and then show it.

        The members after a correction go to the page before the new scene, which takes longer.
        """
        before = self.state.position

        def work(job: BackgroundJob) -> tuple[Position, Message | None]:
            with on_compiling(lambda: job.report(COMPILING)):
                progress = _progress(job, request, earlier)
                position = adjust(
                    Position(request, request.compute(progress, earlier))
                    if earlier
                    else self.position_for(request, progress)
                )
                job.report("Drawing…")
                if is_correction and position.path and position.path is not before.path:
                    members = describe_members(request.data, position.node_set)
                    job.publish(members | {"moves": _moves(before, position)})
                return position, self.scene_for(position)

        def finish(outcome: tuple[Position, Message | None]) -> None:
            (position, scene), here = outcome, self.state.position
            if earlier and (here.edits or not here.on_recommended):
                position = _with_set_of(position, here)
            elif earlier:
                position = _with_answer_unmoved(position, here)
            self.show(position, scene, says_moves=is_correction)

        self._set_request(request)
        self._overview.stop()
        self._worker.start("Computing…", work, finish, self._fail)

    def _visit(self, target: Message) -> None:
        """Return to an earlier position, for undo, redo or a kept set."""
        here, kept = self.state.position, (each.position for each in self.state.kept.values())
        known = {position.path_key: position for position in (*kept, *self._visited.values(), here)}
        if target["pathKey"] not in known:
            raise ValueError(_PATH_DROPPED)
        self._go_to(known[target["pathKey"]], lambda position: position.moved_to(target))

    def _go_to(
        self, position: Position, adjust: Callable[[Position], Position] = lambda position: position
    ) -> None:
        """Show a position that is already known. A module's path is computed on its first visit."""
        here, request = self.state.position, position.request
        if position.path_key == here.path_key:
            self.state = self.state.moved_to(adjust(replace(position, path=here.path)))
            self.cancel()
            return
        if position.path is here.path and (here.path or not request.seeds):
            self.show(adjust(position), self.state.scene)
            return

        def work(job: BackgroundJob) -> tuple[Position, Message | None]:
            path = position.path or request.compute(_progress(job, request, None), None)
            found = adjust(replace(position, path=path))
            return found, self.scene_for(found)

        self._set_request(request)
        self._overview.stop()
        self._worker.start("Drawing…", work, lambda outcome: self.show(*outcome), self._fail)

    def _fail(self, error: Exception) -> None:
        self.cancel()
        raise error


def _from_one_seed(request: Request, node: int) -> Request:
    """The hint was about another community, so it goes. The other excluded nodes stay."""
    return request.with_seeds([]).with_trait("size_hint", None).with_marks(yes=[node])


def _moves(before: Position, after: Position) -> Message | None:
    if not (before.path and after.path):
        return None
    return describe_moves(after.request.data, before.node_set.nodes, after.node_set.nodes)


def _with_set_of(deeper: Position, here: Position) -> Position:
    """Return the position on a deeper path that shows the same set as `here`."""
    position = replace(deeper, eps=here.eps, size=here.size)
    if not here.on_recommended:
        return replace(position, edits=here.edits)
    assert here.answer.source
    position = replace(position, size=here.answer.source.size)
    refining = Edit.between("refine", position.node_set.nodes, here.answer.nodes)
    needed = (refining,) if refining.added or refining.removed else ()
    return replace(position, edits=(*needed, *here.edits))


def _with_answer_unmoved(deeper: Position, here: Position) -> Position:
    """If the deeper path has the same answer, show it at the eps where it already lies."""
    old, new = here.answer, deeper.answer
    if old.eps == new.eps or set(old.nodes.tolist()) != set(new.nodes.tolist()):
        return deeper
    found = _with_set_of(deeper, here).node_set
    found = replace(found, caveats=new.caveats, grouping=new.grouping)
    return replace(deeper, unmoved=(deeper.request, found))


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


class SceneUpdater:
    """Adds to a scene the nodes and attribute counts that the displayed and kept sets need."""

    def __init__(self, graph: GraphData, pos: Any) -> None:
        self._graph, self._pos, self._counter = graph, pos, Worker()
        self._can_count = (
            graph.report.n_nodes * len(graph.attributes.columns) <= _MAX_CELLS_COUNTED_AT_ONCE
        )
        self._has_failed = False
        self._checked: tuple[Any, ...] = (None,) * 5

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
        needs = (scene["id"], state.kept, state.answer, state.candidates, shown)
        if any(now is not before for now, before in zip(needs, self._checked, strict=True)):
            nodes = None if shown is None else labelled_set_of(shown).node_set.nodes
            sets = [labelled_set_of(each.community).node_set.nodes for each in state.kept.values()]
            sets.append(state.position.answer.nodes)
            if state.candidates:
                sets.append(np.array(state.candidates["nodes"], np.int64))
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
