/**
 * Draws dots by copying sprites into a bitmap. Without a GPU, canvas calls are ten times slower.
 */
import type { Size } from "../dom";

export interface DotStyle {
  radius: number;
  fill: string;
  outline?: string;
  opacity?: number;
  isStar?: boolean;
}

interface Sprite {
  side: number;
  /** One RGBA pixel in each number. */
  pixels: Int32Array;
}

const MAX_SPRITES = 500;
const sprites = new Map<string, Sprite>();

/** The dot's shape as SVG path data, centred on the origin. */
export function outlineOf({ radius, isStar }: DotStyle): string {
  const r = radius.toFixed(1);
  if (!isStar) return `M${r},0A${r},${r} 0 0 0 -${r},0A${r},${r} 0 0 0 ${r},0Z`;
  const corners = Array.from({ length: 10 }, (_, corner) => {
    const [angle, reach] = [(corner * Math.PI) / 5, corner % 2 ? 0.45 * radius : radius];
    return [reach * Math.sin(angle), -reach * Math.cos(angle)].map((at) => at.toFixed(1));
  });
  return `M${corners.join("L")}Z`;
}

export function strokeWidthOf({ radius }: DotStyle): number {
  return Math.min(radius / 3.5, 1.1);
}

export function spriteOf(style: DotStyle): Sprite {
  const { radius, fill, outline, opacity = 1, isStar } = style;
  const key = [radius.toFixed(1), fill, outline, opacity, isStar, devicePixelRatio].join();
  let sprite = sprites.get(key);
  if (!sprite) {
    const side = Math.ceil(2 * (radius + 0.6) * devicePixelRatio);
    const context = new OffscreenCanvas(side, side).getContext(
      "2d",
    ) as OffscreenCanvasRenderingContext2D;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, side / 2, side / 2);
    const shape = new Path2D(outlineOf(style));
    Object.assign(context, { fillStyle: fill, strokeStyle: outline ?? "transparent" });
    context.lineWidth = strokeWidthOf(style);
    context.globalAlpha = opacity;
    context.fill(shape);
    context.stroke(shape);
    sprite = { side, pixels: new Int32Array(context.getImageData(0, 0, side, side).data.buffer) };
    if (sprites.size >= MAX_SPRITES) sprites.clear();
    sprites.set(key, sprite);
  }
  return sprite;
}

/** `x` and `y` are in the bitmap's pixels. NaN draws nothing. */
export function stamp(bitmap: Int32Array, size: Size, sprite: Sprite, x: number, y: number): void {
  const [{ width, height }, { side, pixels }] = [size, sprite];
  const [left, top] = [Math.round(x - side / 2), Math.round(y - side / 2)];
  for (let row = Math.max(-top, 0); row < Math.min(side, height - top); row++) {
    for (let column = Math.max(-left, 0); column < Math.min(side, width - left); column++) {
      const at = (top + row) * width + left + column;
      bitmap[at] = over(pixels[row * side + column], bitmap[at]);
    }
  }
}

function over(upper: number, lower: number): number {
  const opacity = upper >>> 24;
  if (opacity === 255 || lower === 0) return upper;
  if (opacity === 0) return lower;
  const below = ((lower >>> 24) * (255 - opacity)) / 255;
  let result = (opacity + below) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const channel = ((upper >>> shift) & 255) * opacity + ((lower >>> shift) & 255) * below;
    result |= (channel / (opacity + below)) << shift;
  }
  return result;
}
