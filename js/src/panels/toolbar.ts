/** The seeds, and the controls that change the whole picture. */
import { button, h, refill } from "../dom";
import { exportMenu } from "../export/menu";
import { whole } from "../format";
import { fullName } from "../scene";
import type { View } from "../store";
import { searchPanel } from "./search";
import { settingsPanel } from "./settings";

const MOST_SEEDS = 6;

export function toolbarPanel(view: View, figure: HTMLElement): HTMLElement {
  const { store, signal } = view;
  const order = (text: string, type: "back" | "deeper", title: string) =>
    button(text, () => store.kernel?.send({ type }), { title });
  const back = order("Back", "back", "Return to the previous seeds and settings");
  const deeper = order("Go deeper", "deeper", "Carry on to a smaller ε");
  const [colours, exports] = [colourChoice(view), exportMenu(view, figure)];
  store.watch(["status", "scene"], signal, () => {
    back.ariaDisabled = String(!store.state.status.canGoBack);
    for (const control of [deeper, colours, exports]) control.hidden = !store.state.scene;
  });
  const [left, right] = store.kernel
    ? [
        [seedList(view), searchPanel(view)],
        [back, colours, settingsPanel(view), deeper, exports],
      ]
    : [[seedList(view)], [colours, exports]];
  return h(
    "div",
    { class: "ppr-toolbar" },
    h("div", { class: "ppr-toolbar-start" }, ...left),
    h("div", { class: "ppr-toolbar-end" }, ...right),
  );
}

function seedList({ store, signal }: View): HTMLElement {
  const element = h("div", { class: "ppr-seeds", role: "group", "aria-label": "Seeds" });
  let [isExpanded, drawn] = [false, ""];

  function draw(): void {
    const { seeds } = store.state.status;
    const shown = isExpanded ? seeds : seeds.slice(0, MOST_SEEDS);
    // Progress reports change the status often, and must not take a button from under the mouse.
    const key = `${isExpanded} ${seeds.map(({ node }) => node)}`;
    if (key === drawn) return;
    drawn = key;
    const chips: HTMLElement[] = shown.map(({ node, label, caption }) => {
      const name = fullName(label, caption);
      const chip = h(
        "span",
        { class: "ppr-seed", title: name },
        h("span", { class: "ppr-clip" }, name),
      );
      const remove = () => store.kernel?.send({ type: "seed", node, action: "remove" });
      if (store.kernel) chip.append(button("×", remove, { "aria-label": `Remove seed ${name}` }));
      return chip;
    });
    const toggle = () => {
      isExpanded = !isExpanded;
      draw();
    };
    const more = `${whole(seeds.length - MOST_SEEDS)} ${isExpanded ? "fewer" : "more"}`;
    if (seeds.length > MOST_SEEDS) chips.push(button(more, toggle));
    refill(element, [h("span", { class: "ppr-title" }, "Seeds"), ...chips]);
  }
  store.watch(["status"], signal, draw);
  return element;
}

function colourChoice({ store, signal }: View): HTMLElement {
  const choice = h("select", { "aria-label": "Colour by" });
  const names = () => [null, ...(store.state.scene?.columns.map(({ name }) => name) ?? [])];
  choice.addEventListener("change", () => store.set({ colorBy: names()[choice.selectedIndex] }));
  store.watch(["scene", "colorBy"], signal, () => {
    const options = names().map((name) =>
      h("option", { value: name ?? "" }, `Colour: ${name ?? "value"}`),
    );
    choice.replaceChildren(...options);
    choice.selectedIndex = Math.max(names().indexOf(store.state.colorBy), 0);
  });
  return choice;
}
