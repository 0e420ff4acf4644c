"""The disk cache of compiled kernels.

numba's own cache checks only the file that defines a kernel, so after an upgrade it would run old
code that was inlined from other files. Here a cache file's name holds a hash of all those sources.
"""

import atexit
import hashlib
import multiprocessing
import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache

_OPT_OUT = "PPRWIDGET_NO_PRECOMPILE"
_SLOWEST_KERNEL = "shelves.advance"
_LONGEST_FILL = 120  # seconds; an older marker is that of a process that was killed
_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^from (pprwidget[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _source(module: str) -> bytes:
    file = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return file.read_bytes() if file.is_file() else b""


@cache
def _digest(module: str) -> str:
    """A hash of a module and all that it imports from this package, which has no circles."""
    digest = hashlib.sha256(_source(module))
    for origin, names in _IMPORT.findall(_source(module)):
        origin = origin.decode()
        digest.update(_digest(origin).encode())
        if not _source(origin):  # a package, so the names are modules
            for name in re.findall(r"\w+", names.decode()):
                digest.update(_digest(f"{origin}.{name}").encode())
    return digest.hexdigest()[:16]


class _Naming(CompileResultCacheImpl):
    def __init__(self, function: Callable[..., Any]) -> None:
        # Hashed on import: by the first call, an upgrade may have replaced the files.
        self.stem = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        self.digest = _digest(function.__module__)
        super().__init__(function)

    def get_filename_base(self, _name: str, abiflags: str) -> str:
        return str(super().get_filename_base(f"{self.stem}-{self.digest}", abiflags))


class _CheckedFiles:
    """Cache files that say what they hold.

    numba numbers a kernel's files without a lock. Two processes that compile it at once, for other
    types or another processor, can take the same number, and one would later run the other's code.
    """

    def __init__(self, files: Any) -> None:
        self._files, self.flush = files, files.flush

    def save(self, key: Any, code: Any) -> None:
        self._files.save(key, ((numba.__version__, key), code))

    def load(self, key: Any) -> Any:
        entry = self._files.load(key)
        return entry[1] if entry and entry[0] == (numba.__version__, key) else None


_INDEX_FILES: dict[str, Path] = {}  # by kernel; one exists once that has been compiled


class KernelCache(FunctionCache):
    _impl_class = _Naming
    _cache_file: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(self._cache_file)
        _INDEX_FILES[self._impl.stem] = Path(self.cache_path, f"{self._impl.filename_base}.nbi")

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # The disk may be full, or a damaged index read-only. The kernel works all the same.
        with suppress(Exception):
            super().save_overload(signature, compiled)
            for file in Path(self.cache_path).glob(f"{self._impl.stem}-*.nb[ic]"):
                if self._impl.digest not in file.name:
                    file.unlink()


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@cache
def fill_in_background() -> subprocess.Popen[bytes] | None:
    """If the cache is empty, start a process that compiles the usual kernels into it.

    numba compiles one kernel at a time in a process. Nothing waits for the other process: a kernel
    that it has not reached when it is needed is compiled here. A marker file keeps others who
    share the cache from starting one too; unlike a lock, that works on every disk.
    """
    index = _INDEX_FILES.get(_SLOWEST_KERNEL)
    # In a frozen or embedded Python, `sys.executable` is the application.
    is_python = Path(sys.executable or "").name.startswith("python") and not hasattr(sys, "frozen")
    is_unwanted = os.environ.get(_OPT_OUT) or multiprocessing.parent_process() or usable_cores() < 2
    if index is None or os.path.exists(index) or is_unwanted or not is_python:
        return None
    environment = os.environ | {_OPT_OUT: "1"}
    if folder := numba.config.CACHE_DIR:
        environment["NUMBA_CACHE_DIR"] = os.path.abspath(folder)
    marker = index.with_name("precompile.running")
    try:
        with suppress(FileNotFoundError):
            if abs(time.time() - marker.stat().st_mtime) > _LONGEST_FILL:
                marker.unlink()
        marker.touch(exist_ok=False)
        process = subprocess.Popen(
            [sys.executable, "-m", "pprwidget._precompile"],
            cwd=_ROOT,  # so that it imports this copy of the package, and none of the user's files
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None
    reaper = threading.Thread(target=_reap, args=(process, marker), daemon=True)
    with suppress(RuntimeError):  # Python is exiting already
        reaper.start()
        atexit.register(reaper.join)
    atexit.register(process.kill)  # registered last, so called first
    return process


def _reap(process: subprocess.Popen[bytes], marker: Path) -> None:
    process.wait()
    with suppress(OSError):
        marker.unlink()
