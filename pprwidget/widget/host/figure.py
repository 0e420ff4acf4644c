"""The bqplot canvas. The browser fills its marks from the frames, so Python sends them empty."""

from typing import Any

import bqplot
import ipywidgets

# One for each of 16 line colours, and the diagonal: see js/src/plot/strokes.ts
_N_MARKS = 17


def empty_figure() -> Any:
    x, y = (bqplot.LogScale(min=1, max=10, allow_padding=False) for _ in range(2))
    toolbar = {"display_toolbar": False} if hasattr(bqplot.Figure, "display_toolbar") else {}
    return bqplot.Figure(
        marks=[bqplot.Lines(scales={"x": x, "y": y}) for _ in range(_N_MARKS)],
        fig_margin={"top": 0, "bottom": 0, "left": 0, "right": 0},
        padding_y=0,
        background_style={"fill": "none"},
        layout=ipywidgets.Layout(width="100%", height="100%", margin="0", min_width="0"),
        **toolbar,  # new in bqplot 0.13
    )


def close_figure(figure: Any) -> None:
    """Close the figure and its marks, scales and layout, which bqplot would leave open."""
    parts = [*figure.marks, *figure.marks[0].scales.values(), figure.scale_x, figure.scale_y]
    for widget in (figure, figure.layout, *parts):
        widget.close()
