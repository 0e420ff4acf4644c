"""The public `Modules`, which `find_modules` returns."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, overload

import numpy as np
import pandas as pd

from pprwidget._display import count, row_html, some_of, summary_html
from pprwidget._extras import require
from pprwidget._files import FilePath
from pprwidget.api.community import Community, labelled_set_of
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.formats import export
from pprwidget.api.export.membership import (
    LONG_SUFFIXES,
    MEMBERSHIP_SUFFIXES,
    long_table,
    membership,
)
from pprwidget.community.chance import CLOSE_BUT_NONE, LEVEL, headline, p_phrase
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.labels.index import object_array
from pprwidget.solvers.node_set import NodeSet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SHOWN = 30


class Modules(Sequence[Community]):
    """The communities that a list of seeds falls into, as `find_modules` returns them.

    It is a read-only sequence of `Community`, those with the most seeds first. Each one's `seeds`
    are its part of the list. Two of them may share members, but never a seed of their own. A random
    list has modules too: `to_frame` gives the `p` of each, and one below 0.05 beats chance.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> seeds = ["Myriel", "Napoleon", "Dahlia", "Zephine", "Favourite"]
    >>> modules = ppr.find_modules(ppr.datasets.les_miserables(), seeds)
    >>> [len(module.seeds) for module in modules]
    [3, 2]
    """

    def __init__(
        self,
        graph: GraphData,
        sets: Sequence[NodeSet],
        p_values: Sequence[float],
        unplaced: Nodes,
        reseeded: Sequence[int] = (),
        said_yes: Sequence[Sequence[int]] = (),
    ) -> None:
        self._remarks = [
            f"module {at}: p is that of its seeds before your marks" for at in reseeded
        ]
        self._graph, self._p_values, self._unplaced = graph, p_values, unplaced
        self._said_yes = said_yes
        self._seeds = np.concatenate([*(each.seeds for each in sets), unplaced])
        self._communities = [Community(graph, each) for each in sets]

    @property
    def unplaced(self) -> list[Hashable]:
        """The labels of the seeds that share a community with no other, or have no edges."""
        return self._graph.labels.listed(self._unplaced)

    def to_frame(self) -> pd.DataFrame:
        """List the modules in a table.

        Returns
        -------
        pandas.DataFrame
            A row for each module, with `size`, `n_seeds`, `conductance`, `verdict`, the lists
            `seeds` and `members`, and `p`: how often a random list of this length would have a
            group of seeds as close. A large `p` does not make a module wrong. For one seed it is 1.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> modules = ppr.find_modules(ppr.datasets.les_miserables(), ["Dahlia", "Zephine"])
        >>> modules.to_frame()["n_seeds"].tolist()
        [2]
        """
        columns = {
            "size": np.array([each.size for each in self], np.int64),
            "n_seeds": np.array([len(each.seeds) for each in self], np.int64),
            "conductance": np.array([each.conductance for each in self], float),
            "verdict": object_array(each.verdict for each in self),
            "seeds": object_array(each.seeds for each in self),
            "members": object_array(each.nodes for each in self),
            "p": np.array(self._p_values, float),
        }
        return pd.DataFrame(columns, pd.RangeIndex(len(self), name="module")).infer_objects()

    def plot(
        self, ax: Axes | None = None, *, color_by: Hashable | None = None, neighbours: int = 0
    ) -> Axes:
        """Draw the modules side by side, each in its own colour, and the unplaced seeds.

        If some modules beat chance, the others are pale.

        Parameters
        ----------
        ax, neighbours
            As in `Community.plot`, with the same errors.
        color_by : hashable, optional
            A column of `graph.attributes`, to colour by in place of the module.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that it drew on.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> seeds = ["Myriel", "Napoleon", "Dahlia", "Zephine"]
        >>> modules = ppr.find_modules(ppr.datasets.les_miserables(), seeds)
        >>> modules.plot().figure.savefig("modules.pdf")
        """
        require("matplotlib", "plot")
        from pprwidget.api.plot import drawing, network

        sets = [labelled_set_of(each) for each in self]
        shown = network.modules_network(
            self._graph, sets, self._p_values, self._unplaced, color_by, neighbours
        )
        return drawing.draw_network(shown, ax)

    def export(self, file: FilePath, *, long: bool = False) -> None:
        """Write a row for each member and each seed, with a column for each module.

        The columns `seed`, `module_0`, `module_1` and so on hold ones and zeros. An unplaced seed
        has a row too. The last column, `p`, is that of a seed's own module, and for another member
        the least among the modules that hold it.

        Parameters
        ----------
        file : str or path
            It ends in .csv, .xlsx or .graphml. The last two also hold edges and the provenance.
        long : bool, default False
            Write a row for each member of each module instead, as .csv or .xlsx. Its columns are
            `node`, `set`, `how` ("seed", "yes" or "found"), `also_in` (the other modules that hold
            the node) and the attributes. An unplaced seed has a row with no `set`.

        Raises
        ------
        ValueError
            If the suffix is another.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> modules = ppr.find_modules(ppr.datasets.les_miserables(), ["Dahlia", "Zephine"])
        >>> modules.export("modules.csv")
        """
        export(content_of(self, long=long), file, LONG_SUFFIXES if long else MEMBERSHIP_SUFFIXES)

    @overload
    def __getitem__(self, at: int) -> Community: ...
    @overload
    def __getitem__(self, at: slice) -> list[Community]: ...
    def __getitem__(self, at: int | slice) -> Community | list[Community]:
        return self._communities[at]

    def __len__(self) -> int:
        return len(self._communities)

    def _headline(self) -> str:
        return headline(self._p_values, len(np.unique(self._seeds)))

    def _listed(self) -> list[tuple[int, Community, str]]:
        """The modules to show, in order. Those that beat chance are the last to be left out."""
        by_need = sorted(range(len(self)), key=lambda at: self._p_values[at] >= LEVEL)
        return [
            (at, self[at], p_phrase(self._p_values[at])) for at in sorted(by_need[:_MOST_SHOWN])
        ]

    def _footnotes(self) -> list[str]:
        hidden = [f"and {len(self) - _MOST_SHOWN:,} more"] if len(self) > _MOST_SHOWN else []
        unplaced = [f"unplaced: {some_of(self.unplaced, str)}"] if self.unplaced else []
        loose = [
            f"module {at}: {CLOSE_BUT_NONE}"
            for at, each, _ in self._listed()
            if self._p_values[at] < LEVEL and each.verdict == "none"
        ]
        return hidden + loose + self._remarks + unplaced

    def __repr__(self) -> str:
        rows = [
            f"{at}: {p}, {count(each.size, 'node')}, {each.verdict}, "
            f"from {some_of(each.seeds, str)}"
            for at, each, p in self._listed()
        ]
        return "\n  ".join([f"<Modules: {self._headline()}", *rows, *self._footnotes()]) + ">"

    def _repr_html_(self) -> str:
        rows = [row_html("th", ["", "p", "nodes", "verdict", "seeds", "other members"])]
        for at, each, p in self._listed():
            seeds = set(each.seeds)
            others = some_of((label for label in each if label not in seeds), str)
            figure = p.removeprefix("p ").removeprefix("= ")
            cells = at, figure, each.size, each.verdict, some_of(each.seeds, str), others
            weight = "bold" if self._p_values[at] < LEVEL else "normal"
            rows.append(row_html("td", cells, f"text-align: left; font-weight: {weight}"))
        table = f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'
        return summary_html(self._headline(), self._footnotes()) + (table if self else "")


def content_of(modules: Modules, *, long: bool = False) -> ExportContent:
    graph, seeds, p_values = modules._graph, modules._seeds, modules._p_values  # noqa: SLF001
    sets = {f"module_{at}": labelled_set_of(each) for at, each in enumerate(modules)}
    if long:
        content = long_table(graph, sets, modules._said_yes, modules._unplaced.tolist())  # noqa: SLF001
    else:
        content = membership(graph, sets, seeds)
        # Later entries win. js/src/export/csv.ts applies the same rule in the browser.
        falling = sorted(zip(p_values, modules, strict=True), key=lambda pair: -pair[0])
        p_of = {label: p for p, each in falling for label in each.nodes}
        p_of |= {label: p for p, each in falling for label in each.seeds}
        content = replace(
            content, columns=content.columns | {"p": list(map(p_of.get, content.labels))}
        )
    summary = "; ".join([modules._headline(), *modules._remarks])  # noqa: SLF001
    about = {"summary": summary, "p": dict(zip(sets, p_values, strict=True))}
    return replace(content, provenance=about | content.provenance | {"unplaced": modules.unplaced})
