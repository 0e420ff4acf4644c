/** The footer: the graph's size, how it was read, and the size of the path. */
import { h } from "../dom";
import { count } from "../format";
import { isShaded } from "../plot/curves";
import type { View } from "../store";
import { popover } from "./popover";

export function footerPanel({ store, signal }: View): HTMLElement {
  const [facts, line] = [h("span"), h("span", { class: "ppr-clip" })];
  const [caption, edges] = [h("caption"), h("tbody")];
  const reading = popover("", h("table", { class: "ppr-edges" }, caption, edges), () => {
    const { line, edges: first = [] } = store.state.status.reading ?? {};
    caption.replaceChildren(h("p", {}, line ?? ""), "The first edges, as read");
    edges.replaceChildren(
      ...first.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell)))),
    );
  });
  reading.opener.append(line);
  store.watch(["scene", "status"], signal, () => {
    const { scene, status } = store.state;
    const parts = [`Graph of ${count(status.nNodes, "node")} and ${count(status.nEdges, "edge")}`];
    if (scene) {
      const all = count(scene.nReached, "trajectory", "trajectories");
      parts.push(`${all}, ${isShaded(scene) ? "shaded by density" : "all drawn"}`);
      parts.push(`${count(scene.nRecords, "value")} of ε`);
    }
    if (!store.kernel) {
      const { solver, alpha, rho } = status.settings;
      parts.push(`solver ${solver}, α ${alpha}, ρ ${rho}`);
    }
    facts.textContent = parts.join(" · ");
    reading.element.hidden = !status.reading;
    line.textContent = status.reading?.line ?? "";
  });
  return h("div", { class: "ppr-footer" }, reading.element, facts);
}
