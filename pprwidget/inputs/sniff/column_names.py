"""Guessing from a column's name whether it holds nodes, weights or times, and what kind of node."""

import re
from collections.abc import Hashable, Sequence

_WEIGHT_NAMES = (
    *("weight", "weights", "edgeweight", "value", "wt", "w"),
    *("weightfloat", "weightdouble", "weightint", "weightlong"),  # Neo4j's, with their types
    *("combinedscore", "stringdbscore"),  # STRING's
)
_ENDPOINT_NAMES = [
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
    ("subject", "object"),  # KGX's
]
_NEO4J_END = re.compile(r"(?:\w*:|[~_])(start|end)(?:(?:_node)?_id(?:\(.*\))?)?", re.IGNORECASE)
# "gene1" pairs with "gene2", unless there is a "gene3" too: word -> (its partner, a third)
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

_NOUNS = {
    "person": "user person people customer client author actor student member employee patient "
    "voter reviewer player buyer visitor donor director developer listener reader inventor account "
    "respondent participant woman women teacher doctor uid",
    "item": "item product movie film book song track album game video app article paper patent "
    "page post document doc publication recipe title repo repository project bill question asin "
    "isbn sku",
    "group": "group club team company firm board committee organization organisation course class "
    "community business store shop school department forum channel playlist",
    "event": "event meeting session order transaction basket",
    "term": "tag term word keyword topic genre category skill ingredient",
    "place": "place location venue city country station airport",
    "gene": "gene protein interactor",
    "drug": "drug compound chemical",
    "disease": "disease phenotype symptom",
    "pathway": "pathway",
    "artist": "artist band",
}
_KINDS = {noun: kind for kind, nouns in _NOUNS.items() for noun in nouns.split()}
# Words for a role in a relation between two nodes of the same kind
_RELATION = re.compile(
    r"parent|child|friend|follow|neighbo|other|partner|manager|boss|report|supervis|mentor|advis"
    r"|contact|alter|ego$|peer|spouse|father|mother|relat|similar|cit(ed|ing|ation)|ref|link|next"
    r"|prev|depend|repl(y|ied)|retweet|mention|co(author|star|worker|lleague|llab)|trust|opponent"
    r"|source|target|src|dst|dest|origin|from$|to$|start|end$|head$|tail$|recipient|node|vertex"
    r"|winner|loser|home|away|pre$|bait|prey|pred|succ|up(stream)?$|down|base|sub|super|original"
    r"|against|versus|vs$|with$|by$|context|knows|likes|rival|regulat|nominat|\w+ed$"
)
_KEY_WORDS = ("node", "vertex", "label", "seed", "hit", "sample", "cell", "probe", "entrez")
_ID_WORDS = ("id", "ids", "idx", "index", "no", "number", "code", "key")


def normalize_name(name: Hashable) -> str:
    """Keep only letters and digits, in lower case: "From Node ID" becomes "fromnodeid"."""
    return re.sub(r"[\W_]+", "", str(name)).casefold()


def words_of(name: Hashable) -> tuple[str, ...]:
    """Split a name into words: "userId", "User ID" and "user_id" all become ("user", "id")."""
    return tuple(word.casefold() for word in _WORD.findall(str(name)[:_LONGEST_NAME]))


def is_unnamed(name: Hashable) -> bool:
    """Whether a name is blank, or a placeholder from pandas ("Unnamed: 0") or R ("...1")."""
    return name is None or bool(re.fullmatch(r"\s*|Unnamed: [\d.]+|\.\.\.\d+", str(name)))


def is_time_name(name: Hashable) -> bool:
    words = words_of(name)
    return bool(words and _TIME.fullmatch(words[-1])) or words[:1] in (("time",), ("date",))


def is_measure_name(name: Hashable) -> bool:
    words = words_of(name)
    return words[-1:] != ("id",) and any(map(_MEASURE.fullmatch, words))


def find_column(columns: Sequence[Hashable], name: Hashable) -> int | None:
    """The position of the column with this name, or None. Without an exact match, ignore case."""
    if name in columns:
        return columns.index(name)
    folded = [str(column).strip().casefold() for column in columns]
    wanted = str(name).strip().casefold()
    return folded.index(wanted) if wanted in folded else None


def weight_column(columns: Sequence[Hashable]) -> int | None:
    """The position of a column with a usual name for weights, or None."""
    names = [normalize_name(column) for column in columns]
    # Elsewhere than in STRING's tables, a score may be anything.
    known = (*_WEIGHT_NAMES, "score") if "stringida" in names else _WEIGHT_NAMES
    return next((names.index(name) for name in known if name in names), None)


def named_endpoints(columns: Sequence[Hashable]) -> tuple[int, int] | None:
    """The positions of two columns with names such as "source" and "target", or None."""
    names = [normalize_name(column) for column in columns]
    stems = [re.sub(r"(?<=.)(nodeid|node|id|vertex|name|label)$", "", name) for name in names]
    for known in (names, stems):
        for tail, head in _ENDPOINT_NAMES:
            if tail in known and head in known:
                return known.index(tail), known.index(head)
    found = enumerate(map(_NEO4J_END.fullmatch, map(str, columns)))
    sides = {match[1].lower(): at for at, match in found if match}
    return (sides["start"], sides["end"]) if len(sides) == 2 else None


def joined_endpoints(columns: Sequence[Hashable]) -> tuple[int, int] | None:
    """The positions of the edge's name and interaction, in a table of Cytoscape's."""
    for prefix in ("shared ", ""):
        name, kind = (find_column(columns, prefix + word) for word in ("name", "interaction"))
        if name is not None and kind is not None and not paired_names(columns):
            return name, kind
    return None


def names_edges(columns: Sequence[Hashable]) -> bool:
    """Whether two names are an edge's ends. node1 and node2 are not, if node3 follows them."""
    if (ends := named_endpoints(columns)) is None:
        return False
    head = normalize_name(columns[ends[1]])
    return head[:-1] + chr(ord(head[-1]) + 1) not in map(normalize_name, columns)


def numbered_series(columns: Sequence[Hashable]) -> dict[str, list[int]]:
    """The positions of names that differ only in a number, such as friend1 to friend3, by stem."""
    series: dict[str, list[int]] = {}
    for at, name in enumerate(map(normalize_name, columns)):
        if (stem := re.sub(r"\d+(st|nd|rd|th)?", "", name)) != name:
            series.setdefault(stem, []).append(at)
    return {stem: places for stem, places in series.items() if len(places) > 1}


def paired_names(columns: Sequence[Hashable]) -> list[tuple[int, int]]:
    """The positions of pairs such as geneA and geneB.

    Node labels can look like that too, so a pair does not prove that a row is a header.
    """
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
        (a, b) for a, b in pairs if not (is_measure_name(columns[a]) or is_time_name(columns[a]))
    ]


def stem_of(name: Hashable) -> str:
    """A name without its word for "id": "userId" becomes "user"."""
    words = words_of(name)
    stem = " ".join(words[:-1] if len(words) > 1 and words[-1] in _ID_WORDS else words)
    return stem[:-2] if stem.endswith("id") and stem[:-2] in _KINDS else stem


def kind_of(name: Hashable) -> str | None:
    """The kind of thing that a name refers to, such as "person" for "customer_id", or None."""
    nouns = [word if word in _KINDS else word.removesuffix("s") for word in stem_of(name).split()]
    return next((_KINDS[noun] for noun in reversed(nouns) if noun in _KINDS), None)


def is_id_name(name: Hashable) -> bool:
    words = words_of(name)
    return bool(words) and (words[-1] in _ID_WORDS or stem_of(name) != " ".join(words))


def is_relation_name(name: Hashable) -> bool:
    """Whether a name describes a role in a relation, as "parent" and "follower" do."""
    return any(word not in _KINDS and _RELATION.match(word) for word in words_of(name))


def is_key_heading(name: Hashable) -> bool:
    """Whether a word is a usual heading for labels, such as "gene" or "id". "gene7" is a label."""
    words = words_of(name)
    is_usual = stem_of(name).removesuffix("s") in _KEY_WORDS or is_name_heading(name)
    is_about_nodes = is_usual or is_id_name(name) or (len(words) == 1 and bool(kind_of(name)))
    return is_about_nodes and not any(map(str.isdigit, words))


def is_name_heading(name: Hashable) -> bool:
    """Whether a column holds names or symbols, as "preferred_name" does and "spouse" does not."""
    words = words_of(name)
    is_own = words[:1] in (("preferred",), ("approved",), ("shared",)) or not is_relation_name(name)
    return is_own and normalize_name(name).removesuffix("s").endswith(("name", "symbol"))


def is_node_name(name: Hashable) -> bool:
    return bool(kind_of(name)) or is_id_name(name) or is_relation_name(name)


def are_endpoint_names(first: Hashable, second: Hashable) -> bool:
    """Whether these names leave no doubt that both columns hold nodes."""
    are_known = bool(kind_of(first) and kind_of(second)) and are_two_kinds(first, second)
    return are_known or (bool(kind_of(first)) and is_relation_name(second))


def are_two_kinds(first: Hashable, second: Hashable) -> bool:
    """Whether two names refer to different kinds of node: userId and movieId, but not friendId."""
    names = (first, second)
    if named_endpoints(names) or paired_names(names) or any(map(is_relation_name, names)):
        return False
    stems, kinds = [stem_of(name) for name in names], [kind_of(name) for name in names]
    if any(len(stem) < 3 for stem in stems) or stems[0] in stems[1] or stems[1] in stems[0]:
        return False
    if all(kinds):
        return kinds[0] != kinds[1] or (kinds[0] != "person" and all(map(is_id_name, names)))
    are_people = all(
        kind == "person" or stem.endswith(("er", "ee", "or"))
        for kind, stem in zip(kinds, stems, strict=True)
    )
    if are_people or stems[0][:3] == stems[1][:3]:
        return False
    return all(map(is_id_name, names)) or (any(kinds) and "gene" not in kinds)
