/** From the layout's coordinates to pixels. */
import { clamp } from "../axes";
import { extent } from "../colours";
import type { Size } from "../dom";
import type { Point } from "../pointer";
import type { Numbers } from "../wire";

const PADDING = 12; // px
const MOST_STRETCH = 3; // how far a layout may be distorted to fill the panel

export interface Camera {
  /** The point of the layout that is in the middle. */
  x: number;
  y: number;
  /** Pixels to a unit, up and across. */
  zoom: number;
  stretch: number;
}

export function fitted(layout: Numbers, entries: number[], size: Size): Camera {
  const [x, y] = [0, 1].map((axis) => extent(entries.map((entry) => layout[2 * entry + axis])));
  const across = (size.width - 2 * PADDING) / (x[1] - x[0]);
  const up = (size.height - 2 * PADDING) / (y[1] - y[0]);
  const stretch = clamp(across / up || 1, 1 / MOST_STRETCH, MOST_STRETCH);
  const zoom = Math.min(across / stretch, up);
  const middle = { x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2 };
  return { ...middle, zoom: Number.isFinite(zoom) ? zoom : 1, stretch };
}

/** x and y by turns. Up is up, as in a plot of the user's own. */
export function project(layout: Numbers, nNodes: number, camera: Camera, size: Size): Float32Array {
  const pixels = new Float32Array(2 * nNodes);
  for (let at = 0; at < pixels.length; at += 2) {
    pixels[at] = size.width / 2 + (layout[at] - camera.x) * camera.zoom * camera.stretch;
    pixels[at + 1] = size.height / 2 - (layout[at + 1] - camera.y) * camera.zoom;
  }
  return pixels;
}

export function panned(camera: Camera, dx: number, dy: number): Camera {
  const { x, y, zoom, stretch } = camera;
  return { ...camera, x: x - dx / (zoom * stretch), y: y + dy / zoom };
}

/** Keeps the point at this offset from the middle where it is. */
export function magnified(camera: Camera, factor: number, offset: Point): Camera {
  const centred = panned(camera, -offset.x, -offset.y);
  return panned({ ...centred, zoom: camera.zoom * factor }, offset.x, offset.y);
}

/** The CSS transform that makes a picture drawn with one camera look as through another. */
export function preview(drawn: Camera, wanted: Camera): string {
  const [dx, dy] = [
    (drawn.x - wanted.x) * wanted.zoom * wanted.stretch,
    (wanted.y - drawn.y) * wanted.zoom,
  ];
  return `translate(${dx}px, ${dy}px) scale(${wanted.zoom / drawn.zoom})`;
}
