/** The make-up, as the table lists it. */
import type { Cut } from "../cut";
import { integer, percent, significant } from "../format";
import type { MakeupRow } from "../sets/makeup";
import { type Listing, numeric, widthOf } from "./fields";

function chance(p: number): string {
  if (p < 1e-300) return "<1e-300";
  return p < 0.001 ? p.toExponential(0) : significant(p, 2);
}

type Row = Pick<MakeupRow, "attribute" | "value" | "members"> & Partial<MakeupRow>;

/** The members without an attribute's usual value follow its row. Those with none follow the first. */
function withExceptions(makeup: MakeupRow[], { scene, members }: Cut): Row[] {
  const seen = new Set<string>();
  return makeup.flatMap((row): Row[] => {
    const { attribute, value } = row;
    const counted = scene.attributeCounts?.find((each) => each.attribute === attribute);
    const isUsual = counted && "codes" in counted && 2 * row.members.length > members.length;
    if (!counted || (seen.has(attribute) && !isUsual)) return [row];
    const isBlank = (e: number) =>
      "codes" in counted ? counted.codes[e] < 0 : Number.isNaN(counted.numbers[e]);
    const having = new Set(row.members);
    const others = isUsual ? [...members].filter((e) => !having.has(e) && !isBlank(e)) : [];
    const blank = seen.has(attribute) ? [] : [...members].filter(isBlank);
    seen.add(attribute);
    const rows = [
      row,
      { attribute, value: `not ${value}`, members: others },
      { attribute, value: "(blank)", members: blank },
    ];
    return rows.filter((each) => each.members.length);
  });
}

/** `makeup` is null while Python is counting the graph's attributes. */
export function makeupListing(makeup: MakeupRow[] | null, cut: Cut, nNodes: number): Listing {
  const rows = withExceptions(makeup ?? [], cut);
  const text = (name: string, of: (row: Row) => string) => ({
    name,
    width: widthOf(name, rows.map(of)),
    of: (at: number) => of(rows[at]),
  });
  const lift = (times: number) => significant(times, 2);
  const inGraph = (at: number) => (rows[at].inGraph ?? 0) / nNodes || null;
  const empty = cut.scene.attributeCounts?.length
    ? "No value is more common here than in the graph"
    : "The graph has no attributes, besides names and positions";
  return {
    rows: [...rows.keys()],
    fields: [
      text("Attribute", ({ attribute }) => attribute),
      text("Value", ({ value }) => value),
      numeric("Count", 46, (at) => rows[at].members.length, integer, "Members with this value"),
      numeric("Share", 46, (at) => rows[at].members.length / cut.size, percent, "Of all members"),
      numeric("Graph", 48, inGraph, percent, "Of all nodes of the graph"),
      numeric("Lift", 38, (at) => rows[at].lift ?? null, lift, "Times more common, blanks aside"),
      numeric("p", 54, (at) => rows[at].p ?? null, chance, "The chance of as many in a random set"),
      numeric("q", 54, (at) => rows[at].q ?? null, chance, "p, allowing for all the values tested"),
    ],
    entriesOf: (at) => rows[at].members,
    empty: makeup ? empty : "Counting the graph's attributes…",
  };
}
