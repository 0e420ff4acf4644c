import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import pprwidget as ppr
from pprwidget.graph.graph import data_of
from pprwidget.graph.seeds import resolve_seeds

CLUB = nx.karate_club_graph()
MASK = np.arange(34) > 31


def resolved(graph, seeds, **options):
    parts = data_of(ppr.Graph(graph))
    return resolve_seeds(parts, seeds, None, **options).by_label(parts.labels)


@pytest.mark.parametrize(
    "seeds",
    [
        MASK,
        MASK.tolist(),
        MASK[:, None],
        pa.array(MASK),
        pd.Series(MASK)[::-1],
        pd.Series([None, True, True], [5, 32, 33], "boolean"),
        CLUB.subgraph([32, 33]).nodes,
        CLUB.subgraph([32, 33]),
        pa.array([32, 33]),
    ],
)
def test_masks_and_views_pick_their_nodes(seeds):
    assert resolved(CLUB, seeds) == {32: 0.5, 33: 0.5}


def test_a_mask_follows_the_order_of_the_labels():
    assert resolved(nx.path_graph([7, 1, 0]), [True, False, False]) == {7: 1}


@pytest.mark.parametrize(
    ("graph", "seeds", "message"),
    [
        (CLUB, MASK.astype(int), "look like a mask"),
        (CLUB, MASK / 2, "look like a mask or masses"),
        (CLUB, MASK[1:], "one entry for each of the 34"),
        (nx.path_graph([1, 2, 3]), pd.Series([False, True, False]), "counts rows"),
    ],
)
def test_a_doubtful_mask_is_refused(graph, seeds, message):
    with pytest.raises(ValueError, match=message):
        resolved(graph, seeds, missing="skip")


@pytest.mark.parametrize("padding", [0, 5000])
def test_all_unknown_seeds_are_named_with_near_matches(padding):
    graph = nx.les_miserables_graph()
    nx.add_path(graph, [f"extra {n}" for n in range(padding)])
    seeds = ["Valjaen", "Marius", "Cosete", "Qqq"]
    message = r"3 seeds .*'Valjaen' \(did you mean 'Valjean'.*'Cosete' \(.*'Cosette'.*'Qqq'"
    with pytest.raises(ValueError, match=message + ".*missing='skip'"):
        resolved(graph, seeds)
    with pytest.warns(UserWarning, match=message) as caught:
        assert resolved(graph, seeds, missing="skip") == {"Marius": 1}
    assert caught[0].filename == __file__


def test_skipping_keeps_the_other_masses_and_needs_one_seed():
    graph = nx.path_graph("abc")
    graph.add_node("alone")
    with pytest.warns(UserWarning, match="'z' is not in|'alone' has no edges"):
        masses = resolved(graph, {"a": 1, "z": 9, "alone": 2, "b": 3}, missing="skip")
    assert masses == pytest.approx({"a": 0.25, "b": 0.75})
    with pytest.raises(ValueError, match="2 seeds are not"):
        resolved(graph, ["y", "z"], missing="skip")
