import panel as pn

import pprwidget as ppr

pn.extension("ipywidgets")
explorer = ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")
summary = pn.pane.Str()


def follow(_=None):
    summary.object = f"Python has {explorer.community.size} around {explorer.seeds}"


follow()
explorer.observe(follow, "community")
pn.Column(summary, pn.pane.IPyWidget(explorer, width=1200)).servable()
