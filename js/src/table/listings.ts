/** The nodes that each tab of the table lists. */

import { type Cut, rankOf } from "../cut";
import { amount, integer, significant } from "../format";
import { weakMemo } from "../memo";
import { VALUE_HINT } from "../plot/layers";
import type { Review } from "../protocol";
import { attributeOf, type Column, entriesOf, membersAt, type Scene, shortNameOf } from "../scene";
import type { Comparison } from "../sets/comparison";
import { makeupOf } from "../sets/makeup";
import type { Mark } from "../state";
import type { Store } from "../store";
import { type Field, type Listing, numeric, widthOf } from "./fields";

const STAR_WIDTH = 12; // px, before the name of a seed

const PLACE_OR_ID =
  /^(x|y|z|pos|position|lat|lon|lng|long|latitude|longitude|index)$|(^|[\W_])id$/i;

/**
 * The attributes, with up to two in the lead: a text that tells nodes apart, and the category that
 * best describes the recommended set. Positions and ids go last. The order holds for a whole scene.
 */
const orderedColumns = weakMemo((scene: Scene) => {
  const isPlain = ({ name }: Column) => !PLACE_OR_ID.test(name) && !/[a-z]I[Dd]$/.test(name);
  const counts = (scene.attributeCounts ?? []).filter((each) => "codes" in each);
  const members = membersAt(scene, scene.recommended);
  const describing = makeupOf(counts, members).find(
    (row) => 4 * row.members.length >= members.length,
  );
  const plain = scene.columns.filter((each) => isPlain(each) && each.name !== scene.captionColumn);
  const telling = plain.find(
    (each) =>
      "codes" in each &&
      each.name !== describing?.attribute &&
      2 * new Set(Array.from(members, (entry) => each.codes[entry])).size > members.length &&
      each.categories.some((value) => /\p{Ll}/u.test(value)),
  );
  const leading = plain.filter((each) => each === telling || each.name === describing?.attribute);
  return {
    columns: [...new Set([...leading, ...plain, ...scene.columns])],
    nLeading: leading.length,
    nPlain: plain.length,
    hasTelling: Boolean(telling),
  };
});

export function attributeFields({ scene }: Cut): Field[] {
  return orderedColumns(scene).columns.map((column) => {
    const [{ name }, of] = [column, (entry: number) => attributeOf(column, entry)];
    const field =
      "numbers" in column
        ? numeric(name, Math.max(76, widthOf(name, [])), of, (n) => amount(n, 5))
        : { name, width: widthOf(name, column.categories), of };
    return { ...field, isAttribute: true };
  });
}

function sweepRank({ frame, rank }: Cut): Field {
  const of = (entry: number) => (entry < frame.values.length ? rank[entry] + 1 : null);
  return numeric("In sweep", 64, of, integer, "Its place by value among all nodes, at the cursor");
}

/** The columns that every list of nodes has, with a tab's own among them. */
function fieldsOf(cut: Cut, first: Field[], later: Field[] = [], rank = sweepRank(cut)): Field[] {
  const [{ scene, frame }, attributes] = [cut, attributeFields(cut)];
  const { nLeading, nPlain, hasTelling } = orderedColumns(scene);
  const label: Field = {
    name: "Node",
    width: widthOf("Node", scene.labels),
    of: (e) => scene.labels[e],
  };
  // If an attribute names the nodes, it comes first, and the label goes with the ids.
  const name = attributes.find((field) => field.name === scene.captionColumn) ?? label;
  const text = {
    name: "Text",
    width: 190,
    of: (e: number) => shortNameOf(scene, e),
    isForScreen: true,
  };
  const value = `Its height in the plot, at the cursor. ${VALUE_HINT}`;
  return [
    { ...name, width: name.width + STAR_WIDTH },
    ...(scene.captionsAreTexts && !hasTelling ? [text] : []),
    ...first,
    ...attributes.slice(0, nLeading),
    ...later,
    numeric("All ties", 58, (e) => scene.degrees[e], amount, "Its degree: its edges, by weight"),
    ...attributes.slice(nLeading, nPlain),
    rank,
    numeric("Value", 62, (e) => frame.values[e] ?? null, significant, value),
    ...[label, ...attributes.slice(nPlain)].filter((field) => field !== name),
  ];
}

/** Adds the kept sets that hold each node, after its name, if any row is in one. */
export function withKept(listing: Listing, store: Store): Listing {
  const { scene, kept } = store.state;
  const of = (entry: number) => store.keptIn(scene?.nodes[entry]);
  if (listing.entriesOf || !kept.length || !listing.rows.some(of)) return listing;
  const names = kept.map(({ name }) => name);
  const width = Math.min(widthOf("Kept in", names), 110);
  const field = { name: "Kept in", width, of, isForScreen: true };
  return { ...listing, fields: listing.fields.toSpliced(1, 0, field) };
}

/** Those that have just `joined` come first. */
export function memberListing(cut: Cut, joined: number[] = []): Listing {
  const outside = numeric(
    "Ties out",
    58,
    (e) => cut.outside[e],
    amount,
    "Edges that leave the set",
  );
  const rank = numeric(
    "Rank",
    44,
    (e) => rankOf(cut, e),
    integer,
    "Its place in the set, by value",
  );
  return {
    rows: joined.length ? [...new Set([...joined, ...cut.members])] : Array.from(cut.members),
    fields: fieldsOf(cut, [], [outside], rank),
    empty: "No members",
  };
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
    fields: fieldsOf(cut, [{ name: "Where", width: widthOf("Where", names), of: where }]),
    empty: "No members",
  };
}

/** The least certain members and the likeliest outsiders, in turn, so that both are in sight. */
export function reviewListing(cut: Cut, review: Review | null, marks: Map<number, Mark>): Listing {
  const { members = [], outsiders = [] } = review ?? {};
  const nodes = Array.from({ length: Math.max(members.length, outsiders.length) }).flatMap(
    (_, at) => [members[at], outsiders[at]].filter((node) => !marks.has(node)),
  );
  const empty = review ? "Every node in reach has a mark" : "";
  return { ...selectedListing(cut, entriesOf(cut.scene, nodes)), empty };
}

/** Nodes of which some may be members, and others not. */
export function selectedListing(cut: Cut, rows: number[]): Listing {
  const now = (entry: number) => (cut.isMember[entry] ? "member" : "outside");
  return {
    rows,
    fields: fieldsOf(
      cut,
      [{ name: "Now", width: 64, of: now }],
      [numeric("Ties in", 58, (e) => cut.inside[e], amount, "Edges into the set")],
    ),
    empty: "No node is selected",
  };
}

export function unusualListing(cut: Cut): Listing {
  const { unusual } = cut.scene;
  const score = (entry: number) => Math.abs(unusual[entry]);
  return {
    rows: [...cut.members]
      .filter((entry) => unusual[entry])
      .sort((a, b) => score(b) - score(a) || a - b),
    fields: fieldsOf(cut, [
      numeric("Score", 54, score, significant),
      {
        name: "Kind",
        width: 92,
        of: (e) => (unusual[e] > 0 ? "climbs" : "stalls"),
        inFile: (e) => (unusual[e] > 0 ? "catches up" : "falls behind"),
      },
    ]),
    empty: "No member is unusual on this path",
  };
}
