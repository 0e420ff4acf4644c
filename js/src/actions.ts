/** State changes that several panels make. */
import { clamp } from "./axes";
import type { Band } from "./levels/bands";
import { epsToX } from "./plot/domain";
import type { CutPoint, Seeding } from "./protocol";
import { entriesOf, type Frame, frameAt } from "./scene";
import { frameOf } from "./sets/history";
import type { Shown, State } from "./state";
import type { Store } from "./store";

const SNAP = 0.006; // of the slider's length, within which a drag returns to the set that it left

/** Shows the first `size` nodes of a frame's sweep, or with null its best cut. */
export function showCut(store: Store, frame: Frame, size: number | null): void {
  const { shown } = store.state;
  const isSame = shown.origin === "cut" && shown.size === size;
  store.set({ frame, shown: isSame ? shown : { origin: "cut", size } });
}

/** The set to come back to: the one on screen, unless the slider led to that. */
function setLeft({ state: { frame, shown, left, seeding } }: Store): State["left"] {
  const isSlid = left && slid.get(shown) === seeding;
  return isSlid || !frame ? left : { frame, shown };
}
/** The cuts that the slider has made, and for which seeds. */
const slid = new WeakMap<Shown, Seeding>();

/** Moves to a frame. A chosen cut size is kept if the frame has that many nodes. */
export function showFrame(store: Store, frame: Frame): void {
  const [left, { shown, seeding }] = [setLeft(store), store.state];
  const size = shown.size !== null && shown.size <= frame.order.length ? shown.size : null;
  const cut: Shown = { origin: "cut", size };
  slid.set(cut, seeding);
  if (frame !== store.state.frame)
    store.set({ left, frame, shown: frame === left?.frame ? left.shown : cut });
}

/** The frames at which the slider stops. That of the set that it left may lie between the others. */
function stopsOf(store: Store): Frame[] {
  const [frames, own] = [store.state.scene?.frames ?? [], setLeft(store)?.frame];
  return !own || frames.includes(own) ? frames : [...frames, own].sort((a, b) => b.eps - a.eps);
}

export function stepFrames(store: Store, steps: number): void {
  const [stops, { frame }] = [stopsOf(store), store.state];
  if (frame) showFrame(store, stops[clamp(stops.indexOf(frame) + steps, 0, stops.length - 1)]);
}

/** Moves to the frame nearest to `x`, which is log10(1 / eps). */
export function slideTo(store: Store, x: number): void {
  const { scene } = store.state;
  if (!scene) return;
  const [left, right] = store.domain(scene).x;
  const [stops, own] = [stopsOf(store), setLeft(store)?.frame];
  const distance = (frame: Frame) =>
    Math.abs(x - epsToX(frame.eps)) - (frame === own ? SNAP * (right - left) : 0);
  // A frame out of sight would widen the plot under the pointer.
  const inSight = stops.filter(({ eps }) => epsToX(eps) >= left && epsToX(eps) <= right);
  const frames = inSight.length ? inSight : stops;
  showFrame(
    store,
    frames.reduce((a, b) => (distance(b) < distance(a) ? b : a)),
  );
}

export function showCutPoint(store: Store, { eps, size }: CutPoint): void {
  const { scene } = store.state;
  if (!scene) return;
  const frame = scene.frames[frameAt(scene, eps)];
  store.set({ playing: false });
  showCut(store, frame, size === frame.bestSize ? null : size);
}

export function showAnswer(store: Store): void {
  const { answer } = store.state;
  const frame = answer && frameOf(store.state, answer.eps);
  if (frame) store.set({ frame, shown: answer, playing: false });
}

/** Python then sends the level's own frame, if that lies between the scene's. */
export function showLevel(store: Store, at: number): void {
  const [band, { scene, answer }, before] = [store.bands[at], store.state, store.cut];
  const shown = band?.isAnswer ? answer : band?.members;
  if (!scene || !shown || !before) return;
  const frame = frameOf(store.state, shown.eps) ?? scene.frames[frameAt(scene, shown.eps)];
  const entries = entriesOf(scene, shown.nodes).filter((entry) => !before.isMember[entry]);
  store.set({ frame, shown, playing: false, joined: { key: shown.key, entries } });
}

/** Goes to the next larger level (1), or the next smaller one (-1). */
export function stepLevels(store: Store, by: -1 | 1): void {
  const isBeyond = ({ size }: Band) => by * (size - (store.cut?.size ?? 0)) > 0;
  showLevel(store, by > 0 ? store.bands.findIndex(isBeyond) : store.bands.findLastIndex(isBeyond));
}

export function cutAt(store: Store, wanted: number): void {
  const { frame } = store.state;
  if (!frame) return;
  const size = clamp(wanted, 1, frame.order.length);
  showCut(store, frame, size === frame.bestSize ? null : size);
}

export function select(store: Store, entries: number[], adding = false): void {
  const { scene, selected } = store.state;
  if (!scene) return;
  const nodes = entries.map((entry) => scene.nodes[entry]);
  store.set({ selected: [...new Set(adding ? [...selected, ...nodes] : nodes)] });
}

/** Handles a click on a node, or on none. Shift extends the selection. */
export function pick(store: Store, entry: number | null, keys: MouseEvent | KeyboardEvent): void {
  const shift = keys.shiftKey;
  const { scene, selected } = store.state;
  const node = entry === null ? undefined : scene?.nodes[entry];
  if (shift && node !== undefined && selected.includes(node)) {
    store.set({ selected: selected.filter((other) => other !== node) });
  } else {
    select(store, entry === null ? [] : [entry], shift);
  }
}
