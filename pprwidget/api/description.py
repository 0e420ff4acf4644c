"""Saying who the nodes of a set are: by words, by names, by a category or by a range."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import Any, Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from pprwidget._display import one_line, percent
from pprwidget.api.summary import display_names
from pprwidget.community.cohesion import ties_into
from pprwidget.engine.sets import Nodes
from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.attribute_counts import (
    AttributeCounts,
    amounts,
    is_continuous,
    is_ids,
    is_informative,
)
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import caption_column
from pprwidget.graph.texts import Texts, column_texts, is_free_text, node_sample, words_in

_WIDTH, _N_TYPICAL, _MOST_READ, _MOST_COLUMNS = 32, 4, 300, 60
# Of those that the graph's own share would leave out, a category or a range must hold this many.
_CATEGORY_EXCESS, _RANGE_EXCESS = 0.15, 0.4
_LEAST_SHARE = 0.1  # of the nodes, for a category to be named


class Description(NamedTuple):
    text: str  # about 30 characters
    sentence: str
    kind: Literal["words", "texts", "names", "category", "range", "labels"]
    typical: Nodes  # the first is the most typical


class _Known(NamedTuple):
    """What a sample of the graph says of its attributes, by their positions."""

    texts: Texts | None
    has_names: bool
    categories: dict[int, Counter[Any]]
    numbers: dict[int, Any]


_KNOWN: WeakKeyDictionary[Adjacency, _Known] = WeakKeyDictionary()


def describe(
    graph: GraphData, nodes: Nodes, within: Nodes | None = None, texts: Texts | None = None
) -> Description:
    """`within` is the set that the nodes are part of, and `texts` are their previews."""
    known, leading = _known(graph), leading_members(graph, nodes, within)
    typical = leading[:_N_TYPICAL]
    if len(nodes) == 0:
        return Description("no nodes", "No nodes", "labels", typical)
    table = graph.attributes.take(nodes)
    fact = _category(known, table, typical) or _range(known, table, typical)
    previews = texts.of(typical) if texts else []
    texts = texts if any(previews) else known.texts
    if not (found := _words(texts, leading) if texts and texts.are_free else None):
        names = [name for name in previews if name] or display_names(graph, typical)
        are_names = any(previews) or known.has_names
        if fact and not are_names:
            return fact
        more = f" and {len(nodes) - len(names):,} more" if len(nodes) > len(names) else ""
        lead = "" if are_names else "node " if len(nodes) == 1 else "nodes "
        text, sentence = lead + _listed(names[:3]), lead + _listed(names, math.inf) + more
        found = Description(text, sentence, "names" if are_names else "labels", typical)
    return found._replace(sentence=f"{found.sentence}; {fact.sentence}") if fact else found


def free_texts(graph: GraphData) -> Texts | None:
    """The texts whose words describe nodes: the previews, or else the first such attribute."""
    return graph.texts if graph.texts and graph.texts.are_free else _known(graph).texts


def leading_members(graph: GraphData, nodes: Nodes, within: Nodes | None = None) -> Nodes:
    """Sort nodes by their ties inside, times the share of their ties that those are.

    By ties alone, a hub that mostly belongs elsewhere would lead.
    """
    ties = ties_into(graph.adjacency, nodes, nodes if within is None else within)
    scores = ties * (ties / np.maximum(graph.adjacency.degrees[nodes], 1e-300))
    return nodes[np.lexsort((nodes, -scores))]


def _known(graph: GraphData) -> _Known:
    if graph.adjacency not in _KNOWN:
        nodes = node_sample(graph.report.n_nodes)
        table, names = (
            graph.attributes.take(nodes),
            pd.Series(display_names(graph, nodes), dtype=object),
        )
        columns = {at: table.iloc[:, at] for at in range(min(table.shape[1], _MOST_COLUMNS))}
        free = (column_texts(graph, at) for at, each in columns.items() if is_free_text(each))
        labels, texts = graph.labels, next(free, None)
        if not texts and is_free_text(names):
            texts = Texts(labels.listed, len(labels))
        # A column called "label" may hold classes.
        classes = caption_column(graph) if 2 * names.nunique() <= len(names) else None
        known = _Known(texts, classes is None and not is_ids(names), {}, {})
        for at, column in columns.items():
            if not is_informative(column) and at != classes:
                continue
            if is_continuous(column):
                known.numbers[at] = amounts(column)
            else:
                known.categories[at] = AttributeCounts(None).tally(column)
        _KNOWN[graph.adjacency] = known
    return _KNOWN[graph.adjacency]


def _listed(parts: Iterable[str], width: float = _WIDTH) -> str:
    """As many as fit, each cut to the usual width. Parts that hold commas get semicolons."""
    parts = [one_line(part, _WIDTH) for part in parts]
    separator = "; " if any("," in part for part in parts) else ", "
    lists = (separator.join(parts[:n]) for n in range(len(parts), 0, -1))
    return next(each for each in lists if len(each) <= width)


def _stands_out(n_having: int, size: int, graph_share: float, n_tried: int) -> bool:
    """Whether more of the nodes have something than chance would give, by Chernoff's bound."""
    if (share := n_having / size) <= graph_share:
        return False
    rest = (1 - share) * math.log((1 - share) / (1 - graph_share)) if share < 1 else 0
    return size * (share * math.log(share / graph_share) + rest) > math.log(5 * n_tried)


def _words(texts: Texts, leading: Nodes) -> Description | None:
    """The words with the greatest count times log lift, or else a typical text."""
    nodes = leading[:: len(leading) // _MOST_READ + 1]
    read = {node: text for node, text in zip(nodes.tolist(), texts.of(nodes), strict=True) if text}
    if not read:
        return None
    bags = {node: texts.sampled_words.get(node) or words_in(text) for node, text in read.items()}
    counts, scores = Counter(chain.from_iterable(bags.values())), {}
    for word, n in counts.items():
        share = (texts.counts[word] + 1) / (len(texts.sampled_words) + 1)
        if n > 1 and _stands_out(n, len(bags), share, len(counts)):
            scores[word] = n * math.log(n / len(bags) / share)
    words = sorted(scores, key=lambda word: (-scores[word], word))[:3]
    typical = sorted(bags, key=lambda node: -len(bags[node].intersection(words)))[:_N_TYPICAL]
    if words:
        sentence = f"Distinctive words: {_listed(words, math.inf)}"
        return Description(_listed(words), sentence, "words", np.array(typical))
    short, long = (f"“{one_line(read[typical[0]], n)}”" for n in (_WIDTH - 2, 3 * _WIDTH))
    return Description(short, f"Such as {long}", "texts", np.array(typical))


def _category(known: _Known, table: pd.DataFrame, typical: Nodes) -> Description | None:
    """The commonest values of the attribute that best tells the nodes apart."""
    best, found, size = _CATEGORY_EXCESS, None, len(table)
    n_values = sum(map(len, known.categories.values())) or 1
    for at, everywhere in known.categories.items():
        name, named = one_line(table.columns[at], _WIDTH // 2), {}
        share, graph_share, total = 0.0, 0.0, everywhere.total() + 1
        for value, n in AttributeCounts(None).tally(table.iloc[:, at]).most_common(3):
            usual = (everywhere[value] + 0.5) / total
            if n >= _LEAST_SHARE * size and _stands_out(n, size, usual, n_values):
                named[one_line(value, _WIDTH)] = percent(n / size)
                share, graph_share = share + n / size, graph_share + usual
        if share - graph_share > best * (1 - graph_share) > 0:
            best, (first, *_) = (share - graph_share) / (1 - graph_share), named
            # A word reads well alone, but a number or a flag says nothing without the attribute.
            is_word = len(first) > 5 and not first[-1].isdigit()
            prefix = "" if is_word or first.lower().startswith(name.lower()) else f"{name} "
            parts = [f"{one_line(v, _WIDTH - 7 - len(prefix))} ({p})" for v, p in named.items()]
            sentence = ", ".join(f"{p} have {name} = {value}" for value, p in named.items())
            text = prefix + _listed(parts, _WIDTH - len(prefix))
            found = Description(text, sentence, "category", typical)
    return found


def _range(known: _Known, table: pd.DataFrame, typical: Nodes) -> Description | None:
    """The range of all or most of the nodes, in the attribute that best tells them apart."""
    best, found, size = 0.0, None, len(table)
    for at, everywhere in known.numbers.items():
        name, own = one_line(table.columns[at], _WIDTH // 2), np.sort(amounts(table.iloc[:, at]))
        for beyond in (0, len(own) // 10) if len(own) > 2 else ():
            # The nodes are counted within the bounds as they are printed.
            ends = [f"{x:.0f}" if x.is_integer() else f"{x:.4g}" for x in own[[beyond, ~beyond]]]
            low, high = map(float, ends)
            n, n_usual = (int(((x >= low) & (x <= high)).sum()) for x in (own, everywhere))
            usual = (n_usual + 0.5) / (len(everywhere) + 1)
            is_narrow = n / size - usual > _RANGE_EXCESS * (1 - usual)
            # The bounds were fitted to two of the nodes, so those are no evidence.
            is_sure = is_narrow and _stands_out(n - 2, size - 2, usual, len(known.numbers))
            if is_sure and (score := n * math.log(n / size / usual)) > best:
                best, span = score, f"{name} {' to '.join(dict.fromkeys(ends))}"
                text = span if n == size else f"{span} ({percent(n / size)})"
                found = Description(text, f"{percent(n / size)} have {span}", "range", typical)
    return found
