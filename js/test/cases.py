"""Write cases.json: saved pages, and what Python says of sets on them. `npm test` runs it."""

import json
import re
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import pprwidget as ppr
from pprwidget._display import percent
from pprwidget.api.community import labelled_set_of
from pprwidget.community.chance import list_test
from pprwidget.community.edge import has_edge

warnings.filterwarnings("ignore", "Rounding may")  # the graph with one tiny weight
random = np.random.default_rng(0)


def with_attributes(graph):
    for at, (_, data) in enumerate(graph.nodes(data=True)):
        data.clear()
        data["team"] = ["=1+1", 'a "b", c', "é\n", "-5", "team 4"][at // 20 % 5] if at % 9 else None
        data["income"] = 1_264_070 + 997.5 * (at + random.integers(30))
        data["dose"] = random.normal(at / 40) * 1e-5
    return graph


def graphs():
    weighted = nx.planted_partition_graph(4, 20, 0.5, 0.03, seed=1)
    for _, _, data in weighted.edges(data=True):
        data["weight"] = random.lognormal(0, 2)
    # The page must tell a whole component from the whole graph, however little lies outside.
    tiny = nx.complete_graph(6)
    tiny.add_edge(6, 7, weight=1e-9)
    # The light edges are lost in a heavy node's degree, and one of them leaves the page's nodes.
    chain = nx.disjoint_union_all([nx.complete_graph(5)] * 3)
    nx.set_edge_attributes(chain, 1e9, "weight")
    chain.add_weighted_edges_from([(4, 5, 1e-9), (9, 10, 3e-9)])
    yield "novel", nx.les_miserables_graph(), "Fantine"
    yield "groups", with_attributes(nx.planted_partition_graph(5, 20, 0.4, 0.02, seed=0)), 1
    yield "weighted groups", with_attributes(weighted), 1
    yield "random", nx.gnm_random_graph(120, 400, seed=0), 0
    yield "tree", nx.balanced_tree(2, 5), 20
    yield "components", nx.disjoint_union(nx.complete_graph(5), nx.karate_club_graph()), 0
    points = random.normal(size=(2000, 3)) + 2.5 * (np.arange(2000) < 40)[:, None]
    terms = pd.DataFrame({"term": np.arange(2000) // 40 + 0.5})
    yield "neighbours", ppr.Graph.from_vectors(points, metric="euclidean", nodes=terms), 0
    # The path ends soon after the first group, so its edge is found among the neighbours.
    yield "dense", nx.planted_partition_graph(8, 60, 0.9, 0.004, seed=0), 0
    yield "nearly all", nx.Graph((a, b, {"weight": 1} | d) for a, b, d in tiny.edges(data=True)), 0
    yield "light edges", chain, 0


def headline(rows, size):
    """The first notable row of a make-up, such as "95% have department = 16". Empty if none.

    The share is of all `size` members, also of those for whom the attribute is blank.
    """
    notable = rows[(rows["q"] < 0.01) & (rows["count"] / size >= 0.3)]
    if notable.empty:
        return ""
    row = notable.iloc[0]
    share, attribute, value = percent(row["count"] / size), str(row["attribute"]), str(row["value"])
    if value.lower().startswith(f"{attribute.lower()} "):
        return f"{share} are in {value}"
    if same := re.fullmatch(r"(?:above|below) \S+ \(all (\S+)\)", value):
        value = same[1]
    is_range = value.startswith(("above ", "below "))
    return f"{share} have {attribute}{' ' if is_range else ' = '}{value}"


def described(community, folder):
    makeup, labelled = community.makeup(), labelled_set_of(community)
    own = community.to_frame().nunique()
    for at in makeup.index[makeup["attribute"].map(own) == 1]:  # the page words this more briefly
        if isinstance(value := makeup.at[at, "value"], str):
            makeup.at[at, "value"] = value.replace("(median ", "(all ")
    test = list_test(random.choice([1e-9, 0.5]), 5)
    of_list = replace(labelled, node_set=replace(labelled.node_set, list_test=test))
    community.export(file := folder / "set.csv")
    return {
        "labels": list(map(str, community)),
        "figures": [community.cut, community.volume, np.nan_to_num(community.conductance, nan=-1)],
        "explanation": labelled.explanation(),
        "hasEdge": bool(has_edge(labelled.node_set)),
        "listTest": {"beatsChance": bool(test.beats_chance), "sentence": test.sentence},
        "ofList": of_list.judgement._asdict(),
        "makeup": makeup.astype({"value": str}).to_dict("records"),
        "headline": headline(makeup, len(community)),
        "csv": file.read_bytes().decode(),
    }


def case(name, graph, seed, folder):
    explorer = ppr.PathExplorer(graph, seed, eps_min=1e-4)
    labels = {str(label): label for label in explorer.path.graph.labels.tolist()}
    # Keeping a set from elsewhere puts its nodes in the page.
    explorer.seeds = list(labels.values())[-1]
    explorer.keep("elsewhere")
    explorer.seeds = seed
    explorer.keep("answer")
    explorer.save_html(file := folder / "page.html")
    page = json.loads(re.search(r'id="ppr-state">(.*?)</script>', file.read_text("utf-8"))[1])
    path, sets = explorer.path, []
    held = [labels[each] for each in page["scene"]["labels"]]
    for size in np.unique(np.geomspace(1, len(path.nodes), 25).round().astype(int)).tolist():
        cut = path.community(path.eps[-1], size=size)
        moved = [held[at] for at in random.choice(len(held), 3, replace=False) if held[at] != seed]
        add, remove = ([each for each in moved if (each in cut) == side] for side in (False, True))
        edit = {"add": list(map(str, add)), "remove": list(map(str, remove))}
        edited = described(cut.edit(add=add, remove=remove), folder)
        sets.append({"size": size, "cut": described(cut, folder), "edit": edit, "edited": edited})
    return {"name": name, "page": page, "sets": sets}


with tempfile.TemporaryDirectory() as scratch:
    cases = [case(*each, Path(scratch)) for each in graphs()]
Path(__file__).with_name("cases.json").write_text(json.dumps(cases, allow_nan=False))
