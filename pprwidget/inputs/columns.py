"""What the names of a table's columns say about them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

DEFAULT_WEIGHT = "weight"
_WEIGHT_NAMES = (
    *("weight", "weights", "edgeweight", "value", "wt", "w"),
    *("combinedscore", "stringdbscore"),  # STRING's
)
_END_NAMES = [
    ("officialsymbolinteractora", "officialsymbolinteractorb"),  # BioGRID's
    ("officialsymbola", "officialsymbolb"),
    ("source", "target"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("from", "to"),
    ("tail", "head"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("id1", "id2"),
    ("vertex1", "vertex2"),
    ("sender", "recipient"),
    ("sender", "receiver"),
    ("u", "v"),
]
# The word by which two names differ, its partner, and the word that would make them a series
_COUNTERPARTS = {
    "1": ("2", "3"),
    "a": ("b", "c"),
    "i": ("j", ""),
    "x": ("y", "z"),
    "from": ("to", ""),
    "source": ("target", ""),
    "src": ("dst", ""),
    "start": ("end", ""),
    "left": ("right", ""),
    "origin": ("destination", ""),
    "row": ("col", ""),
}
_TIME = re.compile(r"t|ts|(date)?time(stamp|step)?|date|year|epoch|when|since|created|at")
_MEASURE = re.compile(
    r"n|num|(weight|value|count|score|rating|size|amount|total|cost|price|play|vote)s?|val|sum|mean"
    r"|freq(uency)?|strength|dist(ance)?|length|duration|corr(elation)?|similarity|prob(ability)?"
    r"|confidence|qty|quantity|capacity|flow|volume|depth|age|km|sign|lat|lon|latitude|longitude"
)
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+")
_LONGEST_NAME = 100  # characters that are looked at


def simplify(name: Hashable) -> str:
    """ "From Node ID" and "from_node_id" both become "fromnodeid"."""
    return re.sub(r"[\W_]+", "", str(name)).casefold()


def words_of(name: Hashable) -> tuple[str, ...]:
    """ "userId", "User ID" and "user_id" all become ("user", "id")."""
    return tuple(word.casefold() for word in _WORD.findall(str(name)[:_LONGEST_NAME]))


def is_unnamed(name: Hashable) -> bool:
    """Also as pandas and R's readers name a column that had no name."""
    return name is None or bool(re.fullmatch(r"\s*|Unnamed: [\d.]+|\.\.\.\d+", str(name)))


def names_a_time(name: Hashable) -> bool:
    words = words_of(name)
    return bool(words and _TIME.fullmatch(words[-1])) or words[:1] in (("time",), ("date",))


def names_a_measure(name: Hashable) -> bool:
    words = words_of(name)
    return words[-1:] != ("id",) and any(map(_MEASURE.fullmatch, words))


def find_column(columns: Sequence[Hashable], name: Hashable) -> int | None:
    """The position of the column with this name; letter case counts only between twins."""
    if name in columns:
        return columns.index(name)
    folded = [str(column).strip().casefold() for column in columns]
    wanted = str(name).strip().casefold()
    return folded.index(wanted) if wanted in folded else None


def usual_weight(columns: Sequence[Hashable]) -> int | None:
    """The position of a column that files commonly keep their weights in."""
    names = [simplify(column) for column in columns]
    # Elsewhere than in STRING's tables, a score may be anything.
    known = (*_WEIGHT_NAMES, "score") if "stringida" in names else _WEIGHT_NAMES
    return next((names.index(name) for name in known if name in names), None)


def named_ends(columns: Sequence[Hashable]) -> tuple[int, int] | None:
    """The positions of a pair of columns such as "source" and "target", if there is one."""
    names = [simplify(column) for column in columns]
    stems = [re.sub(r"(?<=.)(nodeid|node|id|vertex|name|label)$", "", name) for name in names]
    for known in (names, stems):
        for tail, head in _END_NAMES:
            if tail in known and head in known:
                return known.index(tail), known.index(head)
    return None


def paired_names(columns: Sequence[Hashable]) -> list[tuple[int, int]]:
    """Pairs such as geneA and geneB. Labels look like that too, so they prove no header."""
    positions = {words_of(name): at for at, name in enumerate(columns)}
    pairs = []
    for words, at in positions.items():
        for place, word in enumerate(words):
            if word in _COUNTERPARTS:
                other, third = (
                    (*words[:place], each, *words[place + 1 :]) for each in _COUNTERPARTS[word]
                )
                if other in positions and third not in positions:
                    pairs.append((at, positions[other]))
    return [
        pair
        for pair in pairs
        if not (names_a_measure(columns[pair[0]]) or names_a_time(columns[pair[0]]))
    ]
