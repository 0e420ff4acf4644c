"""AttributeCounts work of which only the newest counts.

The thread touches no widget. Each host has its own idea of where a widget may change: within a
message in Jupyter, a reactive flush in Shiny, a run in marimo. So the page polls while work goes
on, and progress and results are collected while its message is being handled.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from pprwidget.widget.wire import Message

Outcome = TypeVar("Outcome")


class CancelledError(Exception):
    pass


class Job:
    def __init__(self, doing: str) -> None:
        self.progress: Message = {"text": doing, "share": None}
        self.is_cancelled = False
        self.finish: Callable[[], None] | None = None

    def tell(self, doing: str, share: float | None = None) -> None:
        """Called from the work: raises if it has been cancelled or overtaken."""
        if self.is_cancelled:
            raise CancelledError
        self.progress = {"text": doing, "share": share}


class Worker:
    def __init__(self) -> None:
        self._job: Job | None = None

    @property
    def progress(self) -> Message | None:
        return self._job.progress if self._job else None

    def start(
        self,
        doing: str,
        work: Callable[[Job], Outcome],
        on_success: Callable[[Outcome], None],
        on_failure: Callable[[Exception], None],
    ) -> None:
        """`collect` calls one of the callbacks, unless something newer has been started."""

        def run() -> None:
            try:
                job.finish = partial(on_success, work(job))
            except Exception as error:
                job.finish = partial(on_failure, error)

        self.cancel()
        self._job = job = Job(doing)
        threading.Thread(target=run, name="pprwidget", daemon=True).start()

    def collect(self) -> None:
        if self._job and (finish := self._job.finish):
            self._job = None
            finish()

    def cancel(self) -> None:
        if self._job:
            self._job.is_cancelled = True
        self._job = None
