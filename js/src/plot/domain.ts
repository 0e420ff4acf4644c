/** The plot's extent, in log10 of 1 / eps across and of the value up. */
import { clamp, type Range, type Scale, scale } from "../axes";
import { extent } from "../colours";
import type { Scene } from "../scene";

export interface Domain {
  x: Range;
  y: Range;
}

/** The plot, the strip and the slider share these, so that they line up. */
export const MARGIN = { left: 62, right: 16 };
const NARROWEST = 0.02; // decades

export function across(eps: number): number {
  return -Math.log10(eps);
}

export function epsScale(domain: Domain, width: number): Scale {
  return scale(domain.x, [MARGIN.left, width - MARGIN.right]);
}

/** Where lines begin: the diagonal. An exact path has none, as its values rise from zero. */
export function floorAt(scene: Scene, eps: number): number {
  return Math.log10((scene.rho < 1 ? 1 - scene.rho : 0.1) * eps);
}

export function fullDomain(scene: Scene): Domain {
  const [first, last] = [across(scene.frames[0].eps), across(scene.last.eps)];
  const x: Range =
    first === last ? [first - 0.5, last + 0.5] : [first - 0.03 * (last - first), last];
  const top = Math.log10(extent(scene.last.values)[1]);
  const bottom = Math.min(floorAt(scene, 10 ** -x[1]), top - 1);
  return { x, y: [bottom, top + 0.04 * (top - bottom)] };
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
