/** Conductance against set size at this eps. */
import { bottomAxis, clamp, leftAxis, type Scale, scale } from "../axes";
import type { Cut } from "../cut";
import { button, h, measured, setAttributes, svg } from "../dom";
import { count, significant } from "../format";
import { onGestures, onSliderKeys, type Point } from "../pointer";
import { CUT, type View } from "../store";
import { conductanceScale } from "./strip";

const BOX = { left: 56, right: 18, top: 12, bottom: 38 };
const SNAP = 3; // px

/** One or two points for each column of pixels, which keeps every dip. */
function profileLine({ conductances }: Cut, x: Scale, y: Scale): string {
  let [data, column, least] = ["", -1, Infinity];
  for (let at = 0; at < conductances.length; at++) {
    if (Number.isNaN(conductances[at])) continue;
    const left = x.toPixel(Math.log10(at + 1));
    const isNew = Math.floor(2 * left) > column;
    if (!isNew && conductances[at] >= least) continue;
    [column, least] = [Math.floor(2 * left), conductances[at]];
    data += `${data ? "L" : "M"}${left.toFixed(1)},${y.toPixel(Math.log10(least)).toFixed(1)}`;
  }
  return data;
}

/** Fades the sets that the volume limit rules out, or a lower dip there would be a puzzle. */
function overLimit({ largestAllowed, conductances }: Cut, x: Scale, y: Scale): SVGElement[] {
  if (largestAllowed >= conductances.length) return [];
  const left = x.toPixel(Math.log10(largestAllowed + 0.5));
  const box = { x: left, y: 0, width: x.range[1] - left, height: y.range[0] - 1 };
  const place = { x: x.range[1], y: y.range[1] - 2, "text-anchor": "end" };
  return [
    svg("rect", { class: "ppr-ruled-out", ...box }),
    svg("g", { class: "ppr-axis" }, svg("text", place, "over the volume limit")),
  ];
}

/** The size under the pointer, or that of a deeper dip within a few pixels. */
function sizeAt({ conductances }: Cut, x: Scale, pixel: number): number {
  const sizeFrom = (offset: number, round: (size: number) => number) =>
    clamp(round(10 ** x.fromPixel(pixel + offset)), 1, conductances.length);
  let best = sizeFrom(0, Math.round);
  for (let size = sizeFrom(-SNAP, Math.ceil); size <= sizeFrom(SNAP, Math.floor); size++) {
    if (conductances[size - 1] < conductances[best - 1]) best = size;
  }
  return best;
}

export function profilePanel({ store, signal }: View): HTMLElement {
  const axes = svg("svg", { class: "ppr-layer" });
  const curve = svg("svg", { class: "ppr-layer ppr-cursor-layer" });
  const attributes = {
    class: "ppr-profile",
    role: "slider",
    "aria-label": "Set size",
    tabindex: 0,
  };
  const stage = h("div", attributes, axes, curve);
  const restore = button("Back to best cut", () => store.set({ size: null }));
  const hint = h("span", { class: "ppr-muted ppr-clip" });
  let scales: { x: Scale; y: Scale } | null = null;

  function drawAxes(): void {
    const { scene } = store.state;
    if (!scene || !size.width) return;
    const decades = Math.log10(Math.max(scene.nodes.length, 10));
    const x = scale([0, decades], [BOX.left, size.width - BOX.right]);
    const y = conductanceScale(scene, [size.height - BOX.bottom, BOX.top]);
    scales = { x, y };
    axes.replaceChildren(bottomAxis(x, y.range[0], "Set size", true), leftAxis(y, BOX.left, "φ"));
    drawCurve();
  }

  function drawCurve(): void {
    const cut = store.cut;
    if (!cut) return;
    restore.hidden = store.state.size === null;
    setAttributes(stage, {
      "aria-valuemin": 1,
      "aria-valuemax": cut.conductances.length,
      "aria-valuenow": cut.size,
    });
    if (!scales) return;
    const { x, y } = scales;
    const dot = (kind: string, rank: number | undefined, r: number) => {
      if (!rank || !(cut.conductances[rank - 1] >= 0)) return [];
      const [cx, cy] = [
        x.toPixel(Math.log10(rank)),
        y.toPixel(Math.log10(cut.conductances[rank - 1])),
      ];
      return [svg("circle", { class: kind, cx, cy, r })];
    };
    const { hover } = store.state;
    curve.replaceChildren(
      svg("path", { class: "ppr-line", d: profileLine(cut, x, y) }),
      ...overLimit(cut, x, y),
      ...store.selectedEntries
        .slice(-50)
        .flatMap((entry) => dot("ppr-ring", cut.rank[entry] + 1, 3)),
      ...dot("ppr-best-dot", cut.frame.bestSize, 3),
      ...dot("ppr-dot", cut.size, 4.5),
      ...dot("ppr-hover-ring", hover === null ? undefined : cut.rank[hover] + 1, 5),
    );
  }

  function cutAt(wanted: number): void {
    const cut = store.cut;
    if (!cut) return;
    const chosen = clamp(wanted, 1, cut.conductances.length);
    store.set({ size: chosen === cut.frame.bestSize ? null : chosen });
  }

  const under = (at: Point | null) =>
    at && store.cut && scales && sizeAt(store.cut, scales.x, at.x);
  function preview(at: Point | null): void {
    const [cut, rank] = [store.cut, under(at)];
    store.set({ hover: cut && rank ? cut.frame.order[rank - 1] : null });
    hint.textContent =
      cut && rank
        ? `${count(rank, "node")}, φ ${significant(cut.conductances[rank - 1])}`
        : "click to cut elsewhere";
  }
  function slide(at: Point): void {
    store.set({ moving: true });
    cutAt(under(at) ?? 1);
    preview(at);
  }
  onGestures(stage, {
    hover: preview,
    press: slide,
    drag: (_, to) => slide(to),
    release: () => store.set({ moving: false }),
  });
  onSliderKeys(stage, 10, (steps) => cutAt((store.cut?.size ?? 0) + steps));
  restore.addEventListener("click", () => stage.focus({ preventScroll: true }));

  const size = measured(stage, signal, drawAxes);
  store.watch(["scene"], signal, drawAxes);
  store.watch([...CUT, "hover", "selected"], signal, drawCurve);
  hint.textContent = "click to cut elsewhere";
  const title = h("span", { class: "ppr-title" }, "Sweep at this ε");
  const heading = h(
    "div",
    { class: "ppr-heading" },
    title,
    hint,
    h("span", { class: "ppr-tools" }, restore),
  );
  return h("div", { class: "ppr-profile-panel" }, heading, stage);
}
