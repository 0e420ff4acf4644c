/** The buttons above the plot. */
import type { Range } from "../axes";
import { button, h } from "../dom";
import type { View } from "../store";
import { across, zoomed } from "./domain";

export interface Tools {
  element: HTMLElement;
  /** What dragging a box does. */
  mode: "select" | "zoom";
}

export function plotTools({ store, signal }: View): Tools {
  const modes = (["select", "zoom"] as const).map((mode) => {
    const choose = () => {
      tools.mode = mode;
      for (const each of modes) each.ariaPressed = String(each === control);
    };
    const attributes = { "aria-pressed": mode === "select", title: `Drag a box to ${mode}` };
    const control: HTMLElement = button(`Box ${mode}`, choose, attributes);
    return control;
  });

  /** Zooms about the point where the cursor meets the cut. */
  function zoomBy(factor: number): void {
    const cut = store.cut;
    if (!cut) return;
    const { scene, frame } = cut;
    const about = ([low, high]: Range, middle: number): Range => {
      const half = (high - low) / factor / 2;
      return [middle - half, middle + half];
    };
    const { x, y } = store.domain(scene);
    const threshold = Math.log10(frame.values[frame.order[Math.max(cut.size - 1, 0)]]);
    const wanted = { x: about(x, across(frame.eps)), y: about(y, threshold) };
    store.set({ zoom: zoomed(store.fullDomain(scene), wanted) });
  }

  const reset = button("Reset", () => store.set({ zoom: null }), { "aria-label": "Reset zoom" });
  store.watch(["zoom"], signal, () => {
    reset.ariaDisabled = String(!store.state.zoom);
  });
  const zooms = [
    button("+", () => zoomBy(2), { "aria-label": "Zoom in on the plot" }),
    button("−", () => zoomBy(0.5), { "aria-label": "Zoom out of the plot" }),
    reset,
  ];
  const groups = [modes, zooms].map((group) => h("span", { class: "ppr-joined" }, ...group));
  const tools: Tools = { element: h("div", { class: "ppr-tools" }, ...groups), mode: "select" };
  return tools;
}
