/** The mouse and the keys in the network. */
import { pick } from "../actions";
import { clamp } from "../axes";
import { hasFocus } from "../dom";
import { tooltip } from "../panels/tooltip";
import { onGestures, onKeys, type Point, pointIn } from "../pointer";
import { markKeys, toggleMark } from "../sets/marks";
import type { View } from "../store";
import type { Dot } from "./drawing";

export const ZOOM_STEP = 1.5;
const REACH = 9; // px
const KEY_STEP = 40; // px

interface Navigable {
  dots(): Dot[];
  pan(dx: number, dy: number): void;
  /** Zooms about a point of the panel, by default its middle. */
  zoom(factor: number, at?: Point): void;
  reset(): void;
}

export function attachNavigation(
  view: View,
  stage: HTMLElement,
  { dots, pan, zoom, reset }: Navigable,
): void {
  const hover = tooltip(view, stage);

  function entryAt(at: Point | null): number | null {
    if (!at) return null;
    let [best, least]: [number | null, number] = [null, Infinity];
    for (const { entry, x, y, style } of dots()) {
      const distance = Math.hypot(x - at.x, y - at.y);
      if (distance <= Math.min(least, Math.max(REACH, style.radius)))
        [best, least] = [entry, distance];
    }
    return best;
  }

  let lastPoint: Point = { x: 0, y: 0 };
  onGestures(stage, {
    hover: (at) => hover(entryAt(at), at),
    press(at) {
      lastPoint = at;
    },
    click: (at, event) => pick(view.store, entryAt(at), event),
    drag(_, to) {
      hover(null, null);
      pan(to.x - lastPoint.x, to.y - lastPoint.y);
      lastPoint = to;
    },
  });
  const onWheel = (event: WheelEvent) => {
    // Until the network is clicked, the wheel scrolls the notebook.
    if (!event.ctrlKey && !hasFocus(stage)) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -100, 100) / 300), pointIn(stage, event));
  };
  stage.addEventListener("wheel", onWheel, { passive: false });
  stage.addEventListener("dblclick", reset);
  onKeys(stage, {
    ...markKeys((mark) => toggleMark(view.store, view.store.state.selected, mark)),
    ArrowLeft: () => pan(KEY_STEP, 0),
    ArrowRight: () => pan(-KEY_STEP, 0),
    ArrowUp: () => pan(0, KEY_STEP),
    ArrowDown: () => pan(0, -KEY_STEP),
    "+": () => zoom(ZOOM_STEP),
    "=": () => zoom(ZOOM_STEP),
    "-": () => zoom(1 / ZOOM_STEP),
  });
}
