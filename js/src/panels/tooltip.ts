import { rankOf } from "../cut";
import { h } from "../dom";
import { integer, significant } from "../format";
import type { Point } from "../pointer";
import { previewBox } from "../previews/box";
import { nameBesidePreview } from "../scene";
import type { View } from "../store";

/** Returns a function that sets the hovered node, or none, and shows its name at the pointer. */
export function tooltip({ store, signal }: View, stage: HTMLElement) {
  const element = h("div", { class: "ppr-tooltip", role: "tooltip", hidden: "" });
  stage.append(element);
  let pointer: Point = { x: 0, y: 0 };
  function position(): void {
    const [{ x, y }, { offsetWidth: width, offsetHeight: height }] = [pointer, element];
    const fitsAbove = y >= height + 10;
    const top = fitsAbove
      ? y - height - 10
      : Math.max(Math.min(y + 18, stage.clientHeight - height), 0);
    // A tall tooltip fits neither above nor below, and must not be pushed under the pointer.
    const flips = !fitsAbove && top < y + 18 && x + 12 + width > stage.clientWidth;
    const left = Math.max(flips ? x - 12 - width : Math.min(x + 12, stage.clientWidth - width), 0);
    Object.assign(element.style, { left: `${left}px`, top: `${top}px` });
  }
  const preview = store.previews && previewBox({ store, signal }, position);
  store.watch(["hover"], signal, () => {
    element.hidden ||= store.state.hover === null;
  });
  return (entry: number | null, at: Point | null): void => {
    store.set({ hover: entry, hoverLevel: null });
    const cut = store.cut;
    element.hidden = entry === null;
    stage.classList.toggle("ppr-pointing", entry !== null);
    preview?.show(entry === null ? undefined : cut?.scene.nodes[entry]);
    if (entry === null || !at || !cut) return;
    const rank = rankOf(cut, entry);
    const place =
      entry < cut.frame.values.length
        ? `${rank ? `rank ${integer(rank)}` : "outside the set"}, value ${significant(cut.frame.values[entry])}`
        : `not reached ${entry < cut.scene.nReached ? "yet" : "by this path"}`;
    element.replaceChildren(h("strong", {}, nameBesidePreview(cut.scene, entry)), place);
    if (preview) element.append(preview.element);
    pointer = at;
    position();
  };
}
