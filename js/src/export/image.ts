/** Exporting the plot and the network as self-contained SVG and PNG images. */
import { extent, type Legend, type Theme } from "../colours";
import { FONT, setAttributes, svg, textWidth } from "../dom";
import { significant } from "../format";

const STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"],
  ...["stroke-linejoin", "opacity", "paint-order", "font-family", "font-size", "font-weight"],
  ...["visibility", "display"],
];
const LAYERS = "div > svg:not(.ppr-hover-layer), div > canvas";
const [INDENT, ROW] = [8, 18]; // px, of the legend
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
        ? svg("image", { href: layer.toDataURL(), preserveAspectRatio: "none" })
        : styledCopy(layer);
    return [setAttributes(copy, { x: x - left, y: y - top, width, height })];
  });
  return svg(
    "svg",
    { width: Math.round(right - left), height: Math.round(bottom - top) },
    ...parts,
  );
}

/** Draws the legend, wrapped to the width `room`. Returns it with its height. */
function legendRows(legend: Legend, room: number, fill: string): [SVGElement, number] {
  const rows = svg("g", { "font-family": FONT, "font-size": 12, fill });
  let [x, y] = [INDENT, 0];
  const add = (colours: string[], width: number, text: string) => {
    const length = colours.length * width + 4 + textWidth(text, 12);
    if (x > INDENT && x + length > room) [x, y] = [INDENT, y + ROW];
    colours.forEach((fill, at) => {
      rows.append(svg("rect", { x: x + at * width, y: y + 8, width, height: 10, fill }));
    });
    rows.append(svg("text", { x: x + colours.length * width + 4, y: y + 17 }, text));
    x += length + 8;
  };
  add([], 0, legend.title);
  if ("groups" in legend) {
    for (const { name, colour } of legend.groups) add([colour], 10, name);
  } else {
    add([], 0, significant(legend.low, 2));
    add(legend.ramp, 6, significant(legend.high, 2));
  }
  return [rows, y + ROW + 8];
}

export function svgImage(content: SVGSVGElement, legend: Legend, { ink, paper }: Theme): Blob {
  const width = content.width.baseVal.value;
  const [key, top] = legendRows(legend, width, ink);
  const height = top + content.height.baseVal.value;
  const image = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  image.append(
    svg("rect", { width, height, fill: paper }),
    key,
    setAttributes(content, { y: top }),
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
