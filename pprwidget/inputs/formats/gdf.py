"""GUESS's GDF: a table of nodes and a table of edges, each under its own declaration."""

import re

from pprwidget.inputs.formats.document import Declared, Document, Record, as_flag, converter
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.text import Text

_SECTION = re.compile(r"\s*(node|edge)def\s*>", re.IGNORECASE)
_FIELD = re.compile(
    r"""[ \t]*+(?:"((?:[^"\\]|\\.|"")*+)"[ \t]*+|'((?:[^'\\]|\\.|'')*+)'[ \t]*+|([^,]*+))(,|\Z)"""
)
_TYPE = re.compile(
    r"\s(varchar|boolean|double|float|(?:tiny|small|big)?int|integer|long)\b", re.IGNORECASE
)
_USUAL_TYPES = {"x": "double", "y": "double", "weight": "double", "directed": "boolean"}


def read_gdf(text: Text, options: Options) -> RawGraph:
    document, section, columns = Document("a GDF graph"), "", list[Declared]()
    flag = "directed"
    for number, line in text.lines():
        if heading := _SECTION.match(line):
            section = heading[1].lower()
            defaults = document.node_defaults if section == "node" else document.edge_defaults
            columns = [_declared(field, defaults) for field in _fields(line[heading.end() :])]
            flag = next((name for name, _ in columns if name.lower() == "directed"), flag)
        elif line.strip() and (section or not line.startswith(("#", "//"))):
            fields, n_ids = _fields(line), 1 + (section == "edge")
            if not n_ids <= len(fields) or any(fields[len(columns) :]) or not all(fields[:n_ids]):
                raise ValueError(
                    f"Line {number} does not fit the {len(columns)} columns that nodedef> or "
                    f"edgedef> declares above it: {line[:100]!r}."
                )
            pairs = zip(columns[n_ids : len(fields)], fields[n_ids:], strict=False)
            record = {name: convert(field) for (name, convert), field in pairs if field}
            if section == "node":
                document.add_node(fields[0], record)
            else:
                document.add_edge(fields[0], fields[1], record, record.pop(flag, None))
    document.directed = as_flag(document.edge_defaults.pop(flag, False))
    return document.to_raw(options, ("label",))


def _fields(line: str) -> list[str]:
    """Split a line at commas, except inside single or double quotes."""
    if "'" not in line and '"' not in line:
        return [field.strip() for field in line.split(",")]
    fields, at, comma = [], 0, ","
    while comma and (match := _FIELD.match(line, at)):
        double, single, bare, comma = match.groups()
        quote, quoted = ("'", single) if double is None else ('"', double)
        at = match.end()
        fields.append(
            bare.strip() if quoted is None else re.sub(rf"[\\{quote}]{quote}", quote, quoted)
        )
    return fields


def _declared(field: str, defaults: Record) -> Declared:
    """Parse a column's declaration, such as `weight DOUBLE default 1`."""
    field, *default = re.split(r"(?i)\sdefault\s", field, maxsplit=1)
    name, *rest = _TYPE.split(field, maxsplit=1)
    name = name.strip().strip("'\"")
    kind = rest[0].lower() if rest else _USUAL_TYPES.get(name.lower(), "")
    convert = converter("int" if kind.endswith("int") else kind)
    if default:
        defaults[name] = convert(default[0].strip().strip("'\""))
    return name, convert
