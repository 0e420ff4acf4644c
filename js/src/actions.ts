/** State changes that several panels make. */
import { clamp } from "./axes";
import { epsToX } from "./plot/domain";
import type { Community, CutPoint } from "./protocol";
import { type Frame, frameAt } from "./scene";
import { frameOf } from "./sets/history";
import type { Store } from "./store";

/** Shows the first `size` nodes of a frame's sweep, or with null its best cut. */
export function showCut(store: Store, frame: Frame, size: number | null): void {
  const { shown } = store.state;
  const isSame = shown.origin === "cut" && shown.size === size;
  store.set({ frame, shown: isSame ? shown : { origin: "cut", size } });
}

/** Moves to a frame. A chosen cut size is kept if the frame has that many nodes. */
export function showFrame(store: Store, frame: Frame): void {
  const { size } = store.state.shown;
  showCut(store, frame, size !== null && size <= frame.order.length ? size : null);
}

export function stepFrames(store: Store, steps: number): void {
  const { scene, frame } = store.state;
  if (!scene || !frame) return;
  const at = frameAt(scene, frame.eps);
  // An eps set from Python may lie between two frames.
  const from = steps > 0 && scene.frames[at].eps < frame.eps ? at - 1 : at;
  showFrame(store, scene.frames[clamp(from + steps, 0, scene.frames.length - 1)]);
}

/** Moves to the frame nearest to `x`, which is log10(1 / eps). */
export function slideTo(store: Store, x: number): void {
  const distance = (frame: Frame) => Math.abs(x - epsToX(frame.eps));
  const { scene } = store.state;
  if (!scene) return;
  // A frame out of sight would widen the plot under the pointer.
  const [left, right] = store.domain(scene).x;
  const inSight = scene.frames.filter(({ eps }) => epsToX(eps) >= left && epsToX(eps) <= right);
  const frames = inSight.length ? inSight : scene.frames;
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

export function showCommunity(store: Store, community: Community): void {
  if (community.isRecommended && store.hasPlainAnswer) showAnswer(store);
  else showCutPoint(store, community);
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
