/** Logarithmic axes. Their scales work on log10 of the quantity. */
import { type Child, svg, textWidth } from "./dom";
import { amount } from "./format";

const FONT_SIZE = 11; // px, as in styles/marks.css
const TITLE_WIDTH = 16; // px, of a title that runs up the left edge
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export type Range = [number, number];

export interface Scale {
  domain: Range;
  range: Range;
  toPixel(log: number): number;
  fromPixel(pixel: number): number;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function scale(domain: Range, range: Range): Scale {
  const slope = (range[1] - range[0]) / (domain[1] - domain[0]);
  return {
    domain,
    range,
    toPixel: (log) => range[0] + (log - domain[0]) * slope,
    fromPixel: (pixel) => domain[0] + (pixel - range[0]) / slope,
  };
}

interface Tick {
  pixel: number;
  label: Child[] | null;
}

interface Style {
  /** The least distance between labels, in pixels. */
  gap: number;
  /** Write 100 rather than 10². */
  plain?: boolean;
  /** Labels show the value over this. */
  unit?: number;
  /** The labels of the two ends, for an axis too short for round numbers to fall on it. */
  ends?: [string, string];
}

interface Title {
  text: string;
  hint?: string;
}

function widthOf(label: Child[] | null): number {
  const texts = (label ?? []).map((part) => (typeof part === "string" ? part : part.textContent));
  return textWidth(texts.join(""), FONT_SIZE);
}

function ticksOf(axis: Scale, style: Style): Tick[] {
  const { ends, gap } = style;
  if (!ends) return roundTicks(axis, style);
  const isClear = ({ pixel }: Tick) => axis.range.every((end) => Math.abs(pixel - end) >= gap);
  return [
    { pixel: axis.range[0], label: [ends[0]] },
    ...roundTicks(axis, style).filter((tick) => !tick.label || isClear(tick)),
    { pixel: axis.range[1], label: [ends[1]] },
  ];
}

function roundTicks({ domain: [low, high], range, toPixel }: Scale, style: Style): Tick[] {
  const { gap, plain, unit = 1 } = style;
  const written = (value: number) => [amount(Number((value / unit).toPrecision(12)), 5)];
  const decade = Math.abs(range[1] - range[0]) / (high - low);
  const ticks: Tick[] = [];
  const add = (log: number, label: () => Child[] | null) => {
    if (log >= low - 1e-9 && log <= high + 1e-9)
      ticks.push({ pixel: toPixel(log), label: label() });
  };
  if (high - low < 0.8) {
    // Zoomed in this far, round numbers are nearly evenly spaced.
    const least = 10 ** high * (1 - 10 ** (-gap / decade));
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((multiple) => power * multiple >= least) ?? 10);
    for (let at = Math.ceil(10 ** low / step); at * step <= 10 ** high; at++) {
      add(Math.log10(at * step), () => written(at * step));
    }
    return ticks;
  }
  const stride = Math.ceil(gap / decade);
  const hasRoom = high - low < 2 && decade * 0.3 >= gap;
  for (let power = Math.floor(low); power <= high; power++) {
    const exponent = svg("tspan", { dy: -5, class: "ppr-exponent" }, `${power}`.replace("-", "−"));
    const label = plain || hasRoom ? written(10 ** power) : ["10", exponent];
    add(power, () => (power % stride === 0 ? label : null));
    for (let digit = 2; digit < 10 && decade > 36; digit++) {
      const isLabelled = hasRoom && (digit === 2 || digit === 5);
      add(power + Math.log10(digit), () => (isLabelled ? written(digit * 10 ** power) : null));
    }
  }
  return ticks;
}

/** With a null `style`, the ticks have no labels. Those that would leave `room` or collide are omitted. */
export function bottomAxis(
  x: Scale,
  y: number,
  style: Partial<Style> | null,
  room: Range = [0, Infinity],
) {
  const group = svg("g", { class: "ppr-axis" });
  let marks = `M${x.range[0]},${y}H${x.range[1]}`;
  let free = room[0];
  for (const { pixel, label } of ticksOf(x, { gap: 56, ...style })) {
    marks += `M${pixel},${y}v${label ? 5 : 3}`;
    if (!label || !style) continue;
    const half = widthOf(label) / 2;
    const middle = style.ends ? clamp(pixel, room[0] + half, room[1] - half) : pixel;
    if (middle - half < free - 1e-6 || middle + half > room[1] + 1e-6) continue;
    free = middle + half + 4;
    group.append(svg("text", { x: middle, y: y + 18, "text-anchor": "middle" }, ...label));
  }
  group.append(svg("path", { d: marks }));
  return group;
}

/** If the labels would run into the title, their power of ten moves into it. */
export function leftAxis(y: Scale, x: number, title: Title | null, style: Partial<Style> = {}) {
  const group = svg("g", { class: "ppr-axis" });
  let ticks = ticksOf(y, { gap: 22, ...style });
  if (title) {
    let { text } = title;
    if (ticks.some(({ label }) => widthOf(label) > x - 7 - TITLE_WIDTH)) {
      const power = Math.floor(y.domain[1]);
      ticks = ticksOf(y, { gap: 22, ...style, plain: true, unit: 10 ** power });
      const digits = `${power}`.replace("-", "⁻").replace(/\d/g, (digit) => SUPERSCRIPTS[+digit]);
      if (power) text += ` (× 10${digits})`;
    }
    const transform = `translate(11,${(y.range[0] + y.range[1]) / 2}) rotate(-90)`;
    group.append(axisTitle({ ...title, text }, { transform, "text-anchor": "middle" }));
  }
  let marks = `M${x},${y.range[0]}V${y.range[1]}`;
  for (const { pixel, label } of ticks) {
    marks += `M${x},${pixel}h${label ? -5 : -3}`;
    if (label)
      group.append(svg("text", { x: x - 7, y: pixel + 4, "text-anchor": "end" }, ...label));
  }
  group.append(svg("path", { d: marks }));
  return group;
}

export function axisTitle({ text, hint }: Title, place: Record<string, string | number>) {
  const tooltip = hint ? [svg("title", {}, hint)] : [];
  return svg("g", { class: "ppr-axis ppr-axis-title" }, ...tooltip, svg("text", place, text));
}
