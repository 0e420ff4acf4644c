/** The footer: the graph's size, and how it was read. */
import { h } from "../dom";
import { count } from "../format";
import type { View } from "../store";
import { popover } from "./popover";

export function footerPanel({ store, signal }: View): HTMLElement {
  const [facts, line] = [h("span"), h("span", { class: "ppr-clip" })];
  const [caption, edges] = [h("caption"), h("tbody")];
  const reading = popover("", h("table", { class: "ppr-edges" }, caption, edges), () => {
    const { reading, firstEdges } = store.state.status;
    caption.replaceChildren(h("p", {}, reading), "The first edges, as read");
    edges.replaceChildren(
      ...firstEdges.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell)))),
    );
  });
  reading.opener.append(line);
  store.watch(["status"], signal, () => {
    const { status } = store.state;
    facts.textContent = `Graph of ${count(status.nNodes, "node")} and ${count(status.nEdges, "edge")}`;
    line.textContent = status.reading;
  });
  return h("div", { class: "ppr-footer" }, reading.element, facts);
}
