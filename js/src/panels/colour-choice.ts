import { h } from "../dom";
import type { View } from "../store";

/** The attribute that colours the plot and the network. Hidden if the graph has none. */
export function colourChoice({ store, signal }: View): HTMLElement {
  const choice = h("select", { "aria-label": "Colour by" });
  const names = () => [null, ...(store.state.scene?.columns.map(({ name }) => name) ?? [])];
  choice.addEventListener("change", () => store.set({ colorBy: names()[choice.selectedIndex] }));
  store.watch(["scene", "colorBy"], signal, () => {
    const options = names().map((name) =>
      h("option", { value: name ?? "" }, `Colour: ${name ?? "closeness"}`),
    );
    choice.replaceChildren(...options);
    choice.selectedIndex = Math.max(names().indexOf(store.state.colorBy), 0);
    choice.hidden = options.length < 2;
  });
  return choice;
}
