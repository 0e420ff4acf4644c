"""The explorer's link to its host: traits, observers, and messages from the page."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import anywidget
import ipywidgets
import msgspec
import traitlets

from pprwidget.api.path import solved_of, warn_if_incomplete
from pprwidget.graph.data import GraphData
from pprwidget.widget import protocol
from pprwidget.widget.commands import NoChange
from pprwidget.widget.controller import Controller
from pprwidget.widget.dispatch import Dispatcher
from pprwidget.widget.host.figure import close_figure, empty_figure
from pprwidget.widget.host.lifetime import track
from pprwidget.widget.host.worker import compiling_notice
from pprwidget.widget.messages import describe_groups, describe_kept, describe_levels, describe_view
from pprwidget.widget.previews.loading import PreviewLoader, PreviewSource
from pprwidget.widget.saving.autosave import Autosave
from pprwidget.widget.saving.page import read_bundle
from pprwidget.widget.saving.work_codec import WorkCodec
from pprwidget.widget.scene.attributes import colour_choices
from pprwidget.widget.serialization import encode_message, text, trait_to_json
from pprwidget.widget.state.request import TRAITS as REQUEST_TRAITS
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.state import State
from pprwidget.widget.traits import PUBLIC, SETTABLE, PublicTraits, is_set_by_link

_NOTE = "An observer of "


class ExplorerBase(PublicTraits, anywidget.AnyWidget):
    """The anywidget under `PathExplorer`.

    Its traits are a copy of `Controller.state`, made at the end of each `_changing` block.
    """

    _esm, _css = read_bundle("widget.js"), read_bundle("widget.css")

    # The page reads these, and reports its changes as messages. js/src/kernel.ts says why.
    _figure = traitlets.Any().tag(sync=True, **ipywidgets.widget_serialization)
    _scene = traitlets.Any().tag(sync=True, to_json=encode_message)
    _view = traitlets.Any().tag(sync=True, to_json=encode_message)
    _levels = traitlets.Any().tag(sync=True)
    _kept = traitlets.Any().tag(sync=True)
    _groups = traitlets.Any().tag(sync=True)
    _status = traitlets.Any().tag(sync=True)
    _has_previews = traitlets.Bool().tag(sync=True)
    # marimo reruns cells only when the page sets a trait. So the page copies `_revision` here.
    _seen = traitlets.Int().tag(sync=True, echo_update=False)

    # Within `hold_trait_notifications`: assignments that contradict each other, so far.
    _held_request: Request | None = None
    _from_page: Sequence[str] = ()  # the traits that `set_state` is setting

    def __init__(
        self,
        controller: Controller,
        preview: PreviewSource | None,
        codec: WorkCodec,
        autosave: Autosave | None,
        **layout: Any,
    ) -> None:
        self._lock = threading.RLock()  # a host may handle messages on a thread of its own
        self._controller = controller
        self._preview, self._previews = preview, PreviewLoader(preview) if preview else None
        self._published, self._codec, self._autosave = controller.state, codec, autosave
        self._outputs = track(self)
        self._dispatcher = Dispatcher(controller, self._previews, codec, self._outputs)
        self._revision = 0  # how often the page has changed a public trait
        self._trait_values.update(self._published.traits())
        self._trait_values.update(self._for_page(None))
        self._owns_layout = not isinstance(layout.get("layout"), ipywidgets.Layout)
        super().__init__(_figure=empty_figure(), _has_previews=bool(preview), **layout)
        self.on_msg(self._receive)

    def close(self) -> None:
        """Stop any background work, and free the widget and all its parts.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
        >>> explorer.close()
        """
        if getattr(self, "comm", None) is None:
            return
        with self._lock:
            self._controller.close()
            if self._previews:
                self._previews.stop()
            if self._autosave:
                self._autosave.close()
            self._reply(protocol.Closing())
            super().close()
            close_figure(self._figure)
            for part in self._outputs.parts.values():
                part.close()
            if self._owns_layout:
                self.layout.close()

    _ipython_display_ = None  # IPython would prefer that of ipywidgets 7 to our MIME bundle

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        """Return the synced traits, as ipywidgets does, but never drop one for being a default."""
        # Embedding drops defaults, which would lose `_esm`. It breaks bqplot, so omit the figure.
        state: dict[str, Any] = super().get_state(key)
        if drop_defaults:
            state.pop("_figure", None)
        return state

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take trait values from the browser, as `jslink` sends them, and check the public ones."""
        super().set_state({k: v for k, v in sync_data.items() if k not in SETTABLE})
        names = [name for name in SETTABLE if name in sync_data]
        with self._lock, self._showing_errors():
            # A rounded eps is not sent back: two linked explorers would round each other for ever.
            self._from_page, graph = names, self._controller.state.graph
            try:
                for name in names:
                    if (sent := sync_data[name]) != trait_to_json(getattr(self, name)):
                        self._assign(name, _trait_from_json(graph, name, sent))
            except Exception:
                self.send_state(names)
                raise
            finally:
                self._from_page = ()

    def notify_change(self, change: Any) -> None:
        """Call the observers of a trait. For a public trait, one that fails stops no other."""
        if change["name"] in PUBLIC:
            _call_all(_observer_calls(self, self._trait_notifiers, change))
        else:
            super().notify_change(change)

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Delay the observers, as traitlets does. Marks need agree only by the end of the block."""
        if self._cross_validation_lock:
            yield
            return
        with super().hold_trait_notifications():
            try:
                yield
            finally:
                held, self._held_request = self._held_request, None
            if held:
                held.checked()

    def set_trait(self, name: str, value: Any) -> None:
        """Set a trait, even a read-only one, as traitlets does."""
        # After a hold, traitlets sets each changed trait again. For `eps` that moves the cut.
        if not (self._cross_validation_lock and name in SETTABLE and value is getattr(self, name)):
            super().set_trait(name, value)

    def _assign(self, name: str, value: Any) -> None:
        controller = self._controller
        if name == "hovered":
            self._hover(
                None if value is None else int(controller.state.graph.labels.nodes([value])[0])
            )
            return
        if name not in REQUEST_TRAITS:
            is_linked = name == "eps" and name in self._from_page
            is_linked |= name in ("eps", "size") and is_set_by_link()
            with self._changing():
                controller.set_trait(name, value, is_linked=is_linked)
            return
        with self._changing():
            controller.wait()
        request = controller.state.position.request
        wanted = (self._held_request or request).with_trait(name, value)
        try:
            wanted.checked()
        except ValueError:
            if not self._cross_validation_lock:
                raise
            self._held_request = wanted
            return
        self._held_request = None
        if wanted.seeds == request.seeds and wanted.evidence == request.evidence:
            with self._changing():
                controller.cancel()
            return
        with compiling_notice(), self._changing():
            position = controller.set_request(wanted)
        if position.path:
            warn_if_incomplete(solved_of(position.path))

    def _hover(self, node: int | None, token: str = "") -> None:
        """It is no part of the state, and so skips all the work of `_changing`."""
        with self._lock:
            labels, old = self._controller.state.graph.labels, self.hovered
            self._trait_values["hovered"] = new = None if node is None else labels.label(node)
            self._reply(protocol.Hover(node, token))
            if new != old:
                self.send_state("hovered")
                self.notify_change(self._change("hovered", old, new))

    def _change(self, name: str, old: Any, new: Any) -> Any:
        return traitlets.Bunch(name=name, old=old, new=new, owner=self, type="change")

    def _receive(self, _widget: Any, message: Any, _buffers: Any) -> None:
        with self._showing_errors():
            if isinstance(command := protocol.read_command(message), protocol.Poll):
                self._reply(protocol.Polled())  # first, since the collected work may have failed
            if isinstance(command, protocol.Hover):
                self._hover(command.node, command.token)
                return
            with self._changing(by_page=True):
                reply = self._dispatcher.handle(command)
            if reply:
                self._reply(reply)

    def _reply(self, reply: protocol.Reply) -> None:
        self.send(msgspec.to_builtins(reply))

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        """Show errors in the widget, since a message from the page has no cell to fail in.

        Errors other than bad input are raised again, so that they reach the host's log too.
        """
        try:
            yield
        except NoChange as notice:
            with self._changing():  # it may follow a command that did change something
                self._reply(protocol.Notice(text(notice)))
        except Exception as error:
            with self._changing():
                self._controller.error, is_bad_input = _describe_error(error)
            if not is_bad_input:
                raise

    @contextmanager
    def _acting(self) -> Iterator[Controller]:
        """As `_changing`, for a call from Python, which comes after all that the page has said."""
        with self._lock:
            with self._changing():
                self._controller.wait()
            with self._changing():
                yield self._controller

    @contextmanager
    def _changing(self, *, by_page: bool = False) -> Iterator[None]:
        """Lock the state for a change. Afterwards, update the traits, the page and the observers.

        All traits are stored before anyone is told, so that nobody sees half of a change.
        """
        with self._lock:
            yield
            self._controller.catch_up()
            state, before, old = self._controller.state, self._published, self._published.traits()
            if self._autosave:
                self._autosave.changed(before, state)
            self._published = state
            public = {name: new for name, new in state.traits().items() if new != old[name]}
            self._revision += by_page and bool(public)
            current, sent = self._trait_values, self._for_page(before)
            private = {k: v for k, v in sent.items() if v is not current[k] and v != current[k]}
            self._trait_values.update(public | private)
            unsent = ["eps"] if "eps" in self._from_page else []
            self.send_state([k for k in public | private if k in self.keys and k not in unsent])
            # After a mark they follow the set, which need not wait for their descriptions.
            if (levels := self._described_levels()) is not self._levels:
                self._trait_values["_levels"] = levels
                self.send_state("_levels")
            changes = (self._change(name, old[name], new) for name, new in public.items())
            _call_all(partial(self.notify_change, change) for change in changes)
            if self._autosave:
                self._autosave.tell()

    def _described_levels(self) -> list[protocol.Level] | None:
        return describe_levels(levels) if (levels := self._published.position.levels) else None

    def _for_page(self, before: State | None) -> dict[str, Any]:
        """Return the values of the private traits, which the page draws from."""
        state = self._published
        view: protocol.View = self._view if state is before else describe_view(state)
        # The scene goes first, because marimo tells the page of each trait as it stores it.
        return {
            "_scene": state.scene,
            "_levels": self._levels
            if before and before.position.path is state.position.path
            else self._described_levels(),
            "_view": {**view, "ack": self._dispatcher.ack, "revision": self._revision},
            "_kept": self._kept if before and before.kept is state.kept else describe_kept(state),
            "_groups": describe_groups(state) if state.shows_overview else None,
            "_status": self._controller.status(self._autosave.problem if self._autosave else ""),
        }


def _observer_calls(owner: Any, notifiers: Any, change: Any) -> Iterator[Callable[[], None]]:
    """Yield a call for each observer of a change. traitlets itself stops at the first error."""

    def call(observer: Any) -> None:
        if isinstance(observer, traitlets.EventHandler) and observer.name:
            observer = getattr(owner, observer.name)
        try:
            observer(change)
        except Exception as error:
            error.add_note(f"{_NOTE}{change['name']!r} failed")
            raise

    for name in (change["name"], traitlets.All):
        for kind in (change["type"], traitlets.All):
            yield from (partial(call, each) for each in notifiers.get(name, {}).get(kind, []))


def _call_all(calls: Iterable[Callable[[], None]]) -> None:
    """Make every call, then raise the first error and log any others."""
    errors = []
    for call in list(calls):
        try:
            call()
        except Exception as error:
            errors.append(error)
    for later in errors[1:]:
        logging.getLogger("pprwidget").error("Another observer failed too.", exc_info=later)
    if errors:
        raise errors[0]


def _describe_error(error: Exception) -> tuple[str, bool]:
    """Return the error as one line, and whether it only reports bad input."""
    line = f"{type(error).__name__}: {error}"
    for note in getattr(error, "__notes__", []):
        if note.startswith(_NOTE):
            return f"{note} with {line}", False
    return (str(error), True) if isinstance(error, ValueError) else (line, False)


def _trait_from_json(graph: GraphData, name: str, sent: Any) -> Any:
    """Undo `trait_to_json`, for a value that a host or a link has set."""
    if name == "color_by":
        return next((each for each in colour_choices(graph) if trait_to_json(each) == sent), sent)
    if name == "hovered":
        return _label(sent)
    return list(map(_label, sent)) if isinstance(sent, list) else sent


def _label(sent: Any) -> Any:
    return tuple(map(_label, sent)) if isinstance(sent, list) else sent
