"""The main job, as a user of the installed package does it."""

import sys
from pathlib import Path

import networkx as nx
import pandas as pd

import pprwidget as ppr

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
print("The main job works in", sys.prefix)
