"""Writing a file so that a failure leaves the old one whole, and keeping writers apart."""

import errno
import glob
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
def reported_as(file: FilePath, private_name: str) -> Iterator[None]:
    """Make an error about a file of ours, whose name holds `private_name`, name the user's."""
    try:
        yield
    except OSError as error:
        if not error.errno or private_name not in str(error.filename):
            raise
        reason = f"{error.strerror} in the folder, so this cannot be written"
        raise OSError(error.errno, reason, str(file)) from None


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
        with reported_as(file, draft.name):
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(OSError):  # the file may be new, and some network disks refuse chmod
                shutil.copymode(target, draft)
            _replace(draft, target)
    finally:
        with suppress(OSError):  # a read-only disk refuses even if there is no draft
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Windows, and its disks when they are shared, refuse while a program has the target open."""
    for delay in (0.01, 0.03, 0.1, 0.3, 0):  # seconds; a virus scanner soon lets go
        try:
            return os.replace(draft, target)
        except OSError as error:
            if not isinstance(error, PermissionError) and error.errno != errno.EBUSY:
                raise
        time.sleep(delay)
    reason = "The file cannot be replaced. If another program has it open, close it and try again"
    raise PermissionError(errno.EACCES, reason, str(target))


@contextmanager
def locked(lock_file: Path) -> Iterator[None]:
    """Keep out other threads and processes that lock the same file. A thread may nest these.

    The lock is the operating system's, so it ends with its process, and the empty file that may
    remain blocks nobody.
    `.NAME.lock` guards the file `NAME`, and any other lock file its folder. Errors name those.
    """
    from filelock import FileLock, Timeout  # slow to import, and only writers need it

    lock = FileLock(lock_file, is_singleton=True)
    name = lock_file.stem
    guarded = lock_file.with_name(name[1:]) if name.startswith(".") else lock_file.parent
    try:
        with reported_as(guarded, lock_file.name):
            _check_flock(lock_file)
            lock.acquire(timeout=_QUIET_SECONDS)
    except Timeout:
        message = f"Waiting for another program or thread to finish writing {guarded}."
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
