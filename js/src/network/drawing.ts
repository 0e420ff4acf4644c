/** What the network shows, in pixels. paint.ts puts it on a canvas or into an SVG. */
import { clamp } from "../axes";
import { themeColours } from "../colours";
import type { Cut } from "../cut";
import type { Size } from "../dom";
import type { Scene } from "../scene";
import type { Store } from "../store";
import type { DotStyle } from "./dots";
import type { Layout } from "./region";

export interface Picture {
  layout: Layout;
  /** By entry, x and y interleaved. */
  pixels: Float32Array;
  size: Size;
  dark: boolean;
}

export interface Lines {
  /** The x and y of both ends, line after line. */
  ends: number[];
  colour: string;
  opacity: number;
  width: number;
  isSample: boolean;
}

export interface Dot {
  entry: number;
  x: number;
  y: number;
  style: DotStyle;
}

// Below this opacity, lines are sampled rather than faded. That bounds the cost of painting too.
const MIN_OPACITY = { moving: 0.35, still: 0.06 };
const STAR = 9; // px

/** Edges, faded so that together they cover about this share of the panel. */
function linesOf(
  scene: Scene,
  picture: Picture,
  edges: number[],
  colour: string,
  coverage: number,
  isMoving: boolean,
): Lines {
  const { earlier, later } = scene;
  const { pixels, size } = picture;
  const inSight: number[] = [];
  let length = 0;
  for (const edge of edges) {
    const a = 2 * earlier[edge];
    const b = 2 * later[edge];
    const wide =
      Math.min(Math.max(pixels[a], pixels[b]), size.width) -
      Math.max(Math.min(pixels[a], pixels[b]), 0);
    const tall =
      Math.min(Math.max(pixels[a + 1], pixels[b + 1]), size.height) -
      Math.max(Math.min(pixels[a + 1], pixels[b + 1]), 0);
    if (!(wide >= 0 && tall >= 0)) continue;
    inSight.push(edge);
    length += Math.max(wide, tall, 10);
  }
  const even = (coverage * size.width * size.height) / length;
  const opacity = clamp(even, MIN_OPACITY[isMoving ? "moving" : "still"], 0.7);
  const ends: number[] = [];
  for (const edge of inSight) {
    // Multiples of the golden ratio give an even sample that is the same in every picture.
    if ((edge * 0.618033988749895) % 1 > even / opacity) continue;
    const [a, b] = [2 * earlier[edge], 2 * later[edge]];
    ends.push(pixels[a], pixels[a + 1], pixels[b], pixels[b + 1]);
  }
  return { ends, colour, opacity, width: inSight.length > 40 ? 1 : 1.5, isSample: even < opacity };
}

/** The region's edges, which do not change with the set. */
export function regionEdgesOf(scene: Scene, picture: Picture): Lines[] {
  const { layout, dark } = picture;
  return layout.isMember
    ? []
    : [linesOf(scene, picture, layout.edges, themeColours(dark).faint, 0.3, false)];
}

/** The edges that leave the set and, in the Set view, those within it. */
export function tiesOf({ scene, isMember }: Cut, picture: Picture, isMoving: boolean): Lines[] {
  const { layout, dark } = picture;
  const [within, leaving]: number[][] = [[], []];
  for (const edge of layout.edges) {
    const members = isMember[scene.earlier[edge]] + isMember[scene.later[edge]];
    if (members === 1) leaving.push(edge);
    else if (members === 2 && layout.isMember) within.push(edge);
  }
  const { muted, accent } = themeColours(dark);
  return [
    linesOf(scene, picture, leaving, accent, 0.025, isMoving),
    linesOf(scene, picture, within, muted, 0.09, isMoving),
  ];
}

/** The visible dots, the most important last. A member with more ties inside is larger. */
export function dotsOf(store: Store, cut: Cut, picture: Picture): Dot[] {
  const { palette, shades, isAttribute, legend } = store.highlightColouring(cut.scene);
  const { isMember, inside, frame } = cut;
  const { layout, pixels, size, dark } = picture;
  const { ink, muted, faint, paper } = themeColours(dark);
  const entries = layout.entries.filter((entry) => {
    const [x, y] = [pixels[2 * entry], pixels[2 * entry + 1]];
    return x > -STAR && x < size.width + STAR && y > -STAR && y < size.height + STAR;
  });
  const [members, others] = [1, 0].map((is) => entries.filter((entry) => isMember[entry] === is));
  const room = Math.sqrt((size.width * size.height) / entries.length);
  const most = members.reduce((high, entry) => Math.max(high, inside[entry]), 0) || 1;
  const styles = new Map<number, DotStyle>();
  // Styles are shared, so that each is turned into a sprite once.
  const dot = (entry: number, key: number, make: () => DotStyle): Dot => {
    const style = styles.get(key) ?? make();
    styles.set(key, style);
    return { entry, x: pixels[2 * entry], y: pixels[2 * entry + 1], style };
  };
  const base = Math.round(2 * clamp(0.19 * room, 2, layout.isMember ? 6.5 : 5)) / 2;
  const outsider = (entry: number) => {
    const level = legend ? 0 : shades[entry];
    const outline = level ? palette[level] : muted;
    if (layout.isMember) return dot(entry, -1 - level, () => ({ radius: 4, fill: paper, outline }));
    if (entry >= frame.values.length && !level)
      return dot(entry, -1, () => ({ radius: 0.6 * base, fill: faint }));
    return dot(entry, -2 - shades[entry], () => ({
      radius: 0.7 * base,
      fill: isAttribute ? palette[shades[entry]] : muted,
      opacity: 0.55,
    }));
  };
  const member = (entry: number) => {
    const grade = layout.isMember ? Math.round(4 * Math.sqrt(inside[entry] / most)) : 2;
    return dot(entry, 5 * shades[entry] + grade, () => ({
      radius: layout.isMember
        ? base * (0.66 + 0.17 * grade)
        : Math.max(base, members.length < 200 ? 4 : 0),
      fill: palette[shades[entry]],
      outline: layout.isMember ? paper : ink,
    }));
  };
  const seeds = new Set(store.seedEntries);
  const star = (entry: number) =>
    dot(entry, -100, () => ({ radius: STAR, fill: ink, outline: paper, isStar: true }));
  const unstarred = (some: number[]) => some.filter((entry) => !seeds.has(entry)).reverse();
  const stars = entries.filter((entry) => seeds.has(entry)).map(star);
  return [...unstarred(others).map(outsider), ...unstarred(members).map(member), ...stars];
}
