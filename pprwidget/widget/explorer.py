"""The public `PathExplorer`."""

from __future__ import annotations

import threading
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import anywidget
import ipywidgets
import traitlets

from pprwidget import _checks as checks
from pprwidget._display import count, some_of
from pprwidget._files import FilePath
from pprwidget.graph.graph import parts_of
from pprwidget.graph.opening import open_graph
from pprwidget.graph.search import NodeSearch
from pprwidget.inputs.labels import is_integer
from pprwidget.insights.answer import answer
from pprwidget.results.community import Community, distinct_nodes, members_of
from pprwidget.results.path import SolutionPath, announce, solved_of
from pprwidget.widget.columns import check_positions, column_names
from pprwidget.widget.figure import close_figure, empty_figure
from pprwidget.widget.notice import compiling_notice
from pprwidget.widget.page import bundle, write_page
from pprwidget.widget.request import Request
from pprwidget.widget.steering import Steering, Stop
from pprwidget.widget.view import changes_in, describe_nodes, describe_view
from pprwidget.widget.wire import Message

_SETTABLE = ("seeds", "eps", "size", "selected", "color_by")
_MOST_MATCHES = 8


class _Checked(traitlets.TraitType[Any, Any]):
    """A trait that the explorer checks, and changes together with those that depend on it."""

    default_value = None
    allow_none = True

    def set(self, obj: Any, value: Any) -> None:
        obj._assign(self.name, value)  # noqa: SLF001


class PathExplorer(anywidget.AnyWidget):
    """Explore the communities around some seeds: slide through eps, pick nodes, export a set.

    Parameters
    ----------
    graph
        A `Graph`, anything that `Graph` takes, a file or a store, or a `SolutionPath` to show.
    seeds
        One label, a list, or a mapping of label to mass. With none, it opens on the search box.
    pos
        Positions for the network: a mapping or DataFrame by label, or an array of shape (n, 2).
        By default, the attributes `x` and `y`, or else a force layout.
    height
        In pixels.
    **options
        `solver` ("path", "grid", "push" or "exact"), that solver's options, and first values for
        the traits below. Without `eps_min`, it stops at a few thousand nodes.

    Attributes
    ----------
    eps : float
        The accuracy on screen. Setting it picks the first record at or below the value.
    size : int or None
        Where the sweep is cut; None for the best cut, or the recommended one until eps moves.
    selected : list
        The labels of the selected nodes.
    seeds : list or dict
        Setting it computes a new path.
    color_by
        An attribute's name; None colours by value.
    community, path
        The set and the path on screen. Read-only, and None while there are no seeds.
    """

    _esm, _css = bundle("widget.js"), bundle("widget.css")

    seeds, eps, size, selected, color_by = (_Checked() for _ in _SETTABLE)
    community: traitlets.Instance[Community | None] = traitlets.Instance(
        Community, allow_none=True, read_only=True
    )
    path: traitlets.Instance[SolutionPath | None] = traitlets.Instance(
        SolutionPath, allow_none=True, read_only=True
    )

    # What the page sees. It answers with messages: js/src/kernel.ts says why.
    _figure = traitlets.Any().tag(sync=True, **ipywidgets.widget_serialization)
    _scene = traitlets.Any().tag(sync=True)
    _view = traitlets.Any().tag(sync=True)
    _status = traitlets.Any().tag(sync=True)

    def __init__(
        self, graph: Any, seeds: Any = None, *, pos: Any = None, height: int = 600, **options: Any
    ) -> None:
        # Messages from the page and finished work arrive on other threads.
        self._lock = threading.RLock()
        height = checks.whole_number("height", height, 360, 10_000)
        self._receipt: Message | None = None
        traits = {name: options.pop(name) for name in _SETTABLE if name in options}
        layout = {"layout": options.pop("layout")} if "layout" in options else {}
        with compiling_notice():
            stop = _first_stop(graph, seeds, pos, options)
            self._steering = Steering(stop, pos, height, self._lock, self._show, self._report)
            scene = self._steering.scene_for(stop.path)
        self._graph = stop.request.parts
        self._search = NodeSearch(self._graph)
        self._trait_values["selected"] = []
        self._show(stop, scene)
        for name, value in traits.items():
            self._assign(name, value)
        self._owns_layout = not isinstance(layout.get("layout"), ipywidgets.Layout)
        super().__init__(_figure=empty_figure(), _status=self._steering.status(), **layout)
        self.on_msg(self._receive)

    def export(self, file: FilePath) -> None:
        """Write the set on screen, as `Community.export` does."""
        self._shown().export(file)

    def save_html(self, file: FilePath) -> None:
        """Write the explorer as one page that works with no kernel and no network."""
        with self._lock:
            self._shown()
            view: Message = {**self._view, "unreached": [], "receipt": None}
            state = {"scene": self._scene, "view": view, "status": self._steering.status()}
            title = f"Communities around {some_of(self.seeds)}"
        write_page(file, title, state)

    def close(self) -> None:
        """Stop any work, and free the widget and all its parts."""
        if getattr(self, "comm", None) is None:
            return
        with self._lock:
            self._steering.close()
            super().close()
            close_figure(self._figure)
            if self._owns_layout:
                self.layout.close()

    def __repr__(self) -> str:
        community = self._trait_values.get("community")
        if community is None:
            return "<PathExplorer: no seeds yet>"
        return (
            f"<PathExplorer: {count(community.size, 'node')} around {some_of(self.seeds)}, "
            f"{members_of(community).figures()}. {members_of(community).explanation()}>"
        )

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        lines = [repr(self)]
        if self.community is not None:
            lines.append(f"Members: {some_of(self.community.nodes)}")
        return {**data, "text/plain": "\n".join(lines)}, metadata

    def _shown(self) -> Community:
        if self.community is None:
            raise ValueError("The explorer has no seeds yet. Pick one, or set explorer.seeds.")
        return self.community

    def _assign(self, name: str, value: Any) -> None:
        if name == "seeds":
            self._reseed(value)
            return
        with self._lock:
            if name == "size" and self.path and self._trait_values["_on_recommended"]:
                # Nobody chose this eps, so it gives way to a size that needs a deeper one.
                solved = solved_of(self.path)
                if is_integer(value) and len(solved.values(self.eps)) < value <= len(solved.nodes):
                    self._change(eps=float(solved.eps[-1]), size=int(value), _on_recommended=False)
            leaves = {"_on_recommended": False} if name in ("eps", "size") else {}
            self._change(**{name: self._checked(name, value)}, **leaves)

    def _checked(self, name: str, value: Any) -> Any:
        if name == "selected":
            return self._graph.labels.listed(distinct_nodes(self._graph, value))
        if name == "color_by":
            names = list(column_names(self._graph))
            if value is None or (isinstance(value, Hashable) and value in names):
                return value
            raise ValueError(f"color_by must be None or one of {names}, but it is {value!r}.")
        if self.path is None:
            return None if value is None else self._shown()
        if name == "eps":
            return solved_of(self.path).snap(value)
        support = len(solved_of(self.path).values(self.eps))
        name = f"At eps={self.eps:.3g}, size"
        return None if value is None else checks.whole_number(name, value, 1, support)

    def _reseed(self, seeds: Any) -> None:
        request = self._steering.current.request.with_seeds(seeds)
        if request.seeds == self.seeds:
            with self._lock:
                self._steering.obey({"type": "cancel"})
            return
        with compiling_notice():
            path = request.compute()
            scene = self._steering.scene_for(path)
        with self._lock:
            self._steering.arrive(Stop(request, path), scene)
        if path:
            announce(solved_of(path))

    def _show(self, stop: Stop, scene: Message | None) -> None:
        if stop.path and stop.eps is None:
            stop = replace(stop, eps=answer(solved_of(stop.path)).eps, on_recommended=True)
        cut = {"eps": stop.eps, "size": stop.size, "_on_recommended": stop.on_recommended}
        self._change(_scene=scene, path=stop.path, seeds=stop.request.seeds.copy(), **cut)

    def _report(self, status: Message) -> None:
        self._status = status

    def _change(self, **changes: Any) -> None:
        """Store all values first, so that the page and every observer see a consistent whole."""
        old = {name: self._trait_values.get(name) for name in _ALL}
        new = old | changes
        path, eps = new["path"], new["eps"]
        if path is None:
            new["community"] = None
        elif any(new[name] is not old[name] and new[name] != old[name] for name in _CUT):
            if new["size"] is not None and new["size"] > len(solved_of(path).values(eps)):
                new["size"] = None
            new["community"] = (
                Community(self._graph, answer(solved_of(path)))
                if new["_on_recommended"]
                else path.community(eps, size=new["size"])
            )
        self._trait_values.update(new)
        self._steering.current = replace(
            self._steering.current, eps=eps, size=new["size"], on_recommended=new["_on_recommended"]
        )
        self._trait_values["_view"] = describe_view(self._graph, new, self._receipt)
        if self.comm is not None:
            self.send_state(["_view", "_scene"] if "_scene" in changes else ["_view"])
        for name in _ALL:
            if name[0] != "_" and new[name] is not old[name] and new[name] != old[name]:
                change = {"name": name, "old": old[name], "new": new[name], "owner": self}
                self.notify_change(traitlets.Bunch(change, type="change"))

    def _receive(self, _widget: Any, message: Message, _buffers: Any) -> None:
        match message:
            case {"type": "search", "query": query}:
                matches = describe_nodes(self._graph, self._search.find(query, _MOST_MATCHES))
                self.send({"type": "matches", "query": query, "matches": matches})
            case {"type": "view"}:
                with self._lock:
                    self._receipt = message["receipt"]
                    solved = solved_of(self.path) if self.path else None
                    self._change(**changes_in(message, self._graph, solved, self._scene))
            case {"type": "similar", "node": node}:
                with self._lock:
                    label = self._graph.labels.label(node)
                    if self.path and solved_of(self.path).entry_of(node) is not None:
                        self.selected = [*self.path.similar(label).index[::-1], label]
            case _:
                with self._lock:
                    self._steering.obey(message)


_CUT = ("path", "eps", "size", "_on_recommended")
_ALL = ("_scene", "_on_recommended", "path", *_SETTABLE, "community")


def _first_stop(graph: Any, seeds: Any, pos: Any, options: dict[str, Any]) -> Stop:
    if isinstance(graph, SolutionPath):
        if seeds is not None or options:
            given = next(iter(options), "seeds")
            raise TypeError(f"A path is already computed, so {given!r} cannot be given with it.")
        check_positions(parts_of(graph.graph), pos)
        return Stop(Request.from_path(graph), graph)
    graph = open_graph(graph)
    check_positions(parts_of(graph), pos)
    request = Request.from_options(graph, seeds, options)
    path = request.compute()
    if path:
        announce(solved_of(path))
    return Stop(request, path)
