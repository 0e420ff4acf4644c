"""Seeded properties of every text format, and what each one's specification allows."""

import json
import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from tests.graph.helpers import edges_of, expected_edges
from tests.inputs.writers import WRITERS

WORDS = ["007", "7", "NA", "Zoë", "C#", "a&b", "x<y", "graph", "n1", "O'Neil", "1e5", "名"]
SPACED = ["New York", "Smith, J", "a -- b"]


def random_graph(name, seed):
    random = np.random.default_rng(seed)
    labels = random.permutation(WORDS + SPACED * (not name.endswith(("lgl", "ncol")))).tolist()
    graph = nx.relabel_nodes(nx.gnm_random_graph(len(labels), 16, seed), dict(enumerate(labels)))
    for *_, data in graph.edges(data=True):
        data["weight"] = 1.0 if "sif" in name else float(random.choice([1, 2, 0.25, 5e-05, 3e22]))
    return graph


@pytest.mark.parametrize("name", WRITERS)
def test_a_graph_reads_back_equal(name, read):
    for seed in range(8):
        original = random_graph(name, seed)
        content = WRITERS[name](original).replace("\n", ["\n", "\r\n"][seed % 2])
        is_told_by_content = seed > 3 and name != "a.ncol"
        encoded = content.encode(["utf-8", "utf-8-sig", "utf-16"][seed % 3])
        graph = read(encoded, "download" if is_told_by_content else name)
        assert edges_of(graph) == expected_edges(original.edges(data="weight")), seed
        assert name == "a.ncol" or set(graph.labels) == set(original)


def mutated(content, random):
    pieces = re.findall(r"(?s)\w+|.", content)
    for _ in range(random.integers(1, 4)):
        at, other = random.integers(len(pieces), size=2)
        junk = ["", "[", "]", "{}", "[]", "null", '"', "-1", "9" * 30, "\n", "nan", "<", "#", "²"]
        pieces[at] = random.choice([junk[random.integers(len(junk))], pieces[other]])
    return "".join(pieces[: random.integers(1, len(pieces)) if random.random() < 0.1 else None])


def mutated_json(value, random):
    """Still JSON, but with a part of the wrong type."""
    if not value or not isinstance(value, list | dict) or random.random() < 0.1:
        return [None, [], {}, 3, "x", [[1]], {"id": {}}, True, [{}]][random.integers(9)]
    key = list(value if isinstance(value, dict) else range(len(value)))[random.integers(len(value))]
    value[key] = mutated_json(value[key], random)
    return value


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_mutated_file_gives_a_graph_or_an_error_of_our_own(name, read):
    content, errors = WRITERS[name](random_graph(name, 0)), []
    for seed in range(80):
        random = np.random.default_rng(seed)
        if content[0] in "[{" and seed % 2:
            changed = json.dumps(mutated_json(json.loads(content), random))
        else:
            changed = mutated(content, random)
        try:
            assert read(changed, name).n_nodes > 0
        except ValueError as error:
            errors.append((seed, error))
    assert errors
    assert not [(seed, error.__cause__) for seed, error in errors if error.__cause__]


@pytest.mark.parametrize("format", ["gml", "graphml", "dot", "lgl", "ncol", "pajek"])
def test_what_igraph_writes(format, tmp_path):
    original = nx.les_miserables_graph()
    graph = igraph.Graph.TupleList(original.edges(data="weight"), weights=True)
    graph.vs["label" if format == "dot" else "id" if format == "pajek" else "name"] = graph.vs[
        "name"
    ]
    graph.write(str(file := tmp_path / f"g.{format}"), format)
    assert edges_of(ppr.read_graph(file)) == expected_edges(original.edges(data="weight"))


GRAPHML = '<graphml xmlns:y="y">{}<graph>{}<edge source="a" target="b"/></graph></graphml>'


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("digraph { a -> { b c } -> d }", ["ab", "ac", "bd", "cd"]),
        ("graph { a:p:n -- b, c; size = 3 // d -- e\n}", ["ab", "ac"]),
        (
            'graph { "a" + "b" -- <<i>c</i>> -- "d\\"\\\ne" }',
            [("ab", "<i>c</i>"), ("<i>c</i>", 'd"e')],
        ),
        (
            "GRAPH { {edge [weight=2] a -- b} b -- c [weight=3][k=1] c -- a }",
            [("a", "b", 2), ("b", "c", 3), ("c", "a", 1)],
        ),
        ("strict graph { a -- b [weight=2] b -- a [weight=3] }", [("a", "b", 3)]),
        ("graph { a -- b [weight=2] b -- a [weight=3] }", [("a", "b", 5)]),
        ("graph {\xa0a --\xa0b }", ["ab"]),
        ("graph { subgraph s { a } subgraph s { b } -- c }", ["ac", "bc"]),
        ("dl n=3 format=nodelist1\ndata:\n1 2 3\n2 3\n", [(1, 2), (1, 3), (2, 3)]),
        ("dl n=3 format=nl1b\ndata:\n1 2\n0\n1 1\n", [(1, 2), (3, 1)]),
        ("dl n=9, format=el1\nlabels embedded:\ndata:\na b\nB c\nb c\n", ["ab", "bc"]),
        ("dl n=3 format=upperhalf\ndata:\n0 2 0\n0 3\n0\n", [(1, 2, 2), (2, 3, 3)]),
        ("dl nr=1 nc=2\nrow labels:\na\ncolumn labels:\nx y\ndata:\n1 1\n", ["ax", "ay"]),
        ("dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n", [("left 1", "right 1")]),
        ("*Vertices 3 1\n1 a\n2 x\n3 y\n*Matrix\n1 1\n", ["ax", "ay"]),
        ("a pp b c\nd pd a\ne\n", ["ab", "ac", "da"]),
        ("# a\nb\nc\n# b\nc\n", ["ab", "ac", "bc"]),
        ("1\n2\n3\n#\n1 2 likes it\n2 3\n", [(1, 2), (2, 3)]),
        ("# nodes\n1 2\n2 3\n#\n3 1\n", [(1, 2), (2, 3), (3, 1)]),
        ("nodedef>name\na\nb\nedgedef>node1,node2,weight INT default 4\na,b\n", [("a", "b", 4)]),
        (
            "graph\n[ node [ id 1 ] node [ id 2 ] # [\nedge [ target 1 source 2 value 1E+2 ] ]",
            [(1, 2, 100)],
        ),
        (
            GRAPHML.format('<key id="w" attr.name="weight"><default> 4 </default></key>', ""),
            [("a", "b", 4)],
        ),
        (
            GRAPHML.format("", '<node id="a"><graph><edge source="c" target="d"/></graph></node>'),
            ["ab", "cd"],
        ),
        ('{"nodes": [{"id": 7}, {"id": 9}], "links": [{"source": "7", "target": 9}]}', [(7, 9)]),
        ('{"nodes": [{"id": 7}, {"id": 9}], "links": [{"source": 0, "target": 1}]}', [(7, 9)]),
        ('{"graph": {"nodes": {"a": {}}, "edges": [{"source": "a", "target": "b"}]}}', ["ab"]),
        ('[{"from": "a", "to": "b", "value": 3}]', [("a", "b", 3)]),
    ],
)
def test_corners_of_the_specifications(content, edges, read):
    assert edges_of(read(content)) == expected_edges(edges)


@pytest.mark.parametrize(
    ("content", "attributes"),
    [
        (
            'graph [ node [ id 0 label "a" r Inf s -inf t "&amp;" k 1 k 2 ] ]',
            {"r": np.inf, "s": -np.inf, "t": "&", "k": [1, 2]},
        ),
        ("graph [ node [ id 0 label a r NaN weight<links> 2 ] ]", {"weight<links>": 2}),
        (
            GRAPHML.format(
                '<key id="k" attr.name="on" attr.type="boolean"/><key id="n" attr.name="n" '
                'attr.type="int"/><key id="y" yfiles.type="nodegraphics"/>',
                '<node id="a"><data key="k">\n True\n</data><data key="n"> 3 </data><data key="y">'
                '<y:ShapeNode><y:Geometry x="1" y="2"/><y:NodeLabel>A<y:LabelModel/> </y:NodeLabel>'
                "</y:ShapeNode></data></node>",
            ),
            {"on": True, "n": 3, "x": 1, "y": 2, "label": "A"},
        ),
        (
            '<gexf version="1.3"><graph><attributes class="node"><attribute id="0" title="n" '
            'type="short"><default>4</default></attribute></attributes><nodes><node id="a">'
            '<viz:color hex="#336699"/><viz:position x="1" y="2"/></node></nodes></graph></gexf>',
            {"n": 4, "x": 1, "y": 2},
        ),
        (
            '<graph label="g"><node id="1" label="a"><att name="k" type="list"><att type="integer" '
            'value="5"/></att><graphics x="1" y="2"/></node></graph>',
            {"k": [5], "x": 1, "y": 2},
        ),
        ('graph { node [k=3] a [pos="1,2!"] }', {"k": 3, "x": 1, "y": 2}),
        ('{"nodes": [{"key": "a", "attributes": {"team": "x"}}], "edges": []}', {"team": "x"}),
        (
            '{"elements": {"nodes": [{"data": {"id": "a"}, "position": {"x": 1, "y": 2}}]}}',
            {"x": 1, "y": 2},
        ),
        (
            '[{"nodes": [{"@id": 0, "n": "a"}]}, {"cartesianLayout": [{"node": 0, "x": 1, "y": 2}]}'
            ',{"nodeAttributes": [{"po": 0, "n": "on", "v": "true", "d": "boolean"}]}]',
            {"on": True, "x": 1, "y": 2},
        ),
    ],
)
def test_attributes_and_positions(content, attributes, read):
    assert read(content).attributes.loc["a"].dropna().to_dict() == attributes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("c made up\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ('(tlp "2.3"\n(nodes 0..2)\n(edge 0 0 1))', "Tulip"),
        ("*Node data\nID age\na 3\n*Tie data\nfrom to\na b\n", "VNA"),
        ("<http://a> <http://p> <http://b> .\n", "RDF"),
        ("a\t->\tb\nb\t->\tc\n", r"arrows.*columns=\(0, 2\)"),
        ('<?xml version="1.0"?><sbml/>', "root <sbml>"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5"),
        ("dl n=2 format=blockmatrix\ndata:\n", "'blockmatrix' is not read"),
        ("dl n=2 nm=2\ndata:\n0 1 1 0 0 0 0 0", r"part=, from \['1', '2'\]"),
        ("a\tpp\tb\t0.5\nb\tpp\tc\t0.7\n", r"columns=\(0, 2\)"),
        ("1: 2 3\n2: 3 4\n", "colons"),
        ("*Vertices 1\n1 a " + " ".join(f"k{n} 1" for n in range(6000)), "different attributes"),
        ("# 1\n2 3\n# 2\n3 1\n", "format='lgl'"),
        ("graph { a } graph { b }", "more than one graph"),
        ("graph { 1a -- b }", "Line 1.*quotes"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "node 2, which is not declared"),
        ("graph [" + "a [" * 10**5, "nested more than 100"),
        ("graph {" + "{" * 10**5, "nested more than 100"),
        ("[" * 10**5, "nested more than 100"),
        (
            "graph { {"
            + " ".join(map(str, range(2000)))
            + "} -- {"
            + " ".join(map(str, range(2000)))
            + "} }",
            "stand for more",
        ),
        (
            "graph [" + "".join(f"node [ id {n} k{n} 1 ]" for n in range(6000)) + "]",
            "different attributes",
        ),
    ],
    ids=lambda value: repr(value[:16]),
)
def test_refusals_name_their_cause(content, message, read):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_a_part_is_chosen_by_name(read):
    content = "dl n=2 nm=2\nmatrix labels:\nwork play\ndata:\n0 1 1 0\n0 5 5 0"
    assert edges_of(read(content, part="play")) == {frozenset((1, 2)): 5}


@pytest.mark.parametrize("suffix", ["csv", "csv.zip", "xlsx", "parquet", "npz", "graphml", "gml"])
def test_a_part_that_names_nothing_is_an_error(suffix, tmp_path):
    frame, file = pd.DataFrame({"from": [1], "to": [2]}), tmp_path / f"g.{suffix}"
    writers = {
        "xlsx": frame.to_excel,
        "parquet": frame.to_parquet,
        "npz": lambda file: np.savez(file, A=np.ones((2, 2))),
        "graphml": lambda file: nx.write_graphml(nx.path_graph(2), file),
        "gml": lambda file: nx.write_gml(nx.path_graph(2), file),
    }
    writers.get(suffix, frame.to_csv)(file)
    assert ppr.read_graph(file).n_edges == 1
    with pytest.raises(ValueError, match=r"holds no \S+ 'Links'"):
        ppr.read_graph(file, part="Links")
