/** A card's drawing: its seeds and the nodes that connect them, each as its name. */
import { setAttributes, svg, textWidth } from "../dom";
import { shortened } from "../format";
import { grow, type Node } from "../network/forces";
import { spread } from "../network/spread";
import type { CardDrawing } from "../protocol";

const [WIDTH, HEIGHT, FONT_SIZE, LINE, GAP] = [320, 170, 11, 15, 5];
const FULLEST = 0.5; // the share of the drawing that names may cover

/** Moves each name in turn to the free place nearest its point, if there is one. */
function withoutOverlap(points: Node[], widths: number[], room: Node): Node[] {
  const placed: Node[] = [];
  for (const [at, point] of points.entries()) {
    const isFree = (x: number, y: number) =>
      placed.every(
        (other, of) =>
          Math.abs(other.y - y) >= LINE + GAP ||
          Math.abs(other.x - x) >= (widths[at] + widths[of]) / 2 + GAP,
      );
    let [best, least] = [point, Infinity];
    for (let y = LINE / 2 + 2; y <= room.y - LINE / 2; y += (LINE + GAP) / 2) {
      for (let x = widths[at] / 2; x <= room.x - widths[at] / 2; x += GAP) {
        const distance = Math.hypot(x - point.x, y - point.y);
        if (distance < least && isFree(x, y)) [best, least] = [{ x, y }, distance];
      }
    }
    placed.push(best);
  }
  return placed;
}

export function draw(picture: SVGElement, { names, nSeeds, ends }: CardDrawing): void {
  const longest = names.length > 8 ? 10 : 18;
  const texts = names.map((name, at) => (at < nSeeds ? "★" : "") + shortened(name, longest));
  const widths = texts.map((text, at) => textWidth(text, FONT_SIZE, at < nSeeds ? 600 : 400) + 6);
  const area = widths.reduce((sum, width) => sum + (width + GAP) * (LINE + GAP), 0);
  const zoom = Math.max(Math.sqrt(area / (FULLEST * WIDTH * HEIGHT)), 1);
  const room = { x: zoom * WIDTH, y: zoom * HEIGHT };
  const nodes = names.map(() => ({ x: Number.NaN, y: Number.NaN }));
  grow(nodes, Uint32Array.from(ends), 0.02);
  // `spread` fills a radius of √n. A few names keep to the middle.
  const scale = (zoom * Math.min(40 + 4 * names.length, 85)) / Math.sqrt(names.length);
  const points = spread(nodes, []).map(({ x, y }) => ({
    x: room.x / 2 + 1.2 * scale * x,
    y: room.y / 2 + 0.9 * scale * y,
  }));
  const places = withoutOverlap(points, widths, room);
  const d = ends.map((end, at) => `${at % 2 ? "L" : "M"}${places[end].x},${places[end].y}`);
  const marks = places.map(({ x, y }, at) =>
    svg(
      "g",
      { class: at < nSeeds ? "ppr-star" : undefined, "font-size": FONT_SIZE },
      svg("title", {}, names[at]),
      svg("rect", { x: x - widths[at] / 2, y: y - LINE / 2, width: widths[at], height: LINE }),
      svg("text", { x, y }, texts[at]),
    ),
  );
  setAttributes(picture, { viewBox: `0 0 ${room.x} ${room.y}` });
  picture.append(svg("path", { class: "ppr-ties", d: d.join("") }), ...marks);
}
