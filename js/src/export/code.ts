/** Python code that gives the set on screen. Python itself writes the first lines. */
import type { Cut } from "../cut";
import { type Edit, entriesOf } from "../sets/edits";
import type { State } from "../state";

export function pythonFor(cut: Cut, { answer, onRecommended, edits }: State): string {
  const { scene, frame, prefix, unedited } = cut;
  const { labels, literals } = scene;
  const literal = (entry: number) =>
    literals ? (literals[entry] ?? JSON.stringify(labels[entry])) : labels[entry];
  const argument = (name: string, entries: number[]) =>
    entries.length ? [`${name}=[${entries.map(literal).join(", ")}]`] : [];
  const edit = (added: number[], removed: number[]) =>
    added.length + removed.length
      ? [`edit(${[...argument("add", added), ...argument("remove", removed)].join(", ")})`]
      : [];
  const finding = onRecommended && answer?.code;
  // A cut of `path` knows nothing of the excluded nodes, so refining it could bring them back.
  const canRefine = finding || !answer?.excluded.length;
  const calls = edits.flatMap(({ action, added, removed }: Edit) =>
    action === "refine" && canRefine
      ? ["refine()"]
      : edit(entriesOf(scene, added), entriesOf(scene, removed)),
  );
  const [swept, members] = [new Set(frame.order.subarray(0, prefix)), new Set(unedited)];
  const size = prefix === frame.bestSize ? "" : `, size=${prefix}`;
  const start = finding
    ? [finding]
    : [scene.code, `community = path.community(${frame.epsLiteral}${size})`];
  if (!finding) {
    const added = [...members].filter((entry) => !swept.has(entry));
    calls.unshift(
      ...edit(
        added,
        [...swept].filter((entry) => !members.has(entry)),
      ),
    );
  }
  return [...start, ...calls.map((call) => `community = community.${call}`), ""].join("\n");
}
