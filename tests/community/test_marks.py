"""`Community.correct` and `questions`. The three rules hold for any set and any marks."""

import json
import pickle

import networkx as nx
import numpy as np
import pytest

import pprwidget as ppr
from pprwidget.community.probes import closeness
from pprwidget.graph.graph import data_of
from tests.reference import random_matrix

pytestmark = pytest.mark.filterwarnings("ignore:The seeds lie in different")


def some_set(case):
    """A graph, which may have weights, components and lone nodes, and a set of any origin."""
    random = np.random.default_rng(case)
    if case % 2:
        matrix = random_matrix(case, weighted=case % 4 == 1)
    else:
        matrix = nx.to_scipy_sparse_array(nx.planted_partition_graph(6, 25, 0.3, 0.03, seed=case))
    graph = ppr.Graph(matrix)
    first, second, third = random.permutation(np.flatnonzero(matrix.sum(axis=1)))[:3].tolist()
    path = ppr.ppr_path(graph, [first, second], eps_min="auto")
    origins = [
        lambda: ppr.find_community(graph, first),
        lambda: ppr.find_community(graph, [first, second], exclude=third, size_hint=20),
        lambda: path.community(path.eps[-1], size=int(random.integers(1, len(path.nodes) + 1))),
        lambda: path.communities()[0],
        lambda: ppr.Community.from_nodes(graph, random.choice(graph.n_nodes, 30).tolist()),
    ]
    return graph, origins[case % 5](), random


@pytest.mark.parametrize("case", range(40))
def test_the_rules(case):
    graph, found, random = some_set(case)
    said = {seed: True for seed in found.seeds if seed in found}
    for _ in range(12):
        before, asked = set(found), random.random() < 0.3 and bool(found.questions())
        pool = (
            found.questions()
            if asked
            else random.choice([found.nodes, range(graph.n_nodes)][random.integers(2)], 3)
        )
        node, belongs = int(pool[0]), random.random() < 0.5
        if not belongs and before == {node}:
            continue
        earlier, found = found, found.correct(**{"yes" if belongs else "no": node}, asked=asked)
        after, said[node] = set(found), belongs
        assert after >= before if belongs else after <= before
        assert asked or belongs != (node in before) or after == before
        assert {node: node in after for node in said} == said
        assert not set(found.questions(1000)) & set(said)
        assert set(earlier) == before
    expected = nx.cut_size(nx.from_scipy_sparse_array(graph.to_scipy()), after, weight="weight")
    assert found.cut == pytest.approx(expected, abs=1e-9 * found.volume)
    assert all((node in found.refine()) == belongs for node, belongs in said.items())


@pytest.mark.parametrize("case", range(10))
def test_the_order_within_a_call_does_not_matter(case):
    graph, found, random = some_set(case)
    nodes = random.permutation(graph.n_nodes).tolist()
    yes, no = (
        nodes[:4],
        [node for node in (*nodes[4:7], *found.nodes[1:4]) if node not in nodes[:4]],
    )
    first, second = (found.correct(yes=yes[::by], no=no[::by]) for by in (1, -1))
    assert (first.nodes, first.questions()) == (second.nodes, second.questions())


@pytest.fixture(scope="module")
def groups():
    return ppr.Graph(nx.planted_partition_graph(8, 50, 0.25, 0.005, seed=0))


def test_nos_remove_the_group_that_they_lie_in_and_yeses_add_one(groups):
    both = ppr.Community.from_nodes(groups, range(100)).correct(yes=[0, 1, 2])
    assert set(both.correct(no=[60, 70, 80])) == set(range(50))
    part = ppr.ppr_path(groups, 0).community(1e-4, size=15)
    missing = sorted(set(range(50)) - set(part))
    assert len(set(part.correct(yes=missing[:3])) ^ set(range(50))) <= 2


@pytest.mark.parametrize("size", [12, 200])
def test_questions_lead_to_the_group_from_a_set_of_the_wrong_size(groups, size):
    found = ppr.ppr_path(groups, 0, eps_min=1e-5).community(1e-5, size=size)
    for _ in range(10):
        node = found.questions()[0]
        found = found.correct(**{"yes" if node < 50 else "no": node}, asked=True)
    assert len(set(found) ^ set(range(50))) <= 2


def test_a_yes_to_a_hub_makes_the_set_at_most_five_times_larger():
    graph = nx.barabasi_albert_graph(3000, 4, seed=0)
    graph.update(nx.complete_graph([2999, *range(3000, 3009)]))
    found = ppr.find_community(graph, 3005)
    assert found.size < found.correct(yes=0, asked=True).size <= 5 * (found.size + 1)


def test_a_volunteered_no_leaves_about_half_of_the_members(real_graph):
    path = ppr.ppr_path(real_graph("netscience"), 25, eps_min=1e-5)
    found = path.community(1e-5, size=150)
    sizes = [found.correct(no=node).size for node in found.nodes[1::5]]
    assert 70 <= min(sizes) < 120  # a few more leave, having lost their last tie


def test_a_member_that_was_tied_only_to_a_rejected_one_leaves_with_it():
    graph = nx.complete_graph(8)
    graph.add_edges_from([(7, 8), (8, 9), (0, 10), *nx.complete_graph(range(10, 30)).edges])
    assert set(ppr.Community.from_nodes(graph, range(10)).correct(no=8)) == set(range(8))


@pytest.mark.parametrize("weighted", [False, True])
def test_a_mark_s_diffusion_is_close_to_pagerank(weighted):
    matrix = random_matrix(3, weighted=weighted, size=300)
    dense = matrix.toarray() / matrix.data.mean()
    degrees = np.maximum(dense.sum(axis=1), 1e-300)
    seed = int(degrees.argmax())
    exact = np.linalg.solve(
        np.diag(degrees) - 0.99 * dense + 1e-300 * np.eye(300), np.eye(300)[seed]
    )
    nodes, roots = closeness(data_of(ppr.Graph(matrix)).adjacency, seed)
    errors = (exact[nodes] - roots**2) / exact.max()
    assert -1e-12 <= errors.min() <= errors.max() < 0.05
    assert set(nodes) == set(np.flatnonzero(exact > 1e-12))


def test_marks_are_in_the_seeds_and_the_provenance_and_outlast_pickling(groups, tmp_path):
    found = ppr.find_community(groups, 0).correct(yes=399, no=1).correct(no=7, asked=True)
    found.export(file := tmp_path / "set.json")
    marks = [(e["yes"], e["no"], e["asked"]) for e in json.loads(file.read_text())["edits"][-2:]]
    assert (found.seeds, marks) == ([0, 399], [([399], [1], False), ([], [7], True)])
    assert pickle.loads(pickle.dumps(found)).questions() == found.questions()


def test_lone_nodes_and_a_set_that_is_all_marked():
    graph = nx.path_graph(3)
    graph.add_node("lone")
    found = ppr.Community.from_nodes(graph, ["lone"])
    assert set(found.correct(yes=[0, 1, 2])) == set(graph)
    assert found.correct(yes=["lone", 0], no=[1, 2]).questions() == []
    assert found.correct().nodes == ["lone"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda found: found.correct(yes=5, no=[4, 5]), "both yes and no to 5"),
        (lambda found: found.correct(no=found.nodes), "leave the set empty"),
        (lambda found: found.correct(yes="nobody"), "'nobody' is not in the graph"),
        (lambda found: found.questions(0), "limit must be"),
    ],
)
def test_bad_input(groups, call, message):
    with pytest.raises(ValueError, match=message):
        call(ppr.find_community(groups, 0))


def test_no_answer_is_a_seed_alone(real_graph):
    graph = real_graph("email-eu")
    degrees = np.diff(graph.to_scipy().indptr)
    for seed in np.flatnonzero(degrees == 1).tolist():
        assert ppr.find_community(graph, seed).size >= 3
    assert set(ppr.find_community([(0, 1), (1, 2), (2, 0), (3, 4)], 0)) == {0, 1, 2}
    for small in nx.graph_atlas_g()[:53]:
        for seed in (node for node in small if small[node]):
            assert ppr.find_community(small, seed).size > 1


def test_marks_respect_a_rough_size():
    graph = ppr.datasets.digits()
    plain, hinted = (ppr.find_community(graph, 8, size_hint=size) for size in (None, 180))
    assert plain.nodes == hinted.nodes
    sizes = [
        max(found.correct(yes=node).size for node in range(0, 1797, 60))
        for found in (plain, hinted)
    ]
    assert sizes[1] < 300 < sizes[0]
