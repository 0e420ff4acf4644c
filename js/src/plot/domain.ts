/** The plot's extent: x is log10(1 / eps), and y is log10 of the value. */
import { clamp, type Range, type Scale, scale } from "../axes";
import { extent } from "../colours";
import { heightOf } from "../cut";
import { frameAt, type Scene } from "../scene";

export interface Domain {
  x: Range;
  y: Range;
}

/** The plot, the strip and the slider share these, so that they line up. */
export const MARGIN = { left: 54, right: 10 };
export const [TOP, BOTTOM] = [8, 6];
const MIN_TO_TRIM = 8; // frames
const LEVEL = 0.75; // of its final value, past which a line is all but flat
const MERGED = 1.15; // a ratio of values at which lines look like one
const NARROWEST = 0.02; // decades

export function epsToX(eps: number): number {
  return -Math.log10(eps);
}

export function epsScale(domain: Domain, width: number): Scale {
  return scale(domain.x, [MARGIN.left, width - MARGIN.right]);
}

export function valueScale(domain: Domain, height: number): Scale {
  return scale(domain.y, [height - BOTTOM, TOP]);
}

/** The height at which lines begin, (1 - rho) eps. An exact path has none, so it uses eps / 10. */
export function floorAt(scene: Scene, eps: number): number {
  return Math.log10((scene.rho < 1 ? 1 - scene.rho : 0.1) * eps);
}

export function fullDomain(scene: Scene): Domain {
  const [first, last] = [epsToX(scene.frames[0].eps), epsToX(scene.last.eps)];
  const x: Range =
    first === last ? [first - 0.5, last + 0.5] : [first - 0.03 * (last - first), last];
  const top = Math.log10(extent(scene.last.values)[1]);
  const bottom = Math.min(floorAt(scene, 10 ** -x[1]), top - 1);
  return { x, y: [bottom, top + 0.04 * (top - bottom)] };
}

/**
 * The opening range. It omits eps where only seeds are reached or lines are flat or
 * merged, and low values.
 */
export function homeDomain(scene: Scene): Domain {
  const { frames, last, entryEps, seeds } = scene;
  const full = fullDomain(scene);
  const cutPoints = [scene.recommended, ...scene.levelCuts];
  const [firstStart, lastStart] = extent(cutPoints.map(({ eps }) => epsToX(eps)));
  const firstNonSeed = epsToX(entryEps[Math.min(seeds.length, scene.nReached - 1)]);
  const level = frames.find(({ values, order }) => {
    if (values.length < last.values.length) return false;
    const [high, low] = [0.1, 0.9].map((share) => values[order[Math.floor(share * order.length)]]);
    const isSettled = (value: number, entry: number) => values[entry] >= LEVEL * value;
    return high < MERGED * low || last.values.filter(isSettled).length >= 0.9 * values.length;
  });
  const start = Math.min(firstNonSeed, firstStart);
  const end = Math.max(epsToX((level ?? last).eps), lastStart);
  const pad = Math.max(0.07 * (end - start), 0.1);
  const x: Range =
    frames.length < MIN_TO_TRIM
      ? full.x
      : [Math.max(start - pad, full.x[0]), Math.min(end + pad, full.x[1])];

  // The levels get the room. What lies far below both the answer and their ends is left out.
  const edge = frames.findLast(({ eps }) => epsToX(eps) <= x[1] + 1e-9) ?? last;
  const heights = [
    heightOf(frames[frameAt(scene, scene.recommended.eps)], scene.recommended.size),
    ...cutPoints.map(({ size }) => heightOf(edge, size)),
  ];
  const bottom = Math.min(extent(heights)[0] - 0.3, full.y[1] - 1);
  return { x, y: [Math.max(bottom, full.y[0]), full.y[1]] };
}

/** The zoom to keep when `scene` takes the path of `before` deeper, provided that eps stays in sight. */
export function zoomKept(before: Scene | null, zoom: Domain | null, scene: Scene, eps: number) {
  if (!before || !zoom || !(scene.last.eps < before.last.eps)) return null;
  // Other seeds or options would change the nodes, or the values with which they enter.
  const isSamePath = before.entryValues.every(
    (value, at) => scene.nodes[at] === before.nodes[at] && scene.entryValues[at] === value,
  );
  if (!isSamePath) return null;
  if (!zoomed(fullDomain(before), zoom)) return fullDomain(scene);
  const isInSight = epsToX(eps) >= zoom.x[0] && epsToX(eps) <= zoom.x[1] + 1e-9;
  return isInSight ? zoom : null;
}

/** The part of `full` closest to what is wanted; null if that is all of it. */
export function zoomed(full: Domain, wanted: Domain): Domain | null {
  const within = ([low, high]: Range, [least, most]: Range): Range => {
    const span = Math.min(Math.max(high - low, NARROWEST), most - least);
    const start = clamp((low + high - span) / 2, least, most - span);
    return [start, start + span];
  };
  const domain = { x: within(wanted.x, full.x), y: within(wanted.y, full.y) };
  const isWhole = (axis: "x" | "y") =>
    domain[axis][1] - domain[axis][0] >= full[axis][1] - full[axis][0] - 1e-9;
  return isWhole("x") && isWhole("y") ? null : domain;
}
