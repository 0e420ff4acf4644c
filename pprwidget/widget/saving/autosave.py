"""Keeping an explorer's work in a file as it changes, without overwriting anyone else's."""

from __future__ import annotations

import logging
import threading
from collections import deque
from itertools import count as numbers
from pathlib import Path
from weakref import WeakValueDictionary

from pprwidget._display import count
from pprwidget._files import FilePath, as_path, locked, replacing, sibling
from pprwidget._warnings import warn
from pprwidget.widget.host.lifetime import running_cell
from pprwidget.widget.saving.work_codec import WorkCodec
from pprwidget.widget.saving.work_file import from_bytes, to_bytes
from pprwidget.widget.state.state import State

_DELAY = 0.25  # seconds; the changes within it make one write
_WRITERS: WeakValueDictionary[Path, Autosave] = WeakValueDictionary()  # the latest, in this process


class Autosave:
    """Replaces the file only while it holds what this object last read or wrote.

    Otherwise someone else has written to it, and the work goes to a new file beside it. No lock
    outlasts a write, so a killed kernel blocks nobody.
    """

    def __init__(self, file: FilePath, codec: WorkCodec) -> None:
        self.file = as_path(file, "autosave file").resolve()  # the working folder may change
        self._codec, self._cell, self._lock = codec, running_cell(), threading.RLock()
        self._content: bytes | None = None
        self._stamp: tuple[int, ...] | None = None
        self._pending: deque[State] = deque(maxlen=1)  # threads may share it without a lock
        self._unwritten: State | None = None  # after a failure, to try again
        self._timer: threading.Timer | None = None
        self._moved = self._failure = self._told = ""

    @property
    def problem(self) -> str:
        """What the user must be told: that a write failed, or that it went to another file."""
        return self._failure or self._moved

    def resume(self, first: State) -> State:
        """Return the state to open on, and take the file over from any explorer in this process."""
        file = self.file
        sibling(file)  # raises if there is no such folder
        if earlier := _WRITERS.get(file):
            earlier.flush()
        self._content = _read(file)
        state = first if self._content is None else self._restore(self._content, first)
        self._write(state, is_first=True)
        if earlier and earlier.is_of_another_cell(self._cell):
            warn(
                f"An explorer of another cell was saving to {file.name}. This one has taken the "
                "file over, and that one will save to a new file beside it."
            )
        return state

    def is_of_another_cell(self, cell: str | None) -> bool:
        return None not in (cell, self._cell) and cell != self._cell

    def changed(self, old: State, new: State) -> None:
        """Write soon, in a thread. Write now if a set was kept, or the write may not go well."""
        if _essence(old) != _essence(new):
            self._pending.append(new)
            is_own = _WRITERS.get(self.file) is self and _stamp(self.file) == self._stamp
            if old.kept is not new.kept or self._failure or not is_own:
                self.flush()
            elif not self._timer:
                # Not a daemon, so Python waits for it before it exits.
                self._timer = timer = threading.Timer(_DELAY, self._flush_later)
                timer.daemon = False
                try:
                    timer.start()
                except RuntimeError:  # Python is exiting already
                    self._flush_later()

    def tell(self) -> None:
        """Warn of each new problem once."""
        if self._told != (problem := self.problem):
            self._told = problem
            if problem:
                warn(problem)

    def flush(self) -> None:
        with self._lock:
            if (state := self._pending.pop() if self._pending else self._unwritten) is None:
                return
            try:
                self._write(state)
                self._unwritten, self._failure = None, ""
            except (OSError, ValueError) as error:
                self._unwritten = state
                self._failure = f"The work could not be saved to {self.file.name}: {error}"

    def close(self) -> None:
        self.flush()
        if _WRITERS.get(self.file) is self:
            del _WRITERS[self.file]
        if self._failure:
            logging.getLogger("pprwidget").error(self._failure)

    def _flush_later(self) -> None:
        self._timer, before = None, self.problem
        self.flush()
        if self.problem not in ("", before):  # the widget can say so only at its next message
            logging.getLogger("pprwidget").error(self.problem)

    def _restore(self, content: bytes, first: State) -> State:
        file = self.file
        try:
            saved = from_bytes(content, file)
            found = self._codec.restore(saved, file, first)
        except ValueError as error:
            raise ValueError(f"{error} It was left as it is: give autosave another file.") from None
        lines = [f"Resumed from {file.name}, with {count(len(found.state.kept), 'kept set')}."]
        if found.overridden:
            lines.append(f"Changed in the call, and taken from it: {', '.join(found.overridden)}.")
        if found.drops_work:
            with locked(_lock_file(file)), replacing(copy := _unused(file, "old")) as stream:
                stream.write(content)
            copied = f"The work as it was is in {copy.name}."
            if found.differences:
                changed = f"The graph has changed since {file.name} was saved."
                warn(f"{changed} {found.differences} {copied}")
            else:
                lines.append(copied)
        print(*lines, *found.remarks)
        return found.state

    def _write(self, state: State, *, is_first: bool = False) -> None:
        content, file = to_bytes(self._codec.describe(state)), self.file
        if content == self._content and not is_first and file.exists():
            return
        with locked(_lock_file(file)):
            is_taken = not is_first and _WRITERS.get(file, self) is not self
            if (found := _read(file)) not in (None, self._content) or is_taken:
                self.file = _unused(file, "copy")
                self._moved = (
                    f"Another explorer or program now writes to {file.name}, so this explorer "
                    f"saves to {self.file.name}."
                )
                if _WRITERS.get(file) is self:
                    del _WRITERS[file]
            if self.file != file or found != content:
                with replacing(self.file) as stream:
                    stream.write(content)
            self._content, self._stamp = content, _stamp(self.file)
            _WRITERS[self.file] = self


def _essence(state: State) -> tuple[object, ...]:
    """What the file depends on, in a form that is quick to compare."""
    return id(state.position), id(state.work), state.selected, state.color_by


def _read(file: Path) -> bytes | None:
    try:
        return file.read_bytes()
    except FileNotFoundError:
        return None


def _stamp(file: Path) -> tuple[int, ...] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def _lock_file(file: Path) -> Path:
    sibling(file)  # filelock would make a folder that has been removed
    return file.with_name(f".{file.name}.lock")


def _unused(file: Path, word: str) -> Path:
    names = (file.with_stem(f"{file.stem}-{word}-{number}") for number in numbers(1))
    return next(name for name in names if not name.exists())
