/** The stable communities, as a row of small buttons (chips). */
import { showCommunity, showCutPoint } from "../actions";
import type { Cut } from "../cut";
import { button, h } from "../dom";
import { count, epsText, integer, significant } from "../format";
import type { Community, Scene } from "../scene";
import { CUT, type View } from "../store";

/** Whether the set on screen is this community, give or take a few nodes. */
export function isOnScreen({ size, conductance, epsRange }: Community, cut: Cut): boolean {
  const isInRange = cut.frame.eps <= epsRange[0] && cut.frame.eps >= epsRange[1];
  const isAsLarge = Math.min(size, cut.size) >= 0.8 * Math.max(size, cut.size);
  return isInRange && isAsLarge && cut.conductance <= 1.25 * conductance + 1e-12;
}

function chip(size: number, conductance: number, mark: string, title: string, go: () => void) {
  const phi = significant(conductance, 2);
  const control = button("", go, {
    "aria-label": `${count(size, "node")}, conductance ${phi}`,
    title,
  });
  control.append(h("strong", {}, `${mark}${integer(size)}`), h("span", {}, `φ ${phi}`));
  return control;
}

/** The recommended set has a chip whatever its verdict, so that there is a way back to it. */
function communitiesWithChips({ communities }: Scene): Community[] {
  return communities.filter(({ verdict, isRecommended }) => isRecommended || verdict !== "none");
}

export function chipsPanel({ store, signal }: View): HTMLElement {
  const list = h("div", { class: "ppr-chips", role: "group", "aria-label": "Stable communities" });
  const least = button(
    "Least φ",
    () => store.state.scene && showCutPoint(store, store.state.scene.best),
    {
      class: "ppr-least",
      "aria-label": "Least conductance",
    },
  );
  store.watch(["scene"], signal, () => {
    const { scene } = store.state;
    if (!scene) return;
    const chips = communitiesWithChips(scene).map((community) => {
      const { size, conductance, epsRange, isBest, isRecommended, parent, verdict } = community;
      const role = isBest ? "The best cut" : "A local minimum of the sweep";
      const within =
        parent === null ? "" : `, within the set of ${integer(scene.communities[parent].size)}`;
      const kind = verdict === "none" ? "Not a community" : `A ${verdict} community`;
      const title = `${isRecommended ? "Recommended. " : ""}${kind}. ${role} from ε = ${epsRange.map(epsText).join(" to ")}${within}`;
      const control = chip(size, conductance, isRecommended ? "★ " : "", title, () =>
        showCommunity(store, community),
      );
      control.classList.toggle("ppr-local", !isBest && !isRecommended);
      if (isRecommended) control.ariaLabel += ", recommended";
      return control;
    });
    list.replaceChildren(...chips);
    least.title = `Go to the set of least conductance (φ): ${count(scene.best.size, "node")}`;
  });
  store.watch(CUT, signal, () => {
    const cut = store.cut;
    if (!cut) return;
    const communities = communitiesWithChips(cut.scene);
    const isPlain = !store.state.edits.length;
    const gap = ({ size }: Community) => Math.abs(size - cut.size);
    const [closest] = communities
      .filter((each) => isOnScreen(each, cut))
      .sort((a, b) => gap(a) - gap(b));
    communities.forEach((community, at) => {
      const isShown = store.state.onRecommended ? community.isRecommended : community === closest;
      list.children[at].ariaPressed = String(isShown && isPlain);
    });
    const { eps, size } = cut.scene.best;
    least.ariaPressed = String(isPlain && cut.frame.eps === eps && cut.prefix === size);
  });
  return h("div", { class: "ppr-chip-row" }, list, least);
}
