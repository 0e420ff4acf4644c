"""One rule for repeated and opposite edges, whatever the format."""

import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import pprwidget as ppr
from tests.graph.helpers import edges_of

# Opposite edges, a repeat, both at once, a loop, a zero, and a plain edge
AWKWARD = [
    *[(1, 2, 2), (2, 1, 3), (2, 3, 1), (2, 3, 4), (4, 3, 2), (4, 3, 2), (3, 4, 3)],
    *[(4, 4, 7), (1, 5, 0), (5, 4, 6)],
]
NODES = range(1, 6)
ADDED = {(1, 2): 5, (2, 3): 5, (3, 4): 7, (4, 5): 6}
LARGER = {(1, 2): 3, (2, 3): 5, (3, 4): 4, (4, 5): 6}
PLAIN = dict.fromkeys([*ADDED, (1, 5)], 1)


def rows(edges, form, weight=" {}"):
    """A line for each edge. `form` takes its ends, its weight as text, and its direction."""
    return "".join(
        form.format(a, b, "" if w is None else weight.format(w), str(d).lower(), int(d)) + "\n"
        for a, b, w, d in edges
    )


def each(form):
    return "".join(form.format(node) + "\n" for node in NODES)


def links(edges, source="source", target="target", weight="weight"):
    return [{source: a, target: b} | ({} if w is None else {weight: w}) for a, b, w, _ in edges]


def graphml(edges, directed, mark=""):
    key = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
    body = each('<node id="{}"/>') + rows(
        edges, '<edge source="{0}" target="{1}"' + mark + ">{2}</edge>", '<data key="w">{}</data>'
    )
    default = "un" * (not directed) + "directed"
    return f'<graphml>{key}<graph edgedefault="{default}">{body}</graph></graphml>'


def gexf(edges, directed, *, are_marked=False):
    def kind(is_directed):
        return "un" * (not is_directed) + "directed"

    mark = ' type="{3}"' * are_marked
    body = rows(edges, '<edge source="{0}" target="{1}"{2}' + mark + "/>", ' weight="{}"')
    body = body.replace("true", kind(True)).replace("false", kind(False))
    nodes = each('<node id="{}"/>')
    return f'<gexf><graph defaultedgetype="{kind(directed)}">{nodes}{body}</graph></gexf>'


def gml(edges, directed, mark=""):
    body = rows(edges, "edge [ source {0} target {1}{2}" + mark + " ]", " weight {}")
    return f"graph [ directed {int(directed)}\n{each('node [ id {} ]')}{body}]"


def xgmml(edges, directed, mark=""):
    body = rows(edges, '<edge source="{0}" target="{1}"{2}' + mark + "/>", ' weight="{}"')
    nodes = each('<node id="{}"/>')
    return f'<graph directed="{int(directed)}">{nodes}{body}</graph>'


def gdf(edges, _):
    head = f"nodedef>name\n{each('{}')}edgedef>node1,node2,directed BOOLEAN,weight DOUBLE\n"
    return head + rows(edges, "{0},{1},{3},{2}", "{}")


def pajek(edges, _):
    sections = (["*Edges\n", "*Arcs\n"][e[3]] + rows([e], "{0} {1}{2}") for e in edges)
    return "*Vertices 5\n" + "".join(sections)


def dot(edges, directed):
    body = rows(edges, "{0} -> {1}{2}" if directed else "{0} -- {1}{2}", " [weight={}]")
    return f"{'di' * directed}graph {{\n{body}}}"


def node_link(edges, directed, *, are_marked=False):
    marks = ({"directed": edge[3]} if are_marked else {} for edge in edges)
    marked = [link | mark for link, mark in zip(links(edges), marks, strict=True)]
    return json.dumps({"directed": directed, "nodes": [{"id": n} for n in NODES], "links": marked})


def cytoscape(edges, directed):
    nodes, ties = ([{"data": x} for x in xs] for xs in ([{"id": n} for n in NODES], links(edges)))
    return json.dumps({"directed": directed, "elements": {"nodes": nodes, "edges": ties}})


def cx2(edges, _):
    ties = [{"s": a, "t": b, "v": {"weight": w}} for a, b, w, _ in edges]
    return json.dumps([{"CXVersion": "2"}, {"nodes": [{"id": n} for n in NODES]}, {"edges": ties}])


def matrix_market(edges, directed):
    kind = "pattern" if edges[0][2] is None else "real"
    head = f"%%MatrixMarket matrix coordinate {kind} {'general' if directed else 'symmetric'}\n"
    shifted = [(a + 1, b + 1, w, d) for a, b, w, d in edges]
    return f"{head}6 6 {len(edges)}\n{rows(shifted, '{0} {1}{2}')}"


def plain(edges, _):
    return rows(edges, "{0} {1}{2}")


# Formats that mark each edge, those that mark the graph, and those that do not say
MARK_EDGES = {
    "edges.graphml": lambda e, d: graphml(e, not d, ' directed="{3}"'),
    "edges.gexf": lambda e, d: gexf(e, not d, are_marked=True),
    "edges.gml": lambda e, d: gml(e, not d, " directed {4}"),
    "edges.xgmml": lambda e, d: xgmml(e, not d, ' cy:directed="{4}"'),
    "edges.json": lambda e, d: node_link(e, not d, are_marked=True),
    "a.gdf": gdf,
    "a.net": pajek,
}
MARK_GRAPH = {
    "a.graphml": graphml,
    "a.gexf": gexf,
    "a.gml": gml,
    "a.xgmml": xgmml,
    "a.json": node_link,
    "a.cyjs": cytoscape,
    "a.dot": dot,
    "a.mtx": matrix_market,
    "a.konect": lambda e, d: f"% {'a' * d}sym weighted\n{plain(e, d)}",
}
UNMARKED = {
    "a.txt": plain,
    "a.ncol": plain,
    "a.lgl": lambda e, _: rows(e, "# {0}\n{1}{2}"),
    "a.tgf": lambda e, d: f"{each('{}')}#\n{plain(e, d)}",
    "a.dl": lambda e, d: f"dl n=5 format=edgelist1\ndata:\n{plain(e, d)}",
    "a.cx2": cx2,
}
WRITERS = MARK_EDGES | MARK_GRAPH | UNMARKED


def weights_of(graph):
    return {tuple(sorted(map(int, ends))): weight for ends, weight in edges_of(graph).items()}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", WRITERS)
def test_one_awkward_graph_in_every_format(name, directed, read, tmp_path):
    content = WRITERS[name]([(*edge, directed) for edge in AWKWARD], directed)
    wanted = LARGER if directed or name in UNMARKED else ADDED
    assert weights_of(read(content, name)) == wanted
    assert weights_of(read(content, name, store=tmp_path / "store")) == wanted
    content = WRITERS[name]([(a, b, None, directed) for a, b, _ in AWKWARD], directed)
    assert weights_of(read(content, name)) == PLAIN


@pytest.mark.parametrize("name", MARK_EDGES)
@pytest.mark.parametrize("ends", [(1, 2), (2, 1)])
def test_an_undirected_edge_among_directed_ones_counts_both_ways(name, ends, read):
    edges = [(*ends, 2, False), (2, 1, 3, True), (1, 2, 1, True), (2, 3, 4, True)]
    edges += [(3, 4, 1, False), (4, 3, 1, False), (5, 5, 1, False)]
    graph = read(MARK_EDGES[name](edges, False), name)
    assert weights_of(graph) == {(1, 2): 5, (2, 3): 4, (3, 4): 2}
    report = graph.report
    assert (report.one_way_edges, report.repeats_merged, report.self_loops_dropped) == (1, 3, 1)


@pytest.mark.parametrize("directed", [False, True])
def test_the_awkward_graph_in_memory(directed):
    network = nx.MultiDiGraph() if directed else nx.MultiGraph()
    network.add_weighted_edges_from(AWKWARD)
    for data in (network, igraph.Graph.TupleList(AWKWARD, directed, weights=True)):
        assert weights_of(ppr.Graph(data)) == (LARGER if directed else ADDED)
        assert weights_of(ppr.Graph(data, weight=None)) == PLAIN
    tails, heads, weights = np.transpose(AWKWARD)
    matrix = sparse.coo_array((weights, (tails, heads)), shape=(6, 6))
    for data in (AWKWARD, pd.DataFrame(AWKWARD), matrix):
        assert weights_of(ppr.Graph(data)) == LARGER
