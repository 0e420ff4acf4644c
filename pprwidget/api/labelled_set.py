"""A set of nodes with its labels and attributes, for DataFrames, summaries and exports."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pprwidget._display import some_of
from pprwidget._version import __version__
from pprwidget.community.marks import sides
from pprwidget.community.verdict import Judgement, judge_set
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.labels.index import plain
from pprwidget.solvers.node_set import Edit, NodeSet
from pprwidget.solvers.problem import Problem

OWN_COLUMNS = ("node", "rank", "value", "degree", "outside")
_DONE = {"refine": "refined", "correct": "corrected"}
_HEADLINES = {"clear": "A clear community", "weak": "A weak community", "none": "No community"}


def attribute_names(columns: Iterable[Hashable], ours: Iterable[str] = OWN_COLUMNS) -> list[str]:
    """Column names for the user's attributes that clash with none of ours, nor each other."""
    names: list[str] = []
    for name in map(str, columns):
        while name in (*ours, *names):
            name = f"attribute_{name}"
        names.append(name)
    return names


def with_attributes(graph: GraphData, nodes: Nodes, columns: dict[str, Any]) -> pd.DataFrame:
    """A table by label: the given columns, and then the nodes' attributes."""
    frame = graph.attributes.take(nodes).set_axis(graph.labels.take(nodes))
    frame.columns = pd.Index(attribute_names(frame.columns, ("node", *columns)))
    for at, (name, column) in enumerate(columns.items()):
        frame.insert(at, name, column.copy())
    return frame


def columns_of(frame: pd.DataFrame) -> dict[str, list[Any]]:
    """A table by label as lists of plain values, with the labels first."""
    named = {"node": frame.index, **{str(name): values for name, values in frame.items()}}
    return {name: list(map(plain, values.tolist())) for name, values in named.items()}


def _amount(weight: float) -> str:
    """A count of edges in full, and a sum of other weights to six digits."""
    return f"{weight:.10g}" if weight == round(weight) else f"{weight:.6g}"


def describe(graph: GraphData, problem: Problem) -> str:
    seeds, options = some_of(problem.seeds.by_label(graph.labels)), problem.options
    function = problem.solver.function_name
    return f"{function} from {seeds}, alpha {options['alpha']:g}, rho {options['rho']:g}"


def describe_edit(edit: Edit, listed: Callable[[Nodes], list[Any]]) -> dict[str, Any]:
    """An edit by label, for the provenance and saved work."""
    facts = {"action": edit.action, "added": listed(edit.added), "removed": listed(edit.removed)}
    if not edit.marks:
        return facts
    yes, no = map(listed, sides(edit.marks))
    return facts | {"yes": yes, "no": no, "asked": edit.marks[0].was_asked}


@dataclass(frozen=True, eq=False)
class LabelledSet:
    graph: GraphData
    node_set: NodeSet

    @property
    def size(self) -> int:
        return len(self.node_set.nodes)

    @property
    def labels(self) -> list[Hashable]:
        return self.graph.labels.listed(self.node_set.nodes)

    def figures(self) -> str:
        found = self.node_set
        cut, volume = _amount(found.cut), _amount(found.volume)
        figures = f"conductance {found.conductance:.4g}, cut {cut}, volume {volume}"
        return f"{figures}, eps {found.eps:.3g}" if found.source else figures

    def origin(self) -> str:
        source, edits = self.node_set.source, self.node_set.edits
        steps = dict.fromkeys(_DONE.get(edit.action, "edited") for edit in edits)
        return ", ".join(
            [describe(self.graph, source.problem) if source else "given as nodes", *steps]
        )

    def frame(self) -> pd.DataFrame:
        graph = self.graph
        degrees = graph.adjacency.degrees[self.node_set.nodes]
        outside = graph.adjacency.weights_leaving(self.node_set.nodes)
        unit = np.float64 if graph.adjacency.weighted else np.int64
        columns = {
            "rank": np.arange(1, self.size + 1),
            "value": self.node_set.values,
            "degree": degrees.astype(unit),
            "outside": outside.astype(unit),
        }
        return with_attributes(graph, self.node_set.nodes, columns)

    def columns(self) -> dict[str, list[Any]]:
        return columns_of(self.frame()) | {"node": self.labels}

    def edges(self) -> Iterator[tuple[int, int, dict[str, float]]]:
        """The edges within the set, between positions in `nodes`."""
        graph = self.graph.adjacency
        parts = (part.tolist() for part in graph.edges_among(self.node_set.nodes))
        for tail, head, weight in zip(*parts, strict=True):
            yield tail, head, {"weight": weight} if graph.weighted else {}

    @cached_property
    def judgement(self) -> Judgement:
        return judge_set(self.node_set)

    def explanation(self) -> str:
        """The verdict, its reason, and any notices about the seeds."""
        verdict, reason = self.judgement
        return " ".join(
            [f"{_HEADLINES[verdict]}: {reason[0].lower()}{reason[1:]}", *self.notices()]
        )

    def notices(self) -> list[str]:
        found, listed, notices = self.node_set, self.graph.labels.listed, []
        if found.grouping and found.grouping.groups is None:
            notices.append(
                f"A list of {len(found.seeds):,} seeds may span several communities, which this "
                "one set does not show. find_modules splits it into groups."
            )
        elif found.grouping and (groups := found.grouping.groups):
            others = np.setdiff1d(found.seeds, np.concatenate(groups))
            notices.append(
                "The seeds lie in different communities: "
                + " and ".join(f"({some_of(listed(group), str)})" for group in groups)
                + (f"; not placed: {some_of(listed(others), str)}" if len(others) else "")
                + ". find_modules gives the community of each group."
            )
        elif found.grouping:
            notices.append("The seeds lie in different communities, no two in the same one.")
        if found.source and len(late := found.source.unreached_seeds()):
            notices.append(
                f"At this depth, nothing has spread from {some_of(listed(late))}. Go deeper."
            )
        return notices

    def provenance(self) -> dict[str, Any]:
        found, listed = self.node_set, self.graph.labels.listed
        facts: dict[str, Any] = {
            "size": self.size,
            "conductance": found.conductance,
            "cut": found.cut,
            "volume": found.volume,
            "total_volume": found.total_volume,
            **self.judgement._asdict(),
        }
        if found.source:
            problem = found.source.problem
            seeds = problem.seeds.by_label(self.graph.labels)
            facts |= {
                "seeds": list(seeds),
                "seed_masses": list(seeds.values()),
                "solver": problem.solver.function_name,
                "alpha": problem.options["alpha"],
                "rho": problem.options["rho"],
                "eps": found.eps,
                "max_volume": problem.options["max_volume"],
            }
            if problem.options.get("resolution") is not None:
                facts["resolution"] = problem.options["resolution"]
        if found.evidence.excluded:
            facts["exclude"] = listed(found.evidence.excluded_nodes)
        if found.evidence.size_hint is not None:
            facts["size_hint"] = found.evidence.size_hint
        if found.grouping and found.grouping.groups:
            facts["seed_groups"] = list(map(listed, found.grouping.groups))
        if found.listed_by:
            facts["members_from"] = found.listed_by
        if found.edits:
            facts["edits"] = [describe_edit(edit, listed) for edit in found.edits]
        if self.graph.steps:
            facts["graph_steps"] = list(self.graph.steps)
        return facts | {"pprwidget_version": __version__}
