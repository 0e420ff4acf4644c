import csv
import json
import math
import os
from xml.etree import ElementTree

import igraph
import networkx as nx
import openpyxl
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.api.export import excel
from pprwidget.api.export.content import ExportContent
from pprwidget.api.export.formats import export

AWKWARD = ["=1+1", "+SUM(A1)", "@cmd", "-x", "<b>&", 'a,"b"', "007", "NA", "Zoë", "-5"]
SUFFIXES = ["csv", "json", "graphml", "gexf", "txt", "xlsx", "cyjs"]


@pytest.fixture(scope="module")
def whole():
    graph = nx.relabel_nodes(nx.barbell_graph(10, 2), lambda n: AWKWARD[n] if n < 10 else f"n{n}")
    for at, (_, _, data) in enumerate(graph.edges(data=True)):
        data["weight"] = 1 + at % 3 / 2
    for at, node in enumerate(graph):
        graph.nodes[node].update({"team": "=red", "rank": at, "start": 0.5})
        if at % 2:
            graph.nodes[node]["age"] = 30 + at
    return graph


@pytest.fixture(scope="module")
def community(whole):
    return ppr.ppr_path(whole, "007", alpha=0.95, rho=0.5).best


def read_cytoscape(file):
    return nx.cytoscape_graph(json.loads(file.read_text("utf-8")))


def read_excel(file):
    edges = pd.read_excel(file, "Edges", dtype=object, keep_default_na=False)
    return nx.from_pandas_edgelist(edges, edge_attr="weight")


def unflattened(facts):
    return {k: json.loads(v) if k in ("seeds", "edits") else v for k, v in facts.items()}


def read_back(file):
    """The members with their attributes, and the provenance where the format has it."""
    match file.suffix:
        case ".txt":
            return {line: {} for line in file.read_text("utf-8").splitlines()}, None
        case ".csv":
            with file.open(encoding="utf-8-sig", newline="") as stream:
                return {row["node"].removeprefix("'"): row for row in csv.DictReader(stream)}, None
        case ".json":
            document = json.loads(file.read_text("utf-8"))
            return {row["node"]: row for row in document["nodes"]}, document
        case ".graphml" | ".cyjs":
            graph = nx.read_graphml(file) if file.suffix == ".graphml" else read_cytoscape(file)
            return dict(graph.nodes), unflattened(graph.graph)
        case ".xlsx":
            book = openpyxl.load_workbook(file)
            header, *rows = book["Nodes"].values
            members = {row[0]: dict(zip(header, row, strict=True)) for row in rows}
            return members, unflattened({row[0]: row[1] for row in book["Provenance"].values})
    description = ElementTree.parse(file).findtext("{*}meta/{*}description")
    return dict(nx.read_gexf(file).nodes), json.loads(description)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_export_reads_back_with_the_same_conductance(whole, community, suffix, tmp_path):
    community.export(file := tmp_path / f"set.{suffix}")
    members, provenance = read_back(file)
    assert list(members) == community.nodes
    assert set(AWKWARD) <= set(members)
    assert nx.conductance(whole, members, weight="weight") == pytest.approx(community.conductance)
    if suffix != "txt":
        assert sum(float(row["outside"]) for row in members.values()) == community.cut
        assert (int(members["+SUM(A1)"]["age"]), int(members["@cmd"]["attribute_rank"])) == (31, 2)
        assert members["@cmd"].get("age") in (None, "")
    if provenance:
        expected = {"seeds": ["007"], "solver": "ppr_path", "alpha": 0.95, "rho": 0.5}
        expected |= {"eps": pytest.approx(community.eps, rel=1e-15), "verdict": community.verdict}
        expected |= {"pprwidget_version": ppr.__version__}
        assert {name: provenance[name] for name in expected} == expected


READERS = {"graphml": nx.read_graphml, "gexf": nx.read_gexf}
READERS |= {"cyjs": read_cytoscape, "xlsx": read_excel}


@pytest.mark.parametrize(("suffix", "read"), READERS.items())
def test_graph_formats_hold_the_induced_subgraph(whole, community, suffix, read, tmp_path):
    community.export(file := tmp_path / f"set.{suffix}")
    expected = whole.subgraph(community.nodes).edges(data="weight")
    assert nx.utils.edges_equal(read(file).edges(data="weight"), expected)
    ours = ppr.read_graph(file)
    assert (set(ours.labels), ours.to_scipy().nnz) == (set(community), 2 * len(expected))


def test_no_cell_is_a_formula(community, tmp_path):
    community.export(file := tmp_path / "set.csv")
    table = pd.read_csv(file, dtype=str, keep_default_na=False)
    assert {"'=1+1", "'+SUM(A1)", "'@cmd", "'-x", "-5", "007"} <= set(table["node"])
    assert set(table["team"]) == {"'=red"}


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_labels_and_attributes_of_any_type(suffix, tmp_path):
    graph = nx.relabel_nodes(nx.barbell_graph(4, 0), {0: (1, "a"), 2: "1", 3: 2**70})
    values = [[1, 2], pd.Timestamp("2020-01-02"), float("inf"), True]
    nx.set_node_attributes(graph, dict(zip(graph, values, strict=False)), "mixed")
    community = ppr.ppr_path(graph, 1).best
    community.export(file := tmp_path / f"set.{suffix}")
    assert community.size == 4
    assert str(2**70) in (read_back(file)[0] if suffix == "xlsx" else file.read_text("utf-8"))
    if suffix in READERS:
        assert len(read_back(file)[0]) == 4


@pytest.mark.parametrize(
    ("suffix", "cause"),
    [("graphml", "control character"), ("xlsx", "control character"), ("txt", "line break")],
)
def test_a_label_that_a_format_cannot_hold_is_named(suffix, cause, tmp_path):
    community = ppr.ppr_path([("a\x01\n", "b"), ("b", "c")], "a\x01\n").best
    with pytest.raises(ValueError, match=cause):
        community.export(tmp_path / f"set.{suffix}")
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_file(community, tmp_path, monkeypatch):
    (file := tmp_path / "set.csv").write_text("old")

    def full(_):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        community.export(file)
    assert file.read_text() == "old"
    assert list(tmp_path.iterdir()) == [file]


def test_bad_names(community, tmp_path):
    with pytest.raises(ValueError, match=r"\.csv, \.json"):
        community.export(tmp_path / "set.xls")
    with pytest.raises(FileNotFoundError, match="no such folder"):
        community.export(tmp_path / "nowhere" / "set.csv")


def with_attributes(**columns):
    nodes = pd.DataFrame(columns, index=list("abc"))
    return ppr.Community.from_nodes(ppr.Graph(nx.path_graph("abcd"), nodes=nodes), list("abc"))


@pytest.mark.parametrize("suffix", [each for each in SUFFIXES if each not in ("csv", "txt")])
def test_a_given_set_carries_its_verdict_and_its_edits(whole, suffix, tmp_path):
    community = ppr.Community.from_nodes(whole, AWKWARD).edit(add="n10", remove="NA")
    community.export(file := tmp_path / f"set.{suffix}")
    members, provenance = read_back(file)
    assert set(members) == set(community)
    assert provenance["edits"] == [{"action": "edit", "added": ["n10"], "removed": ["NA"]}]
    assert provenance["verdict"] == community.verdict
    assert provenance["reason"][1:] in repr(community)
    assert "eps" not in provenance
    assert {row.get("ppr_value" if suffix == "cyjs" else "value") for row in members.values()} == {
        None
    }


def test_gexf_has_only_what_its_schema_allows(community, tmp_path):
    allowed = {
        "gexf": "version {http://www.w3.org/2001/XMLSchema-instance}schemaLocation",
        "meta": "lastmodifieddate",
        "graph": "defaultedgetype mode",
        "attributes": "class mode",
        "attribute": "id title type",
        "node": "id label",
        "attvalue": "for value",
        "edge": "id source target weight",
    } | dict.fromkeys(("creator", "description", "nodes", "edges", "attvalues"), "")
    community.export(file := tmp_path / "set.gexf")
    root = ElementTree.parse(file).getroot()
    assert [part.tag.partition("}")[2] for part in root] == ["meta", "graph"]
    for element in root.iter():
        assert set(element.attrib) <= set(allowed[element.tag.partition("}")[2]].split())


def test_graphml_keeps_clear_of_the_names_that_igraph_and_gephi_take(tmp_path):
    taken = {name: [7, 8, 9] for name in ("Size", "color", "r", "g", "b")}
    graph = nx.path_graph("abcd")
    for name, values in {
        **taken,
        "id": "pqr",
        "z": "pqr",
        "x": (1, 2, 3),
        "attribute_r": "s",
    }.items():
        nx.set_node_attributes(graph, dict(zip("abc", values, strict=False)), name)
    ppr.Community.from_nodes(graph, list("abc")).export(file := tmp_path / "set.graphml")
    nodes = igraph.Graph.Read_GraphML(str(file)).vs
    assert (nodes["id"], nodes["attribute_id"]) == (list("abc"), list("pqr"))
    assert not {*taken, "z"} & set(nodes.attributes())
    assert nodes["attribute_Size"] == nodes["attribute_attribute_r"] == [7, 8, 9]
    assert nodes["x"] == [1, 2, 3]


@pytest.mark.parametrize(
    ("suffix", "spelling"),
    [("graphml", "Infinity"), ("strict.graphml", "Infinity"), ("gexf", "INF")],
)
def test_infinity_is_spelled_as_the_format_requires_and_nan_is_left_out(suffix, spelling, tmp_path):
    ratios, words = [math.inf, -math.inf, math.nan], ["inf", "-inf", "info"]
    with_attributes(ratio=ratios, word=words).export(file := tmp_path / f"set.{suffix}")
    written = [each.get("value", each.text) for each in ElementTree.parse(file).iter()]
    assert [written.count(each) for each in (spelling, f"-{spelling}", *words)] == [1] * 5
    assert not {"nan", "NaN"} & set(written)
    read = nx.read_gexf(file) if suffix == "gexf" else nx.read_graphml(file)
    columns = [ppr.read_graph(file).attributes["ratio"], [x for _, x in read.nodes(data="ratio")]]
    if suffix != "gexf":
        columns.append(igraph.Graph.Read_GraphML(str(file)).vs["ratio"])
    for column in columns:
        pd.testing.assert_series_equal(pd.Series(list(column)), pd.Series(ratios))


def test_cytoscape_gets_columns_of_one_type_and_no_nesting(tmp_path):
    community = with_attributes(parent=["b", "c", "a"], ratio=[1.5, float("inf"), None])
    community.export(file := tmp_path / "set.cyjs")
    rows = [node["data"] for node in json.loads(file.read_text())["elements"]["nodes"]]
    assert [(row.get("parent"), row["attribute_parent"], row.get("ratio")) for row in rows] == [
        (None, "b", "1.5"),
        (None, "c", "inf"),
        (None, "a", None),
    ]


def test_every_element_for_cytoscape_has_an_id_of_its_own(tmp_path):
    graph = nx.cycle_graph(["e0", "e2", "a"])
    ppr.Community.from_nodes(graph, list(graph)).export(file := tmp_path / "set.cyjs")
    groups = json.loads(file.read_text())["elements"].values()
    assert len({element["data"]["id"] for group in groups for element in group}) == 6


def test_in_excel_text_stays_text_and_no_digit_is_lost(tmp_path):
    texts, day = ["=1+1", "#N/A", "007"], pd.Timestamp("2020-01-02")
    others = {"long": [10**15 + 1, 5, 6], "day": day, "escape": "_x0041_"}
    with_attributes(**{"=A1": texts}, **others).export(file := tmp_path / "set.xlsx")
    sheet = openpyxl.load_workbook(file)["Nodes"]
    assert [(cell.value, cell.data_type) for cell in sheet["F"]] == [
        (text, "s") for text in ("=A1", *texts)
    ]
    found = [sheet[place].value for place in ("G2", "G3", "H2", "I2")]
    assert found == [str(10**15 + 1), 5, day, "_x005F_x0041_"]


def test_labels_that_look_like_excels_escapes_come_back(tmp_path):
    labels = ["a_x0041_", "_x005F_", "_x0041_x0042_", "_x005F_x0041_", "x005F_", "aA"]
    ppr.Community.from_nodes(ppr.Graph(nx.path_graph(labels)), labels).export(tmp_path / "set.xlsx")
    graph = ppr.read_graph(tmp_path / "set.xlsx", nodes=tmp_path / "set.xlsx")
    assert sorted(graph.labels) == sorted(labels)
    assert graph.attributes["degree"].notna().all()


def test_excels_limits_are_errors_but_provenance_runs_on(tmp_path, monkeypatch):
    file, seeds = tmp_path / "set.xlsx", list(range(10_000))
    export(ExportContent({"node": ["a"]}, provenance={"seeds": seeds}), file)
    _, (_, *pieces) = openpyxl.load_workbook(file)["Provenance"].values
    assert json.loads("".join(pieces)) == seeds
    with pytest.raises(ValueError, match="longer than the 32,767"):
        with_attributes(essay="x" * 40_000).export(file)
    monkeypatch.setattr(excel, "_MOST_ROWS", 3)
    with pytest.raises(ValueError, match="nodes need 4 rows"):
        with_attributes(age=1).export(file)
