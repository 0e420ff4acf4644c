/** Trajectories as polylines in the plot's logarithmic coordinates, and hit testing on them. */
import type { Scale } from "../axes";
import type { Point } from "../pointer";
import type { Scene } from "../scene";
import { type Domain, epsToX, floorAt } from "./domain";

const MAX_UNSHADED = 600; // more lines than this hide the gaps between them
const N_TOP_LINES = 60;
const TOLERANCE = 1 / 1200; // of the plot's height: a third of a pixel
const STUB = 0.012; // of its width: the line of a node that has only one point

/** x and y interleaved. */
export type Curve = number[];
export type Curves = Map<number, Curve>;

export function isShaded(scene: Scene): boolean {
  return scene.nReached > MAX_UNSHADED;
}

/** The lines to draw: all, or in a shaded plot those that enter first and that end highest. */
export function computeCurves(scene: Scene, domain: Domain): Curves {
  const { order } = scene.last;
  const entries = isShaded(scene)
    ? [...Array(N_TOP_LINES).keys(), ...order.subarray(0, N_TOP_LINES)]
    : [...order.keys()];
  const trace = tracer(scene, domain);
  return new Map(entries.map((entry) => [entry, trace(entry)]));
}

/** The entries whose lines may meet a box. Values never fall, so two frames rule out the rest. */
export function candidates({ frames, last, nReached }: Scene, box: Domain): number[] {
  const before = frames.findLast(({ eps }) => epsToX(eps) < box.x[0])?.values ?? [];
  const after = (frames.find(({ eps }) => epsToX(eps) >= box.x[1]) ?? last).values;
  const [low, high] = box.y.map((log) => 10 ** log);
  const entries: number[] = [];
  for (let entry = 0; entry < nReached; entry++) {
    if (after[entry] >= low && !(before[entry] > high)) entries.push(entry);
  }
  return entries;
}

export function tracer(scene: Scene, domain: Domain): (entry: number) => Curve {
  const xs = scene.frames.map(({ eps }) => epsToX(eps));
  const tolerance = TOLERANCE * (domain.y[1] - domain.y[0]);
  const stub = (xs.length > 1 ? STUB : 0.2) * (domain.x[1] - domain.x[0]);
  return (entry) => {
    if (entry >= scene.nReached) return [];
    const eps = scene.entryEps[entry];
    const start = epsToX(eps);
    const points = [start, Math.log10(scene.entryValues[entry])];
    if (scene.rho === 1) points.length = 0;
    scene.frames.forEach(({ values }, at) => {
      if (entry >= values.length || (points.length && xs[at] <= points[0])) return;
      if (!points.length && at > 0) {
        points.push(xs[at - 1], Math.min(floorAt(scene, eps), Math.log10(values[entry])));
      }
      points.push(xs[at], Math.log10(values[entry]));
    });
    if (points.length === 2) points.unshift(points[0] - stub, points[1]);
    return simplified(points, tolerance);
  };
}

/** Drops the points that a straight line passes within the tolerance. */
function simplified(points: Curve, tolerance: number): Curve {
  const kept = points.slice(0, 2);
  let [x, y] = kept;
  let [lowest, highest] = [-Infinity, Infinity]; // slopes that pass all points since the last kept
  for (let at = 2; at < points.length; at += 2) {
    const slope = (points[at + 1] - y) / (points[at] - x);
    if (slope < lowest || slope > highest) {
      [x, y, lowest, highest] = [points[at - 2], points[at - 1], -Infinity, Infinity];
      kept.push(x, y);
    }
    lowest = Math.max(lowest, (points[at + 1] - tolerance - y) / (points[at] - x));
    highest = Math.min(highest, (points[at + 1] + tolerance - y) / (points[at] - x));
  }
  kept.push(...points.slice(-2));
  return kept;
}

/** SVG path data for a curve. NaN starts a new line. */
export function pathData(curve: ArrayLike<number>, x: Scale, y: Scale): string {
  let [data, pen] = ["", "M"];
  for (let at = 0; at < curve.length; at += 2) {
    const isGap = Number.isNaN(curve[at + 1]);
    if (!isGap)
      data += `${pen}${x.toPixel(curve[at]).toFixed(1)},${y.toPixel(curve[at + 1]).toFixed(1)}`;
    pen = isGap ? "M" : "L";
  }
  return data;
}

type Entries = Iterable<[number, Curve]>;

/** The entry whose curve passes closest to a pixel, if one is within reach. */
export function nearest(curves: Entries, x: Scale, y: Scale, to: Point, reach: number) {
  const [left, right] = [x.fromPixel(to.x - reach), x.fromPixel(to.x + reach)];
  let [best, least]: [number | null, number] = [null, reach];
  for (const [entry, curve] of curves) {
    for (let at = 0; at + 2 < curve.length && curve[at] <= right; at += 2) {
      if (curve[at + 2] < left) continue;
      const [ax, ay] = [x.toPixel(curve[at]) - to.x, y.toPixel(curve[at + 1]) - to.y];
      const [dx, dy] = [x.toPixel(curve[at + 2]) - to.x - ax, y.toPixel(curve[at + 3]) - to.y - ay];
      const along = Math.min(Math.max(-(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      const distance = Math.hypot(ax + along * dx, ay + along * dy);
      if (distance < least - 1e-6) [best, least] = [entry, distance];
    }
  }
  return best;
}

/** The curve's height at x, or at its nearer end if x lies beyond it. */
export function heightAt(curve: Curve, x: number): number {
  if (x <= curve[0]) return curve[1];
  for (let at = 2; at < curve.length; at += 2) {
    if (curve[at] < x) continue;
    const share = (x - curve[at - 2]) / (curve[at] - curve[at - 2]);
    return curve[at - 1] + share * (curve[at + 1] - curve[at - 1]);
  }
  return curve[curve.length - 1];
}

/** Values never fall, so the heights at the box's two sides tell whether a curve meets it. */
export function crosses(curve: Curve, box: Domain): boolean {
  if (curve[0] > box.x[1] || curve[curve.length - 2] < box.x[0]) return false;
  return heightAt(curve, box.x[0]) <= box.y[1] && heightAt(curve, box.x[1]) >= box.y[0];
}
