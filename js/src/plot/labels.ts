/** The names of lines. */
import { svg } from "../dom";
import { shortened } from "../format";
import { nameOf } from "../scene";
import { heightAt } from "./curves";
import type { Geometry } from "./layers";

const LINE_HEIGHT = 14;
const [MAX_TRIED, MAX_LABELS] = [100, 12];

/** Names that end `inset` pixels from the right edge, each on its line or pushed below the one before. */
export function namesOf({ scene, x, y, curveOf }: Geometry, entries: number[], inset: number) {
  const end = x.range[1] - inset - 4;
  const [bottom, top] = y.range;
  const wanted = entries
    .slice(-MAX_TRIED)
    .map((entry) => ({ entry, curve: curveOf(entry) }))
    .filter(({ curve }) => curve[0] <= x.domain[1])
    .slice(-MAX_LABELS)
    .map(({ entry, curve }) => ({ entry, at: y.toPixel(heightAt(curve, x.fromPixel(end))) - 5 }))
    .sort((a, b) => a.at - b.at);
  let free = top + LINE_HEIGHT - 3;
  return wanted.map(({ entry, at }, index) => {
    const lowest = bottom - 4 - (wanted.length - 1 - index) * LINE_HEIGHT;
    const place = Math.min(Math.max(at, free), lowest);
    free = place + LINE_HEIGHT;
    const attributes = { x: end, y: place, "text-anchor": "end" };
    return svg("text", { class: "ppr-name", ...attributes }, shortened(nameOf(scene, entry)));
  });
}
