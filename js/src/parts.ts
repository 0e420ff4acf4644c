/** The parts that `explorer.views` offers. layout.ts arranges the same ones as the whole explorer. */
import { button, h, selfHidingButton, setText } from "./dom";
import { networkPanel } from "./network/panel";
import { overviewPanel } from "./overview/panel";
import { answerPanel } from "./panels/answer";
import { detailsPanel } from "./panels/details";
import { needsPython } from "./panels/offline";
import { sliderPanel } from "./panels/slider";
import { stripPanel } from "./panels/strip";
import { toolbarPanel } from "./panels/toolbar";
import type { CanvasMaker } from "./plot/canvas";
import { plotPanel } from "./plot/panel";
import type { View } from "./store";
import { sweepPanel } from "./sweep/panel";
import { tablePanel } from "./table/panel";

/** What a part is given. */
export interface Context extends View {
  root: HTMLElement;
  makeCanvas: CanvasMaker;
}

export const PARTS = {
  header: (context: Context) => [
    toolbarPanel(context, context.root),
    answerPanel(context, context.root),
  ],
  plot: (context: Context) => [...plotPanel(context, context.makeCanvas), ...sweepPanel(context)],
  slider: (context: Context) => [stripPanel(context), sliderPanel(context), deeperButton(context)],
  network: (context: Context) => [networkPanel(context)],
  table: (context: Context) => [
    ...tablePanel(context, context.root).elements,
    h("div", { class: "ppr-foot" }, detailsPanel(context)),
  ],
};
type PartName = keyof typeof PARTS;

export function isPartName(name: string | undefined): name is PartName {
  return Object.hasOwn(PARTS, name ?? "");
}

export function partAlone(name: PartName, context: Context): HTMLElement[] {
  if (name === "header") return PARTS.header(context);
  const content = h("div", { class: "ppr-part" }, ...PARTS[name](context));
  return orOverview(context, content, name === "plot" ? overviewPanel(context) : noSet(context));
}

/** Shows `content` while a set is on screen, and otherwise `overview`. */
export function orOverview(context: Context, content: HTMLElement, overview: HTMLElement) {
  const { store, signal, root } = context;
  store.watch(["scene", "onOverview"], signal, () => {
    // The focused control may be about to be hidden, so keep the focus in the widget.
    const leaving = store.showsOverview ? content : overview;
    if (leaving.matches(":focus-within")) root.focus({ preventScroll: true });
    [content.hidden, overview.hidden] = [store.showsOverview, !store.showsOverview];
  });
  return [overview, content];
}

function noSet({ store, signal }: View): HTMLElement {
  const text = h("span");
  const show = selfHidingButton("Show the set", () => store.set({ onOverview: false }));
  store.watch(["scene"], signal, () => {
    show.hidden = !store.state.scene;
    setText(text, show.hidden ? "No seeds yet" : "The overview is open.");
  });
  return h("div", { class: "ppr-no-set ppr-muted" }, text, show);
}

function deeperButton(view: View): HTMLElement {
  const control = button("Go deeper", () => view.store.press("deeper"), {
    class: "ppr-deeper",
    title: "Carry the search further from the seeds",
    hidden: view.store.kernel ? undefined : "",
  });
  needsPython(view, control);
  return control;
}
