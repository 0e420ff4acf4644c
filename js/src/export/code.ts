/** Python code that gives the set on screen. pprwidget/widget/code.py writes most of it. */
import type { Cut } from "../cut";
import { entriesOf, type Scene } from "../scene";

export function pythonFor({ scene, frame, prefix, isMember, shown }: Cut): string {
  if (shown.origin !== "cut") return shown.code;
  const size = prefix === frame.bestSize ? "" : `, size=${prefix}`;
  const excluded = [...frame.order.subarray(0, prefix)].filter((entry) => !isMember[entry]);
  const cut = `community = path.community(${frame.epsLiteral}${size})`;
  return `${scene.code}\n${cut}${editCode(scene, [], excluded)}`;
}

/** For a set that no call gives. */
export function codeFor(scene: Scene, nodes: number[]): string {
  const listed = literalsOf(scene, entriesOf(scene, nodes));
  return `import pprwidget as ppr\n\ncommunity = ppr.Community.from_nodes(graph, ${listed})`;
}

function literalsOf({ labels, literals }: Scene, entries: number[]): string {
  const literal = (entry: number) =>
    literals ? (literals[entry] ?? JSON.stringify(labels[entry])) : labels[entry];
  return `[${entries.map(literal).join(", ")}]`;
}

/** A further line that adds and removes entries, or nothing if there are none. */
export function editCode(scene: Scene, add: number[], remove: number[]): string {
  const lists = Object.entries({ add, remove })
    .filter(([, entries]) => entries.length)
    .map(([name, entries]) => `${name}=${literalsOf(scene, entries)}`);
  return lists.length ? `\ncommunity = community.edit(${lists.join(", ")})` : "";
}
