/** One view: the panels, arranged. */
import { h } from "./dom";
import { networkPanel } from "./network/panel";
import { activityPanel } from "./panels/activity";
import { chipsPanel } from "./panels/chips";
import { detailsPanel } from "./panels/details";
import { footerPanel } from "./panels/footer";
import { profilePanel } from "./panels/profile";
import { readoutPanel } from "./panels/readout";
import { sliderPanel } from "./panels/slider";
import { stripPanel } from "./panels/strip";
import { toolbarPanel } from "./panels/toolbar";
import type { CanvasMaker } from "./plot/canvas";
import { plotPanel } from "./plot/panel";
import type { View } from "./store";
import { tablePanel } from "./table/panel";
import { followTheme } from "./theme";

export function mountApp(parent: HTMLElement, view: View, makeCanvas: CanvasMaker): void {
  const { store, signal } = view;
  const figure = h("div", { class: "ppr-figure" }, plotPanel(view, makeCanvas), stripPanel(view));
  const left = [
    figure,
    sliderPanel(view),
    readoutPanel(view),
    chipsPanel(view),
    detailsPanel(view),
  ];
  const body = h(
    "div",
    { class: "ppr-body" },
    h("div", { class: "ppr-left" }, ...left),
    h("div", { class: "ppr-right" }, networkPanel(view), profilePanel(view), tablePanel(view)),
  );
  const welcome = h("p", { class: "ppr-welcome" }, "Find a node to see the communities around it.");
  const root = h(
    "div",
    {
      // The other classes and the data attribute keep MathJax and JupyterLab's shortcuts out.
      class: "ppr tex2jax_ignore mathjax_ignore",
      "data-lm-suppress-shortcuts": "true",
      role: "group",
      "aria-label": "Path explorer",
      tabindex: -1,
    },
    toolbarPanel(view, figure),
    activityPanel(view),
    welcome,
    body,
    footerPanel(view),
  );
  root.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented) store.set({ selected: [] });
    event.stopPropagation();
  });
  store.watch(["scene"], signal, () => {
    body.hidden = !store.state.scene;
    welcome.hidden = !body.hidden;
  });
  parent.append(root);
  followTheme(root, view);
  signal.addEventListener("abort", () => root.remove());
}
