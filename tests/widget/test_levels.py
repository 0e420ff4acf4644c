"""The levels on screen, and what the page is told about sets."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pprwidget as ppr
from tests.widget.test_explorer import finish_work, place_of, send
from tests.widget.test_lasting_marks import do
from tests.widget.test_sets import mark

NOVEL = ppr.datasets.les_miserables()


def go_to(explorer, at):
    members = explorer._levels[at]["members"]
    place = place_of(explorer._view["position"]) | {"members": members["key"]}
    send(explorer, type="change", place=place)


def sets(levels):
    return [set(each) for each in levels]


def test_the_levels_are_those_of_find_levels_and_each_can_be_shown_and_copied():
    explorer = ppr.PathExplorer(graph := ppr.datasets.nested(), 0)
    expected = ppr.find_levels(graph, 0)
    assert sets(explorer.levels) == sets(expected)
    assert len(expected) > 2
    for at, level in enumerate(expected):
        go_to(explorer, at)
        assert (explorer.community.nodes, explorer.size) == (level.nodes, None)
        exec(explorer._view["position"]["shown"]["code"], names := {"graph": graph})
        assert names["community"].nodes == level.nodes


def test_the_levels_follow_marks_and_can_be_observed():
    explorer, seen = ppr.PathExplorer(NOVEL, "Fantine"), []
    explorer.observe(lambda change: seen.append(change.new), "levels")
    explorer.size = 3
    assert not seen
    explorer.correct(yes="Cosette", no="Dahlia")
    assert seen[-1] is explorer.levels
    assert set(explorer.community) in sets(explorer.levels)
    assert all("Cosette" in each and "Dahlia" not in each for each in explorer.levels)
    assert [len(each["members"]["nodes"]) for each in explorer._levels] == [*map(len, seen[-1])]
    explorer.seeds = []
    assert explorer.levels is None


@pytest.mark.parametrize(("before", "after"), [([], []), (["Dahlia"], []), ([], ["Dahlia"])])
def test_a_level_is_kept_and_saved_with_marks_before_or_after_it(before, after, tmp_path, capsys):
    explorer = ppr.PathExplorer(NOVEL, "Fantine")
    mark(explorer, no=before)
    go_to(explorer, -1)
    mark(explorer, no=after)
    explorer.keep("level")
    explorer.save(tmp_path / "work.json")
    again = ppr.PathExplorer.load(tmp_path / "work.json", NOVEL)
    assert set(again.community) == set(again.kept["level"]) == set(explorer.community)
    assert len(again.community) > 20
    assert (sets(again.levels), capsys.readouterr().out) == (sets(explorer.levels), "")


@pytest.mark.parametrize("kind", ["attribute", "list", "mapping"])
def test_texts_stand_for_row_numbers(kind):
    topics = ["my card was stolen on day", "the parcel came late on day"]
    texts = [f"{topics[node >= 20]} {node}" for node in range(40)]
    nodes = pd.DataFrame({"text": texts}) if kind == "attribute" else None
    graph = ppr.Graph(nx.barbell_graph(20, 0), nodes=nodes)
    preview = {"attribute": "text", "list": texts, "mapping": dict(enumerate(texts))}[kind]
    explorer = ppr.PathExplorer(graph, 3, preview=preview)
    assert explorer._status["seeds"][0]["caption"] == texts[3]
    [answer] = [each for each in explorer._levels if each["isAnswer"]]
    assert set(answer["whole"]["text"].split(", ")) <= {"my", "card", "was", "stolen"}
    explorer.keep()
    assert list(explorer.kept) == ["20 around 3"]


def test_a_random_list_is_doubted_on_every_set_and_yeses_are_no_list(tmp_path):
    graph = ppr.datasets.nested()
    scattered = np.random.default_rng(1).choice(1280, 6, replace=False).tolist()
    explorer = ppr.PathExplorer(graph, scattered, overview=False)
    assert not explorer._view["seeding"]["listTest"]["beatsChance"]
    explorer.eps = explorer.path.eps[-1]
    assert "hance could have put the 6 seeds" in repr(explorer)

    explorer = ppr.PathExplorer(graph, 0)
    explorer.correct(yes=[1, 2, 3, 4, 5])
    explorer.size_hint = 20
    explorer.save(tmp_path / "work.json")
    for each in (explorer, ppr.PathExplorer.load(tmp_path / "work.json", graph)):
        assert (len(each.seeds), each._view["seeding"]["listTest"]) == (6, None)


def test_review_says_when_the_answers_have_changed_little():
    explorer, advice = ppr.PathExplorer(ppr.datasets.nested(), 0), []
    truth = set(explorer.community)
    for _ in range(6):
        do(explorer, type="press", button="review")
        advice.append(explorer._view["review"]["advice"])
        node = explorer._view["review"]["questions"][0]
        send(explorer, type="mark", **{"yes" if node in truth else "no": [node]}, asked=True)
    finish_work(explorer)
    assert advice == [*[""] * 5, "Your last 5 answers moved 0 nodes in all. You can stop here."]
