/** The network above the table. As the widget narrows, the network and then the plot become tabs. */

import type { Cut } from "../cut";
import { button, h, setText } from "../dom";
import { downloadCsv, downloadKept, downloadListing } from "../export/csv";
import { memo } from "../memo";
import { onKeys } from "../pointer";
import { gallery } from "../previews/gallery";
import { partNames } from "../sets/comparison";
import { keptList } from "../sets/kept";
import { HIGHLIGHTED, type Store, type View } from "../store";
import { WIDTHS, watchWidth } from "../widths";
import type { Listing } from "./fields";
import { grid } from "./grid";
import {
  comparedListing,
  memberListing,
  reviewListing,
  unusualListing,
  withKept,
} from "./listings";
import { makeupListing } from "./makeup";
import { questionPanel } from "./question";

const NO_ROWS: Listing = { rows: [], fields: [], empty: "" };

const TABS = {
  Members: "The set on screen, or those that are compared",
  Review: "The nodes whose Yes or No would improve the set most",
  "Make-up": "The attribute values that are more common here than in the graph",
  Unusual: "Members that are reached late and catch up, or are reached early and fall behind",
  Kept: "The sets that you have kept",
};
type Tab = keyof typeof TABS;

function listingOf(tab: Tab, cut: Cut, store: Store): Listing {
  return withKept(plainListingOf(tab, cut, store), store);
}

function plainListingOf(tab: Tab, cut: Cut, { comparison, makeup, marks, state }: Store): Listing {
  if (tab === "Review") return reviewListing(cut, state.review, marks);
  if (tab === "Make-up") return makeupListing(makeup, cut, state.status.nNodes);
  if (tab === "Unusual") return unusualListing(cut);
  return comparison
    ? comparedListing(cut, comparison, partNames(state.compared))
    : memberListing(cut);
}

export function sidePanel(
  view: View,
  root: HTMLElement,
  network: HTMLElement,
  figure: HTMLElement,
): HTMLElement {
  const { store, signal } = view;
  const names = ["Plot", "Network", ...(Object.keys(TABS) as Tab[])] as const;
  const hints = {
    Plot: "How close each node is to the seeds",
    Network: "The set and its neighbours",
    ...TABS,
  };
  let [listed, prefersNetwork, isNarrow]: [Tab, boolean, boolean] = ["Members", true, false];
  let [prefersPlot, isSingle, isExpanded] = [true, false, false];
  const tabs = names.map((name) =>
    button(name, () => open(name), { role: "tab", title: hints[name] }),
  );
  const list = h(
    "div",
    { class: "ppr-tabs", role: "tablist", "aria-label": "Which nodes" },
    ...tabs,
  );
  const { element: table, cue, show } = grid(view);
  const [kept, question] = [keptList(view), questionPanel(view)];
  const rows = h("div", { class: "ppr-listing" }, table, kept);
  const tabPanel = h("div", { class: "ppr-table-panel", role: "tabpanel" }, question.element, rows);
  const tiles = store.previews && gallery(view, root);
  if (tiles) rows.append(tiles.element);
  let prefersTiles = true;
  const toggleTiles = () => {
    prefersTiles = !prefersTiles;
    arrange();
  };
  const tilesSwitch = button("▦", toggleTiles, {
    "aria-label": "Show previews in place of the table",
  });
  const beside = () => (isNarrow && prefersNetwork ? "Network" : listed);
  const current = () => (isSingle && prefersPlot ? "Plot" : beside());

  const askForReview = memo((..._: unknown[]) =>
    store.kernel?.send({ type: "press", button: "review" }),
  );

  function update(): void {
    const { cut, comparison, state } = store;
    // A tab with nothing to list is left out, unless it is open.
    const isEmpty = {
      "Make-up": cut?.scene.attributeCounts?.length === 0,
      Kept: !state.kept.length,
    };
    for (const name of ["Make-up", "Kept"] as const)
      tabs[names.indexOf(name)].hidden = isEmpty[name] && listed !== name;
    setText(tabs[names.indexOf("Members")], comparison ? "Compared" : "Members");
    setText(
      tabs[names.indexOf("Kept")],
      state.kept.length ? `Kept (${state.kept.length})` : "Kept",
    );
    const listing = cut && !tabPanel.hidden && kept.hidden ? listingOf(listed, cut, store) : null;
    // A hidden table must not keep rows of a scene that is gone.
    const shownIn = ({ hidden }: HTMLElement) => (!hidden && listing) || NO_ROWS;
    show(shownIn(table));
    tiles?.show(shownIn(tiles.element));
    const isResting = !store.isMoving && !state.onOverview;
    if (cut && listing && listed === "Review" && isResting)
      askForReview(cut.isMember, state.seeding);
  }
  function arrange(): void {
    tabs.forEach((tab, at) => {
      tab.ariaSelected = String(names[at] === current());
      tab.tabIndex = names[at] === current() ? 0 : -1;
    });
    [tabs[0].hidden, tabs[1].hidden] = [!isSingle, !isNarrow];
    tabPanel.hidden = current() !== listed;
    [table.hidden, kept.hidden] = [listed === "Kept", listed !== "Kept"];
    question.element.hidden = tabPanel.hidden || listed !== "Review";
    question.update();
    if (tiles) {
      const hasNone = !store.state.connected && store.previews?.isEmpty;
      tilesSwitch.hidden = hasNone || tabPanel.hidden || listed === "Kept" || listed === "Make-up";
      tilesSwitch.ariaPressed = String(prefersTiles);
      tiles.element.hidden = tilesSwitch.hidden || !prefersTiles;
      table.hidden ||= !tiles.element.hidden;
    }
    const isWhole = isExpanded && !isSingle && !tabPanel.hidden;
    // They keep their sizes behind the open tab, so that they can still be exported.
    network.classList.toggle("ppr-behind", isWhole || (isNarrow && current() !== "Network"));
    figure.classList.toggle("ppr-behind", isWhole || (isSingle && current() !== "Plot"));
    figure.parentElement?.classList.toggle("ppr-whole", isWhole);
    expand.hidden = isSingle || tabPanel.hidden;
    expand.ariaPressed = String(isExpanded);
    update();
  }
  function open(name: (typeof names)[number]): void {
    prefersPlot = name === "Plot";
    prefersNetwork = prefersPlot || name === "Network";
    if (name !== "Plot" && name !== "Network") listed = name;
    table.scrollTop = 0;
    tiles?.rewind();
    arrange();
  }
  const move = (by: number) => {
    const shown = names.filter((_, at) => !tabs[at].hidden);
    open(shown[(shown.indexOf(current()) + by + shown.length) % shown.length]);
    tabs[names.indexOf(current())].focus();
  };
  onKeys(list, { ArrowRight: () => move(1), ArrowLeft: () => move(-1) });
  // The focus is still on the tab after the click that opens it.
  for (const part of [question.element, tabs[names.indexOf("Review")]]) onKeys(part, question.keys);

  const toggleExpanded = () => {
    isExpanded = !isExpanded;
    arrange();
  };
  const expand = button("⤢", toggleExpanded, { "aria-label": "Give the table the whole widget" });

  watchWidth(root, WIDTHS.threePanels, signal, (isNarrower) => {
    isNarrow = isNarrower;
    arrange();
  });
  watchWidth(root, WIDTHS.twoPanels, signal, (isNarrower) => {
    isSingle = isNarrower;
    arrange();
  });
  store.watchLate([...HIGHLIGHTED, "moving", "playing", "review", "connected"], signal, update);
  // Rows of a scene that is gone must not wait.
  store.watch(["scene"], signal, () => store.state.moving && update());
  store.watch(["connected"], signal, arrange);
  function downloadTab(): void {
    const cut = store.cut;
    const tab: Tab | "Network" = beside();
    if (!cut) return;
    if (tab === "Kept") downloadKept(store.state.kept);
    else if (tab === "Network" || (tab === "Members" && !store.comparison))
      downloadCsv(cut, store.state);
    else {
      const file = tab === "Members" ? "compared" : tab.toLowerCase();
      downloadListing(listingOf(tab, cut, store), store.state, file);
    }
  }
  const save = button("CSV", downloadTab, {
    title: "Download the tab that is open",
    "aria-label": "Download CSV",
  });
  const heading = h(
    "div",
    { class: "ppr-heading" },
    list,
    h("span", { class: "ppr-tools" }, cue, ...(tiles ? [tilesSwitch] : []), expand, save),
  );
  return h("div", { class: "ppr-right" }, network, heading, tabPanel);
}
