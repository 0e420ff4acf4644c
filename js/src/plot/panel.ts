/** The solution paths: a canvas of still lines, under layers that follow the analyst. */
import { bottomAxis, leftAxis, scale } from "../axes";
import { h, measured, svg } from "../dom";
import { legendPanel } from "../panels/legend";
import { CUT, type View } from "../store";
import type { CanvasMaker } from "./canvas";
import { type Curve, pathData, tracer } from "./curves";
import { across, epsScale, MARGIN } from "./domain";
import { attachGestures } from "./gestures";
import { curveLabels, markerLabels } from "./labels";
import { plotTools } from "./tools";

const [TOP, BOTTOM] = [10, 8];

import type { Geometry } from "./gestures";

export function plotPanel(view: View, makeCanvas: CanvasMaker): HTMLElement {
  const { store, signal } = view;
  const inset = `inset: ${TOP}px ${MARGIN.right}px ${BOTTOM}px ${MARGIN.left}px`;
  const box = h("div", { class: "ppr-canvas", style: inset });
  const [axes, chosen, hovered, cursor] = ["axes", "selection", "hover", "cursor"].map((name) =>
    svg("svg", { class: `ppr-layer ppr-${name}-layer`, "aria-hidden": true }),
  );
  const stage = h("div", { class: "ppr-plot", role: "application", tabindex: 0 });
  stage.ariaLabel = "Solution paths. The up and down keys select a trajectory.";
  stage.append(box, chosen, axes, hovered, cursor);

  let isStarted = false;
  const size = measured(stage, signal, () => {
    for (const draw of [drawAxes, drawSelection, drawHover, drawCursor]) draw();
    // bqplot measures its box when it is first displayed.
    if (!isStarted) void startCanvas();
  });

  async function startCanvas(): Promise<void> {
    isStarted = true;
    const paint = await makeCanvas(box, signal);
    store.watch(["scene", "zoom", "colorBy", "dark"], signal, () => {
      const { scene } = store.state;
      if (scene) paint(store.strokes(scene), store.domain(scene));
    });
  }

  function geometry(): Geometry | null {
    const { scene } = store.state;
    if (!scene || !size.width) return null;
    const domain = store.domain(scene);
    const y = scale(domain.y, [size.height - BOTTOM, TOP]);
    let trace: Geometry["curveOf"] | undefined;
    const curveOf = (entry: number) => {
      trace ??= tracer(scene, domain);
      return store.curves(scene).get(entry) ?? trace(entry);
    };
    return { scene, x: epsScale(domain, size.width), y, curveOf };
  }

  function layer(target: SVGElement, parts: (plot: Geometry) => SVGElement[]): () => void {
    return () => {
      const plot = geometry();
      target.replaceChildren(...(plot ? parts(plot) : []));
    };
  }

  /** A nested svg clips what it holds to the plot's area. */
  function clipped({ x, y }: Geometry, ...parts: SVGElement[]): SVGElement {
    const [width, height] = [x.range[1] - x.range[0], y.range[0] - y.range[1]];
    const viewBox = `${x.range[0]} ${y.range[1]} ${width} ${height}`;
    return svg("svg", { x: x.range[0], y: y.range[1], width, height, viewBox }, ...parts);
  }

  const drawAxes = layer(axes, ({ scene, x, y }) => [
    bottomAxis(x, y.range[0], null),
    leftAxis(y, x.range[0], "Degree-normalised PageRank"),
    ...markerLabels(scene, x, y),
  ]);

  const drawSelection = layer(chosen, (plot) => {
    const { scene, x, y, curveOf } = plot;
    const curves = store.selectedEntries.map((entry): [number, Curve] => [entry, curveOf(entry)]);
    if (!curves.length) return [];
    const d = curves.map(([, curve]) => pathData(curve, x, y)).join("");
    const isFew = curves.length <= 30;
    const veil = svg("rect", { class: "ppr-veil", width: size.width, height: size.height });
    const halo = isFew ? [svg("path", { class: "ppr-halo", d })] : [];
    const lines = svg("path", { class: "ppr-selected", d, "stroke-width": isFew ? 2.2 : 1 });
    return [clipped(plot, veil, ...halo, lines), ...curveLabels(scene, curves, x, y)];
  });

  const drawHover = layer(hovered, (plot) => {
    const { hover } = store.state;
    if (hover === null) return [];
    const d = pathData(plot.curveOf(hover), plot.x, plot.y);
    const lines = ["ppr-halo", "ppr-hovered"].map((name) => svg("path", { class: name, d }));
    return [clipped(plot, ...lines)];
  });

  const drawCursor = layer(cursor, ({ x, y }) => {
    const cut = store.cut;
    const cx = cut ? x.toPixel(across(cut.frame.eps)) : Number.NaN;
    if (!cut || !(cx >= x.range[0] - 0.5 && cx <= x.range[1] + 0.5)) return [];
    const line = svg("path", { class: "ppr-cursor", d: `M${cx},${y.range[1]}V${size.height}` });
    const cy = y.toPixel(Math.log10(cut.frame.values[cut.frame.order[cut.size - 1]]));
    const isShown = cy >= y.range[1] && cy <= y.range[0];
    return isShown ? [line, svg("circle", { class: "ppr-dot", cx, cy, r: 4.5 })] : [line];
  });

  store.watch(["scene", "zoom"], signal, drawAxes);
  store.watch(["scene", "zoom", "selected"], signal, drawSelection);
  store.watch(["scene", "zoom", "hover"], signal, drawHover);
  store.watch([...CUT, "zoom"], signal, drawCursor);

  const tools = plotTools(view);
  attachGestures(view, stage, tools, geometry);
  return h("div", {}, h("div", { class: "ppr-heading" }, legendPanel(view), tools.element), stage);
}
