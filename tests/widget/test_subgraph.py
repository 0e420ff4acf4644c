import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget.widget.scene import subgraph


def unpack(packed):
    return np.frombuffer(packed["bytes"], f"<{packed['dtype']}")


@pytest.fixture
def graph():
    graph = nx.barabasi_albert_graph(400, 3, seed=1)
    for a, b in graph.edges:
        graph[a][b]["weight"] = 1 + (a + b) % 4
    return graph


def sent(graph):
    explorer = ppr.PathExplorer(graph, 300, eps_min=1e-3)
    scene = explorer._scene
    nodes = np.array(scene["labels"], int)
    ends = nodes[unpack(scene["earlier"])], nodes[unpack(scene["later"])]
    edges = [(*sorted(pair), w) for *pair, w in zip(*ends, unpack(scene["weights"]), strict=True)]
    among = graph.subgraph(nodes.tolist()).edges(data="weight")
    assert sorted(edges) == sorted((*sorted(pair), w) for *pair, w in among)
    assert np.all(np.diff(unpack(scene["later"]).astype(int)) >= 0)
    assert nodes[: scene["nReached"]].tolist() == list(explorer.path.nodes)
    return explorer.path, set(nodes[scene["nReached"] :].tolist())


def test_the_scene_holds_every_neighbour_of_the_nodes_reached(graph):
    path, others = sent(graph)
    assert len(others) > 20
    assert others == nx.node_boundary(graph, path.nodes)


def test_past_the_limit_it_keeps_those_closest_to_entering(graph, monkeypatch):
    monkeypatch.setattr(subgraph, "_MAX_UNREACHED", 10)
    path, others = sent(graph)
    values = path.values(path.eps[-1])

    def pressure(node):
        inflow = sum(values.get(other, 0) * edge["weight"] for other, edge in graph[node].items())
        return inflow / graph.degree(node, "weight")

    assert len(others) == 10
    left_out = nx.node_boundary(graph, path.nodes) - others
    assert min(map(pressure, others)) >= max(map(pressure, left_out))
