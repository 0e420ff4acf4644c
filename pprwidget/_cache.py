"""The disk cache of compiled kernels.

numba's own cache checks only the file that defines a kernel, so after an upgrade it would run old
code that was inlined from other files. Here a cache file's name holds a hash of all those sources.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache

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


class KernelCache(FunctionCache):
    _impl_class = _Naming
    _cache_file: Any

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(self._cache_file)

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
