"""Reading a file's bytes, through any compression or zip archive."""

import bz2
import errno
import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import Any, BinaryIO

from pprwidget._display import some_of
from pprwidget._progress import progress_bar
from pprwidget._warnings import warn
from pprwidget.inputs.options import Options

BASE_BYTES = 2**26  # any file may expand to this much
HEAD_BYTES = 2**18

_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
_WRAPPER_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
_MAX_WRAPPERS = 3
_PROJECTS = {".gephi": "a Gephi project", ".cys": "a Cytoscape session", ".ods": "an ODS workbook"}
_AUXILIARY_FILES = ("readme", "license", "licence", "meta.", "__macosx", ".")


def check_expansion(expanded: int, packed: int, options: Options) -> None:
    """Refuse data that decompresses to far more than its packed size."""
    if expanded > max(BASE_BYTES, options.max_expansion * packed):
        raise ValueError(
            f"It expands to more than {options.max_expansion:g} times its size, which graphs do "
            "not. If you trust it, raise max_expansion=."
        )


def choose_part(names: list[str], part: str | None, what: str) -> str:
    """The one name that `part=` selects, or the only name if it is None. Otherwise raise."""
    matches = names if part is None else _named(names, part)
    if len(matches) == 1:
        return matches[0]
    if not names:
        raise ValueError(f"It holds no {what}.")
    fault = f"no {what} {part!r}" if not matches else f"more than one {what}"
    raise ValueError(f"It holds {fault}. Choose with part=, from {names[:20]}.")


def _named(names: list[str], part: str) -> list[str]:
    """The names that match `part`: exactly, or else ignoring case and any folder or struct."""
    endings = tuple(f"{mark}{part}".casefold() for mark in "/.")
    return [part] if part in names else [n for n in names if f"/{n}".casefold().endswith(endings)]


class _CountingReader(io.RawIOBase):
    """A stream that tells `on_read` how many bytes it has given so far."""

    def __init__(self, inner: Any, on_read: Callable[[int], None]) -> None:
        self._inner, self._on_read, self._total = inner, on_read, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            count = int(self._inner.readinto(memoryview(buffer)[: 2**20]))
        except (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, OSError) as error:
            if getattr(error, "errno", None):
                raise
            raise ValueError(f"Its compressed data is damaged or cut short: {error}.") from None
        self._total += count
        self._on_read(self._total)
        return count


class Source:
    """A file that can be opened many times, each time decompressed. `head` is its first bytes."""

    def __init__(self, path: Path, options: Options) -> None:
        if not path.is_file():
            is_url = str(path).startswith(("http:", "https:", "ftp:", "s3:"))
            cause = "Only local files are read: download it first" if is_url else "No such file"
            raise FileNotFoundError(errno.ENOENT, cause, os.fspath(path))
        self.path, self.options, self.size = path, options, path.stat().st_size
        self.name = path.name.lower()  # later, the name without .gz or inside the zip
        self.notes: list[str] = []
        self._is_part_open, self._is_part_taken = options.part is not None, False
        with self.opened(shown=False) as stream:
            self.head = stream.read(HEAD_BYTES)
        while self.name.endswith(_WRAPPER_SUFFIXES):
            self.name = self.name.rpartition(".")[0]

    def take_part(self) -> str | None:
        """The `part=` option, for a reader to use. None if it already chose a file in a zip."""
        self._is_part_taken = True
        return self.options.part if self._is_part_open else None

    def part_or_first(self, names: list[str], what: str) -> str:
        """The name that `part=` selects, or else the first, with a warning if there are others."""
        if (part := self.take_part()) is None and len(names) > 1:
            note = f"only its first {what}, {names[0]!r}, is read, and not {some_of(names[1:])}"
            warn(f"{self.path.name}: {note}. Choose with part=.")
            self.notes.append(note)
        return choose_part(names[:1] if part is None else names, part, what)

    def refuse_part(self) -> None:
        """Raise if `part=` was given and nothing has used it."""
        if self._is_part_open and not self._is_part_taken:
            held = f": only {self.notes[0]}" if self.notes else ", nor any parts"
            raise ValueError(f"It holds no part {self.options.part!r}{held}. Leave out part=.")

    @contextmanager
    def progress(self, total: int, *, shown: bool = True) -> Iterator[Callable[[int], None]]:
        """Show a progress bar, and yield a function that sets its position."""
        shown = shown and self.options.progress
        with progress_bar(total, self.path.name, "B", shown=shown) as bar:
            yield lambda position: bar.update(max(min(position, total) - bar.n, 0))

    def read(self) -> bytes:
        with self.opened() as stream:
            return b"".join(iter(lambda: stream.read(2**24), b""))

    @contextmanager
    def opened(self, *, shown: bool = True) -> Iterator[BinaryIO]:
        with ExitStack() as stack:
            file = stream = stack.enter_context(self.path.open("rb"))
            advance_to = stack.enter_context(self.progress(self.size, shown=shown))

            def on_read(expanded: int) -> None:
                check_expansion(expanded, file.tell(), self.options)
                advance_to(file.tell())

            if file.peek(4).startswith(b"PK\x03\x04"):
                stream = self._member(file, stack)
            for _ in range(_MAX_WRAPPERS):
                stream = io.BufferedReader(_CountingReader(stream, on_read))
                start = stream.peek(8)
                opener = next((_OPENERS[x] for x in _OPENERS if start.startswith(x)), None)
                if opener is None:
                    yield stream
                    return
                stream = stack.enter_context(opener(stream))
            raise ValueError("It is compressed many times over. Unpack it first.")

    def _member(self, file: Any, stack: ExitStack) -> Any:
        try:
            archive = stack.enter_context(zipfile.ZipFile(file))
            names = [info.filename for info in archive.infolist() if not info.is_dir()]
            if _is_zip_format(names):
                file.seek(0)
                return file
            if what := _PROJECTS.get(self.path.suffix.lower()):
                raise ValueError(f"It is {what}, which is not read. Export the graph from it.")
            likely = [name for name in names if not _is_auxiliary(name)] or names
            part = self.options.part
            if part is not None and (_named(names, part) or len(likely) > 1):
                name, self._is_part_open = choose_part(names, part, "file"), False
            else:  # part= must then refer to something inside the only file
                name = choose_part(likely, None, "file")
            if (
                note := f"{name!r} read from the zip"
            ) not in self.notes:  # the zip is opened many times
                self.name = PurePosixPath(name).name.lower()
                self.notes.append(note)
            return stack.enter_context(archive.open(name))
        except (zipfile.BadZipFile, RuntimeError) as error:
            raise ValueError(f"It is a zip file that cannot be opened: {error}.") from None

    def checked_zip(self) -> io.BytesIO:
        """The bytes of a format that is itself a zip, once its unpacked size has been checked.

        The stated sizes can be trusted, because `zipfile` never reads past them.
        """
        content = io.BytesIO(self.read())
        with zipfile.ZipFile(content) as archive:
            expanded = sum(info.file_size for info in archive.infolist())
            check_expansion(expanded, self.size, self.options)
        content.seek(0)
        return content


def _is_zip_format(names: list[str]) -> bool:
    """Whether a zip with these members is itself the data (.xlsx or .npz), and not an archive."""
    return "[Content_Types].xml" in names or all(name.endswith(".npy") for name in names)


def _is_auxiliary(name: str) -> bool:
    return any(part.lower().startswith(_AUXILIARY_FILES) for part in PurePosixPath(name).parts)
