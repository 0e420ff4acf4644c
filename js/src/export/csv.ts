/** Tables as CSV. A set has the columns and the escaping of pprwidget/api/export/text.py. */
import { type Cut, rankOf } from "../cut";
import type { KeptSet } from "../protocol";
import { attributeOf } from "../scene";
import type { State } from "../state";
import type { Store } from "../store";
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

export function downloadCsv(store: Store, cut: Cut, order?: number[]): void {
  save(store, memberRows(cut, store.state, order), `community-${cut.size}.csv`);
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
    cut.outside[entry],
    ...scene.columns.map((column) => attributeOf(column, entry)),
    isSeed(entry),
  ]);
  return [[...header, "seed"], ...rows];
}

/** Downloads every row and column of a tab. A list of nodes also says which are seeds. */
export function downloadListing(store: Store, { rows, fields, entriesOf }: Listing, file: string) {
  const isLabel = ({ name, isAttribute }: Field) => Number(name === "Node" && !isAttribute);
  const columns = entriesOf
    ? fields
    : [
        ...fields.filter((each) => !each.isForScreen).toSorted((a, b) => isLabel(b) - isLabel(a)),
        { name: "Seed", of: seedFlags(store.state), isAttribute: false },
      ];
  const own = ({ name }: { name: string }) =>
    PYTHON_NAMES[name] ?? name.toLowerCase().replaceAll(" ", "_");
  const taken = columns.filter(({ isAttribute }) => !isAttribute).map(own);
  const header = columns.map((column) => {
    if (!column.isAttribute) return own(column);
    taken.push(unused(column.name, taken));
    return taken[taken.length - 1];
  });
  const cells = (row: number) =>
    columns.map(({ of, inFile = of }: Pick<Field, "of" | "inFile">) => inFile(row));
  save(store, [header, ...rows.map(cells)], `${file}.csv`);
}

type Labelled = Pick<KeptSet, "nodes" | "labels">;
type Column = [name: string, of: (node: number) => Cell];

function membership(name: string, nodes: number[]): Column {
  const members = new Set(nodes);
  return [name, (node) => Number(members.has(node))];
}

/** A row for each node of `listed`. */
function saveNodes(store: Store, listed: Labelled[], columns: Column[], file: string): void {
  const labels = new Map(
    listed.flatMap(({ nodes, labels }) => nodes.map((node, at) => [node, labels[at]])),
  );
  const rows = [...labels].map(([node, label]) => [label, ...columns.map(([, of]) => of(node))]);
  save(store, [["node", ...columns.map(([name]) => name)], ...rows], file);
}

/** Downloads the same CSV that `PathExplorer.export_kept` writes. */
export function downloadKept(store: Store): void {
  const { kept } = store.state;
  const columns = kept.map(({ name, nodes }) => membership(name, nodes));
  saveNodes(store, kept, columns, "kept-sets.csv");
}

/** Downloads the same CSV that `Modules.export` writes. */
export function downloadGroups(store: Store): void {
  if (!store.state.groups) return;
  const { modules, unplaced } = store.state.groups;
  const all = [...modules.flatMap(({ seeds }) => seeds), ...unplaced];
  const seeds = { nodes: all.map(({ node }) => node), labels: all.map(({ label }) => label) };
  // Later entries win: a seed has the p of its own module, and another member the least.
  const falling = modules.toSorted((a, b) => Number(b.p) - Number(a.p));
  const pOf = new Map(falling.flatMap(({ nodes, p }) => nodes.map((node) => [node, p])));
  for (const { seeds, p } of falling) for (const { node } of seeds) pOf.set(node, p);
  const sets = modules.map(({ nodes }, at) => membership(`module_${at}`, nodes));
  const p: Column = ["p", (node) => pOf.get(node) ?? ""];
  saveNodes(
    store,
    [...modules, seeds],
    [membership("seed", seeds.nodes), ...sets, p],
    "groups.csv",
  );
}

export function csvOf(rows: Cell[][]): string {
  const text = rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
  // Without a byte order mark, Excel reads UTF-8 in the local code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

const MONTH = /^(jan|feb|mar|march|apr|april|may|june?|july?|aug|sept?|oct|nov|dec)[- ]?\d\d?$/i;
const NUMBER_OR_DATE = /^(\d+(\.\d+)?e[+-]?\d+|0\d+|\d{12,}|\d+\.\d*0|\d\d?([-/:]\d{1,4}){1,2})$/i;

/** Whether Excel would turn this label into a date or another number, as it opens a CSV. */
export function isChangedByExcel(label: Cell): boolean {
  return [MONTH, NUMBER_OR_DATE].some((pattern) => pattern.test(String(label)));
}

function save(store: Store, rows: Cell[][], file: string): void {
  download(new Blob([csvOf(rows)], { type: "text/csv" }), file);
  const label = rows.find(([first]) => isChangedByExcel(first))?.[0];
  const remedy = store.hasPython
    ? "use the Excel files under Export"
    : "import its first column as text";
  if (label)
    store.set({
      notice: `Excel would change labels such as ${label} in this CSV. To keep them, ${remedy}.`,
    });
}
