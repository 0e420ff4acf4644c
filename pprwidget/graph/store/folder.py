"""A store's folder: flat arrays, and the manifest that names them.

Each write has a random id, its generation, which is part of its files' names. Replacing the
manifest switches generations in one step, so a reader never finds a mixture of two.
Writers take turns, under a lock. Readers take none, so that a read-only folder opens: one that
finds its generation deleted starts again with the new one.
"""

import errno
import json
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pprwidget._files import FilePath, as_path, drafts_of, locked, replacing, reported_as
from pprwidget.graph.store.mapping import map_file

MANIFEST = "pprwidget-graph.json"
LOCK = "pprwidget-graph.lock"
_FORMAT, _VERSION = "pprwidget graph", 1
_OWN_FILE = re.compile(r"[\w-]+\.[0-9a-f]{16}\.bin")
_NO_FOLDER_FLUSH = (errno.EACCES, errno.EBADF, errno.EINVAL, errno.ENOSYS, errno.ENOTSUP)


def damaged(folder: Path, cause: object) -> ValueError:
    return ValueError(f"The graph store {str(folder)!r} is damaged: {cause}. Save the graph again.")


class Writer:
    """Keeps no file open, since there may be more arrays than a process may have open files."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.generation = folder, secrets.token_hex(8)
        self.manifest: dict[str, Any] = {}
        self._arrays: dict[str, dict[str, Any]] = {}
        self._has_begun_switch = False

    def file(self, name: str) -> Path:
        return self.folder / f"{name}.{self.generation}.bin"

    def append(self, name: str, array: NDArray[Any]) -> None:
        dtype = array.dtype.newbyteorder("<")
        with self.file(name).open("ab") as stream:
            stream.write(np.ascontiguousarray(array, dtype).view(np.uint8).data)
        self._arrays.setdefault(name, {"dtype": dtype.str, "length": 0})["length"] += len(array)

    def written(self, name: str) -> NDArray[Any]:
        return _mapped(self.file(name), **self._arrays[name])

    def discard(self, name: str) -> None:
        del self._arrays[name]
        self.file(name).unlink()

    def commit(self) -> None:
        """Switch to this generation. Once this returns, a power cut cannot undo that."""
        for name in self._arrays:
            self.written(name)  # without locks, another writer may have deleted some of it
            _flush(self.file(name), os.O_WRONLY)
        _flush_folder(self.folder)
        head = {"format": _FORMAT, "version": _VERSION, "generation": self.generation}
        manifest = {**head, **self.manifest, "arrays": self._arrays}
        with replacing(self.folder / MANIFEST) as stream:
            stream.write(json.dumps(manifest, indent=1).encode())
            self._has_begun_switch = True
        _flush_folder(self.folder)

    def may_have_switched(self) -> bool:
        """After an error or Ctrl-C, which can come just after the manifest was replaced."""
        if not self._has_begun_switch:
            return False
        try:
            return self.generation.encode() in (self.folder / MANIFEST).read_bytes()
        except OSError as error:
            return not isinstance(error, FileNotFoundError)


def _flush(file: Path, flags: int) -> None:
    descriptor = os.open(file, flags)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _flush_folder(folder: Path) -> None:
    try:
        _flush(folder, os.O_RDONLY)
    except OSError as error:
        if error.errno not in _NO_FOLDER_FLUSH:  # Windows and some network disks cannot
            raise


@contextmanager
def reserved(folder: FilePath) -> Iterator[Path]:
    """Wait for other writers and keep them out. Leave nothing new if no store comes of it."""
    target = as_path(folder, "folder").resolve()
    is_new = not target.exists()
    if not _may_hold_a_store(target):
        raise FileExistsError(
            f"{str(target)!r} exists and is not a graph store. Give a new or an empty folder."
        )
    with ExitStack() as on_exit:  # its steps run last to first
        if is_new:
            on_exit.callback(_remove_if_empty, target)
        while True:
            target.mkdir(parents=True, exist_ok=True)
            try:
                on_exit.enter_context(locked(target / LOCK))
                break
            except FileNotFoundError:  # the writer before this one failed, and removed the folder
                if target.exists() and not (target / LOCK).exists():
                    raise
        try:
            yield target
        finally:
            if not (target / MANIFEST).exists():
                _remove([target / LOCK])


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _may_hold_a_store(folder: Path) -> bool:
    try:
        names = os.listdir(folder)
    except FileNotFoundError:
        return True
    except NotADirectoryError:
        return False
    return MANIFEST in names or LOCK in names or all(map(_OWN_FILE.fullmatch, names))


@contextmanager
def writing(folder: FilePath) -> Iterator[Writer]:
    """Yield a writer for a new generation, and commit it. On an error, keep the old one."""
    with reserved(folder) as target:
        writer = Writer(target)
        # These include whatever a killed writer left.
        earlier = [file for file in target.iterdir() if _OWN_FILE.fullmatch(file.name)]
        earlier += drafts_of(target / MANIFEST)
        try:
            with reported_as(target, writer.generation):
                yield writer
                writer.commit()
        except BaseException:
            if not writer.may_have_switched():  # in doubt, both stay until the next write
                _remove(list(target.glob(f"*.{writer.generation}.bin")))
            raise
        _remove(earlier)


def _remove(files: list[Path]) -> None:
    for file in files:
        with suppress(OSError):  # Windows keeps a file that is open or mapped
            file.unlink()


def generation_of(folder: Path) -> str | None:
    try:
        return str(json.loads((folder / MANIFEST).read_bytes())["generation"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def read_folder(folder: Path) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
    """The manifest, and every array by name, memory-mapped."""
    while True:
        generation = generation_of(folder)
        try:
            return _read_generation(folder)
        except (ValueError, OSError):
            if generation_of(folder) == generation:  # so no writer is the cause
                raise


def _read_generation(folder: Path) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
    if not folder.exists():
        raise FileNotFoundError(f"There is no graph store at {str(folder)!r}.")
    if not (folder / MANIFEST).is_file():
        raise ValueError(
            f"{str(folder)!r} is not a graph store: it has no {MANIFEST}. "
            "Graph.load opens what graph.save wrote; read_graph reads a file."
        )
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["format"] != _FORMAT:
            raise ValueError("its manifest is of another format")
        if manifest["version"] == _VERSION:
            names = {name: f"{name}.{manifest['generation']}.bin" for name in manifest["arrays"]}
            if not all(map(_OWN_FILE.fullmatch, names.values())):
                raise ValueError("its manifest names a foreign file")
            shapes = manifest["arrays"]
            return manifest, {name: _mapped(folder / names[name], **shapes[name]) for name in names}
    except (ValueError, KeyError, TypeError, FileNotFoundError) as error:
        raise damaged(folder, error) from None
    raise ValueError(
        f"The graph store {str(folder)!r} has format version {manifest['version']}, and this "
        f"pprwidget reads up to version {_VERSION}. Upgrade pprwidget."
    )


def _mapped(file: Path, dtype: str, length: int) -> NDArray[Any]:
    kind = np.dtype(dtype)
    if kind.kind not in "biufcmM":
        raise ValueError(f"{file.name} is not an array of numbers")
    # Reading past the end of a mapped file would kill the process.
    if (size := file.stat().st_size) != length * kind.itemsize:
        raise ValueError(f"{file.name} has {size:,} bytes, not {length * kind.itemsize:,}")
    return map_file(file, size).view(kind) if length else np.empty(0, kind)
