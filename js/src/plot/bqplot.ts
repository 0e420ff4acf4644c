/**
 * Hosting the bqplot figure. This is the only module that reaches past anywidget's interface, to
 * the widget manager's `create_view` and the Backbone models of bqplot.
 */
import type { AnyModel } from "@anywidget/types";
import type { Canvas } from "./canvas";
import { plainCanvas } from "./plain";
import type { Stroke } from "./strokes";

interface Model {
  get(name: "marks"): Model[];
  get(name: "scales"): Record<"x" | "y", Model>;
  state_change: Promise<unknown>;
  once(event: string, listener: () => void): void;
  off(): void;
  /** Unlike `set`, leaves nothing waiting to be sent to Python. */
  set_state(state: Record<string, unknown>): void;
}

interface FigureView {
  el: HTMLElement;
  trigger(event: string): void;
  remove(): void;
}

interface Manager {
  get_model(id: string): Promise<Model>;
  create_view(model: Model): Promise<FigureView>;
}

const BQPLOT_TIMEOUT = 1200; // ms: a host may wait for ever on a script that it cannot fetch

// Views of one widget share the marks, which need filling only once.
const painted = new WeakMap<Model, Stroke[]>();

/** If bqplot fails or is slow to load, plain SVG is shown until bqplot has drawn a line. */
export async function bqplotCanvas(
  model: AnyModel,
  box: HTMLElement,
  signal: AbortSignal,
): Promise<Canvas> {
  let picture: Parameters<Canvas> | undefined;
  let paintBqplot: Canvas | undefined;
  let plain: { paint: Canvas; root: Element } | undefined;
  let hasDrawn = false;

  function fallBack(): void {
    if (plain || hasDrawn || signal.aborted) return;
    const spare = document.createElement("div");
    plain = { paint: plainCanvas(spare), root: spare.children[0] };
    box.prepend(plain.root);
    if (picture) plain.paint(...picture);
  }

  async function mountBqplot(): Promise<void> {
    const manager = model.widget_manager as unknown as Manager | undefined;
    const id = model.get("_figure")?.replace("IPY_MODEL_", "");
    if (!id || !manager?.create_view) return fallBack();
    const figure = await manager.get_model(id);
    const paint = painter(figure);
    const view = await manager.create_view(figure);
    if (signal.aborted) return view.remove();
    const observer = new MutationObserver(() => {
      if (!view.el.querySelector('path[d*="L"]')) return;
      observer.disconnect();
      plain?.root.remove();
      [hasDrawn, plain] = [true, undefined];
    });
    observer.observe(view.el, { subtree: true, childList: true, attributeFilter: ["d"] });
    signal.addEventListener("abort", () => view.remove());
    if (picture) paint(...picture);
    paintBqplot = paint;
    box.append(view.el);
    // Display it after the marks are filled, so that bqplot draws them only once.
    setTimeout(() => view.trigger("displayed"));
  }

  mountBqplot().catch((reason) => {
    console.warn("pprwidget: this host cannot show bqplot, so the plot is plain SVG.", reason);
    fallBack();
  });
  return (...next) => {
    if (!picture) setTimeout(fallBack, BQPLOT_TIMEOUT);
    picture = next;
    plain?.paint(...next);
    paintBqplot?.(...next);
  };
}

/** Drops the lines of a widget that is closing. */
export async function emptyFigure(model: AnyModel): Promise<void> {
  const manager = model.widget_manager as unknown as Manager | undefined;
  const id = model.get("_figure")?.replace("IPY_MODEL_", "");
  const figure = id && manager?.create_view && (await manager.get_model(id).catch(() => null));
  if (!figure || !painted.delete(figure)) return;
  const marks = figure.get("marks");
  for (const mark of marks) {
    mark.set_state({ x: new Float64Array(), y: new Float64Array() });
    mark.set_state({ visible: false }); // or it would remember the lines as its previous values
  }
  // bqplot's removed views, with all their points, stay among the listeners of these models.
  for (const part of [figure, ...marks, ...Object.values(marks[0].get("scales"))]) {
    part.once("destroy", () => {
      part.off();
      part.state_change = Promise.resolve(); // it resolves to the latest view
    });
  }
}

function painter(figure: Model): Canvas {
  const marks = figure.get("marks");
  const scales = marks[0].get("scales");
  return (strokes, domain) => {
    if (painted.get(figure) === strokes) return;
    painted.set(figure, strokes);
    // Every change of a scale redraws every mark, so they are emptied first.
    for (const mark of marks) mark.set_state({ x: new Float64Array(), y: new Float64Array() });
    for (const axis of ["x", "y"] as const) {
      scales[axis].set_state({ min: 10 ** domain[axis][0], max: 10 ** domain[axis][1] });
    }
    strokes.forEach(({ points, colour, width }, at) => {
      const [x, y] = [0, 1].map((offset) =>
        Float64Array.from({ length: points.length / 2 }, (_, n) => 10 ** points[2 * n + offset]),
      );
      marks[at].set_state({ colors: [colour], stroke_width: width });
      marks[at].set_state({ x, y });
    });
  };
}
