/** What the table and the gallery share: only the items in sight are built, and one is active. */
import { pick, select } from "../actions";
import { clamp } from "../axes";
import { observeSize, type Size, setAttributes } from "../dom";
import { hideFromHost, onKeys } from "../pointer";
import { markKeys, toggleMark } from "../sets/marks";
import { COLOURS, type View } from "../store";
import { type Listing, NO_ROWS } from "./fields";
import { fillMarks, pressesMark } from "./mark-buttons";

interface Layout {
  /** `height` is a line's and `head` the header's, in px. `above` and `below` are spare lines. */
  shape(size: Size): Record<"columns" | "height" | "head" | "page" | "above" | "below", number>;
  emptyItem(): HTMLElement;
  /** Items are kept and refilled: building them anew would cost a third of a frame. */
  fill(item: HTMLElement, row: number, at: number): void;
  onDraw?(inSight: number[], size: Size): void;
  onResize?(): void;
}

/** `element` scrolls and takes the keys, and `body` holds the items. */
export function itemList(view: View, element: HTMLElement, body: HTMLElement, layout: Layout) {
  const { store, signal } = view;
  const id = `ppr-item-${Math.random().toString(36).slice(2)}`;
  let { rows, entriesOf } = NO_ROWS;
  let [active, scrolled, first] = [0, 0, 0];

  function show(listing: Listing): void {
    ({ rows, entriesOf } = listing);
    active = clamp(active, 0, Math.max(rows.length - 1, 0));
    body.dataset.empty = listing.empty;
    draw();
  }

  function draw(): void {
    const { columns, height, head, above, below } = layout.shape(size);
    const total = head + Math.ceil(rows.length / columns) * height;
    const top = Math.min(scrolled, Math.max(total - size.height, 0));
    const end = (Math.ceil((top + size.height) / height) + below) * columns;
    first = Math.max(Math.floor(top / height) - above, 0) * columns;
    const inSight = store.state.scene ? rows.slice(first, end) : [];
    const selected = new Set(store.selectedEntries);
    layout.onDraw?.(inSight, size);
    while (body.children.length > inSight.length) body.lastChild?.remove();
    while (body.children.length < inSight.length) body.append(layout.emptyItem());
    inSight.forEach((row, offset) => {
      const [item, at] = [body.children[offset] as HTMLElement, first + offset];
      layout.fill(item, row, at);
      if (!entriesOf) fillMarks(store, item, row);
      setAttributes(item, { id: `${id}-${at}`, "aria-selected": isSelected(row, selected) });
      item.style.top = `${Math.floor(at / columns) * height}px`;
      item.style.setProperty("--ppr-node", colourOf(row));
      item.classList.toggle("ppr-active", at === active);
    });
    drawHover();
    const isInSight = active >= first && active < first + inSight.length;
    setAttributes(element, { "aria-activedescendant": isInSight ? `${id}-${active}` : undefined });
  }

  function drawHover(): void {
    const lit = new Set(entriesOf ? [] : store.lit);
    for (const [offset, item] of [...body.children].entries())
      item.classList.toggle("ppr-hover", lit.has(rows[first + offset]));
  }

  /** A member's colour in the plot and the network. */
  function colourOf(entry: number): string {
    const set = store.highlighted;
    if (entriesOf || !set?.isMember[entry]) return "transparent";
    const { palette, shades } = store.highlightColouring(set.scene);
    return palette[shades[entry]];
  }

  function isSelected(row: number, selected: Set<number>): boolean {
    const entries = entriesOf?.(row);
    if (!entries) return selected.has(row);
    return entries.length === selected.size && entries.every((entry) => selected.has(entry));
  }

  /** The active item's nodes, or the whole selection if the item is part of it. */
  function activeNodes(): number[] {
    const [row, { scene, selected }] = [rows[active], store.state];
    if (row === undefined || !scene) return [];
    if (isSelected(row, new Set(store.selectedEntries))) return selected;
    return (entriesOf?.(row) ?? [row]).map((entry) => scene.nodes[entry]);
  }

  function choose(event: MouseEvent | KeyboardEvent): void {
    const row = rows[active];
    if (row === undefined) return;
    if (entriesOf) select(store, entriesOf(row), event.shiftKey);
    else if (!pressesMark(store, row, event)) pick(store, row, event);
  }

  function move(by: number): void {
    const { columns, height, head } = layout.shape(size);
    active = clamp(active + by, 0, Math.max(rows.length - 1, 0));
    const top = Math.floor(active / columns) * height;
    element.scrollTop = scrolled = clamp(scrolled, head + top + height - size.height, top);
    draw();
  }

  function rewind(newActive = active): void {
    [element.scrollTop, scrolled, active] = [0, 0, newActive];
  }

  /** The index of the item under the pointer, or -1. */
  function placeAt({ target }: Event): number {
    const offset = [...body.children].findIndex((item) => item.contains(target as Node));
    return offset < 0 ? -1 : first + offset;
  }
  const entryAt = (event: Event) => (entriesOf ? null : (rows[placeAt(event)] ?? null));

  // Act on the press, since an item may hold another node by the time of the click.
  body.addEventListener("mousedown", (event) => {
    hideFromHost(element, event);
    if (event.button !== 0 || placeAt(event) < 0) return;
    active = placeAt(event);
    choose(event);
  });
  element.addEventListener("scroll", () => {
    scrolled = element.scrollTop;
    draw();
  });
  const moveLines = (lines: number) => move(lines * layout.shape(size).columns);
  onKeys(element, {
    ArrowDown: () => moveLines(1),
    ArrowUp: () => moveLines(-1),
    PageDown: () => moveLines(layout.shape(size).page),
    PageUp: () => moveLines(-layout.shape(size).page),
    Home: () => move(-Infinity),
    End: () => move(Infinity),
    Enter: choose,
    " ": choose,
    ...markKeys((mark) => toggleMark(store, activeNodes(), mark)),
  });

  const size = observeSize(element, signal, () => {
    layout.onResize?.();
    draw();
  });
  let wereSelected = new Set<number>();
  store.watch(["selected"], signal, () => {
    const now = new Set(store.selectedEntries);
    const isNew = (entry: number) => !entriesOf && now.has(entry) && !wereSelected.has(entry);
    // Go to the last that has just been selected and then the first, so that as many as fit show.
    const ends = [rows.findLastIndex(isNew), rows.findIndex(isNew)];
    wereSelected = now;
    if (ends[0] < 0) draw();
    else for (const at of ends) move(at - active);
  });
  store.watch(["seeding", ...COLOURS], signal, draw);
  store.watch(["hover", "hoverLevel"], signal, drawHover);
  return { size, show, draw, move, rewind, entryAt };
}
