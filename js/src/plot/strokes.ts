/** The parts of the paper's plot that stay still while the slider moves. */
import { type Colouring, N_COLOURS, themeColours } from "../colours";
import { heightOf } from "../cut";
import type { Scene } from "../scene";
import type { Numbers } from "../serialization";
import type { Curve, Curves } from "./curves";
import { epsToX, floorAt } from "./domain";

/** All lines of one colour, separated by NaN. */
export interface Stroke {
  points: Curve;
  colour: string;
  width: number;
}

/** Returns one stroke for each mark that pprwidget/widget/host/figure.py makes. */
export function computeStrokes(
  scene: Scene,
  curves: Curves,
  colouring: Colouring,
  dark: boolean,
): Stroke[] {
  const shades: Curve[][] = Array.from({ length: N_COLOURS }, () => []);
  for (const [entry, curve] of curves) shades[colouring.shades[entry]].push(curve);
  const { ink } = themeColours(dark);
  const ends = [scene.frames[0].eps * 10, scene.last.eps / 10];
  const diagonal = scene.rho < 1 ? ends.flatMap((eps) => [epsToX(eps), floorAt(scene, eps)]) : [];
  return [
    ...shades.map((lines, at) => ({
      points: joined(lines),
      colour: colouring.palette[at] ?? ink,
      width: 0.9,
    })),
    { points: diagonal, colour: ink, width: 0.8 },
  ];
}

/** The value of the best cut's last member, at each eps. */
export function bestCutLine({ frames }: Scene): Curve {
  const points = frames
    .filter(({ bestSize }) => bestSize > 0)
    .flatMap((frame) => [epsToX(frame.eps), heightOf(frame, frame.bestSize)]);
  return points.length === 2 ? [points[0] - 0.25, points[1], ...points] : points;
}

/** The lowest value among the members, from where all have entered. */
export function edgeLine({ frames }: Scene, members: Numbers): Curve {
  let newest = 0;
  for (let at = 0; at < members.length; at++) newest = Math.max(newest, members[at]);
  const points: Curve = [];
  for (const { eps, values } of members.length ? frames : []) {
    if (newest >= values.length) continue;
    let lowest = Infinity;
    for (let at = 0; at < members.length; at++) {
      if (values[members[at]] < lowest) lowest = values[members[at]];
    }
    points.push(epsToX(eps), Math.log10(lowest));
  }
  return points;
}

function joined(lines: Curve[]): Curve {
  return lines.flatMap((line, at) => (at ? [Number.NaN, Number.NaN, ...line] : line));
}
