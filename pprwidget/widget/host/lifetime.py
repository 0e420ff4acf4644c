"""Freeing the explorers that nothing refers to and no page shows, in an IPython kernel.

ipywidgets holds every widget until it is closed, and IPython holds every result, as in `Out`. So
after a cell has run, those references to each explorer that is no longer shown are dropped for one
garbage collection. One that is collected closes itself. For any other, they are put back.

A page cannot tell that an output is gone for good: it has no view of it during a reload, or before
it is scrolled to. So an output counts as shown until its cell is run again or deleted.
"""

import gc
import weakref
from collections.abc import Callable
from typing import Any

import IPython
import ipywidgets
from ipywidgets.widgets import widget as widget_module

_OLDER = ("__", "___")
_UNKNOWN = ""  # stands for an output in no known cell, which is never known to be gone


class Outputs:
    """Where one explorer is shown."""

    def __init__(self) -> None:
        self.cells: dict[str, str | None] = {}  # with the request that displayed it there
        self.parts: dict[str, Any] = {}  # the widgets of `explorer.views`, which it outlasts
        self.was_held = False  # at the last collection; not worth another until more has changed
        self._views: set[str] = set()
        self._awaits_view = False

    @property
    def are_gone(self) -> bool:
        return not (self.cells or self._views or self._awaits_view)

    def displayed(self) -> None:
        if any(output.msg_id for output in _output_widgets()):
            # The Output will list it, once the page has told Python.
            self._awaits_view = True
            free_unused()  # a callback may make many explorers, with no cell run between them
        else:
            self.cells[running_cell() or _UNKNOWN] = _request_id()

    def view_changed(self, view: str, change: str) -> None:
        """Follow the pages' views, since an output may have been copied to another cell or page."""
        if change == "added":
            self._views.add(view)
            self._awaits_view = False
            return
        self._views.discard(view)
        if change == "unloaded" and not self.cells:
            self.cells[_UNKNOWN] = None


# Weak on both sides, since the parts refer to their explorer.
_TRACKED: weakref.WeakValueDictionary[weakref.ref[Any], Outputs] = weakref.WeakValueDictionary()


def track(widget: Any) -> Outputs:
    """Free the widget once it is unused. The caller reports its displays and views."""
    outputs = Outputs()
    if shell := _shell():
        for other in list(_TRACKED.values()):
            other.was_held = False
        _TRACKED[weakref.ref(widget)] = outputs
        # IPython ignores a callback that it has already.
        shell.events.register("pre_run_cell", _before_cell)
        shell.events.register("post_run_cell", free_unused)
    return outputs


def running_cell() -> str | None:
    """Return the notebook's id of the cell that is running, if the host has sent it."""
    metadata = _request("metadata")
    return metadata.get("cellId") or (metadata.get("colab") or {}).get("cell_id")


def _shell() -> Any:
    ipython: Any = IPython
    shell = ipython.get_ipython()
    return shell if hasattr(shell, "kernel") and hasattr(shell, "get_parent") else None


def _request(part: str) -> dict[str, Any]:
    return ((shell := _shell()) and (shell.get_parent() or {}).get(part)) or {}


def _request_id() -> str | None:
    return _request("header").get("msg_id")


def _registry() -> dict[str, Any]:
    """ipywidgets' open widgets, by id. Since version 8 it has no public name."""
    registry: dict[str, Any] | None = getattr(widget_module, "_instances", None)
    return getattr(ipywidgets.Widget, "widgets", {}) if registry is None else registry


def _output_widgets() -> list[Any]:
    return [each for each in list(_registry().values()) if isinstance(each, ipywidgets.Output)]


def _before_cell(_info: Any) -> None:
    gone = {running_cell(), *_request("metadata").get("deletedCells", ())}
    # `run_cell` and `%%capture` come here again within one request, and clear no output.
    now = _request_id()
    for outputs in list(_TRACKED.values()):
        outputs.cells = {c: by for c, by in outputs.cells.items() if c not in gone or by == now}


def free_unused(_cell_result: Any = None) -> None:
    if not (shell := _shell()):
        return
    restorers = [_weaken(shell, widget) for widget in _with_containers(_candidates(shell))]
    if restorers:
        try:
            gc.collect()
        finally:
            for restore in restorers:
                restore()


def _candidates(shell: Any) -> list[Any]:
    """Return the widgets that no output shows. A collection is slow, so omit any plainly held."""
    unshown = [w() for w, each in list(_TRACKED.items()) if each.are_gone and not each.was_held]
    if not unshown:
        return []
    cached = _cached_names(shell)
    named = {id(value) for name, value in list(shell.user_ns.items()) if name not in cached}
    captured = {
        output.get("data", {}).get("application/vnd.jupyter.widget-view+json", {}).get("model_id")
        for widget in _output_widgets()
        for output in widget.outputs
    }
    return [
        widget
        for widget in unshown
        if widget and id(widget) not in named and not (widget.comm and widget.model_id in captured)
    ]


def _with_containers(explorers: list[Any]) -> list[Any]:
    """Add their parts, and the boxes that hold those. Each would keep its explorer alive."""
    found: list[Any] = []
    for explorer in explorers:
        (outputs := _TRACKED[weakref.ref(explorer)]).was_held = True
        found += outputs.parts.values()
    boxes = [each for each in list(_registry().values()) if isinstance(each, ipywidgets.Box)]
    for widget in found:  # the list grows on the way
        found += [box for box in boxes if widget in box.children and box not in found]
    return [*explorers, *found]


def _cached_names(shell: Any) -> set[str]:
    """Return IPython's names for earlier results, such as `_7`. `_` is left to hold the latest."""
    return {*_OLDER, *(f"_{number}" for number in shell.user_ns.get("_oh", ()))}


def _weaken(shell: Any, widget: Any) -> Callable[[], None]:
    """Drop the libraries' references to a widget, and return a function that puts them back."""
    results, cached = shell.user_ns.get("_oh", {}), _cached_names(shell)
    places = [(results, number) for number, result in results.items() if result is widget] + [
        (names, name)
        for names in (shell.user_ns, shell.user_ns_hidden, vars(shell.displayhook))
        for name in cached
        if names.get(name) is widget
    ]
    for holder, key in places:
        if key in _OLDER:
            holder[key] = ""  # as IPython starts them
        else:
            del holder[key]
    if widget.comm and widget.model_id in _registry():
        # Another thread may handle the page's messages meanwhile, so both must go on working.
        handler = weakref.WeakMethod(widget._handle_msg)  # noqa: SLF001
        widget.comm.on_msg(lambda message: (handle := handler()) and handle(message))
        _registry()[widget.model_id] = weakref.proxy(widget)
    reference = weakref.ref(widget)

    def restore() -> None:
        if (held := reference()) is not None:
            for holder, key in places:
                holder[key] = held
            if held.comm:
                _registry()[held.model_id] = held

    return restore
