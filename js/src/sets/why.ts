/** Why a node is there: the seeds that it touches, or else its strongest route to one. */
import { count } from "../format";
import { weakMemo } from "../memo";
import { type Scene, shortNameOf } from "../scene";
import { listed, named } from "./names";

const MAX_STEPS_NAMED = 4;

/** All nodes are entries. */
export interface Why {
  entry: number;
  isSeed: boolean;
  /** The most strongly tied first. */
  touched: number[];
  /** From the node to a seed, both included. Empty if it touches one, or the scene has no route. */
  route: number[];
}

/** The indices of each entry's edges are `edges[starts[entry]]` up to `starts[entry + 1]`. */
const edgesByEntry = weakMemo(({ nodes, earlier, later }: Scene) => {
  const starts = new Uint32Array(nodes.length + 1);
  for (const ends of [earlier, later]) for (const end of ends) starts[end + 1]++;
  for (let entry = 0; entry < nodes.length; entry++) starts[entry + 1] += starts[entry];
  const [edges, next] = [new Uint32Array(2 * earlier.length), starts.slice()];
  for (let edge = 0; edge < earlier.length; edge++) {
    edges[next[earlier[edge]]++] = edge;
    edges[next[later[edge]]++] = edge;
  }
  return { starts, edges };
});

function eachTie(scene: Scene, entry: number, visit: (other: number, weight: number) => void) {
  const [{ starts, edges }, { earlier, later, weights }] = [edgesByEntry(scene), scene];
  for (const edge of edges.subarray(starts[entry], starts[entry + 1]))
    visit(earlier[edge] + later[edge] - entry, weights ? weights[edge] : 1);
}

/** A binary heap that gives the entry of least cost first. */
class Queue {
  #items: [cost: number, entry: number][] = [];

  push(item: [number, number]): void {
    const items = this.#items;
    let at = items.length;
    for (; at > 0 && items[(at - 1) >> 1][0] > item[0]; at = (at - 1) >> 1)
      items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): [number, number] | undefined {
    const items = this.#items;
    const [first, last] = [items[0], items.pop()];
    if (!last || !items.length) return last;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1][0] < items[child][0]) child++;
      if (items[child][0] >= last[0]) break;
      items[at] = items[child];
    }
    items[at] = last;
    return first;
  }
}

/** The route that a random walk from a seed is likeliest to take, by Dijkstra's method. */
function strongestRoute(scene: Scene, seeds: Set<number>, start: number): number[] {
  const costs = new Float64Array(scene.nodes.length).fill(Infinity);
  const [previous, queue] = [new Map<number, number>(), new Queue()];
  costs[start] = 0;
  for (let item: [number, number] | undefined = [0, start]; item; item = queue.pop()) {
    const [cost, entry] = item;
    if (cost > costs[entry]) continue;
    if (seeds.has(entry)) {
      const route = [entry];
      while (route[0] !== start) route.unshift(previous.get(route[0]) as number);
      return route;
    }
    eachTie(scene, entry, (other, weight) => {
      // The walk goes the other way, so each step leaves `other`.
      const total = cost + Math.max(Math.log(scene.degrees[other] / weight), 0);
      if (total >= costs[other]) return;
      costs[other] = total;
      previous.set(other, entry);
      queue.push([total, other]);
    });
  }
  return [];
}

export function explain(scene: Scene, seedNodes: number[], entry: number): Why {
  const seeds = new Set(seedNodes.flatMap((node) => scene.entryOf.get(node) ?? []));
  const ties = new Map<number, number>();
  eachTie(scene, entry, (other, weight) => seeds.has(other) && ties.set(other, weight));
  const touched = [...ties].sort((a, b) => b[1] - a[1]).map(([seed]) => seed);
  const isSeed = seeds.has(entry);
  const route = touched.length || isSeed ? [] : strongestRoute(scene, seeds, entry);
  return { entry, isSeed, touched, route };
}

/** The edges to light in the network, as pairs of entries. */
export function linksOf({ entry, touched, route }: Why): [number, number][] {
  if (!route.length) return touched.map((seed) => [entry, seed]);
  return route.slice(1).map((next, at) => [route[at], next]);
}

/** Empty if there is nothing to say. */
export function describeWhy(scene: Scene, { isSeed, touched, route }: Why, most: number): string {
  if (isSeed) return "A seed";
  const names = listed(named(scene, touched), most);
  if (touched.length === 1) return `Touches the seed ${names}`;
  if (touched.length) return `Touches ${count(touched.length, "seed")}: ${names}`;
  if (!route.length) return "";
  const [seed, ...between] = route.slice(1).toReversed();
  const through = listed(named(scene, between), Math.max(most, MAX_STEPS_NAMED));
  return `Linked to ${shortNameOf(scene, seed)} through ${through}`;
}
