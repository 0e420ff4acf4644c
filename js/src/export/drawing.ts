/** A mark, with the words before and after it. A heading has no mark. */
export interface LegendItem {
  before?: string;
  mark?: "swatch" | "ramp" | "thick" | "thin" | "dotted" | "dashed" | "star" | "dot" | "ring";
  colours?: string[];
  text: string;
  hint?: string;
}

/** A picture to export. */
export interface Drawing {
  content: SVGSVGElement;
  legend: LegendItem[];
}
