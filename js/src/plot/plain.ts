/** The canvas where there is no bqplot: in a saved page, and in hosts that cannot load it. */
import { scale } from "../axes";
import { svg } from "../dom";
import type { Canvas } from "./canvas";
import { pathData } from "./curves";

const SIDE = 1000;

export function plainCanvas(box: HTMLElement): Canvas {
  const viewBox = `0 0 ${SIDE} ${SIDE}`;
  const root = svg("svg", { class: "ppr-layer", viewBox, preserveAspectRatio: "none" });
  box.replaceChildren(root);
  return (strokes, domain) => {
    const [x, y] = [scale(domain.x, [0, SIDE]), scale(domain.y, [SIDE, 0])];
    const paths = strokes.map(({ points, colour, width }) =>
      svg("path", {
        d: pathData(points, x, y),
        fill: "none",
        stroke: colour,
        "stroke-width": width,
        "vector-effect": "non-scaling-stroke",
      }),
    );
    root.replaceChildren(...paths);
  };
}
