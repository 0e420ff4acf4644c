/** The set on screen, and the sweep that it is cut from. */

import { weakMemo } from "./memo";
import type { Position } from "./protocol";
import { entriesOf, type Frame, type Scene } from "./scene";
import type { Numbers } from "./serialization";

/** A set of entries, with its cut, volume and conductance. */
export interface NodeSet {
  scene: Scene;
  /** By falling value. */
  members: Numbers;
  /** By entry, 1 or 0. The same members keep the same array, so `===` tests for a change. */
  isMember: Uint8Array;
  /** By entry: the weight of its edges into the set. */
  inside: Float64Array;
  /** By entry: the weight of its other edges. */
  outside: Float64Array;
  size: number;
  cut: number;
  volume: number;
  /** The volume of the components that hold a seed or a member. */
  totalVolume: number;
  conductance: number;
}

/** The nodes by falling value at one eps. */
export interface Sweep {
  frame: Frame;
  /** By entry, from 0. Nodes that have not been reached share a rank past all others. */
  rank: Uint32Array;
  /** At index k, the conductance of the first k + 1 nodes. */
  conductances: Float64Array;
  /** The size of the largest prefix within the volume limit. */
  largestAllowed: number;
}

export interface Cut extends NodeSet, Sweep {
  /** How many nodes of the sweep the set was made from. */
  prefix: number;
  shown: Position["shown"];
}

function conductanceOf(totalVolume: number, cut: number, volume: number): number {
  const rest = totalVolume - volume;
  return rest > 1e-12 * totalVolume ? cut / Math.min(volume, rest) : Number.NaN;
}

/** A cut found by subtraction has lost digits if it is below this share of what was added up. */
const SMALL_CUT = 1e-6;

export function computeSweep(scene: Scene, frame: Frame): Sweep {
  const { order } = frame;
  const { earlier, later, weights, degrees } = scene;
  const rank = new Uint32Array(degrees.length).fill(degrees.length);
  for (let at = 0; at < order.length; at++) rank[order[at]] = at;
  const closed = new Float64Array(order.length);
  for (let edge = 0; edge < later.length && later[edge] < order.length; edge++) {
    closed[Math.max(rank[earlier[edge]], rank[later[edge]])] += weights ? weights[edge] : 1;
  }
  const conductances = new Float64Array(order.length);
  let largestAllowed = 0;
  for (let at = 0, cut = 0, volume = 0, added = 0; at < order.length; at++) {
    volume += degrees[order[at]];
    added += degrees[order[at]];
    cut += degrees[order[at]] - 2 * closed[at];
    if (weights && cut < SMALL_CUT * added)
      added = cut = measure(scene, order.subarray(0, at + 1), null).cut;
    conductances[at] = conductanceOf(scene.totalVolume, cut, volume);
    if (volume <= (scene.volumeLimit ?? Infinity)) largestAllowed = at + 1;
  }
  return { frame, rank, conductances, largestAllowed };
}

export function without(scene: Scene, members: Numbers, nodes: number[]): Numbers {
  if (!nodes.length) return members;
  const unwanted = new Set(entriesOf(scene, nodes));
  return members.filter((entry) => !unwanted.has(entry));
}

/** Computes a set's cut, volume and conductance, or reuses `before` if it has the same members. */
export function measure(scene: Scene, members: Numbers, before: NodeSet | null): NodeSet {
  const size = members.length;
  if (before?.scene === scene && before.size === size) {
    if (members.every((entry) => before.isMember[entry])) return { ...before, members };
  }
  const { earlier, later, weights, degrees, beyond } = scene;
  const isMember = new Uint8Array(degrees.length);
  for (const entry of members) isMember[entry] = 1;
  const inside = new Float64Array(degrees.length);
  const summed = beyond && Float64Array.from(beyond);
  for (let edge = 0; edge < earlier.length; edge++) {
    const weight = weights ? weights[edge] : 1;
    if (isMember[earlier[edge]]) inside[later[edge]] += weight;
    else if (summed) summed[later[edge]] += weight;
    if (isMember[later[edge]]) inside[earlier[edge]] += weight;
    else if (summed) summed[earlier[edge]] += weight;
  }
  // Counts of edges can be subtracted exactly, but weights cannot.
  const outside = summed ?? inside.map((ties, entry) => degrees[entry] - ties);
  let [volume, cut] = [0, 0];
  for (const entry of members) {
    volume += degrees[entry];
    cut += outside[entry];
  }
  const totalVolume = totalAround(scene, isMember);
  const conductance = conductanceOfSet(scene, totalVolume, cut, volume);
  return { scene, members, isMember, inside, outside, size, cut, volume, totalVolume, conductance };
}

function conductanceOfSet({ graphVolume }: Scene, total: number, cut: number, volume: number) {
  if (volume > 0 && total - volume > 1e-12 * total) return conductanceOf(total, cut, volume);
  return !cut && volume > 0 && volume < graphVolume * (1 - 1e-12) ? 0 : Number.NaN;
}

function totalAround(scene: Scene, isMember: Uint8Array): number {
  const volumes = new Map<number, number>();
  for (const [entry, component, volume] of scene.otherComponents)
    if (isMember[entry]) volumes.set(component, volume);
  return [...volumes.values()].reduce((sum, volume) => sum + volume, scene.totalVolume);
}

const ranksIn = weakMemo(
  (members: Numbers) => new Map(Array.from(members, (e, at) => [e, at + 1])),
);

/** A member's place in the set, from 1, as the exports give it. */
export function rankOf({ members }: NodeSet, entry: number): number | null {
  return ranksIn(members).get(entry) ?? null;
}

/** Whether the set has exactly these nodes. */
export function hasMembers({ scene, size, isMember }: NodeSet, nodes: number[]): boolean {
  return nodes.length === size && nodes.every((node) => isMember[scene.entryOf.get(node) ?? -1]);
}

/** Whether a picture of the members `before` can stand in for this set for a moment. */
export function isClose({ isMember, size }: NodeSet, before?: Uint8Array | null): boolean {
  if (before?.length !== isMember.length) return false;
  let nChanged = 0;
  for (let entry = 0; entry < before.length; entry++) nChanged += before[entry] ^ isMember[entry];
  return nChanged <= 0.05 * size;
}

/** The outside neighbours, and whether the scene holds them all. */
export function boundaryOf({ isMember, inside, cut }: NodeSet) {
  const entries: number[] = [];
  let known = 0;
  for (let entry = 0; entry < inside.length; entry++) {
    if (isMember[entry] || !inside[entry]) continue;
    entries.push(entry);
    known += inside[entry];
  }
  return { entries, isWhole: known >= cut * (1 - 1e-9) };
}

/** log10 of the value of the last node of a prefix. */
export function heightOf({ values, order }: Frame, prefix: number): number {
  return Math.log10(values[order[prefix - 1]]);
}
