/** The set on screen, and every other prefix of the same sweep. */
import type { Frame, Scene } from "./scene";

export interface Cut {
  scene: Scene;
  frame: Frame;
  size: number;
  cut: number;
  volume: number;
  conductance: number;
  /** By entry, from 0. Nodes that have not been reached share a rank past all others. */
  rank: Uint32Array;
  /** By entry: the weight of its edges into the set. */
  inside: Float64Array;
  /** By prefix: the first holds one node. */
  conductances: Float64Array;
  /** The size of the largest prefix within the volume limit. */
  largestAllowed: number;
}

export function computeCut(scene: Scene, frame: Frame, size: number): Cut {
  const { order } = frame;
  const { earlier, later, weights, degrees, totalVolume } = scene;
  const rank = new Uint32Array(degrees.length).fill(degrees.length);
  for (let at = 0; at < order.length; at++) rank[order[at]] = at;

  const closed = new Float64Array(order.length);
  const inside = new Float64Array(degrees.length);
  for (let edge = 0; edge < earlier.length; edge++) {
    const a = earlier[edge];
    const b = later[edge];
    const weight = weights ? weights[edge] : 1;
    if (b < order.length) closed[Math.max(rank[a], rank[b])] += weight;
    if (rank[a] < size) inside[b] += weight;
    if (rank[b] < size) inside[a] += weight;
  }

  const conductances = new Float64Array(order.length);
  const result = { scene, frame, size, rank, inside, conductances };
  let figures = { cut: 0, volume: 0, conductance: Number.NaN };
  let largestAllowed = 0;
  for (let at = 0, sum = 0, volume = 0; at < order.length; at++) {
    volume += degrees[order[at]];
    sum += degrees[order[at]] - 2 * closed[at];
    const cut = sum > 1e-13 * volume ? sum : 0;
    const rest = totalVolume - volume;
    conductances[at] = rest > 1e-12 * totalVolume ? cut / Math.min(volume, rest) : Number.NaN;
    if (volume <= (scene.volumeLimit ?? Infinity)) largestAllowed = at + 1;
    if (at === size - 1) figures = { cut, volume, conductance: conductances[at] };
  }
  return { ...result, ...figures, largestAllowed };
}

export function membersOf(cut: Cut): number[] {
  return Array.from(cut.frame.order.subarray(0, cut.size));
}

/** The weight of a node's edges to nodes that are not in the set. */
export function outsideOf(cut: Cut, entry: number): number {
  const degree = cut.scene.degrees[entry];
  const rest = degree - cut.inside[entry];
  return rest > 1e-13 * degree ? rest : 0;
}
