/** Which colour each node has. All palettes stay distinct under the usual colour blindnesses. */
import { clamp } from "./axes";
import { significant } from "./format";
import { type Column, membersAt, type Scene } from "./scene";
import type { Numbers } from "./serialization";

export const N_COLOURS = 16;

// From the set's edge to the seeds. On a dark page the darkest violet would vanish.
const HEAT = ["#eeb211", "#f57d1f", "#dd3434", "#a3156b", "#4a1486"];
const HEAT_ON_DARK = ["#ffe27a", "#fdae4a", "#fb6a4a", "#ea4c9c", "#a679ff"];
const RANK_HINT = "A member's rank by closeness to the seeds, at the end of the path.";
const TIED = 1e-6; // relative difference of two values
const VIRIDIS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#e5d219"];
// Okabe and Ito's palette, with a darker yellow that shows as a thin line.
const GROUPS = ["#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#d55e00", "#0072b2", "#8f8a1a"];

/** The colours of styles/base.css, for canvases and exported images. */
export function themeColours(dark: boolean) {
  return dark
    ? { ink: "#ececec", muted: "#a4abb4", faint: "#565b62", accent: "#6cb2ff", paper: "#111111" }
    : { ink: "#16191d", muted: "#5b636c", faint: "#c4c9cf", accent: "#1565c8", paper: "#ffffff" };
}

export function greyOf(dark: boolean): string {
  return dark ? "#70767e" : "#aab0b7";
}

export type Theme = ReturnType<typeof themeColours>;

export type Legend =
  | { title: string; low: string; high: string; ramp: string[]; hint?: string }
  | { title: string; groups: { name: string; colour: string }[] };

export interface Colouring {
  /** Later colours are drawn on top. */
  palette: string[];
  /** By entry, an index into the palette. It does not depend on eps. */
  shades: Uint8Array;
  /** Whether the colours show an attribute or the levels, in which case the first is the grey of "other". */
  isAttribute: boolean;
  /** Null for the levels, which are labelled in the plot. */
  legend: Legend | null;
}

/** The colours of all lines: those of an attribute, or else grey, so that the members stand out. */
export function computeColouring(scene: Scene, colorBy: string | null, dark: boolean): Colouring {
  const column = scene.columns.find(({ name }) => name === colorBy);
  const grey = greyOf(dark);
  if (column && "codes" in column) return byGroup(scene, column, grey);
  if (column) {
    const [low, high] = extent(column.numbers);
    const ramp = blend(dark ? VIRIDIS.slice(1) : VIRIDIS, N_COLOURS - 1);
    const shadeOf = (entry: number) => {
      const number = column.numbers[entry];
      return Number.isFinite(number) ? 1 + step((number - low) / (high - low), ramp.length) : 0;
    };
    return {
      palette: [grey, ...ramp],
      shades: Uint8Array.from(scene.nodes.keys(), shadeOf),
      isAttribute: true,
      legend: { title: column.name, low: significant(low, 2), high: significant(high, 2), ramp },
    };
  }
  return {
    palette: [dark ? "#8d949d" : "#7b838d"],
    shades: new Uint8Array(scene.nodes.length),
    isAttribute: false,
    legend: { title: "members", low: "far", high: "near", ramp: heat(dark), hint: RANK_HINT },
  };
}

function heat(dark: boolean): string[] {
  return blend(dark ? HEAT_ON_DARK : HEAT, N_COLOURS);
}

/** The number of ranks that the colours span. It moves in steps, so that colours seldom change. */
export function colourSpan({ recommended }: Scene, size: number): number {
  const base = Math.max(recommended.size, 1);
  return base * 2 ** (Math.ceil(2 * Math.log2(Math.max(size, 1) / base) - 0.25) / 2);
}

/** Colours by rank at the end of the path. Values would not do: most members' are nearly equal. */
export function rankColouring(scene: Scene, base: Colouring, span: number, dark: boolean) {
  const { order, values } = scene.last;
  const shades = new Uint8Array(scene.nodes.length);
  for (let rank = 0, firstTied = 0; rank < order.length && firstTied < span; rank++) {
    if (values[order[rank]] < values[order[firstTied]] * (1 - TIED)) firstTied = rank;
    shades[order[rank]] = step(1 - firstTied / span, N_COLOURS);
  }
  return { ...base, palette: heat(dark), shades };
}

/** Codes and how many of the entries have each, most frequent first. -1 stands for missing. */
export function tally(codes: Numbers, entries: Iterable<number>): [number, number][] {
  const counts = new Map<number, number>();
  for (const entry of entries) counts.set(codes[entry], (counts.get(codes[entry]) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

/** The groups of the seeds get colours first, then those of the recommended set. */
function byGroup(
  scene: Scene,
  column: Extract<Column, { codes: unknown }>,
  grey: string,
): Colouring {
  const byPriority = [scene.seeds, membersAt(scene, scene.recommended), scene.last.order];
  const present = new Set(
    byPriority.flatMap((entries) => tally(column.codes, entries).map(([code]) => code)),
  );
  const shown = [...present].filter((code) => code >= 0).slice(0, GROUPS.length);
  const shadeOf = new Map(shown.map((code, at) => [code, at + 1]));
  const shades = Uint8Array.from(column.codes, (code) => shadeOf.get(code) ?? 0);
  const groups = shown.map((code, at) => ({ name: column.categories[code], colour: GROUPS[at] }));
  if (shades.includes(0)) {
    groups.push({
      name: column.categories.length > shown.length ? "other" : "missing",
      colour: grey,
    });
  }
  return {
    palette: [grey, ...GROUPS],
    shades,
    isAttribute: true,
    legend: { title: column.name, groups },
  };
}

export function extent(numbers: Iterable<number>): [number, number] {
  let [low, high] = [Number.NaN, Number.NaN];
  for (const number of numbers) {
    if (!Number.isFinite(number)) continue;
    if (!(number >= low)) low = number;
    if (!(number <= high)) high = number;
  }
  return [low, high];
}

function step(share: number, steps: number): number {
  return clamp(Math.floor((share || 0) * steps), 0, steps - 1);
}

export function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((start) => Number.parseInt(colour.slice(start, start + 2), 16));
}

export function blend(anchors: string[], steps: number): string[] {
  return Array.from({ length: steps }, (_, at) => {
    const position = (at / (steps - 1)) * (anchors.length - 1);
    const below = Math.min(Math.floor(position), anchors.length - 2);
    const [from, to] = [anchors[below], anchors[below + 1]].map(channelsOf);
    const channels = from.map((a, n) => Math.round(a + (to[n] - a) * (position - below)));
    return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
  });
}
