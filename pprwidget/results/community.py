"""The public `Community`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pprwidget._display import count, some_of, summary_html
from pprwidget._files import FilePath
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.graph import data_of
from pprwidget.graph.opening import open_graph
from pprwidget.insights.edits import apply_edit, set_from_nodes
from pprwidget.insights.refine import refine
from pprwidget.insights.stable import StableSet
from pprwidget.results.exports.content import ExportContent
from pprwidget.results.exports.formats import export
from pprwidget.results.exports.markup import to_networkx
from pprwidget.results.labelled_set import LabelledSet
from pprwidget.results.makeup import makeup
from pprwidget.solving.node_set import NodeSet

if TYPE_CHECKING:
    import networkx as nx


class Community:
    """A set of nodes, with its figures. It cannot be changed: `refine` and `edit` give new ones."""

    __slots__ = ("_labelled", "_set")

    def __init__(self, graph: GraphData, node_set: NodeSet) -> None:
        self._labelled, self._set = LabelledSet(graph, node_set), node_set

    @staticmethod
    def from_nodes(graph: Any, nodes: Any) -> Community:
        """Any set, by its labels. It has no seeds, so its `eps` and its members' values are NaN."""
        data = data_of(open_graph(graph))
        members = distinct_nodes(data, nodes)
        if len(members) == 0:
            raise ValueError("The set is empty. Give at least one node.")
        return Community(data, set_from_nodes(data.adjacency, members))

    @property
    def nodes(self) -> list[Hashable]:
        """The members' labels, in sweep order."""
        return self._labelled.labels

    @property
    def size(self) -> int:
        return len(self._set.nodes)

    @property
    def conductance(self) -> float:
        """`cut` over the smaller of `volume` and the rest of the seeds' components."""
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
        """The accuracy of the solution that was swept."""
        return self._set.eps

    @property
    def verdict(self) -> str:
        """ "clear", "weak" or "none": whether it stands out from chance. Print the set for why."""
        return self._labelled.judgement.verdict

    def refine(self) -> Community:
        """The set after moving members out and neighbours in, while that improves the cut.

        It keeps the seeds, and no piece that is cut off from them. With no seeds, it keeps the
        piece of the most volume.
        """
        return Community(self._labelled.graph, refine(self._set))

    def edit(self, add: Any = (), remove: Any = ()) -> Community:
        """The set with some nodes added and removed. Each is a label, or a list of them."""
        graph = self._labelled.graph
        added, removed = distinct_nodes(graph, add), distinct_nodes(graph, remove)
        if len(both := np.intersect1d(added, removed)):
            raise ValueError(f"Cannot both add and remove {some_of(graph.labels.listed(both))}.")
        return Community(graph, apply_edit(self._set, "edit", added, removed))

    def makeup(self, attribute: Hashable | None = None) -> pd.DataFrame:
        """The attribute values that are over-represented against the graph, the most telling first.

        `share` is `count` over the members that have the attribute, `lift` is `share` over
        `graph_share`, `p` is hypergeometric, and `q` is `p` after Benjamini and Hochberg. A numeric
        attribute has one row: `value` gives both medians, and `count` the members beyond the
        graph's, on the side where most are. Names and positions are skipped unless asked for.
        """
        return makeup(self._labelled.graph, self._set.nodes, attribute)

    def to_frame(self) -> pd.DataFrame:
        """The members by label: rank, value, degree, weight leaving the set, and attributes."""
        return self._labelled.frame()

    def to_networkx(self) -> nx.Graph[Any]:
        """The induced subgraph. Its nodes carry the columns of `to_frame`."""
        subgraph: nx.Graph[Any] = to_networkx(ExportContent.of(self._labelled))
        return subgraph

    def export(self, file: FilePath) -> None:
        """Write the set as .csv, .json, .xlsx, .graphml, .gexf, .cyjs or .txt, by the suffix.

        A write that fails leaves an existing file as it was.
        """
        export(ExportContent.of(self._labelled), file)

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.nodes)

    def __contains__(self, label: object) -> bool:
        node = self._labelled.graph.labels.find(label)
        return node is not None and bool((self._set.nodes == node).any())

    def _figures(self) -> str:
        return self._labelled.figures()

    def __repr__(self) -> str:
        figures = f"{count(self.size, 'node')}, {self._figures()}"
        return f"<{type(self).__name__}: {figures}. {self._labelled.explanation()}>"

    def _repr_html_(self) -> str:
        labelled = self._labelled
        lines = [
            labelled.explanation(),
            f"members: {some_of(self.nodes)}",
            self._figures(),
            labelled.origin(),
        ]
        return summary_html(f"Community of {count(self.size, 'node')}", lines)


class StableCommunity(Community):
    """A community that stays good over a range of eps, as `SolutionPath.communities` lists it."""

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


def distinct_nodes(graph: GraphData, labels: Any) -> Nodes:
    nodes = graph.labels.nodes([] if labels is None else graph.labels.as_list(labels))
    return np.array(list(dict.fromkeys(nodes.tolist())), np.int64)
