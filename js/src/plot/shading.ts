/** The density shading of all lines, and the highlighting of the members' lines. */
import type { Colouring } from "../colours";
import type { NodeSet } from "../cut";
import { clearCanvas, h, type Size, svg } from "../dom";
import type { Store } from "../store";
import { isShaded, pathData } from "./curves";
import { accumulate, computeDensity, type Density, shade } from "./density";
import { clipped, type Geometry } from "./layers";

const MAX_STROKED = 120; // members; a larger set is shaded
const MAX_WHILE_MOVING = 160;
const MAX_AT_ONCE = 800;
const MAX_PATCHED = 100; // members that come or go
const SHARPEN_DELAY = 30; // ms
const MAX_PIXELS = { still: 500_000, moving: 45_000, print: 1_600_000 };

interface Drawn {
  plot: Geometry;
  isMember: Uint8Array;
  colouring: Colouring;
  isRough: boolean;
  /** By entry, the path data of the lines that have been stroked on this plot. */
  paths: Map<number, string>;
}

function areaOf({ x, y }: Geometry, use: keyof typeof MAX_PIXELS): Size {
  const [width, height] = [x.range[1] - x.range[0], y.range[0] - y.range[1]];
  const ratio = Math.min(Math.sqrt(MAX_PIXELS[use] / (width * height)), use === "print" ? 2 : 1);
  return {
    width: Math.max(Math.round(width * ratio), 1),
    height: Math.max(Math.round(height * ratio), 1),
  };
}

export function shadingLayers(store: Store, inset: string, isPrint: boolean) {
  const sharp = isPrint ? "print" : "still";
  const [all, shaded] = ["ppr-shading", "ppr-member-shading"].map((name) =>
    h("canvas", { class: `ppr-layer ${name}` }),
  );
  const lines = svg("svg", { class: "ppr-layer ppr-members-layer", "aria-hidden": true });
  let timer: number | undefined;
  let drawn: Drawn | null = null;
  let painted: Density | null = null; // the members' density, as last painted

  function drawAll(plot: Geometry): void {
    const { scene } = plot;
    all.hidden = !isShaded(scene);
    if (all.hidden) return;
    const [colouring, area] = [store.colouring(scene), areaOf(plot, sharp)];
    const tinted = colouring.isAttribute ? colouring : null;
    const density = computeDensity(
      scene,
      scene.last.values.keys(),
      store.domain(scene),
      area,
      tinted,
    );
    clearCanvas(all, area, 1).putImageData(shade(density, store.state.dark, 0.1), 0, 0);
  }

  function stroke(plot: Geometry, { members }: NodeSet, paths: Map<number, string>): SVGElement {
    const { palette, shades } = store.highlightColouring(plot.scene);
    const byShade = palette.map(() => "");
    for (const entry of members) {
      if (!paths.has(entry)) paths.set(entry, pathData(plot.curveOf(entry), plot.x, plot.y));
      byShade[shades[entry]] += paths.get(entry);
    }
    const width = members.length > 40 ? 1.1 : 1.5;
    const parts = byShade.flatMap((d, at) => (d ? [svg("path", { d, stroke: palette[at] })] : []));
    return clipped(plot, svg("g", { fill: "none", "stroke-width": width }, ...parts));
  }

  /** Shades the members. A rough shading is coarse, and samples the same entries each time. */
  function shadeMembers(plot: Geometry, { scene, members, size }: NodeSet, isRough: boolean): void {
    const area = areaOf(plot, isRough ? "moving" : sharp);
    const stride = isRough ? 2 ** Math.max(Math.ceil(Math.log2(size / MAX_WHILE_MOVING)), 0) : 1;
    const entries = members.filter((entry) => entry % stride === 0);
    painted = computeDensity(
      scene,
      entries,
      store.domain(scene),
      area,
      store.highlightColouring(scene),
    );
    clearCanvas(shaded, area, 1).putImageData(shade(painted, store.state.dark, 0.65), 0, 0);
  }

  /** Updates the shading for the members that changed. Returns false if they are too many. */
  function patchShading({ scene, isMember }: NodeSet, before: Drawn): boolean {
    const changed: number[] = [];
    for (let entry = 0; entry < scene.nReached; entry++) {
      if (isMember[entry] !== before.isMember[entry]) changed.push(entry);
    }
    if (!painted || changed.length > MAX_PATCHED) return false;
    for (const sign of [1, -1]) {
      const entries = changed.filter((entry) => Boolean(isMember[entry]) === sign > 0);
      if (!entries.length) continue;
      const lines = computeDensity(scene, entries, store.domain(scene), painted, before.colouring);
      accumulate(painted, lines, sign);
    }
    clearCanvas(shaded, painted, 1).putImageData(shade(painted, store.state.dark, 0.65), 0, 0);
    before.isMember = isMember;
    return true;
  }

  /** A large set is drawn roughly while sliding, and a very large one for a moment afterwards. */
  function drawMembers(plot: Geometry, isSettled = isPrint): void {
    const { highlighted: cut, isMoving } = store;
    clearTimeout(timer);
    if (cut?.scene !== plot.scene) return;
    const colouring = store.highlightColouring(cut.scene);
    const isRough = !isSettled && cut.size > (isMoving ? MAX_STROKED : MAX_AT_ONCE);
    const before = drawn?.plot === plot ? drawn : null;
    const isSharp = before?.colouring === colouring && !before.isRough && !shaded.hidden;
    if (isSharp && !isMoving && cut.size > MAX_STROKED && before.isMember !== cut.isMember) {
      if (patchShading(cut, before)) return;
    }
    if (isRough && !isMoving) timer = setTimeout(() => drawMembers(plot, true), SHARPEN_DELAY);
    const isSame = before?.isMember === cut.isMember && before.colouring === colouring;
    if (isSame && (isRough || !before.isRough)) return;
    drawn = { plot, isMember: cut.isMember, colouring, isRough, paths: before?.paths ?? new Map() };
    shaded.hidden = cut.size <= MAX_STROKED;
    lines.replaceChildren(...(shaded.hidden ? [stroke(plot, cut, drawn.paths)] : []));
    if (!shaded.hidden) shadeMembers(plot, cut, isRough);
  }

  const boxed = (canvas: HTMLElement) => h("div", { class: "ppr-raster", style: inset }, canvas);
  return { below: boxed(all), above: [boxed(shaded), lines], drawAll, drawMembers };
}
