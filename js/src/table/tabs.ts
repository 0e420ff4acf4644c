/** The table's tabs. Each is one entry here. */
import type { Cut } from "../cut";
import { h } from "../dom";
import { downloadCsv, downloadKept, downloadListing } from "../export/csv";
import { integer } from "../format";
import { levelList } from "../levels/list";
import { partNames } from "../sets/comparison";
import { keptList } from "../sets/kept";
import type { Store, View } from "../store";
import type { Listing } from "./fields";
import {
  comparedListing,
  memberListing,
  reviewListing,
  selectedListing,
  unusualListing,
} from "./listings";
import { countsWords, makeupListing } from "./makeup";
import { questionPanel } from "./question";

/** What a tab shows above its rows, or in their place. */
export interface Lead {
  element: HTMLElement;
  /** Called when the tab is opened or left. */
  update?(): void;
  /** They work on the tab's button too, which has the focus after the click that opens it. */
  keys?: Record<string, (event: KeyboardEvent) => void>;
}

export interface Tab {
  name: string;
  hint: string;
  /** In place of the name. */
  title?(store: Store): string;
  /** A tab that is not offered is left out, unless it is open. `open` is what the open tab lists. */
  isOffered?(store: Store, open: Listing): unknown;
  lead?(view: View): Lead;
  listing?(cut: Cut, store: Store): Listing;
  /** Downloads its own kind of file. The listing's rows are in the order on screen. */
  download?(cut: Cut, store: Store, listing: Listing): void;
}

export const MEMBERS: Tab = {
  name: "Members",
  hint: "The set on screen, or those that are compared",
  title: ({ comparison }) => (comparison ? "Compared" : "Members"),
  listing(cut, { comparison, state: { compared, joined, shown } }) {
    if (comparison) return comparedListing(cut, comparison, partNames(compared));
    return memberListing(cut, "key" in shown && shown.key === joined?.key ? joined.entries : []);
  },
  download(cut, store, listing) {
    if (store.comparison) downloadListing(store, listing, "compared");
    else downloadCsv(store, cut, listing.rows);
  },
};

export const TABS: Tab[] = [
  MEMBERS,
  {
    name: "Levels",
    hint: "The nested communities around the seeds, and who joins at each",
    lead: levelList,
    listing: (cut, { bands, nearestLevel }) => ({
      ...memberListing(cut),
      rows: bands[nearestLevel]?.entries ?? [],
    }),
  },
  {
    name: "Review",
    hint: "The nodes whose Yes or No would improve the set most",
    lead: questionPanel,
    listing: (cut, { state, marks }) => reviewListing(cut, state.review, marks),
  },
  {
    name: "Make-up",
    hint: "The attribute values and words that are more common here than in the graph",
    isOffered: (store) => store.state.scene?.attributeCounts?.length !== 0 || countsWords(store),
    listing: makeupListing,
  },
  {
    name: "Unusual",
    hint: "Members that are reached late and climb, or are reached early and stall",
    listing: unusualListing,
  },
  {
    name: "Kept",
    hint: "The sets that you have kept",
    title: ({ state: { kept } }) => (kept.length ? `Kept (${kept.length})` : "Kept"),
    isOffered: ({ state }) => state.kept.length,
    lead: (view) => ({ element: h("div", { class: "ppr-listing" }, keptList(view)) }),
    download: (_, store) => downloadKept(store),
  },
  {
    name: "Selected",
    hint: "The selected nodes. The open tab does not list them all",
    title: ({ selectedEntries }) => `Selected (${integer(selectedEntries.length)})`,
    isOffered({ selectedEntries }, { rows, entriesOf }) {
      const listed = new Set(selectedEntries.length ? rows : []);
      return !entriesOf && listed.size && selectedEntries.some((entry) => !listed.has(entry));
    },
    listing: (cut, { selectedEntries }) => selectedListing(cut, selectedEntries),
  },
];
