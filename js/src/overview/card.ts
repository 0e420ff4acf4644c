/** A module's card: its size and verdict, a small drawing, and its leading members. */
import { extent } from "../colours";
import { button, h, setText, svg } from "../dom";
import { count, integer } from "../format";
import { grow } from "../network/forces";
import { sparsify } from "../network/sparsify";
import { spread } from "../network/spread";
import type { Module } from "../protocol";
import { isSamePosition } from "../sets/history";
import { listed } from "../sets/names";
import type { View } from "../store";

const [WIDTH, HEIGHT, MARGIN] = [300, 150, 12];
const STAR = "M0,-7L2,-2.6L6.7,-2.2L3.1,1L4.1,5.7L0,3.3L-4.1,5.7L-3.1,1L-6.7,-2.2L-2,-2.6Z";
const VERDICTS = { clear: "clear", weak: "weak", none: "no community" };

function drawingOf({ nNodes, nSeeds, ends }: Module["drawing"]): SVGElement[] {
  const nodes = Array.from({ length: nNodes }, () => ({ x: Number.NaN, y: Number.NaN }));
  const kept = sparsify(nNodes, Uint32Array.from(ends));
  grow(nodes, kept, 0.02);
  const points = spread(nodes, []);
  const [xs, ys] = (["x", "y"] as const).map((axis) => {
    const [low, high] = extent(points.map((point) => point[axis]));
    const room = (axis === "x" ? WIDTH : HEIGHT) - 2 * MARGIN;
    return points.map((p) => MARGIN + room * (high > low ? (p[axis] - low) / (high - low) : 0.5));
  });
  const d = Array.from(kept, (node, at) => `${at % 2 ? "L" : "M"}${xs[node]},${ys[node]}`).join("");
  const marks = points.map((_, at) =>
    at < nSeeds
      ? svg("path", { class: "ppr-star", d: STAR, transform: `translate(${xs[at]},${ys[at]})` })
      : svg("circle", { cx: xs[at], cy: ys[at], r: 3.5 }),
  );
  return [svg("path", { class: "ppr-ties", d }), ...marks.reverse()];
}

export function moduleCard({ store, signal }: View, module: Module, at: number): HTMLElement {
  const { nodes, seeds, seedNodes, others, verdict, makeup, position } = module;
  const some = seeds.count < seedNodes.length ? `${integer(seeds.count)} of ` : "";
  const title = `${count(nodes.length, "node")}, ${some}${count(seedNodes.length, "seed")}`;
  const picture = svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true });
  const line = (lead: string, text: string, whole = text) =>
    h("span", { class: "ppr-clip", title: whole }, h("small", {}, lead), text);
  const open = button("", () => store.kernel?.send({ type: "open", module: at }), {
    class: "ppr-card-body",
  });
  const badge = h("span", { class: "ppr-verdict", "data-verdict": verdict }, VERDICTS[verdict]);
  open.append(h("span", { class: "ppr-card-title" }, h("strong", {}, title), " ", badge), picture);
  open.append(" ", line("★ ", listed(seeds, 4), listed(seeds, 39)));
  if (others.count) open.append(" ", line("with ", listed(others, 3), listed(others, 39)));
  if (makeup) open.append(" ", line(makeup, ""));
  const keep = button("Keep", () => store.kernel?.send({ type: "keep", name: null, module: at }), {
    class: "ppr-card-keep",
    "aria-label": `Keep the group of ${listed(seeds, 2)}`,
  });
  store.watch(["kept", "connected"], signal, () => {
    const isKept = store.state.kept.some((each) => isSamePosition(each.position, position));
    open.disabled = !store.kernel || !store.state.connected;
    open.title = open.disabled ? "Opening a group needs Python" : "";
    [keep.hidden, keep.disabled] = [!store.kernel, open.disabled || isKept];
    setText(keep, isKept ? "Kept" : "Keep");
  });
  // A long list has hundreds of cards, so each is laid out only once it is in sight.
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    if (nodes.length) picture.append(...drawingOf(module.drawing));
  });
  observer.observe(picture);
  signal.addEventListener("abort", () => observer.disconnect());
  return h("div", { class: "ppr-card", role: "listitem" }, open, keep);
}
