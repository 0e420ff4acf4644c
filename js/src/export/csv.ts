/** The set as CSV, with the columns and the escaping of pprwidget/results/exports/text.py. */
import { type Cut, outsideOf } from "../cut";
import { attributeOf, type Scene } from "../scene";
import type { KeptSet } from "../sets/position";
import { download } from "./download";

const FORMULA = /^(?![+-]\d+(\.\d+)?$)([ \t\n\r\f\v]*[=+\-@]|[\t\r])/;

function cell(value: string | number | null): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function downloadCsv(cut: Cut): void {
  const { scene, frame } = cut;
  const header = [
    "node",
    "rank",
    "value",
    "degree",
    "outside",
    ...scene.columns.map((c) => c.name),
  ];
  const rows = Array.from(cut.members, (entry, at) => [
    scene.labels[entry],
    at + 1,
    Number((frame.values[entry] ?? 0).toPrecision(7)),
    scene.degrees[entry],
    outsideOf(cut, entry),
    ...scene.columns.map((column) => attributeOf(column, entry)),
  ]);
  save([header, ...rows], `community-${cut.size}.csv`);
}

/** Downloads the same CSV that `PathExplorer.export_kept` writes. */
export function downloadKept({ labels, entryOf }: Scene, kept: KeptSet[]): void {
  const sets = kept.map(({ nodes }) => new Set(nodes));
  const rows = [...new Set(kept.flatMap(({ nodes }) => nodes))].map((node) => [
    labels[entryOf.get(node) as number],
    ...sets.map((set) => Number(set.has(node))),
  ]);
  save([["node", ...kept.map(({ name }) => name)], ...rows], "kept-sets.csv");
}

function save(rows: (string | number | null)[][], file: string): void {
  const text = rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
  // Without a byte order mark, Excel reads UTF-8 in the local code page.
  const mark = /\P{ASCII}/u.test(text) ? "\ufeff" : "";
  download(new Blob([mark, text], { type: "text/csv" }), file);
}
