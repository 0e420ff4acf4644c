"""The parts of an explorer, as widgets of their own."""

from typing import Any

import anywidget
import traitlets

from pprwidget.widget.host.lifetime import Outputs


class PartView(anywidget.AnyWidget):
    """Asks the explorer to draw one part here, so there is no second scene, bundle or protocol."""

    _esm = """export default {
        async render({ model, el, host, signal }) {
            const explorer = await host.getWidget(model.get("_explorer"));
            el.dataset.pprPart = model.get("_part");
            await explorer.render({ el, signal });
        }
    }"""
    _explorer = anywidget.WidgetTrait().tag(sync=True)
    _part = traitlets.Unicode().tag(sync=True)
    _ipython_display_ = None  # IPython would prefer that of ipywidgets 7 to the MIME bundle

    def __init__(self, explorer: Any, part: str, outputs: Outputs) -> None:
        super().__init__(_explorer=explorer, _part=part)
        self._outputs, self._own_layout = outputs, self.layout

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            super().close()
            self._own_layout.close()

    def __repr__(self) -> str:
        return f"<The {self._part} of a PathExplorer>"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        self._outputs.displayed()
        return super()._repr_mimebundle_(**options)


class Views:
    """The parts of an explorer, as widgets to place beside your own. See `PathExplorer.views`.

    They share the explorer's state, whether or not it is shown. Each fills the box that its
    `layout` gives it.
    """

    def __init__(self, explorer: Any, outputs: Outputs) -> None:
        self._explorer, self._outputs = explorer, outputs

    def _part(self, name: str) -> PartView:
        if self._explorer.comm is None:
            raise ValueError("The explorer has been closed, and its views with it.")
        # A view in a box is displayed without being told, so the cell that asks for it counts.
        self._outputs.displayed()
        if name not in (parts := self._outputs.parts):
            parts[name] = PartView(self._explorer, name, self._outputs)
        view: PartView = parts[name]
        return view

    @property
    def header(self) -> anywidget.AnyWidget:
        """The seeds, the search box, the commands, the verdict, and any progress or error."""
        return self._part("header")

    @property
    def plot(self) -> anywidget.AnyWidget:
        """The solution paths with their levels, and the sweep. The overview takes its place."""
        return self._part("plot")

    @property
    def slider(self) -> anywidget.AnyWidget:
        """The slider for eps, below the best conductance at each eps."""
        return self._part("slider")

    @property
    def network(self) -> anywidget.AnyWidget:
        """The set, drawn as a network."""
        return self._part("network")

    @property
    def table(self) -> anywidget.AnyWidget:
        """The table with its tabs, and the line on the selected node."""
        return self._part("table")
