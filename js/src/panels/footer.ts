import { h } from "../dom";
import { count, whole } from "../format";
import { MOST_DRAWN } from "../plot/curves";
import type { View } from "../store";

export function footerPanel({ store, signal }: View): HTMLElement {
  const element = h("div", { class: "ppr-footer" });
  store.watch(["scene", "status"], signal, () => {
    const { scene, status } = store.state;
    const parts = [`Graph of ${count(status.nNodes, "node")} and ${count(status.nEdges, "edge")}`];
    if (scene) {
      const total = scene.nodes.length;
      const all = count(total, "trajectory", "trajectories");
      parts.push(total > MOST_DRAWN ? `${whole(MOST_DRAWN)} of ${all} drawn` : `${all}, all drawn`);
      parts.push(`${count(scene.nRecords, "value")} of ε`);
    }
    if (!store.kernel) {
      const { solver, alpha, rho } = status.settings;
      parts.push(`solver ${solver}, α ${alpha}, ρ ${rho}`);
    }
    element.textContent = parts.join(" · ");
  });
  return element;
}
