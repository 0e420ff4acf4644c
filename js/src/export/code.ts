/** Python code that gives the set on screen. pprwidget/widget/scene.py writes its first lines. */
import type { Cut } from "../cut";
import { type Edit, entriesOf } from "../sets/edits";

export function pythonFor({ scene, frame, prefix }: Cut, edits: Edit[]): string {
  const { labels, literals } = scene;
  const literal = (entry: number) =>
    literals ? (literals[entry] ?? JSON.stringify(labels[entry])) : labels[entry];
  const argument = (name: string, nodes: number[]) =>
    nodes.length ? [`${name}=[${entriesOf(scene, nodes).map(literal).join(", ")}]`] : [];
  const call = ({ action, added, removed }: Edit) =>
    action === "refine"
      ? "refine()"
      : `edit(${[...argument("add", added), ...argument("remove", removed)].join(", ")})`;
  const size = prefix === frame.bestSize ? "" : `, size=${prefix}`;
  return [
    scene.code,
    `community = path.community(${frame.epsLiteral}${size})`,
    ...edits.map((edit) => `community = community.${call(edit)}`),
    "",
  ].join("\n");
}
