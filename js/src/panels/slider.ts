/** The eps slider, on the plot's axis, and its play button. */
import { showCut, slideTo, stepFrames } from "../actions";
import { clamp, scale } from "../axes";
import { button, h, observeSize, setAttributes, setText, svg } from "../dom";
import { epsText, significant } from "../format";
import { epsToX, MARGIN } from "../plot/domain";
import type { Point } from "../pointer";
import { type Frame, frameAt } from "../scene";
import { onSlider } from "../sliding";
import { CUT, type View } from "../store";

const PLAY_TIME = 10_000; // ms for the whole path
const SLOWEST_FRAME = 400; // ms

export function sliderPanel(view: View): HTMLElement {
  const { store, signal } = view;
  const filled = h("div", { class: "ppr-filled" }, h("div", { class: "ppr-thumb" }));
  const slider = h("div", {
    class: "ppr-slider",
    role: "slider",
    "aria-label": "eps",
    title: "How far the search spreads from the seeds",
    tabindex: 0,
  });
  slider.append(filled);
  const size = observeSize(slider, signal, () => {});

  function slide(at: Point): void {
    const { scene } = store.state;
    if (!scene) return;
    const x = scale(store.domain(scene).x, [0, size.width]);
    slideTo(store, x.fromPixel(clamp(at.x, 0, size.width)));
  }
  onSlider(store, slider, 20, { slide, step: (steps) => stepFrames(store, steps) });

  const figures = h("span", { class: "ppr-slider-figures" });
  store.watch(CUT, signal, () => {
    const { frame, conductance } = store.cut ?? {};
    if (frame)
      setText(figures, `ε ${epsText(frame.eps)} · conductance ${significant(conductance ?? 0, 2)}`);
  });
  store.watch(["scene", "frame", "zoom"], signal, () => {
    const { scene, frame } = store.state;
    if (!scene || !frame) return;
    const share = scale(store.domain(scene).x, [0, 100]).toPixel(epsToX(frame.eps));
    filled.style.width = `${clamp(share, 0, 100)}%`;
    setAttributes(slider, {
      "aria-valuemin": 0,
      "aria-valuemax": scene.frames.length - 1,
      "aria-valuenow": frameAt(scene, frame.eps),
      "aria-valuetext": epsText(frame.eps),
    });
  });

  const style = `grid-template-columns: ${MARGIN.left}px minmax(0, 1fr) ${MARGIN.right}px`;
  const lead = playButton(view);
  const ends = ["nearer the seeds", "further out"].map((text) =>
    h("span", { "aria-hidden": true }, text),
  );
  const caption = h("div", { class: "ppr-ends" }, ends[0], figures, ends[1]);
  return h("div", { class: "ppr-slider-row", style }, lead, h("div", {}, slider, caption));
}

function playButton({ store, signal }: View): HTMLElement {
  let timer: number | undefined;
  let pausedAt: Frame | null = null;

  function toggle(): void {
    const { scene, frame, playing } = store.state;
    clearInterval(timer);
    store.set({ playing: !playing });
    const resumes = frame === pausedAt;
    pausedAt = playing ? frame : null;
    if (!scene || playing) return;
    store.set({ zoom: store.fullDomain(scene) });
    if (!resumes) showCut(store, scene.frames[0], null);
    const advance = () => {
      if (store.state.playing) stepFrames(store, 1);
      if (store.state.frame === scene.last) store.set({ playing: false });
      if (!store.state.playing) clearInterval(timer);
    };
    timer = setInterval(advance, Math.min(PLAY_TIME / scene.frames.length, SLOWEST_FRAME));
  }

  const icon = svg("path");
  const control = button("", toggle, { class: "ppr-play" });
  control.append(svg("svg", { width: 12, height: 12, "aria-hidden": true }, icon));
  store.watch(["playing"], signal, () => {
    const { playing } = store.state;
    control.ariaLabel = playing ? "Pause" : "Play";
    control.title = playing ? "Pause" : "Play the whole path, from the seeds outwards";
    icon.setAttribute("d", playing ? "M2,1h3v10h-3zM7,1h3v10h-3z" : "M2,0.5L11,6L2,11.5z");
  });
  signal.addEventListener("abort", () => {
    clearInterval(timer);
    if (timer !== undefined) store.setLocal({ playing: false });
  });
  return control;
}
