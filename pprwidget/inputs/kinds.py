"""What kind of thing a column's name points to."""

from __future__ import annotations

import re
from collections.abc import Hashable

from pprwidget.inputs.columns import named_ends, paired_names, words_of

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
# A name for the other end of a tie between two things of one kind
_RELATION = re.compile(
    r"parent|child|friend|follow|neighbo|other|partner|manager|boss|report|supervis|mentor|advis"
    r"|contact|alter|ego$|peer|spouse|father|mother|relat|similar|cit(ed|ing|ation)|ref|link|next"
    r"|prev|depend|repl(y|ied)|retweet|mention|co(author|star|worker|lleague|llab)|trust|opponent"
    r"|source|target|src|dst|dest|origin|from$|to$|start|end$|head$|tail$|recipient|node|vertex"
    r"|winner|loser|home|away|pre$|bait|prey|pred|succ|up(stream)?$|down|base|sub|super|original"
    r"|against|versus|vs$|with$|by$|context|knows|likes|rival|regulat|nominat|\w+ed$"
)
_ID_WORDS = ("id", "ids", "idx", "index", "no", "number", "code", "key")


def stem_of(name: Hashable) -> str:
    """ "userId" becomes "user"."""
    words = words_of(name)
    stem = " ".join(words[:-1] if len(words) > 1 and words[-1] in _ID_WORDS else words)
    return stem[:-2] if stem.endswith("id") and stem[:-2] in _KINDS else stem


def kind_of(name: Hashable) -> str | None:
    nouns = [word if word in _KINDS else word.removesuffix("s") for word in stem_of(name).split()]
    return next((_KINDS[noun] for noun in reversed(nouns) if noun in _KINDS), None)


def names_an_id(name: Hashable) -> bool:
    words = words_of(name)
    return bool(words) and (words[-1] in _ID_WORDS or stem_of(name) != " ".join(words))


def names_a_relation(name: Hashable) -> bool:
    return any(word not in _KINDS and _RELATION.match(word) for word in words_of(name))


def names_nodes(name: Hashable) -> bool:
    return bool(kind_of(name)) or names_an_id(name) or names_a_relation(name)


def name_both_ends(first: Hashable, second: Hashable) -> bool:
    """Whether these names leave no doubt that both columns hold nodes."""
    are_known = bool(kind_of(first) and kind_of(second)) and are_two_kinds(first, second)
    return are_known or (bool(kind_of(first)) and names_a_relation(second))


def are_two_kinds(first: Hashable, second: Hashable) -> bool:
    """As userId and movieId are, and user_id and friend_id are not."""
    names = (first, second)
    if named_ends(names) or paired_names(names) or any(map(names_a_relation, names)):
        return False
    stems, kinds = [stem_of(name) for name in names], [kind_of(name) for name in names]
    if any(len(stem) < 3 for stem in stems) or stems[0] in stems[1] or stems[1] in stems[0]:
        return False
    if all(kinds):
        return kinds[0] != kinds[1] or (kinds[0] != "person" and all(map(names_an_id, names)))
    are_people = all(
        kind == "person" or stem.endswith(("er", "ee", "or"))
        for kind, stem in zip(kinds, stems, strict=True)
    )
    if are_people or stems[0][:3] == stems[1][:3]:
        return False
    return all(map(names_an_id, names)) or (any(kinds) and "gene" not in kinds)
