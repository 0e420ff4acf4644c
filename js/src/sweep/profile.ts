/** The conductance of each prefix of a sweep, against the height at which it is cut. */
import type { Scale } from "../axes";
import { heightOf, type Sweep } from "../cut";
import { type Frame, frameAt, type Scene } from "../scene";
import type { Store } from "../store";

const SNAP = 3; // px
const MIN_SHARE = 0.06; // of the plot's height

/** The pixel at which a prefix begins. It lasts until the next one does, further down. */
export type Levels = (prefix: number) => number;

export function byValue(frame: Frame, y: Scale): Levels {
  return (prefix) => y.toPixel(heightOf(frame, prefix));
}

export function bySize(y: Scale): Levels {
  return (prefix) => y.toPixel(Math.log10(prefix));
}

/** Unless the user has chosen, it is by size if the lines at the recommended cut lie too close. */
export function isSweepBySize(store: Store, scene: Scene): boolean {
  if (store.state.bySize !== null) return store.state.bySize;
  const { y } = store.homeDomain(scene);
  const { eps, size } = scene.recommended;
  const frame = scene.frames[frameAt(scene, eps)];
  const last = frame.order.length;
  const [high, low] = [Math.ceil(size / 2), 2 * size].map((prefix) => Math.min(prefix, last));
  return size < last && heightOf(frame, high) - heightOf(frame, low) < MIN_SHARE * (y[1] - y[0]);
}

/** The prefix that a pixel falls in. */
function prefixAt({ conductances }: Sweep, levels: Levels, pixel: number): number {
  let [low, high] = [1, conductances.length];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (levels(middle) <= pixel) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The size under the pointer, or that of a deeper dip within a few pixels. */
export function sizeAt(sweep: Sweep, levels: Levels, pixel: number): number {
  const { conductances } = sweep;
  const [first, last] = [-SNAP, SNAP].map((offset) => prefixAt(sweep, levels, pixel + offset));
  let best = prefixAt(sweep, levels, pixel);
  for (let size = first; size <= last; size++) {
    if (conductances[size - 1] < conductances[best - 1]) best = size;
  }
  return best;
}

/** The profile as SVG path data. Each pixel row shows its least conductance, so no dip is lost. */
export function profileSteps(sweep: Sweep, levels: Levels, x: Scale, [bottom, top]: number[]) {
  const { conductances } = sweep;
  const end = Math.min(levels(conductances.length) + 2, bottom);
  const start = Math.max(levels(1), top);
  let [data, before, first] = [`M${x.range[1]},${start}`, "", prefixAt(sweep, levels, start)];
  for (let row = start; row < end; row++) {
    const last = prefixAt(sweep, levels, row + 1);
    let least = 1;
    for (let size = first; size <= last; size++) {
      if (conductances[size - 1] < least) least = conductances[size - 1];
    }
    const left = x.toPixel(Math.log10(least)).toFixed(1);
    if (left !== before) data += `V${row.toFixed(1)}H${left}`;
    [before, first] = [left, last];
  }
  return start < end ? `${data}V${end.toFixed(1)}H${x.range[1]}` : "";
}
