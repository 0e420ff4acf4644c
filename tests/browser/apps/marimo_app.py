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
