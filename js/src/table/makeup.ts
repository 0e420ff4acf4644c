/** The make-up, as the table lists it. */
import type { Cut } from "../cut";
import { integer, percent, significant } from "../format";
import { weakMemo } from "../memo";
import { entriesOf } from "../scene";
import type { MakeupRow } from "../sets/makeup";
import type { Store } from "../store";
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

export function countsWords({ hasPython, state: { scene } }: Store): boolean {
  const hasText = scene?.columns.some((column) => "isText" in column && column.isText);
  return hasPython && Boolean(hasText || scene?.captionsAreTexts);
}

const requestFor = weakMemo((_: Uint8Array): { token?: string; rows?: Row[] } => ({}));

/** Undefined until Python has answered. Other pages hear its answers too, hence the token. */
function wordRows(store: Store, { scene, members, isMember }: Cut): Row[] | undefined {
  const [request, { words }] = [requestFor(isMember), store.state];
  if (!request.token && !store.isMoving) {
    request.token = `${Math.random()}`;
    const nodes = Array.from(members, (entry) => scene.nodes[entry]);
    store.kernel?.send({ type: "countwords", token: request.token, nodes });
  }
  if (words && words.token === request.token)
    request.rows ??= words.rows.map((row) => ({
      ...row,
      attribute: "word",
      members: entriesOf(scene, row.members),
    }));
  return request.rows;
}

export function makeupListing(cut: Cut, store: Store): Listing {
  const [{ makeup }, { nNodes }] = [store, store.state.status];
  const words = countsWords(store) ? wordRows(store, cut) : [];
  const rows = [...withExceptions(makeup ?? [], cut), ...(words ?? [])];
  const text = (name: string, of: (row: Row) => string) => ({
    name,
    width: widthOf(name, rows.map(of)),
    of: (at: number) => of(rows[at]),
  });
  const lift = (times: number) => significant(times, 2);
  const inGraph = (at: number) => (rows[at].inGraph ?? 0) / nNodes || null;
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
    empty: makeup && words ? "No value is more common here than in the graph" : "Counting…",
  };
}
