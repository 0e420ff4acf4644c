/** The community profile: size against conductance, with a dot for each community. */
import { bottomAxis, leftAxis, type Range, scale } from "../axes";
import { extent } from "../colours";
import { type Size, svg } from "../dom";
import type { SurveyRow } from "../protocol";

const MARGIN = { left: 58, right: 14, top: 10, bottom: 38 };
const APART = 26; // px below the log axis' end, for sets with no tie to the outside

/** With a margin, and at least a decade wide. */
function rangeOf(numbers: number[], usual: Range): Range {
  const [low, high] = numbers.length ? extent(numbers.map(Math.log10)) : usual;
  const margin = Math.max(0.06 * (high - low), (1.05 - (high - low)) / 2);
  return [low - margin, high + margin];
}

/** Each dot has its community's seed as `data-seed`. */
export function profileOf(found: SurveyRow[], { width, height }: Size): SVGElement[] {
  const floor = height - MARGIN.bottom;
  const positive = found.map(({ conductance }) => conductance).filter((phi) => phi > 0);
  const hasZero = positive.length < found.length;
  const sizes = found.map(({ size }) => size);
  const x = scale(rangeOf(sizes, [0.5, 3]), [MARGIN.left, width - MARGIN.right]);
  const [low, high] = rangeOf(positive, [-2, 0]);
  const excess = Math.max(high - 0.02, 0); // conductance ends at 1
  const y = scale([low - excess, high - excess], [floor - (hasZero ? APART : 0), MARGIN.top]);
  const zero = floor - APART / 3;
  const dots = found.toReversed().map(({ seed, size, conductance, verdict }) =>
    svg("circle", {
      class: `ppr-survey-dot ppr-${verdict}`,
      "data-seed": seed,
      cx: x.toPixel(Math.log10(size)),
      cy: conductance > 0 ? y.toPixel(Math.log10(conductance)) : zero,
      r: 5.5,
    }),
  );
  const middle = (x.range[0] + x.range[1]) / 2;
  const captions = svg(
    "g",
    { class: "ppr-axis" },
    svg("text", { x: middle, y: height - 4, "text-anchor": "middle" }, "Size, in nodes"),
    hasZero ? svg("text", { x: MARGIN.left - 7, y: zero + 4, "text-anchor": "end" }, "0") : "",
  );
  return [
    bottomAxis(x, floor, { plain: true, gap: 40 }),
    leftAxis(y, MARGIN.left, { text: "Conductance: lower is better separated" }, { plain: true }),
    captions,
    ...dots,
  ];
}
