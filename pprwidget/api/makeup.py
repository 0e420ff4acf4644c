"""The attribute values that are more common in a set than in the whole graph."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pprwidget.engine.sets import Nodes
from pprwidget.graph.attribute_counts import AttributeCounts, amounts, attribute_counts
from pprwidget.graph.data import GraphData
from pprwidget.graph.texts import Texts, column_texts, words_in
from pprwidget.labels.index import object_array

_FIELDS = ["column", "value", "count", "drawn", "in_graph", "population", "sides"]
_COLUMNS = ["attribute", "value", "count", "share", "graph_share", "lift", "p", "q"]


def makeup(graph: GraphData, nodes: Nodes, attribute: Hashable | None = None) -> pd.DataFrame:
    """A row for each over-represented value. `Community.makeup` describes the columns."""
    names = list(graph.attributes.columns)
    if attribute is not None and attribute not in names:
        raise ValueError(f"attribute must be None or one of {names}, but it is {attribute!r}.")
    asked = None if attribute is None else [names.index(attribute)]
    if asked and (texts := column_texts(graph, asked[0])).are_free:
        return word_makeup(texts, nodes, attribute)
    known = attribute_counts(graph, asked)
    members = graph.attributes.take(nodes)
    found = [row for at, each in known.items() for row in _rows(at, each, members.iloc[:, at])]
    # The correction must also count the values that no member has, each with p = 1.
    n_tests = sum(len(each.counts) if each.median is None else 1 for each in known.values())
    return _tested(found, names, n_tests)


def word_makeup(texts: Texts, nodes: Nodes, name: Hashable) -> pd.DataFrame:
    """A row for each word that more of the members' texts hold than others do, as in `makeup`.

    In a large graph the others are a sample, so `graph_share` is an estimate.
    """
    bags, sampled = [words_in(text) for text in texts.of(nodes) if text], texts.sampled_words
    inside = Counter(word for bag in bags for word in sorted(bag))
    twice = [sampled[node] for node in nodes.tolist() if node in sampled]
    outside = texts.counts - Counter(chain.from_iterable(twice))
    size, n_others = len(bags), len(sampled) - len(twice)
    weight = max(len(sampled) * texts.nodes_per_sampled - size, 0) / max(n_others, 1)
    found = [(0, w, n, size, n + outside[w], size + n_others, 1) for w, n in inside.items()]
    shares = [(n + weight * outside[w]) / (size + weight * n_others) for w, n in inside.items()]
    return _tested(found, [name], len(inside | outside), np.array(shares))


def _tested(found: list[Any], names: list[Any], n_tests: int, shares: Any = None) -> pd.DataFrame:
    rows = pd.DataFrame(found, columns=_FIELDS, dtype=object)
    rows = rows.astype(dict.fromkeys(["column", *_FIELDS[2:]], np.int64))
    rows["attribute"] = pd.Series(object_array(names[at] for at in rows["column"]), dtype=object)
    rows["share"] = rows["count"] / rows["drawn"]
    rows["graph_share"] = rows["in_graph"] / rows["population"] if shares is None else shares
    rows["lift"] = rows["share"] / rows["graph_share"]
    draws = (rows[name].to_numpy() for name in ("population", "in_graph", "drawn"))
    tail = scipy.stats.hypergeom.sf(rows["count"].to_numpy() - 1, *draws)
    rows["p"] = np.clip(tail * rows["sides"], 0, 1)
    padded = np.r_[rows["p"], np.ones(n_tests - len(rows))]
    rows["q"] = scipy.stats.false_discovery_control(padded)[: len(rows)]
    rows["evidence"] = -rows["count"] * np.log(rows["lift"])  # orders rows whose p underflows to 0
    rows = rows[rows["lift"] > 1].sort_values(["p", "evidence"], ignore_index=True)
    return rows[_COLUMNS]


def _rows(at: int, counts: AttributeCounts, column: pd.Series) -> Iterator[tuple[Any, ...]]:
    inside, everywhere = counts.tally(column), counts.counts
    drawn, population = inside.total(), everywhere.total()
    if counts.median is None:
        for value, count in inside.items():
            yield at, value, count, drawn, everywhere[value], population, 1
    elif sides := [side for side in (1, -1) if inside[side]]:
        side = max(sides, key=lambda side: inside[side] / everywhere[side])
        own = np.median(amounts(column))
        value = f"{'above' if side > 0 else 'below'} {counts.median:g} (median {own:g})"
        yield at, value, inside[side], drawn, everywhere[side], population, 2
