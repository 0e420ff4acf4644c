"""A mark ends only when it is taken back, on Clear, or with other seeds."""

import tempfile
import threading
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import pprwidget as ppr
from pprwidget.community import marks
from tests.widget.test_explorer import finish_work, place_of, send
from tests.widget.test_sets import mark, numbers

NOVEL = ppr.datasets.les_miserables()
LIST = ["Myriel", "Napoleon", "Dahlia", "Zephine", "Enjolras", "Courfeyrac", "Brevet"]
LATER_SEEDS = ["Count", "Favourite", "Bahorel", "Judge"]
OTHERS = [each for each in NOVEL.labels if each not in LIST + LATER_SEEDS]


def do(explorer, **command):
    send(explorer, **command)
    for _ in range(2):  # a result may start further work
        finish_work(explorer)
    assert not explorer._status["error"]


def slide(explorer, by=-1):
    frames = explorer.path.eps.tolist()
    eps = frames[min(max(frames.index(explorer.eps) + by, 0), len(frames) - 1)]
    place = place_of(explorer._view["position"]) | {"eps": eps, "members": None, "size": None}
    do(explorer, type="change", place=place | {"onOverview": False})


def answer(explorer):
    return set(explorer._view["answer"]["nodes"])


def reopened(explorer, folder):
    explorer.save(file := Path(folder) / "work.json")
    explorer.close()
    return ppr.PathExplorer.load(file, NOVEL)


class Analyst(RuleBasedStateMachine):
    """The model is `said`, the marks in force, and `kept`. Each node gets at most one mark."""

    def __init__(self):
        super().__init__()
        self.explorer, self.said, self.kept, self.steps = ppr.PathExplorer(NOVEL, LIST), {}, {}, []

    def teardown(self):
        self.explorer.close()

    def sets(self):
        """The corrected sets of the work, each with its marks."""
        _ = self.explorer.modules
        positions = self.explorer._controller.state.work.positions
        return sorted(
            (sorted(each.request.marks.items()), sorted(each.answer.found.nodes.tolist()))
            for each in positions
            if each.request.marks
        )

    def step(self, **command):
        place = place_of(self.explorer._view["position"])
        self.steps.append((place, dict(self.said), self.sets()))
        do(self.explorer, **command)

    def look(self, act):
        before = self.sets()
        act()
        assert self.sets() == before

    @initialize()
    def wait_for_the_cards(self):
        finish_work(self.explorer)

    @rule(label=st.sampled_from(OTHERS), belongs=st.booleans(), is_member=st.booleans())
    def say(self, label, belongs, is_member):
        members = [each for each in self.explorer.community if each in OTHERS]
        label = members[OTHERS.index(label) % len(members)] if is_member and members else label
        if (node := numbers(self.explorer, [label])[0]) not in self.said:
            self.step(type="mark", **{"yes" if belongs else "no": [node]})
            self.said[node] = belongs

    @precondition(lambda self: self.explorer._controller.state.position.request.marks)
    @rule(at=st.integers(0, 9))
    def take_back(self, at):
        here = list(self.explorer._controller.state.position.request.marks)
        self.step(type="unmark", nodes=[node := here[at % len(here)]])
        del self.said[node]

    @rule(by=st.integers(-20, 20))
    def move_the_slider(self, by):
        self.look(lambda: slide(self.explorer, by))

    @rule(at=st.integers(0, 9))
    def open_a_card(self, at):
        if modules := self.explorer.modules:
            self.look(lambda: do(self.explorer, type="open", module=at % len(modules)))

    @rule()
    def open_a_seed_on_its_own(self):
        [node] = numbers(self.explorer, ["Brevet"])
        self.look(lambda: do(self.explorer, type="onnode", action="open", node=node))

    @rule()
    def go_back(self):
        self.look(lambda: do(self.explorer, type="press", button="overview"))

    @rule(label=st.sampled_from(LATER_SEEDS))
    def paste_a_further_seed(self, label):
        do(self.explorer, type="press", button="overview")
        self.step(type="paste", text=label)

    @rule()
    def clear_and_paste_the_list(self):
        self.step(type="press", button="clear")
        do(self.explorer, type="paste", text="\n".join(LIST))
        self.said = {}

    @precondition(lambda self: self.steps)
    @rule()
    def undo(self):
        place, self.said, sets = self.steps.pop()
        do(self.explorer, type="visit", place=place)
        assert self.sets() == sets

    @rule()
    def keep(self):
        self.explorer.keep(name := f"set {len(self.kept)}")
        self.kept[name] = set(self.explorer.community)

    @rule()
    def save_and_load(self):
        shown, before, self.steps = set(self.explorer.community), self.sets(), []
        with tempfile.TemporaryDirectory() as folder:
            self.explorer = reopened(self.explorer, folder)
        assert (set(self.explorer.community), self.sets()) == (shown, before)

    @invariant()
    def every_mark_is_in_force(self):
        sets = self.sets()
        assert {node: side for said, _ in sets for node, side in said} == self.said
        assert all((node in members) == side for said, members in sets for node, side in said)
        assert {name: set(each) for name, each in self.explorer.kept.items()} == self.kept


TestAnalyst = Analyst.TestCase
TestAnalyst.settings = settings(
    max_examples=15,
    stateful_step_count=25,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


@pytest.fixture
def answered():
    explorer = ppr.PathExplorer(NOVEL, "Fantine")
    for yes, no in [("Javert", ()), ((), "Dahlia"), ("Simplice", ()), ((), "Marguerite")]:
        explorer.correct(yes=yes, no=no, asked=True)
    return explorer


def test_correct_does_what_the_buttons_do(answered):
    explorer = ppr.PathExplorer(NOVEL, "Fantine")
    for yes, no in [(["Javert"], []), ([], ["Dahlia"]), (["Simplice"], []), ([], ["Marguerite"])]:
        mark(explorer, yes, no, asked=True)
    assert set(explorer.community) == set(answered.community)
    assert (explorer.seeds, explorer.exclude) == (answered.seeds, answered.exclude)
    with pytest.raises(ValueError, match="no seed"):
        answered.correct(no=answered.seeds)


def test_the_corrected_set_outlasts_the_slider_and_a_restart(answered, tmp_path):
    corrected = answer(answered)
    slide(answered)
    assert answer(reopened(answered, tmp_path)) == corrected


def test_a_mark_taken_back_after_the_slider_leaves_the_other_corrections(answered):
    slide(answered)
    do(answered, type="unmark", nodes=numbers(answered, ["Dahlia"]))
    expected = ppr.find_community(NOVEL, "Fantine")
    for said in [{"yes": "Javert"}, {"yes": "Simplice"}, {"no": "Marguerite"}]:
        expected = expected.correct(**said, asked=True)
    assert set(answered.community) == set(expected)


def test_finding_the_answer_again_says_that_it_replaces_the_corrections(answered):
    assert not answered._view["answer"]["replacesCorrections"]
    answered.size_hint = 30
    assert answered._view["answer"]["replacesCorrections"]
    assert "in place of your corrections" in repr(answered)


def test_a_paste_inside_a_card_leaves_the_cards():
    explorer = ppr.PathExplorer(NOVEL, LIST)
    n_cards = len(explorer.modules)
    do(explorer, type="open", module=0)
    do(explorer, type="paste", text="Valjean\nCosette")
    do(explorer, type="press", button="overview")
    assert (len(explorer._groups["modules"]), explorer.seeds) == (n_cards, LIST)


def test_a_seed_that_got_a_no_is_a_seed_again_when_that_is_taken_back():
    explorer = ppr.PathExplorer(NOVEL, ["Fantine", "Dahlia"])
    explorer.correct(no="Dahlia")
    do(explorer, type="unmark", nodes=numbers(explorer, ["Dahlia"]))
    assert (explorer.seeds, explorer.exclude) == (["Fantine", "Dahlia"], [])


def test_a_size_straight_after_a_yes_is_saved_as_it_is(explorer, tmp_path, capsys):
    mark(explorer, ["Fantine"], follow=False)
    explorer.size = 15
    explorer.keep("cut")
    before = explorer.kept["cut"]
    after = reopened(explorer, tmp_path).kept["cut"]
    assert (set(after), after.seeds, capsys.readouterr().out) == (set(before), before.seeds, "")


def test_node_numbers_from_the_page_are_never_a_mask():
    explorer = ppr.PathExplorer(nx.path_graph(4), [0, 1])
    do(explorer, type="mark", yes=[0, 1])
    do(explorer, type="mark", yes=[0, 1], no=[2, 3])
    assert set(explorer.community) == {0, 1}


def test_a_long_replay_shows_progress_and_can_be_cancelled(answered, monkeypatch):
    before, go_on, correct = answer(answered), threading.Event(), marks.correct
    monkeypatch.setattr(marks, "correct", lambda *a, **k: go_on.wait(60) and correct(*a, **k))
    send(answered, type="unmark", nodes=numbers(answered, ["Javert"]))
    assert "later marks" in answered._status["busy"]["text"]
    send(answered, type="press", button="cancel")
    go_on.set()
    finish_work(answered)
    assert (answer(answered), "Javert" in answered.seeds) == (before, True)


def test_the_long_table_of_modules_says_where_each_seed_was_placed(tmp_path):
    explorer = ppr.PathExplorer(NOVEL, LIST)
    _ = explorer.modules
    do(explorer, type="open", module=0)
    explorer.correct(yes="Gavroche")
    explorer.modules.export(tmp_path / "long.csv", long=True)
    table = pd.read_csv(tmp_path / "long.csv").dropna(subset="set")
    for at, module in enumerate(explorer.modules):
        own = table[table["set"] == f"module_{at}"].set_index("node")["how"]
        assert set(own.index) == set(module)
        assert set(own.index[own != "found"]) == set(module.seeds)
    assert table.query("how == 'yes'")["node"].tolist() == ["Gavroche"]
