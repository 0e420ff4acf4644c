/** Exporting the plot and the network as self-contained SVG and PNG images. */
import { extent, type Theme } from "../colours";
import { FONT, setAttributes, svg, textWidth } from "../dom";
import { outlineOf } from "../network/dots";
import type { Drawing, LegendItem } from "./drawing";

const STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"],
  ...["stroke-linejoin", "opacity", "paint-order", "font-family", "font-size", "font-weight"],
  ...["visibility", "display", "image-rendering"],
];
const LAYERS = "div > svg:not(.ppr-hover-layer), div > canvas";
const [MARGIN, ROW, FONT_SIZE] = [14, 20, 12]; // px
const MARK_WIDTHS = {
  ramp: 64,
  thick: 20,
  thin: 20,
  dotted: 20,
  dashed: 20,
  swatch: 10,
  star: 14,
  dot: 10,
  ring: 10,
};
const PNG_SCALE = 3;

/** Copies an SVG with its computed styles as attributes, since an export has no style sheet. */
export function styledCopy(original: SVGSVGElement): SVGSVGElement {
  const copy = original.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll("*")];
  [original, ...original.querySelectorAll("*")].forEach((element, at) => {
    const style = getComputedStyle(element);
    setAttributes(copies[at], { class: undefined, style: undefined, "clip-path": undefined });
    for (const name of STYLES) copies[at].setAttribute(name, style.getPropertyValue(name));
  });
  for (const tooltip of copy.querySelectorAll("title")) tooltip.remove();
  return copy;
}

/** Merges an element's layers into one SVG, placed as on screen. Canvases become images. */
export function flattened(figure: HTMLElement): SVGSVGElement {
  const layers = [...figure.querySelectorAll<SVGSVGElement | HTMLCanvasElement>(LAYERS)];
  const boxes = layers.map((layer) => layer.getBoundingClientRect());
  const [[left, right], [top, bottom]] = [
    extent(boxes.flatMap((box) => (box.width ? [box.left, box.right] : []))),
    extent(boxes.flatMap((box) => (box.width ? [box.top, box.bottom] : []))),
  ];
  const parts = layers.flatMap((layer, at) => {
    const { x, y, width, height } = boxes[at];
    if (!width) return [];
    const copy =
      layer instanceof HTMLCanvasElement
        ? svg("image", {
            href: layer.toDataURL(),
            preserveAspectRatio: "none",
            opacity: getComputedStyle(layer).opacity,
          })
        : styledCopy(layer);
    return [setAttributes(copy, { x: x - left, y: y - top, width, height })];
  });
  return svg(
    "svg",
    { width: Math.round(right - left), height: Math.round(bottom - top) },
    ...parts,
  );
}

/** A legend's mark, which starts at the origin and is centred on the x axis. */
function markOf({ mark, colours = [] }: LegendItem): SVGElement[] {
  if (!mark) return [];
  const [width, [colour]] = [MARK_WIDTHS[mark], colours];
  if (mark === "ramp" || mark === "swatch") {
    // Each step runs to the end, under the next, so that no seam shows between them.
    return colours.map((fill, at) => {
      const x = (at * width) / colours.length;
      return svg("rect", { x, y: -5, width: width - x, height: 10, fill });
    });
  }
  if (mark === "star" || mark === "dot" || mark === "ring") {
    const d = outlineOf({ radius: width / 2, fill: colour, isStar: mark === "star" });
    const paint = mark === "ring" ? { fill: "none", stroke: colour } : { fill: colour };
    return [svg("path", { d, transform: `translate(${width / 2})`, ...paint })];
  }
  const dashes = mark === "dotted" ? "1.5 2.5" : mark === "dashed" ? "3 2" : undefined;
  const style = { "stroke-width": mark === "thick" ? 2.2 : 1.2, "stroke-dasharray": dashes };
  return [svg("path", { d: `M0,0H${width}`, stroke: colour, ...style })];
}

/** Draws the legend, wrapped to the width `room`. Returns it with its height. */
function legendRows(items: LegendItem[], room: number, fill: string): [SVGElement, number] {
  const rows = svg("g", { "font-family": FONT, "font-size": FONT_SIZE, fill });
  let [x, y] = [0, ROW / 2];
  for (const item of items) {
    const { before, mark, text } = item;
    const markAt = before ? textWidth(before, FONT_SIZE) + 5 : 0;
    const textAt = markAt + (mark ? MARK_WIDTHS[mark] + 5 : 0);
    const length = textAt + textWidth(text, FONT_SIZE);
    if (x && x + length > room) [x, y] = [0, y + ROW];
    rows.append(
      ...(before ? [svg("text", { x, y: y + 4 }, before)] : []),
      svg("g", { transform: `translate(${x + markAt},${y})` }, ...markOf(item)),
      svg("text", { x: x + textAt, y: y + 4 }, text),
    );
    x += length + 18;
  }
  return [rows, y + ROW / 2];
}

/** The drawing, with its legend below it. */
export function svgImage({ content, legend }: Drawing, { ink, paper }: Theme): Blob {
  const [inner, top] = [content.width.baseVal.value, content.height.baseVal.value + MARGIN + 8];
  const [key, keyHeight] = legendRows(legend, inner, ink);
  const [width, height] = [inner + 2 * MARGIN, top + keyHeight + MARGIN];
  const image = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  image.append(
    svg("rect", { width, height, fill: paper }),
    setAttributes(content, { x: MARGIN, y: MARGIN }),
    setAttributes(key, { transform: `translate(${MARGIN},${top})` }),
  );
  // A label may hold control characters, which XML cannot.
  const text = new XMLSerializer()
    .serializeToString(image)
    .replace(/(?![\t\n\r])\p{Cc}/gu, "\ufffd");
  return new Blob([text], { type: "image/svg+xml" });
}

export async function pngImage(source: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(source);
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
