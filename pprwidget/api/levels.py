"""The public `Levels`, which `find_levels` returns."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pprwidget._display import count, row_html
from pprwidget._extras import require
from pprwidget._files import FilePath
from pprwidget.api.community import Community, labelled_set_of
from pprwidget.api.description import Description, describe
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.formats import export
from pprwidget.api.labelled_set import LabelledSet, columns_of, with_attributes
from pprwidget.community.edits import set_from_nodes
from pprwidget.community.levels import Level
from pprwidget.graph.data import GraphData
from pprwidget.graph.texts import Texts
from pprwidget.solvers.solved import Solved

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Levels(Sequence[Community]):
    """The nested communities around some seeds, as `find_levels` returns them.

    It is a read-only sequence of `Community`, from small to large. Each holds the one before it.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> levels = ppr.find_levels(ppr.datasets.les_miserables(), "Fantine")
    >>> set(levels[0]) < set(levels[1])
    True
    """

    def __init__(
        self, graph: GraphData, path: Solved, levels: list[Level], texts: Texts | None = None
    ) -> None:
        self._graph, self._path, self._levels, self._texts = graph, path, levels, texts
        self._communities = [Community(graph, level.found) for level in levels]

    def to_frame(self) -> pd.DataFrame:
        """List the levels in a table.

        Returns
        -------
        pandas.DataFrame
            A row for each level: `size`, how many nodes `joined` at it, `conductance`, `verdict`,
            `is_answer` (that of `find_community`), a `description` of who joined, and `members`.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> table = ppr.find_levels(ppr.datasets.les_miserables(), "Fantine").to_frame()
        >>> table.query("is_answer")["size"].tolist()
        [9]
        """
        columns = {
            "size": [each.size for each in self],
            "joined": [len(level.joiners) for level in self._levels],
            "conductance": [each.conductance for each in self],
            "verdict": [each.verdict for each in self],
            "is_answer": [level.is_answer for level in self._levels],
            "description": [each.sentence for each in self._descriptions],
            "members": [each.nodes for each in self],
        }
        return pd.DataFrame(columns, pd.RangeIndex(len(self), name="level"))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the solution path with a colour for each level, and say who joins at each.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that it drew on.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> levels = ppr.find_levels(ppr.datasets.les_miserables(), "Fantine")
        >>> levels.plot().figure.savefig("levels.pdf")
        """
        require("matplotlib", "plot")
        from pprwidget.api.plot.path import plot_levels

        labels = [f"{size}, {verdict}\n{who}" for _, size, _, verdict, who in self._rows()]
        return plot_levels(self._path, self._levels, labels, ax)

    def export(self, file: FilePath) -> None:
        """Write each node of the largest level, the first `level` to hold it, and its attributes.

        Parameters
        ----------
        file : str or path
            Its suffix picks the format, as in `Community.export`.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> ppr.find_levels(ppr.datasets.les_miserables(), "Fantine").export("levels.csv")
        """
        export(content_of(self), file)

    def __getitem__(self, at: Any) -> Any:
        return self._communities[at]

    def __len__(self) -> int:
        return len(self._communities)

    @cached_property
    def _descriptions(self) -> list[Description]:
        return [describe(self._graph, x.joiners, x.found.nodes, self._texts) for x in self._levels]

    def _rows(self) -> list[tuple[int, str, str, str, str]]:
        rows = []
        for at, (level, each) in enumerate(zip(self._levels, self, strict=True)):
            size = "★ " * level.is_answer + count(each.size, "node")
            verdict = each.verdict + ", no sharp edge" * (not level.has_edge)
            verdict = "no community" if each.verdict == "none" else verdict
            who = "+ " * (at > 0) + self._descriptions[at].text
            rows.append((at, size, f"{each.conductance:.2g}", verdict, who))
        return rows

    def __repr__(self) -> str:
        rows = ("{}: {}, conductance {}, {}: {}".format(*row) for row in self._rows())
        return "\n  ".join([f"<Levels: {len(self)}, with ★ at the answer", *rows]) + ">"

    def _repr_html_(self) -> str:
        head = row_html("th", ["", "size (★ the answer)", "conductance", "verdict", "who joins"])
        rows = "".join(row_html("td", row) for row in self._rows())
        return f'<table class="tex2jax_ignore mathjax_ignore">{head}{rows}</table>'


def content_of(levels: Levels) -> ExportContent:
    graph, joiners = levels._graph, [each.joiners for each in levels._levels]  # noqa: SLF001
    nodes, numbers = np.concatenate(joiners), np.arange(len(joiners)).repeat([*map(len, joiners)])
    columns = columns_of(with_attributes(graph, nodes, {"level": numbers}))
    edges = LabelledSet(graph, set_from_nodes(graph.adjacency, nodes)).edges
    provenance = {"levels": [labelled_set_of(each).provenance() for each in levels]}
    return ExportContent(columns | {"node": graph.labels.listed(nodes)}, edges, provenance)
