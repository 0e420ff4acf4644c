"""GML: nested lists of keys and values."""

import re
from html.entities import name2codepoint
from typing import Any

from pprwidget.inputs.formats.document import MAX_DEPTH, Document, Record, depth_error
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text, line_at

_WHITESPACE = r"(?:\s++|#[^\n]*+)*+"
_TOKEN = re.compile(
    # Most of a file is edges with two ids and perhaps a number, and one match takes them whole.
    r"\s*+(?:edge\s*+\[\s*+source\s++(\d{1,18}+)\s++target\s++(\d{1,18}+)"
    r"(?:\s++(?!directed)([a-z]++)\s++(\d++(?:\.\d*+)?+))?+\s*+\]"
    rf'|([^\W\d][^\s\[\]"#]*+){_WHITESPACE}(\[|"[^"]*+"|[^\s\[\]"#]++)|(\])|#[^\n]*+|(\S)|\Z)'
)
_ENTITY = re.compile(r"&(?:#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,10}));")
_LIST_START = "_networkx_list_start"  # marks a list of one
_TOKENS_PER_UPDATE = 2**14


def read_gml(text: Text, options: Options) -> RawGraph:
    content, document = text.read(), Document("a GML graph")
    graphs = _parse(content, document, text).get("graph")
    if not isinstance(graphs, dict):
        raise ValueError(f"It holds {'more than one' if graphs else 'no'} `graph [ ... ]`.")
    document.directed = graphs.get("directed") in (1, "1", "true")
    document.check_declared()
    return document.to_raw(options, ("label", "name"))


def _parse(content: str, document: Document, text: Text) -> Record:
    """Add the nodes and edges to the document, and return all other keys."""
    record: Record = {}
    above: list[tuple[str, Record]] = []
    with text.source.progress(len(content)) as advance_to:
        for step, match in enumerate(_TOKEN.finditer(content)):
            tail, head, name, amount, key, value, closing, unexpected = match.groups()
            if tail:
                if len(above) == 1:
                    document.add_edge(int(tail), int(head), {name: float(amount)} if name else {})
            elif value == "[":
                above.append((key, record))
                record = {}
                if len(above) > MAX_DEPTH:
                    raise depth_error()
            elif key:
                _store(record, key, _value(value))
            elif closing and above:
                inner, (key, record) = record, above.pop()
                if len(above) == 1 and key in ("node", "edge"):
                    _add(document, key, inner)
                else:
                    _store(record, key, inner)
            elif closing or unexpected:
                raise ValueError(f"{line_at(content, match.end() - 1)} is not a key and a value.")
            if not step % _TOKENS_PER_UPDATE:
                advance_to(match.end())
    if above:
        raise ValueError(f"It is cut short: the list {above[-1][0]!r} is never closed.")
    return record


def _store(record: Record, key: str, value: Any) -> None:
    """Set a key. The values of a repeated key become a list."""
    if key not in record:
        record[key] = [] if value == _LIST_START else value
    elif isinstance(record[key], list):
        record[key].append(value)
    else:
        record[key] = [record[key], value]


def _value(token: str) -> Any:
    if token[0] == '"':
        text = " ".join(map(str.strip, token.split("\n")))[1:-1]
        if text in ("()", "[]"):  # as networkx writes empty ones
            return () if text == "()" else []
        return _ENTITY.sub(_character, text) if "&" in text else text
    try:
        return int(token) if token.lstrip("+-").isdecimal() else float(token.replace("_", "x"))
    except ValueError:
        return token


def _character(match: re.Match[str]) -> str:
    decimal, hexadecimal, name = match.groups()
    number = decimal or hexadecimal
    code = name2codepoint.get(name, -1) if name else int(number, 10 if decimal else 16)
    return chr(code) if 0 <= code < 0x110000 else match[0]


def _add(document: Document, kind: str, record: Record) -> None:
    ids = [record.pop(key, None) for key in (("id",) if kind == "node" else ("source", "target"))]
    if any(isinstance(each, list | dict) for each in ids):
        raise ValueError(f"One {kind} has a list where the id of a node belongs: {ids!r:.100}.")
    if kind == "edge":
        record.pop("key", None)
        document.add_edge(ids[0], ids[1], record, record.pop("directed", None))
        return
    if isinstance(graphics := record.get("graphics"), dict):
        record.update({axis: graphics[axis] for axis in "xy" if axis in graphics})
        del record["graphics"]
    document.add_node(ids[0], record)
