import threading

import anywidget
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from ipywidgets.widgets.widget import _instances

import pprwidget as ppr
from pprwidget.community import search
from pprwidget.solvers.depth import Depth
from pprwidget.widget.scene import build as scene
from pprwidget.widget.state.request import Request


def unpack(packed):
    return np.frombuffer(packed["bytes"], packed["dtype"])


def finish_work(explorer):
    for thread in threading.enumerate():
        if thread.name == "pprwidget":
            thread.join(60)
    send(explorer, type="poll")


def send(explorer, **message):
    explorer._handle_custom_msg(message, [])


def place_of(position):
    """As the page refers to a position that Python has described."""
    shown = position["shown"]
    place = {name: position[name] for name in ("pathKey", "eps", "onOverview", "work")}
    return place | {"size": shown["size"], "members": shown.get("key")}


@pytest.mark.parametrize(
    "message",
    [
        {"type": "refin"},
        {"type": "press", "button": "refin"},
        {"type": "mark", "yea": [1]},
        {"type": "mark", "yes": ["Myriel"]},
        {"type": "visit", "place": {"pathKey": "", "eps": None, "edits": []}},
    ],
)
def test_an_unknown_type_or_field_is_an_error(explorer, message):
    with pytest.raises(TypeError, match="Python does not know"):
        explorer._receive(explorer, message, [])
    assert "Python does not know" in explorer._status["error"]


def test_it_opens_on_the_recommended_set(explorer):
    assert isinstance(explorer, anywidget.AnyWidget)
    assert explorer.community.nodes == explorer.path.recommended.nodes
    assert (explorer.eps, explorer.size, explorer.seeds) == (
        explorer.path.recommended.eps,
        None,
        ["Myriel"],
    )


@pytest.mark.parametrize("solver", ["path", "grid", "push", "exact"])
def test_the_depth_suits_the_graph(solver):
    large = ppr.PathExplorer(ppr.datasets.nested(100_000), 0, solver=solver)
    assert 500 < len(large.path.nodes) < 4000
    assert large.path.complete


@pytest.mark.parametrize("solver", ["path", "grid", "push"])
def test_a_hub_seed_needs_no_eps(solver):
    assert ppr.PathExplorer(nx.star_graph(20_000), 0, solver=solver).eps < 1 / 20_000


def test_observers_see_a_consistent_state(explorer):
    seen = []
    explorer.observe(
        lambda change: seen.append((change.name, explorer.community.eps == explorer.eps)),
        ["eps", "community", "path", "seeds"],
    )
    explorer.eps = 0.01
    assert seen == [("eps", True), ("community", True)]
    explorer.seeds = {"Marius": 2, "Cosette": 1}
    assert {name for name, _ in seen[2:]} == {"eps", "community", "path", "seeds"}
    assert all(agrees for _, agrees in seen)
    assert explorer.path.seeds == pytest.approx({"Marius": 2 / 3, "Cosette": 1 / 3})


def test_a_size_lasts_while_the_sweep_is_long_enough(explorer):
    explorer.size = 30
    explorer.eps = 1e-4
    assert explorer.community.nodes == explorer.path.values(1e-4).index[:30].tolist()
    explorer.eps = 0.02
    assert explorer.size is None


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("seeds", "Valjaen", "Did you mean 'Valjean'"),
        ("seeds", {"Javert": 0}, "no seeds"),
        ("eps", 1e-30, "past the end"),
        ("eps", "small", "eps must be"),
        ("size", 0, "size must be"),
        ("size", 1000, "size must be"),
        ("selected", ["Javert", "Nobody"], "'Nobody' is not in the graph"),
        ("color_by", "age", "color_by must be"),
    ],
)
def test_a_bad_value_is_an_error_and_changes_nothing(explorer, name, value, message):
    before = explorer.trait_values()
    with pytest.raises(ValueError, match=message):
        setattr(explorer, name, value)
    assert explorer.trait_values() == before


def test_community_and_path_are_read_only(explorer):
    for name in ("community", "path"):
        with pytest.raises(Exception, match="read-only"):
            setattr(explorer, name, None)


def test_bad_arguments_leave_no_model_behind(nested):
    before = set(_instances)
    for options, error in [
        ({"aplha": 0.9}, TypeError),
        ({"solver": "grid", "rho": 0.5}, TypeError),
        ({"solver": "fast"}, ValueError),
        ({"alpha": 2}, ValueError),
        ({"seeds": None, "alpha": 2}, ValueError),
        ({"pos": [(0, 0)]}, ValueError),
        ({"pos": {"stranger": (0, 0)}}, ValueError),
        ({"color_by": "age"}, ValueError),
    ]:
        with pytest.raises(error):
            ppr.PathExplorer(nested, **{"seeds": 0} | options)
    with pytest.raises(TypeError, match="already computed"):
        ppr.PathExplorer(ppr.ppr_push(nested, 0), alpha=0.5)
    assert set(_instances) == before


def test_closing_frees_every_model(nested):
    before = set(_instances)
    explorer = ppr.PathExplorer(nested, 0)
    explorer.seeds = 100
    assert len(set(_instances) - before) > 20
    explorer.close()
    explorer.close()
    assert set(_instances) == before


def test_without_seeds_there_is_nothing_to_export(nested, tmp_path):
    explorer = ppr.PathExplorer(nested)
    assert (explorer.seeds, explorer.community, explorer.path) == ([], None, None)
    for write in (explorer.export, explorer.save_html):
        with pytest.raises(ValueError, match="no seeds yet"):
            write(tmp_path / "out.csv")
    explorer.seeds = 0
    assert explorer.community.size > 1


def test_where_widgets_cannot_render_there_is_text(explorer):
    text = explorer._repr_mimebundle_()[0]["text/plain"]
    assert f"{explorer.community.size} nodes around 'Myriel'" in text


@pytest.mark.parametrize("solver", [ppr.ppr_path, ppr.ppr_grid, ppr.ppr_push, ppr.exact_path])
def test_every_frame_holds_the_set_that_python_reports(solver, nested):
    path = solver(nested, 0, max_volume=0.3)
    sent = ppr.PathExplorer(path)._scene
    packed, nodes = sent["frames"], unpack(sent["nodes"])
    orders = np.split(unpack(packed["order"]), np.cumsum(unpack(packed["support"]))[:-1])
    columns = unpack(packed["eps"]), packed["epsLiteral"], unpack(packed["bestSize"]), orders
    for eps, literal, size, ranking in zip(*columns, strict=True):
        assert nodes[ranking[:size]].tolist() == path.community(eps).nodes
        assert path.community(float(literal)).eps == eps


def test_a_large_path_gets_fewer_frames_and_a_huge_one_is_refused(nested, monkeypatch):
    path = ppr.ppr_path(nested, 0, eps_min=1e-5)
    monkeypatch.setattr(scene, "_MAX_VALUES", 10_000)
    assert unpack(ppr.PathExplorer(path)._scene["frames"]["support"]).sum() <= 10_000
    monkeypatch.setattr(scene, "MAX_NODES", 100)
    with pytest.raises(ValueError, match="more than a page can hold") as error:
        ppr.PathExplorer(path)
    assert ppr.PathExplorer(
        nested, 0, eps_min=float(str(error.value).split("=")[-1][:-1])
    ).community


@pytest.mark.parametrize("eps_min", [None, 1e-3])
@pytest.mark.parametrize("solver", ["path", "grid", "push", "exact"])
def test_the_code_reproduces_the_path_after_going_deeper(solver, eps_min, monkeypatch):
    monkeypatch.setattr(search, "FIRST_DEPTH", Depth(n_nodes=100))
    graph = ppr.datasets.nested()
    explorer = ppr.PathExplorer(graph, {0: 1, 5: 2}, solver=solver, alpha=0.95, eps_min=eps_min)
    for _ in range(2):
        exec(explorer._scene["code"], scope := {"graph": graph})
        for literal in explorer._scene["frames"]["epsLiteral"][::-7]:
            found, expected = (p.community(float(literal)) for p in (scope["path"], explorer.path))
            assert found.nodes == expected.nodes
        send(explorer, type="press", button="deeper")
        finish_work(explorer)


@pytest.mark.parametrize(
    "pos",
    [
        {node: (node, -node) for node in range(320)},
        np.column_stack([np.arange(320), -np.arange(320)]),
        pd.DataFrame({"y": -np.arange(320), "x": np.arange(320)})[::-1],
    ],
)
def test_positions_in_any_form(pos, nested):
    sent = ppr.PathExplorer(nested, 7, pos=pos)._scene
    nodes = unpack(sent["nodes"]).astype(int)
    np.testing.assert_array_equal(unpack(sent["coordinates"]).reshape(-1, 2), np.c_[nodes, -nodes])


def test_the_newest_request_wins_even_if_an_older_one_ends_later(explorer, monkeypatch):
    compute, released = Request.compute, threading.Event()

    def slow_at_first(self, progress, earlier):
        if self.options["alpha"] == 0.5:
            released.wait(60)
        path = compute(self, None, earlier)
        released.set()
        return path

    monkeypatch.setattr(Request, "compute", slow_at_first)
    send(explorer, type="settings", alpha=0.5, rho=0.2)
    send(explorer, type="settings", alpha=0.8)
    finish_work(explorer)
    options = explorer.path._solved.problem.options
    assert (options["alpha"], options["rho"]) == (0.8, 0.2)
    assert explorer._status["busy"] is None


def test_a_cut_made_on_an_earlier_path_is_ignored(explorer):
    stale, ack = {"pathKey": explorer._view["position"]["pathKey"], "eps": 1e-3, "size": 2}, "a 1"
    explorer.seeds = "Javert"
    send(explorer, type="change", place=stale, ack=ack)
    assert (explorer.size, explorer._view["ack"]) == (None, ack)


def test_a_saved_page_holds_only_the_explored_region(tmp_path):
    graph = nx.relabel_nodes(nx.path_graph(500), "<node-{}>".format)
    ppr.PathExplorer(graph, "<node-0>", eps_min=1e-2, selected="<node-499>").save_html(
        tmp_path / "p.html"
    )
    page = (tmp_path / "p.html").read_text("utf-8")
    assert "node-3>" in page
    assert "node-499" not in page
    assert "<node-" not in page
