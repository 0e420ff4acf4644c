/** A table that builds only the rows in sight. */
import { button, type Child, h, refill, setAttributes, setText } from "../dom";
import { count } from "../format";
import type { View } from "../store";
import { type Field, type Listing, NO_ROWS, sorted, trackWidths } from "./fields";
import { itemList } from "./items";
import { markButtons } from "./mark-buttons";

const ROW = 20; // px, as in styles/table.css
const SHAPE = { columns: 1, height: ROW, head: ROW, page: 10, above: 3, below: 3 };

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

function cell(role: string, { format, isActions }: Field, at: number, ...content: Child[]) {
  const kind = isActions ? "ppr-actions" : format && "ppr-number";
  return h("div", { role, class: kind, style: `width: var(--ppr-column-${at})` }, ...content);
}

export function grid(view: View) {
  const { store } = view;
  const head = h("div", { class: "ppr-row ppr-head", role: "row", "aria-rowindex": 1 });
  const body = h("div", { class: "ppr-rows", role: "rowgroup" });
  const element = h("div", { class: "ppr-grid", role: "grid", tabindex: 0 }, head, body);
  setAttributes(element, { "aria-label": "Nodes", "aria-multiselectable": true });
  let given = NO_ROWS;
  let listed = given; // without the column of buttons
  let sortBy: { name: string; direction: number } | null = null;
  let [headKey, scrolledAcross] = ["", 0];
  let tracks: number[] = [];
  const items = itemList(view, element, body, {
    shape: () => SHAPE,
    emptyItem,
    fill,
    onResize: fitColumns,
  });
  const actions: Field = { name: "Belongs?", width: 78, isActions: true, of: () => null };
  /** Says how many columns are out of sight, and scrolls to them. */
  const cue = button("", () => {
    const [next] = columnsBeyond();
    element.scrollLeft = next === undefined ? 0 : sum(tracks.slice(0, next));
  });

  /** The rows, in the order that the user has chosen. */
  function ordered({ rows, fields }: Listing): number[] {
    const field = fields.find(({ name }) => name === sortBy?.name);
    return field && sortBy ? sorted(rows, field, sortBy.direction) : rows;
  }

  function show(listing: Listing): void {
    listed = listing;
    const listsNodes = listing.fields.length > 0 && !listing.entriesOf;
    given = listsNodes ? { ...listing, fields: [...listing.fields, actions] } : listing;
    body.style.height = `${Math.max(given.rows.length, 2) * ROW}px`;
    element.ariaRowCount = String(given.rows.length + 1);
    drawHead();
    items.show({ ...given, rows: ordered(given) });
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
    tracks = trackWidths(given.fields, Math.floor(items.size.width));
    tracks.forEach((width, at) => {
      element.style.setProperty(`--ppr-column-${at}`, `${width}px`);
    });
    element.style.setProperty("--ppr-width", `${sum(tracks)}px`);
    drawCue();
  }

  /** The columns that are out of sight to the right. */
  function columnsBeyond(): number[] {
    const pinned = given.fields.includes(actions) ? actions.width : 0;
    const edge = scrolledAcross + items.size.width - pinned + 2;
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
      items.rewind();
      show(listed);
    };
    const state = ["descending", undefined, "ascending"][direction + 1];
    const control = button(name, turn, { title: hint ?? name });
    return setAttributes(cell("columnheader", field, at, control), { "aria-sort": state });
  }

  function fill(line: HTMLElement, entry: number, at: number): void {
    given.fields.forEach(({ of, format, isActions }, column) => {
      const isName = column === 0 && !given.entriesOf;
      const value = of(entry) ?? (isName ? store.state.scene?.labels[entry] : null);
      const text = typeof value === "number" && format ? format(value) : String(value ?? "");
      const target = line.children[column] as HTMLElement;
      if (!isActions) setText(target, text);
      if (!format) setAttributes(target, { title: text });
    });
    setAttributes(line, { "aria-rowindex": at + 2 });
  }

  function emptyItem(): HTMLElement {
    const cells = given.fields.map((field, at) =>
      cell("gridcell", field, at, ...(field.isActions ? markButtons() : [])),
    );
    return h("div", { class: "ppr-row", role: "row" }, ...cells);
  }

  body.addEventListener("pointermove", (event) => store.set({ hover: items.entryAt(event) }));
  body.addEventListener("pointerleave", () => store.set({ hover: null }));
  element.addEventListener("scroll", () => {
    scrolledAcross = element.scrollLeft;
    drawCue();
  });
  head.addEventListener(
    "keydown",
    (event) =>
      event.key !== "Escape" && !event.ctrlKey && !event.metaKey && event.stopPropagation(),
  );
  return { element, cue, show, ordered };
}
