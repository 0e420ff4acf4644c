/** The parts of the paper's plot that stay still while the slider moves. */
import { type Colouring, inks, N_COLOURS } from "../colours";
import type { Scene } from "../scene";
import type { Curve, Curves } from "./curves";
import { across, floorAt } from "./domain";

/** All lines of one colour, parted by NaN. */
export interface Stroke {
  points: Curve;
  colour: string;
  width: number;
}

/** Always as many as pprwidget/widget/figure.py makes marks. */
export function computeStrokes(
  scene: Scene,
  curves: Curves,
  colouring: Colouring,
  dark: boolean,
): Stroke[] {
  const shades: Curve[][] = Array.from({ length: N_COLOURS }, () => []);
  const shadeOf = colouring.shader(scene.last.values);
  for (const [entry, curve] of curves) shades[shadeOf(entry)].push(curve);
  const { ink, accent } = inks(dark);
  const width = curves.size > 800 ? 0.7 : 1;
  const ends = [scene.frames[0].eps * 10, scene.last.eps / 10];
  const diagonal = scene.rho < 1 ? ends.flatMap((eps) => [across(eps), floorAt(scene, eps)]) : [];
  const markers = scene.communities.map(({ epsRange: [eps] }) => [
    ...[across(eps), floorAt(scene, eps)],
    ...[across(eps), floorAt(scene, ends[1]) - 1],
  ]);
  return [
    ...shades.map((lines, at) => ({
      points: joined(lines),
      colour: colouring.palette[at] ?? ink,
      width,
    })),
    { points: diagonal, colour: ink, width: 0.8 },
    { points: joined(markers), colour: accent, width: 1.2 },
    { points: cutLine(scene), colour: ink, width: 2.4 },
  ];
}

function cutLine({ frames }: Scene): Curve {
  const points = frames
    .filter(({ bestSize }) => bestSize > 0)
    .flatMap(({ eps, values, order, bestSize }) => [
      across(eps),
      Math.log10(values[order[bestSize - 1]]),
    ]);
  return points.length === 2 ? [points[0] - 0.25, points[1], ...points] : points;
}

function joined(lines: Curve[]): Curve {
  return lines.flatMap((line, at) => (at ? [Number.NaN, Number.NaN, ...line] : line));
}
