/** Changes to the sweep's cut, node by node. */
import type { Frame, Scene } from "../scene";
import type { Numbers } from "../serialization";

/** Nodes are the graph's node numbers, as in pprwidget/widget/state/position.py. */
export interface Edit {
  action: "edit" | "refine";
  added: number[];
  removed: number[];
}

export const NO_EDITS: Edit[] = [];

export function entriesOf({ entryOf }: Scene, nodes: number[]): number[] {
  return nodes.flatMap((node) => entryOf.get(node) ?? []);
}

export function without(scene: Scene, members: Numbers, nodes: number[]): Numbers {
  if (!nodes.length) return members;
  const unwanted = new Set(entriesOf(scene, nodes));
  return members.filter((entry) => !unwanted.has(entry));
}

/** The members by falling value. */
export function membersAfter(scene: Scene, frame: Frame, before: Numbers, edits: Edit[]): Numbers {
  if (!edits.length) return before;
  const members = new Set<number>(before);
  for (const { added, removed } of edits) {
    for (const entry of entriesOf(scene, removed)) members.delete(entry);
    for (const entry of entriesOf(scene, added)) members.add(entry);
  }
  const { values } = frame;
  return Uint32Array.from([...members].sort((a, b) => (values[b] ?? 0) - (values[a] ?? 0)));
}
