"""Free text: telling it from names and categories, and counting its words over the graph."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import chain
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget.graph.adjacency import Adjacency
from pprwidget.graph.data import GraphData

_SAMPLE = 4_000  # nodes
_LONGEST = 2_000  # characters of a text that are read
_FEWEST_WORDS = 4  # on average; names have fewer
# Thai, Lao, Burmese, Khmer, Japanese and Chinese put no spaces between words.
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff]")
# `\w` alone leaves out combining accents, and the vowel signs of Indian scripts.
_LETTER = r"\w\u0300-\u036f\u0900-\u0963\u0971-\u0dff"
_WORD = re.compile(rf"[^\W\d_][{_LETTER}'\u2019]*[{_LETTER}]")

_OF_COLUMNS: WeakKeyDictionary[Adjacency, dict[int, Texts]] = WeakKeyDictionary()


def node_sample(n_nodes: int) -> NDArray[np.int64]:
    """All nodes, or a few thousand that are the same each time."""
    return np.sort(np.random.default_rng(0).choice(n_nodes, min(n_nodes, _SAMPLE), replace=False))


def is_free_text(sample: pd.Series) -> bool:
    """Whether a sample of a column holds texts of several words that seldom repeat."""
    texts = [x for x in sample.tolist() if isinstance(x, str) and x] * (sample.dtype.kind == "O")
    some = [text[:_LONGEST] for text in texts[:: len(texts) // 100 + 1]]
    n_words = sum(len(text.split()) + len(_UNSPACED.findall(text)) // 2 for text in some)
    return 2 * len(set(texts)) > len(texts) and n_words >= _FEWEST_WORDS * len(some)


def words_in(text: str) -> frozenset[str]:
    text = text[:_LONGEST].lower()
    return frozenset(_WORD.findall(text if text.isascii() else _UNSPACED.sub(" ", text)))


class Texts:
    """A text for each node. Keep the object: it reads and counts its sample only once."""

    def __init__(self, read: Callable[[NDArray[np.int64]], Iterable[Any]], n_nodes: int) -> None:
        """`read` gives a value for each of some nodes. One that is no string counts as blank."""
        self._read, self._n_nodes = read, n_nodes
        self.nodes_per_sampled = max(n_nodes / _SAMPLE, 1)

    def of(self, nodes: NDArray[np.int64]) -> list[str]:
        return [each.strip() if isinstance(each, str) else "" for each in self._read(nodes)]

    @cached_property
    def _sample(self) -> pd.Series:
        return pd.Series(self.of(nodes := node_sample(self._n_nodes)), nodes, object)

    @cached_property
    def are_free(self) -> bool:
        return is_free_text(self._sample)

    @cached_property
    def sampled_words(self) -> dict[int, frozenset[str]]:
        """By node, for those of the sample that have a text."""
        texts = zip(self._sample.index.tolist(), self._sample.tolist(), strict=True)
        return {node: words_in(text) for node, text in texts if text}

    @cached_property
    def counts(self) -> Counter[str]:
        """How many texts of the sample hold each word."""
        return Counter(chain.from_iterable(self.sampled_words.values()))


def column_texts(graph: GraphData, at: int) -> Texts:
    table, known = graph.attributes, _OF_COLUMNS.setdefault(graph.adjacency, {})
    texts = Texts(lambda nodes: table.take(nodes).iloc[:, at].tolist(), graph.report.n_nodes)
    return known.setdefault(at, texts)
