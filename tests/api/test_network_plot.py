import io
import itertools
import pickle
import sys
import xml.etree.ElementTree as ET

import matplotlib as mpl
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib import font_manager, pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from scipy.spatial.distance import pdist

import pprwidget as ppr
from pprwidget.api.community import labelled_set_of
from pprwidget.api.modules import Modules
from pprwidget.api.plot import drawing, layout
from pprwidget.graph.graph import data_of

mpl.use("agg")
ODD = ["$x^2$ and $\\bad{", "_hidden", "Ἀχιλλεύς", "Наташа", "<b>&amp;", "100%"]


@pytest.fixture(autouse=True)
def close_figures():
    pyplot.close("all")  # other files leave some
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def fantine():
    return ppr.find_community(ppr.datasets.les_miserables(), "Fantine")


def whole(graph, nodes=None):
    return ppr.Community.from_nodes(ppr.Graph(graph, nodes=nodes), list(graph))


def names(ax):
    return {text.get_text().replace("\n", " "): text for text in ax.texts if text.get_visible()}


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts() if text.get_text()]


def fills(ax):
    """Each named node's colour, found by its position."""
    by_place = {
        tuple(place): tuple(colour)
        for dots in ax.collections[1:]
        for place, colour in zip(dots.get_offsets(), dots.get_facecolors(), strict=True)
    }
    return {name: by_place[text.xy] for name, text in names(ax).items()}


def assert_legible(ax, dpi=100):
    """Check the names as the renderer measures them, not as the layout did."""
    ax.figure.set_dpi(dpi)
    FigureCanvasAgg(ax.figure).draw()
    boxes = [Text.get_window_extent(text) for text in names(ax).values()]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    dots = ax.collections[1:]
    centres = ax.transData.transform(np.concatenate([each.get_offsets() for each in dots]))
    radii = np.concatenate([np.sqrt(each.get_sizes()) / 2 for each in dots]) * dpi / 72
    key = ax.get_legend().get_window_extent()
    for box in [*boxes, key]:
        gaps = np.maximum(box.min - centres, centres - box.max).clip(0)
        assert (np.hypot(*gaps.T) > radii - 0.3 * dpi / 72).all()
        assert ax.bbox.padded(1).contains(*box.min)
        assert ax.bbox.padded(1).contains(*box.max)
    assert not any(box.overlaps(key) for box in boxes)


SHAPES = {
    "one": nx.empty_graph(1),
    "two": nx.path_graph(2),
    "star": nx.star_graph(79),
    "clique": nx.complete_graph(40),
    "chain": nx.path_graph(80),
    "weighted": nx.les_miserables_graph(),
    "pieces": nx.disjoint_union_all([nx.wheel_graph(30), nx.path_graph(3), nx.empty_graph(9)]),
    "long names": nx.relabel_nodes(
        nx.gnp_random_graph(80, 0.2, 1), "Putative protein no. {}".format
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_member_is_named_and_no_name_overlaps(shape):
    graph = SHAPES[shape]
    ax = ppr.Community.from_nodes(nx.compose(graph, nx.Graph(["yz"])), list(graph)).plot()
    assert_legible(ax)
    assert set(names(ax)) == set(map(str, graph))
    at = {text.xy: name for name, text in names(ax).items()}
    drawn = {frozenset(at[tuple(end)] for end in line) for line in ax.collections[0].get_segments()}
    assert drawn == {frozenset(map(str, edge)) for edge in graph.edges}


def test_the_layout_is_the_same_each_time_and_in_every_format():
    found = whole(nx.florentine_families_graph())
    first, ax = found.plot(), found.plot()
    assert [t.xy for t in first.texts] == [t.xy for t in ax.texts]
    for kind, dpi in ("png", 72), ("pdf", 600), ("svg", 30), ("png", 250):
        ax.figure.savefig(io.BytesIO(), format=kind, dpi=dpi, bbox_inches="tight")
        assert [t.xy for t in first.texts] == [t.xy for t in ax.texts]
    for dpi in 72, 250:
        assert_legible(ax, dpi)


def test_it_fits_given_axes_even_if_they_shrink_later():
    graph = nx.les_miserables_graph()
    found = ppr.find_community(graph, "Valjean").edit(add=list(graph))
    figure = Figure(figsize=(14, 6))
    ax, other = figure.subplots(1, 2)
    assert found.plot(ax) is ax
    assert (len(names(ax)), pyplot.get_fignums(), other.has_data()) == (77, [], False)
    figure = pickle.loads(pickle.dumps(figure))
    figure.set_size_inches(9, 3)
    figure.savefig(io.BytesIO(), format="pdf")
    ax = figure.axes[0]
    assert_legible(ax)
    assert len(ax.child_axes) == 1
    assert 0 < len(names(ax)) < 77
    assert ax.get_legend().get_title().get_text().endswith(f"; {len(names(ax))} named")


def test_a_large_set_names_its_hubs_and_admits_to_undrawn_edges(monkeypatch):
    monkeypatch.setattr(drawing, "_MOST_EDGES", 1_000)
    graph = nx.barabasi_albert_graph(1_100, 2, seed=0)
    ax = whole(graph).plot()
    assert_legible(ax)
    assert str(max(graph, key=graph.degree)) in names(ax)
    assert len(ax.collections[1].get_offsets()) == 1_100
    assert len(ax.collections[0].get_segments()) == 1_000
    assert f"Edge: 1,000 of {graph.number_of_edges():,} drawn" in legend(ax)


@pytest.mark.parametrize("most_pairs", [10**6, 1])
def test_the_layout_recovers_a_grid_with_all_pairs_or_with_pivots(most_pairs, monkeypatch):
    monkeypatch.setattr(layout, "_MOST_PAIRS", most_pairs)
    grid = nx.grid_2d_graph(12, 12)
    tails, heads = np.array(nx.convert_node_labels_to_integers(grid).edges).T
    edges = layout.Edges(tails, heads, np.ones(len(tails)))
    (piece,) = layout.lay_out(edges, np.zeros(144, np.intp), np.zeros(144, bool))
    assert np.corrcoef(pdist(piece.points), pdist(np.array(list(grid))))[0, 1] > 0.95


def test_seeds_are_bold_and_colour_follows_pagerank():
    path = ppr.ppr_path(ppr.datasets.les_miserables(), "Marius")
    found = path.community(path.eps[-1], size=20)
    ax = found.plot()
    assert [name for name, t in names(ax).items() if t.get_fontweight() == "bold"] == ["Marius"]
    rising = path.pagerank(found.eps)[found.nodes].sort_values().index
    greens = [fills(ax)[name][1] for name in rising]
    assert greens == sorted(greens, reverse=True)
    assert greens[0] - greens[-1] > 0.8
    assert {"Seed", "Member (size: inner degree)"} < set(legend(ax))


def test_neighbours_are_those_with_most_weight_to_the_set(fantine):
    graph = nx.les_miserables_graph()
    pull = {n: nx.cut_size(graph, [n], fantine.nodes, "weight") for n in graph if n not in fantine}
    ax = fantine.plot(neighbours=3)
    added = set(names(ax)) - set(fantine)
    assert sorted(pull[name] for name in added) == sorted(pull.values())[-3:]
    assert "Neighbour" in legend(ax)
    touching = {name for name in pull if pull[name]}
    assert set(names(fantine.plot(neighbours=True))) == set(fantine) | touching
    assert "Neighbour" not in legend(whole(nx.path_graph(3)).plot(neighbours=True))


def test_a_seed_that_was_removed_is_not_shown_as_a_member(fantine):
    entries = legend(fantine.edit(remove="Fantine").plot())
    assert "Seed left out" in entries
    assert "Seed" not in entries


def test_categories_have_the_colours_of_their_legend_entries():
    kinds = ["$a$", "$a$", "$a$", "_b", "_b", None, *"cdefghijkl"]
    ax = whole(nx.path_graph(16), pd.DataFrame({"kind": kinds})).plot(color_by="kind")
    key = ax.get_legend()
    shown = {
        text.get_text(): mpl.colors.to_rgba(handle.get_markerfacecolor())
        for text, handle in zip(key.get_texts(), key.legend_handles, strict=True)
    }
    entries = {"0": "$a$ (3)", "4": "_b (2)", "5": "kind: missing", "15": "2 more values"}
    assert all(fills(ax)[node] == shown[entry] for node, entry in entries.items())
    assert len(set(fills(ax).values())) == 12


@pytest.mark.parametrize(
    ("numbers", "limits", "scale"),
    [
        ([0.5, 1.5, np.inf, np.nan], (0.5, 1.5), "linear"),
        ([-0.5, 2.5, 0, np.nan], (-2.5, 2.5), "linear"),
        ([1e-9, 0.1, 1e-3, np.nan], (1e-9, 0.1), "log"),
    ],
)
def test_numbers_get_a_colour_bar_that_suits_them(numbers, limits, scale):
    ax = whole(nx.path_graph(4), pd.DataFrame({"$v": numbers})).plot(color_by="$v")
    assert_legible(ax)
    (bar,) = ax.child_axes
    assert (bar.get_title(), bar.get_xscale()) == ("$v", scale)
    np.testing.assert_allclose(bar.get_xlim(), limits)
    assert len({fills(ax)[node] for node in "013"}) == 3
    assert "$v: missing" in legend(ax)


def test_labels_stay_text():
    long = "http://example.org/" + "x" * 200 + "/0001"
    graph = nx.cycle_graph([*ODD, "a\nb\x00", long])
    for draw, expected in (whole(graph).plot, ODD), (ppr.ppr_path(graph, ODD[1:]).plot, ODD[1:]):
        with mpl.rc_context({"svg.fonttype": "none"}):
            draw().figure.savefig(file := io.BytesIO(), format="svg")
        assert set(expected) <= set(ET.fromstring(file.getvalue()).itertext())
    assert (
        sum(name.endswith("/0001") and len(name) < 40 for name in names(whole(graph).plot())) == 1
    )


def test_another_font_supplies_missing_characters():
    usual = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    assert usual.get_char_index(ord("Ⓐ")) == 0  # matplotlib's STIX fonts have it
    ax = whole(nx.Graph([("Ⓐ", "b")])).plot()
    ax.figure.savefig(io.BytesIO())  # a missing glyph would warn
    assert len(names(ax)["Ⓐ"].get_fontfamily()) == 2


def test_nodes_go_by_their_name_attribute():
    found = whole(nx.path_graph(3), pd.DataFrame({"name": ["Ann", None, "Cy"]}))
    assert set(names(found.plot())) == {"Ann", "1", "Cy"}
    assert "Ann · 1 · Cy" in found._repr_html_()


@pytest.mark.parametrize(
    "options", [{"color_by": "nope"}, {"color_by": [1]}, {"neighbours": -1}, {"ax": "left"}]
)
def test_a_bad_option_is_named_and_leaves_no_figure(fantine, options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))} must be"):
        fantine.plot(**options)
    assert pyplot.get_fignums() == []


def test_without_matplotlib_it_gives_the_command(fantine, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        fantine.plot()


def test_a_notebook_shows_the_answer_and_the_leading_members(fantine):
    page = ET.fromstring(fantine._repr_html_().replace("<br>", " "))
    title, answer, members, _ = ("".join(part.itertext()) for part in page)
    assert title == f"{fantine.size} nodes around Fantine"
    assert answer.startswith("A clear community")
    rows = fantine.to_frame()
    pageranks = (rows["value"] * rows["degree"])[members.split(" · ")]
    assert (len(pageranks), pageranks.is_monotonic_decreasing) == (fantine.size, True)
    assert "13 · 14 and 985 more" in whole(nx.path_graph(1_000))._repr_html_()


def modules_of(graph, sets, unplaced):
    """Modules with chosen members. The first of each is its seed."""
    found = [ppr.find_community(graph, members[0]) for members in sets]
    edited = [
        each.edit(add=members, remove=sorted(set(each) - set(members)))
        for each, members in zip(found, sets, strict=True)
    ]
    node_sets = [labelled_set_of(each).node_set for each in edited]
    return Modules(data_of(graph), node_sets, [1.0] * len(sets), np.array(unplaced, np.int64))


def test_each_module_has_a_colour_and_a_place_of_its_own():
    seeds = ["Myriel", "Dahlia", "Napoleon", "Zephine", "Jondrette"]
    modules = ppr.find_modules(ppr.datasets.les_miserables(), seeds)
    ax = modules.plot()
    assert_legible(ax)
    assert set(names(ax)) == {*modules[0], *modules[1], *modules.unplaced}
    for module, handle, words in zip(
        modules, ax.get_legend().legend_handles, legend(ax), strict=False
    ):
        assert {fills(ax)[name] for name in module} == {mpl.colors.to_rgba(handle.get_mfc())}
        assert f"{module.size} members" in words
    first, second = (Bbox.null(), Bbox.null())
    for box, module in zip((first, second), modules, strict=True):
        box.update_from_data_xy([names(ax)[name].xy for name in module])
    assert not first.overlaps(second)
    assert "Seed left out" in legend(ax)


def test_shared_members_are_drawn_once_and_marked():
    graph = ppr.Graph(nx.cycle_graph(12))
    ax = modules_of(graph, [[0, 1, 2, 3], [3, 2, 4, 5]], [9]).plot(neighbours=2)
    assert sorted(names(ax), key=int) == ["0", "1", "2", "3", "4", "5", "6", "9", "11"]
    colours = fills(ax)
    assert colours["2"] == colours["3"] not in (colours["1"], colours["4"])
    assert "In several modules" in legend(ax)


def test_no_modules_leaves_the_seeds():
    ax = modules_of(ppr.Graph(nx.cycle_graph(12)), [], [1, 7]).plot(neighbours=True)
    assert (set(names(ax)), legend(ax)) == ({"1", "7"}, ["Seed left out"])
