import { h } from "../dom";
import { integer, significant } from "../format";
import type { Point } from "../pointer";
import { nameOf } from "../scene";
import type { View } from "../store";

/** Returns a function that sets the hovered node, or none, and shows its name at the pointer. */
export function tooltip({ store }: View, stage: HTMLElement) {
  const element = h("div", { class: "ppr-tooltip", role: "tooltip", hidden: "" });
  stage.append(element);
  return (entry: number | null, at: Point | null): void => {
    store.set({ hover: entry });
    const cut = store.cut;
    element.hidden = entry === null;
    stage.classList.toggle("ppr-pointing", entry !== null);
    if (entry === null || !at || !cut) return;
    const place =
      entry < cut.frame.values.length
        ? `rank ${integer(cut.rank[entry] + 1)}, value ${significant(cut.frame.values[entry])}`
        : `not reached ${entry < cut.scene.nReached ? "at this ε" : "by this path"}`;
    element.replaceChildren(h("strong", {}, nameOf(cut.scene, entry)), place);
    const left = Math.max(Math.min(at.x + 12, stage.clientWidth - element.offsetWidth), 0);
    const top = at.y < element.offsetHeight + 10 ? at.y + 18 : at.y - element.offsetHeight - 10;
    Object.assign(element.style, { left: `${left}px`, top: `${top}px` });
  };
}
