/** The nodes that each tab of the table lists. */

import { type Cut, outsideOf } from "../cut";
import { amount, integer, significant } from "../format";
import { VALUE_HINT } from "../plot/layers";
import type { Review } from "../protocol";
import { attributeOf, type Column, entriesOf } from "../scene";
import type { Comparison } from "../sets/comparison";
import type { Mark } from "../state";
import { type Field, type Listing, numeric, widthOf } from "./fields";

const STAR_WIDTH = 12; // px, before the name of a seed
const KINDS: Record<string, string> = { climbs: "catches up", stalls: "falls behind" };

export function attributeFields({ scene }: Cut): Field[] {
  const attributeField = (column: Column): Field => {
    const of = (entry: number) => attributeOf(column, entry);
    if ("numbers" in column)
      return numeric(column.name, Math.max(76, widthOf(column.name, [])), of, (n) => amount(n, 5));
    return { name: column.name, width: widthOf(column.name, column.categories), of };
  };
  return scene.columns.map((each) => ({ ...attributeField(each), isAttribute: true }));
}

/** The columns that every list of nodes has, with a tab's own columns among them. */
function fieldsOf(cut: Cut, ...own: Field[]): Field[] {
  const [{ scene, frame }, attributes] = [cut, attributeFields(cut)];
  const label: Field = {
    name: "Node",
    width: widthOf("Node", scene.labels),
    of: (e) => scene.labels[e],
  };
  // If an attribute names the nodes, it comes first, and the label goes with the other attributes.
  const name = attributes.find((field) => field.name === scene.captionColumn) ?? label;
  const value = `Its height in the plot, at the cursor. ${VALUE_HINT}`;
  return [
    { ...name, width: name.width + STAR_WIDTH },
    ...own,
    numeric("All ties", 58, (e) => scene.degrees[e], amount, "Its degree: its edges, by weight"),
    ...[...attributes, label].filter((field) => field !== name),
    numeric("Rank", 44, (e) => (e < frame.values.length ? cut.rank[e] + 1 : null), integer),
    numeric("Value", 62, (e) => frame.values[e] ?? null, significant, value),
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

/** The least certain members and the likeliest outsiders, in turn, so that both are in sight. */
export function reviewListing(cut: Cut, review: Review | null, marks: Map<number, Mark>): Listing {
  const { members = [], outsiders = [] } = review ?? {};
  const nodes = Array.from({ length: Math.max(members.length, outsiders.length) }).flatMap(
    (_, at) => [members[at], outsiders[at]].filter((node) => !marks.has(node)),
  );
  const now = (entry: number) => (cut.isMember[entry] ? "member" : "outside");
  return {
    rows: entriesOf(cut.scene, nodes),
    fields: fieldsOf(
      cut,
      { name: "Now", width: 64, of: now },
      numeric("Ties in", 58, (e) => cut.inside[e], amount, "Edges into the set"),
    ),
    empty: review ? "Every node in reach has a mark" : "",
  };
}

function inSet({ isMember }: Cut): Field {
  const tick = (isIn: number) => (isIn ? "✓" : "");
  return numeric("In set", 54, (entry) => isMember[entry], tick);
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
