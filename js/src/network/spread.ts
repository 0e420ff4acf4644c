/** From a force layout to a picture that fills a panel, with the outside neighbours around it. */
import { forceCollide, forceSimulation } from "d3-force";
import { middleOf, type Node } from "./forces";

const ASPECT = 1.45;
const EVENNESS = 0.6; // 0 keeps the layout's own density, and 1 makes it the same at each radius
const SQUARENESS = 3; // the exponent of the outline: 2 is an ellipse

/** A point at this angle, and this share of the way to the outline. */
function polar(angle: number, share: number): Node {
  const [x, y] = [Math.cos(angle), Math.sin(angle)];
  const reach = share / (Math.abs(x) ** SQUARENESS + Math.abs(y) ** SQUARENESS) ** (1 / SQUARENESS);
  return { x: ASPECT * reach * x, y: reach * y };
}

/** Spreads a dense core, pulls in outlying nodes, and separates dots that overlap. */
function evenedOut(nodes: Node[], radius: number): Node[] {
  const middle = middleOf(nodes);
  const [wide, tall] = (["x", "y"] as const).map(
    (axis) =>
      Math.sqrt(nodes.reduce((sum, node) => sum + (node[axis] - middle[axis]) ** 2, 0)) || 1,
  );
  const round = nodes.map(({ x, y }) => ({
    x: (x - middle.x) / Math.max(wide, tall / 3),
    y: (y - middle.y) / Math.max(tall, wide / 3),
  }));
  const radii = round.map(({ x, y }) => Math.hypot(x, y));
  const outwards = [...nodes.keys()].sort((a, b) => radii[a] - radii[b]);
  const rim = radii[outwards[Math.floor(0.98 * nodes.length)]] || 1;
  outwards.forEach((at, rank) => {
    const even = Math.sqrt(rank / Math.max(nodes.length - 1, 1));
    const share = EVENNESS * even + (1 - EVENNESS) * Math.min(radii[at] / rim, 1);
    round[at] = polar(Math.atan2(round[at].y, round[at].x), radius * share);
  });
  // The collision radius. About 0.7 packs the nodes evenly, and less leaves gaps between groups.
  const room = nodes.length > 200 ? 0.6 : 0.78;
  forceSimulation(round)
    .stop()
    .force("apart", forceCollide(room))
    .tick(nodes.length > 500 ? 15 : 40);
  return round;
}

/** Moves angles as little as it can while keeping them a gap apart. */
function separated(angles: number[], gap: number): number[] {
  const ranking = [...angles.keys()].sort((a, b) => angles[a] - angles[b]);
  const result = [...angles];
  for (let pass = 0; pass < 20 * angles.length; pass++) {
    ranking.forEach((at, place) => {
      const next = ranking[(place + 1) % ranking.length];
      const apart = result[next] - result[at] + (place + 1 === ranking.length ? 2 * Math.PI : 0);
      const push = Math.max(gap - apart, 0) / 2;
      result[at] -= push;
      result[next] += push;
    });
  }
  return result;
}

/** Returns the members' points, then each neighbour's, on a ring near the members it is tied to. */
export function spread(nodes: Node[], ties: number[][]): Node[] {
  const radius = Math.sqrt(nodes.length);
  const members = evenedOut(nodes, radius);
  const wanted = ties.map((tied) => {
    const { x, y } = middleOf(tied.map((at) => members[at]));
    return Math.atan2(y, x / ASPECT);
  });
  const gap = Math.min((2 * Math.PI) / ties.length, nodes.length < 4 ? 1.5 : 0.24);
  const ring = 1.14 * radius + 0.9;
  return [...members, ...separated(wanted, gap).map((angle) => polar(angle, ring))];
}
