"""UCINET's DL: full and half matrices, and lists of edges or neighbours, with one mode or two."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import scipy

from pprwidget.inputs.arrays import from_matrix, from_two_mode
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph, check_node_count, number_or_nan
from pprwidget.inputs.source import choose_part
from pprwidget.inputs.text import Text
from pprwidget.inputs.tokens import is_na, typed_labels
from pprwidget.labels.index import Labels, label_index

_LIST = re.compile(r"\b(?:(row|col|column|matrix|level)[ \t]+)?labels[ \t]*:", re.IGNORECASE)
_EMBEDDED = re.compile(
    r"\b(?:(row|col|column|matrix)[ \t]+)?labels[ \t=]++embedded\b:?", re.IGNORECASE
)
_KEYS = r"\b(n|nr|nc|nm|format|diagonal)"
_WORD = re.compile(r'"([^"\n]*+)"|([^\s,]++)', re.ASCII)
_FORMS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "nl1b": "nodelist1b",
    "edgelist": "edgelist1",
    "nodelist": "nodelist1",
}

Entry = tuple[int, int, str]


def words_in(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


class Header:
    """What a DL file declares before "data:"."""

    def __init__(self, text: str) -> None:
        self.embedded = {side for given in _EMBEDDED.findall(text) for side in _axes(given)}
        start, *lists = _LIST.split(_EMBEDDED.sub(" ", text))
        # The equals sign may be left out, but among labels only it tells a setting from a name.
        found = re.findall(rf"(?i){_KEYS}[\s=,]++(\w+)", start)
        setting = re.compile(rf"(?i){_KEYS}\s*+=\s*+(\w+)")
        self.labels: dict[str, list[str]] = {}  # by "row", "col" or "matrix"
        for given, listed in zip(lists[0::2], lists[1::2], strict=True):
            found += setting.findall(listed)
            self.labels |= dict.fromkeys(_axes(given), words_in(setting.sub(" ", listed)))
        settings = {key.lower(): value.lower() for key, value in found}

        def size(key: str, otherwise: int) -> int:
            if not (value := settings.get(key, str(otherwise))).isdecimal():
                raise ValueError(f"Its header gives {key} as {value!r}, which is not a number.")
            return int(value)

        form = settings.get("format", "fm")
        if (form := _FORMS.get(form, form)) not in _FORMS.values():
            raise ValueError(f"UCINET's format {form!r} is not read. Export it as a full matrix.")
        self.form = form
        self.shape = size("nr", size("n", 0)), size("nc", size("n", 0))  # 0 if not given
        self.is_two_mode = form.endswith("2") or self.shape[0] != self.shape[1]
        if "n" not in settings and "nr" in settings and form == "fullmatrix":
            self.is_two_mode |= self.labels.get("row") != self.labels.get("col")
        self.has_diagonal = settings.get("diagonal") != "absent"
        self.n_matrices = size("nm", 1)


def _axes(given: str | None) -> list[str]:
    if not given:
        return ["row", "col"]
    return [{"column": "col", "level": "matrix"}.get(given.lower(), given.lower())]


def read_dl(text: Text, options: Options) -> RawGraph:
    above, *below = re.split(r"(?i)\bdata[ \t]*:", text.read(), maxsplit=1)
    if not below:
        raise ValueError("It has no line with 'data:', as a UCINET DL file must.")
    header, data = Header(above), below[0]
    check_node_count(max(*header.shape, header.n_matrices), len(data) // 2)
    if not 0 < header.n_matrices <= len(data):
        raise ValueError(f"Its header claims {header.n_matrices:,} matrices.")
    names = header.labels.get("matrix") or [str(at + 1) for at in range(header.n_matrices)]
    chosen = names.index(choose_part(names, text.source.take_part(), "matrix"))
    rows = _Axis(header, "row")
    columns = _Axis(header, "col") if header.is_two_mode or "list" not in header.form else rows
    read = _list_entries if "list" in header.form else _matrix_entries
    entries = list(read(header, data, chosen, rows, columns))
    tails, heads = (np.array([entry[at] for entry in entries], np.intp) for at in (0, 1))
    values = np.array([_weight(entry[2]) for entry in entries])
    if all(entry[2] == "" for entry in entries):
        values = values > 0  # a boolean matrix is unweighted
    matrix = scipy.sparse.coo_array((values, (tails, heads)), shape=(len(rows), len(columns)))
    if header.is_two_mode or (options.two_mode and columns is not rows):
        raw = from_two_mode(matrix, options.weight, rows.labels(), columns.labels())
    else:
        raw = from_matrix(matrix, options.weight)
        raw.labels = Labels(label_index((rows if rows.names else columns).labels()))
        raw.directed = True if header.form == "fullmatrix" else None
    raw.source = "a UCINET DL file"
    return raw


def _weight(token: str) -> float:
    if not token or is_na(token):
        return float(not token)
    if np.isnan(value := number_or_nan(token)):
        raise ValueError(f"Its data holds {token[:40]!r} where a number belongs.")
    return value if value < 1e37 else 0  # UCINET's mark for a missing value


class _Axis:
    """The nodes of the rows, or of the columns. UCINET ignores the case of labels."""

    def __init__(self, header: Header, side: str) -> None:
        self.is_embedded, self._size = side in header.embedded, header.shape[side == "col"]
        self.names = list(header.labels.get(side, []))
        self._numbers = {name.upper(): at for at, name in enumerate(self.names)}
        if self.names and not self.is_embedded and self._size not in (0, len(self.names)):
            raise ValueError(
                f"Its header claims {self._size:,} nodes, and names {len(self.names):,}."
            )

    def __len__(self) -> int:
        # Where labels are embedded, the header's number is only the most that there may be.
        return len(self.names) or self._size

    def node(self, token: str) -> int:
        if self.is_embedded or not token.isdecimal():
            if self.is_embedded and token.upper() not in self._numbers:
                self._numbers[token.upper()] = len(self.names)
                self.names.append(token)
            node = self._numbers.get(token.upper(), -1)
        else:
            node = int(token) - 1
        if not 0 <= node < len(self):
            raise ValueError(
                f"Its data names the node {token[:40]!r}, outside 1 to {len(self):,}. For names, "
                "its header needs 'labels embedded'."
            )
        return node

    def labels(self) -> Sequence[Any]:
        labels = typed_labels(self.names) if self.names else range(1, self._size + 1)
        if len(set(labels)) < len(labels):
            raise ValueError("Two of its nodes have the same label.")
        return labels


def _list_entries(
    header: Header, data: str, chosen: int, rows: _Axis, columns: _Axis
) -> Iterator[Entry]:
    matrix, row = 0, 0
    for line in data.split("\n"):
        words = words_in(line)
        if words == ["!"]:
            matrix, row = matrix + 1, 0
        elif words:
            row += 1
            tail = rows.node(str(row) if header.form == "nodelist1b" else words[0])
            is_edge = header.form.startswith("edge")
            if is_edge and len(words) > 3:
                raise ValueError(f"An edge is two nodes and a value, but it has {line[:100]!r}.")
            heads = [columns.node(word) for word in words[1 : 2 if is_edge else None]]
            value = words[2] if is_edge and len(words) == 3 else ""
            yield from ((tail, head, value) for head in heads if matrix == chosen)


def _matrix_entries(
    header: Header, data: str, chosen: int, rows: _Axis, columns: _Axis
) -> Iterator[Entry]:
    (height, width), words = header.shape, words_in(data)
    n_cells = height * width if header.form == "fullmatrix" else height * (height + 1) // 2
    n_words = n_cells - (not header.has_diagonal) * min(height, width)
    n_words += height * rows.is_embedded + width * columns.is_embedded
    is_bad_triangle = header.form != "fullmatrix" and height != width
    if not n_cells or is_bad_triangle or len(words) != n_words * header.n_matrices:
        raise ValueError(
            f"Its header claims {n_words * header.n_matrices:,} entries, not {len(words):,}."
        )
    remaining = iter(words[chosen * n_words :])
    if columns.is_embedded:
        columns.names = [next(remaining, "") for _ in range(width)]
    row_names = []
    for row in range(height):
        row_names += [next(remaining, "")] if rows.is_embedded else []
        spans = {"upperhalf": range(row, width), "lowerhalf": range(row + 1)}
        for column in spans.get(header.form, range(width)):
            if (header.has_diagonal or column != row) and (value := next(remaining, "0")) != "0":
                yield row, column, value
    rows.names = row_names or rows.names
    if rows.names and columns.names and rows.names != columns.names:
        down, across = ([name.upper() for name in axis.names] for axis in (rows, columns))
        header.is_two_mode |= set(down).isdisjoint(across)
        if not header.is_two_mode and down != across:
            raise ValueError(
                "Its rows and its columns do not name the same nodes in the same order."
            )
