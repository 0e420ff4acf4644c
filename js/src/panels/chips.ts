/** The stable communities, as buttons. */
import { showCommunity } from "../actions";
import type { Cut } from "../cut";
import { button, h } from "../dom";
import { count, epsText, significant, whole } from "../format";
import type { Community } from "../scene";
import { CUT, type View } from "../store";

/** Whether the set on screen is this community, give or take a few nodes. */
export function isOnScreen({ size, conductance, epsRange }: Community, cut: Cut): boolean {
  const isInRange = cut.frame.eps <= epsRange[0] && cut.frame.eps >= epsRange[1];
  const isAsLarge = Math.min(size, cut.size) >= 0.8 * Math.max(size, cut.size);
  return isInRange && isAsLarge && cut.conductance <= 1.25 * conductance + 1e-12;
}

export function chipsPanel({ store, signal }: View): HTMLElement {
  const list = h("div", { class: "ppr-chips", role: "group", "aria-label": "Stable communities" });
  store.watch(["scene"], signal, () => {
    const communities = store.state.scene?.communities ?? [];
    const chips = communities.map((community) => {
      const { size, conductance, epsRange, isBest, parent } = community;
      const role = isBest ? "The best cut" : "A local minimum of the sweep";
      const within =
        parent === null ? "" : `, within the set of ${whole(communities[parent].size)}`;
      const chip = button("", () => showCommunity(store, community), {
        class: isBest ? "" : "ppr-local",
        "aria-label": `${count(size, "node")}, conductance ${significant(conductance, 2)}`,
        title: `${role} from ε = ${epsRange.map(epsText).join(" to ")}${within}`,
      });
      chip.append(h("strong", {}, whole(size)), h("span", {}, `φ ${significant(conductance, 2)}`));
      return chip;
    });
    list.replaceChildren(...chips);
  });
  store.watch(CUT, signal, () => {
    const cut = store.cut;
    cut?.scene.communities.forEach((community, at) => {
      list.children[at].ariaPressed = String(isOnScreen(community, cut));
    });
  });
  return h("div", {}, h("div", { class: "ppr-title" }, "Stable communities"), list);
}
