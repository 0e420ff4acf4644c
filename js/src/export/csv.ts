/** The set as CSV, with the columns and the escaping of pprwidget/results/exports/text.py. */
import { type Cut, outsideOf } from "../cut";
import { attributeOf } from "../scene";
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
    Number(frame.values[entry].toPrecision(7)),
    scene.degrees[entry],
    outsideOf(cut, entry),
    ...scene.columns.map((column) => attributeOf(column, entry)),
  ]);
  const text = [header, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("");
  // Without the mark, Excel reads UTF-8 in the local code page.
  const mark = /\P{ASCII}/u.test(text) ? "\ufeff" : "";
  download(new Blob([mark, text], { type: "text/csv" }), `community-${cut.size}.csv`);
}
