/** The levels' labels, at the plot's right edge. Each is a button that goes to its level. */
import { showLevel } from "../actions";
import { clamp } from "../axes";
import { svg, textWidth } from "../dom";
import { shortened } from "../format";
import { epsToX } from "../plot/domain";
import type { Geometry } from "../plot/layers";
import { MAX_PIXELATED } from "../previews/box";
import type { Store } from "../store";
import { type Band, bandText, sizeText } from "./bands";

const [ROW, FONT_SIZE, THUMBNAIL] = [19, 12, 16]; // px
const MOST_WIDTH = 0.42; // of the plot's

/** The pixels of the top, the middle and the bottom of a band's lines, apart from a few strays. */
function extentOf({ scene, x, y }: Geometry, { entries }: Band): number[] {
  const { values } =
    scene.frames.findLast(({ eps }) => epsToX(eps) <= x.domain[1] + 1e-9) ?? scene.frames[0];
  const sorted = Float32Array.from(entries, (entry) => values[entry] ?? 0).sort();
  return [0.95, 0.5, 0.05].map((share) => {
    const value = sorted[Math.round(share * (sorted.length - 1))] ?? 0;
    return clamp(y.toPixel(Math.log10(value)), y.range[1], y.range[0]);
  });
}

/** As near to the wanted places as they can be, in order and a row apart. */
export function spread(wanted: number[], top: number, bottom: number): number[] {
  const runs: { start: number; n: number }[] = [];
  for (const place of wanted) {
    let run = { start: place, n: 1 };
    for (const last of runs.toReversed()) {
      if (last.start + last.n * ROW <= run.start) break;
      const n = last.n + run.n;
      run = { start: (last.start * last.n + (run.start - last.n * ROW) * run.n) / n, n };
      runs.pop();
    }
    runs.push(run);
  }
  return runs
    .flatMap(({ start, n }) => Array.from({ length: n }, (_, at) => start + at * ROW))
    .map((place, at) => clamp(place, top + at * ROW, bottom - (wanted.length - 1 - at) * ROW));
}

function fitted(text: string, room: number): string {
  let letters = [...text].length;
  while (letters > 1 && textWidth(shortened(text, letters), FONT_SIZE) > room) letters--;
  return letters > 4 || letters === text.length ? shortened(text, letters) : "";
}

/** Returns the labels, and how far they reach into the plot. */
export function levelLabels(plot: Geometry, store: Store): [SVGElement[], number] {
  const [{ previews }, { x, y }] = [store, plot];
  // Where nothing stands out from chance, names would suggest communities that are not there.
  const isNone = store.bands.every(({ verdict }) => verdict === "none");
  const bands = store.bands.filter(({ isAnswer }) => isAnswer || !isNone);
  const { palette } = store.levelColours(plot.scene);
  const extents = bands.map((band) => extentOf(plot, band));
  const places = spread(
    extents.map(([, middle]) => middle),
    y.range[1] + ROW / 2,
    y.range[0] - ROW / 2,
  );
  const [right, room] = [x.range[1] - 8, MOST_WIDTH * (x.range[1] - x.range[0])];
  let widest = 0;
  const labels = bands.map((band, place) => {
    const [[top, middle, bottom], cy] = [extents[place], places[place]];
    const [at, size] = [store.bands.indexOf(band), sizeText(band)];
    const { text, typical, areLabels } = band.joiners;
    const sizeWidth = textWidth(size, FONT_SIZE, 700) + 5;
    const images = (isNone ? [] : typical)
      .map((node) => previews?.get(node))
      .filter((each) => each?.image);
    images.splice(Math.min(3, Math.max((room - sizeWidth - 60) / (THUMBNAIL + 1), 0)));
    const who = areLabels ? (images.length ? "" : (previews?.get(typical[0])?.text ?? text)) : text;
    const imagesWidth = images.length * (THUMBNAIL + 1);
    const words = fitted(
      isNone ? "no community" : `${at ? "+ " : ""}${who}`,
      room - sizeWidth - imagesWidth - 14,
    );
    const width = 14 + sizeWidth + textWidth(words, FONT_SIZE) + imagesWidth;
    const left = right - width;
    widest = Math.max(widest, width + 8);
    const label = svg(
      "g",
      {
        class: "ppr-band",
        role: "button",
        tabindex: -1,
        "aria-label": bandText(band, at),
        "data-edge": band.hasEdge,
        "data-level": at,
        color: palette[at + 1],
      },
      svg("title", {}, bandText(band, at)),
      svg("path", { d: `M${right},${cy}L${right + 11},${middle}` }),
      svg("path", { class: "ppr-extent", d: `M${right + 12},${top - 1}V${bottom + 1}` }),
      svg("rect", { x: left, y: cy - ROW / 2 + 1, width, height: ROW - 2, rx: 4 }),
      svg("text", { x: left + 6, y: cy + 4, "font-weight": 700 }, size),
      svg("text", { x: left + 6 + sizeWidth, y: cy + 4 }, words),
      ...images.map((each, n) =>
        svg("image", {
          href: each?.image,
          class: (each?.side ?? 0) <= MAX_PIXELATED ? "ppr-pixelated" : undefined,
          ...{ x: right - 4 - imagesWidth + n * (THUMBNAIL + 1), y: cy - THUMBNAIL / 2 },
          ...{ width: THUMBNAIL, height: THUMBNAIL },
        }),
      ),
    );
    // The plot below would take the press for a click on a line.
    for (const type of ["pointerdown", "pointermove", "dblclick"])
      label.addEventListener(type, (e) => e.stopPropagation());
    return pointsAtLevel(label, store, at);
  });
  return [labels, widest];
}

/** Hovering over the element lights a level's joiners, and a click goes to the level. */
export function pointsAtLevel<E extends Element>(element: E, store: Store, at: number): E {
  element.addEventListener("pointerenter", () => store.set({ hoverLevel: at, hover: null }));
  element.addEventListener("pointerleave", () => store.set({ hoverLevel: null }));
  element.addEventListener("click", () => showLevel(store, at));
  return element;
}
