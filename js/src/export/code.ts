/** Python code that gives the set on screen. pprwidget/widget/code.py writes most of it. */
import type { Cut } from "../cut";
import type { Scene } from "../scene";

export function pythonFor({ scene, frame, prefix, isMember, shown }: Cut): string {
  if (shown.origin !== "cut") return shown.code;
  const size = prefix === frame.bestSize ? "" : `, size=${prefix}`;
  const excluded = [...frame.order.subarray(0, prefix)].filter((entry) => !isMember[entry]);
  const cut = `community = path.community(${frame.epsLiteral}${size})`;
  return `${scene.code}\n${cut}${editCode(scene, [], excluded)}`;
}

/** A further line that adds and removes entries, or nothing if there are none. */
export function editCode({ labels, literals }: Scene, add: number[], remove: number[]): string {
  const literal = (entry: number) =>
    literals ? (literals[entry] ?? JSON.stringify(labels[entry])) : labels[entry];
  const lists = Object.entries({ add, remove })
    .filter(([, entries]) => entries.length)
    .map(([name, entries]) => `${name}=[${entries.map(literal).join(", ")}]`);
  return lists.length ? `\ncommunity = community.edit(${lists.join(", ")})` : "";
}
