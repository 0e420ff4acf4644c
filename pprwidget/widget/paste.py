"""Finding the nodes that a pasted list of names refers to."""

import warnings
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from pprwidget._display import count, some_of
from pprwidget.graph.data import GraphData
from pprwidget.graph.naming import match, similar_names, typed_name
from pprwidget.graph.seed_file import read_seeds
from pprwidget.labels.trimmed import trimmed_names, unlisted_remark

_MAX_NAMED, _MAX_HINTED = 200, 20
_MAX_HINTED_AS_TYPED = 200_000  # nodes; suggestions read every name


@dataclass
class PasteResult:
    nodes: list[int] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    ambiguous: list[str] = field(default_factory=list)
    recased: list[str] = field(default_factory=list)
    isolated: list[str] = field(default_factory=list)
    trimmed: dict[str, list[str]] = field(default_factory=dict)  # by what became of them
    remark: str = ""

    def report(self, n_earlier: int = 0) -> str:
        """Say which names did not become seeds as they stand, and why. Empty if all is plain."""
        faults = {
            **self.trimmed,
            "Not found": self.unknown,
            "Fit several nodes": self.ambiguous,
            "Have no edges": self.isolated,
            "Found in another letter case": self.recased,
        }
        sentences = [f"{fault}: {_joined(names)}." for fault, names in faults.items() if names]
        took = f"Took {count(len(self.nodes), 'seed')}"
        if n_earlier and self.nodes:
            took += f", beside the {n_earlier:,} from before. To start anew, press Clear and paste"
        is_plain = not (sentences or self.remark or n_earlier)
        return "" if is_plain else " ".join([f"{took}.", *sentences]) + self.remark


def _joined(names: list[str]) -> str:
    more = f" and {len(names) - _MAX_NAMED:,} more" if len(names) > _MAX_NAMED else ""
    return "; ".join(names[:_MAX_NAMED]) + more


def read_list(graph: GraphData, pasted: str) -> PasteResult:
    """Look up each name, as a seed is looked up in Python."""
    history = graph.labels.trimmed
    removed, cut_off = (trimmed_names(history, were_removed=each) for each in (True, False))

    outcome = PasteResult()
    for name in dict.fromkeys(_names_in(graph, pasted, outcome)):
        nodes, other_case = match(graph, typed_name(graph, name))
        if not nodes and (option := removed.get(name.casefold())):
            outcome.trimmed.setdefault(f"Trimmed away by subgraph({option})", []).append(name)
        elif not nodes:
            outcome.unknown.append(name)
        elif len(nodes) > 1:
            labels = graph.labels.listed(np.array(nodes))
            outcome.ambiguous.append(f"{name} ({some_of(labels, str)})")
        elif graph.adjacency.degrees[nodes[0]] == 0:
            if option := cut_off.get(str(graph.labels.label(nodes[0])).casefold()):
                fault = f"Left without edges by subgraph({option})"
                outcome.trimmed.setdefault(fault, []).append(name)
            else:
                outcome.isolated.append(name)
        else:
            outcome.nodes += nodes
            outcome.recased += [f"{name} ({other_case})"] if other_case else []
    outcome.nodes = list(dict.fromkeys(outcome.nodes))
    for at, (name, near) in enumerate(similar_names(graph, outcome.unknown[:_MAX_HINTED]).items()):
        outcome.unknown[at] = f"{name} (did you mean {' or '.join(near)}?)" if near else name
    for were_removed, unexplained in ((True, outcome.unknown), (False, outcome.isolated)):
        if unexplained:
            outcome.remark += unlisted_remark(history, were_removed=were_removed)
    return outcome


def why_missing(graph: GraphData, name: str) -> str:
    """Say that trimming removed the node of this name, or what it may be a slip for."""
    option = trimmed_names(graph.labels.trimmed, were_removed=True).get(name.strip().casefold())
    if option or graph.report.n_nodes > _MAX_HINTED_AS_TYPED or not name.strip():
        return f"Trimmed away by subgraph({option})" if option else ""
    near = similar_names(graph, [name])[name]
    return f"No node matches. Did you mean {' or '.join(near)}?" if near else ""


def _names_in(graph: GraphData, pasted: str, outcome: PasteResult) -> list[str]:
    """Read the text as a file of seeds would be read. The reader's doubts become remarks."""
    with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        (file := Path(folder, "list.txt")).write_bytes(pasted.encode(errors="backslashreplace"))
        try:
            names = read_seeds(file, graph)
        except ValueError as error:
            raise ValueError(f"The list cannot be read. {error.__cause__ or error}") from None
    outcome.remark += "".join(f" {doubt.message}" for doubt in doubts)
    return list(map(str, names))
