import solara

import pprwidget as ppr


@solara.component
def Page():
    explorer = solara.use_memo(lambda: ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel"))
    community, set_community = solara.use_state(explorer.community)
    solara.use_effect(lambda: explorer.observe(lambda c: set_community(c.new), "community"), [])
    solara.Text(f"Python has {community.size} around {explorer.seeds}")
    solara.Column(children=[explorer])
