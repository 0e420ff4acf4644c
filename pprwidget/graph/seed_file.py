"""Reading a file of seeds, for the command line: a list, a table, or any of our exports."""

import csv
import io
import re
from contextlib import suppress
from difflib import get_close_matches
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from pprwidget._display import some_of
from pprwidget._files import FilePath, as_path
from pprwidget._warnings import warn
from pprwidget.graph.data import GraphData
from pprwidget.graph.key_column import Column, key_column
from pprwidget.graph.naming import Match, all_names, match, typed_name
from pprwidget.inputs.attributes import KEY_COLUMNS
from pprwidget.inputs.formats.detect import READERS, detect_by_content, file_errors
from pprwidget.inputs.formats.excel import SheetText
from pprwidget.inputs.options import Options
from pprwidget.inputs.sniff.column_names import is_key_heading, normalize_name
from pprwidget.inputs.sniff.dialect import SPACES, hinted_separator, split_line
from pprwidget.inputs.source import Source
from pprwidget.inputs.tables import COMMENT, Table, read_table
from pprwidget.inputs.text import read_as_text
from pprwidget.inputs.tokens import is_na, is_number
from pprwidget.labels.spellings import guarded
from pprwidget.labels.trimmed import trimmed_names

_HEADINGS = (*KEY_COLUMNS, "seed", "seeds", "gene", "symbol")  # of a first column that is the key
_LIST_IN_CODE = re.compile(r"(?:c\(|[\[{(])\s*(.*?)\s*[\]})]", re.DOTALL)
_QUOTED = "\"([^\"\n]*)\"|'([^'\n]*)'"
_GMT_START = re.compile(r"[^\t]+\t(https?://\S+|na)\t")


def read_seeds(file: FilePath, graph: GraphData) -> list[Any]:
    """The labels or names in a file. Unknown ones stay, for the caller to refuse or skip."""
    with file_errors(path := as_path(file)):
        source = Source(path, Options())
        if re.fullmatch(rb"(\s|# .*)*+", source.head):  # there may be other seeds
            return []
        texts = (
            _from_export(graph, source) or _from_code(graph, source) or _from_table(graph, source)
        )
    kept = [text for text in texts if text == guarded(text[1:]) == _name(graph, text)]
    if source.name.endswith(".csv") and (both := [x for x in kept if _names_node(graph, x[1:])]):
        warn(f"Took {some_of(both)} with the apostrophe, but there is a node without it too.")
    return [_name(graph, text) for text in texts if text]


def _name(graph: GraphData, text: str) -> int | str:
    """Without the apostrophe that our CSV puts before a formula, unless a node's name has it."""
    is_guarded = text == guarded(text[1:]) and not match(graph, text).nodes
    return typed_name(graph, text[1:] if is_guarded else text)


def _match(graph: GraphData, text: str) -> Match:
    return match(graph, _name(graph, text))


def _from_export(graph: GraphData, source: Source) -> list[str]:
    """The labels of a file that is laid out as we write it, with no guess and no space trimmed."""
    kind = detect_by_content(source)
    sheet = SheetText(source, "seed") if kind == "excel" else None
    content = sheet.read() if sheet else source.read().decode("utf-8-sig", "replace")
    texts = content.removesuffix("\n").split("\n")
    if content.startswith("node,"):
        with suppress(csv.Error):
            texts = [row[0] for row in csv.reader(io.StringIO(content, newline="")) if row][1:]
    if all(graph.labels.find(_name(graph, text)) is not None for text in texts):
        return texts
    if kind not in ("json", "graphml", "gexf"):
        return []
    raw = read_as_text(source, lambda text: READERS[kind].read(text, Options(weight=None)))
    # Where GraphML's ids are numbers, its reader takes the attribute `label` for the labels.
    nodes = ElementTree.fromstring(content).findall(".//{*}node") if kind == "graphml" else []
    ids = [node.attrib["id"] for node in nodes]
    are_labels = any(x != f"n{at}" and _names_node(graph, x) for at, x in enumerate(ids))
    return ids if are_labels else list(map(str, raw.labels.index))


def _from_code(graph: GraphData, source: Source) -> list[str]:
    """The names in a list as Python or R writes it, or on one line between spaces."""
    content = source.read().decode("utf-8-sig", "replace").strip()
    if _names_node(graph, content):
        return []
    if listed := _LIST_IN_CODE.fullmatch(content):
        content = listed[1].replace("\n", " ")
    if re.fullmatch(rf"(?:(?:{_QUOTED})[ ,;]*+)++", content) and (listed or content[0] == "'"):
        return [(a or b).strip() for a, b in re.findall(_QUOTED, content)]
    words = (
        content.split(",")
        if listed
        else content.split(" ") * (not re.search('[\n\r\t,;"]', content))
    )
    return list(map(str.strip, words)) if any(_names_node(graph, x.strip()) for x in words) else []


def _from_table(graph: GraphData, source: Source) -> list[str]:
    table = read_table(source, "seed", lambda text: _names_node(graph, text))
    if isinstance(table, pd.DataFrame):
        table = table if table.index.dtype.kind == "i" else table.reset_index()
        cells = table.astype(object).where(table.notna(), "").map(str).to_numpy().tolist()
        return _from_rows(graph, table.columns.tolist(), cells)[1:]
    if source.name.endswith(".gmt") or _GMT_START.match(table.lines[0]):
        sets = [line.split("\t") for line in map(str.strip, table.lines) if line]
        if len(sets) > 1:
            raise ValueError(f"It has several sets: {some_of(x[0] for x in sets)}. Keep one.")
        return sets[0][2:]  # after the set's name and description
    return _from_text(graph, table)


def _names_node(graph: GraphData, text: str) -> bool:
    """A heading, such as "gene", does not name a node in another letter case."""
    nodes, other_case = _match(graph, text)
    return bool(nodes) and not (other_case and is_key_heading(text))


def _from_text(graph: GraphData, table: Table) -> list[str]:
    names, is_sure = table.header.names, table.header.is_sure
    has_long_name = any(x[1:] and _names_node(graph, table.lines[n - 1]) for n, x in table.sample)
    has_columns = table.is_even() and any(row[1:] for _, row in table.sample[1:])
    is_table = has_columns or (names and is_sure)
    if has_long_name or table.width < 2 or not is_table:
        return _without_heading(graph, _from_lines(graph, table.lines))
    is_first = bool(names and normalize_name(names[0]) in _HEADINGS)  # the rest may be free text
    texts = _from_rows(graph, names, list(table.rows(may_cut=is_first)))
    return _without_heading(graph, texts) if names and not is_sure else texts[1:]


def _from_rows(graph: GraphData, names: list[Any] | None, rows: list[list[str]]) -> list[str]:
    """The heading of the key column, and its cells."""
    columns = []
    for at, cells in enumerate(zip(*rows, strict=True)):
        nodes = np.array([next(iter(_match(graph, cell).nodes), -1) for cell in cells])
        values = pd.Index([_name(graph, cell) for cell in cells], dtype=object)
        columns.append(Column(at, names[at] if names else "", values, nodes))
    if not columns:
        return []
    if not names and columns[0].values.is_unique and columns[0].n_named == len(rows):
        # Beside distinct nodes, numbers that repeat are classes, even if nodes have such labels.
        columns = [
            x for x in columns if x.values.is_unique or not all(map(is_number, map(str, x.values)))
        ]
    is_grid = (
        len(columns) > 1
        and not names
        and all(each.n_named and not each.counts_rows for each in columns)
    )
    if is_grid and not columns[0].agrees_with(columns[1]):  # several seeds on each line
        warn(f"Took {some_of(columns)} for seeds. To take only one, give it the heading 'node'.")
        return ["", *(cell for row in rows for cell in row)]
    usual = columns[0] if normalize_name(columns[0].heading) in _HEADINGS else None
    # Beside decimals, which name nothing, the only other column is the key whatever it holds.
    possible = [x for x in columns if x.n_named or not all(map(_is_decimal, x.values))] or columns
    if usual and usual.n_named and not usual.fits_by_chance:
        possible = [usual]
    key = key_column(columns, usual) if possible[1:] else None
    key = key or min(possible, key=lambda each: each.fits_by_chance)  # the error will quote it
    if key.n_named and key.is_measure:
        raise ValueError(f"Only {key} names nodes. If it holds the seeds, head it 'node'.")
    return [str(key.heading), *(row[key.at] for row in rows)]


def _from_lines(graph: GraphData, lines: list[str]) -> list[str]:
    """A name may hold commas and spaces, so a line is split only if it names no node."""
    texts = []
    for line in filter(None, map(str.strip, lines[bool(hinted_separator(lines[0])) :])):
        if _names_node(graph, line):
            texts.append(line)
        elif not COMMENT.match(line):
            row = split_line(line, next((x for x in "\t;" if x in line), ",")) or [line]
            words = [] if row[1:] else split_line(line, SPACES) or []
            is_spaced = 2 * sum(_names_node(graph, word) for word in words) > len(words)
            texts += filter(None, words if is_spaced else row)
    return texts


def _without_heading(graph: GraphData, texts: list[str]) -> list[str]:
    """Drop a heading, and any title above a usual one. An unknown or misspelt seed stays."""
    start = next((at for at, text in enumerate(texts) if _names_node(graph, text)), len(texts))
    for at, text in enumerate(texts[: min(start, 3)]):
        if is_key_heading(text) or text in ("", "x", "V1"):  # R writes x and V1
            return texts[at + 1 + any(map(is_key_heading, texts[at + 1 : start][:1])) :]
    if start in (0, len(texts)) or is_number(first := texts[0]):
        return texts
    is_misspelt = any(get_close_matches(first, names, 1, 0.8) for _, names in all_names(graph))
    if is_misspelt or first.casefold() in trimmed_names(graph.labels.trimmed, were_removed=True):
        return texts
    if not all(map(is_number, texts[1:])):
        warn(f"Took {first!r}, at the top of the list, for a heading, as it names no node.")
    return texts[1:]


def _is_decimal(value: Any) -> bool:
    return isinstance(value, str) and (is_number(value) or is_na(value))
