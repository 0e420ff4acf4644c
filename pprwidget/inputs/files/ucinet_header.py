"""What a UCINET DL file says before its data."""

from __future__ import annotations

import re
from dataclasses import dataclass

_LIST = re.compile(r"\b(?:(row|col|column|matrix|level)[ \t]+)?labels[ \t]*:", re.IGNORECASE)
_EMBEDDED = re.compile(
    r"\b(?:(row|col|column|matrix)[ \t]+)?labels[ \t=]++embedded\b:?", re.IGNORECASE
)
_KEYS = r"\b(n|nr|nc|nm|format|diagonal)"
_WORD = re.compile(r'"([^"\n]*+)"|([^\s,]++)')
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


def words_in(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


@dataclass
class Header:
    form: str
    shape: tuple[int, int]  # 0 where it is not given
    is_two_mode: bool
    has_diagonal: bool
    n_matrices: int
    labels: dict[str, list[str]]  # by "row", "col" or "matrix"
    embedded: set[str]


def parse_header(text: str) -> Header:
    embedded = {side for given in _EMBEDDED.findall(text) for side in _sides(given)}
    start, *lists = _LIST.split(_EMBEDDED.sub(" ", text))
    # The equals sign may be left out, but among labels only it tells a setting from a name.
    found = re.findall(rf"(?i){_KEYS}[\s=,]++(\w+)", start)
    setting, labels = re.compile(rf"(?i){_KEYS}\s*+=\s*+(\w+)"), dict[str, list[str]]()
    for given, listed in zip(lists[0::2], lists[1::2], strict=True):
        found += setting.findall(listed)
        labels |= dict.fromkeys(_sides(given), words_in(setting.sub(" ", listed)))
    settings = {key.lower(): value.lower() for key, value in found}

    def size(key: str, otherwise: int) -> int:
        if not (value := settings.get(key, str(otherwise))).isdecimal():
            raise ValueError(f"Its header gives {key} as {value!r}, which is not a number.")
        return int(value)

    form = settings.get("format", "fm")
    if (form := _FORMS.get(form, form)) not in _FORMS.values():
        raise ValueError(f"UCINET's format {form!r} is not read. Export it as a full matrix.")
    shape = size("nr", size("n", 0)), size("nc", size("n", 0))
    is_two_mode = form.endswith("2") or shape[0] != shape[1]
    if "n" not in settings and "nr" in settings and form == "fullmatrix":
        is_two_mode |= labels.get("row") != labels.get("col")
    has_diagonal = settings.get("diagonal") != "absent"
    return Header(form, shape, is_two_mode, has_diagonal, size("nm", 1), labels, embedded)


def _sides(given: str | None) -> list[str]:
    if not given:
        return ["row", "col"]
    return [{"column": "col", "level": "matrix"}.get(given.lower(), given.lower())]
