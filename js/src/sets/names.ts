/** Naming a few nodes in a line. */
import { integer, shortened } from "../format";
import type { Named } from "../protocol";
import { type Scene, shortNameOf } from "../scene";

const MAX_NAMED = 40;

export function named(scene: Scene, entries: number[]): Named {
  const names = entries.slice(0, MAX_NAMED).map((entry) => shortNameOf(scene, entry));
  return { count: entries.length, names };
}

/** Such as "A, B and 3 more". */
export function listed({ count, names }: Named, most: number): string {
  const first = names.slice(0, count === most + 1 ? count : most).map((n) => shortened(n, 18));
  const separator = first.some((name) => name.includes(",")) ? "; " : ", ";
  const last = count > first.length ? `${integer(count - first.length)} more` : first.pop();
  return first.length ? `${first.join(separator)} and ${last}` : (last ?? "");
}
