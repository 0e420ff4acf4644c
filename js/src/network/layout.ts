/** Keeps the store supplied with layouts: the region's once, and the set's whenever it changes. */
import type { Scene } from "../scene";
import { CUT, type View } from "../store";
import { neighbourhoodOf, type Part, regionOf } from "./region";
import type { Done, Job } from "./worker";

declare const LAYOUT_WORKER: string; // worker.ts, bundled by build.mjs

export const LAYING_OUT = "Laying out…";
const NO_WORKER = "This host cannot compute a layout. Give positions with pos=.";
const LONGEST_REST = 500; // ms: one for each member, up to this
const MOST_LINKS = 150_000;

export function keepLaidOut(view: View): void {
  let life = new AbortController();
  view.signal.addEventListener("abort", () => life.abort());
  view.store.watch(["scene"], view.signal, () => {
    life.abort();
    life = new AbortController();
    const { scene } = view.store.state;
    if (!scene) return;
    layOutRegion({ ...view, signal: life.signal }, scene);
    layOutSets({ ...view, signal: life.signal }, scene);
  });
}

/** Runs one job at a time, in a worker that starts with the first. */
function runner(signal: AbortSignal): (job: Job) => Promise<Done> {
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

function layOutRegion({ store, signal }: View, scene: Scene): void {
  let isAsked = false;
  store.adopt({ layout: LAYING_OUT });
  store.watch(["network"], signal, async () => {
    if (isAsked || store.network !== "region") return;
    isAsked = true;
    const region = regionOf(scene);
    const nNodes = region.entries.length;
    const compute = () =>
      runner(signal)({
        settled: blank(nNodes),
        ends: linksOf(scene, region, nNodes).ends,
      });
    try {
      const points = scene.positions ?? (await compute()).points;
      store.adopt({ layout: { ...region, points, isMember: null } });
    } catch {
      store.adopt({ layout: NO_WORKER });
    }
  });
}

/** Sets that come and go while one is being laid out are skipped, so the slider never waits. */
function layOutSets({ store, signal }: View, scene: Scene): void {
  const run = runner(signal);
  let before = new Map<number, [number, number]>();
  let asked: Uint8Array | null = null;
  let isBusy = false;

  async function update(): Promise<void> {
    const { cut } = store;
    if (isBusy || store.network !== "set" || cut?.scene !== scene || cut.isMember === asked) return;
    [isBusy, asked] = [true, cut.isMember];
    const { nMembers, ...part } = neighbourhoodOf(cut);
    const members = part.entries.slice(0, nMembers);
    const { ends, ties } = linksOf(scene, part, nMembers);
    const settled = Float64Array.from(
      members.flatMap((entry) => before.get(entry) ?? [Number.NaN, Number.NaN]),
    );
    const unrest =
      before.size && 1 - members.filter((entry) => before.has(entry)).length / before.size;
    try {
      const done = await run({ settled, ends, set: { ties, unrest } });
      before = new Map(
        members.map((entry, at) => [entry, [done.settled[2 * at], done.settled[2 * at + 1]]]),
      );
      const points = blank(scene.nodes.length);
      part.entries.forEach((entry, at) => {
        points.set(done.points.subarray(2 * at, 2 * at + 2), 2 * entry);
      });
      store.adopt({ setLayout: { ...part, points, isMember: cut.isMember } });
    } catch {
      store.adopt({ setLayout: NO_WORKER });
      return;
    }
    // Painting a large set after every step would take frames from the slider.
    const { moving, playing } = store.state;
    if (moving || playing)
      await new Promise((go) => setTimeout(go, Math.min(nMembers, LONGEST_REST)));
    isBusy = false;
    if (!signal.aborted) void update();
  }
  store.adopt({ setLayout: LAYING_OUT });
  store.watch([...CUT, "network"], signal, update);
}

function blank(nNodes: number): Float64Array {
  return new Float64Array(2 * nNodes).fill(Number.NaN);
}

/** The edges among a part's first nodes, or a sample, and each later node's ties to those. */
function linksOf({ earlier, later, nodes }: Scene, { entries, edges }: Part, nFirst: number) {
  const place = new Int32Array(nodes.length);
  entries.forEach((entry, at) => {
    place[entry] = at;
  });
  const stride = Math.ceil(edges.length / MOST_LINKS);
  const ties = entries.slice(nFirst).map((): number[] => []);
  const [ends, isLinked]: [number[], Uint8Array] = [[], new Uint8Array(nFirst)];
  edges.forEach((edge, at) => {
    const [a, b] = [place[earlier[edge]], place[later[edge]]];
    if (a >= nFirst || b >= nFirst) ties[Math.max(a, b) - nFirst].push(Math.min(a, b));
    // Each node keeps an edge, so that a sample leaves none adrift.
    else if (!isLinked[a] || !isLinked[b] || at % stride === 0) {
      isLinked[a] = isLinked[b] = 1;
      ends.push(a, b);
    }
  });
  return { ends: Uint32Array.from(ends), ties };
}
