"""Columns are taken in silence only on evidence, and a graph that nobody meant is noticed."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.neighbors import kneighbors_graph

import pprwidget as ppr
from pprwidget.graph.neighbours.files import read_vectors
from tests.graph.helpers import edges_of, expected_edges

PAIRS = list(nx.gnm_random_graph(24, 60, seed=1).edges)
GENES = [(f"g{a}", f"g{b}") for a, b in PAIRS]
TWO_KINDS = [(f"m{a}", f"g{b}") for a, b in PAIRS]


def table(header, row, edges=GENES):
    """`row` is formatted with the ends a and b, the row's number n, and that modulo 2, 3 or 7."""
    rows = (
        row.format(a=a, b=b, n=n, two=n % 2, three=n % 3, seven=n % 7)
        for n, (a, b) in enumerate(edges)
    )
    return "\n".join([header, *rows]).lstrip("\n") + "\n"


@pytest.mark.parametrize(
    ("header", "row", "edges"),
    [
        ("Prot_A,Prot_B", "{a},{b}", GENES),
        ("Prot_A,Prot_B,lab", "{a},{b},lab{seven}", TWO_KINDS),
        ("caller,callee,mast", "{a},{b},m{seven}", GENES),
        ("caller,callee,mast,note,tag", "{a},{b},{three}000,,", PAIRS),
        ("screen,date,bait,prey", "s{two},2024-01-1{seven},{a},{b}", GENES),
        ("wave,giver,taker", "5{two}0,{a},{b}", PAIRS),
        ("record,lab,p,q", "r{n},l{three},{a},{b}", GENES),
        ("p,p name,q,q name,by", "{a},the {a},{b},the {b},me", GENES),
        ("plant,pollinator,visits,season", "{a},{b},{seven},s{two}", TWO_KINDS),
        ("id,subject,predicate,object,source", "e{n},{a},biolink:{seven},{b},x{two}", TWO_KINDS),
        (":TYPE,:START_ID(Gene),:END_ID(Gene)", "T{seven},{a},{b}", TWO_KINDS),
        ("~id,~start_node_id,~end_node_id,~relationship_type,since", "9{n},{a},{b},T,", PAIRS),
        ("~start_node_id,~start_node_labels,~end_node_id,~end_node_labels", "{a},X,{b},X", GENES),
        ("_id,_labels,name,_start,_end,_type\n1,:Gene,x,,,", ",,,{a},{b},T", PAIRS),
        ("score,fusion,interaction,name", "0.{n}1,0.{seven}1,pp,{a} (pp) {b}", GENES),
        (
            "interaction,name,selected,shared interaction,shared name",
            "binds (weakly),,false,binds (weakly),{a} (binds (weakly)) {b}",
            [(f"{a} (human) x", b) for a, b in GENES],
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:Columns \\('p', 'q'\\)")
def test_evidence_settles_the_columns(header, row, edges, either):
    assert edges_of(either(table(header, row, edges))) == expected_edges(edges)


def test_an_edge_name_that_cannot_be_split_is_named(either):
    with pytest.raises(ValueError, match=r"name 'lonely' is not like"):
        either(table("name,interaction", "{a} (pp) {b},pp") + "lonely,pp\n")


@pytest.mark.parametrize(
    ("header", "row", "edges", "other"),
    [
        ("plant,pollinator,site", "{a},{b},s{seven}", TWO_KINDS, "'site'"),
        ("p,q,r", "{a},{b},g{seven}", GENES, "'r'"),
        ("source,target,TF", "db{two},{b},{a}", None, "('target', 'TF')"),
        ("", "{a}\tlikes\t{b}", None, "(0, 2)"),
    ],
)
def test_without_evidence_the_first_columns_are_read_with_a_warning(
    header, row, edges, other, read
):
    content = table(header, row, edges or TWO_KINDS)
    with pytest.warns(UserWarning, match="in doubt|stars|every pair") as caught:
        graph = read(content)
    rows = [line.replace("\t", ",").split(",")[:2] for line in content.splitlines()[bool(header) :]]
    assert edges_of(graph) == expected_edges(rows)
    said = str(caught[0].message)
    assert f"read as {tuple(rows[0])}" in said
    assert other in said.partition("columns=")[2].partition(" or ")[0]
    assert edges_of(read(content, columns=(0, 1))) == expected_edges(rows)


@pytest.mark.parametrize("source", ["db{two}", "db"])
def test_a_source_that_is_a_database_is_no_end(source, either):
    with pytest.warns(UserWarning, match=r"\('TF', 'target'\) were taken.*\('source', 'target'\)"):
        graph = either(table("TF,target,source", "{a},{b}," + source))
    assert edges_of(graph) == expected_edges(GENES)


def test_the_start_of_a_sorted_file_is_no_evidence_against_it(either):
    edges = [(f"p{n // 1500}", f"p{n % 1500 + 2}") for n in range(4000)]
    assert either(table("protein1,protein2,lab", "{a},{b},l{seven}", edges)).n_edges > 3990


def test_a_refusal_names_the_likeliest_columns(either):
    content = table("Record ID,miRNA,Species,Gene,Gene ID", "R{n},{a},human,{b},7{b}", TWO_KINDS)
    with pytest.raises(ValueError, match=r"\('miRNA', 'Gene'\) \(as in 'm0' to 'g\d+'\) or"):
        either(content)


def test_weights_in_doubt(either):
    content = table("from,to,value", "{a},{b},{three}")
    with pytest.warns(UserWarning, match="'value' .* drop 33% of the edges"):
        assert either(content).n_edges == 40
    assert either(content, weight="value").n_edges == 40
    assert either(content.replace("value", "Weight")).n_edges == 40
    content = table("from,to,importance", "{a},{b},1{seven}")
    with pytest.warns(UserWarning, match="weight='importance'"):
        assert not either(content).report.weighted
    assert not either(content, weight=None).report.weighted
    assert either(content.replace("importance", "weight:float")).report.weighted


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([(f"r{n}", f"hub{n % 3}") for n in range(30)], "nothing but stars"),
        ([(f"0.{a}1", f"0.{b}1") for a, b in PAIRS], "look like measurements"),
        ([(f"{a})_({b}", f"{b})_({a}") for a, b in PAIRS[:20]], "unmatched brackets"),
    ],
)
def test_a_graph_that_nobody_meant(edges, message, read, tmp_path):
    content = table("from,to,kind", "{a},{b},k", edges)
    for make in (
        lambda: read(content),
        lambda: read(content, store=tmp_path / "store"),
        lambda: read("\n".join(nx.generate_graphml(nx.Graph(edges)))),
        lambda: ppr.Graph(pd.read_csv(io.StringIO(content))),
    ):
        with pytest.warns(UserWarning, match=message):
            assert message in repr(make())
    assert read(content, columns=("from", "to")).n_edges == ppr.Graph(edges).n_edges


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
@pytest.mark.parametrize("data", [True, False, ["weight"]])
def test_tuples_as_networkx_writes_them(delimiter, data, read):
    grid = nx.grid_2d_graph(["a b", "it's", 3], [(1, 2), 0, 7])
    nx.set_edge_attributes(grid, 2.5, "weight")
    graph = read("\n".join(nx.generate_edgelist(grid, delimiter, data)))
    wanted = ((str(a), str(b), 2.5 if data else 1) for a, b in grid.edges)
    assert edges_of(graph) == expected_edges(wanted)


def test_names_of_two_words_before_a_dict_are_refused(read):
    with pytest.raises(ValueError, match="If labels hold spaces"):
        read("Ann Lee Bo Ek {}\nBo Ek Cy Orr {}\n")


def test_labels_that_all_start_like_comments(read):
    edges = [(f"#{a}", f"#{b}") for a, b in GENES]
    assert edges_of(read(table("Source,Target", "{a},{b}", edges))) == expected_edges(edges)


def test_a_header_that_turns_out_to_be_an_edge_is_warned_of(read):
    body = table("", "{a},{b}", GENES * 40)
    with pytest.warns(UserWarning, match="header=False"):
        read(f"Team A,Team B\n{body}Team B,g1\n")


@pytest.mark.parametrize("k", [3, 5])
def test_saved_indices_of_neighbours(k, read):
    indices = (np.arange(40)[:, None] + [0, 7, 3, 18, 11, 25][: k + 1]) % 40
    content = pd.DataFrame(indices).to_csv(index=False)
    with pytest.raises(ValueError, match="format='adjlist'"):
        read(content)
    wanted = expected_edges((row[0], other) for row in indices.tolist() for other in row[1:])
    assert edges_of(read(content, format="adjlist")) == wanted


def test_distances_to_neighbours_are_warned_of():
    points = np.random.default_rng(0).normal(size=(80, 3))
    distances = kneighbors_graph(points, 5, mode="distance")
    with pytest.warns(UserWarning, match="distances=True"):
        ppr.Graph(distances)
    sizes = {
        ppr.Graph(distances, weight=None).n_edges,
        ppr.Graph(kneighbors_graph(points, 5)).n_edges,
        ppr.Graph.from_similarities(distances, k=5, distances=True).n_edges,
    }
    assert len(sizes) == 1


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "correlation"])
def test_sparse_vectors_far_from_zero(metric):
    random, points = np.random.default_rng(0), np.zeros((120, 200))
    for group in range(10):
        block = np.s_[12 * group : 12 * group + 12, 20 * group : 20 * group + 20]
        points[block] = 1e8 + random.normal(size=(12, 20))
    graphs = (
        ppr.Graph.from_vectors(x, k=3, metric=metric) for x in (points, sparse.csr_array(points))
    )
    assert edges_of(next(graphs)) == edges_of(next(graphs))


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("#word 0.1 0.7 0.3\nw1 0.3 0.1 0.4\nw2 0.5 0.6 0.1\n", ["#word", "w1", "w2"]),
        ("# of 0.1 0.7 0.3\na 0.3 0.1 0.4\nb 0.5 0.6 0.1\n", ["# of", "a", "b"]),
        ("id;vec\n5;0.1|0.7|0.3\n6;0.3|0.1|0.4\n7;0.5|0.6|0.1\n", [5, 6, 7]),
        ("id;vec\na;1|7|3\nb;3|1|4\nc;5|6|1\n", ["a", "b", "c"]),
    ],
)
def test_no_row_of_vectors_is_lost(content, labels, tmp_path):
    (file := tmp_path / "vectors.txt").write_text(content)
    rows = read_vectors(file)
    assert (rows.labels.index.tolist(), rows.values.shape) == (labels, (3, 3))


def test_files_of_nodes_with_one_column(read, tmp_path):
    (file := tmp_path / "nodes.txt").write_text("Id\n1\n2\n3\n")
    assert read("from,to\n1,2\n2,3\n", nodes=file).attributes.shape == (3, 0)
    file.write_text("\n[UNK]\nthe\nof\n")
    graph = ppr.Graph.from_vectors(np.arange(8.0).reshape(4, 2), k=1, nodes=file)
    assert graph.attributes["name"].tolist()[1:] == ["[UNK]", "the", "of"]


def test_an_id_without_its_version_is_the_first_suggestion():
    graph = ppr.Graph([("ENSG141510", "ENSG141510117"), ("ENSG14151017", "ENSG141510.18")])
    with pytest.raises(ValueError, match="Did you mean 'ENSG141510' or"):
        ppr.ppr_push(graph, "ENSG141510.17")
