/** What each tab of the table lists. */
import { type Cut, membersOf, outsideOf } from "../cut";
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
  Boundary: "Nodes that the path reaches, outside the set, with an edge into it",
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
  const longest = scene.labels
    .slice(0, 200)
    .reduce((most, label) => Math.max(most, label.length), 0);
  const node = { name: "Node", width: textWidth(longest), of: (e: number) => scene.labels[e] };
  const value = numeric("Value", 66, (e) => frame.values[e] ?? null, significant);
  const degree = numeric("Degree", 60, (e) => scene.degrees[e]);
  const attributes = scene.columns.map((column): Field => {
    const of = (entry: number) => attributeOf(column, entry);
    if ("numbers" in column) return numeric(column.name, 76, of, (n) => amount(n, 5));
    const lengths = [column.name, ...column.categories.slice(0, 200)].map((text) => text.length);
    return { name: column.name, width: textWidth(Math.max(...lengths)), of };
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
    return { entries: membersOf(cut), fields: fields(value, degree, outside), empty: "No members" };
  }
  if (tab === "Boundary") {
    const inside = numeric("Inside", 56, (e) => cut.inside[e], amount, "Edges into the set");
    const entries = [...scene.nodes.keys()]
      .filter((entry) => cut.rank[entry] >= cut.size && cut.inside[entry] > 0)
      .sort((a, b) => cut.rank[a] - cut.rank[b]);
    const empty = "The path has reached no neighbour of the set";
    return { entries, fields: fields(value, degree, inside), empty };
  }
  const unusual = new Map(scene.unusual.map((each) => [each.entry, each]));
  return {
    entries: [...unusual.keys()],
    fields: fields(
      numeric("Score", 54, (e) => unusual.get(e)?.score ?? null, significant),
      { name: "Kind", width: 58, of: (e) => unusual.get(e)?.kind ?? null },
      { name: "In set", width: 54, of: (e) => (cut.rank[e] < cut.size ? "yes" : "no") },
    ),
    empty: "No node is unusual on this path",
  };
}

function textWidth(letters: number): number {
  return Math.min(Math.max(7.5 * letters + 22, 56), 124);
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
