/** What each tab of the table lists. */
import { boundaryOf, type Cut, outsideOf } from "../cut";
import { textWidth } from "../dom";
import { amount, significant, whole } from "../format";
import { attributeOf } from "../scene";

export type Cell = string | number | null;

export interface Field {
  name: string;
  hint?: string;
  width: number;
  /** Numbers have a format, and are set flush right. */
  format?: (number: number) => string;
  of(entry: number): Cell;
}

export interface Listing {
  entries: number[];
  fields: Field[];
  /** Shown when there are no rows. */
  empty: string;
}

export const TABS = {
  Members: "The set on screen",
  Boundary: "Nodes outside the set that have an edge into it",
  Unusual: "Nodes that enter late and climb, or enter early and stall",
};
export type Tab = keyof typeof TABS;

export function listing(tab: Tab, cut: Cut): Listing {
  const { scene, frame } = cut;
  const numeric = (
    name: string,
    width: number,
    of: Field["of"],
    format = amount,
    hint?: string,
  ) => ({
    name,
    width,
    of,
    format,
    hint,
  });
  const isReached = (entry: number) => entry < frame.values.length;
  const rank = numeric("Rank", 48, (e) => (isReached(e) ? cut.rank[e] + 1 : null), whole);
  const node = {
    name: "Node",
    width: widthOf("Node", scene.labels),
    of: (e: number) => scene.labels[e],
  };
  const value = numeric("Value", 70, (e) => frame.values[e] ?? null, significant);
  const degree = numeric("Degree", 60, (e) => scene.degrees[e]);
  const attributes = scene.columns.map((column): Field => {
    const of = (entry: number) => attributeOf(column, entry);
    if ("numbers" in column)
      return numeric(column.name, Math.max(76, widthOf(column.name, [])), of, (n) => amount(n, 5));
    return { name: column.name, width: widthOf(column.name, column.categories), of };
  });
  // An attribute that names the nodes belongs beside their labels.
  const names = attributes.filter(({ name }) => name === scene.captionColumn);
  const fields = (...own: Field[]) => [
    ...[rank, node, ...names, ...own],
    ...attributes.filter((field) => !names.includes(field)),
  ];

  if (tab === "Members") {
    const outside = numeric(
      "Outside",
      64,
      (e) => outsideOf(cut, e),
      amount,
      "Edges that leave the set",
    );
    return {
      entries: Array.from(cut.members),
      fields: fields(value, degree, outside),
      empty: "No members",
    };
  }
  if (tab === "Boundary") {
    const inside = numeric("Inside", 56, (e) => cut.inside[e], amount, "Edges into the set");
    const entries = boundaryOf(cut).entries.sort((a, b) => cut.rank[a] - cut.rank[b]);
    const empty = "The set has no outside neighbour";
    return { entries, fields: fields(value, degree, inside), empty };
  }
  const unusual = new Map(scene.unusual.map((each) => [each.entry, each]));
  return {
    entries: [...unusual.keys()],
    fields: fields(
      numeric("Score", 54, (e) => unusual.get(e)?.score ?? null, significant),
      { name: "Kind", width: 58, of: (e) => unusual.get(e)?.kind ?? null },
      { name: "In set", width: 54, of: (e) => (cut.isMember[e] ? "yes" : "no") },
    ),
    empty: "No node is unusual on this path",
  };
}

const widths = new WeakMap<string[], number>();

function widthOf(heading: string, texts: string[]): number {
  const widest =
    widths.get(texts) ??
    Math.max(
      textWidth(`${heading}↑`, 12),
      ...texts.slice(0, 500).map((text) => textWidth(text, 12)),
    );
  widths.set(texts, widest);
  return Math.min(Math.ceil(widest) + 16, 190);
}

/** Stretches the columns that fit so that they fill the room, and the next is not half shown. */
export function trackWidths(fields: Field[], room: number): number[] {
  const tracks = fields.map(({ width }) => width);
  let [shown, used] = [0, 0];
  while (shown < tracks.length && used + tracks[shown] <= room) used += tracks[shown++];
  const weights = fields.map(({ format }, at) => (at >= shown ? 0 : format ? 1 : 5));
  const total = weights.reduce<number>((sum, weight) => sum + weight, 0) || 1;
  return tracks.map((width, at) => width + ((room - used) * weights[at]) / total);
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Missing values go last in both directions. */
export function sorted(entries: number[], field: Field, direction: number): number[] {
  const keyed = entries.map((entry) => ({ entry, key: field.of(entry) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return direction * (typeof a === "number" ? a - Number(b) : collator.compare(a, String(b)));
  });
  return keyed.map(({ entry }) => entry);
}
