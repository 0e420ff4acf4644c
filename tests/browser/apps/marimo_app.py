import marimo

app = marimo.App(width="full")


@app.cell
def _():
    import marimo as mo

    import pprwidget as ppr

    explorer = mo.ui.anywidget(ppr.PathExplorer(ppr.datasets.les_miserables(), "Myriel"))
    explorer  # noqa: B018
    return explorer, mo


@app.cell
def _(explorer, mo):
    mo.plain_text(f"Python has {explorer.community.size} around {explorer.value['seeds']}")


@app.cell
def _(mo):
    import pprwidget

    views = pprwidget.PathExplorer(pprwidget.datasets.les_miserables(), "Myriel").views
    if "parts" in mo.query_params():
        mo.output.replace(mo.hstack([mo.vstack([views.plot, views.slider]), views.table]))
