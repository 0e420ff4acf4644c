/** Tables as CSV. A set has the columns and the escaping of pprwidget/api/export/text.py. */
import { type Cut, outsideOf, rankOf } from "../cut";
import type { Groups, KeptSet } from "../protocol";
import { attributeOf } from "../scene";
import type { State } from "../state";
import type { Cell, Field, Listing } from "../table/fields";
import { download } from "./download";

const FORMULA = /^(?![+-]\d+(\.\d+)?$)([ \t\n\r\f\v]*[=+\-@]|[\t\r])/;

function cell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Where a column holds what Python's tables have, it takes its name there. */
const PYTHON_NAMES: Record<string, string> = {
  "All ties": "degree",
  "Ties out": "outside",
  "Ties in": "inside",
  "In sweep": "rank",
};

/** A name for one of the user's attributes that clashes with no other column. */
function unused(name: string, taken: string[]): string {
  return taken.includes(name) ? unused(`attribute_${name}`, taken) : name;
}

function seedFlags({ scene, seeding }: State): (entry: number) => number {
  const seeds = new Set(seeding.seeds);
  return (entry) => Number(seeds.has(scene?.nodes[entry] ?? -1));
}

export function downloadCsv(cut: Cut, state: State, order?: number[]): void {
  save(memberRows(cut, state, order), `community-${cut.size}.csv`);
}

export function memberRows(cut: Cut, state: State, order = [...cut.members]): Cell[][] {
  const [{ scene, frame }, isSeed] = [cut, seedFlags(state)];
  const header = ["node", "rank", "value", "degree", "outside"];
  for (const { name } of scene.columns) header.push(unused(name, [...header, "seed"]));
  const rows = order.map((entry) => [
    scene.labels[entry],
    rankOf(cut, entry),
    Number((frame.values[entry] ?? 0).toPrecision(7)),
    scene.degrees[entry],
    outsideOf(cut, entry),
    ...scene.columns.map((column) => attributeOf(column, entry)),
    isSeed(entry),
  ]);
  return [[...header, "seed"], ...rows];
}

/** Downloads every row and column of a tab. A list of nodes also says which are seeds. */
export function downloadListing({ rows, fields, entriesOf }: Listing, state: State, file: string) {
  const isLabel = ({ name, isAttribute }: Field) => Number(name === "Node" && !isAttribute);
  const columns = entriesOf
    ? fields
    : [
        ...fields.filter((each) => !each.isForScreen).toSorted((a, b) => isLabel(b) - isLabel(a)),
        { name: "Seed", of: seedFlags(state), isAttribute: false },
      ];
  const own = ({ name }: { name: string }) =>
    PYTHON_NAMES[name] ?? name.toLowerCase().replaceAll(" ", "_");
  const taken = columns.filter(({ isAttribute }) => !isAttribute).map(own);
  const header = columns.map((column) => {
    if (!column.isAttribute) return own(column);
    taken.push(unused(column.name, taken));
    return taken[taken.length - 1];
  });
  save([header, ...rows.map((row) => columns.map(({ of }) => of(row)))], `${file}.csv`);
}

type Labelled = Pick<KeptSet, "nodes" | "labels">;
type Column = [name: string, of: (node: number) => Cell];

function membership(name: string, nodes: number[]): Column {
  const members = new Set(nodes);
  return [name, (node) => Number(members.has(node))];
}

/** A row for each node of `listed`. */
function saveNodes(listed: Labelled[], columns: Column[], file: string): void {
  const labels = new Map(
    listed.flatMap(({ nodes, labels }) => nodes.map((node, at) => [node, labels[at]])),
  );
  const rows = [...labels].map(([node, label]) => [label, ...columns.map(([, of]) => of(node))]);
  save([["node", ...columns.map(([name]) => name)], ...rows], file);
}

/** Downloads the same CSV that `PathExplorer.export_kept` writes. */
export function downloadKept(kept: KeptSet[]): void {
  const columns = kept.map(({ name, nodes }) => membership(name, nodes));
  saveNodes(kept, columns, "kept-sets.csv");
}

/** Downloads the same CSV that `Modules.export` writes. */
export function downloadGroups({ modules, unplaced }: Groups): void {
  const all = [...modules.flatMap(({ seeds }) => seeds), ...unplaced];
  const seeds = { nodes: all.map(({ node }) => node), labels: all.map(({ label }) => label) };
  // Later entries win: a seed has the p of its own module, and another member the least.
  const falling = modules.toSorted((a, b) => Number(b.p) - Number(a.p));
  const pOf = new Map(falling.flatMap(({ nodes, p }) => nodes.map((node) => [node, p])));
  for (const { seeds, p } of falling) for (const { node } of seeds) pOf.set(node, p);
  const sets = modules.map(({ nodes }, at) => membership(`module_${at}`, nodes));
  const p: Column = ["p", (node) => pOf.get(node) ?? ""];
  saveNodes([...modules, seeds], [membership("seed", seeds.nodes), ...sets, p], "groups.csv");
}

export function csvOf(rows: Cell[][]): string {
  const text = rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
  // Without a byte order mark, Excel reads UTF-8 in the local code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

function save(rows: Cell[][], file: string): void {
  download(new Blob([csvOf(rows)], { type: "text/csv" }), file);
}
