"""The explorer's link to its host: traits, observers, and messages from the page."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any

import anywidget
import ipywidgets
import msgspec
import traitlets

from pprwidget.api.community import Community
from pprwidget.api.path import SolutionPath, solved_of, warn_if_incomplete
from pprwidget.graph.data import GraphData
from pprwidget.widget import protocol
from pprwidget.widget.controller import Controller, NoChange
from pprwidget.widget.dispatch import Dispatcher
from pprwidget.widget.host.figure import close_figure, empty_figure
from pprwidget.widget.host.lifetime import track
from pprwidget.widget.host.worker import compiling_notice
from pprwidget.widget.messages import describe_groups, describe_kept, describe_view
from pprwidget.widget.previews.loading import PreviewLoader, PreviewSource
from pprwidget.widget.saving.autosave import Autosave
from pprwidget.widget.saving.page import read_bundle
from pprwidget.widget.saving.work_codec import WorkCodec
from pprwidget.widget.scene.attributes import column_names
from pprwidget.widget.serialization import encode_message, text, trait_to_json
from pprwidget.widget.state.request import TRAITS as REQUEST_TRAITS
from pprwidget.widget.state.request import Request
from pprwidget.widget.state.state import State

SETTABLE = (*REQUEST_TRAITS, "eps", "size", "selected", "color_by")
_NOTE = "An observer of "

if TYPE_CHECKING:
    _AnyTrait = traitlets.TraitType[Any, Any]
else:
    _AnyTrait = traitlets.TraitType  # it takes no subscript before traitlets 5.10


class _ExplorerTrait(_AnyTrait):
    """A trait whose assignment goes through the explorer, to be checked and applied."""

    default_value = None
    allow_none = True

    def set(self, obj: Any, value: Any) -> None:
        obj._assign(self.name, value)  # noqa: SLF001


class ExplorerBase(anywidget.AnyWidget):
    """The anywidget under `PathExplorer`.

    Its traits are a copy of `Controller.state`, made at the end of each `_changing` block.
    """

    _esm, _css = read_bundle("widget.js"), read_bundle("widget.css")

    seeds, exclude, size_hint, eps, size, selected, color_by = (
        _ExplorerTrait().tag(sync=True, to_json=trait_to_json) for _ in SETTABLE
    )
    community: traitlets.Instance[Community | None] = traitlets.Instance(
        Community, allow_none=True, read_only=True
    )
    path: traitlets.Instance[SolutionPath | None] = traitlets.Instance(
        SolutionPath, allow_none=True, read_only=True
    )

    kept: traitlets.TraitType[Mapping[str, Community], Any] = traitlets.TraitType(read_only=True)

    # The page reads these, and reports its changes as messages. js/src/kernel.ts says why.
    _figure = traitlets.Any().tag(sync=True, **ipywidgets.widget_serialization)
    _scene = traitlets.Any().tag(sync=True, to_json=encode_message)
    _view = traitlets.Any().tag(sync=True, to_json=encode_message)
    _kept = traitlets.Any().tag(sync=True)
    _groups = traitlets.Any().tag(sync=True)
    _status = traitlets.Any().tag(sync=True)
    _has_previews = traitlets.Bool().tag(sync=True)
    # marimo reruns cells only when the page sets a trait. So the page copies `_revision` here.
    _seen = traitlets.Int().tag(sync=True, echo_update=False)

    # Within `hold_trait_notifications`: assignments that contradict each other, so far.
    _held_request: Request | None = None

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
        if names := [name for name in SETTABLE if name in sync_data]:
            with self._showing_errors():
                try:
                    for name in names:
                        if (sent := sync_data[name]) != trait_to_json(getattr(self, name)):
                            self._assign(
                                name, _trait_from_json(self._controller.state.graph, name, sent)
                            )
                finally:
                    self.send_state(names)  # the value may have been snapped, or refused

    def notify_change(self, change: Any) -> None:
        """Call the observers of a trait. For a public trait, one that fails stops no other."""
        if change["name"] in (*SETTABLE, "community", "path", "kept"):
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
        if name not in REQUEST_TRAITS:
            with self._changing():
                controller.set_trait(name, value)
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

    def _receive(self, _widget: Any, message: Any, _buffers: Any) -> None:
        with self._showing_errors():
            if isinstance(command := protocol.read_command(message), protocol.Poll):
                self._reply(protocol.Polled())  # first, since the collected work may have failed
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
            self.send_state([name for name in public | private if name in self.keys])
            changes = (
                traitlets.Bunch(name=name, old=old[name], new=new, owner=self, type="change")
                for name, new in public.items()
            )
            _call_all(partial(self.notify_change, change) for change in changes)
            if self._autosave:
                self._autosave.tell()

    def _for_page(self, before: State | None) -> dict[str, Any]:
        """Return the values of the private traits, which the page draws from."""
        state = self._published
        view: protocol.View = self._view if state is before else describe_view(state)
        # The scene goes first, because marimo tells the page of each trait as it stores it.
        return {
            "_scene": state.scene,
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
        return next((each for each in column_names(graph) if trait_to_json(each) == sent), sent)
    return list(map(_label, sent)) if isinstance(sent, list) else sent


def _label(sent: Any) -> Any:
    return tuple(map(_label, sent)) if isinstance(sent, list) else sent
