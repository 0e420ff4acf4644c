"""Vectors, correlations and distances that are given as if they were a graph."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import pprwidget as ppr
from pprwidget.inputs.full_matrices import looks_like_distances


def points(size=60, width=12, seed=0):
    random = np.random.default_rng(seed)
    return random.normal(size=(size, width)) + random.normal(size=(3, width))[np.arange(size) % 3]


def named(values):
    return pd.DataFrame(values).rename(index="cell {}".format, columns="pc{}".format)


@pytest.mark.parametrize("convert", [np.array, sparse.csr_array, pd.DataFrame, named, list])
def test_vectors_are_sent_to_from_vectors(convert):
    with pytest.raises(ValueError, match=r"Graph\.from_vectors"):
        ppr.Graph(convert(points()))


def test_vectors_that_pass_for_a_graph_are_pointed_out():
    with pytest.warns(UserWarning, match=r"Graph\.from_vectors"):
        ppr.Graph(named(points()).rename_axis("cell").reset_index().assign(pc0="T cell"))
    assert "Graph.from_vectors" in repr(ppr.Graph(named(abs(points())), two_mode=True))
    ends = pd.DataFrame({"a": np.arange(60), "b": np.arange(60) // 2})
    ppr.Graph(ends.join(named(points()).reset_index(drop=True)))  # edges with many measurements


def test_correlations_are_sent_to_from_similarities():
    correlations = named(points()).T.corr()
    for table in (correlations, correlations.to_numpy()):
        with pytest.raises(ValueError, match=r"Graph\.from_similarities") as caught:
            ppr.Graph(table)
        assert "weight=None" not in str(caught.value)
        assert "Graph.from_similarities" in repr(ppr.Graph(table, weight=None))


@pytest.mark.parametrize("convert", [np.array, sparse.csr_array, pd.DataFrame])
def test_distances_get_a_warning(convert):
    with pytest.warns(UserWarning, match=r"from_similarities\(matrix, distances=True\)"):
        ppr.Graph(convert(cdist(points(), points())))


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cosine", "cityblock"])
@pytest.mark.parametrize(("size", "width"), [(8, 2), (50, 3), (200, 100)])
def test_distances_are_told_from_similarities(metric, size, width):
    for seed in range(5):
        distances = cdist(*[points(size, width, seed)] * 2, metric)
        assert looks_like_distances(distances)
        assert looks_like_distances(np.where(np.eye(size), np.nan, distances))
        similarities = np.exp(-distances / distances.mean())
        assert not looks_like_distances(similarities)
        np.fill_diagonal(similarities, 0)
        assert not looks_like_distances(similarities)


def test_complete_graphs_are_not_distances():
    weights = np.triu(np.random.default_rng(0).random((40, 40)), 1)
    assert not looks_like_distances(weights + weights.T)
    assert not looks_like_distances(1 - np.eye(40))
