/** Painting the network. Positions are in pixels, x and y by turns. */
import { clamp } from "../axes";
import { type Colouring, inks } from "../colours";
import type { Cut } from "../cut";
import type { Size } from "../dom";
import type { Scene } from "../scene";
import { Dots, spriteOf } from "./dots";
import type { Region } from "./region";

export interface Picture {
  region: Region;
  pixels: Float32Array;
  size: Size;
  radius: number;
  dark: boolean;
}

// Without a GPU, one long path costs far more than many short ones.
const LINES_A_PATH = 64;
const MOST_CUT_EDGES = { moving: 600, still: 20_000 };

function cleared(canvas: HTMLCanvasElement, { width, height }: Size): CanvasRenderingContext2D {
  const [across, down] = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

function strokeEdges(
  context: CanvasRenderingContext2D,
  { earlier, later }: Scene,
  pixels: Float32Array,
  edges: number[],
): void {
  for (let start = 0; start < edges.length; start += LINES_A_PATH) {
    context.beginPath();
    for (const edge of edges.slice(start, start + LINES_A_PATH)) {
      const [a, b] = [2 * earlier[edge], 2 * later[edge]];
      if (Number.isNaN(pixels[a] + pixels[b])) continue;
      context.moveTo(pixels[a], pixels[a + 1]);
      context.lineTo(pixels[b], pixels[b + 1]);
    }
    context.stroke();
  }
  context.globalAlpha = 1;
}

/** Every edge, faint. It does not change with eps. */
export function paintGround(canvas: HTMLCanvasElement, scene: Scene, picture: Picture): void {
  const { region, pixels, size, dark } = picture;
  const context = cleared(canvas, size);
  const length = Math.ceil(region.nEdges / region.stride);
  const edges = Array.from({ length }, (_, at) => at * region.stride);
  Object.assign(context, { strokeStyle: inks(dark).faint, lineWidth: 1 / devicePixelRatio });
  context.globalAlpha = clamp(25 / Math.sqrt(edges.length), 0.08, 0.8);
  strokeEdges(context, scene, pixels, edges);
}

export function paintCutEdges(
  canvas: HTMLCanvasElement,
  cut: Cut,
  picture: Picture,
  isMoving: boolean,
): void {
  const { scene, rank } = cut;
  const { region, pixels, size, dark } = picture;
  const context = cleared(canvas, size);
  const crossing: number[] = [];
  for (let edge = 0; edge < region.nEdges; edge++) {
    const isInside = rank[scene.earlier[edge]] < cut.size;
    if (isInside !== rank[scene.later[edge]] < cut.size) crossing.push(edge);
  }
  const stride = Math.ceil(crossing.length / MOST_CUT_EDGES[isMoving ? "moving" : "still"]);
  const edges = crossing.filter((edge) => edge % stride === 0);
  context.strokeStyle = inks(dark).ink;
  context.lineWidth = edges.length > 100 ? 1 / devicePixelRatio : 1.4;
  context.globalAlpha = clamp(7 / Math.sqrt(edges.length), 0.04, 0.9);
  strokeEdges(context, scene, pixels, edges);
}

/** Faint until reached, outlined if in the set, and starred if a seed. */
export function paintNodes(
  canvas: HTMLCanvasElement,
  cut: Cut,
  colouring: Colouring,
  picture: Picture,
): void {
  const { scene, frame } = cut;
  const { region, pixels, size, radius, dark } = picture;
  const context = cleared(canvas, size);
  const { ink, faint, paper } = inks(dark);
  const dots = new Dots(canvas);
  const shadeOf = colouring.shader(frame.values);
  const unreached = spriteOf({ radius: 0.6 * radius, fill: faint });
  const outside = colouring.palette.map((fill) =>
    spriteOf({ radius: 0.75 * radius, fill, opacity: 0.7 }),
  );
  const inside = colouring.palette.map((fill) => spriteOf({ radius, fill, outline: ink }));
  for (let entry = frame.order.length; entry < region.nNodes; entry++) {
    dots.stamp(unreached, pixels[2 * entry], pixels[2 * entry + 1]);
  }
  for (let rank = frame.order.length - 1; rank >= 0; rank--) {
    const entry = frame.order[rank];
    if (entry >= region.nNodes) continue;
    const sprite = (rank < cut.size ? inside : outside)[shadeOf(entry)];
    dots.stamp(sprite, pixels[2 * entry], pixels[2 * entry + 1]);
  }
  context.putImageData(dots.image, 0, 0);

  Object.assign(context, { fillStyle: ink, strokeStyle: paper, lineWidth: 1 });
  for (const seed of scene.seeds.filter((entry) => entry < region.nNodes)) {
    context.beginPath();
    for (let corner = 0; corner < 10; corner++) {
      const [angle, reach] = [(corner * Math.PI) / 5, corner % 2 ? 3.8 : 9];
      context.lineTo(
        pixels[2 * seed] + reach * Math.sin(angle),
        pixels[2 * seed + 1] - reach * Math.cos(angle),
      );
    }
    context.closePath();
    context.fill();
    context.stroke();
  }
}
