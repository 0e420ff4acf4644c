"""The words and marks of Graphviz's DOT language."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from pprwidget.inputs.files.text import line_at

_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_TOKEN = re.compile(
    r"(?:\s++|//[^\n]*+|/\*(?s:.*?)\*/|#[^\n]*+)*+"
    r'(?:"(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"'
    r"|(?P<mark>--|->|[{}\[\];,=:+<])"
    r"|(?P<word>[^\s\x00-@\[-^`{-\x7f][^\s\x00-/:-@\[-^`{-\x7f]*+"
    r"|-?(?:\.\d++|\d++(?:\.\d*+)?+)(?:[eE][-+]?\d++)?+(?![\w.]))"
    r"|(?P<end>\Z))?"
)
_ANGLE = re.compile("[<>]")
_ESCAPES = {"\\\n": "", '\\"': '"'}


class Token(NamedTuple):
    kind: str  # "id", "end", or the keyword or mark itself
    text: str
    end: int


def tokens_of(content: str) -> Iterator[Token]:
    at = 0
    while (match := _TOKEN.match(content, at)) and (group := match.lastgroup) != "end":
        at = match.end()
        if group is None:
            raise ValueError(f"{line_at(content, at)} is not valid DOT. A name may need quotes.")
        text = match[group]
        if text == "<" and group == "mark":
            start, at = at, _end_of_html(content, at)
            yield Token("id", content[start : at - 1], at)
        elif group == "quoted":
            yield Token("id", re.sub(r"(?s)\\.", lambda m: _ESCAPES.get(m[0], m[0]), text), at)
        elif group == "mark" or text.lower() in _KEYWORDS:
            yield Token(text.lower(), text, at)
        else:
            yield Token("id", text, at)
    while True:
        yield Token("end", "", len(content))


def _end_of_html(content: str, start: int) -> int:
    depth = 1
    for angle in _ANGLE.finditer(content, start):
        if not (depth := depth + (1 if angle[0] == "<" else -1)):
            return angle.end()
    raise ValueError(f"{line_at(content, start)} opens a < that is never closed.")
