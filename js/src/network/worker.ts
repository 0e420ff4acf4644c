/** The web worker that computes layouts. Nodes are numbered from 0, and x and y interleaved. */

import { grow, type Node } from "./forces";
import { sparsify } from "./sparsify";
import { spread } from "./spread";

export interface Job {
  /** Each node's point in the previous force layout, or NaN. */
  settled: Float64Array;
  /** The two ends of each edge, interleaved. */
  ends: Uint32Array;
  /** For a set: each outside neighbour's adjacent members, and the share of members removed. */
  set?: { ties: number[][]; shareRemoved: number };
}

export interface JobResult {
  settled: Float64Array;
  points: Float64Array;
}

const flat = (nodes: Node[]) => Float64Array.from(nodes.flatMap(({ x, y }) => [x, y]));

self.onmessage = ({ data: { settled, ends, set } }: MessageEvent<Job>) => {
  const nodes = Array.from({ length: settled.length / 2 }, (_, at) => ({
    x: settled[2 * at],
    y: settled[2 * at + 1],
  }));
  grow(nodes, sparsify(nodes.length, ends), set ? 0.02 : 0.01, set?.shareRemoved);
  self.postMessage({
    settled: flat(nodes),
    points: flat(set ? spread(nodes, set.ties) : nodes),
  } satisfies JobResult);
};
