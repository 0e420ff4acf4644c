/** A table that builds only the rows in sight. */
import { pick, select } from "../actions";
import { clamp } from "../axes";
import { button, type Child, h, observeSize, refill, setAttributes, setText } from "../dom";
import { count } from "../format";
import { hideFromHost, onKeys } from "../pointer";
import { markKeys, toggleMark } from "../sets/marks";
import { COLOURS, type View } from "../store";
import { type Field, type Listing, sorted, trackWidths } from "./fields";
import { fillMarks, markButtons, pressesMark } from "./mark-buttons";
import { followSelection } from "./selection";

const ROW = 20; // px, as in styles/table.css
const SPARE_ROWS = 3;

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

function cell(role: string, { format, isActions }: Field, at: number, ...content: Child[]) {
  const kind = isActions ? "ppr-actions" : format && "ppr-number";
  return h("div", { role, class: kind, style: `width: var(--ppr-column-${at})` }, ...content);
}

interface Grid {
  element: HTMLElement;
  /** Says how many columns are out of sight, and scrolls to them. */
  cue: HTMLElement;
  show(listing: Listing): void;
  /** The rows, in the order that the user has chosen. */
  ordered(listing: Listing): number[];
}

export function grid({ store, signal }: View): Grid {
  const id = `ppr-row-${Math.random().toString(36).slice(2)}`;
  const head = h("div", { class: "ppr-row ppr-head", role: "row", "aria-rowindex": 1 });
  const body = h("div", { class: "ppr-rows", role: "rowgroup" });
  const element = h("div", { class: "ppr-grid", role: "grid", tabindex: 0 }, head, body);
  setAttributes(element, { "aria-label": "Nodes", "aria-multiselectable": true });
  let given: Listing = { rows: [], fields: [], empty: "" };
  let listed = given; // without the column of buttons
  let rows: number[] = [];
  let sortBy: { name: string; direction: number } | null = null;
  let [active, scrolled, headKey] = [0, 0, ""];

  let tracks: number[] = [];
  let scrolledAcross = 0;
  const actions: Field = { name: "Belongs?", width: 78, isActions: true, of: () => null };
  const cue = button("", () => {
    const [next] = columnsBeyond();
    element.scrollLeft = next === undefined ? 0 : sum(tracks.slice(0, next));
  });

  function ordered({ rows, fields }: Listing): number[] {
    const field = fields.find(({ name }) => name === sortBy?.name);
    return field && sortBy ? sorted(rows, field, sortBy.direction) : rows;
  }

  function show(listing: Listing): void {
    listed = listing;
    const listsNodes = listing.fields.length > 0 && !listing.entriesOf;
    given = listsNodes ? { ...listing, fields: [...listing.fields, actions] } : listing;
    rows = ordered(given);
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
    tracks = trackWidths(given.fields, Math.floor(size.width));
    tracks.forEach((width, at) => {
      element.style.setProperty(`--ppr-column-${at}`, `${width}px`);
    });
    element.style.setProperty("--ppr-width", `${sum(tracks)}px`);
    drawCue();
  }

  /** The columns that are out of sight to the right. */
  function columnsBeyond(): number[] {
    const pinned = given.fields.includes(actions) ? actions.width : 0;
    const edge = scrolledAcross + size.width - pinned + 2;
    const isBeyond = (at: number) => sum(tracks.slice(0, at + 1)) > edge;
    return [...tracks.keys()].filter((at) => !given.fields[at].isActions && isBeyond(at));
  }

  function drawCue(): void {
    const beyond = columnsBeyond().length;
    cue.hidden = !beyond && !scrolledAcross;
    setText(cue, beyond ? `+${beyond} ›` : "‹");
    const more = `Show ${count(beyond, "more column")}`;
    cue.ariaLabel = cue.title = beyond ? more : "Back to the first column";
  }

  /** Sorts up, then down, then not at all. */
  function header(field: Field, at: number): HTMLElement {
    const { name, hint } = field;
    if (field.isActions) return cell("columnheader", field, at, name);
    const direction = sortBy?.name === name ? sortBy.direction : 0;
    const turn = () => {
      sortBy = direction < 0 ? null : { name, direction: direction ? -1 : 1 };
      element.scrollTop = scrolled = 0;
      show(listed);
    };
    const state = ["descending", undefined, "ascending"][direction + 1];
    const control = button(name, turn, { title: hint ?? name });
    return setAttributes(cell("columnheader", field, at, control), { "aria-sort": state });
  }

  function isSelected(row: number, selected: Set<number>): boolean {
    const entries = given.entriesOf?.(row);
    if (!entries) return selected.has(row);
    return entries.length === selected.size && entries.every((entry) => selected.has(entry));
  }

  function choose(row: number | undefined, event: MouseEvent | KeyboardEvent): void {
    if (row === undefined) return;
    if (given.entriesOf) select(store, given.entriesOf(row), event.shiftKey);
    else if (!pressesMark(store, row, event)) pick(store, row, event);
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
    given.fields.forEach(({ of, format, isActions }, column) => {
      const isName = column === 0 && !given.entriesOf;
      const value = of(entry) ?? (isName ? store.state.scene?.labels[entry] : null);
      const text = typeof value === "number" && format ? format(value) : String(value ?? "");
      const target = line.children[column] as HTMLElement;
      if (isActions) fillMarks(store, line, entry);
      else setText(target, text);
      if (!format) setAttributes(target, { title: text });
    });
    setAttributes(line, {
      id: `${id}-${at}`,
      "aria-rowindex": at + 2,
      "aria-selected": isSelected(entry, selected),
    });
    line.style.top = `${at * ROW}px`;
    line.style.setProperty("--ppr-node", colourOf(entry));
    line.classList.toggle("ppr-active", at === active);
  }

  /** A member's colour in the plot and the network. */
  function colourOf(entry: number): string {
    const set = store.highlighted;
    if (given.entriesOf || !set?.isMember[entry]) return "transparent";
    const { palette, shades } = store.highlightColouring(set.scene);
    return palette[shades[entry]];
  }

  function emptyRow(): HTMLElement {
    const cells = given.fields.map((field, at) =>
      cell("gridcell", field, at, ...(field.isActions ? markButtons() : [])),
    );
    return h("div", { class: "ppr-row", role: "row" }, ...cells);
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
    drawHover();
    const isInSight = active >= first && active < end;
    setAttributes(element, { "aria-activedescendant": isInSight ? `${id}-${active}` : undefined });
  }

  function drawHover(): void {
    const lit = new Set(given.entriesOf ? [] : store.lit);
    for (const line of body.children)
      line.classList.toggle("ppr-hover", lit.has(rows[Number(line.ariaRowIndex) - 2]));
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
    [scrolled, scrolledAcross] = [element.scrollTop, element.scrollLeft];
    drawCue();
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
    ...markKeys((mark) => toggleMark(store, activeNodes(), mark)),
  });

  const size = observeSize(element, signal, () => {
    fitColumns();
    drawRows();
  });
  store.watch(COLOURS, signal, drawRows);
  store.watch(["hover", "hoverLevel"], signal, drawHover);
  followSelection({ store, signal }, () => (given.entriesOf ? [] : rows), moveTo, drawRows);
  store.watch(["seeding"], signal, drawRows);
  return { element, cue, show, ordered };
}
