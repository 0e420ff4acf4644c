"""Graphviz's DOT. It is read here so that it needs no extra package."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise, product

from pprwidget.inputs.files.documents.document import DEEPEST, Document, Record, too_deep
from pprwidget.inputs.files.documents.dot_tokens import tokens_of
from pprwidget.inputs.files.options import Options
from pprwidget.inputs.files.text import Text, line_at
from pprwidget.inputs.raw import RawGraph

# A statement such as {a b c} -- {x y z}, or a default, stands for more than it spells out.
_FREE_ITEMS, _ITEMS_A_CHARACTER = 1_000_000, 5

Members = dict[str, None]  # an ordered set
Defaults = dict[str, Record]


def read_dot(text: Text, options: Options) -> RawGraph:
    content = text.read()
    with text.source.progress(len(content)) as advance_to:
        document = _Parser(content, advance_to).graph()
    for node, record in document.nodes.items():
        if record.get("label") == "\\N":
            record["label"] = node
        if len(place := record.get("pos", "").rstrip("!").split(",")) in (2, 3):
            record |= {"x": place[0].strip(), "y": place[1].strip()}
            del record["pos"]
    document.type_attributes()
    return document.raw(options, ("label",))


class _Parser:
    def __init__(self, content: str, advance_to: Callable[[int], None]) -> None:
        self._content, self._advance_to, self._tokens = content, advance_to, tokens_of(content)
        self._next = next(self._tokens)
        self._document = Document("a DOT graph")
        self._subgraphs: dict[str, Members] = {}
        self._strict_edges: dict[tuple[str, ...], Record] | None = None
        self._room = _FREE_ITEMS + _ITEMS_A_CHARACTER * len(content)

    def graph(self) -> Document:
        self._strict_edges = {} if self._accept("strict") else None
        self._document.directed = self._accept("digraph")
        if not self._document.directed:
            self._expect("graph")
        if self._next.kind == "id":
            self._id()
        self._block({"node": {}, "edge": {}, "graph": {}}, 0)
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

    def _spend(self, items: int) -> None:
        self._room -= items
        if self._room < 0:
            raise ValueError(
                f"Its subgraphs and defaults stand for more than {_FREE_ITEMS:,} edges and values, "
                f"and {_ITEMS_A_CHARACTER} for each character. That is taken for damage."
            )

    def _block(self, inherited: Defaults, depth: int) -> Members:
        if depth > DEEPEST:
            raise too_deep()
        self._spend(sum(map(len, inherited.values())))
        defaults = {scope: dict(values) for scope, values in inherited.items()}
        members: Members = {}
        self._expect("{")
        while not self._accept("}"):
            if (scope := self._next.kind) in defaults:
                self._accept(scope)
                defaults[scope] |= self._attributes()
            elif not self._accept(";"):
                self._statement(defaults, members, depth)
                self._advance_to(self._next.end)
        return members

    def _attributes(self) -> Record:
        record = {}
        while self._accept("["):
            while not self._accept("]"):
                name = self._id()
                record[name] = self._id() if self._accept("=") else "true"
                _ = self._accept(",") or self._accept(";")
        return record

    def _statement(self, defaults: Defaults, members: Members, depth: int) -> None:
        is_plain = self._next.kind == "id"
        groups = [self._group(defaults, depth)]
        while self._accept("--") or self._accept("->"):
            groups.append(self._group(defaults, depth))
        attributes = self._attributes()
        for group in groups:
            self._spend(len(group))
            members |= group
        for node in groups[0] if is_plain and len(groups) == 1 else ():
            self._spend(len(attributes))
            self._document.nodes[node] |= attributes
        for tails, heads in pairwise(groups):
            self._spend(len(tails) * len(heads) * (1 + len(defaults["edge"]) + len(attributes)))
            for tail, head in product(tails, heads):
                self._add_edge(tail, head, defaults["edge"], attributes)

    def _group(self, defaults: Defaults, depth: int) -> Members:
        """A subgraph, or nodes with commas between them."""
        if self._accept("subgraph") and self._next.kind == "id":
            members = self._subgraphs.setdefault(self._id(), {})
            members |= self._block(defaults, depth + 1) if self._next.kind == "{" else {}
            return members
        if self._next.kind == "{":
            return self._block(defaults, depth + 1)
        members = {}
        while not members or self._accept(","):
            node = self._id()
            if self._accept("="):  # an attribute of the graph, and no node
                self._id()
                break
            while self._accept(":"):  # a port
                self._id()
            if node not in self._document.nodes:
                self._spend(len(defaults["node"]))
                self._document.add_node(node, dict(defaults["node"]))
            members[node] = None
        return members

    def _add_edge(self, tail: str, head: str, defaults: Record, given: Record) -> None:
        record = defaults | given
        if self._strict_edges is not None:
            ends = (tail, head) if self._document.directed else tuple(sorted((tail, head)))
            if (earlier := self._strict_edges.setdefault(ends, record)) is not record:
                earlier |= given
                return
        self._document.add_edge(tail, head, record)
