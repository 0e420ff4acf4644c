"""Running work in a background thread, and reporting its progress.

The thread touches no widget, because each host restricts where a widget may change: within a
message in Jupyter, a reactive flush in Shiny, a run in marimo. So the page polls while work goes
on, and progress and results are collected while its message is being handled.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import IPython

from pprwidget._jit import on_compiling
from pprwidget.widget.protocol import Progress

Outcome = TypeVar("Outcome")
COMPILING = "Compiling the engine. This takes several seconds, once."


class CancelledError(Exception):
    pass


class BackgroundJob:
    def __init__(self, activity: str) -> None:
        self.progress: Progress = {"text": activity, "share": None}
        self.is_cancelled = False
        self.ended = threading.Event()
        self.finish: Callable[[], None] | None = None
        self.error: Exception | None = None

    def report(self, activity: str, share: float | None = None) -> None:
        """Record progress. Raises `CancelledError` if the job was cancelled or replaced."""
        if self.is_cancelled:
            raise CancelledError
        self.progress = {"text": activity, "share": share}


class Worker:
    """Runs one job at a time. Starting a job cancels the previous one."""

    def __init__(self) -> None:
        self._job: BackgroundJob | None = None

    @property
    def progress(self) -> Progress | None:
        return self._job.progress if self._job else None

    def start(
        self,
        activity: str,
        work: Callable[[BackgroundJob], Outcome],
        on_success: Callable[[Outcome], None],
        on_failure: Callable[[], None],
    ) -> None:
        """Run `work` in a thread. Once it has ended, `collect` calls one of the callbacks."""

        def run() -> None:
            try:
                job.finish = partial(on_success, work(job))
            except Exception as error:
                job.finish, job.error = on_failure, error
            job.ended.set()

        self.cancel()
        self._job = job = BackgroundJob(activity)
        threading.Thread(target=run, name="pprwidget", daemon=True).start()

    def collect(self, patience: float | None = 0) -> None:
        """Finish a job that ends within `patience` seconds (None: ever), and raise its error."""
        if (job := self._job) and job.ended.wait(patience) and job.finish:
            self._job = None
            job.finish()
            if job.error:
                raise job.error

    def cancel(self) -> None:
        if self._job:
            self._job.is_cancelled = True
        self._job = None


@contextmanager
def compiling_notice() -> Iterator[None]:
    """Show a line in the cell's output while numba compiles, since there may be no widget yet."""
    ipython: Any = IPython
    shown = []

    def show() -> None:
        if hasattr(ipython.get_ipython(), "kernel"):
            notice = {"text/plain": COMPILING}
            shown.append(ipython.display.display(notice, raw=True, display_id=True))

    try:
        with on_compiling(show):
            yield
    finally:
        for handle in shown:
            handle.update({"text/plain": ""}, raw=True)
