/** Gives each scene positions once, so that the network holds still. */
import type { View } from "../store";
import { regionOf } from "./region";
import type { Job } from "./worker";

declare const LAYOUT_WORKER: string; // worker.ts, bundled by build.mjs

const NO_WORKER = "This host cannot compute a layout. Give positions with pos=.";

export function keepLaidOut({ store, signal }: View): void {
  let worker: Worker | undefined;
  const finish = (layout: Float64Array | string) => {
    worker?.terminate();
    store.adopt({ layout });
  };
  signal.addEventListener("abort", () => worker?.terminate());
  store.watch(["scene"], signal, () => {
    worker?.terminate();
    const { scene } = store.state;
    store.adopt({ layout: scene?.positions ?? "Laying out…" });
    if (!scene || scene.positions) return;
    const { nNodes, nEdges, stride } = regionOf(scene);
    const ends: number[] = [];
    for (let edge = 0; edge < nEdges; edge++) {
      // Each node keeps its first edge, so that a sample leaves none adrift.
      const isFirst = scene.later[edge] !== scene.later[edge - 1];
      if (isFirst || edge % stride === 0) ends.push(scene.earlier[edge], scene.later[edge]);
    }
    const source = URL.createObjectURL(new Blob([LAYOUT_WORKER], { type: "text/javascript" }));
    try {
      worker = new Worker(source);
      worker.onmessage = ({ data }) => scene === store.state.scene && finish(data);
      worker.onerror = () => finish(NO_WORKER);
      worker.postMessage({ nNodes, ends: Uint32Array.from(ends) } satisfies Job);
    } catch {
      finish(NO_WORKER);
    }
    URL.revokeObjectURL(source);
  });
}
