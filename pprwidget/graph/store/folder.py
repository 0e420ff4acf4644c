"""A store's folder: flat arrays, and the manifest that names them.

Each write has a random id, its generation, which is part of its files' names. Replacing the
manifest switches generations in one step, so a reader never finds a mixture of two.
Writers take turns, under a lock. Readers take none, so that a read-only folder opens: one that
finds its generation deleted starts again with the new one.
"""

from __future__ import annotations

import json
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from pprwidget._files import FilePath, as_path, drafts_of, locked, replacing

MANIFEST = "pprwidget-graph.json"
LOCK = "pprwidget-graph.lock"
_FORMAT, _VERSION = "pprwidget graph", 1
_OWN_FILE = re.compile(r"[\w-]+\.[0-9a-f]{16}\.bin")


def damaged(folder: Path, cause: object) -> ValueError:
    return ValueError(f"The graph store {str(folder)!r} is damaged: {cause}. Save the graph again.")


class Writer:
    def __init__(self, folder: Path) -> None:
        self.folder, self.generation = folder, secrets.token_hex(8)
        self.manifest: dict[str, Any] = {}
        self._arrays: dict[str, dict[str, Any]] = {}
        self._streams: dict[str, BinaryIO] = {}

    def file(self, name: str) -> Path:
        return self.folder / f"{name}.{self.generation}.bin"

    def append(self, name: str, array: NDArray[Any]) -> None:
        dtype = array.dtype.newbyteorder("<")
        if name not in self._streams:
            self._streams[name] = self.file(name).open("xb")
            self._arrays[name] = {"dtype": dtype.str, "length": 0}
        self._streams[name].write(np.ascontiguousarray(array, dtype).view(np.uint8).data)
        self._arrays[name]["length"] += len(array)

    def written(self, name: str) -> NDArray[Any]:
        self._streams[name].flush()
        return _mapped(self.file(name), **self._arrays[name])

    def discard(self, name: str) -> None:
        self._streams.pop(name).close()
        del self._arrays[name]
        self.file(name).unlink()

    def commit(self) -> None:
        for stream in self._streams.values():
            stream.flush()
            os.fsync(stream.fileno())
        head = {"format": _FORMAT, "version": _VERSION, "generation": self.generation}
        manifest = {**head, **self.manifest, "arrays": self._arrays}
        with replacing(self.folder / MANIFEST) as stream:
            stream.write(json.dumps(manifest, indent=1).encode())

    def close(self) -> None:
        for stream in self._streams.values():
            with suppress(OSError):  # a full disk refuses the last flush too
                stream.close()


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
            yield writer
            writer.commit()
        finally:
            writer.close()
            # Read the manifest to find out, since Ctrl-C may come just after the commit.
            has_switched = generation_of(target) == writer.generation
            _remove(earlier if has_switched else list(target.glob(f"*.{writer.generation}.bin")))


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
    return np.memmap(file, kind, "r").view(np.ndarray) if length else np.empty(0, kind)
