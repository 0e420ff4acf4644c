"""The public `SolutionPath`."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pprwidget import _checks as checks
from pprwidget._display import count, summary_html
from pprwidget._extras import require
from pprwidget._files import FilePath
from pprwidget._warnings import warn
from pprwidget.api.community import (
    Community,
    StableCommunity,
    distinct_nodes,
    labelled_set_of,
    with_warnings,
)
from pprwidget.api.labelled_set import LabelledSet, describe
from pprwidget.api.saving import load_path, save_path
from pprwidget.community.answer import answer
from pprwidget.community.stable import stable_sets
from pprwidget.engine.trace import Floats, sweep_order
from pprwidget.graph.graph import Graph, as_graph, data_of
from pprwidget.graph.naming import nodes_named
from pprwidget.solvers import trajectories
from pprwidget.solvers.depth import is_too_fine, least_reliable_eps, too_fine
from pprwidget.solvers.registry import checked_option
from pprwidget.solvers.solved import Solved, solve

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class IncompletePathWarning(UserWarning):
    """A solver stopped at `max_memory` or `max_support`, and returned the path so far.

    That path is valid down to its last record, and its `complete` is False.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=ppr.IncompletePathWarning):
    ...     path = ppr.exact_path(graph, "Fantine", max_support=20)
    >>> path.complete
    False
    """


class SolutionPath:
    """Seeded PageRank at a falling series of accuracies, with the best sweep cut at each.

    Get one from `ppr_path`, `ppr_grid`, `ppr_push`, `exact_path` or `SolutionPath.load`; do not
    call the class itself. The solution at one accuracy, eps, is a *record*. A node's *value* is
    ``y = x / ((1 - alpha) d)``, where ``x`` is its PageRank and ``d`` its degree. A *sweep* sorts
    the nodes by falling value, and its *best cut* is the prefix of least conductance.

    Attributes
    ----------
    eps : ndarray of shape (n_records,)
        The accuracy of each record, from large to small.
    conductance, size, cut, volume : ndarray of shape (n_records,)
        Those of each record's best cut. Where every prefix exceeds `max_volume`, `size` is 0 and
        `conductance` is NaN.
    threshold : ndarray of shape (n_records,)
        The value of the best cut's last member.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> path = ppr.ppr_path(graph, "Fantine")
    >>> path.recommended.size, path.best.size
    (9, 60)
    """

    def __init__(self, graph: Graph, solved: Solved) -> None:
        self._graph, self._solved = graph, solved
        self.eps: Floats = solved.eps
        self.size: NDArray[np.int64] = solved.records["size"]
        self.cut: Floats = solved.records["cut"]
        self.volume: Floats = solved.records["volume"]
        self.threshold: Floats = solved.records["threshold"]
        self.conductance: Floats = solved.records["conductance"]
        self._data = data_of(graph)
        self._recommended: Community | None = None

    @property
    def graph(self) -> Graph:
        """The graph that the path was computed on."""
        return self._graph

    @property
    def seeds(self) -> dict[Hashable, float]:
        """Each seed's share of the mass, by label."""
        return self._solved.problem.seeds.by_label(self._data.labels)

    @property
    def complete(self) -> bool:
        """False if `max_memory` or `max_support` stopped the solver short of the eps asked for."""
        return self._solved.complete

    @property
    def nodes(self) -> list[Hashable]:
        """The labels of all nodes with a value, in the order in which they got one."""
        return self._data.labels.listed(self._solved.nodes)

    @cached_property
    def best(self) -> Community:
        """The set of least conductance among all records, at the largest eps that has it."""
        return self.community(self._solved.best_eps)

    @property
    def recommended(self) -> Community:
        """The one sweep cut to look at first. A seed that ranks below the cut is added to it.

        For one seed, it is the first dense, well separated prefix of the last sweep. Several seeds
        also say how large it is. A warning says if they lie in different communities. It is not
        refined: `find_community`, and `scan` with ``pick="recommended"``, go on to do that.
        """
        if self._recommended is None:
            self._recommended = with_warnings(Community(self._data, answer(self._solved).cut))
        return self._recommended

    def community(self, eps: float, *, size: int | None = None) -> Community:
        """Cut the sweep at one accuracy.

        Parameters
        ----------
        eps : float
            The accuracy. Unless the path is exact, the first record at or below it is used.
        size : int, optional
            How many nodes to take. By default, as many as give the least conductance.

        Returns
        -------
        Community
            The nodes of the highest values.

        Raises
        ------
        ValueError
            If `eps` is smaller than that of the last record, or fewer than `size` nodes have a
            value there.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.community(1e-3, size=2).nodes
        ['Fantine', 'Zephine']
        """
        return Community(self._data, self._solved.prefix(self._solved.snap(eps), size))

    def values(self, eps: float) -> pd.Series:
        """Give the values ``y = x / ((1 - alpha) d)``, by which a sweep ranks the nodes.

        Parameters
        ----------
        eps : float
            The accuracy, as in `community`, with the same error.

        Returns
        -------
        pandas.Series
            The nonzero values by label, the highest first.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.values(1e-3).idxmax()
        'Fantine'
        """
        nodes, values = self._swept(eps)
        return pd.Series(values, self._data.labels.take(nodes), name="value")

    def pagerank(self, eps: float) -> pd.Series:
        """Give the PageRank ``x``, not divided by degree.

        Parameters
        ----------
        eps : float
            The accuracy, as in `community`, with the same error.

        Returns
        -------
        pandas.Series
            The nonzero scores by label, in the order of `values`. They sum to less than 1.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.pagerank(1e-4).nlargest(2).index.tolist()
        ['Valjean', 'Marius']
        """
        nodes, values = self._swept(eps)
        graph, alpha = self._data.adjacency, self._solved.problem.options["alpha"]
        scores = (1 - alpha) * values * graph.degrees[nodes] / graph.mean_weight
        return pd.Series(scores, self._data.labels.take(nodes), name="pagerank")

    def trajectory(self, node: Hashable) -> pd.Series:
        """Give one node's value at every record: its line in the plot.

        Parameters
        ----------
        node : label
            Any node of the graph.

        Returns
        -------
        pandas.Series
            The values by eps. They are zero until the diffusion reaches the node.

        Raises
        ------
        ValueError
            If the node is not in the graph.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.trajectory("Cosette").is_monotonic_increasing
        True
        """
        entry = self._entry(node)
        values = np.zeros(len(self.eps)) if entry is None else self._solved.trace.history(entry)
        return pd.Series(values, pd.Index(self.eps, name="eps"), name=node)

    def sweep(self, eps: float) -> pd.DataFrame:
        """Measure every prefix of the sweep at one accuracy.

        Parameters
        ----------
        eps : float
            The accuracy, as in `community`, with the same error.

        Returns
        -------
        pandas.DataFrame
            A row for each prefix, by the label of its last node: `size`, that node's `value`,
            `conductance`, `cut` and `volume`.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.sweep(1e-3)[["size", "cut", "volume"]].head(1)
                 size   cut  volume
        node
        Fantine     1  47.0    47.0
        """
        values = self._solved.values(self._solved.snap(eps))
        profile = self._solved.sweeper.sweep(values)
        columns = {
            "size": np.arange(1, len(values) + 1),
            "value": values[profile.order],
            "conductance": profile.conductance,
            "cut": profile.cut,
            "volume": profile.volume,
        }
        return pd.DataFrame(columns, self._data.labels.take(self._solved.nodes[profile.order]))

    def to_frame(self) -> pd.DataFrame:
        """List the records in a DataFrame.

        Returns
        -------
        pandas.DataFrame
            A row for each record: `eps`, and its best cut's `conductance`, `size`, `cut`, `volume`
            and `threshold`.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> len(path.to_frame()) == len(path.eps)
        True
        """
        names = ("eps", "conductance", "size", "cut", "volume", "threshold")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def communities(self, limit: int = 8) -> list[StableCommunity]:
        """List the distinct sets that stay good over a range of eps.

        A set is good while it is the best cut or a clear local minimum of the sweep, give or take
        a few nodes. The recommended set is always listed. Two sets overlap by less than 0.7
        (Jaccard), except that `best` is listed even if it is close to the recommended set.

        Parameters
        ----------
        limit : int, default 8
            The most sets to list.

        Returns
        -------
        list of StableCommunity
            From small to large.

        Raises
        ------
        ValueError
            If `limit` is not a positive whole number.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Myriel")
        >>> [community.size for community in path.communities(limit=2)]
        [10, 45]
        """
        found = stable_sets(self._solved, checks.whole_number("limit", limit, 1))
        listed: dict[int | None, StableCommunity] = {}
        for at, stable in reversed(list(enumerate(found))):  # a parent comes later in the list
            listed[at] = StableCommunity(self._data, stable, listed.get(stable.parent))
        return list(reversed(listed.values()))

    def unusual(self, limit: int = 20) -> pd.DataFrame:
        """List the nodes that are reached late but end high, or are reached early but end low.

        Parameters
        ----------
        limit : int, default 20
            The most nodes to list.

        Returns
        -------
        pandas.DataFrame
            By label, the highest `score` first. The score is
            ``|log2((entry_rank + 10) / (final_rank + 10))|``, for the node's ranks in the order of
            entry and by value in the last record. `kind` is "climbs" or "stalls", and `entry_eps`
            is where it entered. Seeds and scores under 0.25 are left out.

        Raises
        ------
        ValueError
            If `limit` is not a positive whole number.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.unusual(limit=1)["kind"].to_dict()
        {'Marguerite': 'stalls'}
        """
        limit = checks.whole_number("limit", limit, 1)
        entries, columns = trajectories.unusual_entries(self._solved, limit)
        return pd.DataFrame(columns, self._data.labels.take(self._solved.nodes[entries]))

    def similar(self, node: Hashable, limit: int = 20) -> pd.DataFrame:
        """List the nodes whose trajectories are most like one node's.

        Parameters
        ----------
        node : label
            A node that has a value.
        limit : int, default 20
            The most nodes to list.

        Returns
        -------
        pandas.DataFrame
            By label, the nearest first. `distance` is the root mean square gap between the two
            lines in the plot, in powers of ten.

        Raises
        ------
        ValueError
            If the path has not reached the node, or `limit` is not a positive whole number.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> sorted(path.similar("Listolier", limit=2).index)
        ['Blacheville', 'Fameuil']
        """
        limit, entry = checks.whole_number("limit", limit, 1), self._entry(node)
        if entry is None:
            raise ValueError(
                f"The diffusion has not reached {node!r}, so it has no trajectory. "
                "Go deeper with path.extend(eps_min)."
            )
        entries, distances = trajectories.similar_entries(self._solved, entry, limit)
        labels = self._data.labels.take(self._solved.nodes[entries])
        return pd.DataFrame({"distance": distances}, labels)

    def extend(self, eps_min: float, *, max_memory: float | None = None) -> SolutionPath:
        """Continue the path to a finer accuracy, without repeating its work.

        A grid keeps its spacing. An exact path is computed again from its start.

        Parameters
        ----------
        eps_min : float
            The new finest accuracy.
        max_memory : float, optional
            A new limit, in bytes. By default, this path's.

        Returns
        -------
        SolutionPath
            A new path, or this one if it already reaches `eps_min`. This one stays as it is.

        Raises
        ------
        ValueError
            If `eps_min` or `max_memory` is out of range.

        Warns
        -----
        IncompletePathWarning
            If it stopped at a limit, short of the accuracy asked for.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> len(path.extend(1e-5).eps) > len(path.eps)
        True
        """
        eps_min = checks.accuracy("eps_min", eps_min)
        if eps_min >= self.eps[-1]:
            return self
        problem = self._solved.problem.deepened(eps_min)
        if max_memory is not None:
            problem = problem.with_options(max_memory=checked_option("max_memory", max_memory))
        return SolutionPath(self._graph, warn_if_incomplete(solve(problem, self._solved)))

    def plot(
        self, ax: Axes | None = None, *, color_by: Hashable | None = None, highlight: Any = ()
    ) -> Axes:
        """Draw each node's value against 1 / eps, with the best cut and the stable communities.

        The seeds and the lines that end highest are named, and a legend explains the rest.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        color_by : hashable, optional
            A column of `graph.attributes`. By default, a line is darker the higher it ends.
        highlight : label, list of labels, or boolean mask, optional
            Nodes to draw on top, and to name in place of the highest lines.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that it drew on.

        Raises
        ------
        ValueError
            If the graph has no such attribute, or the path has not reached a highlighted node.
        ImportError
            If matplotlib is not installed.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.plot().figure.savefig("fantine.png")
        """
        require("matplotlib", "plot")
        from pprwidget.api.plot.path import plot_path

        return plot_path(
            self._data, self._solved, ax, color_by, distinct_nodes(self._data, highlight)
        )

    def save(self, file: FilePath) -> None:
        """Write the path, without its graph. A write that fails leaves an existing file whole.

        Parameters
        ----------
        file : str or path
            The file to write, in NumPy's .npz format. Every later release can load it.

        Raises
        ------
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> path = ppr.ppr_path(graph, "Fantine")
        >>> path.save("fantine.npz")
        """
        save_path(self._data, self._solved, file)

    @classmethod
    def load(cls, file: FilePath, graph: Any) -> SolutionPath:
        """Read a path that `save` wrote.

        Parameters
        ----------
        file : str or path
            The saved path.
        graph : Graph, or anything that `Graph` takes
            The graph that it was computed on, with the same labels, order, edges and weights.

        Returns
        -------
        SolutionPath
            The path as it was. It can be extended.

        Raises
        ------
        ValueError
            If the graph differs, or the file is damaged or has a newer format.
        OSError
            If the file cannot be read.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> ppr.ppr_path(graph, "Fantine").save("fantine.npz")
        >>> ppr.SolutionPath.load("fantine.npz", graph).seeds
        {'Fantine': 1.0}
        """
        graph = as_graph(graph)
        return cls(graph, load_path(file, data_of(graph)))

    def _extent(self) -> str:
        span = (
            f"{self.eps[0]:.3g} to {self.eps[-1]:.3g}" if len(self.eps) > 1 else f"{self.eps[0]:g}"
        )
        return (
            f"{count(len(self._solved.nodes), 'node')}, {count(len(self.eps), 'record')}, "
            f"eps {span}{'' if self.complete else ', incomplete'}"
        )

    def __repr__(self) -> str:
        return f"<SolutionPath: {self._extent()}>"

    def _repr_html_(self) -> str:
        best = f"best set: {count(self.best.size, 'node')}, {labelled_set_of(self.best).figures()}"
        origin = describe(self._data, self._solved.problem)
        first = LabelledSet(self._data, answer(self._solved).cut)
        recommended = f"recommended: {count(first.size, 'node')}. {first.explanation()}"
        return summary_html("Solution path", [origin, self._extent(), recommended, best])

    def _entry(self, label: Hashable) -> int | None:
        return self._solved.entry_of(int(nodes_named(self._data, [label])[0]))

    def _swept(self, eps: float) -> tuple[NDArray[np.int64], Floats]:
        values = self._solved.values(self._solved.snap(eps))
        order = sweep_order(values)
        return self._solved.nodes[order], values[order]


def solved_of(path: SolutionPath) -> Solved:
    return path._solved  # noqa: SLF001


def warn_if_incomplete(solved: Solved) -> Solved:
    """Warn the caller of a public function if the path is incomplete, or rounding limits it."""
    if not solved.complete:
        warn(solved.shortfall(), IncompletePathWarning)
    if is_too_fine(solved):
        warn(too_fine(f"below eps={least_reliable_eps(solved):.1g}"))
    return solved
