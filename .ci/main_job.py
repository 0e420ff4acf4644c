"""The main job, as a user of the installed package does it."""

import sys
import warnings
from pathlib import Path

import networkx as nx
import pandas as pd

import pprwidget as ppr

# After the imports, since old libraries warn of each other there. Two misuse traitlets.
warnings.simplefilter("error")
warnings.filterwarnings("ignore", "metadata .* was set from the constructor", module="bqscales")
warnings.filterwarnings("ignore", "Deprecated in traitlets 4.1", module="ipywidgets")

package = Path(ppr.__file__).parent
assert package.is_relative_to(sys.prefix), package
assert (package / "py.typed").exists()
assert (package / "notebooks" / "1-quick-start.ipynb").exists()

novel = nx.les_miserables_graph()
nx.to_pandas_edgelist(novel).to_csv("edges.csv")
explorer = ppr.PathExplorer(ppr.read_graph("edges.csv"), "Myriel", eps_min=1e-4)
found = ppr.find_community("edges.csv", "Myriel", solver="exact")
assert (set(explorer.community), found.verdict) == (set(found), "clear")

explorer.eps = explorer.path.best.eps
explorer.export("community.csv")
members = pd.read_csv("community.csv")["node"]
assert abs(nx.conductance(novel, members, weight="weight") - explorer.community.conductance) < 1e-12

explorer.eps = 1e-2
assert explorer.community.size < len(members)
explorer.save_html("page.html")
assert "Find a node" in Path("page.html").read_text("utf-8")  # the bundle is there
explorer.close()

# pandas has changed how it treats these types from one version to the next.
days = pd.Series(pd.date_range("2024-01-01", periods=3).repeat(26)[:77], list(novel))
nodes = pd.DataFrame(
    {
        "time": days,
        "date": days.dt.date,
        "period": days.dt.to_period("D"),
        "interval": pd.cut(days.dt.day, 3).astype("interval"),
        "category": days.astype("category"),
    }
)
ppr.Graph(novel, nodes=nodes).save("store")
for graph in (ppr.Graph(novel, nodes=nodes), ppr.Graph.load("store")):
    explorer = ppr.PathExplorer(graph, "Myriel", color_by="period")
    assert set(explorer.community.makeup()["attribute"]) == set(nodes)
    explorer.export("community.graphml")
    explorer.close()
print("The main job works in", sys.prefix)
