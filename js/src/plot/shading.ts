/** The density shading of all lines, and the highlighting of the members' lines. */
import type { Colouring } from "../colours";
import { isClose, type NodeSet } from "../cut";
import { clearCanvas, h, type Size, svg } from "../dom";
import { memo } from "../memo";
import type { Store } from "../store";
import { isShaded, pathData } from "./curves";
import { addLines, emptyDensity, shade } from "./density";
import { clipped, type Geometry } from "./layers";

const MAX_STROKED = 120; // members; a larger set is shaded
const MAX_ROUGH = 160; // members that a rough shading samples
const MAX_AT_ONCE = 800; // members; a larger set is shaded roughly first
const [SLICE, TASK_TIME] = [32, 8]; // members and ms, so that a key press never waits long
const MAX_PIXELS = { still: 500_000, rough: 45_000, print: 1_600_000 };

interface Drawn {
  plot: Geometry;
  isMember: Uint8Array;
  colouring: Colouring;
  isRough: boolean;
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
  const pathsOn = memo((_: Geometry) => new Map<number, string>()); // path data by entry

  function drawAll(plot: Geometry): void {
    const { scene } = plot;
    all.hidden = !isShaded(scene);
    if (all.hidden) return;
    const [colouring, area] = [store.colouring(scene), areaOf(plot, sharp)];
    const tinted = colouring.isAttribute ? colouring : null;
    const density = emptyDensity(area, tinted);
    addLines(density, scene, scene.last.values.keys(), store.domain(scene));
    clearCanvas(all, area, 1).putImageData(shade(density, store.state.dark, 0.1), 0, 0);
  }

  function stroke(plot: Geometry, { members }: NodeSet): SVGElement {
    const paths = pathsOn(plot);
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

  /** Shades the members, a slice at a time. A rough shading is coarse, and takes a fixed sample. */
  function shadeMembers(next: Drawn, { scene, members, size }: NodeSet): void {
    const density = emptyDensity(areaOf(next.plot, next.isRough ? "rough" : sharp), next.colouring);
    const stride = next.isRough ? 2 ** Math.max(Math.ceil(Math.log2(size / MAX_ROUGH)), 0) : 1;
    const entries = members.filter((entry) => entry % stride === 0);
    const domain = store.domain(scene);
    function addFrom(start: number): void {
      const deadline = performance.now() + (isPrint || next.isRough ? Infinity : TASK_TIME);
      let at = start;
      for (; at < entries.length && performance.now() < deadline; at += SLICE)
        addLines(density, scene, entries.subarray(at, at + SLICE), domain);
      shaded.ariaBusy = String(at < entries.length);
      if (at < entries.length) {
        timer = setTimeout(() => store.isMoving || addFrom(at));
        return;
      }
      clearCanvas(shaded, density, 1).putImageData(shade(density, store.state.dark, 0.65), 0, 0);
      lines.replaceChildren();
      [drawn, shaded.hidden] = [next, false];
    }
    addFrom(0);
  }

  /** A large set is drawn roughly while sliding, and then until its sharp shading is ready. */
  function drawMembers(plot: Geometry): void {
    const { highlighted: cut, isMoving } = store;
    clearTimeout(timer);
    shaded.ariaBusy = "false";
    if (cut?.scene !== plot.scene) return;
    const { isMember, size } = cut;
    const next = { plot, isMember, colouring: store.highlightColouring(cut.scene), isRough: false };
    const before = drawn?.plot === plot ? drawn : null;
    if (before?.isMember === isMember && before.colouring === next.colouring && !before.isRough)
      return;
    if (size <= MAX_STROKED) {
      lines.replaceChildren(stroke(plot, cut));
      [drawn, shaded.hidden] = [next, true];
      return;
    }
    const isOutdated = !isClose(cut, before?.isMember);
    if (isOutdated && (isMoving || size > MAX_AT_ONCE || !before))
      shadeMembers({ ...next, isRough: true }, cut);
    if (!isMoving || isPrint) shadeMembers(next, cut);
  }

  const boxed = (canvas: HTMLElement) => h("div", { class: "ppr-raster", style: inset }, canvas);
  return { below: boxed(all), above: [boxed(shaded), lines], drawAll, drawMembers };
}
