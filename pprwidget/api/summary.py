"""How a set is shown in a notebook."""

from html import escape

import numpy as np

from pprwidget._display import count
from pprwidget.api.labelled_set import LabelledSet
from pprwidget.engine.sets import Nodes
from pprwidget.graph.data import GraphData
from pprwidget.graph.search import captions

_MOST_LISTED = 15


def display_names(graph: GraphData, nodes: Nodes) -> list[str]:
    """What the widget calls each node: its attribute "name" or the like, or else its label."""
    names = captions(graph, nodes) or [""] * len(nodes)
    return [n or str(label) for n, label in zip(names, graph.labels.listed(nodes), strict=True)]


def set_html(found: LabelledSet, figures: str) -> str:
    """The size and the seeds, the answer in words, the leading members, and the figures."""
    seeds, nodes = found.node_set.seeds, found.node_set.nodes
    # By value, which is PageRank over degree, members with a single edge would lead.
    pageranks = np.nan_to_num(found.node_set.values * found.graph.adjacency.degrees[nodes])
    leading = nodes[np.argsort(-pageranks, kind="stable")[:_MOST_LISTED]]
    title = count(found.size, "node")
    if len(seeds):
        first = display_names(found.graph, seeds[:1])[0]
        title += f" around {first if len(seeds) == 1 else count(len(seeds), 'seed')}"
    names = zip(display_names(found.graph, leading), np.isin(leading, seeds), strict=True)
    # Names may hold commas, so dots part them.
    members = " · ".join(
        f"<strong>{escape(name)}</strong>" if is_seed else escape(name) for name, is_seed in names
    )
    if found.size > len(leading):
        members += f" and {found.size - len(leading):,} more"
    # The classes keep MathJax away from labels that hold dollar signs.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" '
        'style="max-width: 48em; line-height: 1.5; overflow-wrap: anywhere">'
        f'<div style="font-size: 1.15em"><strong>{escape(title)}</strong></div>'
        f"<div>{escape(found.explanation())}</div>"
        f'<div style="margin: 0.5em 0">{members}</div>'
        f'<div style="font-size: 0.85em; opacity: 0.7">{escape(figures)}<br>'
        f"{escape(found.origin())}</div></div>"
    )
