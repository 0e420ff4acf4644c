/** The conductance axis that the strip and the sweep share. */
import { type Range, type Scale, scale } from "../axes";
import { extent } from "../colours";
import { amount } from "../format";
import type { Scene } from "../scene";

export const CONDUCTANCE_HINT =
  "Conductance is the share of a set's ties that lead outside it. Lower is better separated.";

export interface ConductanceScale extends Scale {
  ends: [string, string];
}

/** From a round number just below the path's least conductance, to 1. Zero lies on the floor. */
export function conductanceScale(scene: Scene, range: Range): ConductanceScale {
  const all = scene.frames.map((frame) => frame.bestConductance);
  const least = Math.min(extent(all.filter((conductance) => conductance > 0))[0] || 0.01, 1);
  const hasZero = all.includes(0);
  const floor = roundedDown(least * (hasZero ? 0.2 : 0.97));
  const low = Math.log10(floor);
  const { toPixel, ...rest } = scale([low, 0], range);
  const ends: [string, string] = [hasZero ? "0" : amount(floor), "1"];
  return { ...rest, ends, toPixel: (log) => toPixel(Math.max(log, low)) };
}

/** To one significant digit. */
function roundedDown(number: number): number {
  const power = 10 ** Math.floor(Math.log10(number));
  return Math.floor(number / power) * power;
}
