/** The mouse and the keys in the plot: hovering, clicking, box selection and stepping. */
import { cutAt, pick, select, slideTo, stepLevels } from "../actions";
import { clamp, type Range } from "../axes";
import { h } from "../dom";
import { tooltip } from "../panels/tooltip";
import { onGestures, onKeys, type Point } from "../pointer";
import { markKeys, toggleMark } from "../sets/marks";
import type { View } from "../store";
import { byValue, sizeAt } from "../sweep/profile";
import { type Curve, candidates, crosses, nearest } from "./curves";
import { epsToX, zoomed } from "./domain";
import type { Geometry } from "./layers";
import { resetZoom, type Tools } from "./tools";

const GRIP = 5; // px on either side of the cursor
const MAX_SEARCHED = 400; // lines near the pointer: any more lie closer than a pixel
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
    const curves = (entries: number[]) =>
      entries.map((entry): [number, Curve] => [entry, curveOf(entry)]);
    const drawn = [...curves(store.selectedEntries.slice(-MAX_SEARCHED)), ...store.curves(scene)];
    const near = candidates(
      scene,
      boxOf(plot, { x: at.x - REACH, y: at.y - REACH }, { x: at.x + REACH, y: at.y + REACH }),
    );
    const stride = Math.ceil(near.length / MAX_SEARCHED);
    const shaded = curves(near.filter((_, index) => index % stride === 0));
    return nearest(drawn, x, y, at, 2) ?? nearest([...drawn, ...shaded], x, y, at, REACH);
  }

  function isOnCursor(at: Point | null): boolean {
    const [plot, { frame }] = [geometry(), store.state];
    return Boolean(
      plot && frame && at && Math.abs(plot.x.toPixel(epsToX(frame.eps)) - at.x) <= GRIP,
    );
  }

  /** A drag along the cursor moves the cut, and one across it moves eps. */
  let dragged: "box" | "cut" | "eps" | null = null;
  function drag(from: Point, to: Point): void {
    const [plot, cut] = [geometry(), store.cut];
    if (!plot || !cut) return;
    const [width, height] = [Math.abs(from.x - to.x), Math.abs(from.y - to.y)];
    dragged ??= !isOnCursor(from) ? "box" : height > width ? "cut" : "eps";
    hover(null, null);
    if (dragged === "box") {
      rubberBand.hidden = false;
      const [left, top] = [Math.min(from.x, to.x), Math.min(from.y, to.y)];
      rubberBand.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
      return;
    }
    store.set({ moving: true, playing: false });
    if (dragged === "cut") cutAt(store, sizeAt(cut, byValue(cut.frame, plot.y), to.y));
    else slideTo(store, plot.x.fromPixel(to.x));
  }

  function drop(from: Point, to: Point, event: PointerEvent): void {
    rubberBand.hidden = true;
    const plot = geometry();
    if (!plot || dragged !== "box" || event.type === "pointercancel") return;
    const { scene, curveOf } = plot;
    const [box, full] = [boxOf(plot, from, to), store.fullDomain(scene)];
    if (tools.mode === "zoom") {
      store.set({ zoom: zoomed(full, box) ?? full });
    } else {
      const entries = [...Array(scene.nReached).keys()].filter((entry) =>
        crosses(curveOf(entry), box),
      );
      select(store, entries, event.shiftKey);
    }
  }

  onGestures(stage, {
    hover(at) {
      hover(entryAt(at), at);
      stage.classList.toggle("ppr-gripping", isOnCursor(at));
    },
    click: (at, event) => pick(store, entryAt(at), event),
    drag,
    drop,
    release() {
      dragged = null;
      store.set({ moving: false });
    },
  });
  stage.addEventListener("dblclick", () => resetZoom(store));

  /** Selects the next line up or down, by value at the cursor. */
  function step(by: number, event: KeyboardEvent): void {
    const cut = store.cut;
    if (!cut) return;
    const latest = store.selectedEntries.at(-1);
    const rank = latest === undefined ? 0 : cut.rank[latest] + by;
    select(store, [cut.frame.order[clamp(rank, 0, cut.frame.order.length - 1)]], event.shiftKey);
  }
  onKeys(stage, {
    ...markKeys((mark) => toggleMark(store, store.state.selected, mark)),
    ArrowDown: (event) => step(1, event),
    ArrowUp: (event) => step(-1, event),
    ArrowRight: () => stepLevels(store, 1),
    ArrowLeft: () => stepLevels(store, -1),
  });
}

function boxOf({ x, y }: Geometry, from: Point, to: Point) {
  const sorted = (ends: number[]) => ends.sort((a, b) => a - b) as Range;
  return { x: sorted([from.x, to.x].map(x.fromPixel)), y: sorted([from.y, to.y].map(y.fromPixel)) };
}
