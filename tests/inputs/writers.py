"""A writer for each format and dialect that networkx has none for, after their specifications.

Each takes a networkx graph whose edges have weights, and returns the file's text.
"""

import json
from xml.sax.saxutils import quoteattr

import networkx as nx


def numbered(graph, first=0):
    ids = {node: at for at, node in enumerate(graph, first)}
    return ids, [(ids[a], ids[b], w) for a, b, w in graph.edges(data="weight")]


def quoted(node):
    return f'"{node}"'


def cytoscape(graph):
    return json.dumps(nx.cytoscape_data(graph))


def cytoscape_flat(graph):
    ids, edges = numbered(graph, 61)
    nodes = [{"data": {"id": str(at), "name": node}} for node, at in ids.items()]
    links = [{"data": {"source": str(a), "target": b, "weight": w}} for a, b, w in edges]
    return json.dumps({"elements": links + nodes})


def cx(graph):
    ids, edges = numbered(graph)
    values = [
        {"po": at, "n": "weight", "v": str(e[2]), "d": "double"} for at, e in enumerate(edges)
    ]
    return json.dumps(
        [
            {"numberVerification": [{"longNumber": 281474976710655}]},
            {"edgeAttributes": values},
            *({"nodes": [{"@id": at, "n": node}]} for node, at in ids.items()),
            {"edges": [{"@id": at, "s": a, "t": b} for at, (a, b, _) in enumerate(edges)]},
        ]
    )


def cx2(graph):
    ids, edges = numbered(graph)
    declared = {"nodes": {"name": {"a": "n"}}, "edges": {"weight": {"a": "k", "v": 2}}}
    return json.dumps(
        [
            {"CXVersion": "2.0", "hasFragments": False},
            {"attributeDeclarations": [declared]},
            {"nodes": [{"id": at, "v": {"n": node}} for node, at in ids.items()]},
            {"edges": [{"s": a, "t": b, "v": {} if w == 2 else {"k": w}} for a, b, w in edges]},
        ]
    )


def gephi_json(graph):
    edges = graph.edges(data=True)
    links = [{"source": a, "target": b, "attributes": data} for a, b, data in edges]
    return json.dumps(
        {"nodes": [{"key": node, "attributes": {}} for node in graph], "edges": links}
    )


def vosviewer(graph):
    ids, edges = numbered(graph, 1)
    items = [{"id": at, "label": node, "weights": {"Links": 1}} for node, at in ids.items()]
    links = [{"source_id": a, "target_id": b, "strength": w} for a, b, w in edges]
    return json.dumps({"network": {"items": items, "links": links}})


def xgmml(graph):
    ids, edges = numbered(graph, 100)
    nodes = "".join(f"<node id='{at}' label={quoteattr(node)}/>\n" for node, at in ids.items())
    links = "".join(
        f'<edge source="{a}" target="{b}"><att name="weight" type="real" value="{w}"/>'
        '<graphics><att name="weight" value="bold"/></graphics></edge>\n'
        for a, b, w in edges
    )
    return f'<?xml version="1.0"?><graph xmlns="http://www.cs.rpi.edu/XGMML">{nodes}{links}</graph>'


def dot(graph):
    nodes = "".join(f"  {quoted(node)};\n" for node in graph)
    edges = graph.edges(data="weight")
    links = "".join(f"  {quoted(a)} -- {quoted(b)} [weight={quoted(w)}]\n" for a, b, w in edges)
    return f"/* made up */\nstrict graph G {{\n  rankdir = LR\n{nodes}{links}}}\n"


def gdf(graph):
    ids, edges = numbered(graph)
    nodes = "".join(f"{at},{quoted(node)},'1,2,3'\n" for node, at in ids.items())
    links = "".join(f"{a},{b},{w}\n" for a, b, w in edges)
    return (
        f"nodedef>name VARCHAR,label VARCHAR,color VARCHAR\n{nodes}"
        f"edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE\n{links}"
    )


def tgf(graph):
    ids, edges = numbered(graph, 1)
    nodes = "".join(f"{at} {node}\n" for node, at in ids.items())
    return nodes + "#\n" + "".join(f"{a} {b} {w}\n" for a, b, w in edges)


def dl_edges(graph):
    links = "".join(f"{a} {b} {w}\n" for a, b, w in numbered(graph, 1)[1])
    labels = ",".join(map(quoted, graph))
    return f"DL n={len(graph)}\nformat = edgelist1\nlabels:\n{labels}\ndata:\n{links}"


def dl_matrix(graph):
    rows = zip(graph, nx.to_numpy_array(graph).tolist(), strict=True)
    body = "".join(f"{quoted(node)} {' '.join(map(str, row))}\n" for node, row in rows)
    return f"dl n {len(graph)} labels embedded\ndata:\n{' '.join(map(quoted, graph))}\n{body}"


def dl_lower_half(graph):
    rows = enumerate(nx.to_numpy_array(graph).tolist())
    body = "".join(" ".join(map(str, row[:at])) + "\n" for at, row in rows)
    labels = "\n".join(map(quoted, graph))
    return (
        f"DL\nN={len(graph)}\nFORMAT = LOWERHALF DIAGONAL ABSENT\nLABELS:\n{labels}\nDATA:\n{body}"
    )


def sif(graph):
    later = {a: [b for b in graph[a] if b > a] for a in graph}
    return "".join("\t".join([a, "pp", *bs] if bs else [a]) + "\n" for a, bs in later.items())


def lgl(graph):
    return "".join(
        f"# {a}\n" + "".join(f"{b} {data['weight']}\n" for b, data in graph[a].items() if b > a)
        for a in graph
    )


def ncol(graph):
    edges = graph.edges(data="weight")
    return "".join(f"{a} {b}\n" if w == 1 else f"{a} {b} {w}\n" for a, b, w in edges)


def generated(generate):
    return lambda graph: "\n".join(generate(graph))


WRITERS = {
    "a.cyjs": cytoscape,
    "flat.cyjs": cytoscape_flat,
    "a.cx": cx,
    "a.cx2": cx2,
    "gephi.json": gephi_json,
    "vos.json": vosviewer,
    "link.json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "a.xgmml": xgmml,
    "a.dot": dot,
    "a.gdf": gdf,
    "a.tgf": tgf,
    "edges.dl": dl_edges,
    "matrix.dl": dl_matrix,
    "half.dl": dl_lower_half,
    "a.sif": sif,
    "a.lgl": lgl,
    "a.ncol": ncol,
    "a.gml": generated(nx.generate_gml),
    "a.graphml": generated(nx.generate_graphml),
    "a.gexf": generated(nx.generate_gexf),
    "a.net": generated(nx.generate_pajek),
    "table.csv": lambda graph: nx.to_pandas_adjacency(graph).to_csv(),
}
