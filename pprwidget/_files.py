"""Writing a file so that a failure leaves the old one whole, and keeping writers apart."""

from __future__ import annotations

import errno
import glob
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from pprwidget._warnings import warn

FilePath = str | os.PathLike[str]

_QUIET_SECONDS = 5  # a longer wait for a lock is announced
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)


def as_path(file: object, what: str = "file") -> Path:
    if not isinstance(file, str | os.PathLike):
        raise ValueError(f"Give the {what} as a path, not as {type(file).__name__}.")
    return Path(file).expanduser()


def sibling(target: Path) -> Path:
    """An unused name in the same folder, from which a rename is atomic."""
    if not target.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "There is no such folder", str(target.parent))
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.partial")


def drafts_of(target: Path) -> list[Path]:
    """The unfinished files of those who are replacing `target`, or were killed while they did."""
    return list(target.parent.glob(f".{glob.escape(target.name[:40])}.*.partial"))


@contextmanager
def replacing(file: FilePath) -> Iterator[BinaryIO]:
    """Yield a stream whose content then takes the file's place in one step.

    Readers get the old content or the new. Of several writers, the last to finish wins.
    """
    target = as_path(file).resolve()  # write through a link, not over it
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "This is a folder, not a file", str(file))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only", str(file))
    draft = sibling(target)
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def locked(lock_file: Path, *, wait: bool = True) -> Iterator[None]:
    """Keep out other threads and processes that lock the same file. A thread may nest these.

    The lock is the operating system's, so it ends with its process, and the empty file that may
    remain blocks nobody. With ``wait=False``, raise BlockingIOError if another holds it.
    """
    from filelock import FileLock, Timeout  # slow to import, and only writers need it

    lock = FileLock(lock_file, is_singleton=True)
    try:
        _check_flock(lock_file)
        lock.acquire(timeout=_QUIET_SECONDS if wait else 0)
    except Timeout:
        if not wait:
            message = "Another writer holds the lock"
            raise BlockingIOError(errno.EAGAIN, message, str(lock_file)) from None
        message = f"Waiting for another program or thread to finish writing and unlock {lock_file}."
        print(message, file=sys.stderr, flush=True)
        lock.acquire()
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        warn(
            f"The disk of {lock_file.parent} has no locks. Write there from one program at a time."
        )
    try:
        yield
    finally:
        lock.release()


def _check_flock(lock_file: Path) -> None:
    """Raise if the disk has no `flock`, before filelock finds that out.

    It would then take the file's existence for the lock, and wait for ever on one that was left
    behind. Its older versions cannot be told not to.
    """
    if sys.platform != "win32":
        import fcntl

        try:
            descriptor = os.open(lock_file, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o666)
        except OSError:  # filelock retries or reports these
            return
        try:
            fcntl.flock(descriptor, fcntl.LOCK_UN)  # this descriptor holds no lock to lose
        finally:
            os.close(descriptor)
