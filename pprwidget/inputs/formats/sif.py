"""Cytoscape's SIF: a node, a type of interaction, and any number of other nodes."""

import re

from pprwidget._display import some_of
from pprwidget.inputs.numbering import NamedEdges
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.sniff.column_names import named_endpoints, paired_names, words_of
from pprwidget.inputs.sniff.header import names_endpoints
from pprwidget.inputs.text import Text
from pprwidget.inputs.tokens import is_number, split_words

_USUAL_TYPE = re.compile(
    r"pp|pd|pr|rc|cr|gl|pm|mp|ppi|interacts([ _-]with)?|activat(es|ion)|inhibit(s|ion)|binds"
    r"|(controls|catalysis|consumption|in-complex|neighbor|chemical|reacts|used-to)-[a-z-]+",
    re.IGNORECASE,
)


def _fields(line: str, has_tabs: bool) -> list[str]:
    """A line's fields.

    If the file has any tab, only tabs separate them, and names may hold spaces.
    """
    if line.startswith("# "):
        return []
    parts = line.split("\t") if has_tabs else split_words(line)
    return [field for part in parts if (field := part.strip())]


def is_sif(text: Text) -> bool:
    """Whether the content is SIF.

    The suffix is no proof: .sif and .txt are both used for either.
    """
    lines, _ = text.head()
    has_tabs = any("\t" in line for line in lines)
    rows = [row for line in lines if len(row := _fields(line, has_tabs)) > 1]
    if not any(len(row) > 2 for row in rows) or named_endpoints(rows[0]):
        return False
    is_named = text.source.name.endswith(".sif")
    if not is_named and not all(len(row) > 2 and _USUAL_TYPE.fullmatch(row[1]) for row in rows):
        return False
    has_header = {"type", "interaction", "relation"} & set(words_of(rows[0][1]))
    if has_header and (0, 2) in paired_names(rows[0][:3]) and rows[0][1] != rows[-1][1]:
        return False
    if not all(is_number(row[-1]) for row in rows) or any(is_number(row[0]) for row in rows):
        return True
    if all(len(row) == 4 for row in rows):
        raise ValueError(
            "It is like SIF, but each line ends in a number, which SIF takes for a node. Pass "
            "columns=(0, 2) if those are weights, or format='sif'."
        )
    return False


def read_sif(text: Text, options: Options) -> RawGraph:
    has_tabs = any("\t" in block for block in text.blocks())
    edges, types = NamedEdges(), dict[str, None]()
    header = _header_line(text, has_tabs) if options.header == "guess" else None
    for number, line in text.lines():
        fields = _fields(line, has_tabs) if number != header else []
        if len(fields) == 2:
            raise ValueError(
                f"Line {number} should give a node, a type and more nodes: {line[:100]!r}."
            )
        edges.declared += fields[:1]
        types |= dict.fromkeys(fields[1:2])
        for other in fields[2:]:
            edges.add(number, fields[0], other)
    raw = edges.to_raw("a SIF network", options)
    raw.notes.append(f"interactions of every type count alike: {some_of(types)}")
    raw.notes += [f"line {header} skipped as a header"] if header else []
    return raw


def _header_line(text: Text, has_tabs: bool) -> int | None:
    """The number of a first line such as "protein_1 pp protein_2", whose names do not recur."""
    rows = [(n, row) for n, x in enumerate(text.head()[0], 1) if (row := _fields(x, has_tabs))]
    if len(rows) < 2 or len(first := rows[0][1]) != 3:
        return None
    recurs = any({first[0], first[2]} & set(row) for _, row in rows[1:])
    are_names = named_endpoints(first) or names_endpoints(first, rows[1:])
    return rows[0][0] if are_names and not recurs else None
