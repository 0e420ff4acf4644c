/** The part of a scene that the network draws. */
import type { Scene } from "../scene";

const MOST_NODES = 5000;
const MOST_EDGES = 60_000;

export interface Region {
  /** The first entries. */
  nNodes: number;
  /** Edges are listed by their later end, so these are the first too. */
  nEdges: number;
  /** Past the cap, every so many edges one is drawn. */
  stride: number;
}

export function regionOf({ nodes, later }: Scene): Region {
  const nNodes = Math.min(nodes.length, MOST_NODES);
  let [low, high] = [0, later.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (later[middle] < nNodes) low = middle + 1;
    else high = middle;
  }
  return { nNodes, nEdges: low, stride: Math.ceil(low / MOST_EDGES) || 1 };
}
