"""What hosts and observers get from an explorer."""

import contextvars
import copy
import json
import pickle
import threading

import ipywidgets
import networkx as nx
import pytest
import traitlets
from ipywidgets.widgets.widget import _remove_buffers

import pprwidget as ppr
from tests.widget.test_explorer import finish_work, send


def test_results_come_on_the_thread_and_in_the_context_of_the_pages_message(explorer):
    seen, host = [], contextvars.ContextVar("host")
    host.set("here")
    explorer.observe(lambda _: seen.append((threading.current_thread(), host.get())), "path")
    send(explorer, type="settings", alpha=0.9)
    assert explorer._status["busy"]
    finish_work(explorer)
    assert seen == [(threading.current_thread(), "here")]


def test_an_observer_that_fails_stops_no_other(explorer, caplog):
    seen = []
    explorer.observe(lambda _: 1 / 0, "eps")
    explorer.observe(lambda _: int("x"), "community")
    explorer.observe(lambda change: seen.append(change.name))
    with pytest.raises(ZeroDivisionError):
        explorer.eps = 0.01
    assert seen == ["eps", "community"]
    assert explorer.community.eps == explorer.eps == explorer._view["position"]["eps"] <= 0.01
    assert "invalid literal" in caplog.text


def test_an_observers_value_error_is_not_taken_for_bad_input(explorer, caplog):
    explorer.observe(lambda _: int("x"), "path")
    send(explorer, type="settings", alpha=0.9)
    finish_work(explorer)
    assert explorer._status["error"].startswith("An observer of 'path' failed with ValueError")
    assert (explorer._status["busy"], explorer._status["settings"]["alpha"]) == (None, 0.9)
    assert "invalid literal" in caplog.text


def test_a_subclass_can_observe_by_decorator():
    class Watched(ppr.PathExplorer):
        @traitlets.observe("size")
        def _note(self, change):
            self.noted = change.new

    watched = Watched(nx.karate_club_graph(), 0)
    watched.size = 2
    assert watched.noted == 2


def test_a_list_that_is_changed_in_place_and_assigned_counts(explorer):
    seen = []
    explorer.observe(lambda change: seen.append(change.new), ["seeds", "selected"])
    explorer.seeds += ["Javert"]
    explorer.selected += ["Marius"]
    assert seen == [["Myriel", "Javert"], ["Marius"]]


def test_only_the_pages_own_changes_ask_for_cells_to_run_again(explorer):
    explorer.size = 3
    send(explorer, type="poll")
    assert explorer._view["revision"] == 0
    send(explorer, type="change", selected=[1])
    assert explorer._view["revision"] == 1


def test_hosts_read_and_write_the_public_traits_as_json():
    odd = [frozenset("a"), 2**60 + 1, "\ud800", (1, (2, 3))]
    graph = nx.path_graph([*odd, 7])
    nx.set_node_attributes(graph, 1, "age")
    explorer = ppr.PathExplorer(graph, {7: 1, odd[3]: 2}, selected=odd)
    names = ["seeds", "eps", "size", "selected", "color_by"]
    sent = json.loads(json.dumps(explorer.get_state(names), ensure_ascii=False).encode())
    assert sent["seeds"] == [7, [1, [2, 3]]]
    assert sent["selected"][1] == str(2**60 + 1)
    before = explorer.trait_values()
    explorer.set_state(sent)
    assert explorer.trait_values() == before

    explorer.set_state({"selected": [[1, [2, 3]]], "size": 2, "color_by": "age"})
    assert (explorer.selected, explorer.community.size, explorer.color_by) == ([odd[3]], 2, "age")
    explorer.set_state({"size": 99})
    assert (explorer.size, "size must be" in explorer._status["error"]) == (2, True)
    ipywidgets.jslink((explorer, "size"), (ipywidgets.IntText(), "value"))


def test_buffers_keep_their_places_whatever_is_shown():
    explorer, places = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel", solver="exact"), []
    for name, value in [("eps", 1.234e-2), ("seeds", []), ("seeds", "Javert")]:
        setattr(explorer, name, value)
        places.append(_remove_buffers(explorer.get_state())[1])
    assert places == 3 * [[["_scene", "bytes"], ["_view", "bytes"]]]


@pytest.mark.parametrize("duplicate", [pickle.dumps, copy.copy, copy.deepcopy])
def test_it_says_what_to_save_in_its_place(explorer, duplicate):
    with pytest.raises(TypeError, match=r"cannot be pickled or copied.*explorer\.path\.save"):
        duplicate(explorer)
