"""The page's commands to keep a set and return to it."""

import networkx as nx
import pandas as pd
import pytest

import pprwidget as ppr
from pprwidget.graph.graph import data_of
from pprwidget.widget.scene import subgraph, updater
from pprwidget.widget.state import work
from tests.widget.test_explorer import finish_work, place_of, send, unpack


def numbers(explorer, labels):
    return data_of(explorer.path.graph).labels.nodes(labels).tolist()


def mark(explorer, yes=(), no=(), asked=False, follow=True):
    send(explorer, type="mark", yes=numbers(explorer, yes), no=numbers(explorer, no), asked=asked)
    if follow:
        finish_work(explorer)


def edit(explorer, add=(), remove=()):
    """Move these nodes and no others."""
    mark(explorer, add, remove, follow=False)
    send(explorer, type="press", button="only")
    finish_work(explorer)


def test_going_deeper_leaves_an_unchanged_answer_where_it_lies():
    explorer = ppr.PathExplorer(ppr.datasets.nested(), 700, eps_min=3e-3)
    before = explorer.community
    send(explorer, type="press", button="deeper")
    finish_work(explorer)
    assert explorer.path.recommended.eps < before.eps  # a new explorer would open further out
    assert (explorer.eps, explorer.size) == (before.eps, None)
    assert explorer.community.to_frame().equals(before.to_frame())
    explorer.exclude = [before.nodes[-1]]
    assert before.nodes[-1] not in explorer.community.nodes


def test_going_deeper_keeps_the_corrected_set():
    explorer = ppr.PathExplorer(ppr.datasets.nested(), 0, eps_min=1e-3)
    edit(explorer, add=[1000])
    before, depth = explorer.community.nodes, explorer.path.eps[-1]
    send(explorer, type="press", button="deeper")
    finish_work(explorer)
    assert explorer.path.eps[-1] < depth
    assert explorer.community.nodes == before


def scene_graph(explorer):
    nodes, *ends = (unpack(explorer._scene[name]) for name in ("nodes", "earlier", "later"))
    graph = nx.empty_graph(nodes.tolist(), nx.MultiGraph)
    graph.add_edges_from(zip(*(nodes[each].tolist() for each in ends), strict=True))
    return graph


def test_the_scene_grows_to_hold_a_far_member(monkeypatch):
    monkeypatch.setattr(subgraph, "_MAX_UNREACHED", 2)
    graph = nx.barabasi_albert_graph(3000, 3, seed=1)
    explorer = ppr.PathExplorer(graph, 2000, eps_min=1e-2)
    far = max(set(graph) - set(scene_graph(explorer)))
    mark(explorer, yes=[far], follow=False)
    sent = scene_graph(explorer)
    assert {far, *explorer.community} <= set(sent)
    assert sorted(map(sorted, sent.edges())) == sorted(map(sorted, graph.subgraph(sent).edges))
    explorer.close()


def test_a_large_graph_is_counted_after_its_first_picture(monkeypatch):
    monkeypatch.setattr(updater, "_MAX_CELLS_COUNTED_AT_ONCE", 10)
    explorer = ppr.PathExplorer(nx.karate_club_graph(), 0)
    assert (explorer._scene["attributeCounts"], explorer._status["isWorking"]) == (None, True)
    finish_work(explorer)
    assert explorer._scene["attributeCounts"][0]["counts"] == [17, 17]
    assert not explorer._status["isWorking"]


def test_kept_sets_outlast_their_path(explorer, monkeypatch):
    monkeypatch.setattr(work, "_MAX_PATHS", 1)
    heard = []
    explorer.observe(lambda change: heard.append(list(change.new)), "kept")
    edit(explorer, add=["Javert"])
    explorer.keep("bishop")
    first = explorer.community
    explorer.seeds = "Marius"
    forgotten = explorer._view["position"]
    explorer.seeds = "Fantine"
    explorer.seeds = []
    send(explorer, type="visit", place=place_of(forgotten))
    assert "too far back" in explorer._status["error"]
    send(explorer, type="visit", place=place_of(explorer._kept[0]["position"]))
    finish_work(explorer)
    assert (explorer.seeds, explorer.community.nodes) == (["Myriel", "Javert"], first.nodes)
    assert explorer.kept == {"bishop": first}
    send(explorer, type="forget", name="bishop")
    assert heard == [["bishop"], []]


def test_names_are_checked(explorer):
    explorer.keep()
    size = explorer.community.size
    explorer.exclude = ["Napoleon"]
    explorer.size = size + 1
    explorer.keep()
    name = f"{size} around Myriel"
    for bad, message in [(name, "already kept"), (" ", "blank"), (3, "text"), ("node", "labels")]:
        with pytest.raises(ValueError, match=message):
            explorer.keep(bad)
    with pytest.raises(TypeError):
        explorer.kept["mine"] = explorer.community
    explorer.seeds = []
    with pytest.raises(ValueError, match="no seeds"):
        explorer.keep("nothing")
    assert list(explorer.kept) == [name, f"{name} (2)"]


def test_kept_sets_are_renamed_replaced_and_forgotten_and_undo_takes_each_back(explorer):
    def kept():
        return {name: each.size for name, each in explorer.kept.items()}

    explorer.keep("a")
    explorer.keep("a")
    first, explorer.size = explorer.community.size, 5
    explorer.keep("b")
    steps = []
    for step, after in [
        (lambda: explorer.keep("a", replace=True), {"a": 5, "b": 5}),
        (lambda: explorer.rename("a", "c"), {"c": 5, "b": 5}),
        (lambda: explorer.forget("b"), {"c": 5}),
    ]:
        steps.append((place_of(explorer._view["position"]), kept()))
        step()
        assert list(kept().items()) == list(after.items())
    for place, before in reversed(steps):
        send(explorer, type="visit", place=place)
        assert kept() == before
    assert kept() == {"a": first, "b": 5}
    with pytest.raises(ValueError, match="already kept as 'b'"):
        explorer.rename("a", "b")
    with pytest.raises(ValueError, match="No set is kept as 'z'"):
        explorer.forget("z")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_long_table_has_a_row_for_each_member_of_each_set(suffix, tmp_path):
    graph = nx.barbell_graph(5, 0)
    nx.set_node_attributes(graph, {node: f"text {node}" for node in graph}, "text")
    explorer, file = ppr.PathExplorer(graph, 0), tmp_path / f"kept.{suffix}"
    edit(explorer, add=[5])
    explorer.keep("left")
    explorer.seeds = 9
    explorer.keep("right")
    explorer.export_kept(file, long=True)
    table = (pd.read_csv if suffix == "csv" else pd.read_excel)(file).fillna("")
    assert list(table.columns) == ["node", "set", "how", "also_in", "text"]
    how, also = {(0, "left"): "seed", (5, "left"): "yes", (9, "right"): "seed"}, ("right", "left")
    assert sorted(map(tuple, table.to_numpy())) == sorted(
        (node, name, how.get((node, name), "found"), other * (node == 5), f"text {node}")
        for name, other, nodes in zip(
            ("left", "right"), also, (range(6), range(5, 10)), strict=True
        )
        for node in nodes
    )


def test_kept_sets_are_exported_as_one_table(explorer, tmp_path):
    with pytest.raises(ValueError, match="No set has been kept"):
        explorer.export_kept(tmp_path / "kept.csv")
    explorer.keep("=1+1")
    explorer.seeds = "Valjean"
    explorer.keep("<b>")
    sets = {name: set(community) for name, community in explorer.kept.items()}
    for suffix in ("csv", "xlsx", "graphml"):
        explorer.export_kept(tmp_path / f"kept.{suffix}")
    graph = nx.read_graphml(tmp_path / "kept.graphml")
    tables = [
        pd.read_csv(tmp_path / "kept.csv", index_col="node").rename(columns={"'=1+1": "=1+1"}),
        pd.read_excel(tmp_path / "kept.xlsx", index_col="node"),
        pd.DataFrame.from_dict(dict(graph.nodes), orient="index"),
    ]
    assert (tmp_path / "kept.csv").read_text().startswith("node,'=1+1,<b>")
    for table in tables:
        assert {name: set(table.index[column == 1]) for name, column in table.items()} == sets
    union = nx.les_miserables_graph().subgraph(set.union(*sets.values()))
    assert nx.utils.edges_equal(graph.edges, union.edges)
    with pytest.raises(ValueError, match=r"\.csv, \.xlsx, \.graphml"):
        explorer.export_kept(tmp_path / "kept.txt")


@pytest.mark.parametrize("options", [{}, {"alpha": 0.6, "solver": "push"}])
def test_the_start_screen_lists_the_survey_and_opens_the_set_listed(options):
    novel = ppr.datasets.les_miserables()
    explorer, expected = ppr.PathExplorer(novel, **options), ppr.survey(novel)
    send(explorer, type="poll")
    finish_work(explorer)
    survey = explorer._status["survey"]
    assert survey["isOver"]
    by_seed = expected.set_axis([data_of(novel).labels.find(seed) for seed in expected["seed"]])
    assert sorted(row["seed"] for row in survey["found"]) == sorted(by_seed.index)
    above = []
    for row in survey["found"]:
        size, members, parent = by_seed.loc[row["seed"], ["size", "members", "parent"]]
        above[row["depth"] :] = [row["seed"]]
        assert row["size"] == size
        assert above[-2:-1] == ([] if pd.isna(parent) else [by_seed.index[parent]])
        send(explorer, type="onnode", action="explore", node=row["seed"])
        finish_work(explorer)
        assert set(explorer.community) == set(members)
        assert row["members"]["text"].split(",")[0] in members


PEOPLE = nx.path_graph(["Ann Lee", "KUJALA, J", "Bo", "Cy", "cy", "Di"])
PEOPLE.add_node("Alone")


@pytest.mark.parametrize(
    ("graph", "pasted", "seeds", "notice"),
    [
        (PEOPLE, "Ann Lee\r\nKUJALA, J\n\nBo\tBo\n", ["Ann Lee", "KUJALA, J", "Bo"], ""),
        (PEOPLE, "Ann Lee, Bo, Zed Z", ["Ann Lee", "Bo"], "Took 2 seeds. Not found: Zed Z."),
        (PEOPLE, "KUJALA, J; Di", ["KUJALA, J", "Di"], ""),
        (PEOPLE, "['KUJALA, J', \"Bo\"]", ["KUJALA, J", "Bo"], ""),
        (PEOPLE, "Bo Cy\nDi", ["Bo", "Cy", "Di"], ""),
        (PEOPLE, "Bo,0.1\nDi,0.25", ["Bo", "Di"], ""),
        (PEOPLE, 'c("Bo", "KUJALA, J",\n  "Di")', ["Bo", "KUJALA, J", "Di"], ""),
        (PEOPLE, "Zed Yan Bo", ["Bo"], "Took 1 seed. Not found: Zed; Yan."),
        (nx.path_graph(30), "[2, 21]", [2, 21], ""),
        (nx.path_graph(30), "id\tcluster\n12\t1\n21\t1\n25\t2", [12, 21, 25], ""),
        (nx.path_graph(30), "12\t1\n21\t1\n25\t2\n27\t2", [12, 21, 25, 27], ""),
        (
            PEOPLE,
            "CY\nAlone",
            [],
            "Took 0 seeds. Fit several nodes: CY (Cy, cy). Have no edges: Alone.",
        ),
        (nx.path_graph(30), "2 21 300", [2, 21], "Took 2 seeds. Not found: 300."),
    ],
)
def test_a_pasted_list_becomes_seeds(graph, pasted, seeds, notice, monkeypatch):
    explorer, sent = ppr.PathExplorer(graph), []
    monkeypatch.setattr(explorer, "send", sent.append)
    send(explorer, type="paste", text=pasted)
    finish_work(explorer)
    assert (explorer.seeds, sent[0]["text"]) == (seeds, notice)
    explorer.close()


def test_a_second_list_says_that_it_joins_the_first(explorer, monkeypatch):
    monkeypatch.setattr(explorer, "send", (sent := []).append)
    send(explorer, type="paste", text="Fantine\nDahlia")
    assert sent[0]["text"].startswith("Took 2 seeds, beside the 1 from before.")


def test_the_search_finds_attribute_values_and_words_in_previews(monkeypatch):
    graph = nx.path_graph(["Nuuk", "Greenland Air", "Oslo", "Thule", "Lima"])
    countries = dict(zip(graph, ["Greenland", None, "Norway", "Greenland", "Peru"], strict=True))
    nx.set_node_attributes(graph, countries, "country")
    texts = {"Oslo": "Flights to Greenland", "Lima": "By the sea"}
    explorer, sent = ppr.PathExplorer(graph, "Nuuk", preview=texts), []
    monkeypatch.setattr(explorer, "send", sent.append)
    for query in ("greenland", "sea", "se", "Tule"):
        send(explorer, type="search", query=query)
    assert [each["nodes"] for each in sent] == [[1, 0, 3, 2], [4], [], []]
    assert sent[0]["foundIn"] == ["", *["country: Greenland"] * 2, "preview: Flights to Greenland"]
    assert "Did you mean Thule?" in sent[3]["why"]
    send(explorer, type="paste", text="Tule\nOslo")
    assert "Not found: Tule (did you mean Thule?)" in sent[-1]["text"]
    explorer.close()


def test_seeds_with_masses_may_be_given_by_name():
    graph = ppr.Graph(
        nx.karate_club_graph(), nodes=pd.DataFrame({"symbol": [f"S{n}" for n in range(34)]})
    )
    assert ppr.PathExplorer(graph, {"S3": 2, "S0": 1}).seeds == {3: 2, 0: 1}
