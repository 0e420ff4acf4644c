/** Logarithmic axes. Their scales work on log10 of the quantity. */
import { type Child, svg } from "./dom";
import { amount } from "./format";

const EDGE = 22; // px: a label centred closer to the left edge than this would be cut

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
}

function ticksOf({ domain: [low, high], range, toPixel }: Scale, { gap, plain }: Style): Tick[] {
  const decade = Math.abs(range[1] - range[0]) / (high - low);
  const ticks: Tick[] = [];
  const add = (log: number, label: () => Child[] | null) => {
    if (log >= low - 1e-9 && log <= high + 1e-9)
      ticks.push({ pixel: toPixel(log), label: label() });
  };
  if (high - low < 0.8) {
    // Zoomed in this far, round numbers are nearly evenly spaced.
    const least = 10 ** high * (1 - 10 ** (-gap / decade));
    const unit = 10 ** Math.floor(Math.log10(least));
    const step = unit * ([1, 2, 5].find((multiple) => unit * multiple >= least) ?? 10);
    for (let at = Math.ceil(10 ** low / step); at * step <= 10 ** high; at++) {
      add(Math.log10(at * step), () => [amount(at * step)]);
    }
    return ticks;
  }
  const stride = Math.ceil(gap / decade);
  const hasRoom = high - low < 2 && decade * 0.3 >= gap;
  for (let power = Math.floor(low); power <= high; power++) {
    const exponent = svg("tspan", { dy: -5, class: "ppr-exponent" }, `${power}`.replace("-", "−"));
    const label = plain || hasRoom ? [amount(10 ** power)] : ["10", exponent];
    add(power, () => (power % stride === 0 ? label : null));
    for (let digit = 2; digit < 10 && decade > 36; digit++) {
      const isLabelled = hasRoom && (digit === 2 || digit === 5);
      add(power + Math.log10(digit), () => (isLabelled ? [amount(digit * 10 ** power)] : null));
    }
  }
  return ticks;
}

/** With a null `style`, the ticks have no labels. */
export function bottomAxis(x: Scale, y: number, style: Partial<Style> | null): SVGGElement {
  const group = svg("g", { class: "ppr-axis" });
  let marks = `M${x.range[0]},${y}H${x.range[1]}`;
  for (const { pixel, label } of ticksOf(x, { gap: 56, ...style })) {
    marks += `M${pixel},${y}v${label ? 5 : 3}`;
    if (label && style) {
      const anchor = pixel < EDGE ? "start" : "middle";
      group.append(
        svg("text", { x: pixel < EDGE ? 0 : pixel, y: y + 18, "text-anchor": anchor }, ...label),
      );
    }
  }
  group.append(svg("path", { d: marks }));
  return group;
}

export function leftAxis(y: Scale, x: number, title: string, plain = false): SVGGElement {
  const group = svg("g", { class: "ppr-axis" });
  let marks = `M${x},${y.range[0]}V${y.range[1]}`;
  for (const { pixel, label } of ticksOf(y, { gap: 16, plain })) {
    marks += `M${x},${pixel}h${label ? -5 : -3}`;
    if (label)
      group.append(svg("text", { x: x - 7, y: pixel + 4, "text-anchor": "end" }, ...label));
  }
  const transform = `translate(11,${(y.range[0] + y.range[1]) / 2}) rotate(-90)`;
  group.append(
    svg("path", { d: marks }),
    svg("text", { transform, "text-anchor": "middle" }, title),
  );
  return group;
}
