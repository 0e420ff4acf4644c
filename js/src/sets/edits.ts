/** Changes to the sweep's cut, node by node. */
import type { Frame, Scene } from "../scene";
import type { Numbers } from "../serialization";

/** Nodes are the graph's node numbers, as in pprwidget/widget/position.py. */
export interface Edit {
  action: "edit" | "refine";
  added: number[];
  removed: number[];
}

export const NO_EDITS: Edit[] = [];

export function entriesOf({ entryOf }: Scene, nodes: number[]): number[] {
  return nodes.flatMap((node) => entryOf.get(node) ?? []);
}

/** The members by falling value. */
export function membersAfter(scene: Scene, frame: Frame, prefix: number, edits: Edit[]): Numbers {
  const cut = frame.order.subarray(0, prefix);
  if (!edits.length) return cut;
  const members = new Set<number>(cut);
  for (const { added, removed } of edits) {
    for (const entry of entriesOf(scene, removed)) members.delete(entry);
    for (const entry of entriesOf(scene, added)) members.add(entry);
  }
  const { values } = frame;
  return Uint32Array.from([...members].sort((a, b) => (values[b] ?? 0) - (values[a] ?? 0)));
}
