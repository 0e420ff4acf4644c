"""Writing a file so that a failure leaves the old one whole."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

FilePath = str | os.PathLike[str]


def as_path(file: object, what: str = "file") -> Path:
    if not isinstance(file, str | os.PathLike):
        raise ValueError(f"Give the {what} as a path, not as {type(file).__name__}.")
    return Path(file).expanduser()


def sibling(target: Path) -> Path:
    """An unused name in the same folder, from which a rename is atomic."""
    if not target.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "There is no such folder", str(target.parent))
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.partial")


@contextmanager
def replacing(file: FilePath) -> Iterator[BinaryIO]:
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
