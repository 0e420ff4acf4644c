/** State changes that several panels make. */
import { clamp } from "./axes";
import { epsToX } from "./plot/domain";
import { type Community, type CutPoint, type Frame, frameAt } from "./scene";
import { toggleEntry } from "./sets/edit-actions";
import type { Store } from "./store";

/** Moves to a frame. A chosen cut size is kept if the frame has that many nodes. */
export function showFrame(store: Store, frame: Frame): void {
  const { size } = store.state;
  store.set({ frame, size: size !== null && size <= frame.order.length ? size : null });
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
  store.set({ frame, size: size === frame.bestSize ? null : size, playing: false });
}

export function showAnswer(store: Store): void {
  const { scene, answer } = store.state;
  if (!scene || !answer) return;
  const frame = answer.frame ?? scene.frames[frameAt(scene, answer.eps)];
  store.set({ frame, size: null, onRecommended: true, playing: false });
}

export function showCommunity(store: Store, community: Community): void {
  // The stable communities know nothing of excluded nodes or a size hint.
  if (community.isRecommended && !store.state.answer?.hasEvidence) showAnswer(store);
  else showCutPoint(store, community);
}

export function cutAt(store: Store, wanted: number): void {
  const { frame } = store.state;
  if (!frame) return;
  const size = clamp(wanted, 1, frame.order.length);
  store.set({ size: size === frame.bestSize ? null : size });
}

export function select(store: Store, entries: number[], adding = false): void {
  const { scene, selected } = store.state;
  if (!scene) return;
  const nodes = entries.map((entry) => scene.nodes[entry]);
  store.set({ selected: [...new Set(adding ? [...selected, ...nodes] : nodes)] });
}

/** Handles a click on a node, or on none. Shift extends the selection, and Alt edits the set. */
export function pick(store: Store, entry: number | null, keys: MouseEvent | KeyboardEvent): void {
  const { shiftKey: shift, altKey } = keys;
  const { scene, selected } = store.state;
  const node = entry === null ? undefined : scene?.nodes[entry];
  if (altKey) {
    if (entry !== null) toggleEntry(store, entry);
  } else if (shift && node !== undefined && selected.includes(node)) {
    store.set({ selected: selected.filter((other) => other !== node) });
  } else {
    select(store, entry === null ? [] : [entry], shift);
  }
}
