/** The legend above the plot. An exported image draws the same items. */
import { type Colouring, type Legend, themeColours } from "../colours";
import { h } from "../dom";
import type { LegendItem } from "../export/drawing";
import { memo } from "../memo";
import { isShaded } from "../plot/curves";
import { densityRamp } from "../plot/density";
import type { Scene } from "../scene";
import type { State } from "../state";
import { COLOURS, CUT, type Store, type View } from "../store";

/** Whether the set on screen is the best cut at whatever eps the slider is moved to. */
export function followsBestCut({ shown }: State): boolean {
  return shown.origin === "cut" && shown.size === null;
}

export function colourItems(legend: Legend | null): LegendItem[] {
  if (!legend) return [];
  if ("ramp" in legend) {
    const { title, low, high, ramp, hint } = legend;
    return [{ before: `${title}: ${low}`, mark: "ramp", colours: ramp, text: high, hint }];
  }
  const swatches = legend.groups.map(
    ({ name, colour }): LegendItem => ({ mark: "swatch", colours: [colour], text: name }),
  );
  return [...(legend.title ? [{ text: legend.title }] : []), ...swatches];
}

export function plotItems(store: Store, scene: Scene): LegendItem[] {
  const { dark } = store.state;
  const { legend, isAttribute } = store.colouring(scene);
  const colours = [themeColours(dark).ink];
  const items = colourItems(legend);
  const hint =
    "Where the set is cut. Refining and edits may drop lines above it, or add some below.";
  items.push({ mark: "thick", colours, text: "edge of the set", hint });
  if (store.bands.some(({ hasEdge, verdict }) => !hasEdge && verdict !== "none")) {
    const hint = "Larger sets are separated about as well as a level with a dashed label.";
    items.push({ mark: "dashed", colours, text: "no sharp edge", hint });
  }
  if (!legend && store.bands.some(({ verdict }) => verdict === "none")) {
    const [grey] = store.levelColours(scene).palette;
    const hint = "Chance alone could give a set like a grey level.";
    items.push({ mark: "swatch", colours: [grey], text: "no community", hint });
  }
  if (isShaded(scene) && !isAttribute) {
    const hint = "The other nodes are too many to draw, so grey shows how many lines pass.";
    const colours = densityRamp(dark, 16);
    items.push({ before: "others: few", mark: "ramp", colours, text: "many", hint });
  }
  if (followsBestCut(store.state)) {
    const hint = "Where the set of least conductance ends, all along the slider.";
    items.push({ mark: "dotted", colours, text: "best cut", hint });
  }
  return items;
}

function itemElement({ before = "", mark, colours = [], text, hint }: LegendItem): HTMLElement {
  if (!mark) return h("span", { class: "ppr-muted", title: text }, text);
  const style =
    mark === "ramp"
      ? `background: linear-gradient(to right, ${colours.join(", ")})`
      : `color: ${colours[0]}`;
  const symbol = h("i", { class: `ppr-symbol ppr-symbol-${mark}`, style });
  return h("span", { title: hint ?? `${before} ${text}`.trim() }, before, symbol, text);
}

export function legendPanel({ store, signal }: View): HTMLElement {
  const element = h("div", { class: "ppr-legend", role: "group", "aria-label": "Legend" });
  const draw = memo((scene: Scene, _: Colouring, __: boolean, ___: unknown) =>
    element.replaceChildren(...plotItems(store, scene).map(itemElement)),
  );
  store.watch([...CUT, ...COLOURS], signal, () => {
    const { scene } = store.state;
    if (scene) draw(scene, store.colouring(scene), followsBestCut(store.state), store.bands);
  });
  return element;
}
