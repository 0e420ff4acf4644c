/** The buttons above the plot. */
import type { Range } from "../axes";
import { heightOf } from "../cut";
import { button, h, REPEATS } from "../dom";
import type { Store, View } from "../store";
import { epsToX, zoomed } from "./domain";

export interface Tools {
  element: HTMLElement;
  /** What dragging a box does. */
  mode: "select" | "zoom";
}

/** Shows the opening range, or the whole path if the cursor lies beyond that. */
export function resetZoom(store: Store): void {
  const { scene, frame } = store.state;
  if (!scene || !frame) return;
  const [at, [left, right]] = [epsToX(frame.eps), store.homeDomain(scene).x];
  const isAway = at < left - 1e-9 || at > right + 1e-9;
  store.set({ zoom: isAway ? store.fullDomain(scene) : null });
}

export function plotTools({ store, signal }: View): Tools {
  const modes = (["select", "zoom"] as const).map((mode) => {
    const choose = () => {
      tools.mode = mode;
      for (const each of modes) each.ariaPressed = String(each === control);
    };
    const attributes = {
      "aria-pressed": mode === "select",
      "aria-label": `Box ${mode}`,
      title: `Drag a box to ${mode}`,
    };
    const control: HTMLElement = button(mode === "select" ? "Select" : "Zoom", choose, attributes);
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
    const threshold = heightOf(frame, Math.max(cut.prefix, 1));
    const wanted = { x: about(x, epsToX(frame.eps)), y: about(y, threshold) };
    // On the way out it stops at the opening range, and then shows the whole path.
    const [home, full] = [store.homeDomain(scene), store.fullDomain(scene)];
    const isWithin =
      x[0] >= home.x[0] - 1e-9 && x[1] <= home.x[1] + 1e-9 && y[0] >= home.y[0] - 1e-9;
    const staysWithin = isWithin && (factor > 1 || store.state.zoom !== null);
    store.set({ zoom: staysWithin ? zoomed(home, wanted) : (zoomed(full, wanted) ?? full) });
  }

  const reset = button("Reset", () => resetZoom(store), {
    class: "ppr-if-useful",
    "aria-label": "Reset zoom",
  });
  store.watch(["zoom"], signal, () => {
    reset.ariaDisabled = String(!store.state.zoom);
  });
  // Keys and Python can take eps past the opening range.
  store.watch(["frame"], signal, () => store.state.zoom || resetZoom(store));
  const zooms = [
    button("+", () => zoomBy(2), { "aria-label": "Zoom in on the plot", ...REPEATS }),
    button("−", () => zoomBy(0.5), { "aria-label": "Zoom out of the plot", ...REPEATS }),
  ];
  const groups = [zooms, modes].map((group) => h("span", { class: "ppr-joined" }, ...group));
  const tools: Tools = {
    element: h("div", { class: "ppr-tools" }, reset, ...groups),
    mode: "select",
  };
  return tools;
}
