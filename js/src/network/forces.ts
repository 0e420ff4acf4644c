/** An incremental force layout. d3-force has a fixed random seed, so it is repeatable. */
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

export interface Node {
  x: number;
  y: number;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const LINK_LENGTH = 20;

/**
 * Places the nodes whose x is NaN among the others. It adds them in batches that at most double the
 * layout, which leaves far fewer tangles. `shareRemoved` is the share of the previous layout's
 * nodes that are gone: the larger it is, the further the rest may move.
 */
export function grow(nodes: Node[], ends: Uint32Array, gravity: number, shareRemoved = 0): void {
  const neighbours = nodes.map((): Node[] => []);
  const links: { source: Node; target: Node }[] = [];
  for (let at = 0; at < ends.length; at += 2) {
    const [source, target] = [nodes[ends[at]], nodes[ends[at + 1]]];
    neighbours[ends[at]].push(target);
    neighbours[ends[at + 1]].push(source);
    links.push({ source, target });
  }
  const isPlaced = ({ x }: Node) => !Number.isNaN(x);
  const waiting = [...nodes.keys()].filter((at) => !isPlaced(nodes[at]));
  do {
    const added = waiting.splice(0, Math.max(nodes.length - waiting.length, 12));
    for (const at of added) Object.assign(nodes[at], beside(neighbours[at].filter(isPlaced), at));
    const placed = nodes.filter(isPlaced);
    const heat = Math.min(0.04 + 2 * Math.max(added.length / placed.length, shareRemoved / 2), 1);
    const ticks = Math.ceil((placed.length > 500 ? 70 : 200) * Math.sqrt(heat));
    const live = links.filter(({ source, target }) => isPlaced(source) && isPlaced(target));
    forceSimulation(placed)
      .stop()
      .alpha(heat)
      .alphaDecay(1 - (0.02 / heat) ** (1 / ticks))
      .velocityDecay(0.25)
      .force("links", forceLink(live).distance(LINK_LENGTH))
      .force("repulsion", forceManyBody().theta(1.2))
      .force("x", forceX().strength(gravity))
      .force("y", forceY().strength(1.8 * gravity))
      .tick(ticks);
  } while (waiting.length);
}

export function middleOf(nodes: Node[]): Node {
  const mean = (axis: "x" | "y") => nodes.reduce((sum, node) => sum + node[axis] / nodes.length, 0);
  return { x: mean("x"), y: mean("y") };
}

function beside(neighbours: Node[], turn: number): Node {
  const { x, y } = middleOf(neighbours);
  return {
    x: x + LINK_LENGTH * Math.cos(turn * GOLDEN_ANGLE),
    y: y + LINK_LENGTH * Math.sin(turn * GOLDEN_ANGLE),
  };
}
