"""Decoding a file's bytes to text, and guessing the encoding."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeVar

from pprwidget.inputs.options import SAMPLE_ROWS, is_codec
from pprwidget.inputs.source import HEAD_BYTES, Source

Outcome = TypeVar("Outcome")

BLOCK_CHARACTERS = 2**22
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Accented letters come singly in Western languages; other scripts make long runs of high bytes.
_OTHER_SCRIPT = re.compile(r"[^\x00-\x7f]{4}")
_UTF8_MISREAD = re.compile("[\xc2\xc3][\xa0-\xbf]")
ENCODING_ADVICE = "Name its encoding with encoding=, such as 'cp1251' or 'shift_jis'."


class Text:
    """A `Source` decoded with one encoding."""

    def __init__(self, source: Source, encoding: str, *, is_guess: bool = False) -> None:
        self.source, self._encoding, self._is_guess = source, encoding, is_guess

    def head(self) -> tuple[list[str], bool]:
        """The first lines, and whether they are the whole file."""
        is_whole = len(self.source.head) < HEAD_BYTES
        decoder = codecs.getincrementaldecoder(self._encoding)()
        start = _checked(decoder.decode(self.source.head, is_whole))
        lines = re.split("\r\n|\r|\n", start, maxsplit=SAMPLE_ROWS)
        is_whole &= len(lines) <= SAMPLE_ROWS
        return lines if is_whole else lines[:-1] or lines, is_whole

    def blocks(self) -> Iterator[str]:
        """The text in blocks of whole lines. A block never ends inside a quoted field."""
        with self.source.opened() as stream:
            reader = io.TextIOWrapper(stream, self._encoding)
            while block := reader.read(BLOCK_CHARACTERS):
                parts = [block, reader.readline()]
                is_open = sum(part.count('"') for part in parts if '"' in part) % 2
                while is_open and len(parts) < 1000 and (line := reader.readline()):
                    parts.append(line)
                    is_open ^= line.count('"') % 2
                block = _checked("".join(parts))
                if self._is_guess and (_OTHER_SCRIPT.search(block) or _UTF8_MISREAD.search(block)):
                    raise ValueError(
                        f"It is not all UTF-8, and not Western European. {ENCODING_ADVICE}"
                    )
                yield block

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, counting from 1."""
        blocks = (block.removesuffix("\n").split("\n") for block in self.blocks())
        return enumerate(chain.from_iterable(blocks), 1)

    def read(self) -> str:
        return "".join(self.blocks())


def line_at(content: str, at: int) -> str:
    """The line number and an excerpt for a position in the text, to begin an error message."""
    start, number = content.rfind("\n", 0, at) + 1, content.count("\n", 0, at) + 1
    excerpt = content[max(start, at - 30) : at + 30].partition("\n")[0].strip()
    return f"Line {number}, {excerpt!r},"


def _checked(text: str) -> str:
    """Refuse binary data. Drop DOS's end-of-file mark, and byte-order marks wherever they are."""
    if "\0" in text:
        raise ValueError("It is not text, nor any binary format that is read here.")
    return text.replace("\ufeff", "").removesuffix("\x1a")


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark or UTF-16's zero bytes show, or None."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:200:2], head[1:200:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def _declared(head: bytes) -> str | None:
    """The encoding in an XML declaration. UTF is ignored: editors leave it in when they recode."""
    match = re.match(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w-]+)", head[:200])
    name = match[1].decode() if match else "utf"
    return name if is_codec(name) and not name.lower().startswith("utf") else None


def read_as_text(
    source: Source, read: Callable[[Text], Outcome], fallback: str | None = None
) -> Outcome:
    """Call `read` on the decoded file.

    With no known encoding, try UTF-8, and then `fallback` or else Windows-1252.
    """
    stated = source.options.encoding or marked_encoding(source.head) or _declared(source.head)
    try:
        try:
            return read(Text(source, stated or "utf-8"))
        except UnicodeDecodeError:
            if stated:
                raise
        _checked(source.head.decode("latin-1"))  # no encoding would help with binary data
        if stated := fallback:
            return read(Text(source, stated))
        source.notes.append("not UTF-8, so read as Windows-1252; encoding= chooses another")
        return read(Text(source, "cp1252", is_guess=True))
    except UnicodeError as error:
        raise ValueError(
            f"It is not {stated or 'UTF-8 or Windows'} text: {error}. {ENCODING_ADVICE}"
        ) from None
