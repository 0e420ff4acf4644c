from shiny import App, render, ui
from shinywidgets import output_widget, reactive_read, render_widget

import pprwidget as ppr


def server(input, output, session):
    @render_widget
    def explorer():
        return ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel")

    @render.text
    def summary():
        community, seeds = reactive_read(explorer.widget, ["community", "seeds"])
        return f"Python has {community.size} around {seeds}"


app = App(ui.page_fluid(ui.output_text("summary"), output_widget("explorer")), server)
