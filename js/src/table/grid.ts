/** A table that builds only the rows in sight. */
import { pick, select } from "../actions";
import { clamp } from "../axes";
import { button, h, observeSize, refill, setAttributes, setText } from "../dom";
import { hideFromHost, onKeys } from "../pointer";
import { editKeys, toggleEntry } from "../sets/edit-actions";
import type { View } from "../store";
import { type Field, type Listing, sorted, trackWidths } from "./fields";

const ROW = 20; // px, as in styles/table.css
const SPARE_ROWS = 3;

/** Returns the element, and a function that gives it rows. */
export function grid({ store, signal }: View): [HTMLElement, (listing: Listing) => void] {
  const id = `ppr-row-${Math.random().toString(36).slice(2)}`;
  const head = h("div", { class: "ppr-row ppr-head", role: "row", "aria-rowindex": 1 });
  const body = h("div", { class: "ppr-rows", role: "rowgroup" });
  const element = h("div", { class: "ppr-grid", role: "grid", tabindex: 0 }, head, body);
  setAttributes(element, { "aria-label": "Nodes", "aria-multiselectable": true });
  let given: Listing = { rows: [], fields: [], empty: "" };
  let rows: number[] = [];
  let sortBy: { name: string; direction: number } | null = null;
  let [active, scrolled, headKey] = [0, 0, ""];

  function show(listing: Listing): void {
    given = listing;
    const field = given.fields.find(({ name }) => name === sortBy?.name);
    rows = field && sortBy ? sorted(given.rows, field, sortBy.direction) : given.rows;
    active = clamp(active, 0, Math.max(rows.length - 1, 0));
    body.style.height = `${Math.max(rows.length, 2) * ROW}px`;
    element.ariaRowCount = String(rows.length + 1);
    drawHead();
    drawRows();
  }

  function drawHead(): void {
    const key = JSON.stringify([given.fields, sortBy]);
    if (key === headKey) return;
    headKey = key;
    body.replaceChildren();
    fitColumns();
    refill(head, given.fields.map(header));
  }

  function fitColumns(): void {
    const tracks = trackWidths(given.fields, Math.floor(size.width));
    element.style.setProperty("--ppr-columns", tracks.map((width) => `${width}px`).join(" "));
    element.style.setProperty("--ppr-width", `${tracks.reduce((sum, width) => sum + width, 0)}px`);
  }

  /** Sorts up, then down, then not at all. */
  function header({ name, hint, format, move }: Field): HTMLElement {
    if (move) return h("div", { role: "columnheader", "aria-label": name });
    const direction = sortBy?.name === name ? sortBy.direction : 0;
    const turn = () => {
      sortBy = direction < 0 ? null : { name, direction: direction ? -1 : 1 };
      element.scrollTop = scrolled = 0;
      show(given);
    };
    const state = ["descending", undefined, "ascending"][direction + 1];
    const attributes = { role: "columnheader", class: format && "ppr-number", "aria-sort": state };
    return h("div", attributes, button(name, turn, { title: hint ?? name }));
  }

  const hovered = () => (given.entriesOf ? null : store.state.hover);

  function isSelected(row: number, selected: Set<number>): boolean {
    const entries = given.entriesOf?.(row);
    if (!entries) return selected.has(row);
    return entries.length === selected.size && entries.every((entry) => selected.has(entry));
  }

  function choose(row: number | undefined, event: MouseEvent | KeyboardEvent): void {
    if (row === undefined) return;
    if (given.entriesOf) select(store, given.entriesOf(row), event.shiftKey);
    else if ((event.target as Element).matches(".ppr-mover")) toggleEntry(store, row);
    else pick(store, row, event);
  }

  /** The active row's nodes, or the whole selection if the row is part of it. */
  function activeNodes(): number[] {
    const [row, { scene, selected }] = [rows[active], store.state];
    if (row === undefined || !scene) return [];
    if (isSelected(row, new Set(store.selectedEntries))) return selected;
    return (given.entriesOf?.(row) ?? [row]).map((entry) => scene.nodes[entry]);
  }

  /** Rows are kept and refilled: building them anew would cost a third of a frame. */
  function fillRow(line: HTMLElement, at: number, selected: Set<number>): void {
    const entry = rows[at];
    given.fields.forEach(({ of, format, move }, column) => {
      const value = of(entry);
      const text = typeof value === "number" && format ? format(value) : String(value ?? "");
      const cell = line.children[column] as HTMLElement;
      setText(move ? cell.children[0] : cell, text);
      if (move) setAttributes(cell.children[0], { title: move(entry), "aria-label": move(entry) });
      else if (!format) cell.title = text;
    });
    setAttributes(line, {
      id: `${id}-${at}`,
      "aria-rowindex": at + 2,
      "aria-selected": isSelected(entry, selected),
    });
    line.style.top = `${at * ROW}px`;
    line.classList.toggle("ppr-active", at === active);
    line.classList.toggle("ppr-hover", entry === hovered());
  }

  function emptyRow(): HTMLElement {
    const moveButton = () => h("span", { class: "ppr-mover", role: "button" });
    const cell = ({ format, move }: Field) =>
      h("div", { role: "gridcell", class: format && "ppr-number" }, move ? moveButton() : "");
    return h("div", { class: "ppr-row", role: "row" }, ...given.fields.map(cell));
  }

  function drawRows(): void {
    const top = Math.min(scrolled, Math.max((rows.length + 1) * ROW - size.height, 0));
    const first = Math.max(Math.floor(top / ROW) - SPARE_ROWS, 0);
    const end = Math.min(Math.ceil((top + size.height) / ROW) + SPARE_ROWS, rows.length);
    const selected = new Set(store.selectedEntries);
    while (body.children.length > Math.max(end - first, 0)) body.lastChild?.remove();
    while (body.children.length < end - first) body.append(emptyRow());
    for (let at = first; at < end; at++)
      fillRow(body.children[at - first] as HTMLElement, at, selected);
    body.dataset.empty = given.empty;
    const isInSight = active >= first && active < end;
    setAttributes(element, { "aria-activedescendant": isInSight ? `${id}-${active}` : undefined });
  }

  function moveTo(at: number): void {
    active = clamp(at, 0, Math.max(rows.length - 1, 0));
    element.scrollTop = scrolled = clamp(scrolled, (active + 2) * ROW - size.height, active * ROW);
    drawRows();
  }

  const rowAt = (event: MouseEvent) =>
    Math.floor((event.clientY - body.getBoundingClientRect().top) / ROW);
  // Act on the press, since a row may hold another node by the time of the click.
  body.addEventListener("mousedown", (event) => {
    hideFromHost(element, event);
    if (event.button !== 0) return;
    active = Math.min(rowAt(event), Math.max(rows.length - 1, 0));
    choose(rows[rowAt(event)], event);
  });
  body.addEventListener("pointermove", (event) =>
    store.set({ hover: given.entriesOf ? null : (rows[rowAt(event)] ?? null) }),
  );
  body.addEventListener("pointerleave", () => store.set({ hover: null }));
  element.addEventListener("scroll", () => {
    scrolled = element.scrollTop;
    drawRows();
  });
  head.addEventListener(
    "keydown",
    (event) =>
      event.key !== "Escape" && !event.ctrlKey && !event.metaKey && event.stopPropagation(),
  );
  onKeys(element, {
    ArrowDown: () => moveTo(active + 1),
    ArrowUp: () => moveTo(active - 1),
    PageDown: () => moveTo(active + 10),
    PageUp: () => moveTo(active - 10),
    Home: () => moveTo(0),
    End: () => moveTo(rows.length),
    Enter: (event) => choose(rows[active], event),
    " ": (event) => choose(rows[active], event),
    ...editKeys(store, activeNodes),
  });

  const size = observeSize(element, signal, () => {
    fitColumns();
    drawRows();
  });
  store.watch(["hover"], signal, () => {
    for (const line of body.querySelectorAll(".ppr-row")) {
      line.classList.toggle("ppr-hover", rows[Number(line.ariaRowIndex) - 2] === hovered());
    }
  });
  store.watch(["selected"], signal, () => {
    const at = given.entriesOf ? -1 : rows.indexOf(store.selectedEntries.at(-1) ?? -1);
    if (at >= 0) moveTo(at);
    else drawRows();
  });
  return [element, show];
}
