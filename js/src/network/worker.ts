/** Layouts, off the page's thread. Nodes are numbered from 0 in a job, and points are x and y by turns. */

import { grow, type Node } from "./forces";
import { sparsify } from "./sparsify";
import { spread } from "./spread";

export interface Job {
  /** Where the forces left each node last time, or NaN. */
  settled: Float64Array;
  /** The two ends of each edge by turns. */
  ends: Uint32Array;
  /** For a set: the members that each outsider is tied to, and the share that has left it. */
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
