/**
 * The solution paths: a canvas of static lines, under layers for the selection, hover and cursor.
 */
import { h, observeSize, svg } from "../dom";
import { afterPaint } from "../late";
import { levelLabels } from "../levels/labels";
import { memo } from "../memo";
import { followsBestCut, legendPanel } from "../panels/legend";
import type { Scene } from "../scene";
import type { State } from "../state";
import { COLOURS, CUT, HIGHLIGHTED, type View } from "../store";
import { isSweepBySize } from "../sweep/profile";
import type { CanvasMaker } from "./canvas";
import { tracer } from "./curves";
import { BOTTOM, type Domain, epsScale, MARGIN, TOP, valueScale } from "./domain";
import { attachGestures } from "./gestures";
import { namesOf } from "./labels";
import {
  axesOf,
  bestCutOf,
  cursorOf,
  dotOf,
  edgeOf,
  epsAxis,
  type Geometry,
  hoverOf,
  movedOf,
  selectionOf,
} from "./layers";
import { shadingLayers } from "./shading";
import { plotTools } from "./tools";

/** The heading, the plot and its axis, for the figure's grid. */
export function plotPanel(view: View, makeCanvas: CanvasMaker, isPrint = false): HTMLElement[] {
  const { store, signal } = view;
  const inset = `inset: ${TOP}px ${MARGIN.right}px ${BOTTOM}px ${MARGIN.left}px`;
  const box = h("div", { class: "ppr-canvas", style: inset });
  const stage = h("div", { class: "ppr-plot", role: "application", tabindex: 0 });
  stage.ariaLabel =
    "Solution paths. The up and down keys select a line, and left and right a level.";
  const redraws: (() => void)[] = [];

  let isStarted = false;
  const size = observeSize(stage, signal, () => {
    for (const draw of redraws) draw();
    // bqplot measures its box when it is first displayed.
    if (!isStarted) void startCanvas();
  });

  async function startCanvas(): Promise<void> {
    isStarted = true;
    const paint = await makeCanvas(box, signal);
    const draw = () => {
      const { scene } = store.state;
      if (scene && !signal.aborted) paint(store.strokes(scene), store.domain(scene));
    };
    store.watch(["scene", "zoom"], signal, draw);
    store.watch(COLOURS, signal, () => afterPaint(draw));
  }

  const geometryOf = memo(
    (scene: Scene, domain: Domain, width: number, height: number): Geometry => {
      const [curves, trace] = [store.curves(scene), tracer(scene, domain)];
      const curveOf = (entry: number) => curves.get(entry) ?? trace(entry);
      return { scene, x: epsScale(domain, width), y: valueScale(domain, height), curveOf };
    },
  );
  function geometry(): Geometry | null {
    const { scene } = store.state;
    return scene && size.width
      ? geometryOf(scene, store.domain(scene), size.width, size.height)
      : null;
  }

  function follow(keys: (keyof State)[], draw: (plot: Geometry) => void): () => void {
    const redraw = () => {
      const plot = geometry();
      if (plot) draw(plot);
    };
    redraws.push(redraw);
    store.watch(["scene", "zoom", ...keys], signal, redraw);
    return redraw;
  }
  /** For what depends on the members. It follows a zoom at once, and a new set after the headline. */
  function followSet(keys: (keyof State)[], draw: (plot: Geometry) => void): void {
    const redraw = follow([], draw);
    store.watchLate(keys, signal, () => afterPaint(() => signal.aborted || redraw()));
  }
  function layer(name: string, keys: (keyof State)[], parts: (plot: Geometry) => SVGElement[]) {
    const target = svg("svg", { class: `ppr-layer ppr-${name}-layer`, "aria-hidden": true });
    follow(keys, (plot) => target.replaceChildren(...parts(plot)));
    return target;
  }

  const shading = shadingLayers(store, inset, isPrint);
  const drawAll = memo((plot: Geometry, _: unknown) => shading.drawAll(plot));
  followSet(COLOURS, (plot) => {
    drawAll(plot, store.colouring(plot.scene));
    stage.classList.toggle("ppr-by-level", !store.colouring(plot.scene).legend);
  });
  followSet([...HIGHLIGHTED, ...COLOURS, "moving", "playing"], shading.drawMembers);
  const bestCut = layer("best", [], bestCutOf);
  store.watch(CUT, signal, () => {
    bestCut.style.display = followsBestCut(store.state) ? "" : "none";
  });
  const edge = svg("svg", { class: "ppr-layer ppr-edge-layer", "aria-hidden": true });
  // Most steps of the slider leave the set as it is.
  const drawEdge = memo((plot: Geometry, _?: Uint8Array, __?: number) =>
    edge.replaceChildren(...(store.cut ? edgeOf(plot, store.cut) : [])),
  );
  followSet(CUT, (plot) => drawEdge(plot, store.cut?.isMember, store.cut?.prefix));
  const moved = svg("svg", { class: "ppr-layer ppr-moved-layer", "aria-hidden": true });
  if (!isPrint)
    followSet(["shown"], (plot) => moved.replaceChildren(...movedOf(plot, store.moved)));
  let labelsWidth = 0;
  const labels = layer("levels", [...COLOURS, "previewBatches"], (plot) => {
    store.previews?.want(
      stage,
      store.bands.flatMap(({ joiners }) => joiners.typical),
    );
    const [parts, width] = levelLabels(plot, store);
    labelsWidth = width;
    return parts;
  });
  labels.ariaHidden = null;
  signal.addEventListener("abort", () => store.previews?.want(stage, []));
  follow([...CUT, ...COLOURS, "previewBatches"], () => {
    for (const label of labels.children)
      label.ariaPressed = String(label.getAttribute("data-level") === `${store.level}`);
  });
  stage.append(
    shading.below,
    box,
    ...shading.above,
    bestCut,
    edge,
    moved,
    layer("selection", ["selected"], (plot) => selectionOf(plot, store.selectedEntries)),
    layer("axes", ["selected", "levels"], (plot) => [
      ...axesOf(plot, isPrint),
      ...namesOf(plot, store.selectedEntries, labelsWidth),
    ]),
    layer("hover", ["hover", "hoverLevel"], (plot) => {
      const { hover, hoverLevel } = store.state;
      if (hoverLevel !== null)
        return selectionOf(plot, store.lit, store.levelColours(plot.scene).palette[hoverLevel + 1]);
      // Under the pointer, the tooltip names it.
      const named = stage.matches(":hover") ? [] : store.lit;
      return [...hoverOf(plot, hover), ...namesOf(plot, named, labelsWidth)];
    }),
    layer("cursor", [...CUT, "bySize"], (plot) =>
      cursorOf(plot, store.cut, !isSweepBySize(store, plot.scene)),
    ),
    labels,
    layer("dot", CUT, (plot) => dotOf(plot, store.cut)),
  );

  const axis = svg("svg", { class: "ppr-layer" });
  follow([], ({ x }) => axis.replaceChildren(...epsAxis(x, size.width)));

  const tools = plotTools(view);
  attachGestures(view, stage, tools, geometry);
  return [
    h("div", { class: "ppr-heading" }, legendPanel(view), tools.element),
    stage,
    h("div", { class: "ppr-eps-axis" }, axis),
  ];
}
