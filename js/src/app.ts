/** Builds one view of the widget from its panels. */
import { button, h } from "./dom";
import { networkPanel } from "./network/panel";
import { overviewPanel } from "./overview/panel";
import { activityPanel } from "./panels/activity";
import { answerPanel } from "./panels/answer";
import { detailsPanel } from "./panels/details";
import { footerPanel } from "./panels/footer";
import { needsPython } from "./panels/offline";
import { sliderPanel } from "./panels/slider";
import { stripPanel } from "./panels/strip";
import { toolbarPanel } from "./panels/toolbar";
import type { CanvasMaker } from "./plot/canvas";
import { plotPanel } from "./plot/panel";
import type { View } from "./store";
import { sweepPanel } from "./sweep/panel";
import { sidePanel } from "./table/panel";
import { followTheme } from "./theme";

export function mountApp(parent: HTMLElement, view: View, makeCanvas: CanvasMaker): void {
  const { store, signal } = view;
  const root = h("div", {
    // The other classes and the data attribute keep MathJax and JupyterLab's shortcuts out.
    class: "ppr tex2jax_ignore mathjax_ignore",
    "data-lm-suppress-shortcuts": "true",
    role: "group",
    "aria-label": "Path explorer",
    tabindex: -1,
  });
  const figure = h(
    "div",
    { class: "ppr-figure" },
    ...plotPanel(view, makeCanvas),
    ...sweepPanel(view),
    stripPanel(view),
    sliderPanel(view),
    ...(store.kernel ? [deeperButton(view)] : []),
  );
  const network = networkPanel(view);
  const answer = answerPanel(view, root);
  const side = sidePanel(view, root, network.element, figure);
  const body = h("div", { class: "ppr-body" }, figure, side);
  const overview = overviewPanel(view);
  root.append(
    toolbarPanel(view, root, { figure, network: network.image }),
    activityPanel(view),
    answer,
    overview,
    body,
    h("div", { class: "ppr-foot" }, detailsPanel(view), footerPanel(view)),
  );
  root.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented) store.set({ selected: [] });
    event.stopPropagation();
  });
  store.watch(["scene", "status", "onOverview"], signal, () => {
    // The focused control may be about to be hidden, so keep the focus in the widget.
    const leaving = store.showsOverview ? body : overview;
    if (leaving.matches(":focus-within")) root.focus({ preventScroll: true });
    body.hidden = answer.hidden = store.showsOverview;
    overview.hidden = !body.hidden;
    root.style.setProperty("--ppr-height", `${store.state.status.height}px`);
  });
  parent.append(root);
  followTheme(root, view);
  signal.addEventListener("abort", () => root.remove());
}

function deeperButton(view: View): HTMLElement {
  const control = button(
    "Go deeper",
    () => view.store.kernel?.send({ type: "press", button: "deeper" }),
    {
      class: "ppr-deeper",
      title: "Carry the search further from the seeds",
    },
  );
  needsPython(view, control);
  return control;
}
