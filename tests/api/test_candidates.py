import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.cli import main
from tests.reference import random_matrix


@pytest.mark.parametrize("weighted", [False, True])
def test_the_scores_are_pagerank_over_the_root_of_the_degree(weighted):
    matrix, seeds = random_matrix(2, weighted=weighted), [0, 40, 41]
    graph = nx.from_scipy_sparse_array(matrix)
    degrees = pd.Series(dict(graph.degree(weight="weight")))
    roots = np.sqrt(degrees / matrix.data.mean())
    pagerank = nx.pagerank(graph, 0.85, roots[seeds].to_dict(), tol=1e-12, max_iter=1000)
    expected = (pd.Series(pagerank) / roots).drop(seeds)
    table = ppr.rank_candidates(matrix, seeds, limit=15)
    assert list(table) == ["score", "seed_ties", "degree"]
    assert table["score"].tolist() == pytest.approx(expected.nlargest(15).tolist(), rel=0.02)
    assert table["score"].tolist() == pytest.approx(expected[table.index].tolist(), rel=0.02)
    assert table["degree"].tolist() == pytest.approx(degrees[table.index].tolist())
    assert table["seed_ties"].tolist() == [len({*graph[n]} & {*seeds}) for n in table.index]
    assert ppr.rank_candidates(matrix, seeds[::-1], limit=15).equals(table)


def test_among_and_exclude_only_filter(nested):
    everyone = ppr.rank_candidates(nested, [0, 1], limit=1000)
    is_odd = np.arange(nested.n_nodes) % 2 == 1
    for among in (is_odd, nested.labels[is_odd].tolist()):
        table = ppr.rank_candidates(nested, [0, 1], limit=10, exclude=[3], among=among)
        assert table.index.tolist() == [n for n in everyone.index if n % 2 and n != 3][:10]


def test_rare_candidates_are_searched_for_beyond_the_first_depth():
    graph = ppr.Graph(nx.random_regular_graph(6, 30_000, seed=0))
    assert len(ppr.rank_candidates(graph, 0, among=range(1, 30_000, 1_000))) == 30


def test_attributes_follow_and_never_replace_our_columns():
    nodes = pd.DataFrame({"score": [7, 8, 9], "rank": list("xyz")}, index=list("abc"))
    table = ppr.rank_candidates(ppr.Graph([("a", "b"), ("b", "c")], nodes=nodes), "a")
    assert list(table) == ["score", "seed_ties", "degree", "attribute_score", "rank"]
    assert table["attribute_score"].to_dict() == {"b": 8, "c": 9}


def test_odd_and_bad_input():
    graph = nx.Graph([(0, 1), (2, 3), (3, 4)])
    graph.add_node(5)
    assert set(ppr.rank_candidates(graph, [0, 2]).index) == {1, 3, 4}
    assert ppr.rank_candidates(graph, [0, 1]).empty
    for seeds, options, message in [
        ([], {}, "no seeds"),
        ([0, 5], {}, "5 has no edges"),
        (0, {"exclude": 0}, "both a seed and excluded"),
        (0, {"among": []}, "selects no node"),
        (0, {"among": [9]}, "9 is not in the graph"),
        (0, {"limit": 0}, "limit must be"),
    ]:
        with pytest.raises(ValueError, match=message):
            ppr.rank_candidates(graph, seeds, **options)


def test_the_shell_gives_the_same(nested, tmp_path, capsys):
    nested.save(store := tmp_path / "store")
    (among := tmp_path / "among.txt").write_text("\n".join(map(str, range(2, 60))))
    flags = ["--seed", "0", "--exclude", "3", "--limit", "5", "--among", str(among)]
    assert main(["candidates", str(store), *flags]) == 0
    written = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col="node")
    expected = ppr.rank_candidates(nested, 0, exclude=3, limit=5, among=range(2, 60))
    assert written["score"].to_dict() == pytest.approx(expected["score"].to_dict())


def test_the_fanconi_complex_leads(shared):
    seeds = ["FANCA", "FANCC", "FANCD2", "FANCG", "FANCL", "BRCA2"]
    table = ppr.rank_candidates(shared / "named" / "iref.txt.gz", seeds, limit=6)
    assert {"FANCB", "FANCE", "FANCF", "FANCM"} <= set(table.index)
