/** The region that the diffusion reached, as a network. */
import { pick } from "../actions";
import { clamp } from "../axes";
import { membersOf } from "../cut";
import { button, h, measured, svg } from "../dom";
import { count, whole } from "../format";
import { tooltip } from "../panels/tooltip";
import { shortened } from "../plot/labels";
import { onGestures, onKeys, type Point, pointIn } from "../pointer";
import { nameOf, type Scene } from "../scene";
import { CUT, type View } from "../store";
import { type Camera, fitted, magnified, panned, preview, project } from "./camera";
import { type Picture, paintCutEdges, paintGround, paintNodes } from "./paint";
import { regionOf } from "./region";

const REACH = 8; // px
const SETTLE = 120; // ms of rest before a moved picture is painted again
const KEY_STEP = 40; // px

export function networkPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const [ground, cutEdges, nodes] = [0, 1, 2].map(() => h("canvas", { class: "ppr-layer" }));
  const rings = svg("svg", { class: "ppr-layer ppr-selection-layer" });
  const hovered = svg("svg", { class: "ppr-layer ppr-hover-layer" });
  const sheet = h("div", { class: "ppr-layer ppr-sheet" }, ground, cutEdges, nodes, rings, hovered);
  const note = h("div", { class: "ppr-note" });
  const stage = h("div", { class: "ppr-network", role: "application", tabindex: 0 }, sheet, note);
  stage.ariaLabel = "Network. The arrow keys pan, and plus and minus zoom.";
  const hover = tooltip(view, stage);
  let chosen: Camera | null = null; // null fits the whole region
  let drawn: { camera: Camera; whole: Camera; picture: Picture } | null = null;
  let timer: number | undefined;

  function draw(): void {
    clearTimeout(timer);
    const { scene, layout, dark } = store.state;
    drawn = null;
    sheet.hidden = typeof layout === "string";
    if (typeof layout === "string") note.textContent = layout;
    if (!scene || typeof layout === "string" || !size.width) return;
    const region = regionOf(scene);
    const all = fitted(layout, [...Array(region.nNodes).keys()], size);
    const camera = chosen ?? all;
    const room = Math.sqrt((size.width * size.height) / region.nNodes);
    const radius = clamp(0.2 * room * Math.sqrt(camera.zoom / all.zoom), 2, 5.5);
    const pixels = project(layout, region.nNodes, camera, size);
    drawn = { camera, whole: all, picture: { region, pixels, size, radius, dark } };
    note.textContent = omissions(scene, drawn.picture);
    sheet.style.transform = "";
    paintGround(ground, scene, drawn.picture);
    drawCut();
    drawRings();
    drawHover();
  }

  function drawCut(): void {
    const { cut, state } = store;
    const isMoving = state.moving || state.playing;
    if (!cut || !drawn) return;
    paintCutEdges(cutEdges, cut, drawn.picture, isMoving);
    paintNodes(nodes, cut, store.colouring(cut.scene), drawn.picture);
  }

  function ringsAround(entries: number[], kind: string): SVGElement[] {
    if (!drawn) return [];
    const { pixels, radius } = drawn.picture;
    return entries
      .map((entry) => ({ cx: pixels[2 * entry], cy: pixels[2 * entry + 1] }))
      .filter(({ cx }) => Number.isFinite(cx))
      .map((centre) => svg("circle", { class: kind, ...centre, r: radius + 2.5 }));
  }

  function drawHover(): void {
    const { hover } = store.state;
    hovered.replaceChildren(...ringsAround(hover === null ? [] : [hover], "ppr-hover-ring"));
  }

  function drawRings(): void {
    const { scene } = store.state;
    if (!scene || !drawn) return;
    const { pixels, radius } = drawn.picture;
    const selected = store.selectedEntries.filter((entry) => Number.isFinite(pixels[2 * entry]));
    const label = selected.slice(-1).map((entry) => {
      const [x, y] = [pixels[2 * entry], pixels[2 * entry + 1] + 4];
      const side = x > size.width / 2 ? -1 : 1;
      const place = { x: x + side * (radius + 6), y, "text-anchor": side < 0 ? "end" : "start" };
      return svg("text", { class: "ppr-name", ...place }, shortened(nameOf(scene, entry)));
    });
    rings.replaceChildren(...ringsAround(selected, "ppr-ring"), ...label);
  }

  function move(change: (camera: Camera) => Camera): void {
    if (!drawn) return;
    chosen = change(chosen ?? drawn.camera);
    sheet.style.transform = preview(drawn.camera, chosen);
    clearTimeout(timer);
    timer = setTimeout(draw, SETTLE);
  }

  function zoomBy(factor: number, offset: Point = { x: 0, y: 0 }): void {
    const least = drawn?.whole.zoom ?? 1;
    move((camera) =>
      magnified(camera, clamp(camera.zoom * factor, least / 2, least * 1000) / camera.zoom, offset),
    );
  }

  function fit(entries: number[] | null): void {
    const { layout } = store.state;
    const shown = entries?.filter((entry) => Number.isFinite(drawn?.picture.pixels[2 * entry]));
    chosen =
      shown && shown.length > 1 && typeof layout !== "string" ? fitted(layout, shown, size) : null;
    draw();
  }

  function entryAt(at: Point | null): number | null {
    if (!at || !drawn || sheet.style.transform) return null;
    const { pixels } = drawn.picture;
    let [best, least]: [number | null, number] = [null, REACH];
    for (let entry = 0; 2 * entry < pixels.length; entry++) {
      const distance = Math.hypot(pixels[2 * entry] - at.x, pixels[2 * entry + 1] - at.y);
      if (distance < least) [best, least] = [entry, distance];
    }
    return best;
  }

  let grip: Point = { x: 0, y: 0 };
  onGestures(stage, {
    hover: (at) => hover(entryAt(at), at),
    press(at) {
      grip = at;
    },
    click: (at, event) => pick(store, entryAt(at), event.shiftKey),
    drag(_, to) {
      hover(null, null);
      move((camera) => panned(camera, to.x - grip.x, to.y - grip.y));
      grip = to;
    },
  });
  const onWheel = (event: WheelEvent) => {
    // Until the network is clicked, the wheel scrolls the notebook.
    if (!event.ctrlKey && document.activeElement !== stage) return;
    event.preventDefault();
    const { x, y } = pointIn(stage, event);
    const factor = Math.exp(-clamp(event.deltaY, -100, 100) / 300);
    zoomBy(factor, { x: x - size.width / 2, y: y - size.height / 2 });
  };
  stage.addEventListener("wheel", onWheel, { passive: false });
  const pan = (dx: number, dy: number) => () => move((camera) => panned(camera, dx, dy));
  onKeys(stage, {
    ArrowLeft: pan(KEY_STEP, 0),
    ArrowRight: pan(-KEY_STEP, 0),
    ArrowUp: pan(0, KEY_STEP),
    ArrowDown: pan(0, -KEY_STEP),
    "+": () => zoomBy(1.5),
    "=": () => zoomBy(1.5),
    "-": () => zoomBy(1 / 1.5),
  });

  const size = measured(stage, signal, draw);
  store.watch(["scene", "layout"], signal, () => fit(null));
  store.watch(["dark"], signal, draw);
  store.watch([...CUT, "colorBy", "moving", "playing"], signal, drawCut);
  store.watch(["selected"], signal, drawRings);
  store.watch(["hover"], signal, drawHover);
  signal.addEventListener("abort", () => clearTimeout(timer));

  const tools = h(
    "span",
    { class: "ppr-tools ppr-joined" },
    button("+", () => zoomBy(1.5), { "aria-label": "Zoom in on the network" }),
    button("−", () => zoomBy(1 / 1.5), { "aria-label": "Zoom out of the network" }),
    button("Fit set", () => fit(store.cut && membersOf(store.cut))),
    button("Fit all", () => fit(null)),
  );
  const heading = h(
    "div",
    { class: "ppr-heading" },
    h("span", { class: "ppr-title" }, "Network"),
    tools,
  );
  return h("div", { class: "ppr-network-panel" }, heading, stage);
}

function omissions(scene: Scene, { region, pixels }: Picture): string {
  const unplaced = pixels.filter(Number.isNaN).length / 2;
  const nLater = scene.nodes.length - region.nNodes;
  const nThinned = region.nEdges - Math.ceil(region.nEdges / region.stride);
  const parts = [
    nLater && `the last ${count(nLater, "node")} to enter`,
    nThinned && `${whole(nThinned)} of ${count(region.nEdges, "edge")}`,
    unplaced && `${count(unplaced, "node")} without a position`,
  ].filter(Boolean);
  return parts.length ? `Left out: ${parts.join("; ")}` : "";
}
