"""Linking an explorer to other widgets, and its parts."""

import ipywidgets
import pytest
import traitlets

import pprwidget as ppr
from tests.widget.test_explorer import finish_work, send

NOVEL = ppr.datasets.les_miserables()


def test_hovered_goes_both_ways_and_is_no_part_of_the_work(explorer, monkeypatch):
    monkeypatch.setattr(explorer, "send", (sent := []).append)
    explorer.observe((changes := []).append, "hovered")
    before, node = explorer._controller.state, NOVEL.labels.get_loc("Cosette")
    send(explorer, type="hover", node=node, token="page")
    explorer.hovered = None
    assert [change.new for change in changes] == ["Cosette", None]
    assert [(each["node"], each["token"]) for each in sent] == [(node, "page"), (None, "")]
    assert explorer._controller.state is before
    with pytest.raises(ValueError, match="Nobody"):
        explorer.hovered = "Nobody"


def test_without_the_overview_new_seeds_show_their_one_set():
    apart = ["Myriel", "Napoleon", "Dahlia", "Zephine"]
    assert ppr.PathExplorer(NOVEL, apart)._view["position"]["onOverview"]
    explorer = ppr.PathExplorer(NOVEL, apart, overview=False)
    assert not explorer._view["position"]["onOverview"]
    explorer.seeds = "Fantine"
    send(explorer, type="paste", text="Myriel\nNapoleon\nDahlia")
    finish_work(explorer)
    assert (len(explorer.seeds), explorer._view["position"]["onOverview"]) == (4, False)
    explorer.seeds = ["Enjolras", "Courfeyrac", *apart]
    assert not explorer._view["position"]["onOverview"]
    assert len(explorer.modules) == 3


@pytest.mark.parametrize("link", [traitlets.link, traitlets.dlink])
def test_a_linked_explorer_goes_as_far_as_its_own_path_does(link):
    deep, shallow = (ppr.PathExplorer(NOVEL, "Myriel", eps_min=each) for each in (1e-5, 2e-2))
    for name in ("eps", "size"):
        link((deep, name), (shallow, name))
    deep.eps, deep.size = deep.path.eps[-1], 50
    assert (shallow.eps, shallow.size) == (shallow.path.eps[-1], len(shallow.path.nodes))
    assert (deep.eps, deep.size) == (deep.path.eps[-1], 50)
    with pytest.raises(ValueError, match="past the end"):
        shallow.eps = 1e-5


def test_an_eps_from_the_page_is_rounded_but_not_sent_back(explorer, monkeypatch):
    monkeypatch.setattr(explorer, "send_state", (sent := []).extend)
    explorer.set_state({"eps": 1e-99})
    assert explorer.eps == explorer.path.eps[-1]
    assert ("_view" in sent, "eps" in sent) == (True, False)


def test_the_views_are_widgets_that_close_with_the_explorer(explorer):
    views = [getattr(explorer.views, x) for x in ("header", "plot", "slider", "network", "table")]
    ipywidgets.VBox(views).close()
    assert explorer.views.plot is views[1]
    assert all(len(str(each.get_state())) < 2000 for each in views)  # no second scene or bundle
    explorer.close()
    assert [(each.comm, each.layout.comm) for each in views] == [(None, None)] * 5
    with pytest.raises(ValueError, match="closed"):
        _ = explorer.views.plot
