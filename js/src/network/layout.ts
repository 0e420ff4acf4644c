/** Computes the network's layouts in a worker: the region's once, and the set's on each change. */
import { isClose } from "../cut";
import { afterPaint } from "../late";
import type { Scene } from "../scene";
import { HIGHLIGHTED, type View } from "../store";
import { MAX_IN_REGION, MAX_MEMBERS, neighbourhoodOf, type Part, regionOf } from "./region";
import type { Job, JobResult } from "./worker";

declare const LAYOUT_WORKER: string; // worker.ts, bundled by build.mjs

export const LAYING_OUT = "Laying out…";
export const NO_WORKER = "This host cannot compute a layout. Give positions with pos=.";
const MAX_WANTED = 20;
const MAX_LINKS = 150_000;

type Places = Map<number, [number, number]>;

export function updateLayouts(view: View): void {
  let lifetime = new AbortController();
  let id: string | undefined;
  // By node number, so that members keep their places when a mark brings a new scene.
  const places: Places = new Map();
  view.signal.addEventListener("abort", () => lifetime.abort());
  view.store.watch(["scene", "networks"], view.signal, () => {
    const scene = view.store.state.networks.length ? view.store.state.scene : null;
    if (scene?.id === id) return;
    lifetime.abort();
    [lifetime, id] = [new AbortController(), scene?.id];
    if (!scene) return;
    layOutRegion({ ...view, signal: lifetime.signal });
    layOutSets({ ...view, signal: lifetime.signal }, places);
  });
}

/** Runs one job at a time, in a worker that starts with the first. */
function runner(signal: AbortSignal): (job: Job) => Promise<JobResult> {
  let worker: Worker | undefined;
  signal.addEventListener("abort", () => worker?.terminate());
  return (job) =>
    new Promise((resolve, reject) => {
      if (!worker) {
        const source = URL.createObjectURL(new Blob([LAYOUT_WORKER], { type: "text/javascript" }));
        worker = new Worker(source);
        URL.revokeObjectURL(source);
      }
      worker.onmessage = ({ data }) => signal.aborted || resolve(data);
      worker.onerror = reject;
      worker.postMessage(job);
    });
}

/** Lays out the region once, and again only if edited or compared sets hold nodes it left out. */
function layOutRegion({ store, signal }: View): void {
  const extraEntries = new Set<number>();
  let asked: string | null = null;
  store.setLocal({ layout: LAYING_OUT });
  store.watch(["network", "scene", "shown", "kept", "compared"], signal, async () => {
    const { highlighted, state } = store;
    if (!highlighted || store.network !== "region") return;
    const { scene, members } = highlighted;
    if (state.shown.origin !== "cut" || state.compared.length) {
      for (const entry of members) if (entry >= MAX_IN_REGION) extraEntries.add(entry);
    }
    const key = `${Math.min(scene.nodes.length, MAX_IN_REGION)} ${extraEntries.size}`;
    if (key === asked) return;
    asked = key;
    const region = regionOf(scene, extraEntries);
    const nNodes = region.entries.length;
    const compute = async () => {
      const job = { settled: blank(nNodes), ends: linksOf(scene, region, nNodes).ends };
      return byEntry(scene, region, await runner(signal)(job));
    };
    try {
      const points = scene.coordinates ?? (await compute());
      const layout = { ...region, points, isMember: null, isMap: scene.isMap };
      if (key === asked) store.setLocal({ layout });
    } catch {
      store.setLocal({ layout: NO_WORKER });
    }
  });
}

/** Lays out the latest set. Those that pass meanwhile are skipped, so the slider never waits. */
function layOutSets({ store, signal }: View, before: Places): void {
  const run = runner(signal);
  let asked: Uint8Array | null = null;
  let askedExtra = "";
  let isBusy = false;

  async function update(): Promise<void> {
    const cut = store.highlighted;
    if (isBusy || store.network !== "set" || !cut) return;
    // A layout keeps a core busy, which the slider needs more than a few nodes need a place.
    if (store.isMoving && isClose(cut, asked)) return;
    // The selected nodes, the last one's way to a seed, and nodes that just left are drawn though outside.
    const why = store.why;
    const way = why ? [why.entry, ...why.route, ...why.touched] : [];
    const wanted = [
      ...new Set([...way, ...store.selectedEntries.toReversed(), ...store.moved.left]),
    ]
      .filter((entry) => !cut.isMember[entry] || cut.size > MAX_MEMBERS)
      .slice(0, MAX_WANTED);
    if (cut.isMember === asked && String(wanted) === askedExtra) return;
    [isBusy, asked, askedExtra] = [true, cut.isMember, String(wanted)];
    const { scene } = cut;
    const { nMembers, ...part } = neighbourhoodOf(cut, wanted);
    const members = part.entries.slice(0, nMembers).map((entry) => scene.nodes[entry]);
    const { ends, ties } = linksOf(scene, part, nMembers);
    const settled = Float64Array.from(
      members.flatMap((node) => before.get(node) ?? [Number.NaN, Number.NaN]),
    );
    const shareRemoved =
      before.size && 1 - members.filter((node) => before.has(node)).length / before.size;
    try {
      const done = await run({ settled, ends, set: { ties, shareRemoved } });
      before.clear();
      members.forEach((node, at) => {
        before.set(node, [done.settled[2 * at], done.settled[2 * at + 1]]);
      });
      const points = byEntry(scene, part, done);
      store.setLocal({ setLayout: { ...part, points, isMember: cut.isMember } });
    } catch {
      store.setLocal({ setLayout: NO_WORKER });
      return;
    }
    isBusy = false;
    // While the slider moves, the next layout waits its turn with the other late work.
    if (!signal.aborted && !store.isMoving) void update();
  }
  store.setLocal({ setLayout: LAYING_OUT });
  store.watchLate([...HIGHLIGHTED, "network", "selected", "moving", "playing"], signal, () =>
    afterPaint(() => signal.aborted || update()),
  );
}

function byEntry({ nodes }: Scene, { entries }: Part, done: JobResult): Float64Array {
  const points = blank(nodes.length);
  entries.forEach((entry, at) => {
    points.set(done.points.subarray(2 * at, 2 * at + 2), 2 * entry);
  });
  return points;
}

function blank(nNodes: number): Float64Array {
  return new Float64Array(2 * nNodes).fill(Number.NaN);
}

/**
 * The edges among the first `nFirst` nodes, sampled if many, and each other node's ties to them.
 */
function linksOf({ earlier, later, nodes }: Scene, { entries, edges }: Part, nFirst: number) {
  const place = new Int32Array(nodes.length);
  entries.forEach((entry, at) => {
    place[entry] = at;
  });
  const stride = Math.ceil(edges.length / MAX_LINKS);
  const ties = entries.slice(nFirst).map((): number[] => []);
  const [ends, isLinked]: [number[], Uint8Array] = [[], new Uint8Array(nFirst)];
  edges.forEach((edge, at) => {
    const [a, b] = [place[earlier[edge]], place[later[edge]]];
    if (a >= nFirst || b >= nFirst) ties[Math.max(a, b) - nFirst].push(Math.min(a, b));
    // Each node keeps an edge, so that sampling isolates none.
    else if (!isLinked[a] || !isLinked[b] || at % stride === 0) {
      isLinked[a] = isLinked[b] = 1;
      ends.push(a, b);
    }
  });
  return { ends: Uint32Array.from(ends), ties };
}
