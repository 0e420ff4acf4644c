/** Putting a drawing on a canvas, or into an SVG for export. */
import { clearCanvas, type Size, svg } from "../dom";
import { weakMemo } from "../memo";
import { outlineOf, spriteOf, stamp, strokeWidthOf } from "./dots";
import type { Dot, Lines } from "./drawing";

export function paintLines(canvas: HTMLCanvasElement, size: Size, groups: Lines[]): void {
  const context = clearCanvas(canvas, size);
  for (const { ends, colour, opacity, width } of groups) {
    // Without a GPU, only lines of one device pixel are quick.
    const isThin = ends.length > 4 * 300;
    context.strokeStyle = colour;
    context.lineWidth = isThin ? width / devicePixelRatio : width;
    context.globalAlpha = Math.min(isThin ? opacity * devicePixelRatio : opacity, 1);
    for (let at = 0; at < ends.length; at += 4) {
      context.beginPath();
      context.moveTo(ends[at], ends[at + 1]);
      context.lineTo(ends[at + 2], ends[at + 3]);
      context.stroke();
    }
  }
}

export function paintDots(canvas: HTMLCanvasElement, size: Size, dots: Dot[]): void {
  const context = clearCanvas(canvas, size);
  const image = new ImageData(Math.max(canvas.width, 1), Math.max(canvas.height, 1));
  const [target, ratio] = [new Int32Array(image.data.buffer), devicePixelRatio];
  const spriteFor = weakMemo(spriteOf);
  for (const { style, x, y } of dots) stamp(target, image, spriteFor(style), x * ratio, y * ratio);
  context.putImageData(image, 0, 0);
}

export function rings(dots: Dot[], entries: number[], kind?: string): SVGElement[] {
  const wanted = new Set(entries);
  return dots
    .filter(({ entry }) => wanted.has(entry))
    .map(({ x, y, style }) => svg("circle", { class: kind, cx: x, cy: y, r: style.radius + 2 }));
}

export function vectorLines({ ends, colour, opacity, width }: Lines): SVGElement {
  const group = svg("g", {
    stroke: colour,
    "stroke-opacity": opacity.toFixed(3),
    "stroke-width": width,
  });
  for (let at = 0; at < ends.length; at += 4) {
    const [x1, y1, x2, y2] = ends.slice(at, at + 4).map((pixel) => pixel.toFixed(1));
    group.append(svg("line", { x1, y1, x2, y2 }));
  }
  return group;
}

export function vectorDot({ x, y, style }: Dot): SVGElement {
  return svg("path", {
    d: outlineOf(style),
    transform: `translate(${x.toFixed(1)},${y.toFixed(1)})`,
    fill: style.fill,
    stroke: style.outline,
    "stroke-width": strokeWidthOf(style),
    opacity: style.opacity,
  });
}
