"""Inputs that are easily taken for another graph: each is read rightly, warned of or refused."""

import io
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import pprwidget as ppr
from tests.graph.helpers import edges_of, expected_edges
from tests.inputs.test_sniff import lines
from tests.released.inputs import gexf, graphml

VERTICES = '*Vertices 3 / 1 "a" / 2 "b" / 3 "c"'
BARBELL = ["pq", "qr", "pr", "rs", "st", "tu", "su"]


@pytest.mark.parametrize(
    "table",
    [
        "site,day,giver,taker / 3,mon,1,2 / 3,mon,1,3 / 3,mon,2,3 / 3,mon,3,4",
        "site,shift,user,friend / 31,am,1,2 / 31,pm,1,3 / 32,am,2,3 / 33,pm,3,4 / 34,am,4,1",
        "school,pupil,buddy / n,1,2 / n,1,3 / n,1,4 / n,2,3 / n,2,4 / n,2,1",
    ],
)
def test_context_columns_do_not_become_the_nodes_in_silence(table, either):
    nodes = tuple(table.partition(" / ")[0].split(",")[-2:])
    with pytest.raises((ValueError, UserWarning), match=re.escape(str(nodes))):
        either(lines(table))


def test_a_few_nodes_from_many_rows_are_warned_of(either):
    body = "".join(
        f"{'xyz'[n % 3]},{'klm'[n % 7 % 3 if n % 3 else 0]},{n},{n + 900}\n" for n in range(500)
    )
    with pytest.warns(UserWarning, match=r"in doubt.*\('one', 'two'\)"):
        either(f"lab,dish,one,two\n{body}")


@pytest.mark.parametrize(
    ("table", "edges"),
    [
        ("pupil,pick 1,pick 2 / a,b,c / b,c, / c,d,a / d,b,", ["ab", "ac", "bc", "cd", "db"]),
        ("id,nn1,nn2,nn3 / 1,2,3,4 / 2,1,3,5 / 3,1,2,5", ["12", "13", "14", "23", "25", "35"]),
    ],
)
def test_a_row_for_each_node(table, edges, read):
    def spelled(graph):
        return {frozenset(map(str, ends)) for ends in edges_of(graph)}

    with pytest.raises(ValueError, match="format='adjlist'"):
        read(lines(table))
    for title, header in (("", "guess"), ("", True), ("Spring term\n", 1)):
        graph = read(title + lines(table), format="adjlist", header=header)
        assert spelled(graph) == set(expected_edges(edges))
    assert len(spelled(read(lines(table), format="adjlist", header=False))) > len(edges)
    with pytest.raises(ValueError, match=r"frame\.set_index"):
        ppr.Graph(pd.read_csv(io.StringIO(lines(table))))


def test_another_column_of_nodes_is_warned_of(either):
    with pytest.warns(UserWarning, match="in doubt.*'second'"):
        either(lines("name,friend,second / a,b,c / b,c,d / c,d,e / d,e,a / e,a,b"))


def test_an_option_that_a_format_ignores_is_warned_of(read):
    with pytest.warns(UserWarning, match="header= is ignored"):
        read("graph { a -- b }", header=True)


@pytest.mark.parametrize(
    "pairs",
    [
        [(a, b) for a in range(4) for b in range(a)],
        [(a, b) for a in range(10) for b in range(10) if a // 5 == b // 5],
        [(a, b) for a in "abcd" for b in "xyz"],
    ],
    ids=["one group", "two groups", "two modes"],
)
def test_a_table_of_all_pairs_is_warned_of(pairs, either):
    body = "".join(f"{a},{b},{at % 2}\n" for at, (a, b) in enumerate(pairs))
    with pytest.warns(UserWarning, match="weight=.*'met'"):
        either(f"from,to,met\n{body}")
    assert either(f"from,to,met\n{body}", weight="met").report.zero_weights_dropped


@pytest.mark.parametrize("mark", ["-1", "-99", "4294967295", "null"])
def test_a_mark_for_no_neighbour_is_warned_of(mark, read, tmp_path):
    body = "".join(f"{n},{n + 1}\n{n},{mark}\n" for n in range(0, 24, 2))
    for store in (None, tmp_path / "store"):
        with pytest.warns(UserWarning, match=f"{mark}'? has 12 neighbours"):
            assert "may stand for no node" in repr(read(f"from,to\n{body}", store=store))


def test_negative_ids_in_general_are_not_warned_of():
    assert not ppr.Graph([(-1, 0), (-1, 1), (-2, -1)]).report.notes


def test_floats_that_have_lost_digits_are_warned_of(read):
    frame = pd.DataFrame({"from": [2**60 + 1, 2**61 + 1], "to": [2.0**61, 2.0**60]})
    narrow = pd.DataFrame({"from": [2**25, 3], "to": [3, 4]}, dtype="float32")
    for data in (frame, narrow, frame.to_numpy().tolist(), nx.Graph([(2.0**60, 1)])):
        with pytest.warns(UserWarning, match="lost digits"):
            ppr.Graph(data)
    with pytest.warns(UserWarning, match="lost digits"):
        read(frame.to_csv(index=False))


@pytest.mark.parametrize("weight", ["weight", None])
def test_stored_zeros_are_counted(weight):
    matrix = sparse.csr_array(([0.0, 0, 2, 0], ([0, 0, 1, 1], [0, 1, 2, 0])), shape=(3, 3))
    report = ppr.Graph(matrix, weight=weight).report
    assert (report.n_edges, report.zero_weights_dropped, report.self_loops_dropped) == (1, 2, 0)


def test_letter_case_is_noted():
    graph = ppr.Graph([("Oak", "elm"), ("OAK", "elm")])
    assert graph.n_nodes == 3
    assert "letter case, such as 'Oak' and 'OAK'" in repr(graph)


def test_names_that_may_be_two_kinds_are_only_warned_of(either):
    with pytest.warns(UserWarning, match="two_mode=True"):
        graph = either(lines("plant_id,pollinator_id / 1,2 / 2,3"))
    assert edges_of(graph) == expected_edges([(1, 2), (2, 3)])
    assert either(lines("plant_id,pollinator_id / 1,2 / 2,3"), two_mode=False).n_nodes == 3
    sides = pd.Index([1, 2], name="player"), pd.Index([1, 2], name="teammate")
    with pytest.warns(UserWarning, match="two_mode=True"):
        assert ppr.Graph(pd.DataFrame([[0, 1], [1, 0]], *sides)).n_nodes == 2


@pytest.mark.parametrize("bad", ["-2", "", "inf"])
def test_a_guessed_weight_is_given_up_but_a_named_one_is_not(bad, either, read, tmp_path):
    table = lines(f"from,to,value / a,b,3 / b,c,{bad} / c,d,0")
    for make in (either, lambda content: read(content, store=tmp_path / "store")):
        with pytest.warns(UserWarning, match=r"unweighted.*'value'.*\('b', 'c'\)"):
            graph = make(table)
        assert edges_of(graph) == expected_edges(["ab", "bc", "cd"])
        assert "not used: 'value'" in repr(graph)
    with pytest.raises(ValueError, match="has weight"):
        either(table, weight="value")


def test_an_id_after_the_given_columns_is_no_weight(read):
    content = lines("k k a 11 b 12 0 z / k k b 12 c 13 0 z / k k a 11 c 13 1 z")
    assert edges_of(read(content, columns=(2, 4))) == expected_edges(["ab", "bc", "ac"])
    assert read(content, columns=(2, 4), weight=5).report.weighted
    with pytest.warns(UserWarning, match="column 3 .* no name"):
        assert not read(lines("k a b 5 z / k c b 6 z"), columns=(1, 2)).report.weighted


@pytest.mark.parametrize(
    ("edges", "spellings"),
    [
        ([(1, 2), (2, 3), (3, "x"), ("3", "x")], [[1], [3, "3", np.int64(3)]]),
        ([("a ", "b"), ("a", "c")], [["a ", "a"]]),
        ([("e\u0301", "b"), ("\xe9", "c\u200b"), ("c", "b")], [["e\u0301", "\xe9"], ["c\u200b"]]),
        ("from,to\n1e+05,7\n100000,8\n", [["1e+05", "100000", 100000], ["7", 7]]),
        ("from,to\na ,e\u0301\n", [["a ", "a"], ["e\u0301", "\xe9"]]),
        (graphml('<edge source="1.0" target="2.0"/>'), [["1.0", 1]]),
        ("from,to\na\xa0b,c\na b,d\n", [["a\xa0b", "a b"]]),
    ],
)
def test_any_spelling_names_its_node(edges, spellings, read, tmp_path):
    graph = read(edges) if isinstance(edges, str) else ppr.Graph(edges)
    graph.save(tmp_path / "store")
    for each in (graph, ppr.Graph.load(tmp_path / "store")):
        for same in spellings:
            assert len({tuple(ppr.ppr_push(each, label).seeds) for label in same}) == 1
        with pytest.raises(ValueError, match="not in the graph"):
            ppr.ppr_push(each, "nobody")


def test_the_masses_of_two_spellings_add_up():
    seeds = ppr.ppr_push([("a ", "b"), ("a", "c")], {"a": 1, "a ": 2, "b": 1}).seeds
    assert seeds == {"a": 0.75, "b": 0.25}


def test_negligible_masses_are_named():
    with pytest.warns(UserWarning, match="masses of 't', 'u' are negligible"):
        ppr.ppr_push(list(map(tuple, BARBELL)), {"p": 1, "q": 0.1, "s": 0, "t": 1e-9, "u": 1e-5})


def test_a_far_outlier_changes_nothing():
    edges = [(*ends, 0.1 if ends == "rs" else 1) for ends in BARBELL]
    wanted = ppr.find_community(edges, "p")
    for weight in (1e-160, 1e-299):
        found = ppr.find_community([*edges, ("u", "far", weight)], "p")
        assert set(found.nodes) == set("pqr")
        assert found.conductance == pytest.approx(wanted.conductance)
    with pytest.raises(ValueError, match=r"such as 'far'.*under 1e-300 to zero"):
        ppr.Graph([*edges, ("u", "far", 1e-320)])
    with pytest.raises(ValueError, match="Rescale"):
        ppr.Graph([("a", "b", 1e-200)])


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ('from,to,text / a,b,"x / #y" / b,c,z', ["ab", "bc"]),
        ('from;to;text / a;b;"x /  / %y;c;z / w" / # a comment / b;c;z', ["ab", "bc"]),
        ('a,b,"x / #y,b,z" / b,a,z / b,c,z', ["ab", "bc"]),
        ("graph { a\xa0b -- c\u3000d\xa0--\xa0e }", [("a\xa0b", "c\u3000d"), ("c\u3000d", "e")]),
        ("a\u3000b pp c / c pp d", [("a\u3000b", "c"), "cd"]),
        ('graph { edge [weight=4] a -- b [weight=""] b -- c }', [("a", "b", 1), ("b", "c", 4)]),
        ('graph { edge [weight=""] a -- b a -- b }', ["ab"]),
        (
            "graph { subgraph s { edge [weight=3] } a -- b subgraph s { b -- c } }",
            [("a", "b", 1), ("b", "c", 3)],
        ),
        (
            "graph { a -- b [key=k weight=2] b -- a [key=k] a -- b [key=m weight=1] }",
            [("a", "b", 3)],
        ),
        ('graph { node [label="\\N"] 0 [name=a] 1 [name=b] 0 -- 1 }', ["ab"]),
        (f"My network / made in 1999 / {VERTICES} / *Edges / 1 2", ["ab"]),
        (f"{VERTICES} / *Edges / 1 2 / *Vertices 3 / 1 / 1 / 2", ["ab"]),
        ("p,q,value / (id),(id),(kg) / 1,2,5 / 2,3,4", [(1, 2, 5), (2, 3, 4)]),
        (f"{VERTICES} / *Arcslist / 1 -2 3", ["ab", "ac"]),
        (f"{VERTICES} / *Arcs / 1 2 h1 0 / 2 3 4 h2 1", [("a", "b", 1), ("b", "c", 4)]),
        (f"*Vector v / *Vertices 3 / 1 / 2 / 2 / *Network n / {VERTICES} / *Edges / 1 3", ["ac"]),
        (
            graphml(
                '<node id="0"><data key="n">a</data><port name="p"><data key="n">x</data></port>'
                '</node><node id="1"><port name="p"/><data key="n">b</data></node>'
                '<edge source="0" target="1"/>'
            ),
            ["ab"],
        ),
    ],
)
def test_corners_of_the_formats(content, edges, read):
    assert edges_of(read(lines(content))) == expected_edges(edges)


def test_a_dot_keyword_ends_at_any_space(read):
    assert read("digraph\xa0G { a -> b }", "a.dot").n_edges == 1


def test_a_dot_edge_of_weight_zero_is_counted(read):
    assert "1 edge of weight zero dropped" in repr(read("graph { a -- b [weight=0] b -- c }"))


@pytest.mark.parametrize(
    ("whole", "each", "names"),
    [
        ("{}", f"*Network {{0}} / {VERTICES} / *Edges / 1 {{1}} / ", "xyz"),
        ("{}", f"{VERTICES} / *Arcs / 1 {{1}} / ", "123"),
        ("<graphml>{}</graphml>", '<graph id="{0}"><edge source="a" target="{2}"/></graph>', "xyz"),
        ("<gexf>{}</gexf>", '<graph><edges><edge source="a" target="{2}"/></edges></graph>', "123"),
    ],
    ids=["pajek", "unnamed pajek", "graphml", "gexf"],
)
def test_the_first_of_several_graphs_is_read_with_a_warning(read, whole, each, names):
    content = lines(whole.format("".join(map(each.format, names, "233", "bcc"))))
    with pytest.warns(UserWarning, match=f"not '{names[1]}', '{names[2]}'.*part="):
        first = read(content)
    assert f"'{names[0]}', is read" in repr(first)
    assert edges_of(first) == edges_of(read(content, part=names[0])) == expected_edges(["ab"])
    assert edges_of(read(content, part=names[1])) == expected_edges(["ac"])
    with pytest.raises(ValueError, match=rf"'w'.*part=, from \['{names[0]}', "):
        read(content, part="w")


def test_pajek_relations_are_parts(read):
    for body, names in (
        ('*Arcs :1 "helps" / 1 2 / *Edges :2 "teases" / 2 3', ["helps", "teases"]),
        ("*Arcs / 1: 1 2 / 2: 2 3", ["1", "2"]),
    ):
        content = lines(f"{VERTICES} / {body}")
        assert f"the relations {str(names)[1:-1]}" in repr(read(content))
        assert edges_of(read(content, part=names[1])) == expected_edges(["bc"])


def test_a_weight_that_changes_takes_its_last_value(read):
    values = "".join(f'<attvalue for="0" value="{w}" start="{w}"/>' for w in (2, 6))
    edge = f'<edge source="a" target="b"><attvalues>{values}</attvalues></edge>'
    declared = '<attributes class="edge"><attribute id="0" title="km" type="float"/></attributes>'
    graph = read(gexf("", edge, declared), weight="km")
    assert edges_of(graph) == expected_edges([("a", "b", 6)])
    assert "changes over time: 'km'" in repr(graph)


@pytest.mark.parametrize("body", ["pattern general / 2 1 / 3 2", "real general / 2 1 5 / 3 2 4"])
def test_a_matrix_market_banner_without_a_size(body, read):
    content = lines(f"%%MatrixMarket matrix coordinate {body}")
    with pytest.raises(ValueError, match="no size line, pass format='edgelist'"):
        read(content)
    assert read(content, format="edgelist").n_edges == 2


@pytest.mark.parametrize(
    "header",
    [
        "Person,Facts, / name,side,age",
        "Person,Facts,Facts / name,side,age",
        ",Facts,Facts / ,side,age / name,,",
        "name,side,age / ,left or right,years",
        "name,side,age / nobody,left,NA",
    ],
)
def test_a_second_header_row_of_attributes(header, read, tmp_path):
    (file := tmp_path / "nodes.csv").write_text(lines(f"{header} / a,left,30 / b,right,40"))
    attributes = read("from,to\na,b\n", nodes=file).attributes
    assert attributes.to_dict("list") == {"side": ["left", "right"], "age": [30, 40]}


@pytest.mark.parametrize(
    ("first", "size"),
    [("protein_1\tpp\tprotein_2", 3), ("geneA\tpp\tgeneB", 3), ("x\tpp\ty", 5), ("u1\tpp\tu2", 5)],
)
def test_a_header_above_sif(first, size, read):
    assert read(lines(f"{first} / a\tpp\tb / b\tpp\tc / c\tpp\ta"), "a.sif").n_nodes == size


def test_no_column_of_attributes_is_lost_for_its_name(read, tmp_path):
    (file := tmp_path / "nodes.csv").write_text(lines("name,x,,x / a,1,2,3 / b,4,5,6"))
    attributes = read("from,to\na,b\n", nodes=file).attributes
    assert attributes.loc["a"].to_dict() == {"x_1": 1, "column_2": 2, "x": 3}


@pytest.mark.parametrize("encoding", ["cp1253", "utf-8", "utf-16"])
def test_the_encoding_applies_to_attributes_too(encoding, read, tmp_path):
    (file := tmp_path / "nodes.csv").write_text("name,town\nΖωή,Δελφοί\n", encoding)  # noqa: RUF001
    edges = "from,to\nΖωή,b\n".encode("cp1253")  # noqa: RUF001
    for store in (None, tmp_path / "store"):
        graph = read(edges, nodes=file, encoding="cp1253", store=store)
        assert graph.attributes["town"].iloc[0] == "Δελφοί"
    if encoding == "cp1253":
        with pytest.raises(ValueError, match=r"nodes=pandas\.read_csv"):
            ppr.Graph([("a", "b")], nodes=file)
