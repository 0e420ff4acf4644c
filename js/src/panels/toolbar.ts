/** The header's first row: the marks, and the controls that change the whole picture. */
import { button, h, refill, selfHidingButton } from "../dom";
import { exportMenu } from "../export/menu";
import { integer } from "../format";
import { overviewButton } from "../overview/panel";
import type { NodeInfo } from "../protocol";
import { fullName } from "../scene";
import { historyButtons, keepButton } from "../sets/controls";
import type { View } from "../store";
import { WIDTHS, watchWidth } from "../widths";
import { fullScreenButton } from "./fullscreen";
import { needsPython } from "./offline";
import { popover } from "./popover";
import { searchPanel } from "./search";
import { settingsPanel } from "./settings";

const MAX_CHIPS = 3;

export function toolbarPanel(view: View, root: HTMLElement): HTMLElement {
  const { store, signal } = view;
  const [keep, exports] = [keepButton(view), exportMenu(view, root)];
  store.watch(["scene", "onOverview", "groups", "kept"], signal, () => {
    const { groups, kept } = store.state;
    keep.hidden = store.showsOverview;
    exports.hidden = store.showsOverview && !groups?.modules.length && !kept.length;
  });
  const history = historyButtons(view);
  const enlarge = root.dataset.part ? "" : fullScreenButton(root, signal);
  const left = [...markList(view, root), store.kernel ? clearButton(view) : "", searchPanel(view)];
  const right = [history, ...(store.kernel ? [keep, settingsPanel(view)] : []), exports, enlarge];
  // Shown only where the row has no room for both its halves.
  const toggle = () => {
    commands.ariaPressed = String(toolbar.classList.toggle("ppr-on-commands"));
  };
  const commands = button("⋯", toggle, {
    class: "ppr-commands",
    "aria-label": "More commands",
    "aria-pressed": false,
  });
  const toolbar = h(
    "div",
    { class: "ppr-toolbar" },
    h("div", { class: "ppr-toolbar-start" }, overviewButton(view), ...left),
    h("div", { class: "ppr-toolbar-end" }, ...right, commands),
  );
  return toolbar;
}

/** The first seeds and the latest excluded node, and a button that opens the rest. */
function markList({ store, signal }: View, root: HTMLElement): HTMLElement[] {
  const first = h("div", { class: "ppr-seeds", role: "group", "aria-label": "Seeds" });
  const rest = h("div", { class: "ppr-seeds ppr-expanded" });
  const more = popover("", rest);
  more.element.classList.add("ppr-more");
  let [drawn, most] = ["", MAX_CHIPS];

  function chip({ node, label, caption }: NodeInfo): HTMLElement {
    const name = fullName(label, caption);
    const isSeed = store.state.status.seeds.some((seed) => seed.node === node);
    const element = h(
      "span",
      { class: `ppr-seed${isSeed ? "" : " ppr-excluded"}` },
      h("span", { class: "ppr-clip" }, isSeed ? name : `not ${name}`),
    );
    element.title = `${isSeed ? "Seed" : "Excluded"}: ${name}`;
    const remove = button("×", () => store.kernel?.send({ type: "unmark", nodes: [node] }), {
      "aria-label": `${isSeed ? "Remove seed" : "Stop excluding"} ${name}`,
      disabled: store.state.connected ? undefined : "",
    });
    if (store.kernel) element.append(remove);
    return element;
  }

  function draw(): void {
    const { seeds, excluded } = store.state.status;
    // Progress changes the status often. Rebuilding the buttons each time would lose clicks.
    const key = `${most} ${store.state.connected} ${seeds.map(({ node }) => node)} ${excluded.map(({ node }) => node)}`;
    if (key === drawn) return;
    drawn = key;
    const all = [...seeds, ...excluded];
    const few = [...seeds.slice(0, MAX_CHIPS - 1), ...excluded.slice(-1)];
    const shown = all.length > most ? few.slice(0, most) : all;
    refill(first, shown.map(chip));
    refill(rest, all.filter((each) => !shown.includes(each)).map(chip));
    more.opener.textContent = `${integer(all.length - shown.length)} more`;
    [first.hidden, more.element.hidden] = [!all.length, all.length === shown.length];
  }
  store.watch(["status", "connected"], signal, draw);
  watchWidth(root, WIDTHS.allSeeds, signal, (isNarrower) => {
    most = isNarrower ? 1 : MAX_CHIPS;
    draw();
  });
  return [first, more.element];
}

function clearButton(view: View): HTMLElement {
  const { store, signal } = view;
  const control = selfHidingButton("Clear", () => store.press("clear"), {
    class: "ppr-clear",
    title: "Remove all seeds, excluded nodes and the rough size",
  });
  store.watch(["status"], signal, () => {
    const { seeds, excluded, sizeHint } = store.state.status;
    // A single seed has its own ×.
    control.hidden = seeds.length < 2 && !excluded.length && sizeHint === null;
  });
  needsPython(view, control);
  return control;
}
