"""Graphviz's DOT: a tokenizer and a parser, so that no extra package is needed."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise, product
from typing import NamedTuple

from pprwidget.inputs.formats.document import MAX_DEPTH, Document, Record, depth_error
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text, line_at

_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_TOKEN = re.compile(
    r"(?:\s++|//[^\n]*+|/\*(?s:.*?)\*/|#[^\n]*+)*+"
    r'(?:"(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"'
    r"|(?P<mark>--|->|[{}\[\];,=:+<])"
    r"|(?P<word>(?i:strict|(?:di|sub)?graph)(?=\s)"
    # Graphviz writes a name without quotes if its spaces are not ASCII.
    r"|[^\s\x00-@\[-^`{-\x7f](?:[^\S\x00-\x7f]*+[^\s\x00-/:-@\[-^`{-\x7f]++)*+"
    r"|-?(?:\.\d++|\d++(?:\.\d*+)?+)(?:[eE][-+]?\d++)?+(?![\w.]))"
    r"|(?P<end>\Z))?"
)
_ANGLE = re.compile("[<>]")
_ESCAPES = {"\\\n": "", '\\"': '"'}

# Limits on expansion: {a b c} -- {x y z} makes nine edges, and a default is copied to every node.
_BASE_ITEMS, _ITEMS_PER_CHARACTER = 1_000_000, 5

Nodes = dict[str, None]  # an ordered set
Defaults = dict[str, Record]


class Token(NamedTuple):
    kind: str  # "id", "end", or the keyword or mark itself
    text: str
    end: int


def _tokenize(content: str) -> Iterator[Token]:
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


def read_dot(text: Text, options: Options) -> RawGraph:
    content = text.read()
    with text.source.progress(len(content)) as advance_to:
        document = _Parser(content, advance_to).graph()
    # Graphviz gives every node the label \N, which stands for its id.
    has_labels = any(record.get("label", "\\N") != "\\N" for record in document.nodes.values())
    for node, record in document.nodes.items():
        if record.get("label") == "\\N":
            del record["label"]
            record |= {"label": node} if has_labels else {}
        if len(place := record.get("pos", "").rstrip("!").split(",")) in (2, 3):
            record |= {"x": place[0].strip(), "y": place[1].strip()}
            del record["pos"]
    document.type_attributes()
    return document.to_raw(options, ("label", "name"))


class _Parser:
    def __init__(self, content: str, advance_to: Callable[[int], None]) -> None:
        self._content, self._advance_to, self._tokens = content, advance_to, _tokenize(content)
        self._next = next(self._tokens)
        self._document = Document("a DOT graph")
        self._subgraphs: dict[str, tuple[Nodes, Defaults]] = {}
        self._is_strict = False
        self._unique_edges: dict[tuple[str, ...], Record] = {}  # by their ends and any key
        self._items_left = _BASE_ITEMS + _ITEMS_PER_CHARACTER * len(content)

    def graph(self) -> Document:
        self._is_strict = self._accept("strict")
        self._document.directed = self._accept("digraph")
        if not self._document.directed:
            self._expect("graph")
        if self._next.kind == "id":
            self._id()
        self._block({"node": {}, "edge": {}, "graph": {}}, {}, 0)
        if self._next.kind in ("strict", "graph", "digraph"):
            raise ValueError("It holds more than one graph. Give each its own file.")
        self._accept(";")
        self._expect("end")
        return self._document

    def _accept(self, kind: str) -> bool:
        if is_next := self._next.kind == kind:
            self._next = next(self._tokens)
        return is_next

    def _expect(self, kind: str) -> str:
        token = self._next
        if not self._accept(kind):
            wanted = {"id": "a name", "end": "the end"}.get(kind, repr(kind))
            found = "is cut short" if token.kind == "end" else f"has {token.text[:40]!r}"
            raise ValueError(
                f"{line_at(self._content, token.end - 1)} {found} where {wanted} belongs."
            )
        return token.text

    def _id(self) -> str:
        parts = [self._expect("id")]
        while self._accept("+"):
            parts.append(self._expect("id"))
        return "".join(parts)

    def _count_items(self, items: int) -> None:
        self._items_left -= items
        if self._items_left < 0:
            raise ValueError(
                f"Its subgraphs and defaults stand for more than {_BASE_ITEMS:,} edges and values, "
                f"and {_ITEMS_PER_CHARACTER} for each character. That is taken for damage."
            )

    def _block(self, inherited: Defaults, own: Defaults, depth: int) -> Nodes:
        """Parse statements in braces. `own` keeps the defaults that they set, for a reopening."""
        if depth > MAX_DEPTH:
            raise depth_error()
        defaults = {scope: values | own.get(scope, {}) for scope, values in inherited.items()}
        self._count_items(sum(map(len, defaults.values())))
        nodes: Nodes = {}
        self._expect("{")
        while not self._accept("}"):
            if (scope := self._next.kind) in defaults:
                self._accept(scope)
                defaults[scope] |= (given := self._attributes())
                own.setdefault(scope, {}).update(given)
            elif not self._accept(";"):
                self._statement(defaults, nodes, depth)
                self._advance_to(self._next.end)
        return nodes

    def _attributes(self) -> Record:
        record = {}
        while self._accept("["):
            while not self._accept("]"):
                name = self._id()
                record[name] = self._id() if self._accept("=") else "true"
                _ = self._accept(",") or self._accept(";")
        return record

    def _statement(self, defaults: Defaults, nodes: Nodes, depth: int) -> None:
        is_plain = self._next.kind == "id"
        groups = [self._group(defaults, depth)]
        while self._accept("--") or self._accept("->"):
            groups.append(self._group(defaults, depth))
        attributes = self._attributes()
        for group in groups:
            self._count_items(len(group))
            nodes |= group
        for node in groups[0] if is_plain and len(groups) == 1 else ():
            self._count_items(len(attributes))
            self._document.nodes[node] |= attributes
        for tails, heads in pairwise(groups):
            self._count_items(
                len(tails) * len(heads) * (1 + len(defaults["edge"]) + len(attributes))
            )
            for tail, head in product(tails, heads):
                self._add_edge(tail, head, defaults["edge"], attributes)

    def _group(self, defaults: Defaults, depth: int) -> Nodes:
        """Parse a subgraph, or nodes with commas between them."""
        if self._accept("subgraph") and self._next.kind == "id":
            nodes, own = self._subgraphs.setdefault(self._id(), ({}, {}))
            nodes |= self._block(defaults, own, depth + 1) if self._next.kind == "{" else {}
            return nodes
        if self._next.kind == "{":
            return self._block(defaults, {}, depth + 1)
        nodes = {}
        while not nodes or self._accept(","):
            node = self._id()
            if self._accept("="):  # an attribute of the graph, and no node
                self._id()
                break
            while self._accept(":"):  # a port
                self._id()
            if node not in self._document.nodes:
                self._count_items(len(defaults["node"]))
                self._document.add_node(node, dict(defaults["node"]))
            nodes[node] = None
        return nodes

    def _add_edge(self, tail: str, head: str, defaults: Record, given: Record) -> None:
        record = defaults | given
        if self._is_strict or "key" in given:
            ends = (tail, head) if self._document.directed else tuple(sorted((tail, head)))
            key = ends if self._is_strict else (*ends, given["key"])
            record.pop("key", None)
            if (earlier := self._unique_edges.setdefault(key, record)) is not record:
                earlier |= {name: value for name, value in given.items() if name != "key"}
                return
        self._document.add_edge(tail, head, record)
