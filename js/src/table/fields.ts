/** The table's columns: their widths, and sorting by one. */
import { textWidth } from "../dom";
import { amount } from "../format";

export type Cell = string | number | null;

export interface Field {
  name: string;
  hint?: string;
  /** One of the user's own columns. */
  isAttribute?: boolean;
  /** A download leaves it out. */
  isForScreen?: boolean;
  width: number;
  /** Numbers have a format, and are set flush right. */
  format?: (number: number) => string;
  /** The column of buttons that mark a node. It stays in sight at the right. */
  isActions?: boolean;
  of(row: number): Cell;
  /** For a download, where that has other words. */
  inFile?(row: number): Cell;
}

export interface Listing {
  /** Each row's entry or, if `entriesOf` is given, an index that it maps to entries. */
  rows: number[];
  entriesOf?(row: number): number[];
  fields: Field[];
  /** Shown when there are no rows. */
  empty: string;
}

export const NO_ROWS: Listing = { rows: [], fields: [], empty: "" };

export function numeric(
  name: string,
  width: number,
  of: Field["of"],
  format = amount,
  hint?: string,
): Field {
  return { name, width, of, format, hint };
}

const widths = new WeakMap<string[], number>();

export function widthOf(heading: string, texts: string[]): number {
  const widest =
    widths.get(texts) ??
    Math.max(
      textWidth(`${heading}↑`, 12),
      ...texts.slice(0, 500).map((text) => textWidth(text, 12)),
    );
  widths.set(texts, widest);
  return Math.min(Math.ceil(widest) + 16, 190);
}

/** Widens the columns that fit until they fill the room, so that none is half shown. */
export function trackWidths(fields: Field[], room: number): number[] {
  const tracks = fields.map(({ width }) => width);
  const last = fields.at(-1);
  let [shown, used] = [0, last?.isActions ? last.width : 0];
  const scrolling = tracks.length - Number(used > 0);
  while (shown < scrolling && (!shown || used + tracks[shown] <= room)) used += tracks[shown++];
  const weights = fields.map(({ format }, at) => (at >= shown ? 0 : format ? 1 : 5));
  const total = weights.reduce<number>((sum, weight) => sum + weight, 0) || 1;
  return tracks.map((width, at) => width + (Math.max(room - used, 0) * weights[at]) / total);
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
