/** The network: the set with its closest neighbours, or the whole region that the path reached. */
import { clamp } from "../axes";
import type { Cut } from "../cut";
import { button, h, observeSize, REPEATS, setLine, setText } from "../dom";
import type { Drawing } from "../export/drawing";
import { integer } from "../format";
import { colourChoice } from "../panels/colour-choice";
import type { Point } from "../pointer";
import { COLOURS, HIGHLIGHTED, type Store, type View } from "../store";
import {
  between,
  type Camera,
  fitted,
  magnified,
  panned,
  preview,
  project,
  startOf,
} from "./camera";
import type { Picture } from "./drawing";
import { NetworkLayers } from "./layers";
import { LAYING_OUT, NO_WORKER } from "./layout";
import { attachNavigation, ZOOM_STEP } from "./navigation";
import { printedNetwork } from "./print";
import type { Layout } from "./region";

const UNSEEN_SIZE = { width: 640, height: 440 }; // px, of a network that is only exported
const REPAINT_DELAY = 120; // ms after the last pan or zoom
const TRANSITION_TIME = 350; // ms
const MAX_ANIMATED = { nodes: 300, edges: 20_000 };

/** The picture of a network that is in the page, or else of one that is made for the purpose. */
export async function networkImage(store: Store): Promise<Drawing> {
  const lifetime = new AbortController();
  if (!store.state.networks.length) networkPanel({ store, signal: lifetime.signal });
  return store.state.networks[0]().finally(() => lifetime.abort());
}

export function networkPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const layers = new NetworkLayers(store);
  const note = h("div", { class: "ppr-note ppr-clip" });
  const legend = h(
    "div",
    { class: "ppr-network-key" },
    h("span", {}, "★ seed"),
    h("span", { class: "ppr-network-key-member" }, "● member"),
    h("span", {}, h("span", { class: "ppr-leaving" }, "—"), " tie that leaves"),
    note,
  );
  const stage = h("div", { class: "ppr-network", role: "application", tabindex: 0 });
  stage.append(layers.element);
  stage.ariaLabel = "Network. The arrow keys pan, and plus and minus zoom.";
  /** What the camera follows, or the camera itself once the user has panned or zoomed. */
  let focus: "set" | "all" | Camera = "set";
  let drawn: { camera: Camera; picture: Picture; key: unknown[] } | null = null;
  let transition: { from: Float32Array; start: number } | null = null;
  let shown: Float32Array | null = null;
  let frame = 0;
  let timer: number | undefined;
  const layoutNow = () => (store.network === "set" ? store.state.setLayout : store.state.layout);

  function cameraFor(layout: Layout, { isMember, inside, size: nMembers }: Cut): Camera {
    if (typeof focus !== "string") return focus;
    const members = layout.entries.filter(
      (entry) => isMember[entry] || (nMembers < 4 && inside[entry]),
    );
    const isAll = focus === "all" || layout.isMember || members.length < 2;
    return fitted(layout, isAll ? layout.entries : members, size, isAll ? 1 : 0.85);
  }

  /** The layout in pixels, cached. In the Region view the camera waits for the slider to stop. */
  function pictureOf(layout: Layout, cut: Cut): Picture {
    const before = drawn?.picture.layout;
    const follows = focus === "set" && !layout.isMember;
    const followed = follows && store.isMoving && drawn ? drawn.key[0] : follows && cut.isMember;
    const key = [followed, layout, focus, size.width, size.height, store.state.dark];
    if (drawn && key.every((part, at) => part === drawn?.key[at])) return drawn.picture;
    const camera = cameraFor(layout, cut);
    const pixels = project(layout, cut.scene.nodes.length, camera, size);
    const isSmall =
      layout.entries.length <= MAX_ANIMATED.nodes && layout.edges.length <= MAX_ANIMATED.edges;
    const hasChanged = layout !== before || (focus === drawn?.key[2] && followed !== drawn?.key[0]);
    const allowsMotion = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    transition =
      shown && hasChanged && isSmall && allowsMotion
        ? { from: startOf(shown, cut.scene, layout), start: performance.now() }
        : null;
    drawn = { camera, key, picture: { layout, pixels, size, dark: store.state.dark } };
    return drawn.picture;
  }

  function draw(): void {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    const [layout, cut] = [layoutNow(), store.highlighted];
    fitSet.ariaDisabled = String(focus === "set");
    layers.element.style.transform = "";
    if (typeof layout === "string" || !cut || !size.width) {
      [drawn, shown] = [null, null];
      layers.paint(null, false);
      setText(note, typeof layout === "string" ? layout : "");
      return;
    }
    const picture = pictureOf(layout, cut);
    const share = transition ? (performance.now() - transition.start) / TRANSITION_TIME : 1;
    if (share >= 1) transition = null;
    shown = transition ? between(transition.from, picture.pixels, layout, share) : picture.pixels;
    const isStale = Boolean(layout.isMember) && layout.isMember !== cut.isMember;
    const isTemporary = store.isMoving || isStale || Boolean(transition);
    layers.paint(transition ? { ...picture, pixels: shown } : picture, isTemporary);
    const thinned = layers.isSample && !isTemporary ? ". Edges thinned" : "";
    const inSight = new Set(
      store.state.selected.length ? layers.dots.map(({ entry }) => entry) : [],
    );
    const nUnseen =
      store.state.selected.length - store.selectedEntries.filter((e) => inSight.has(e)).length;
    const unseen = nUnseen ? `${integer(nUnseen)} selected out of sight. ` : "";
    setLine(note, isStale && !store.isMoving ? LAYING_OUT : unseen + layout.note + thinned);
    stage.ariaBusy = String(isStale || Boolean(transition));
    if (transition) frame = requestAnimationFrame(draw);
  }

  /** Waits for the layout of the set on screen. */
  async function image(): Promise<Drawing> {
    if (!size.width) Object.assign(size, UNSEEN_SIZE);
    for (;;) {
      const [layout, cut] = [layoutNow(), store.highlighted];
      if (!cut || signal.aborted || layout === NO_WORKER) return printedNetwork(store, null);
      if (typeof layout !== "string" && (layout.isMember ?? cut.isMember) === cut.isMember)
        return printedNetwork(store, pictureOf(layout, cut));
      await new Promise((resolve) => setTimeout(resolve, 30));
    }
  }
  store.setLocal({ networks: [...store.state.networks, image] });

  function redraw(): void {
    cancelAnimationFrame(frame);
    stage.ariaBusy = "true";
    // The headline and the table are painted first.
    frame = requestAnimationFrame(() => {
      frame = requestAnimationFrame(draw);
    });
  }

  function move(change: (camera: Camera) => Camera): void {
    if (!drawn) return;
    focus = change(typeof focus === "string" ? drawn.camera : focus);
    layers.element.style.transform = preview(drawn.camera, focus);
    stage.ariaBusy = "true";
    clearTimeout(timer);
    timer = setTimeout(draw, REPAINT_DELAY);
  }

  function zoom(factor: number, at?: Point): void {
    if (!drawn) return;
    const { layout } = drawn.picture;
    const least = fitted(layout, layout.entries, size).zoom;
    const offset = { x: at ? at.x - size.width / 2 : 0, y: at ? at.y - size.height / 2 : 0 };
    move((camera) =>
      magnified(camera, clamp(camera.zoom * factor, least / 2, least * 1000) / camera.zoom, offset),
    );
  }

  function fit(target: "set" | "all"): void {
    focus = target;
    redraw();
  }
  const reset = () =>
    fit(store.network === "region" && !store.state.scene?.coordinates ? "all" : "set");
  attachNavigation(view, stage, {
    dots: () => (layers.element.style.transform ? [] : layers.dots),
    pan: (dx, dy) => move((camera) => panned(camera, dx, dy)),
    zoom,
    reset,
  });

  const choice = (text: string, network: Store["network"], title: string) =>
    button(text, () => store.set({ network }), { title });
  const views = [
    choice("Set", "set", "The members and their closest neighbours"),
    choice("Region", "region", "All that the path reaches"),
  ];
  const fitAll = button("Fit all", () => fit("all"));
  const fitSet = button("Fit set", () => fit("set"), { class: "ppr-if-useful" });
  const size = observeSize(stage, signal, draw);
  let lastSubject = "";
  store.watch(["scene"], signal, () => {
    [drawn, shown, layers.dots] = [null, null, []];
  });
  store.watch(["scene", "network"], signal, () => {
    const isSet = store.network === "set";
    [views[0].ariaPressed, views[1].ariaPressed, fitAll.hidden] = [`${isSet}`, `${!isSet}`, isSet];
    // A new version of the same scene leaves the camera where it is.
    const subject = `${store.state.scene?.id} ${store.network}`;
    if (subject === lastSubject) redraw();
    else reset();
    lastSubject = subject;
  });
  store.watch([...COLOURS, "selected"], signal, redraw);
  store.watchLate(["layout", "setLayout"], signal, redraw);
  store.watch(["moving", "playing"], signal, () => store.isMoving || redraw());
  let painted: Uint8Array | undefined;
  store.watchLate(HIGHLIGHTED, signal, () => {
    // While sliding, the Set view is repainted only when a new layout arrives.
    const isNew = store.highlighted?.isMember !== painted && !store.isMoving;
    if (store.network === "region" || store.comparison || isNew) redraw();
    painted = store.highlighted?.isMember;
  });
  store.watch(["previewBatches"], signal, redraw);
  store.watch(["hover", "hoverLevel"], signal, () => layers.paintHover());
  signal.addEventListener("abort", () => {
    clearTimeout(timer);
    cancelAnimationFrame(frame);
    store.previews?.want(layers, []);
    store.setLocal({ networks: store.state.networks.filter((each) => each !== image) });
  });

  const zooms = [
    button("+", () => zoom(ZOOM_STEP), { "aria-label": "Zoom in on the network", ...REPEATS }),
    button("−", () => zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out of the network", ...REPEATS }),
  ];
  const groups = [
    h("span", { class: "ppr-tools ppr-joined" }, ...views),
    h("span", { class: "ppr-tools" }, fitSet, fitAll, h("span", { class: "ppr-joined" }, ...zooms)),
  ];
  return h(
    "div",
    { class: "ppr-network-panel" },
    h("div", { class: "ppr-heading" }, groups[0], colourChoice(view), groups[1]),
    stage,
    legend,
  );
}
