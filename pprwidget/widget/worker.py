"""Background work of which only the newest counts."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial
from typing import TypeVar

Outcome = TypeVar("Outcome")


class CancelledError(Exception):
    pass


class Worker:
    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self._newest: threading.Thread | None = None

    def start(
        self,
        work: Callable[[], Outcome],
        on_success: Callable[[Outcome], None],
        on_failure: Callable[[Exception], None],
    ) -> None:
        """The callbacks run under the lock, and only if nothing newer has been started."""

        def run() -> None:
            try:
                finish = partial(on_success, work())
            except Exception as error:
                finish = partial(on_failure, error)
            with self._lock:
                if self._newest is thread:
                    finish()

        self._newest = thread = threading.Thread(target=run, name="pprwidget", daemon=True)
        thread.start()

    def cancel(self) -> None:
        self._newest = None

    def check(self) -> None:
        """Called from the work: raises if it has been cancelled or overtaken."""
        if self._newest is not threading.current_thread():
            raise CancelledError
