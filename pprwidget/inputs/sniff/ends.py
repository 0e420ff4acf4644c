"""Choosing the two columns of nodes, in silence only if their headings or shared values show it.

The usual choice is source and target, or else the first two columns. Programs rely on it, so it
gives way only where it is plainly wrong.
"""

from functools import lru_cache
from itertools import combinations

from pprwidget.inputs.sniff import column_names as headings
from pprwidget.inputs.sniff.sample import MAX_COMPARED, MIN_ROWS, Pair, Sample
from pprwidget.inputs.tokens import is_date, looks_like_time

_INDEX_NAMES = ("index", "row", "rowname", "rownames", "rowid", "edge", "edgeid", "no")
_PLACEHOLDERS = ("", "c", "f", "v", "x", "col", "column", "field", "var", "unnamed")  # as in V1, V2

Choice = tuple[Pair, Pair | None]  # the ends, and the likeliest other reading if they are in doubt


def choose_ends(sample: Sample, named: Pair | None, weight: int | None) -> Choice:
    """`named` is the columns with headings such as source and target. Raise if none will do."""
    free = [at for at in range(len(sample.columns)) if at != weight]
    filled = [at for at in free if any(sample.columns[at])]
    free = (free if sample.is_frame and len(filled) < 2 else filled)[:MAX_COMPARED]
    if len(free) < 2 and not named:
        remedy = f"It has {sample.names or [0]}." if sample.is_frame else "Pass separator=."
        raise ValueError(f"An edge list needs two columns of nodes, and this has fewer. {remedy}")
    usual = named or _by_position(sample, free, weight)
    others = [at for at in free if at not in usual and not sample.is_measure(at)]
    others = [at for at in others if len(sample.values(at)) > 1 and not _is_index(sample, at)]
    if not named:
        _refuse_neighbour_lists(sample, usual, others)
    rivals = [x for x in combinations(sorted([*usual, *others]), 2) if _is_rival(sample, x, usual)]
    rivals.sort(key=lambda pair: -_likelihood(sample, pair))
    return _decide(sample, usual, rivals, is_named=bool(named)) if rivals else (usual, None)


def _decide(sample: Sample, usual: Pair, rivals: list[Pair], *, is_named: bool) -> Choice:
    rival, lead, displaced = rivals[0], usual[0], set(usual) - set(rivals[0])
    are_few, is_text = all(map(sample.has_few, displaced)), not sample.is_numeric(rival[1])
    is_bare = not (sample.names or sample.is_spaced or sample.is_frame)
    shares = sample.n_shared(*usual) and not (is_bare and sample.counts_rows(lead))
    is_beaten, is_suspect = _share_values(sample, rival) and not shares, _is_suspect(sample, usual)
    is_narrow = is_suspect and any(sample.has_few(at, 8) for at in usual)
    if is_named or (_are_paired(sample, usual) and not is_narrow):
        is_beaten &= is_text and len(displaced) == 1
        if is_beaten and are_few:
            return rival, usual  # "source" says where a row came from
        return usual, rival if is_beaten or is_narrow else None
    if is_beaten and _are_paired(sample, rival) and (is_text or are_few):
        return rival, None
    # Counts overlap with ids by chance, so numbers must do more than that.
    least = 0.75 if sample.is_frame and not are_few else 0.5
    is_beaten &= is_text or sample.overlap(*rival) > least
    is_unlikely = sample.is_alias(*usual) or all(_is_unlikely(sample, at) for at in displaced)
    is_plain = are_few and sample.names and sample.n_shared(*rival) > 9
    if is_beaten and (is_unlikely if is_text else is_plain):
        return rival, next((pair for pair in rivals[1:] if _share_values(sample, pair)), None)
    is_context = bool(sample.names) if are_few else rival == (usual[1], usual[1] + 1)
    is_id = headings.is_id_name(sample.name(lead)) and not headings.kind_of(sample.name(lead))
    is_row_id = is_id and sample.is_whole and sample.is_unique(lead) and len(sample.columns[0]) > 20
    if (is_beaten and (is_text or is_context)) or (is_row_id and lead in displaced and not shares):
        raise sample.ambiguity("The first columns look less like nodes than others", rival, usual)
    named = [all(headings.is_node_name(sample.name(at)) for at in x) for x in (usual, rival)]
    is_close = sample.overlap(*rival) > 0.75 * sample.overlap(*usual) and named != [True, False]
    is_challenged = (is_text or is_close) and _share_values(sample, rival)
    return usual, rival if is_suspect or is_challenged or not shares else None


def _is_rival(sample: Sample, pair: Pair, usual: Pair) -> bool:
    """Whether two columns could be the ends, and would give another graph."""
    added, least = set(pair) - set(usual), min(len(sample.values(end)) for end in usual)
    if sample.is_alias(*pair) or all(any(sample.is_alias(a, b) for b in usual) for a in added):
        return False
    if not sample.names and usual[1] + 1 in pair and sample.is_numeric(usual[1] + 1):  # weights?
        is_timed = [looks_like_time(sample.columns[at]) for at in usual] == [True, False]
        is_closer = sample.overlap(*pair) > 2 * sample.overlap(*usual)
        return usual[0] not in pair and (is_timed or (is_closer and _share_values(sample, pair)))
    if _is_suspect(sample, usual):
        return any(len(sample.values(at)) > min(least, 3) for at in added)
    if (are_few := any(sample.has_few(at, 2) for at in added)) or _share_values(sample, pair):
        return not are_few
    numbers = [x for x in added if sample.is_numeric(x) and not headings.is_id_name(sample.name(x))]
    are_like_ids = (sample.is_numeric(usual[1]) and len(sample.values(x)) >= least for x in numbers)
    return all(are_like_ids) and not any(_is_unlikely(sample, at) for at in added)


def _likelihood(sample: Sample, pair: Pair) -> float:
    """The evidence for a pair, less that against it. Of equals, the one further left wins."""
    evidence = _share_values(sample, pair) * (1 + sample.overlap(*pair)) + _are_paired(sample, pair)
    against = sum(_is_unlikely(sample, at) + sample.has_few(at) for at in pair)
    return evidence - against - (pair[1] - pair[0]) / 100


def _are_paired(sample: Sample, pair: Pair) -> bool:
    """Whether the headings go together, as geneA and geneB do, or user and film."""
    names = list(map(sample.name, pair))
    return bool(headings.paired_names(names)) or headings.are_endpoint_names(*names)


def _share_values(sample: Sample, pair: Pair) -> bool:
    """Whether two columns draw on one set of nodes. Numbers overlap by chance, so need more."""
    if any(map(sample.has_few, pair)) or sample.n_loops(*pair) > len(sample.columns[0]) / 10:
        return False  # two ratings on one scale agree more often than edges are loops
    if any(map(sample.is_numeric, pair)):
        return sample.n_shared(*pair) > 1 and sample.overlap(*pair) >= 0.3
    return sample.n_shared(*pair) > 0.3 * min(len(sample.values(at)) for at in pair)


@lru_cache(MAX_COMPARED)
def _is_unlikely(sample: Sample, at: int) -> bool:
    """The evidence against a column: another value in every row, very few, or quantities."""
    is_unique = sample.is_unique(at) and len(sample.columns[at]) >= MIN_ROWS
    is_time = all(map(is_date, sample.columns[at])) or looks_like_time(sample.columns[at])
    return is_unique or is_time or sample.has_few(at) or sample.is_measure(at)


def _is_suspect(sample: Sample, pair: Pair) -> bool:
    """Whether there is evidence against a pair. In a tree, one end does differ in every row."""
    is_class = any(len(sample.values(at)) < 3 and sample.has_few(at) for at in pair)
    if sample.n_shared(*pair):
        return is_class and sample.is_numeric(pair[0])  # its numbers are among the ids by chance
    return any(_is_unlikely(sample, at) for at in pair)


def _is_index(sample: Sample, at: int) -> bool:
    name = sample.name(at)
    is_from_r = name == "X" and "Y" not in (sample.names or []) and sample.is_unique(at)
    is_index = headings.is_unnamed(name) or headings.normalize_name(name) in _INDEX_NAMES
    return bool(sample.names) and (is_index or is_from_r)


def _refuse_neighbour_lists(sample: Sample, ends: Pair, others: list[int]) -> None:
    """Refuse name, friend1, friend2, ... of which only a part would be read."""
    nodes = {value for at in range(ends[1] + 1) for value in sample.values(at)}
    for stem, places in headings.numbered_series(sample.names or []).items():
        is_series = ends[1] in places and places[0] > 0 and stem not in _PLACEHOLDERS
        left = [at for at in others if at in places]
        has_more = left and (len(places) > 2 or sample.values(left[0]) & nodes)
        if is_series and has_more and sample.is_unique(places[0] - 1):
            key, names = sample.name(places[0] - 1), [sample.name(at) for at in places]
            stacked = f"frame.set_index({key!r})[{names}].stack().dropna().droplevel(1).items()"
            remedy = stacked if sample.is_frame else "format='adjlist'"
            raise sample.ambiguity(f"If each row lists a node's neighbours, pass {remedy}", ends)


def _by_position(sample: Sample, free: list[int], weight: int | None) -> Pair:
    """The first two columns after any index or time, or a pair of headings that overlaps them."""
    pairs = [(min(pair), max(pair)) for pair in headings.paired_names(sample.names or [])]
    while free[2:] and (free[0], free[1]) not in pairs and _is_metadata(sample, pairs, *free[:3]):
        free = free[1:]
    ends = free[0], free[1]
    if len(free) == 2 or ends in pairs:
        return ends
    for pair in pairs:
        if weight not in pair and _is_better_pair(sample, pair, ends):
            return pair
    words = [at for at in free[:3] if not sample.is_numeric(at)]
    if sample.is_spaced and not sample.names and free[2] in words and len(words) > 1:
        reason = "Its lines have more than two words. If labels hold spaces, they need quotes or "
        raise sample.ambiguity(f"{reason}another separator=", ends, (free[0], free[2]))
    return ends


def _is_metadata(sample: Sample, pairs: list[Pair], lead: int, second: int, third: int) -> bool:
    """Whether the first of three columns holds row names, edge ids or times, and not nodes."""
    name, counts = sample.name(lead), sample.counts_rows(lead) and len(sample.columns[lead]) > 1
    if _is_index(sample, lead):
        is_last = headings.is_unnamed(sample.name(second)) and third == len(sample.columns) - 1
        return counts or not (sample.is_measure(third) or is_last)
    if sample.is_measure(third):
        return False
    are_alike = sample.is_numeric(second) == sample.is_numeric(third)
    names = sample.name(second), sample.name(third)
    are_named = (second, third) in pairs or all(map(headings.is_node_name, names))
    if headings.is_time_name(name) or all(map(is_date, sample.columns[lead])):
        holds_nodes = sample.n_shared(lead, second) and not sample.is_numeric(lead)
        return (are_alike or are_named) and not holds_nodes
    if not sample.names:
        return counts and not sample.is_numeric(second) and not sample.is_numeric(third)
    is_tree = headings.is_relation_name(names[0]) and not are_named  # such as id and parent
    is_node = headings.kind_of(name) or headings.is_relation_name(name)
    if is_tree or is_node or not sample.is_unique(lead):
        return False
    if headings.normalize_name(name) == "id" and (are_named or (counts and not sample.is_frame)):
        return True  # a DataFrame's row ids would be in its index
    are_ends = are_named or (are_alike and sample.n_shared(second, third) > 0)
    is_unlike_second = not (sample.is_numeric(second) or sample.n_shared(lead, second))
    is_counted_id = counts and headings.normalize_name(name) == "id"
    return headings.is_id_name(name) and are_ends and (is_unlike_second or is_counted_id)


def _is_better_pair(sample: Sample, pair: Pair, ends: Pair) -> bool:
    """Whether a named pair should replace the first two columns, as in "study,gene1,gene2"."""
    if len(others := set(ends) - set(pair)) != 1:
        return False
    other, first = sample.name(others.pop()), sample.name(pair[0])
    if headings.kind_of(other) or headings.is_relation_name(other):
        return False
    if not sample.is_numeric(pair[0]):
        return not sample.n_shared(*ends)
    suggests_nodes = headings.is_node_name(first) or headings.normalize_name(first) == "i"
    return suggests_nodes and not any(map(sample.is_measure, pair))
