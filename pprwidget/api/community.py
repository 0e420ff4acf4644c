"""The public `Community` and `StableCommunity`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pprwidget import _checks as checks
from pprwidget._display import count, some_of
from pprwidget._extras import require
from pprwidget._files import FilePath
from pprwidget._warnings import warn
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.formats import export
from pprwidget.api.export.markup import to_networkx
from pprwidget.api.labelled_set import LabelledSet
from pprwidget.api.makeup import makeup
from pprwidget.api.summary import set_html
from pprwidget.community.edits import apply_edit, set_from_nodes
from pprwidget.community.mark_model import MarkModel
from pprwidget.community.marks import correct
from pprwidget.community.refine import refine
from pprwidget.community.stable import StableSet
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.graph import data_of
from pprwidget.graph.naming import node_or_none, nodes_named
from pprwidget.graph.reading import open_graph
from pprwidget.solvers.node_set import NodeSet

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes


class Community:
    """A set of nodes, with measures of how well it is separated from the rest of the graph.

    Get one from `find_community`, from a `SolutionPath`, or from your own labels with
    `Community.from_nodes`; do not call the class itself. It cannot be changed: `correct`, `refine`
    and `edit` return new ones. `len`, `in` and iteration work on the members' labels. Printing it
    gives the verdict and the reason for it.

    Attributes
    ----------
    nodes : list
        The members' labels, the highest value first.
    size : int
        The number of members.
    verdict : {"clear", "weak", "none"}
        Whether the set stands out from chance.
    cut : float
        The weight of the edges that leave the set.
    volume : float
        The sum of the members' degrees.
    conductance : float
        `cut` over the smaller of `volume` and the volume outside. Lower is better separated.
    eps : float
        The accuracy of the solution that the set was cut from.

    See Also
    --------
    Community.to_frame, Community.makeup : Describe the members.
    Community.correct, Community.refine, Community.edit : Change the set.
    Community.export, Community.to_networkx : Take it to another tool.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> found = ppr.find_community(graph, "Fantine")
    >>> len(found), found.verdict, round(found.conductance, 2)
    (9, 'clear', 0.11)
    >>> "Tholomyes" in found
    True
    """

    __slots__ = ("_labelled", "_set")

    def __init__(self, graph: GraphData, node_set: NodeSet) -> None:
        self._labelled, self._set = LabelledSet(graph, node_set), node_set

    @staticmethod
    def from_nodes(graph: Any, nodes: Any) -> Community:
        """Make a community of any set of nodes, to judge, refine or export it.

        Parameters
        ----------
        graph : Graph, path, or anything that `Graph` takes
            The graph. A path names a graph file, or the folder of a store.
        nodes : label, list of labels, or boolean mask
            The members. Repeats are ignored.

        Returns
        -------
        Community
            It has no seeds, so its `eps` and its members' values are NaN.

        Raises
        ------
        ValueError
            If there are no nodes, or one is not in the graph.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> ppr.Community.from_nodes(graph, ["Marius", "Cosette", "Valjean"]).verdict
        'none'
        """
        data = data_of(open_graph(graph))
        members = distinct_nodes(data, nodes)
        if len(members) == 0:
            raise ValueError("The set is empty. Give at least one node.")
        return Community(data, set_from_nodes(data.adjacency, members))

    @property
    def nodes(self) -> list[Hashable]:
        """The members' labels, from the highest value to the lowest, or else in the order given."""
        return self._labelled.labels

    @property
    def seeds(self) -> list[Hashable]:
        """The labels of the seeds that the set was found from, and of the nodes marked Yes."""
        return self._labelled.graph.labels.listed(self._set.seeds)

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self._set.nodes)

    @property
    def conductance(self) -> float:
        """`cut` over the smaller of `volume` and the volume outside. Lower is better separated.

        Only the components that hold a seed or a member count as outside. It is 0 for a whole
        component, and NaN for the whole graph.
        """
        return self._set.conductance

    @property
    def cut(self) -> float:
        """The weight of the edges that leave the set."""
        return self._set.cut

    @property
    def volume(self) -> float:
        """The sum of the members' degrees."""
        return self._set.volume

    @property
    def eps(self) -> float:
        """The accuracy of the solution that the set was cut from. NaN for `from_nodes`."""
        return self._set.eps

    @property
    def verdict(self) -> str:
        """Whether the set stands out from chance: "clear", "weak" or "none". Print it for why."""
        return self._labelled.judgement.verdict

    def refine(self) -> Community:
        """Move members out and neighbours in, one at a time, while that improves the cut.

        It keeps the seeds, and drops any piece that is not connected to them. With no seeds, it
        keeps the connected piece of the most volume.

        Returns
        -------
        Community
            A new set. This one stays as it is.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> rough = ppr.Community.from_nodes(graph, ["Myriel", "Napoleon", "Count"])
        >>> rough.size, rough.refine().size
        (3, 10)
        """
        return Community(self._labelled.graph, refine(self._set))

    def edit(self, add: Any = (), remove: Any = ()) -> Community:
        """Add and remove nodes.

        Parameters
        ----------
        add : label or list of labels, optional
            The nodes to add. Those that are already members are ignored.
        remove : label or list of labels, optional
            The nodes to remove. Those that are not members are ignored.

        Returns
        -------
        Community
            A new set, measured again. This one stays as it is.

        Raises
        ------
        ValueError
            If a node is not in the graph or is in both lists, or no member would be left.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> found = ppr.find_community(graph, "Fantine")
        >>> found.size, found.edit(add=["Cosette", "Javert"], remove="Tholomyes").size
        (9, 10)
        """
        graph = self._labelled.graph
        added, removed = distinct_nodes(graph, add), distinct_nodes(graph, remove)
        if len(both := np.intersect1d(added, removed)):
            raise ValueError(f"Cannot both add and remove {some_of(graph.labels.listed(both))}.")
        return Community(graph, apply_edit(self._set, "edit", added, removed))

    def correct(self, *, yes: Any = (), no: Any = (), asked: bool = False) -> Community:
        """Say that nodes belong or do not, and let others like them follow.

        A Yes never removes a node, and a No never adds one. A mark that agrees with the set changes
        nothing, unless it answers a question. No mark overturns an earlier one on another node.

        Parameters
        ----------
        yes : label, list of labels, or boolean mask, optional
            Nodes that belong. They join `seeds`.
        no : label, list of labels, or boolean mask, optional
            Nodes that do not belong.
        asked : bool, default False
            Whether the nodes came from `questions`. Then a mark only says where the community
            ends, and not that the set was wrong.

        Returns
        -------
        Community
            A new set, which remembers these marks and earlier ones. Their order within one call
            does not matter.

        Raises
        ------
        ValueError
            If a node is not in the graph or is in both lists, or no member would be left.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> found = ppr.find_community(ppr.datasets.les_miserables(), "Fantine")
        >>> corrected = found.correct(yes="Javert", no="Dahlia")
        >>> "Javert" in corrected, "Dahlia" in corrected
        (True, False)
        """
        graph = self._labelled.graph
        belonging, others = marked_nodes(graph, yes, no)
        return Community(graph, correct(self._set, belonging, others, asked=bool(asked)))

    def questions(self, limit: int = 5) -> list[Hashable]:
        """Choose the nodes whose Yes or No would tell most about where the community ends.

        Parameters
        ----------
        limit : int, default 5
            How many to list. Each answer changes what is best to ask next.

        Returns
        -------
        list
            Labels of unmarked nodes, the best first. It is empty once all in reach are marked.

        Raises
        ------
        ValueError
            If `limit` is not a whole number of at least 1.

        Examples
        --------
        >>> import networkx as nx
        >>> import pprwidget as ppr
        >>> club = nx.karate_club_graph()
        >>> found = ppr.find_community(club, 0)
        >>> for _ in range(5):
        ...     node = found.questions()[0]
        ...     answer = "yes" if club.nodes[node]["club"] == "Mr. Hi" else "no"
        ...     found = found.correct(**{answer: node}, asked=True)
        >>> 0 in found, 33 in found
        (True, False)
        """
        nodes = MarkModel(self._set).questions(checks.whole_number("limit", limit, 1))
        return self._labelled.graph.labels.listed(nodes)

    def makeup(self, attribute: Hashable | None = None) -> pd.DataFrame:
        """List the attribute values that are more common in the set than in the graph.

        Parameters
        ----------
        attribute : hashable, optional
            One column of `graph.attributes`. By default, all but names, ids, positions and free
            text. For free text, each `value` is a word, and `count` the members that use it.

        Returns
        -------
        pandas.DataFrame
            A row for each `attribute` and `value`, by rising `p`. `count` is the number of members
            with that value, `share` is `count` over the members that have the attribute, and `lift`
            is `share` over `graph_share`. `p` is hypergeometric, and `q` is `p` after Benjamini and
            Hochberg's correction. A numeric attribute has one row: `value` gives the graph's median
            and the set's, and `count` is the number of members on that side of the graph's.

        Raises
        ------
        ValueError
            If the graph has no such attribute.

        Examples
        --------
        >>> import networkx as nx
        >>> import pprwidget as ppr
        >>> found = ppr.find_community(nx.karate_club_graph(), 33)
        >>> found.makeup("club")[["value", "count"]]
             value  count
        0  Officer     16
        """
        return makeup(self._labelled.graph, self._set.nodes, attribute)

    def to_frame(self) -> pd.DataFrame:
        """List the members in a DataFrame.

        Returns
        -------
        pandas.DataFrame
            A row for each member, by label: `rank`, `value`, `degree`, `outside` (the weight of its
            edges that leave the set), and the graph's attributes.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> found = ppr.find_community(graph, "Fantine")
        >>> found.to_frame()[["rank", "degree", "outside"]].head(1)
                 rank  degree  outside
        node
        Fantine     1    47.0     21.0
        """
        return self._labelled.frame()

    def to_networkx(self) -> nx.Graph[Any]:
        """Give the members and the edges among them as a networkx graph.

        Returns
        -------
        networkx.Graph
            Its nodes carry the columns of `to_frame`.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> found = ppr.find_community(graph, "Fantine")
        >>> found.to_networkx().number_of_edges()
        29
        """
        subgraph: nx.Graph[Any] = to_networkx(ExportContent.of(self._labelled))
        return subgraph

    def plot(
        self, ax: Axes | None = None, *, color_by: Hashable | None = None, neighbours: int = 0
    ) -> Axes:
        """Draw the members and the edges among them, with names and a legend.

        All nodes are named if there is room: about 100 to 200 at the default size. Otherwise the
        seeds and the hubs are. No name covers a node or another name, and the layout is the same
        each time.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure, of a size that suits the set.
        color_by : hashable, optional
            A column of `graph.attributes`, of categories or numbers. By default, the colour is a
            member's share of the set's PageRank.
        neighbours : int or bool, default 0
            How many outside nodes to add, those with the most weight to the set first. True is 15.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that it drew on.

        Raises
        ------
        ValueError
            If the graph has no such attribute, or `neighbours` is not a count.
        ImportError
            If matplotlib is not installed.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> found = ppr.find_community(graph, "Fantine")
        >>> found.plot(neighbours=5).figure.savefig("fantine.pdf")
        """
        require("matplotlib", "plot")
        from pprwidget.api.plot import drawing, network

        shown = network.community_network(self._labelled, color_by, neighbours)
        return drawing.draw_network(shown, ax)

    def export(self, file: FilePath) -> None:
        """Write the set to a file. A write that fails leaves an existing file as it was.

        Parameters
        ----------
        file : str or path
            Its suffix picks the format: .csv, .json, .xlsx, .graphml, .gexf, .cyjs or .txt.

        Raises
        ------
        ValueError
            If the suffix is unknown, or the format cannot hold one of the labels or values.
        ImportError
            For .xlsx, if openpyxl is not installed.
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> import pprwidget as ppr
        >>> graph = ppr.datasets.les_miserables()
        >>> found = ppr.find_community(graph, "Fantine")
        >>> found.export("fantine.csv")
        """
        export(ExportContent.of(self._labelled), file)

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.nodes)

    def __contains__(self, label: object) -> bool:
        node = node_or_none(self._labelled.graph, label, self._set.nodes)
        return node is not None and bool((self._set.nodes == node).any())

    def _figures(self) -> str:
        return self._labelled.figures()

    def __repr__(self) -> str:
        figures = f"{count(self.size, 'node')}, {self._figures()}"
        return f"<{type(self).__name__}: {figures}. {self._labelled.explanation()}>"

    def _repr_html_(self) -> str:
        return set_html(self._labelled, self._figures())


class StableCommunity(Community):
    """A `Community` that stays good over a range of eps. `SolutionPath.communities` lists them.

    Attributes
    ----------
    eps_range : tuple of float
        The largest and the smallest eps at which it is good.
    is_best : bool
        Whether it is the best cut over that range, rather than a local minimum of the sweep.
    parent : StableCommunity or None
        The smallest listed set that contains it.

    Examples
    --------
    >>> import pprwidget as ppr
    >>> graph = ppr.datasets.les_miserables()
    >>> path = ppr.ppr_path(graph, "Myriel")
    >>> smallest = path.communities()[0]
    >>> smallest.size, smallest.parent.size
    (10, 45)
    """

    __slots__ = ("_parent", "_stable")

    def __init__(self, graph: GraphData, stable: StableSet, parent: StableCommunity | None) -> None:
        super().__init__(graph, stable.members)
        self._stable, self._parent = stable, parent

    @property
    def eps_range(self) -> tuple[float, float]:
        """The largest and the smallest eps at which it is good, give or take a few nodes."""
        return self._stable.eps_range

    @property
    def is_best(self) -> bool:
        """True if it is the best cut over `eps_range`; False if a local minimum of the sweep."""
        return self._stable.is_best

    @property
    def parent(self) -> StableCommunity | None:
        """The smallest listed set that contains this one, give or take a few nodes."""
        return self._parent

    def _figures(self) -> str:
        role = "best" if self.is_best else "a local minimum"
        high, low = self.eps_range
        within = f", within the set of {self.parent.size:,}" if self.parent else ""
        return (
            f"conductance {self.conductance:.4g}, {role} from eps {high:.2g} to {low:.2g}{within}"
        )


def labelled_set_of(community: Community) -> LabelledSet:
    return community._labelled  # noqa: SLF001


def with_warnings(community: Community) -> Community:
    """Warn the caller of a public function of anything that is amiss with the seeds."""
    if (test := labelled_set_of(community).node_set.list_test) and not test.beats_chance:
        warn(f"{test.sentence} The set around them may mean nothing.")
    for notice in labelled_set_of(community).notices():
        warn(notice)
    return community


def marked_nodes(graph: GraphData, yes: Any, no: Any) -> tuple[Nodes, Nodes]:
    belonging, others = distinct_nodes(graph, yes), distinct_nodes(graph, no)
    if len(both := np.intersect1d(belonging, others)):
        raise ValueError(f"Cannot say both yes and no to {some_of(graph.labels.listed(both))}.")
    return belonging, others


def distinct_nodes(graph: GraphData, labels: Any) -> Nodes:
    nodes = nodes_named(graph, [] if labels is None else graph.labels.as_list(labels))
    return np.array(list(dict.fromkeys(nodes.tolist())), np.int64)
