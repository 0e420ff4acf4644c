/** The plot and the strip as an image that stands alone. */
import type { Legend } from "../colours";
import { setAttributes, svg } from "../dom";
import { significant } from "../format";
import { MARGIN } from "../plot/domain";

const STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"],
  ...["stroke-linejoin", "opacity", "paint-order", "font-family", "font-size", "font-weight"],
  ...["visibility", "display"],
];
const LEGEND_HEIGHT = 26;
const PNG_SCALE = 3;

/** A copy with its styles written out, since neither the style sheet nor the theme goes along. */
function frozen(original: SVGSVGElement): SVGSVGElement {
  const copy = original.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll("*")];
  [original, ...original.querySelectorAll("*")].forEach((element, at) => {
    const style = getComputedStyle(element);
    setAttributes(copies[at], { class: undefined, style: undefined, "clip-path": undefined });
    for (const name of STYLES) copies[at].setAttribute(name, style.getPropertyValue(name));
  });
  return copy;
}

function legendRow(legend: Legend, style: CSSStyleDeclaration): SVGElement {
  const font = { "font-family": style.fontFamily, "font-size": 12, fill: style.color };
  const row = svg("g", font);
  let x = MARGIN.left;
  const write = (text: string) => {
    row.append(svg("text", { x, y: 17 }, text));
    x += 7 * text.length + 10;
  };
  const paint = (colours: string[], width: number) => {
    for (const fill of colours) {
      row.append(svg("rect", { x, y: 8, width, height: 10, fill }));
      x += width;
    }
    x += 5;
  };
  write(legend.title);
  if ("groups" in legend) {
    for (const { name, colour } of legend.groups) {
      paint([colour], 10);
      write(name);
    }
  } else {
    write(significant(legend.low, 2));
    paint(legend.ramp, 6);
    write(significant(legend.high, 2));
  }
  return row;
}

export function svgImage(figure: HTMLElement, legend: Legend, paper: string): Blob {
  const outer = figure.getBoundingClientRect();
  const top =
    (figure.querySelector(".ppr-plot") ?? figure).getBoundingClientRect().top - LEGEND_HEIGHT;
  const [width, height] = [Math.round(outer.width), Math.round(outer.bottom - top)];
  const image = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  image.append(
    svg("rect", { width, height, fill: paper }),
    legendRow(legend, getComputedStyle(figure)),
  );
  const layers = figure.querySelectorAll<SVGSVGElement>("div > svg:not(.ppr-hover-layer)");
  for (const layer of layers) {
    const box = layer.getBoundingClientRect();
    const place = {
      x: box.left - outer.left,
      y: box.top - top,
      width: box.width,
      height: box.height,
    };
    image.append(setAttributes(frozen(layer), place));
  }
  // XML has no way to hold the control characters that a label may.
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
