/** The table: a row of tabs, and what the open one lists, as rows or as previews. */
import { button, h, setText } from "../dom";
import { downloadListing } from "../export/csv";
import { onKeys } from "../pointer";
import { gallery } from "../previews/gallery";
import { HIGHLIGHTED, type View } from "../store";
import { NO_ROWS } from "./fields";
import { grid } from "./grid";
import { withKept } from "./listings";
import { MEMBERS, TABS, type Tab } from "./tabs";

/** What a layout adds: tabs for its other panels, and buttons. */
interface Additions {
  tabs: Tab[];
  tools: HTMLElement[];
  /** Told which of its tabs is open, if any. */
  show(open: Tab | undefined): void;
}

export function tablePanel(view: View, root: HTMLElement, added?: Additions) {
  const { store, signal } = view;
  const others = added?.tabs ?? [];
  const all = [...others, ...TABS];
  const controls = all.map((tab) =>
    button(tab.name, () => open(tab), { role: "tab", title: tab.hint }),
  );
  const list = h("div", { class: "ppr-tabs", role: "tablist", "aria-label": "Which nodes" });
  const leads = new Map(TABS.flatMap((tab) => (tab.lead ? [[tab, tab.lead(view)] as const] : [])));
  const [table, tiles] = [grid(view), store.previews && gallery(view, root)];
  const rows = h("div", { class: "ppr-listing" }, table.element, tiles?.element ?? "");
  const panel = h("div", { class: "ppr-table-panel", role: "tabpanel" });
  list.append(...controls);
  panel.append(...[...leads.values()].map(({ element }) => element), rows);

  let [chosen, listed, listing, prefersTiles] = [all[0], MEMBERS, NO_ROWS, true];
  /** If the chosen tab of the layout is no longer offered, the next one stands in. */
  const otherOpen = () =>
    others.includes(chosen)
      ? others.slice(others.indexOf(chosen)).find((tab) => tab.isOffered?.(store, listing))
      : undefined;
  const current = () => otherOpen() ?? listed;
  const listingNow = () =>
    store.cut && listed.listing && withKept(listed.listing(store.cut, store), store);

  function update(): void {
    listing = (!panel.hidden && listingNow()) || NO_ROWS;
    all.forEach((tab, at) => {
      const isOpen = tab === current();
      controls[at].hidden = !isOpen && Boolean(tab.isOffered && !tab.isOffered(store, listing));
      [controls[at].ariaSelected, controls[at].tabIndex] = [String(isOpen), isOpen ? 0 : -1];
      setText(controls[at], tab.title?.(store) ?? tab.name);
    });
    const hasNoPreviews = !tiles || (!store.state.connected && store.previews?.isEmpty);
    tilesSwitch.hidden = Boolean(hasNoPreviews || listing === NO_ROWS || listing.entriesOf);
    tilesSwitch.ariaPressed = String(prefersTiles);
    table.element.hidden = !tilesSwitch.hidden && prefersTiles;
    // A hidden table must not keep rows of a scene that is gone.
    table.show(table.element.hidden ? NO_ROWS : listing);
    tiles?.element.toggleAttribute("hidden", !table.element.hidden);
    tiles?.show(table.element.hidden ? listing : NO_ROWS);
  }
  function arrange(): void {
    [panel.hidden, rows.hidden] = [current() !== listed, !listed.listing];
    for (const [tab, lead] of leads) {
      lead.element.hidden = tab !== current();
      lead.update?.();
    }
    added?.show(otherOpen());
    update();
  }
  function open(tab: Tab): void {
    [chosen, listed] = [tab, TABS.includes(tab) ? tab : listed];
    rewind();
    arrange();
  }
  function rewind(): void {
    table.element.scrollTop = 0;
    tiles?.rewind(0);
  }
  function move(by: number): void {
    const shown = all.filter((_, at) => !controls[at].hidden);
    open(shown[(shown.indexOf(current()) + by + shown.length) % shown.length]);
    controls[all.indexOf(current())].focus();
  }
  onKeys(list, { ArrowRight: () => move(1), ArrowLeft: () => move(-1) });
  for (const [tab, { element, keys = {} }] of leads)
    for (const part of [element, controls[all.indexOf(tab)]]) onKeys(part, keys);

  function toggleTiles(): void {
    prefersTiles = !prefersTiles;
    update();
  }
  function download(): void {
    const [cut, whole] = [store.cut, listingNow() ?? NO_ROWS];
    const ordered = table.element.hidden ? whole : { ...whole, rows: table.ordered(whole) };
    if (cut && listed.download) listed.download(cut, store, ordered);
    else if (cut) downloadListing(store, ordered, listed.name.toLowerCase());
  }
  const tilesSwitch = button("▦", toggleTiles, {
    "aria-label": "Show previews in place of the table",
  });
  const save = button("CSV", download, {
    title: "Download the tab that is open",
    "aria-label": "Download CSV",
  });
  const tools = h(
    "span",
    { class: "ppr-tools" },
    table.cue,
    tiles ? tilesSwitch : "",
    ...(added?.tools ?? []),
    save,
  );

  store.watchLate(
    [...HIGHLIGHTED, "moving", "playing", "review", "selected", "levels", "words"],
    signal,
    update,
  );
  // Rows of a scene that is gone must not wait.
  store.watch(["scene"], signal, () => store.state.moving && update());
  store.watch(["joined"], signal, rewind);
  store.watch(["connected"], signal, arrange);
  return { elements: [h("div", { class: "ppr-heading" }, list, tools), panel], arrange };
}
