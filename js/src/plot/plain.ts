/** The canvas where there is no bqplot: in a saved page, and in hosts that cannot load it. */
import { scale } from "../axes";
import { type Size, svg } from "../dom";
import type { Canvas } from "./canvas";
import { pathData } from "./curves";

const SIDE = 1000;

/** With no `size` it stretches to its box, and its lines keep their width however it is scaled. */
export function plainCanvas(box: HTMLElement, size?: Size): Canvas {
  const { width, height } = size ?? { width: SIDE, height: SIDE };
  const viewBox = `0 0 ${width} ${height}`;
  const root = svg("svg", { class: "ppr-layer", viewBox, preserveAspectRatio: "none" });
  box.replaceChildren(root);
  return (strokes, domain) => {
    const [x, y] = [scale(domain.x, [0, width]), scale(domain.y, [height, 0])];
    const paths = strokes.map(({ points, colour, width }) =>
      svg("path", {
        d: pathData(points, x, y),
        fill: "none",
        stroke: colour,
        "stroke-width": width,
        "vector-effect": size ? undefined : "non-scaling-stroke",
      }),
    );
    root.replaceChildren(...paths);
  };
}
