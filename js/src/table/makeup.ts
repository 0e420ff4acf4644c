/** The make-up, as the table lists it. */
import { integer, percent, significant } from "../format";
import type { MakeupRow } from "../sets/makeup";
import { type Listing, numeric, widthOf } from "./fields";

function chance(p: number): string {
  if (p < 1e-300) return "<1e-300";
  return p < 0.001 ? p.toExponential(0) : significant(p, 2);
}

/** `makeup` is null while Python is counting the graph's attributes. */
export function makeupListing(makeup: MakeupRow[] | null, hasAttributes: boolean): Listing {
  const rows = makeup ?? [];
  const text = (name: string, of: (row: MakeupRow) => string) => ({
    name,
    width: widthOf(name, rows.map(of)),
    of: (at: number) => of(rows[at]),
  });
  const lift = (times: number) => significant(times, 2);
  const empty = hasAttributes
    ? "No value is more common here than in the graph"
    : "The graph has no attributes, besides names and positions";
  return {
    rows: [...rows.keys()],
    fields: [
      text("Attribute", ({ attribute }) => attribute),
      text("Value", ({ value }) => value),
      numeric("Count", 46, (at) => rows[at].members.length, integer, "Members with this value"),
      numeric("Share", 46, (at) => rows[at].share, percent, "Of the members with the attribute"),
      numeric("Graph", 48, (at) => rows[at].graphShare, percent, "The share in the whole graph"),
      numeric("Lift", 38, (at) => rows[at].lift, lift, "The share here over that in the graph"),
      numeric("p", 54, (at) => rows[at].p, chance, "The chance of as many in a random set"),
      numeric("q", 54, (at) => rows[at].q, chance, "p, allowing for all the values tested"),
    ],
    entriesOf: (at) => rows[at].members,
    empty: makeup ? empty : "Counting the graph's attributes…",
  };
}
