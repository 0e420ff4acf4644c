/** The right side: the network over the table, or where there is no room, one tab among its own. */
import { button, h, measured } from "../dom";
import { downloadCsv } from "../export/csv";
import { onKeys } from "../pointer";
import { CUT, type View } from "../store";
import { grid } from "./grid";
import { listing, TABS, type Tab } from "./listings";

const NARROW = 880; // px inside the widget's padding, as in styles/layout.css

export function sidePanel(view: View, root: HTMLElement, network: HTMLElement): HTMLElement {
  const { store, signal } = view;
  const names = ["Network", ...(Object.keys(TABS) as Tab[])] as const;
  const hints = { Network: "The set and its neighbours", ...TABS };
  let [listed, prefersNetwork, isNarrow]: [Tab, boolean, boolean] = ["Members", true, false];
  const tabs = names.map((name) =>
    button(name, () => open(name), { role: "tab", title: hints[name] }),
  );
  const list = h(
    "div",
    { class: "ppr-tabs", role: "tablist", "aria-label": "Which nodes" },
    ...tabs,
  );
  const [table, show] = grid(view);
  const sheet = h("div", { class: "ppr-table-panel", role: "tabpanel" }, table);
  const current = () => (isNarrow && prefersNetwork ? "Network" : listed);

  function update(): void {
    if (store.cut && !sheet.hidden) show(listing(listed, store.cut));
  }
  function arrange(): void {
    tabs.forEach((tab, at) => {
      tab.ariaSelected = String(names[at] === current());
      tab.tabIndex = names[at] === current() ? 0 : -1;
    });
    tabs[0].hidden = !isNarrow;
    sheet.hidden = current() === "Network";
    // It keeps its size behind the table, so that it can still be exported.
    network.classList.toggle("ppr-behind", isNarrow && !sheet.hidden);
    update();
  }
  function open(name: (typeof names)[number]): void {
    prefersNetwork = name === "Network";
    if (name !== "Network") listed = name;
    table.scrollTop = 0;
    arrange();
  }
  const move = (by: number) => {
    const shown = names.slice(isNarrow ? 0 : 1);
    open(shown[(shown.indexOf(current()) + by + shown.length) % shown.length]);
    tabs[names.indexOf(current())].focus();
  };
  onKeys(list, { ArrowRight: () => move(1), ArrowLeft: () => move(-1) });

  const size = measured(root, signal, () => {
    isNarrow = size.width < NARROW;
    arrange();
  });
  store.watch(CUT, signal, update);
  arrange();
  const save = button("CSV", () => store.cut && downloadCsv(store.cut), {
    "aria-label": "Download CSV",
  });
  const heading = h("div", { class: "ppr-heading" }, list, h("span", { class: "ppr-tools" }, save));
  return h("div", { class: "ppr-right" }, network, heading, sheet);
}
