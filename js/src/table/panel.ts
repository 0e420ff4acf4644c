import { button, h } from "../dom";
import { downloadCsv } from "../export/csv";
import { onKeys } from "../pointer";
import { CUT, type View } from "../store";
import { grid } from "./grid";
import { listing, TABS, type Tab } from "./listings";

export function tablePanel(view: View): HTMLElement {
  const { store, signal } = view;
  const names = Object.keys(TABS) as Tab[];
  let current = 0;
  const tabs = names.map((name, at) =>
    button(name, () => open(at), { role: "tab", title: TABS[name] }),
  );
  const list = h(
    "div",
    { class: "ppr-tabs", role: "tablist", "aria-label": "Which nodes" },
    ...tabs,
  );

  function update(): void {
    if (store.cut) show(listing(names[current], store.cut));
  }
  function open(at: number): void {
    current = (at + tabs.length) % tabs.length;
    tabs.forEach((tab, index) => {
      tab.ariaSelected = String(index === current);
      tab.tabIndex = index === current ? 0 : -1;
    });
    table.scrollTop = 0;
    update();
  }
  const move = (by: number) => {
    open(current + by);
    tabs[current].focus();
  };
  onKeys(list, { ArrowRight: () => move(1), ArrowLeft: () => move(-1) });

  const [table, show] = grid(view);
  store.watch(CUT, signal, update);
  open(0);
  const save = button("Download CSV", () => store.cut && downloadCsv(store.cut), {
    title: "Download the members of the set",
  });
  const heading = h("div", { class: "ppr-heading" }, list, h("span", { class: "ppr-tools" }, save));
  return h("div", { class: "ppr-table-panel" }, heading, h("div", { role: "tabpanel" }, table));
}
