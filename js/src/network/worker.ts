/** A force layout, off the page's thread. d3-force has a fixed random seed, so it is repeatable. */
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

export interface Job {
  nNodes: number;
  /** The earlier and the later end of each edge by turns, in order of the later. */
  ends: Uint32Array;
}

interface Node {
  x: number;
  y: number;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const LINK_LENGTH = 20;

/** Grows the layout in order of entry, doubling it each time, which leaves far fewer tangles. */
self.onmessage = ({ data: { nNodes, ends } }: MessageEvent<Job>) => {
  const nodes: Node[] = [];
  const links: { source: number; target: number }[] = [];
  for (let share = 1 / 32; share <= 1; share *= 2) {
    while (nodes.length < share * nNodes) {
      const neighbours: Node[] = [];
      while (ends[2 * links.length + 1] === nodes.length) {
        const source = ends[2 * links.length];
        neighbours.push(nodes[source]);
        links.push({ source, target: nodes.length });
      }
      nodes.push(beside(neighbours, nodes.length));
    }
    const ticks = nodes.length > 1000 ? 70 : 200;
    forceSimulation(nodes)
      .stop()
      .alphaDecay(1 - 0.02 ** (1 / ticks))
      .velocityDecay(0.25)
      .force("links", forceLink(links.map((link) => ({ ...link }))).distance(LINK_LENGTH))
      .force("repulsion", forceManyBody().theta(1.2))
      .force("x", forceX().strength(0.01))
      .force("y", forceY().strength(0.018))
      .tick(ticks);
  }
  self.postMessage(Float64Array.from(nodes.flatMap(({ x, y }) => [x, y])));
};

function beside(neighbours: Node[], entry: number): Node {
  const mean = (axis: "x" | "y") =>
    neighbours.reduce((sum, node) => sum + node[axis] / neighbours.length, 0);
  return {
    x: mean("x") + LINK_LENGTH * Math.cos(entry * GOLDEN_ANGLE),
    y: mean("y") + LINK_LENGTH * Math.sin(entry * GOLDEN_ANGLE),
  };
}
