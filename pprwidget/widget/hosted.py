"""The explorer's dealings with its host: traits, observers, and messages from the page."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import anywidget
import ipywidgets
import traitlets

from pprwidget.graph.search import NodeSearch
from pprwidget.results.community import Community
from pprwidget.results.path import SolutionPath, solved_of, warn_if_incomplete
from pprwidget.widget.figure import close_figure, empty_figure
from pprwidget.widget.notice import compiling_notice
from pprwidget.widget.observers import call_all, explain, observers_of
from pprwidget.widget.orders import Remark
from pprwidget.widget.page import bundle
from pprwidget.widget.pasting import read_list
from pprwidget.widget.steering import Steering
from pprwidget.widget.stop import Stop
from pprwidget.widget.syncing import parcel, public_json, public_value
from pprwidget.widget.view import describe_nodes, describe_view
from pprwidget.widget.wire import Message, text

SETTABLE = ("seeds", "eps", "size", "selected", "color_by")
_MOST_MATCHES = 8


class _Checked(traitlets.TraitType[Any, Any]):
    """A trait that the explorer checks, and changes together with those that depend on it."""

    default_value = None
    allow_none = True

    def set(self, obj: Any, value: Any) -> None:
        obj._assign(self.name, value)  # noqa: SLF001


class HostedExplorer(anywidget.AnyWidget):
    """Its traits are a copy of `Steering.state`, made at the end of each `_changing` block."""

    _esm, _css = bundle("widget.js"), bundle("widget.css")

    seeds, eps, size, selected, color_by = (
        _Checked().tag(sync=True, to_json=public_json) for _ in SETTABLE
    )
    community: traitlets.Instance[Community | None] = traitlets.Instance(
        Community, allow_none=True, read_only=True
    )
    path: traitlets.Instance[SolutionPath | None] = traitlets.Instance(
        SolutionPath, allow_none=True, read_only=True
    )

    kept: traitlets.TraitType[Mapping[str, Community], Any] = traitlets.TraitType(read_only=True)

    # What the page draws. It answers with messages: js/src/kernel.ts says why.
    _figure = traitlets.Any().tag(sync=True, **ipywidgets.widget_serialization)
    _scene = traitlets.Any().tag(sync=True, to_json=parcel)
    _view = traitlets.Any().tag(sync=True, to_json=parcel)
    _kept = traitlets.Any().tag(sync=True)
    _status = traitlets.Any().tag(sync=True)
    # marimo runs cells again only when the page sets a trait. It sets this one to the revision.
    _seen = traitlets.Int().tag(sync=True, echo_update=False)

    def __init__(self, steering: Steering, **layout: Any) -> None:
        self._lock = threading.RLock()  # a host may handle messages on a thread of its own
        self._steering, self._search = steering, NodeSearch(steering.state.graph)
        self._copied = steering.state
        self._receipt: Message | None = None
        self._revision = 0  # how often the page has changed a public trait
        self._trait_values.update(self._copied.traits())
        self._trait_values.update(self._for_page(describe_view(self._copied)))
        self._owns_layout = not isinstance(layout.get("layout"), ipywidgets.Layout)
        super().__init__(_figure=empty_figure(), **layout)
        self.on_msg(self._receive)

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

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> Message:
        # Embedding drops defaults. Our script counts as one, and bqplot cannot do without its own.
        state: Message = super().get_state(key)
        if drop_defaults:
            state.pop("_figure", None)
        return state

    def set_state(self, sync_data: Message) -> None:
        """Public traits come this way from `jslink`."""
        super().set_state({k: v for k, v in sync_data.items() if k not in SETTABLE})
        if names := [name for name in SETTABLE if name in sync_data]:
            with self._showing_errors():
                try:
                    for name in names:
                        if (sent := sync_data[name]) != public_json(getattr(self, name)):
                            self._assign(name, public_value(self._steering.state.graph, name, sent))
                finally:
                    self.send_state(names)  # the value may have been snapped, or refused

    def notify_change(self, change: Any) -> None:
        if change["name"] in (*SETTABLE, "community", "path", "kept"):
            call_all(observers_of(self, self._trait_notifiers, change))
        else:
            super().notify_change(change)

    def _assign(self, name: str, value: Any) -> None:
        steering = self._steering
        if name != "seeds":
            with self._changing():
                steering.state = steering.state.assigned(name, value)
            return
        request = steering.state.stop.request
        if (wanted := request.with_seeds(value)).seeds == request.seeds:
            with self._changing():
                steering.halt()
            return
        with compiling_notice():
            stop = Stop(wanted, wanted.compute())
            scene = steering.scene_for(stop)
        with self._changing():
            steering.arrive(stop, scene)
        if stop.path:
            warn_if_incomplete(solved_of(stop.path))

    def _receive(self, _widget: Any, message: Message, _buffers: Any) -> None:
        with self._showing_errors():
            if message["type"] == "search":
                nodes = self._search.find(query := message["query"], _MOST_MATCHES)
                matches = describe_nodes(self._steering.state.graph, nodes)
                self.send({"type": "matches", "query": query, "matches": matches})
                return
            if message["type"] == "paste":
                self._paste(message["text"])
                return
            if message["type"] == "poll":
                self.send({"type": "polled"})
            with self._changing(by_page=True):
                self._receipt = message.get("receipt", self._receipt)
                self._steering.obey(message)

    def _paste(self, names: str) -> None:
        graph = self._steering.state.graph
        pasted = read_list(graph, self._search, names)
        if pasted.nodes:
            with self._changing(by_page=True):
                self._steering.add_seeds([graph.labels.label(node) for node in pasted.nodes])
        self.send({"type": "notice", "text": text(pasted.report())})

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        """There is no cell to fail in. All but bad input goes on to the host's log as well."""
        try:
            yield
        except Remark as remark:
            self.send({"type": "notice", "text": text(remark)})
        except Exception as error:
            with self._changing():
                self._steering.error, is_bad_input = explain(error)
            if not is_bad_input:
                raise

    @contextmanager
    def _changing(self, *, by_page: bool = False) -> Iterator[None]:
        """Stores all values first, so that the page and every observer see a consistent whole."""
        with self._lock:
            yield
            self._steering.furnish()
            state, old = self._steering.state, self._copied.traits()
            view = self._view if state is self._copied else describe_view(state)
            self._copied = state
            public = {name: new for name, new in state.traits().items() if new != old[name]}
            self._revision += by_page and bool(public)
            had, sent = self._trait_values, self._for_page(view)
            private = {k: v for k, v in sent.items() if v is not had[k] and v != had[k]}
            self._trait_values.update(public | private)
            self.send_state([name for name in public | private if name in self.keys])
            changes = (
                traitlets.Bunch(name=name, old=old[name], new=new, owner=self, type="change")
                for name, new in public.items()
            )
            call_all(partial(self.notify_change, change) for change in changes)

    def _for_page(self, view: Message) -> Message:
        view = view | {"receipt": self._receipt, "revision": self._revision}
        # The scene goes first, because marimo tells the page of each trait as it stores it.
        state, status = self._copied, self._steering.status()
        kept = [{"name": name, **each.described} for name, each in state.kept.items()]
        return {"_scene": state.scene, "_view": view, "_kept": kept, "_status": status}
