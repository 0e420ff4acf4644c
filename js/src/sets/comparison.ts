/** Two sets side by side: what they share, and what only one of them has. */
import { type Colouring, greyOf } from "../colours";
import { type Cut, measure } from "../cut";
import { shortened } from "../format";
import type { KeptSet, Moves, Position } from "../protocol";
import { entriesOf, type Scene } from "../scene";

/** In `State.compared`, the set before the last step. No kept set has this name. */
export const BEFORE = "";
export const PART_COLOURS = ["#009e73", "#e69f00", "#56a4e9"]; // colour-blind safe

export interface Comparison {
  /** The entries that are shared, only in the first set, and only in the second. */
  parts: number[][];
  jaccard: number;
  union: Cut;
  colouring: Colouring;
}

export function movesOf(shown: Position["shown"]): Moves | null {
  return shown.origin === "cut" ? null : shown.moves;
}

/** The nodes that moved without being marked. */
export function othersMoved(moves: Moves | null): Record<"joined" | "left", number[]> {
  const marked = new Set(moves?.marked);
  const others = (nodes: number[] = []) => nodes.filter((node) => !marked.has(node));
  return { joined: others(moves?.joined), left: others(moves?.left) };
}

function membersBefore({ scene, members, shown }: Cut): number[] {
  const { joined = [], left = [] } = movesOf(shown) ?? {};
  const isNew = new Set(entriesOf(scene, joined));
  return [...members.filter((entry) => !isNew.has(entry)), ...entriesOf(scene, left)];
}

export function partNames(compared: string[]): string[] {
  if (compared[0] === BEFORE) return ["stayed", "joined", "left"];
  const [first, second] = compared.map((name) => `only in ${shortened(name, 22)}`);
  return second ? ["shared", first, second] : ["shared", "only in the set shown", first];
}

/** The palette and legend of a comparison, with all nodes grey. `compare` colours the two sets. */
export function comparisonColouring(scene: Scene, compared: string[], dark: boolean): Colouring {
  const groups = partNames(compared).map((name, at) => ({ name, colour: PART_COLOURS[at] }));
  return {
    palette: [greyOf(dark), ...PART_COLOURS],
    shades: new Uint8Array(scene.nodes.length),
    isAttribute: true,
    legend: { title: "", groups },
  };
}

/** One name is compared with the set on screen, and two with each other. */
export function compare(
  cut: Cut,
  kept: KeptSet[],
  compared: string[],
  base: Colouring,
  before: Comparison | null,
): Comparison {
  const { scene } = cut;
  const sides = compared.map((name) =>
    name === BEFORE
      ? membersBefore(cut)
      : entriesOf(scene, kept.find((each) => each.name === name)?.nodes ?? []),
  );
  const [first, second] = sides.length > 1 ? sides : [cut.members, sides[0]];
  const shades = new Uint8Array(scene.nodes.length);
  for (const entry of first) shades[entry] = 2;
  for (const entry of second) shades[entry] = shades[entry] ? 1 : 3;
  const members = [...new Set([...first, ...second])];
  const parts = [1, 2, 3].map((shade) => members.filter((entry) => shades[entry] === shade));
  return {
    parts,
    jaccard: parts[0].length / members.length,
    union: { ...cut, ...measure(scene, Uint32Array.from(members), before?.union ?? null) },
    colouring: { ...base, shades },
  };
}
