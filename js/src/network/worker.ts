/** A force layout, off the page's thread. d3-force has a fixed random seed, so it is repeatable. */
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

export interface Job {
  nNodes: number;
  /** The two ends of each edge, by turns. */
  ends: Uint32Array;
}

self.onmessage = ({ data: { nNodes, ends } }: MessageEvent<Job>) => {
  // They start on a spiral in order of entry, which already has the seeds in the middle.
  const nodes = Array.from({ length: nNodes }, () => ({ x: Number.NaN, y: Number.NaN }));
  const links = Array.from({ length: ends.length / 2 }, (_, at) => ({
    source: ends[2 * at],
    target: ends[2 * at + 1],
  }));
  const ticks = nNodes > 1000 ? 120 : 300;
  forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .velocityDecay(0.25)
    .force("links", forceLink(links).distance(20))
    .force("repulsion", forceManyBody().theta(1.2))
    .force("x", forceX().strength(0.015))
    .force("y", forceY().strength(0.025))
    .tick(ticks);
  self.postMessage(Float64Array.from(nodes.flatMap(({ x, y }) => [x, y])));
};
