"""An explorer's work: its state described by label, and the state that such a description gives."""

import json
import math
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pprwidget._display import count, some_of
from pprwidget.api.labelled_set import describe_edit
from pprwidget.api.path import SolutionPath
from pprwidget.community.edits import apply_edit
from pprwidget.community.marks import weighed, with_marks
from pprwidget.graph.evidence import NO_EVIDENCE
from pprwidget.solvers.depth import check_options
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.widget.saving.work_file import (
    FORMAT,
    VERSION,
    Json,
    LabelCodec,
    damaged,
    value_to_json,
)
from pprwidget.widget.scene.attributes import colour_choices
from pprwidget.widget.state.kept import KeptSet
from pprwidget.widget.state.members import Members
from pprwidget.widget.state.position import Position
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.seed_list import Module, SeedList, split
from pprwidget.widget.state.state import State
from pprwidget.widget.state.work import Work

_VIEW = ("selected", "color_by")
_LIMITS = ("eps_min", "eps_max", "max_volume", "max_support")  # which suit only some graphs
_INFINITY = value_to_json(math.inf)


class Restored(NamedTuple):
    state: State  # it has no scene yet
    differences: str  # how the graph has changed, and what was left out for that
    remarks: list[str]
    overridden: list[str]  # the arguments that have changed since the work was saved
    drops_work: bool  # whether the state lacks anything that the user had done


class WorkCodec:
    """Describes and restores the states of one explorer, and knows what it was opened with."""

    def __init__(self, first: State, traits: Json) -> None:
        self._codec, self._request = LabelCodec(first.graph), first.position.request
        self._cut = {name: value_to_json(traits.get(name)) for name in ("eps", "size")}
        self._view = first.selected, first.color_by

    @cached_property
    def opened_with(self) -> Json:
        return self._describe_request(self._request) | self._cut | self._describe_view(*self._view)

    def describe(self, state: State) -> Json:
        """Return the content of the file. It reads only what is immutable, so any thread may."""
        return {
            "format": FORMAT,
            "version": VERSION,
            "graph": self._codec.summary,
            "shown": self._describe_set(state.position),
            "on_overview": state.position.on_overview,
            **self._describe_view(state.selected, state.color_by),
            "kept": [
                {"name": name} | self._describe_set(each.position)
                for name, each in state.kept.items()
            ],
            "list": self._describe_list(state),
            "opened_with": self.opened_with,
        }

    def restore(self, work: Json, file: Path, first: State) -> Restored:
        """Compute the saved sets. Arguments that differ from those of the saving call win."""
        reader = _Reader(self._codec, first.position)
        old, new = work["opened_with"], self.opened_with
        try:
            if not new["seeds"]:
                new = _with_given(old, new)
            changed = _changed_arguments(old, new)
            state = reader.state(work, first, new, changed)
        except (ValueError, TypeError, OverflowError) as error:
            raise damaged(file, error) from error
        self.opened_with = new
        remarks = []
        if reader.corrected:
            remarks.append(
                f"The same settings now give other members for {', '.join(reader.corrected)}. "
                "The saved members are back."
            )
        if reader.found_again:
            remarks.append("The answer was found again, in place of your corrections.")
        differences = reader.differences(work["graph"])
        return Restored(
            state, differences, remarks, changed, bool(differences) or _drops(work, changed)
        )

    def _labels(self, labels: Any) -> list[Any]:
        return self._codec.written(self._codec.graph.labels.nodes(labels))

    def _describe_request(self, request: Request) -> Json:
        return {
            "seeds": self._labels(request.seeds),
            "masses": list(request.seeds.values()) if isinstance(request.seeds, dict) else None,
            "exclude": self._codec.written(request.evidence.excluded),
            "size_hint": request.evidence.size_hint,
            "solver": request.solver.name,
            "options": {k: value_to_json(v) for k, v in request.options.items() if v is not None},
        }

    def _describe_view(self, selected: list[Any], color_by: Any) -> Json:
        return {"selected": self._labels(selected), "color_by": value_to_json(color_by)}

    def _describe_set(self, position: Position) -> Json:
        written, position = self._codec.written, position.settled()
        shown, answer, request = position.shown, position.answer, position.request
        found = position.node_set if shown else None
        cut, edits = (shown.start.cut, shown.edits) if isinstance(shown, Members) else (shown, ())
        marked: Json = {}
        if isinstance(shown, Members) and (
            any(edit.marks for edit in edits) or (shown is answer and shown.origin == "edits")
        ):
            marked = {"start": self._describe_request(shown.start.request), "cursor": shown.eps}
        if isinstance(shown, Members) and shown.start.level:
            marked["level"] = shown.start.level
        if request.marks:
            marked["given"] = self._describe_request(request.given)
        if answer and answer is not shown and answer.origin != "answer":
            marked["answer"] = self._describe_set(replace(position, shown=answer))
        return (
            self._describe_request(position.request)
            | marked
            | {
                "eps": cut and cut.eps,
                "size": cut and cut.size,
                "edits": [describe_edit(edit, written) for edit in edits],
                "members": written(found.nodes) if found else [],
                "cut": found.cut if found else 0,
                "volume": found.volume if found else 0,
            }
        )

    def _describe_list(self, state: State) -> Json | None:
        """Describe the sets besides the one on screen: the whole list, its groups, and others."""
        work, key = state.work, state.position.set_key
        modules = work.seed_list.modules if work.seed_list else ()
        opened = [
            each
            for each in modules
            if each.is_changed or (work.current_list and each.position.path)
        ]
        if state.shows_whole and not opened and not work.asides:
            return None
        firsts = {each.position.set_key: self._labels(each.first_request.seeds) for each in modules}
        return {
            "whole": None if state.shows_whole else self._describe_set(work.whole),
            "groups": [
                {"first_seeds": firsts[each.position.set_key]} | self._describe_set(each.position)
                for each in opened
            ],
            "shown_group": firsts.get(key),
            "others": [self._describe_set(each) for each in work.asides if each.set_key != key],
        }


def _with_given(old: Json, new: Json) -> Json:
    """A call without seeds goes on with the saved work, so what it leaves out stays as it was."""
    given = {name: value for name, value in new.items() if value not in (None, [], "path")}
    return old | given | {"options": old["options"] | new["options"]}


def _drops(work: Json, changed: list[str]) -> bool:
    """Whether the changed arguments replace anything but the earlier call's own."""
    shown = work["shown"] | {name: work[name] for name in _VIEW}
    done = set(_changed_arguments(work["opened_with"], shown))
    if set(changed) <= set(_VIEW):
        return bool(done & set(changed))
    return bool(done or shown["edits"] or shown.get("answer") or work["list"])


def _changed_arguments(old: Json, new: Json) -> list[str]:
    def by_name(given: Json) -> Json:
        # A mask lists its nodes in the graph's order, which may have changed.
        masses = given["masses"] or [None] * len(given["seeds"])
        lists = {name: given[name] for name in ("exclude", "selected")}
        lists["seeds"] = zip(given["seeds"], masses, strict=True)
        others = {name: given[name] for name in ("size_hint", "solver", "eps", "size", "color_by")}
        unordered = {name: sorted(map(json.dumps, items)) for name, items in lists.items()}
        return {**unordered, **others, **given["options"]}

    before, now = by_name(old), by_name(new)
    return [name for name in now | before if before.get(name) != now.get(name)]


class _Reader:
    """Builds one state from saved work, and notes whatever no longer applies."""

    def __init__(self, codec: LabelCodec, first: Position) -> None:
        self._codec, self._first = codec, first.request
        self._paths: list[tuple[Request, SolutionPath | None]] = [(first.request, first.path)]
        self._missing: dict[str, None] = {}
        self._changes: list[str] = []
        self.corrected: list[str] = []
        self.found_again = False

    def state(self, work: Json, first: State, given: Json, changed: list[str]) -> State:
        """`first` is the state that the arguments alone give, and `given` describes them."""
        kept = self._kept(work["kept"])
        state = replace(first, work=replace(first.work, kept=kept))
        if "color_by" not in changed:
            state = replace(state, color_by=self._column(work["color_by"]))
        if "seeds" in changed:
            return state
        if "selected" not in changed:
            state = replace(state, selected=self._labels(self._nodes(work["selected"])))
        listed, overriding = work["list"], [name for name in changed if name not in _VIEW]
        is_whole = bool(listed) and not listed["whole"]
        shown = self._position(work["shown"], "the set on screen", is_list=is_whole)
        found: Position | None = replace(shown, on_overview=work["on_overview"])
        if found and overriding:
            found = self._overridden(found, work["shown"], given, overriding)
        if found is None:
            return state
        state = replace(state, position=found, work=Work(found, kept=kept))
        return self._in_list(state, listed, given, overriding) if listed and found.path else state

    def differences(self, saved: Json) -> str:
        now, sentences = self._codec.summary, []
        for name in ("nodes", "edges"):
            if saved[name] != now[name]:
                sentences.append(f"It had {count(saved[name], name[:-1])}, and has {now[name]:,}.")
        if not sentences and not math.isclose(saved["volume"], now["volume"]):
            sentences.append(f"Its volume was {saved['volume']:.10g}, and is {now['volume']:.10g}.")
        if not sentences and saved["checksum"] != now["checksum"]:
            sentences.append("It has the same size, but other labels, edges or weights.")
        if self._missing:
            lacking, names = count(len(self._missing), "node"), some_of(list(self._missing), str)
            sentences.append(f"It lacks {lacking} of the saved work: {names}.")
        return " ".join([*sentences, *dict.fromkeys(self._changes)])

    def _nodes(self, written: list[Any]) -> list[int]:
        nodes = list(map(self._codec.find, written))
        for label, node in zip(written, nodes, strict=True):
            if node is None:
                self._missing[repr(label)] = None
        return list(dict.fromkeys(node for node in nodes if node is not None))

    def _labels(self, nodes: list[int]) -> list[Any]:
        return self._codec.graph.labels.listed(np.array(nodes, np.int64))

    def _column(self, written: Any) -> Any:
        columns = [
            each for each in colour_choices(self._codec.graph) if value_to_json(each) == written
        ]
        if written is not None and not columns:
            self._changes.append(f"It has no attribute {written!r} to colour by.")
        return columns[0] if columns else None

    def _kept(self, sets: list[Json]) -> dict[str, KeptSet]:
        if len({each["name"] for each in sets}) < len(sets):
            raise ValueError("two kept sets have the same name")
        kept = {}
        for saved in sets:
            name = saved["name"]
            if self._nodes(saved["members"]) and (at := self._position(saved, repr(name))).path:
                kept[name] = KeptSet.of(at)
            else:
                self._changes.append(f"No member of {name!r} has an edge in it, so it is left out.")
        return kept

    def _request(self, saved: Json, members: list[int], name: str) -> Request:
        degrees, excluded = self._codec.graph.adjacency.degrees, self._nodes(saved["exclude"])
        masses = zip(saved["seeds"], saved["masses"] or [1] * len(saved["seeds"]), strict=True)
        found = {node: mass for label, mass in masses for node in self._nodes([label])}
        seeds = {node: mass for node, mass in found.items() if degrees[node] > 0}
        if isolated := self._labels([node for node in found if node not in seeds]):
            self._changes.append(f"{some_of(isolated)} cannot seed {name}, having no edges.")
        usable = (node for node in members if degrees[node] > 0 and node not in excluded)
        if not seeds and (node := next(usable, None)) is not None:
            seeds = {node: 1}
            self._changes.append(
                f"No seed of {name} is left, so it has {self._labels([node])[0]!r}."
            )
        labels = self._labels(list(seeds))
        options = {k: math.inf if v == _INFINITY else v for k, v in saved["options"].items()}
        return (
            replace(self._first, seeds=[], options={}, evidence=NO_EVIDENCE)
            .with_options(solver=saved["solver"], **options)
            .with_seeds(
                dict(zip(labels, seeds.values(), strict=True)) if saved["masses"] else labels
            )
            .with_trait("exclude", self._labels(excluded))
            .with_trait("size_hint", saved["size_hint"])
            .checked()
        )

    def _path(self, request: Request) -> SolutionPath | None:
        """Sets that have the same request share their path."""
        path = next((path for known, path in self._paths if known == request), None)
        if not path:
            self._paths.append((request, path := request.compute()))
        return path

    def _solvable(self, request: Request, name: str) -> Request:
        """Drop limits that are valid in themselves, but admit no path in the graph as it is now."""
        check_options(request.solver, request.solver_options)
        try:
            self._path(request)
        except ValueError as error:
            self._changes.append(f"The saved limits of {name} were dropped: {error}")
            return replace(
                request, options={k: v for k, v in request.options.items() if k not in _LIMITS}
            )
        return request

    def _cut(self, request: Request, eps: float | None, size: int | None) -> Position:
        position = Position.of(request, self._path(request))
        if not position.answer or (eps is None and size is None):
            return position
        if size is not None and size < 1:
            raise ValueError(f"a cut has the size {size}")
        eps = position.answer.eps if eps is None else max(eps, float(position.solved.eps[-1]))
        return position.cut_at(eps, size)

    def _position(self, saved: Json, name: str, *, is_list: bool = False) -> Position:
        """Return the set that was shown, with the marks and the corrected set that go with it."""
        position = self._shown(saved, name)
        if position.path and saved.get("answer"):
            answer = self._shown(saved["answer"], name)
            position = replace(position, answer=answer.members if answer.path else position.answer)
        # Without `given`, a list was split with its marks, and another set had none at its start.
        first = saved.get("given") or (None if is_list else saved.get("start"))
        if first and position.path and (given := self._request(first, [], name)).seeds:
            return replace(position, request=replace(position.request, before_marks=given))
        return position

    def _shown(self, saved: Json, name: str) -> Position:
        """Return the saved cut and edits, or the saved members if those now give others."""
        members = self._nodes(saved["members"])
        request, start = (
            self._solvable(self._request(each, members, name), name)
            for each in (saved, saved.get("start", saved))
        )
        if saved.get("given") and (given := self._request(saved["given"], [], name)).seeds:
            start = replace(start, before_marks=given)
        position = replace(self._cut(start, saved["eps"], saved["size"]), on_overview=False)
        if not position.levels or not members:
            return position
        if saved.get("level"):
            same = (m for m in position.levels.members if m.start.level == saved["level"])
            position = replace(position, shown=next(same, position.members.changed()))
        found = self._edited(position.node_set, saved["edits"])
        last = found.edits[-1] if found.edits else None
        if saved.get("start"):
            position = position.edited(found, request, last)
            if position.is_behind:
                position = position.followed_by(self._path(request))
            eps = position.solved.snap(max(saved.get("cursor") or 0, position.solved.eps[-1]))
            position = replace(
                position, shown=(at := replace(position.members, eps=eps)), answer=at
            )
        elif found is not position.node_set:
            position = position.edited(found, moves=last)
        if (listed := position.listing(np.array(members, np.int64), "file")) is not position:
            position = listed
            self.corrected.append(name)
        found, margin = position.node_set, 1e-9 * saved["volume"]
        if max(abs(found.cut - saved["cut"]), abs(found.volume - saved["volume"])) > margin:
            self._changes.append(
                f"The cut and volume of {name} were {saved['cut']:.10g} and "
                f"{saved['volume']:.10g}, and are {found.cut:.10g} and {found.volume:.10g}."
            )
        return position

    def _edited(self, found: NodeSet, edits: list[Json]) -> NodeSet:
        """Make the saved moves again. What the marks moved is not worked out anew."""
        for saved in edits:
            added, removed, yes, no = (
                np.array(self._nodes(saved.get(key, [])), np.int64)
                for key in ("added", "removed", "yes", "no")
            )
            with suppress(ValueError):  # it would leave no member of this cut
                if marks := weighed(found, yes, no, asked=saved.get("asked", False)):
                    found = with_marks(found, marks, Edit("correct", added, removed))
                else:
                    found = apply_edit(found, saved["action"], added, removed)
        return found

    def _overridden(
        self, position: Position, saved: Json, given: Json, names: list[str]
    ) -> Position | None:
        """Return the position under the changed arguments, or None if its marks contradict them."""
        options = {k: v for k, v in saved["options"].items() if k not in names}
        options |= {k: v for k, v in given["options"].items() if k in names}
        saved = saved | {name: given[name] for name in names if name in given}
        try:
            request = self._request(saved | {"options": options}, [], "the set on screen")
            if (first := position.request.before_marks) and "exclude" not in names:
                request = replace(request, before_marks=first)
            found = self._cut(request, given["eps"], given["size"])
        except ValueError:
            return None
        found = replace(found, on_overview=position.on_overview)
        self.found_again |= position.is_corrected
        if not isinstance(found.shown, Members):
            return found
        edited = self._edited(found.node_set, [e for e in saved["edits"] if e["action"] == "edit"])
        is_allowed = not np.isin(edited.nodes, request.evidence.excluded_nodes).any()
        is_edited = is_allowed and edited is not found.node_set
        return found.edited(edited, moves=edited.edits[-1]) if is_edited else found

    def _in_list(self, state: State, saved: Json, given: Json, names: list[str]) -> State:
        """Split the list again, and put its groups back as the user left them."""

        def position_of(each: Json, name: str, *, is_list: bool = False) -> Position:
            position = self._position(each, name, is_list=is_list)
            return (self._overridden(position, each, given, names) if names else None) or position

        shown = whole = state.position
        if saved["whole"]:
            whole = position_of(saved["whole"], "the whole list", is_list=True)
        if not whole.path:
            return state
        earlier, modules = SeedList(whole.request.given), []
        for group in saved["groups"]:
            seeds = self._nodes(group["first_seeds"])
            name = f"the group of {some_of(self._labels(seeds))}"
            is_shown = group["first_seeds"] == saved["shown_group"]
            listed = np.array([n for n in seeds if earlier.request.sides.get(n)], np.int64)
            if len(listed) and (position := shown if is_shown else position_of(group, name)).path:
                modules.append(Module(earlier.request_of(listed), position, 1.0))
            else:
                self._changes.append(f"The list no longer has {name}.")
        known = None
        if modules:
            known = split(earlier.request, replace(earlier, modules=tuple(modules)), lambda _: None)
        others = [position_of(each, "a set beside the list") for each in saved.get("others", [])]
        asides = tuple(replace(each, is_aside=True) for each in others if each.path)
        work = Work(whole, known, asides, state.kept)
        if shown.set_key not in {each.set_key for each in work.positions}:
            shown = replace(shown, is_aside=True)
            work = work.following(shown, is_step=shown.is_corrected or bool(shown.request.marks))
        if shown is not whole:
            work = replace(work, whole=replace(whole, on_overview=known is not None))
        return replace(state, position=shown, work=work)
