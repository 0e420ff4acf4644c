/** From the layout's coordinates to pixels. */
import { clamp } from "../axes";
import { extent } from "../colours";
import type { Size } from "../dom";
import type { Point } from "../pointer";
import type { Scene } from "../scene";
import type { Layout } from "./region";

export const PADDING = 18; // px
const MAX_STRETCH = 3; // how far a layout may be distorted to fill the panel

export interface Camera {
  /** The point of the layout that is in the middle. */
  x: number;
  y: number;
  /** Vertical pixels for each unit of the layout. Horizontally it is `zoom * stretch`. */
  zoom: number;
  stretch: number;
}

/** A camera in which the entries fill this share of the width and the height. */
export function fitted(
  { points, isMap }: Layout,
  entries: number[],
  size: Size,
  share = 1,
): Camera {
  const [x, y] = [0, 1].map((axis) => extent(entries.map((entry) => points[2 * entry + axis])));
  const zoomX = (size.width - 2 * PADDING) / (x[1] - x[0]);
  const zoomY = (size.height - 2 * PADDING) / (y[1] - y[0]);
  const stretch = isMap ? 1 : clamp(zoomX / zoomY || 1, 1 / MAX_STRETCH, MAX_STRETCH);
  const zoom = share * Math.min(zoomX / stretch, zoomY);
  const middle = { x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2 };
  return { ...middle, zoom: Number.isFinite(zoom) ? zoom : 1, stretch };
}

/** Returns each entry's pixel, with x and y interleaved. The layout's y axis points up. */
export function project({ entries, points }: Layout, nNodes: number, camera: Camera, size: Size) {
  const pixels = new Float32Array(2 * nNodes).fill(Number.NaN);
  for (const entry of entries) {
    const at = 2 * entry;
    pixels[at] = size.width / 2 + (points[at] - camera.x) * camera.zoom * camera.stretch;
    pixels[at + 1] = size.height / 2 - (points[at + 1] - camera.y) * camera.zoom;
  }
  return pixels;
}

/** The start of a transition: nodes stay as shown, and a new one starts on a shown neighbour. */
export function startOf(shown: Float32Array, { earlier, later }: Scene, { edges }: Layout) {
  const start = shown.slice();
  const follow = (at: number, leader: number) => {
    if (Number.isNaN(start[at])) start.set(shown.subarray(leader, leader + 2), at);
  };
  for (const edge of edges) {
    follow(2 * earlier[edge], 2 * later[edge]);
    follow(2 * later[edge], 2 * earlier[edge]);
  }
  return start;
}

/** Interpolates between two sets of pixels, easing out. */
export function between(from: Float32Array, to: Float32Array, { entries }: Layout, share: number) {
  const [pixels, left] = [to.slice(), (1 - share) ** 3];
  for (const entry of entries) {
    for (const at of [2 * entry, 2 * entry + 1]) pixels[at] += left * (from[at] - to[at] || 0);
  }
  return pixels;
}

export function panned(camera: Camera, dx: number, dy: number): Camera {
  const { x, y, zoom, stretch } = camera;
  return { ...camera, x: x - dx / (zoom * stretch), y: y + dy / zoom };
}

/** Zooms about the point at this offset from the middle. */
export function magnified(camera: Camera, factor: number, offset: Point): Camera {
  const centred = panned(camera, -offset.x, -offset.y);
  return panned({ ...centred, zoom: camera.zoom * factor }, offset.x, offset.y);
}

/** The CSS transform that makes a picture drawn with one camera look as through another. */
export function preview(drawn: Camera, wanted: Camera): string {
  const dx = (drawn.x - wanted.x) * wanted.zoom * wanted.stretch;
  const dy = (wanted.y - drawn.y) * wanted.zoom;
  return `translate(${dx}px, ${dy}px) scale(${wanted.zoom / drawn.zoom})`;
}
