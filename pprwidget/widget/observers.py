"""Calling users' observers so that one that fails stops no other."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import traitlets

_NOTE = "An observer of "


def observers_of(owner: Any, notifiers: Any, change: Any) -> Iterator[Callable[[], None]]:
    """The calls that traitlets would make, which it gives up at the first error."""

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


def call_all(calls: Iterable[Callable[[], None]]) -> None:
    """Afterwards it raises the first error. Any others are logged."""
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


def explain(error: Exception) -> tuple[str, bool]:
    """An error in one line, and whether it only says that some input was bad."""
    line = f"{type(error).__name__}: {error}"
    for note in getattr(error, "__notes__", []):
        if note.startswith(_NOTE):
            return f"{note} with {line}", False
    return (str(error), True) if isinstance(error, ValueError) else (line, False)
