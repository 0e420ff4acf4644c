/** Shading by how many trajectories cross each pixel. It costs a few additions a pixel of line. */
import { scale } from "../axes";
import { blend, type Colouring, channelsOf } from "../colours";
import type { Size } from "../dom";
import { memo } from "../memo";
import type { Scene } from "../scene";
import { type Domain, epsToX, floorAt } from "./domain";

// Grey, and short of full strength, so that the members' colours stand out.
const RAMP = ["#e6e8ec", "#cdd1d8", "#aeb4bf", "#8d95a3", "#687182"];
const RAMP_ON_DARK = ["#22252a", "#33373f", "#494f59", "#626975", "#838b99"];
const [TONES, LEVELS] = [64, 1024];
const MAX_DARKENING = 0.42;
const GREY_WEIGHT = 0.3; // the grey of "other" counts for less in a pixel's colour

export function densityRamp(dark: boolean, steps = RAMP.length): string[] {
  return blend(dark ? RAMP_ON_DARK : RAMP, steps);
}

const rampChannels = memo((dark: boolean) => densityRamp(dark, TONES).map(channelsOf));

/** How many lines cross each pixel, stored column by column. */
export interface Density extends Size {
  counts: Float32Array;
  /** Red, green, blue and their weight, summed over the lines; null with no colouring. */
  tints: Float32Array | null;
  colouring: Colouring | null;
}

export function emptyDensity({ width, height }: Size, colouring: Colouring | null): Density {
  const counts = new Float32Array(width * height);
  const tints = colouring && new Float32Array(4 * counts.length);
  return { width, height, counts, tints, colouring };
}

export function addLines(
  { width, height, counts, tints, colouring }: Density,
  scene: Scene,
  entries: Iterable<number>,
  domain: Domain,
): void {
  const [x, y] = [scale(domain.x, [0, width]), scale(domain.y, [height, 0])];
  const colours = (colouring?.palette ?? []).map((colour, shade) => {
    const weight = colouring?.isAttribute && shade === 0 ? GREY_WEIGHT : 1;
    return Float32Array.from([...channelsOf(colour), 1], (channel) => channel * weight);
  });
  let tint = colours[0];

  /** Adds a line segment: in each column, one pixel, or as many as the line climbs there. */
  function segment(x0: number, y0: number, x1: number, y1: number): void {
    const slope = (y1 - y0) / (x1 - x0);
    const reach = Math.max(Math.abs(slope), 1) / 2;
    const ink = 1 / Math.sqrt(2 * reach); // steep lines would otherwise outweigh level ones
    const end = Math.min(x1 - 0.5, width);
    for (let column = Math.max(Math.ceil(x0 - 0.5), 0); column < end; column++) {
      const middle = y0 + slope * (column + 0.5 - x0);
      const top = Math.max(middle - reach, y1 - 0.5, 0);
      const bottom = Math.min(middle + reach, y0 + 0.5, height);
      for (let row = top | 0; row < bottom; row++) {
        const cell = column * height + row;
        const share = ink * (Math.min(bottom, row + 1) - Math.max(top, row));
        counts[cell] += share;
        if (!tints) continue;
        tints[4 * cell] += share * tint[0];
        tints[4 * cell + 1] += share * tint[1];
        tints[4 * cell + 2] += share * tint[2];
        tints[4 * cell + 3] += share * tint[3];
      }
    }
  }

  const { frames } = scene;
  const xs = frames.map(({ eps }) => x.toPixel(epsToX(eps)));
  const firstInSight = Math.max(
    xs.findLastIndex((pixel) => pixel <= 0),
    0,
  );
  for (const entry of entries) {
    if (entry >= scene.nReached) continue;
    if (colouring) tint = colours[colouring.shades[entry]];
    let at = frames.length - 1;
    let [x1, y1] = [xs[at], y.toPixel(Math.log10(frames[at].values[entry]))];
    for (; at > firstInSight && entry < frames[at - 1].values.length; at--) {
      const y0 = y.toPixel(Math.log10(frames[at - 1].values[entry]));
      if (xs[at - 1] < width) segment(xs[at - 1], y0, x1, y1);
      x1 = xs[at - 1];
      y1 = y0;
    }
    // A line begins as it does in `tracer` in curves.ts.
    const eps = scene.entryEps[entry];
    if (frames.length === 1) segment(x1 - 0.2 * width, y1, x1, y1);
    else if (scene.rho < 1 && (at > firstInSight || x1 > 0)) {
      const x0 = Math.min(x.toPixel(epsToX(eps)), x1 - 1);
      segment(x0, y.toPixel(Math.log10(scene.entryValues[entry])), x1, y1);
    } else if (at > firstInSight) {
      segment(xs[at - 1], Math.max(y.toPixel(floorAt(scene, eps)), y1), x1, y1);
    }
  }
}

/** The 98th percentile of the counts above zero, and at least 4. */
function ceilingOf(counts: Float32Array): number {
  const sample: number[] = [];
  for (let cell = 0; cell < counts.length; cell += 37)
    if (counts[cell] > 0) sample.push(counts[cell]);
  return Math.max(Float32Array.from(sample).sort()[Math.floor(0.98 * sample.length)] ?? 0, 4);
}

/** Turns counts into an image: by opacity from `faintest` up if tinted, or else by the ramp. */
export function shade(density: Density, dark: boolean, faintest: number): ImageData {
  const { width, height, counts, tints } = density;
  const image = new ImageData(width, height);
  const { data } = image;
  const ramp = rampChannels(dark);
  const ceiling = ceilingOf(counts);
  const gamma = Math.min(Math.log(5) / Math.log(ceiling), 0.5); // one line gets a fifth of the ramp
  // A power for each pixel would be most of the cost. The table is finest for low counts.
  const tones = Float32Array.from({ length: LEVELS + 1 }, (_, at) => (at / LEVELS) ** (2 * gamma));
  for (let column = 0, cell = 0; column < width; column++) {
    for (let row = 0; row < height; row++, cell++) {
      const count = counts[cell];
      if (!(count > 0)) continue;
      const tone = tones[Math.ceil(LEVELS * Math.sqrt(Math.min(count / ceiling, 1)))];
      const at = 4 * (row * width + column);
      const colour = ramp[Math.floor(tone * (TONES - 1))];
      // Darken the densest pixels (lighten, on a dark page), or they would form one flat area.
      const darkening = MAX_DARKENING * tone * tone * tone;
      for (let channel = 0; channel < 3; channel++) {
        data[at + channel] = tints
          ? ((1 - darkening) * tints[4 * cell + channel]) / tints[4 * cell + 3] +
            (dark ? 255 * darkening : 0)
          : colour[channel];
      }
      data[at + 3] =
        255 * Math.min(count * 1.5, 1) * (tints ? faintest + (1 - faintest) * tone : 1);
    }
  }
  return image;
}
