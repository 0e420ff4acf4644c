/** The parts of a scene that the network draws: the whole region, or a set and its neighbours. */
import { boundaryOf, type NodeSet } from "../cut";
import { count, integer } from "../format";
import type { Scene } from "../scene";
import type { Numbers } from "../serialization";

export const MAX_IN_REGION = 5000;
export const MAX_MEMBERS = 3000;
const MAX_HOLLOW = 20;

export interface Part {
  entries: number[];
  /** Indices into the scene's list of edges. */
  edges: number[];
  /** The caption below the network. */
  note: string;
}

export interface Layout extends Part {
  /** By entry, x and y interleaved. NaN for a node that is not placed. */
  points: Numbers;
  /** The set that it was computed for; null for the region. */
  isMember: Uint8Array | null;
  /** A map is never stretched. */
  isMap?: boolean;
}

/** The scene's first entries, up to the limit, and `extraEntries` from beyond it. */
export function regionOf(scene: Scene, extraEntries: Set<number>): Part {
  const { nodes, nReached, earlier, later, coordinates } = scene;
  const first = [...Array(Math.min(nodes.length, MAX_IN_REGION)).keys(), ...extraEntries];
  const entries = first.filter((entry) => !coordinates || !Number.isNaN(coordinates[2 * entry]));
  const edges: number[] = [];
  const isDrawn = (entry: number) => entry < MAX_IN_REGION || extraEntries.has(entry);
  for (let edge = 0; edge < later.length; edge++) {
    if (isDrawn(later[edge]) && isDrawn(earlier[edge])) edges.push(edge);
  }
  const omissions = [
    nReached > first.length && `the last ${count(nReached - first.length, "node")} to enter`,
    first.length > entries.length &&
      `${count(first.length - entries.length, "node")} without a position`,
  ].filter(Boolean);
  const note = omissions.length ? `Left out: ${omissions.join("; ")}` : "Members are outlined";
  return { entries, edges, note };
}

/** The members come first, by entry, then the closest outside neighbours, then any `wanted`. */
export function neighbourhoodOf(set: NodeSet, wanted: number[]): Part & { nMembers: number } {
  const { scene, inside, size } = set;
  const { earlier, later, degrees } = scene;
  const members = Array.from(set.members.slice(0, MAX_MEMBERS).sort());
  const boundary = boundaryOf(set);
  const hollow = boundary.entries
    .sort((a, b) => inside[b] - inside[a] || degrees[a] - degrees[b])
    .slice(0, MAX_HOLLOW);
  // An edge between two members adds up to 4, and one from a member to a hollow node to 3.
  const role = new Uint8Array(degrees.length);
  for (const entry of members) role[entry] = 2;
  for (const entry of hollow) role[entry] = 1;
  const extra = wanted.filter((entry) => !role[entry]);
  for (const entry of extra) role[entry] = 1;
  const edges: number[] = [];
  for (let edge = 0; edge < earlier.length; edge++) {
    if (role[earlier[edge]] + role[later[edge]] >= 3) edges.push(edge);
  }
  const total = `${integer(boundary.entries.length)}${boundary.isWhole ? "" : "+"}`;
  const isAll = boundary.isWhole && hollow.length === boundary.entries.length;
  const others = isAll
    ? `its ${count(hollow.length, "outside neighbour")}`
    : `${hollow.length} of ${total} neighbours`;
  const notes = [
    set.cut ? `○ ${others}` : "No tie leads outside",
    size > members.length && `First ${integer(members.length)} of ${count(size, "member")}`,
  ];
  return {
    entries: [...members, ...hollow, ...extra],
    nMembers: members.length,
    edges,
    note: notes.filter(Boolean).join(". "),
  };
}
