/** Text on the plot, placed where there is room. */
import type { Scale } from "../axes";
import { svg, textWidth } from "../dom";
import { count, shortened } from "../format";
import type { Marker } from "../panels/chips";
import { nameOf, type Scene } from "../scene";
import { type Curve, heightAt } from "./curves";
import { epsToX, floorAt } from "./domain";

const LINE_HEIGHT = 14;
const MAX_LABELS = 12;

/** The markers of the best cuts are labelled first, and a label stays below the diagonal. */
export function markerLabels(
  scene: Scene,
  x: Scale,
  y: Scale,
  markers: Marker[],
): SVGTextElement[] {
  const taken: number[] = [];
  const bottom = y.range[0] - 4;
  const byWeight = markers.toSorted(
    ({ community: a }, { community: b }) =>
      Number(b.isBest) - Number(a.isBest) || a.conductance - b.conductance,
  );
  return byWeight.flatMap(({ community, size, isFar }) => {
    const [eps] = community.epsRange;
    const at = x.toPixel(epsToX(eps));
    const text = count(size, "node");
    const room = bottom - y.toPixel(floorAt(scene, eps));
    const isCrowded = taken.some((other) => Math.abs(other - at) < LINE_HEIGHT);
    if (
      isCrowded ||
      room < textWidth(text, 11) + 4 ||
      at < x.range[0] + LINE_HEIGHT ||
      at > x.range[1]
    ) {
      return [];
    }
    taken.push(at);
    const transform = `translate(${at - 4},${bottom}) rotate(-90)`;
    return [svg("text", { class: `ppr-marker-label${isFar ? " ppr-far" : ""}`, transform }, text)];
  });
}

/** Names at the right edge, each on its line or pushed below the one before. */
export function curveLabels(scene: Scene, curves: [number, Curve][], x: Scale, y: Scale) {
  const [bottom, top] = y.range;
  const wanted = curves
    .filter(([, curve]) => curve[0] <= x.domain[1])
    .slice(-MAX_LABELS)
    .map(([entry, curve]) => ({ entry, at: y.toPixel(heightAt(curve, x.domain[1])) - 5 }))
    .sort((a, b) => a.at - b.at);
  let free = top + LINE_HEIGHT - 3;
  return wanted.map(({ entry, at }, index) => {
    const lowest = bottom - 4 - (wanted.length - 1 - index) * LINE_HEIGHT;
    const place = Math.min(Math.max(at, free), lowest);
    free = place + LINE_HEIGHT;
    const attributes = { x: x.range[1] - 4, y: place, "text-anchor": "end" };
    return svg("text", { class: "ppr-name", ...attributes }, shortened(nameOf(scene, entry)));
  });
}
