/** The seeds, and the controls that change the whole picture. */
import { button, h, refill } from "../dom";
import { exportMenu, type Pictures } from "../export/menu";
import { integer } from "../format";
import { fullName } from "../scene";
import { historyButtons } from "../sets/controls";
import type { View } from "../store";
import { fullScreenButton } from "./fullscreen";
import { searchPanel } from "./search";
import { settingsPanel } from "./settings";

const MAX_SEEDS = 3;

export function toolbarPanel(view: View, root: HTMLElement, pictures: Pictures): HTMLElement {
  const { store, signal } = view;
  const [colours, exports] = [colourChoice(view), exportMenu(view, pictures)];
  store.watch(["scene"], signal, () => {
    exports.hidden = !store.state.scene;
    colours.hidden = !store.state.scene?.columns.length;
  });
  const history = historyButtons(view, root);
  const enlarge = fullScreenButton(root, signal);
  const [left, right] = store.kernel
    ? [
        [seedList(view), searchPanel(view)],
        [history, colours, settingsPanel(view), exports, enlarge],
      ]
    : [[seedList(view)], [history, colours, exports, enlarge]];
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
    const { connected } = store.state;
    const shown = isExpanded ? seeds : seeds.slice(0, MAX_SEEDS);
    // Progress changes the status often. Rebuilding the buttons each time would lose clicks.
    const key = `${isExpanded} ${connected} ${seeds.map(({ node }) => node)}`;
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
      if (store.kernel)
        chip.append(
          button("×", remove, {
            "aria-label": `Remove seed ${name}`,
            disabled: connected ? undefined : "",
          }),
        );
      return chip;
    });
    const toggle = () => {
      isExpanded = !isExpanded;
      draw();
    };
    const more = `${integer(seeds.length - MAX_SEEDS)} ${isExpanded ? "fewer" : "more"}`;
    if (seeds.length > MAX_SEEDS) chips.push(button(more, toggle));
    element.classList.toggle("ppr-expanded", isExpanded);
    refill(element, [h("span", { class: "ppr-title" }, "Seeds"), ...chips]);
  }
  store.watch(["status", "connected"], signal, draw);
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
