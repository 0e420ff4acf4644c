"""Write src/protocol.ts from the types in pprwidget/widget/protocol.py. `npm run check` runs it."""

import json
import types
import typing
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import msgspec

from pprwidget.widget import protocol

PLAIN = {int: "number", float: "number", str: "string", bool: "boolean", types.NoneType: "null"}
PLAIN[bytes] = "ArrayBufferView | string"


def written(kind: Any, *, in_full: bool = False) -> str:
    """Return a Python type in TypeScript. A TypedDict goes by its name, unless `in_full`."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Literal:
        return " | ".join(map(json.dumps, parts))
    if origin in (types.UnionType, typing.Union):
        return " | ".join(written(each) for each in parts if each is not msgspec.UnsetType)
    if origin is list or Ellipsis in parts:
        return f"Array<{written(parts[0])}>"
    if origin is tuple:
        return f"[{', '.join(map(written, parts))}]"
    if origin is dict:
        return f"Record<string, {written(parts[1])}>"
    if kind in PLAIN:
        return PLAIN[kind]
    if issubclass(kind, msgspec.Struct):
        tag = kind.__struct_config__.tag
        fields = [("type", Literal[tag], True)] if tag else []
        fields += [(f.encode_name, f.type, f.required) for f in msgspec.structs.fields(kind)]
    elif in_full:
        hints = typing.get_type_hints(kind).items()
        fields = [(name, each, name in kind.__required_keys__) for name, each in hints]
    else:
        return kind.__name__
    lines = (f"{name}{'' if needed else '?'}: {written(each)};" for name, each, needed in fields)
    return f"{{ {' '.join(lines)} }}"


aliases = ("Verdict", "Place", "Command", "Reply")
exports = [
    f"export type {name} = {written(kind, in_full=True)};\n"
    for name, kind in vars(protocol).items()
    if typing.is_typeddict(kind) or name in aliases
]
(Path(__file__).parent / "src" / "protocol.ts").write_text("".join(exports))
