/** What is drawn over the lines. */
import { axisTitle, bottomAxis, leftAxis, type Scale } from "../axes";
import { type Cut, heightOf } from "../cut";
import { svg } from "../dom";
import type { Scene } from "../scene";
import { type Curve, pathData } from "./curves";
import { BOTTOM, epsToX, MARGIN } from "./domain";
import { bestCutLine, edgeLine } from "./strokes";

const MAX_SELECTED = 2000; // lines; an even sample of more looks the same
const [MAX_LIT, MAX_MOVED] = [400, 60];

export interface Geometry {
  scene: Scene;
  x: Scale;
  y: Scale;
  /** Empty for a node that the path has not reached. */
  curveOf(entry: number): Curve;
}

function boxOf({ x, y }: Geometry) {
  return {
    x: x.range[0],
    y: y.range[1],
    width: x.range[1] - x.range[0],
    height: y.range[0] - y.range[1],
  };
}

/** A nested svg clips what it holds to the plot's area. */
export function clipped(plot: Geometry, ...parts: SVGElement[]): SVGElement {
  const box = boxOf(plot);
  return svg("svg", { ...box, viewBox: Object.values(box).join(" ") }, ...parts);
}

export const VALUE_FORMULA = "PageRank ÷ degree ÷ (1 − α)";
export const VALUE_HINT =
  `A node's value is its ${VALUE_FORMULA}. Higher is closer to the seeds. ` +
  "α is the chance that the random walk goes on at each step.";

/** The axes, which lie above the layer that dims unselected lines. Print has no tooltips. */
export function axesOf({ x, y }: Geometry, isPrint: boolean): SVGElement[] {
  const isRoomy = y.range[0] - y.range[1] > 200;
  const name = isRoomy ? "Value (closeness to the seeds)" : "Value";
  const title = isPrint ? { text: `${name}: ${VALUE_FORMULA}` } : { text: name, hint: VALUE_HINT };
  return [bottomAxis(x, y.range[0], null), leftAxis(y, x.range[0], title)];
}

const EPS_HINT =
  "How far the search has spread. ε is the error that it allows, so a smaller ε reaches further.";
const TITLE_END = 32; // px: where the title of the eps axis ends

/** The labels of the bottom axis, for the box below the plot. */
export function epsAxis(x: Scale, width: number): SVGElement[] {
  const title = axisTitle({ text: "1 / ε", hint: EPS_HINT }, { x: 2, y: 12 });
  return [bottomAxis(x, -BOTTOM, {}, [TITLE_END, width]), title];
}

/** The thick line. Members added from below the cut are left out, so that it meets the cursor's dot. */
export function edgeOf(plot: Geometry, { members, rank, prefix }: Cut): SVGElement[] {
  const above = members.filter((entry) => rank[entry] < prefix);
  const d = pathData(edgeLine(plot.scene, above), plot.x, plot.y);
  const paths = ["ppr-cut-halo", "ppr-cut-line"].map((name) => svg("path", { class: name, d }));
  return [clipped(plot, ...paths)];
}

export function bestCutOf(plot: Geometry): SVGElement[] {
  const d = pathData(bestCutLine(plot.scene), plot.x, plot.y);
  return [clipped(plot, svg("path", { class: "ppr-best-line", d }))];
}

/** Draws the lines over the others, which it dims. */
export function selectionOf(plot: Geometry, entries: number[], colour?: string): SVGElement[] {
  const { x, y, curveOf } = plot;
  const stride = Math.ceil(entries.length / (colour ? MAX_LIT : MAX_SELECTED));
  const d = entries
    .map((entry, at) => (at % stride ? "" : pathData(curveOf(entry), x, y)))
    .join("");
  if (!d) return [];
  const isFew = entries.length <= 30;
  const dimmer = svg("rect", { class: "ppr-dimmer", ...boxOf(plot) });
  const halo = isFew ? [svg("path", { class: "ppr-halo", d })] : [];
  const lines = svg("path", { class: "ppr-selected", d, "stroke-width": isFew ? 2.2 : 1 });
  if (colour) lines.style.stroke = colour;
  return [clipped(plot, dimmer, ...halo, lines)];
}

/** The lines of the nodes that a mark has moved along with its own. */
export function movedOf(plot: Geometry, moved: Record<string, number[]>): SVGElement[] {
  const paths = Object.entries(moved).map(([way, entries]) => {
    const lines = entries.slice(0, MAX_MOVED).map((e) => pathData(plot.curveOf(e), plot.x, plot.y));
    return svg("path", { class: "ppr-moved", "data-moved": way, d: lines.join("") });
  });
  return [clipped(plot, ...paths)];
}

export function hoverOf(plot: Geometry, entry: number | null): SVGElement[] {
  if (entry === null) return [];
  const d = pathData(plot.curveOf(entry), plot.x, plot.y);
  return [
    clipped(plot, ...["ppr-halo", "ppr-hovered"].map((name) => svg("path", { class: name, d }))),
  ];
}

/** Where the cursor meets the cut. A coordinate that is out of sight is NaN. */
function cutPoint({ x, y }: Geometry, cut: Cut | null): [number, number] {
  const cx = cut ? x.toPixel(epsToX(cut.frame.eps)) : Number.NaN;
  if (!cut || !(cx >= x.range[0] - 0.5 && cx <= x.range[1] + 0.5)) return [Number.NaN, Number.NaN];
  const cy = y.toPixel(heightOf(cut.frame, cut.prefix));
  return [cx, cy >= y.range[1] && cy <= y.range[0] ? cy : Number.NaN];
}

/** With `facesSweep`, a level line leads from the cut to its place in the sweep. */
export function cursorOf(plot: Geometry, cut: Cut | null, facesSweep: boolean): SVGElement[] {
  const [{ x, y }, [cx, cy]] = [plot, cutPoint(plot, cut)];
  if (Number.isNaN(cx)) return [];
  const line = svg("path", {
    class: "ppr-cursor",
    d: `M${cx},${y.range[1]}V${y.range[0] + BOTTOM}`,
  });
  if (Number.isNaN(cy) || !facesSweep) return [line];
  return [
    line,
    svg("path", { class: "ppr-level", d: `M${cx},${cy}H${x.range[1] + MARGIN.right}` }),
  ];
}

export function dotOf(plot: Geometry, cut: Cut | null): SVGElement[] {
  const [cx, cy] = cutPoint(plot, cut);
  return Number.isNaN(cy) ? [] : [svg("circle", { class: "ppr-dot", cx, cy, r: 5.5 })];
}
