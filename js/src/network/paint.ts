/** Painting the network. Both functions take positions in pixels, x and y by turns. */
import { clamp } from "../axes";
import { type Colouring, inks } from "../colours";
import type { Cut } from "../cut";
import type { Size } from "../dom";
import type { Scene } from "../scene";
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

/** Returns a function that stamps a dot: quicker than filling a circle each time. */
function stamp(
  context: CanvasRenderingContext2D,
  pixels: Float32Array,
  radius: number,
  fill: string,
  outline?: string,
) {
  const half = Math.ceil(radius + 1);
  const side = Math.ceil(2 * half * devicePixelRatio);
  const sprite = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const pen = sprite.getContext("2d") as CanvasRenderingContext2D;
  pen.arc(side / 2, side / 2, radius * devicePixelRatio, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: outline ?? "transparent" });
  pen.lineWidth = Math.min(radius / 3.5, 1) * devicePixelRatio;
  pen.fill();
  pen.stroke();
  const width = side / devicePixelRatio;
  const snap = (at: number) => Math.round((at - width / 2) * devicePixelRatio) / devicePixelRatio;
  return (entry: number) =>
    context.drawImage(sprite, snap(pixels[2 * entry]), snap(pixels[2 * entry + 1]), width, width);
}

/** Every edge and node, faint. It does not change with eps. */
export function paintGround(canvas: HTMLCanvasElement, scene: Scene, picture: Picture): void {
  const { region, pixels, size, radius, dark } = picture;
  const context = cleared(canvas, size);
  const { faint } = inks(dark);
  const edges = Array.from(
    { length: Math.ceil(region.nEdges / region.stride) },
    (_, at) => at * region.stride,
  );
  Object.assign(context, { strokeStyle: faint, lineWidth: 1 / devicePixelRatio });
  context.globalAlpha = clamp(25 / Math.sqrt(edges.length), 0.08, 0.8);
  strokeEdges(context, scene, pixels, edges);
  const dot = stamp(context, pixels, 0.65 * radius, faint);
  for (let entry = 0; entry < region.nNodes; entry++) dot(entry);
}

/** The cut edges, the nodes that have a value, and the seeds. */
export function paintCut(
  canvas: HTMLCanvasElement,
  cut: Cut,
  colouring: Colouring,
  picture: Picture,
  isMoving: boolean,
): void {
  const { scene, frame, rank } = cut;
  const { region, pixels, size, radius, dark } = picture;
  const context = cleared(canvas, size);
  const { ink, paper } = inks(dark);

  const crossing: number[] = [];
  for (let edge = 0; edge < region.nEdges; edge++) {
    if (rank[scene.earlier[edge]] < cut.size !== rank[scene.later[edge]] < cut.size)
      crossing.push(edge);
  }
  const stride = Math.ceil(crossing.length / MOST_CUT_EDGES[isMoving ? "moving" : "still"]);
  const edges = crossing.filter((edge) => edge % stride === 0);
  Object.assign(context, {
    strokeStyle: ink,
    lineWidth: edges.length > 100 ? 1 / devicePixelRatio : 1.4,
  });
  context.globalAlpha = clamp(7 / Math.sqrt(edges.length), 0.04, 0.9);
  strokeEdges(context, scene, pixels, edges);

  const dots = new Map<number, (entry: number) => void>();
  for (let at = frame.order.length - 1; at >= 0; at--) {
    const entry = frame.order[at];
    if (entry >= region.nNodes) continue;
    const shade = colouring.shadeOf(entry, frame.values[entry]);
    const isMember = at < cut.size;
    const key = 2 * shade + Number(isMember);
    if (!dots.has(key)) {
      const [r, outline] = isMember ? [radius, ink] : [0.75 * radius, undefined];
      dots.set(key, stamp(context, pixels, r, colouring.palette[shade], outline));
    }
    dots.get(key)?.(entry);
  }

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
