import { h } from "../dom";
import type { View } from "../store";

/** What colours the plot and the network: the levels, closeness, or an attribute. */
export function colourChoice({ store, signal }: View): HTMLElement {
  const choice = h("select", { "aria-label": "Colour by" });
  function names(): (string | null)[] {
    const { scene, colorBy } = store.state;
    const usable = scene?.columns.filter((each) => !("isText" in each && each.isText)) ?? [];
    return [...new Set([null, "closeness", ...usable.map(({ name }) => name), colorBy])];
  }
  choice.addEventListener("change", () => store.set({ colorBy: names()[choice.selectedIndex] }));
  store.watch(["scene", "colorBy"], signal, () => {
    const options = names().map((name) =>
      h("option", { value: name ?? "" }, `Colour: ${name ?? "level"}`),
    );
    choice.replaceChildren(...options);
    choice.selectedIndex = Math.max(names().indexOf(store.state.colorBy), 0);
  });
  return choice;
}
