/** Hovering, clicking, boxing and stepping through trajectories. */
import { pick, select } from "../actions";
import type { Scale } from "../axes";
import { clamp, type Range } from "../axes";
import { h } from "../dom";
import { tooltip } from "../panels/tooltip";
import { onGestures, onKeys, type Point } from "../pointer";
import type { Scene } from "../scene";
import type { View } from "../store";
import { type Curve, crosses, nearest } from "./curves";
import { zoomed } from "./domain";

export interface Geometry {
  scene: Scene;
  x: Scale;
  y: Scale;
  curveOf(entry: number): Curve;
}

import type { Tools } from "./tools";

const REACH = 6; // px

export function attachGestures(
  view: View,
  stage: HTMLElement,
  tools: Tools,
  geometry: () => Geometry | null,
): void {
  const { store } = view;
  const rubberBand = h("div", { class: "ppr-box", hidden: "" });
  stage.append(rubberBand);
  const hover = tooltip(view, stage);

  function entryAt(at: Point | null): number | null {
    const plot = geometry();
    if (!plot || !at) return null;
    const { scene, x, y, curveOf } = plot;
    if (at.x < x.range[0] - REACH || at.y > y.range[0] + REACH) return null;
    const selected = store.selectedEntries.map((entry): [number, Curve] => [entry, curveOf(entry)]);
    return nearest([...selected, ...store.curves(scene)], x, y, at, REACH);
  }

  function drop(from: Point, to: Point, event: PointerEvent): void {
    rubberBand.hidden = true;
    const plot = geometry();
    if (!plot || event.type === "pointercancel") return;
    const { scene, x, y, curveOf } = plot;
    const sorted = (ends: number[]) => ends.sort((a, b) => a - b) as Range;
    const box = {
      x: sorted([from.x, to.x].map(x.fromPixel)),
      y: sorted([from.y, to.y].map(y.fromPixel)),
    };
    if (tools.mode === "zoom") {
      store.set({ zoom: zoomed(store.fullDomain(scene), box) });
    } else {
      const entries = [...scene.nodes.keys()].filter((entry) => crosses(curveOf(entry), box));
      select(store, entries, event.shiftKey);
    }
  }

  onGestures(stage, {
    hover: (at) => hover(entryAt(at), at),
    click: (at, event) => pick(store, entryAt(at), event.shiftKey),
    drag(from, to) {
      hover(null, null);
      rubberBand.hidden = false;
      Object.assign(rubberBand.style, {
        left: `${Math.min(from.x, to.x)}px`,
        top: `${Math.min(from.y, to.y)}px`,
        width: `${Math.abs(from.x - to.x)}px`,
        height: `${Math.abs(from.y - to.y)}px`,
      });
    },
    drop,
  });
  stage.addEventListener("dblclick", () => store.set({ zoom: null }));

  /** Moves through the lines in their order at the cursor. */
  function step(by: number, event: KeyboardEvent): void {
    const cut = store.cut;
    if (!cut) return;
    const latest = store.selectedEntries.at(-1);
    const rank = latest === undefined ? 0 : cut.rank[latest] + by;
    select(store, [cut.frame.order[clamp(rank, 0, cut.frame.order.length - 1)]], event.shiftKey);
  }
  onKeys(stage, { ArrowDown: (event) => step(1, event), ArrowUp: (event) => step(-1, event) });
}
