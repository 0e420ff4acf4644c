"""The rule for a table's key: it is the column whose values name the graph's nodes."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget._display import some_of
from pprwidget._warnings import warn
from pprwidget.inputs.sniff import column_names as headings
from pprwidget.inputs.tokens import is_number

_ADVICE = "Give the right one the heading 'node'."


@dataclass(eq=False)
class Column:
    at: int  # its position, or -1 for a DataFrame's index
    heading: Hashable | None
    values: pd.Index  # as labels
    nodes: NDArray[np.intp]  # -1 where a value names none

    def __repr__(self) -> str:
        if self.at < 0:
            return "the index"
        is_named = not headings.is_unnamed(self.heading)
        return f"column {self.heading!r}" if is_named else f"column {self.at + 1} from the left"

    @cached_property
    def n_named(self) -> int:
        return len(pd.unique(self.nodes[self.nodes >= 0]))

    @property
    def n_repeats(self) -> int:
        return int((self.nodes >= 0).sum()) - self.n_named

    @cached_property
    def is_numeric(self) -> bool:
        return all(is_number(str(self.values[at])) for at in np.flatnonzero(self.nodes >= 0)[:100])

    @cached_property
    def counts_rows(self) -> bool:
        return any(self.values.equals(pd.RangeIndex(x, x + len(self.values))) for x in (0, 1))

    @property
    def is_called_node(self) -> bool:
        return headings.stem_of(self.heading).removesuffix("s") in ("node", "vertex", "seed")

    @property
    def is_measure(self) -> bool:
        is_place = headings.normalize_name(self.heading) in ("rank", "row", "degree", "position")
        return self.is_numeric and (is_place or headings.is_measure_name(self.heading))

    @property
    def fits_by_chance(self) -> bool:
        """Where labels are integers, row numbers and counts name nodes too."""
        return (self.counts_rows or self.is_measure) and not self.is_called_node

    def agrees_with(self, other: Column) -> bool:
        if not (self.n_named and other.n_named):
            return False
        both = (self.nodes >= 0) & (other.nodes >= 0)
        return bool(both.any() and (self.nodes == other.nodes)[both].all())

    def outnumbers(self, other: Column) -> bool:
        """Numbers never outnumber text, which does not name a node by chance."""
        return self.n_named >= 2 * other.n_named and self.is_numeric <= other.is_numeric


def key_column(columns: list[Column], usual: Column | None) -> Column | None:
    """The column that names the nodes, or None. Raise if several do, and differently.

    `usual` is where such a table has its key by convention. If it fits it is kept, with a warning
    if another fits too.
    """
    usual = usual if usual and usual.n_named else None
    fitting = [each for each in columns if each.n_named and not each.fits_by_chance]
    fitting = [each for each in fitting if not any(x.outnumbers(each) for x in fitting)]
    fitting = [each for each in fitting if each.is_called_node] or fitting
    best = max(fitting, key=lambda each: each.n_named, default=None)
    if usual and not (best and _overrules(best, usual)):
        rivals = [x for x in fitting if x.n_named >= usual.n_named and not x.agrees_with(usual)]
        if rivals and (usual.counts_rows or not headings.is_key_heading(usual.heading)):
            warn(f"Took {usual} for the nodes, but {some_of(rivals)} would fit too. {_ADVICE}")
        return usual
    if best is None:  # failing all else, the nodes may be numbered in order
        fitting = [x for x in columns if x.n_named and not x.is_measure and x.heading]
        if (best := next(iter(fitting), None)) is None:
            return None
    if not all(best.agrees_with(each) for each in fitting):
        raise ValueError(f"Several columns name nodes: {some_of(fitting)}. {_ADVICE}")
    if best.is_numeric and not headings.is_key_heading(best.heading):
        likely = [
            x for x in columns if x is usual or (x.at == 0 and headings.is_key_heading(x.heading))
        ]
        if likely := [each for each in likely if not each.agrees_with(best)]:
            warn(f"Took {best} for the nodes, as it names more of them than {likely[0]}. {_ADVICE}")
    return best


def _overrules(other: Column, usual: Column) -> bool:
    if usual.fits_by_chance and (other.is_called_node or other.n_named > usual.n_named):
        return True
    return other.outnumbers(usual)
