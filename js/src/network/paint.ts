/** Putting a drawing on a canvas, or into an SVG for export. */
import { cleared, type Size, svg } from "../dom";
import { Dots, outlineOf, spriteOf, strokeWidthOf } from "./dots";
import type { Dot, Lines } from "./drawing";

export function paintLines(canvas: HTMLCanvasElement, size: Size, groups: Lines[]): void {
  const context = cleared(canvas, size);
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
  const context = cleared(canvas, size);
  const sheet = new Dots(canvas);
  const sprites = new Map(
    [...new Set(dots.map(({ look }) => look))].map((look) => [look, spriteOf(look)]),
  );
  for (const { look, x, y } of dots) sheet.stamp(sprites.get(look) ?? spriteOf(look), x, y);
  context.putImageData(sheet.image, 0, 0);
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

export function vectorDot({ x, y, look }: Dot): SVGElement {
  return svg("path", {
    d: outlineOf(look),
    transform: `translate(${x.toFixed(1)},${y.toFixed(1)})`,
    fill: look.fill,
    stroke: look.outline,
    "stroke-width": strokeWidthOf(look),
    opacity: look.opacity,
  });
}
