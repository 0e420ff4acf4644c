/** Editing a set where there is no Python to do it. */
import type { Cut } from "../cut";
import { editCode, pythonFor } from "../export/code";
import type { Edit, Members, Position } from "../protocol";
import { entriesOf } from "../scene";

let nEdited = 0;

export function editsOf(shown: Position["shown"]): Edit[] {
  return shown.origin === "edits" ? shown.edits : [];
}

/** The members as they were before any edits. */
export function unedited({ scene, members, shown }: Cut): number[] {
  const entries = new Set<number>(members);
  for (const { added, removed } of editsOf(shown).toReversed()) {
    for (const entry of entriesOf(scene, added)) entries.delete(entry);
    for (const entry of entriesOf(scene, removed)) entries.add(entry);
  }
  return [...entries];
}

/** As `Community.edit`. The nodes must be in the scene. */
export function edited(cut: Cut, added: number[], removed: number[]): Members {
  const { scene, frame, shown, members, prefix } = cut;
  const gone = new Set(entriesOf(scene, removed));
  const entries = [...members.filter((entry) => !gone.has(entry)), ...entriesOf(scene, added)];
  entries.sort((a, b) => (frame.values[b] ?? 0) - (frame.values[a] ?? 0));
  return {
    origin: "edits",
    key: `page ${++nEdited}`,
    nodes: entries.map((entry) => scene.nodes[entry]),
    eps: frame.eps,
    size: shown.size,
    prefix,
    edits: [...editsOf(shown), { action: "edit", added, removed }],
    caveats: shown.origin === "cut" ? [] : shown.caveats,
    code: pythonFor(cut) + editCode(scene, entriesOf(scene, added), [...gone]),
  };
}
