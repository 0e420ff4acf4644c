"""The overview's modules and survey, as the page asks for them."""

import networkx as nx
import pytest

import pprwidget as ppr
from pprwidget.api.batch import find_modules as modules
from pprwidget.widget.overview.survey import _nested
from tests.widget.test_explorer import finish_work, place_of, send
from tests.widget.test_sets import mark, numbers

NOVEL = ppr.datasets.les_miserables()
LIST = ["Myriel", "Dahlia", "Napoleon", "Zephine", "Jondrette"]
CAVES = nx.connected_caveman_graph(30, 25)


def do(explorer, **command):
    send(explorer, **command)
    while explorer._status["busy"] or explorer._status["splitting"]:
        finish_work(explorer)


def cards(explorer):
    return [card["labels"] for card in explorer._groups["modules"]]


@pytest.mark.parametrize(
    ("graph", "seeds"), [(NOVEL, LIST), (CAVES, [*range(2, 14), *range(302, 314)])]
)
@pytest.mark.filterwarnings("ignore:Chance could have put")
def test_a_list_opens_on_the_modules_that_find_modules_gives(graph, seeds):
    explorer, expected = ppr.PathExplorer(graph, seeds), ppr.find_modules(graph, seeds)
    with pytest.warns(UserWarning, match="find_modules"):
        assert explorer.community.nodes == ppr.find_community(graph, seeds).nodes
    do(explorer, type="poll")
    assert (explorer._view["position"]["onOverview"], explorer._status["survey"]) == (True, None)
    assert explorer._view["seeding"]["apart"] == "The seeds fall into 2 modules"
    assert cards(explorer) == [list(map(str, each)) for each in expected]
    assert [each["label"] for each in explorer._groups["unplaced"]] == expected.unplaced
    for at, module in enumerate(expected):
        do(explorer, type="open", module=at)
        assert (explorer.seeds, explorer.community.nodes) == (module.seeds, module.nodes)
        assert not explorer._view["position"]["onOverview"]
        do(explorer, type="press", button="overview")
        assert (explorer.seeds, explorer._view["position"]["onOverview"]) == (seeds, True)


def test_a_long_list_of_one_group_opens_on_its_set():
    explorer = ppr.PathExplorer(CAVES, list(range(2, 24)))
    do(explorer, type="poll")
    assert (explorer._view["position"]["onOverview"], explorer._view["seeding"]["apart"]) == (
        False,
        "",
    )


def test_a_list_too_long_to_group_says_so(monkeypatch):
    monkeypatch.setattr(modules, "MOST_SEEDS", 3)
    explorer = ppr.PathExplorer(NOVEL, LIST)
    do(explorer, type="poll")
    assert "at most 3 can be grouped" in explorer._groups["error"]


def test_a_card_keeps_its_marks_and_no_mark_switches_the_view():
    explorer = ppr.PathExplorer(NOVEL, LIST)
    do(explorer, type="poll")
    do(explorer, type="open", module=0)
    mark(explorer, yes=["Gavroche", "Bahorel"], no=["Count"])
    marked = explorer.community.nodes
    assert not explorer._view["position"]["onOverview"]
    do(explorer, type="press", button="overview")
    assert (explorer.seeds, explorer.exclude, cards(explorer)[0]) == (LIST, [], marked)
    do(explorer, type="unmark", nodes=numbers(explorer, ["Jondrette"]))
    assert (explorer._groups["unplaced"], cards(explorer)[0]) == ([], marked)
    do(explorer, type="open", module=0)
    assert (explorer.exclude, explorer.community.nodes) == (["Count"], marked)


def test_a_card_can_be_kept_unopened_and_visited_after_clearing():
    explorer = ppr.PathExplorer(NOVEL, LIST)
    do(explorer, type="poll")
    expected = cards(explorer)[1]
    do(explorer, type="keep", name="students", module=1)
    do(explorer, type="press", button="clear")
    assert (explorer.seeds, explorer._groups) == ([], None)
    do(explorer, type="visit", place=place_of(explorer._kept[0]["position"]))
    assert explorer.community.nodes == explorer.kept["students"].nodes == expected
    explorer.close()


def test_the_survey_lists_parts_below_their_set_and_bare_components_last():
    given = [(0, 3, None), (0, 9, None), (0, 50, None), (1, 5, 4), (2, 20, 2), (3, 7, None)]
    rows = [{"cut": cut, "size": size, "parent": parent} for cut, size, parent in given]
    assert _nested(rows) == [(2, 0), (4, 1), (3, 2), (5, 0), (1, 0), (0, 0)]
