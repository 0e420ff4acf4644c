/** The nodes that each tab of the table lists. */

import { boundaryOf, type Cut, effectOf, outsideOf } from "../cut";
import { amount, integer, significant } from "../format";
import { VALUE_HINT } from "../plot/layers";
import type { Candidates } from "../protocol";
import { attributeOf, type Column } from "../scene";
import type { Comparison } from "../sets/comparison";
import { type Field, type Listing, numeric, widthOf } from "./fields";

const STAR_WIDTH = 12; // px, before the name of a seed
const KINDS: Record<string, string> = { climbs: "catches up", stalls: "falls behind" };

function signed(change: number): string {
  const size = Math.abs(change);
  if (size < 1e-14) return "0";
  return `${change < 0 ? "−" : "+"}${size < 1e-5 ? size.toExponential(0) : size.toFixed(5)}`;
}

/** The columns that every list of nodes has, with a tab's own columns among them. */
function fieldsOf(cut: Cut, ...own: Field[]): Field[] {
  const { scene, frame } = cut;
  const attributeField = (column: Column): Field => {
    const of = (entry: number) => attributeOf(column, entry);
    if ("numbers" in column)
      return numeric(column.name, Math.max(76, widthOf(column.name, [])), of, (n) => amount(n, 5));
    return { name: column.name, width: widthOf(column.name, column.categories), of };
  };
  const attributes = scene.columns.map((each) => ({ ...attributeField(each), isAttribute: true }));
  const label: Field = {
    name: "Node",
    width: widthOf("Node", scene.labels),
    of: (e) => scene.labels[e],
  };
  // If an attribute names the nodes, it comes first, and the label goes with the other attributes.
  const name = attributes.find((field) => field.name === scene.captionColumn) ?? label;
  const hint = "How the conductance would change if the node moved in or out. Below 0 is better.";
  const value = `Its height in the plot, at the cursor. ${VALUE_HINT}`;
  return [
    { ...name, width: name.width + STAR_WIDTH },
    ...own,
    numeric("All ties", 58, (e) => scene.degrees[e], amount, "Its degree: its edges, by weight"),
    ...[...attributes, label].filter((field) => field !== name),
    numeric("Rank", 44, (e) => (e < frame.values.length ? cut.rank[e] + 1 : null), integer),
    numeric("Value", 62, (e) => frame.values[e] ?? null, significant, value),
    numeric("If moved", 70, (e) => effectOf(cut, e), signed, hint),
  ];
}

export function memberListing(cut: Cut): Listing {
  const outside = numeric(
    "Ties out",
    58,
    (e) => outsideOf(cut, e),
    amount,
    "Edges that leave the set",
  );
  return { rows: Array.from(cut.members), fields: fieldsOf(cut, outside), empty: "No members" };
}

/** Lists the nodes that are in only one of the sets first. */
export function comparedListing(
  cut: Cut,
  { parts, colouring }: Comparison,
  names: string[],
): Listing {
  const where = (entry: number) => names[colouring.shades[entry] - 1];
  return {
    rows: [...parts[1], ...parts[2], ...parts[0]],
    fields: fieldsOf(cut, { name: "Where", width: widthOf("Where", names), of: where }),
    empty: "No members",
  };
}

/** `empty` says why there are none yet. */
export function candidateListing(cut: Cut, candidates: Candidates | null, empty: string): Listing {
  const { nodes = [], scores = [], seedTies = [] } = candidates ?? {};
  const places = new Map(nodes.map((node, at) => [cut.scene.entryOf.get(node) ?? -1, at]));
  places.delete(-1);
  const from = (numbers: number[]) => (entry: number) => numbers[places.get(entry) ?? -1] ?? null;
  const fields = fieldsOf(
    cut,
    numeric("Seeds touched", 100, from(seedTies), integer, "How many seeds it has an edge to"),
    inSet(cut),
  );
  const hint = "How close it is to the seeds, allowing for its degree. The list is sorted by it.";
  fields.splice(-3, 0, numeric("Score", 72, from(scores), significant, hint));
  return {
    rows: [...places.keys()],
    fields,
    empty: candidates ? "No other node is in reach" : empty,
  };
}

function inSet({ isMember }: Cut): Field {
  const tick = (isIn: number) => (isIn ? "✓" : "");
  return numeric("In set", 54, (entry) => isMember[entry], tick);
}

export function boundaryListing(cut: Cut): Listing {
  const inside = numeric("Ties in", 58, (e) => cut.inside[e], amount, "Edges into the set");
  const { entries, isWhole } = boundaryOf(cut);
  return {
    rows: entries.sort((a, b) => cut.rank[a] - cut.rank[b]),
    fields: fieldsOf(cut, inside),
    note: isWhole ? "" : `The closest ${integer(entries.length)} neighbours. The set has more.`,
    empty: isWhole ? "The set has no outside neighbour" : "",
  };
}

export function unusualListing(cut: Cut): Listing {
  const unusual = new Map(cut.scene.unusual.map((each) => [each.entry, each]));
  return {
    rows: [...unusual.keys()],
    fields: fieldsOf(
      cut,
      numeric("Score", 54, (e) => unusual.get(e)?.score ?? null, significant),
      { name: "Kind", width: 92, of: (e) => KINDS[unusual.get(e)?.kind ?? ""] ?? null },
      inSet(cut),
    ),
    empty: "No node is unusual on this path",
  };
}
