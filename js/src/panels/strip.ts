/** The best conductance against eps. */
import { slideTo } from "../actions";
import { axisTitle, bottomAxis, clamp, leftAxis, type Scale } from "../axes";
import { h, observeSize, svg, textWidth } from "../dom";
import { epsScale, epsToX } from "../plot/domain";
import { onGestures, type Point } from "../pointer";
import type { Scene } from "../scene";
import { CUT, type View } from "../store";
import { CONDUCTANCE_HINT, conductanceScale } from "../sweep/conductance";

const [TOP, BOTTOM] = [7, 6];
const TITLE = {
  text: "Best conductance",
  hint: `That of the best cut at each ε. ${CONDUCTANCE_HINT}`,
};

function steps(scene: Scene, x: Scale, y: Scale): string {
  const frames = scene.frames.filter(({ bestSize }) => bestSize > 0);
  const moves = frames.map(({ eps, bestConductance }, at) => {
    const left = clamp(x.toPixel(epsToX(eps)), ...x.range);
    const level = y.toPixel(Math.log10(bestConductance));
    const isInside = left > x.range[0] && left < x.range[1];
    return at ? `H${left}${isInside ? "V" : `M${left},`}${level}` : `M${left},${level}`;
  });
  return moves.join("");
}

/** Conductance falls from left to right, so the title goes above its end or below its start. */
function titleOf(scene: Scene, x: Scale, y: Scale): SVGElement {
  const [end, middle] = [x.range[1] - 8, (y.range[0] + y.range[1]) / 2];
  const start = x.fromPixel(end - textWidth(TITLE.text, 11));
  const below = scene.frames.find(({ eps }) => epsToX(eps) >= start);
  const place =
    below && y.toPixel(Math.log10(below.bestConductance)) > middle
      ? { x: end, y: TOP + 11, "text-anchor": "end" }
      : { x: x.range[0] + 5, y: y.range[0] - 4, "text-anchor": "start" };
  return axisTitle(TITLE, { ...place, class: "ppr-inset" });
}

export function stripPanel({ store, signal }: View): HTMLElement {
  const still = svg("svg", { class: "ppr-layer" });
  const moving = svg("svg", { class: "ppr-layer ppr-cursor-layer" });
  const attributes = {
    class: "ppr-strip",
    role: "img",
    "aria-label": "Best conductance against ε",
  };
  const stage = h("div", attributes, still, moving);
  let scales: { x: Scale; y: Scale } | null = null;

  function draw(): void {
    const { scene } = store.state;
    if (!scene || !size.width) return;
    const x = epsScale(store.domain(scene), size.width);
    const y = conductanceScale(scene, [size.height - BOTTOM, TOP]);
    scales = { x, y };
    still.replaceChildren(
      svg("path", { class: "ppr-line", d: steps(scene, x, y) }),
      bottomAxis(x, y.range[0], null),
      leftAxis(y, x.range[0], null, { gap: 14, plain: true, ends: y.ends }),
      titleOf(scene, x, y),
    );
    drawCursor();
  }

  function drawCursor(): void {
    const cut = store.cut;
    if (!cut || !scales) return;
    const { x, y } = scales;
    const cx = x.toPixel(epsToX(cut.frame.eps));
    moving.replaceChildren();
    if (cx < x.range[0] - 0.5 || cx > x.range[1] + 0.5) return;
    moving.append(svg("path", { class: "ppr-cursor", d: `M${cx},0V${y.range[0]}` }));
    const cy = y.toPixel(Math.log10(cut.conductance));
    if (!Number.isNaN(cy)) moving.append(svg("circle", { class: "ppr-dot", cx, cy, r: 4 }));
  }

  const slide = (at: Point) => scales && slideTo(store, scales.x.fromPixel(at.x));
  onGestures(stage, {
    click: slide,
    drag(_, to) {
      store.set({ moving: true, playing: false });
      slide(to);
    },
    release: () => store.set({ moving: false }),
  });

  const size = observeSize(stage, signal, draw);
  store.watch(["scene", "zoom"], signal, draw);
  store.watch(CUT, signal, drawCursor);
  return stage;
}
