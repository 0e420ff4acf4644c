/**
 * The sweep at this eps. It shares the plot's y axis, so a dip lines up with a gap between lines.
 */
import { cutAt, showCut } from "../actions";
import { bottomAxis, leftAxis, type Scale, scale } from "../axes";
import type { Cut } from "../cut";
import { button, h, observeSize, setAttributes, setText, svg } from "../dom";
import { count, significant } from "../format";
import { BOTTOM, TOP, valueScale } from "../plot/domain";
import type { Point } from "../pointer";
import { onSlider } from "../sliding";
import { CUT, type View } from "../store";
import { CONDUCTANCE_HINT, conductanceScale } from "./conductance";
import { bySize, byValue, isSweepBySize, type Levels, profileSteps, sizeAt } from "./profile";

const FOOT = 18; // px below the plot's height, for the labels: as in styles/layout.css
const [LEFT, LEFT_OF_SIZES, RIGHT] = [6, 30, 8];

/** The parts, for the figure's grid: the switch above, the sweep, and the caption below. */
export function sweepPanel({ store, signal }: View): HTMLElement[] {
  const axes = svg("svg", { class: "ppr-layer" });
  const curve = svg("svg", { class: "ppr-layer ppr-cursor-layer" });
  const stage = h("div", { class: "ppr-profile", role: "slider", tabindex: 0 }, axes, curve);
  setAttributes(stage, { "aria-label": "Set size", "aria-orientation": "vertical" });
  const restore = button("Best cut", () => store.cut && showCut(store, store.cut.frame, null), {
    "aria-label": "Back to best cut",
    title: "Go back to the size of least conductance, which the small dot marks",
  });
  const hint = h("span", {
    title: `${CONDUCTANCE_HINT} The curve shows it for each place at which the lines could be cut.`,
  });
  let isBySize = false;
  let scales: { x: Scale; y: Scale } | null = null;
  const levelsOf = ({ frame }: Cut, y: Scale): Levels => (isBySize ? bySize(y) : byValue(frame, y));

  function drawAxes(): void {
    const { scene } = store.state;
    if (!scene || !size.width) return;
    isBySize = isSweepBySize(store, scene);
    toggle.ariaPressed = String(isBySize);
    const [bottom, left] = [size.height - FOOT - BOTTOM, isBySize ? LEFT_OF_SIZES : LEFT];
    const x = conductanceScale(scene, [left, size.width - RIGHT]);
    const decades = Math.log10(Math.max(scene.nReached, 10));
    const y = isBySize
      ? scale([0, decades], [TOP, bottom])
      : valueScale(store.domain(scene), size.height - FOOT);
    scales = { x, y };
    axes.replaceChildren(
      band("ppr-sweep-area", x, TOP, bottom),
      bottomAxis(x, bottom, { gap: 34, plain: true, ends: x.ends }, [0, size.width]),
      ...(isBySize ? [leftAxis(y, left, null, { plain: decades < 3 })] : []),
    );
    drawCurve();
  }

  function drawCurve(): void {
    const cut = store.cut;
    if (!cut) return;
    const { conductances, largestAllowed, prefix } = cut;
    restore.hidden = store.state.shown.size === null;
    setAttributes(stage, {
      "aria-valuemin": 1,
      "aria-valuemax": conductances.length,
      "aria-valuenow": prefix,
    });
    if (!scales) return;
    const { x, y } = scales;
    const [levels, bottom] = [levelsOf(cut, y), size.height - FOOT - BOTTOM];
    const isShown = (rank: number) =>
      rank > 0 && rank <= conductances.length && levels(rank) >= TOP && levels(rank) <= bottom;
    const dot = (kind: string, rank: number, r: number) => {
      if (!isShown(rank) || !(conductances[rank - 1] >= 0)) return [];
      const cx = x.toPixel(Math.log10(conductances[rank - 1]));
      return [svg("circle", { class: kind, cx, cy: levels(rank), r })];
    };
    const level = `M${isBySize ? x.range[0] : 0},${levels(prefix)}H${x.range[1]}`;
    const { hover } = store.state;
    curve.replaceChildren(
      svg("path", { class: "ppr-steps", d: profileSteps(cut, levels, x, [bottom, TOP]) }),
      ...(largestAllowed < conductances.length
        ? ruledOut(x, Math.max(levels(largestAllowed + 1), TOP), bottom)
        : []),
      ...(isShown(prefix) ? [svg("path", { class: "ppr-level", d: level })] : []),
      ...store.selectedEntries
        .slice(-50)
        .flatMap((entry) => dot("ppr-ring", cut.rank[entry] + 1, 3)),
      ...dot("ppr-best-dot", cut.frame.bestSize, 3),
      ...dot("ppr-dot", prefix, 5),
      ...dot("ppr-hover-ring", hover === null ? 0 : cut.rank[hover] + 1, 5),
    );
  }

  function under(at: Point | null): number | null {
    const cut = store.cut;
    return at && cut && scales && sizeAt(cut, levelsOf(cut, scales.y), at.y);
  }
  function preview(at: Point | null): void {
    const [cut, rank] = [store.cut, under(at)];
    store.set({ hover: cut && rank ? cut.frame.order[rank - 1] : null });
    const figures =
      cut &&
      rank &&
      `${count(rank, "node")}\nconductance ${significant(cut.conductances[rank - 1], 2)}`;
    setText(hint, figures || "conductance\ndrag to cut");
  }
  function slide(at: Point): void {
    cutAt(store, under(at) ?? 1);
    preview(at);
  }
  const step = (steps: number) => cutAt(store, (store.cut?.prefix ?? 0) + steps);
  onSlider(store, stage, 10, { slide, step, hover: preview });
  restore.addEventListener("click", () => stage.focus({ preventScroll: true }));

  const toggle = button("By size", () => store.set({ bySize: !isBySize }), {
    "aria-pressed": false,
    title: "Show conductance against the number of nodes, and not level with their lines",
  });
  const size = observeSize(stage, signal, drawAxes);
  store.watch(["scene", "zoom", "bySize"], signal, drawAxes);
  store.watch([...CUT, "hover", "selected"], signal, drawCurve);
  preview(null);
  return [
    h("div", { class: "ppr-sweep-head ppr-tools" }, toggle),
    stage,
    h("div", { class: "ppr-sweep-foot ppr-tools" }, restore, hint),
  ];
}

function band(kind: string, { range: [left, right] }: Scale, top: number, bottom: number) {
  return svg("rect", { class: kind, x: left, y: top, width: right - left, height: bottom - top });
}

/** Fades the sets over the volume limit, to show why a lower dip among them was not chosen. */
function ruledOut(x: Scale, top: number, bottom: number): SVGElement[] {
  if (top >= bottom) return [];
  const place = { x: (x.range[0] + x.range[1]) / 2, "text-anchor": "middle" };
  const words = ["over the ", "volume ", "limit"].map((text, at) =>
    svg("text", { ...place, y: bottom - 30 + 13 * at }, text),
  );
  return [band("ppr-ruled-out", x, top, bottom), svg("g", { class: "ppr-axis" }, ...words)];
}
