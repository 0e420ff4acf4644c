/** The plot, the sweep and the strip at the size of a page, whatever their size on screen. */
import { axisTitle } from "../axes";
import { themeColours } from "../colours";
import { h, svg } from "../dom";
import type { Drawing, LegendItem } from "../export/drawing";
import { flattened } from "../export/image";
import { count } from "../format";
import { plotItems } from "../panels/legend";
import { stripPanel } from "../panels/strip";
import type { Scene } from "../scene";
import type { Store } from "../store";
import { sweepPanel } from "../sweep/panel";
import { isSweepBySize } from "../sweep/profile";
import { isShaded } from "./curves";
import { plotPanel } from "./panel";
import { plainCanvas } from "./plain";

/** Builds the panels once more, out of sight. They need the styles of `root`, the widget. */
export async function printedPlot(store: Store, scene: Scene, root: Element): Promise<Drawing> {
  const lifetime = new AbortController();
  const view = { store, signal: lifetime.signal };
  const [, plot, axis] = plotPanel(
    view,
    async (box) => plainCanvas(box, box.getBoundingClientRect()),
    true,
  );
  const [, sweep] = sweepPanel(view);
  const caption = (area: string, text: string) => {
    const title = axisTitle({ text }, { x: "50%", y: 13, "text-anchor": "middle" });
    return h("div", { style: `grid-area: ${area}` }, svg("svg", { class: "ppr-layer" }, title));
  };
  const page = h("div", { class: "ppr-print", inert: "" }, plot, axis, sweep, stripPanel(view));
  root.append(page);
  try {
    // The panels draw once they have been measured, which happens within a frame.
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    const isBySize = isSweepBySize(store, scene);
    page.append(
      caption("caption", "Conductance"),
      caption("head", isBySize ? "Sweep, by set size" : "Sweep at the cursor"),
      caption("foot", "Reach of the search: 1 / ε, where ε is the error allowed"),
    );
    return { content: flattened(page), legend: legendOf(store, scene) };
  } finally {
    lifetime.abort();
    page.remove();
  }
}

function legendOf(store: Store, scene: Scene): LegendItem[] {
  const { accent } = themeColours(store.state.dark);
  const { isAttribute, palette } = store.colouring(scene);
  const items = plotItems(store, scene);
  items.push({ text: "Labels: each level's size, and who joins at it." });
  if (isAttribute) items.push({ text: "Pale lines are not in the set." });
  else if (!isShaded(scene)) items.push({ mark: "thin", colours: palette, text: "other nodes" });
  const size = count(store.cut?.size ?? 0, "node");
  items.push({ mark: "dot", colours: [accent], text: `the set shown: ${size}` });
  return items;
}
