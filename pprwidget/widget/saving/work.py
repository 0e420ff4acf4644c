"""An explorer's work: its state described by label, and the state that such a description gives."""

from __future__ import annotations

import json
import math
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pprwidget._display import count, some_of
from pprwidget.api.community import Community, labelled_set_of
from pprwidget.api.path import SolutionPath, solved_of
from pprwidget.solvers.node_set import NodeSet
from pprwidget.widget.saving.work_file import FORMAT, VERSION, LabelCodec, damaged, value_to_json
from pprwidget.widget.scene.attributes import column_names
from pprwidget.widget.serialization import Message
from pprwidget.widget.state.position import Edit, Position
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.seed_list import Module, SeedList, split
from pprwidget.widget.state.state import KeptSet, State

_INFINITY = value_to_json(math.inf)


class Restored(NamedTuple):
    state: State  # it has no scene yet
    differences: str  # how the graph has changed, and what was left out for that
    remarks: list[str]
    overridden: list[str]  # the arguments that have changed since the work was saved


class Work:
    """Describes and restores the states of one explorer, and knows what it was opened with."""

    def __init__(self, first: State, traits: Message) -> None:
        self._codec, self._request = LabelCodec(first.graph), first.position.request
        self._cut = {name: value_to_json(traits.get(name)) for name in ("eps", "size")}
        self._view = first.selected, first.color_by

    @cached_property
    def opened_with(self) -> Message:
        return self._describe_request(self._request) | self._cut | self._describe_view(*self._view)

    def describe(self, state: State) -> Message:
        """Return the content of the file. It reads only what is immutable, so any thread may."""
        shown = None if state.community is None else labelled_set_of(state.community).node_set
        return {
            "format": FORMAT,
            "version": VERSION,
            "graph": self._codec.summary,
            "shown": self._describe_set(state.position, shown),
            "on_overview": state.position.on_overview,
            **self._describe_view(state.selected, state.color_by),
            "kept": [
                {"name": name}
                | self._describe_set(each.position, labelled_set_of(each.community).node_set)
                for name, each in state.kept.items()
            ],
            "list": self._describe_list(state),
            "opened_with": self.opened_with,
        }

    def restore(self, work: Message, file: Path, first: State, *, is_resumed: bool) -> Restored:
        """Compute the saved sets. If `is_resumed`, arguments that have changed since then win."""
        reader = _Reader(self._codec, first.position)
        old, new = work["opened_with"], self.opened_with
        try:
            changed = _changed_arguments(old, new) if is_resumed else []
            state = reader.state(work, first, new, changed)
        except (ValueError, TypeError, OverflowError) as error:
            raise damaged(file, error) from error
        if not is_resumed:
            self.opened_with = old
        remarks = []
        if reader.corrected:
            remarks.append(
                f"The same settings now give other members for {', '.join(reader.corrected)}. "
                "The saved members are back, as edits."
            )
        return Restored(state, reader.differences(work["graph"]), remarks, changed)

    def _labels(self, labels: Any) -> list[Any]:
        return self._codec.written(self._codec.graph.labels.nodes(labels))

    def _describe_request(self, request: Request) -> Message:
        return {
            "seeds": self._labels(request.seeds),
            "masses": list(request.seeds.values()) if isinstance(request.seeds, dict) else None,
            "exclude": self._codec.written(request.evidence.excluded),
            "size_hint": request.evidence.size_hint,
            "solver": request.solver.name,
            "options": {k: value_to_json(v) for k, v in request.options.items() if v is not None},
        }

    def _describe_view(self, selected: list[Any], color_by: Any) -> Message:
        return {"selected": self._labels(selected), "color_by": value_to_json(color_by)}

    def _describe_set(self, position: Position, found: NodeSet | None) -> Message:
        written, is_answer = self._codec.written, position.on_recommended
        return self._describe_request(position.request) | {
            "eps": None if is_answer else position.eps,
            "size": None if is_answer else position.size,
            "edits": [
                {"action": action, "added": written(added), "removed": written(removed)}
                for action, added, removed in position.edits
            ],
            "members": written(found.nodes) if found else [],
            "cut": found.cut if found else 0,
            "volume": found.volume if found else 0,
        }

    def _describe_list(self, state: State) -> Message | None:
        """Describe the list of seeds, and those of its groups that the user has opened."""
        if not (known := state.current_list):
            return None
        whole, at = known.whole, state.position.module
        is_shown = whole.path_key == state.position.path_key
        groups = [
            {"first_seeds": self._labels(each.first_request.seeds)}
            | self._describe_set(each.position, each.found)
            for each in known.modules
            if each.position.path
        ]
        if is_shown and not groups:
            return None
        shown = None if at is None else self._labels(known.modules[at].first_request.seeds)
        return {
            "whole": None if is_shown else self._describe_set(whole, whole.node_set),
            "groups": groups,
            "shown_group": shown,
        }


def _changed_arguments(old: Message, new: Message) -> list[str]:
    def by_name(given: Message) -> Message:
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
        self._codec, self._graph = codec, first.request.graph
        self._paths: list[tuple[Request, SolutionPath | None]] = [(first.request, first.path)]
        self._missing: dict[str, None] = {}
        self._changes: list[str] = []
        self.corrected: list[str] = []

    def state(self, work: Message, first: State, given: Message, changed: list[str]) -> State:
        """`first` is the state that the arguments alone give, and `given` describes them."""
        state = replace(first, kept=self._kept(work["kept"]))
        if "color_by" not in changed:
            state = replace(state, color_by=self._column(work["color_by"]))
        if "seeds" in changed:
            return state
        if "selected" not in changed:
            state = replace(state, selected=self._labels(self._nodes(work["selected"])))
        shown = self._position(work["shown"], "the set on screen")
        shown = replace(shown, on_overview=work["on_overview"])
        if overriding := [name for name in changed if name not in ("selected", "color_by")]:
            position = self._overridden(shown, work["shown"], given, overriding)
            state = replace(state, position=position or first.position)
        else:
            state = replace(state, position=shown)
        if work["list"] and shown.path and state.position is not first.position:
            return self._in_list(state, work["list"], given, overriding)
        return state

    def differences(self, saved: Message) -> str:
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
        return " ".join([*sentences, *self._changes])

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
            each for each in column_names(self._codec.graph) if value_to_json(each) == written
        ]
        if written is not None and not columns:
            self._changes.append(f"It has no attribute {written!r} to colour by.")
        return columns[0] if columns else None

    def _kept(self, sets: list[Message]) -> dict[str, KeptSet]:
        if len({each["name"] for each in sets}) < len(sets):
            raise ValueError("two kept sets have the same name")
        kept = {}
        for saved in sets:
            name = saved["name"]
            if self._nodes(saved["members"]) and (at := self._position(saved, repr(name))).path:
                kept[name] = KeptSet(at, Community(self._codec.graph, at.node_set))
            else:
                self._changes.append(f"No member of {name!r} has an edge in it, so it is left out.")
        return kept

    def _request(self, saved: Message, members: list[int], name: str) -> Request:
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
            Request.from_options(self._graph, None, {"solver": saved["solver"]})
            .with_options(**options)
            .with_seeds(
                dict(zip(labels, seeds.values(), strict=True)) if saved["masses"] else labels
            )
            .with_trait("exclude", self._labels(excluded))
            .with_trait("size_hint", saved["size_hint"])
            .checked()
        )

    def _cut(self, request: Request, eps: float | None, size: int | None) -> Position:
        """Return the unedited position. Sets that have the same request share their path."""
        path = next((path for known, path in self._paths if known == request), None)
        if not path:
            self._paths.append((request, path := request.compute()))
        if not path or (eps is None and size is None):
            return Position(request, path).settled()
        if size is not None and size < 1:
            raise ValueError(f"a cut has the size {size}")
        solved, eps = solved_of(path), Position(request, path).answer.eps if eps is None else eps
        return Position(request, path, solved.snap(max(eps, float(solved.eps[-1]))), size).settled()

    def _position(self, saved: Message, name: str) -> Position:
        """Return the saved cut and edits, and one more edit if those now give other members."""
        members = self._nodes(saved["members"])
        cut = self._cut(self._request(saved, members, name), saved["eps"], saved["size"])
        if not cut.path or not members:
            return cut
        edits = (
            Edit(each["action"], *(tuple(self._nodes(each[key])) for key in ("added", "removed")))
            for each in saved["edits"]
        )
        position = replace(cut, edits=tuple(edit for edit in edits if edit.added or edit.removed))
        try:
            nodes = position.node_set.nodes
        except ValueError:  # an edit would leave no member of this cut
            position, nodes = cut, cut.node_set.nodes
        rest = Edit.between("edit", nodes, np.array(members, np.int64))
        if rest.added or rest.removed:
            position = replace(position, edits=(*position.edits, rest))
            self.corrected.append(name)
        found, margin = position.node_set, 1e-9 * saved["volume"]
        if max(abs(found.cut - saved["cut"]), abs(found.volume - saved["volume"])) > margin:
            self._changes.append(
                f"The cut and volume of {name} were {saved['cut']:.10g} and "
                f"{saved['volume']:.10g}, and are {found.cut:.10g} and {found.volume:.10g}."
            )
        return position

    def _overridden(
        self, position: Position, saved: Message, given: Message, names: list[str]
    ) -> Position | None:
        """Return the position under the changed arguments, or None if its marks contradict them."""
        options = {k: v for k, v in saved["options"].items() if k not in names}
        options |= {k: v for k, v in given["options"].items() if k in names}
        saved = saved | {name: given[name] for name in names if name in given}
        try:
            request = self._request(saved | {"options": options}, [], "the set on screen")
            found = self._cut(request, given["eps"], given["size"])
        except ValueError:
            return None
        found = replace(found, on_overview=position.on_overview)
        return found.with_edits_of(position) if found.on_recommended else found

    def _in_list(self, state: State, saved: Message, given: Message, names: list[str]) -> State:
        """Split the list again, and put its groups back as the user left them."""

        def position_of(each: Message, name: str) -> Position:
            position = self._position(each, name)
            return (self._overridden(position, each, given, names) if names else None) or position

        shown = state.position
        whole = position_of(saved["whole"], "the whole list") if saved["whole"] else shown
        if not whole.path:
            return state
        known: SeedList = split(whole, None, lambda _: None)
        modules = list(known.modules)
        places = {frozenset(each.found.seeds.tolist()): at for at, each in enumerate(modules)}
        for group in saved["groups"]:
            seeds = self._nodes(group["first_seeds"])
            name = f"the group of {some_of(self._labels(seeds))}"
            at = places.get(frozenset(seeds))
            if at is None or not (position := position_of(group, name)).path:
                self._changes.append(f"The list no longer has {name}.")
                continue
            position = replace(position, list_key=whole.path_key, module=at)
            modules[at] = Module(modules[at].first_request, position, position.node_set)
        if saved["whole"]:
            at = places.get(frozenset(self._nodes(saved["shown_group"] or [])))
            shown = replace(shown, list_key=whole.path_key, module=at)
        return replace(state, position=shown, seed_list=replace(known, modules=tuple(modules)))
