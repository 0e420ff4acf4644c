"""Neighbour graphs, against SciPy's table of all distances."""

import json
import sys
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.datasets import load_digits, load_iris, load_wine

import pprwidget as ppr
from pprwidget.graph.neighbours import approximate, vectors
from pprwidget.graph.neighbours.exact import Points

from_vectors, from_similarities = ppr.Graph.from_vectors, ppr.Graph.from_similarities


def nearest(distances, k):
    distances = np.array(distances, float)
    np.fill_diagonal(distances, np.inf)
    return np.argsort(distances, axis=1, kind="stable")[:, :k]


def expected(distances, k):
    return {frozenset((i, j)) for i, row in enumerate(nearest(distances, k).tolist()) for j in row}


def edges(graph):
    return set(map(frozenset, np.transpose(graph.to_scipy().nonzero()).tolist()))


def noise(*shape):
    return np.random.default_rng(0).normal(size=shape)


def blobs(size, width=8):
    random = np.random.default_rng(0)
    return 2 * noise(30, width)[random.integers(30, size=size)] + random.normal(size=(size, width))


@pytest.mark.parametrize("metric", vectors.METRICS)
@pytest.mark.parametrize("dtype", ["f8", "f4"])
def test_each_metric(metric, dtype):
    points = (noise(1100, 21) + 0.5).astype(dtype)
    before = points.copy()
    graph = from_vectors(points, metric=metric)
    assert edges(graph) == expected(cdist(points, points, metric), 10)
    assert not graph.report.weighted
    assert np.array_equal(points, before)


@pytest.mark.parametrize("metric", vectors.METRICS)
@pytest.mark.parametrize("density", [0.1, 0.5])
def test_sparse_rows(metric, density):
    points = sparse.coo_matrix(sparse.random_array((1100, 200), density=density, rng=0))
    dense = points.toarray()
    graph = from_vectors(points, k=4, metric=metric)
    assert edges(graph) == expected(cdist(dense, dense, metric), 4)


@pytest.mark.parametrize("factor", [1e-200, 1e200])
@pytest.mark.parametrize("metric", vectors.METRICS)
def test_the_unit_does_not_matter(factor, metric):
    points = noise(60, 5)
    graph = from_vectors(points * factor, k=3, metric=metric)
    assert edges(graph) == expected(cdist(points, points, metric), 3)


def test_tight_groups_far_apart_lose_nothing_to_rounding():
    points = noise(600, 3) + 1e9 * (np.arange(600) % 2)[:, None]
    assert edges(from_vectors(points)) == expected(cdist(points, points), 10)


@pytest.mark.parametrize("k", [1, 7, 699])
def test_ties_go_to_the_earlier_row(k):
    points = np.random.default_rng(0).integers(3, size=(700, 5))
    truth = nearest(cdist(points, points), k)
    assert np.array_equal(Points(points.astype(float)).nearest(k).rows, truth)
    rows = np.arange(3, 700, 9)
    assert np.array_equal(Points(points.astype(float)).nearest_to(rows, k).rows, truth[rows])


def test_the_digits_keep_their_graph():
    images = load_digits().data
    assert edges(ppr.datasets.digits()) == expected(cdist(images, images, "sqeuclidean"), 5)


@pytest.fixture
def approximately(monkeypatch):
    monkeypatch.setattr(vectors, "MAX_EXACT_ROWS", 100)


@pytest.mark.parametrize("route", ["exact", "approximate", "sparse", "distances"])
@pytest.mark.parametrize("copies", [2, 40])
def test_equal_rows_stay_joined(route, copies, request):
    points = blobs(3000 if route == "approximate" else 300)
    equal = np.arange(copies) * 7
    points[equal] = points[0]
    if route == "approximate":
        request.getfixturevalue("approximately")
    if route == "sparse":
        points = sparse.hstack([sparse.csr_array(points), sparse.csr_array((300, 500))])
    if route == "distances":
        graph = from_similarities(cdist(points, points), k=3, distances=True)
    else:
        graph = from_vectors(points, k=3)
    assert ("approximate" in repr(graph)) == (route == "approximate")
    assert graph.subgraph(equal).report.n_components == 1


@pytest.mark.parametrize(("n_others", "place"), [(100, 0), (100, 9), (300, 9)])
@pytest.mark.parametrize("seed", [0, 399])
def test_equal_rows_are_found_though_they_are_most_of_the_data(n_others, place, seed):
    points = np.vstack([np.full((400, 8), place), noise(n_others, 8)])
    assert sorted(ppr.find_community(from_vectors(points), seed).nodes) == list(range(400))


def test_each_of_two_like_groups_is_found():
    graph = from_vectors(noise(31, 5) + 20 * (np.arange(31) % 2)[:, None])
    for seed in (0, 1):
        assert sorted(ppr.find_community(graph, seed).nodes) == list(range(seed, 31, 2))


@pytest.mark.filterwarnings("ignore:The scale of column")
@pytest.mark.parametrize("metric", vectors.METRICS)
@pytest.mark.parametrize("share", [1, 0.3])
def test_a_timestamp_among_sparse_columns(metric, share):
    points = sparse.random_array((150, 200), density=0.1, rng=0).toarray()
    points[: int(150 * share), 7] = 1.7e9
    exact = points.astype(np.longdouble)
    exact -= exact.mean(axis=1, keepdims=True) * (metric == "correlation")
    exact /= 1 if metric == "euclidean" else np.sqrt((exact**2).sum(axis=1, keepdims=True))
    distances = np.array([((exact - row) ** 2).sum(axis=1) for row in exact])
    assert edges(from_vectors(sparse.csr_array(points), k=4, metric=metric)) == expected(
        distances, 4
    )


@pytest.mark.parametrize("size", [140, 142, 143])
def test_a_constant_sparse_column_swamps_nothing(size):
    points = sparse.random_array((size, 200), density=0.1, rng=0)
    stamped = sparse.hstack([points, np.full((size, 1), 1.7e9 + 0.1)])
    assert edges(from_vectors(stamped)) == edges(from_vectors(points))


def test_rows_with_nothing_in_common_are_not_joined():
    counts = np.kron(np.eye(40), [[1, 2], [2, 1], [1, 1]])
    for data in (counts, sparse.csr_array(counts)):
        graph = from_vectors(data, metric="cosine")
        assert (graph.report.n_components, graph.n_edges) == (40, 120)
        assert "120 rows shared a column with fewer than 10" in repr(graph)


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("is_clustered", [True, False])
def test_the_recall_holds_on_easy_and_hard_data(approximately, is_clustered, metric):
    points = blobs(3000) if is_clustered else noise(3000, 50)
    graph = from_vectors(points, metric=metric)
    truth = nearest(cdist(points, points, metric), 10)
    assert graph.to_scipy()[np.arange(3000).repeat(10), truth.ravel()].mean() >= 0.95
    assert ("approximate" in repr(graph)) == is_clustered


def test_the_stated_recall_is_the_true_one():
    points = blobs(4000, 12)
    found, recall = approximate.approximate_nearest(Points(points), 10)
    truth = nearest(cdist(points, points), 10)
    true_recall = (found.rows[:, :, None] == truth[:, None, :]).sum() / truth.size
    assert 0.95 <= true_recall < 1
    assert recall == pytest.approx(true_recall, abs=0.015)


def test_rows_for_which_the_index_finds_too_few_are_searched_exactly(monkeypatch):
    points = Points(blobs(3000))
    index = approximate.build_index(points.centred)

    def search(queries, k, whole=index.search):
        distances, found = whole(queries, k)
        found[(queries == points.centred[77]).all(axis=1), 4:] = -1  # as Faiss marks them
        return distances, found

    index.search = search
    monkeypatch.setattr(approximate, "build_index", lambda _: index)
    found, _ = approximate.approximate_nearest(points, 10)
    truth = cdist(points.values[[77]], points.values)[0].argsort()[1:11]
    assert found.rows[77].tolist() == truth.tolist()


def test_the_threads_do_not_change_the_graph(approximately):
    import faiss

    before, graphs = faiss.omp_get_max_threads(), []
    try:
        for threads in (1, 3):
            faiss.omp_set_num_threads(threads)
            graphs.append(from_vectors(blobs(4000, 12)))
    finally:
        faiss.omp_set_num_threads(before)
    assert "approximate" in repr(graphs[0])
    assert edges(graphs[0]) == edges(graphs[1])


def test_without_the_extra_the_search_is_exact(approximately, monkeypatch):
    monkeypatch.setitem(sys.modules, "faiss", None)
    points = blobs(300)
    with pytest.warns(UserWarning, match="pip install faiss-cpu"):
        assert edges(from_vectors(points)) == expected(cdist(points, points), 10)


@pytest.mark.parametrize("is_sparse", [False, True])
def test_no_array_holds_every_pair(is_sparse):
    size = 7000
    points = sparse.random_array((size, 300), density=0.02, rng=0) if is_sparse else noise(size, 5)
    from_vectors(points.tocsr()[:20] if is_sparse else points[:20])  # compiles
    tracemalloc.start()
    from_vectors(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size**2  # a byte for each


@pytest.fixture
def table():
    frame = pd.DataFrame(noise(30, 3), [f"cell {at}" for at in range(30)], ["a", "b", "c"])
    return frame.assign(kind=["x", "y"] * 15, batch=pd.Categorical([1, 2, 3] * 10))


def test_a_table_gives_labels_and_attributes(table):
    points = table[["a", "b", "c"]]
    graph = from_vectors(table, k=3, nodes=pd.DataFrame({"age": range(30)}, table.index[::-1]))
    assert edges(graph) == expected(cdist(points, points), 3)
    assert graph.labels.tolist() == table.index.tolist()
    assert graph.attributes.loc["cell 1"].to_dict() == {"kind": "y", "batch": 2, "age": 28}


@pytest.mark.parametrize(
    "convert",
    [
        lambda x: x.tolist(),
        np.asfortranarray,
        lambda x: pd.DataFrame(x).astype("Float64"),
        lambda x: pd.DataFrame(x).astype(object),
        lambda x: pd.DataFrame(x).astype(pd.SparseDtype(float, 0)),
        lambda x: pd.DataFrame({"price": np.arange(len(x)) * 1e3, "embedding": list(x)}),
        lambda x: pd.Series(x.tolist()),
        lambda x: pd.DataFrame({"batch of one": x[:, None, :].tolist()}),
        lambda x: pd.DataFrame({"text": map(str, x.tolist()), "kind": "a"}),
        lambda x: pl.DataFrame(x),
        lambda x: pl.DataFrame({"embedding": x}),
        lambda x: pl.DataFrame({"embedding": x.tolist()}).to_arrow(),
    ],
)
def test_kinds_of_input(convert):
    points = noise(30, 4)
    assert edges(from_vectors(convert(points), k=3)) == expected(cdist(points, points), 3)


def test_a_filtered_table_keeps_its_row_numbers():
    graph = from_vectors(pd.DataFrame(noise(30, 2)).iloc[10::2], k=2)
    assert graph.labels.tolist() == list(range(10, 30, 2))
    assert 28 in ppr.ppr_path(graph, 28).seeds


def with_cell(data, at, value):
    data = data.copy()
    (data.iloc if isinstance(data, pd.DataFrame) else data)[at] = value
    return data


def wide(points):
    return sparse.csr_array(np.pad(points, ((0, 0), (0, 200))))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (with_cell(noise(20, 3), (7, 1), np.nan), {}, "Row 7 has NaN in column 1"),
        (wide(with_cell(noise(20, 3), (7, 1), -np.inf)), {}, "Row 7 has -inf in column 1"),
        (np.ma.masked_equal(with_cell(noise(20, 3), (4, 2), 9), 9), {}, "Row 4 has NaN"),
        (with_cell(noise(20, 3), 5, 0), {"metric": "cosine"}, "Row 5 is all zeros"),
        (wide(with_cell(noise(20, 3), 5, 0)), {"metric": "cosine"}, "Row 5 is all zeros"),
        (with_cell(noise(20, 3), 6, 0.1), {"metric": "correlation"}, "Row 6 has the same value"),
        (noise(10, 3), {}, "k is 10, but there are only 10 rows"),
        (noise(40_000, 1), {"k": 30_000}, "limit is 100,000,000. Pass a k of at most 2,500"),
        (pd.Series(["[1.5 2.5 ... 3.5]"] * 20), {}, "column 0 were cut short"),
        (pd.Series(["[1, 2]"] * 20 + ["[1]"]), {}, "Row 20 of column 0 has 1 numbers"),
        (noise(20, 3), {"k": 0}, "k must be a whole number"),
        (noise(20, 3), {"metric": "l2"}, "metric must be 'euclidean'"),
        (noise(20, 3), {"labels": range(3)}, "needs 20"),
        (noise(20, 3, 3), {}, "reshape"),
        (noise(20, 0), {}, r"shape is \(20, 0\)"),
        (noise(20, 3) * 1j, {}, "real numbers"),
        ([[1, 2], [3]], {}, "equally long"),
        (pd.Series([[1, 2], [3, 4], None]), {}, "Row 2 of column 0 has 0 numbers"),
        (pd.DataFrame({"a": ["x", "y"]}), {}, "no column of numbers"),
        (pd.DataFrame(noise(20, 3), ["a"] * 20), {}, "'a' twice"),
        ("cells.csv", {}, "not a file"),
        (None, {}, "not NoneType"),
    ],
)
def test_bad_vectors(data, options, message):
    with pytest.raises(ValueError, match=message):
        from_vectors(data, **options)


def test_an_error_names_the_label_and_the_column(table):
    with pytest.raises(ValueError, match=r"Row 3 \('cell 3'\) has NaN in column 'b'"):
        from_vectors(with_cell(table, (3, 1), np.nan))


def test_a_swamping_column_is_named(table):
    wine = load_wine(as_frame=True).data
    with pytest.warns(UserWarning, match="column 'proline' swamps"):
        from_vectors(wine)
    with pytest.warns(UserWarning, match="column 'km' swamps"):
        from_vectors(table.assign(km=np.arange(30) * 10))
    from_vectors((wine - wine.mean()) / wine.std())
    from_vectors(load_iris().data)
    from_vectors(table.assign(year=2024.1))


@pytest.mark.parametrize(
    "spell",
    [
        str,
        repr,
        lambda row: str(list(row)),
        lambda row: str([row.tolist()]),
        lambda row: repr(row.astype("f4")),
        lambda row: "|".join(map(str, row)),
        lambda row: ",".join(map(str, row)),
        lambda row: ";".join(map(str, row)).replace(".", ","),
    ],
)
def test_vectors_as_text(spell):
    points = noise(30, 12)
    table = pd.DataFrame({"pages": range(30), "vector": map(spell, points)})
    with pytest.warns(UserWarning, match="'vector' holds vectors as text.*distances: 'pages'"):
        assert edges(from_vectors(table, k=3)) == expected(cdist(points, points), 3)


def test_a_few_numbers_as_text_do_not_replace_the_columns(table):
    truth = edges(from_vectors(table))
    with pytest.warns(UserWarning, match="Left out of the distances: 'place'"):
        assert edges(from_vectors(table.assign(place="51.5, -0.1"))) == truth
    assert edges(from_vectors(table.assign(phone="20 7946 958", day="2020-01-02"))) == truth


def test_a_numbered_id_is_not_a_coordinate(table):
    truth = edges(from_vectors(table))
    for name in ("Unnamed: 0", "gene_id"):
        with pytest.warns(UserWarning, match=f"as ids: '{name}'"):
            assert edges(from_vectors(table.assign(**{name: range(30)}))) == truth
    with pytest.warns(UserWarning, match="'nr' looks like ids"):
        from_vectors((10 * table[["a", "b"]]).reset_index(drop=True).reset_index(names="nr"))


def test_doubtful_columns_are_pointed_out(table):
    with pytest.warns(UserWarning, match="'target' may be classes"):
        iris = from_vectors(load_iris(as_frame=True).frame)
    assert "whole numbers in 'target' count too" in repr(iris)
    with pytest.warns(UserWarning, match="Column 'a' holds numbers as text"):
        from_vectors(with_cell(table.astype({"a": str}), (0, 0), "?"))


@pytest.mark.parametrize("convert", [np.array, sparse.coo_array, pd.DataFrame])
def test_similarities_and_distances(convert):
    points = noise(1100, 12)
    correlations, distances = np.corrcoef(points), cdist(points, points)
    assert edges(from_similarities(convert(correlations))) == expected(-correlations, 10)
    assert edges(from_similarities(convert(-distances), k=3)) == expected(distances, 3)
    graph = from_similarities(convert(distances), k=3, distances=True)
    assert edges(graph) == expected(distances, 3)


@pytest.mark.parametrize("convert", [np.array, sparse.csr_array])
def test_a_similarity_of_zero_is_no_edge(convert):
    table = np.kron(np.eye(5), np.ones((3, 3)))
    table[0, 14] = table[14, 0] = -1
    graph = from_similarities(convert(table), k=4)
    assert (graph.report.n_components, graph.n_edges) == (5, 15)
    assert from_similarities(convert(np.eye(6)), k=2).n_edges == 0


@pytest.mark.parametrize(
    "halve",
    [np.tril, np.triu, sparse.triu, lambda table: np.where(np.tri(len(table)), table, np.nan)],
)
def test_one_triangle_is_enough(halve):
    distances = cdist(noise(30, 4), noise(30, 4))
    graph = from_similarities(halve(distances), k=3, distances=True)
    assert edges(graph) == expected(distances, 3)


def test_missing_and_infinite_distances_are_no_edges():
    stored = sparse.coo_array(([0.0, 2, 1], ([0, 0, 2], [1, 2, 3])), shape=(5, 5))
    full = np.full((5, 5), np.inf)
    full[stored.coords] = stored.data
    for table in (stored, full):
        graph = from_similarities(table, k=1, distances=True)
        assert edges(graph) == {frozenset((0, 1)), frozenset((2, 3))}


def test_columns_are_matched_to_rows_by_name(table):
    correlations = table[["a", "b", "c"]].T.corr()
    truth = expected(-correlations, 3)
    np.fill_diagonal(values := correlations.to_numpy(copy=True), np.nan)
    for given in (
        correlations.iloc[:, ::-1],
        correlations.iloc[:, ::-1].reset_index(),
        correlations.reset_index(drop=True),
        correlations.rename(columns=lambda name: name.replace(" ", ".")),
        pl.from_pandas(correlations),
        pd.DataFrame(values, table.index, table.index),
    ):
        graph = from_similarities(given, k=3)
        assert (edges(graph), graph.labels.tolist()) == (truth, table.index.tolist())
    renamed = from_similarities(correlations.iloc[:, ::-1], k=3, labels=range(30, 60))
    assert (edges(renamed), renamed.labels[0]) == (truth, 30)


def test_numbered_columns_are_matched_too():
    correlations = pd.DataFrame(np.corrcoef(noise(20, 9)))
    graph = from_similarities(correlations.iloc[::-1], k=3)
    assert edges(graph) == expected(-correlations.iloc[::-1, ::-1], 3)
    graph = from_similarities(correlations.set_axis(range(19, -1, -1)), k=3)
    assert edges(graph) == expected(-correlations, 3)


def test_bad_similarities(table):
    numbers = table[["a", "b", "c"]]
    with pytest.raises(ValueError, match=r"Row 8 \('cell 8'\) has NaN"):
        from_similarities(with_cell(numbers, 8, 1.0).T.corr())
    with pytest.raises(ValueError, match=r"30 rows and 3 columns.*from_vectors"):
        from_similarities(numbers)
    with pytest.raises(ValueError, match="name different nodes"):
        from_similarities(numbers.iloc[:3], k=1)
    with pytest.raises(ValueError, match="only 3 rows"):
        from_similarities(numbers.corr())
    with pytest.raises(ValueError, match="True or False"):
        from_similarities(numbers.corr(), k=1, distances="no")


def test_one_sparse_triangle_of_similarities_is_not_taken_for_distances():
    similarities = 1 + 0.01 * np.abs(noise(12, 12) + noise(12, 12).T) + np.eye(12)
    graph = from_similarities(sparse.triu(similarities), k=3)
    assert edges(graph) == expected(-similarities, 3)


def test_a_table_of_the_other_kind_gets_a_warning():
    points = noise(40, 5)
    with pytest.warns(UserWarning, match="pass distances=True"):
        from_similarities(cdist(points, points))
    with pytest.warns(UserWarning, match="pass distances=True"):
        from_similarities(cdist(points, points) * (1 + 0.02 * noise(40, 40)))
    with pytest.warns(UserWarning, match="leave out distances=True"):
        from_similarities(np.corrcoef(points), distances=True)


def test_the_provenance_says_how_the_graph_was_made(tmp_path):
    from_vectors(blobs(100), k=4, metric="cosine").save(tmp_path / "store")
    ppr.find_community(tmp_path / "store", 0).export(tmp_path / "set.json")
    assert json.loads((tmp_path / "set.json").read_text())["graph_steps"] == [
        {"action": "from_vectors", "k": 4, "metric": "cosine", "exact": True}
    ]
