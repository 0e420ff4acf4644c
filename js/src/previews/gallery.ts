/** A tab's nodes as a grid of previews, each with Yes and No. Only the tiles in sight are built. */
import { pick } from "../actions";
import { clamp } from "../axes";
import { h, observeSize, setAttributes, setText } from "../dom";
import { tooltip } from "../panels/tooltip";
import { hideFromHost, onKeys, pointIn } from "../pointer";
import { nameOf, shortNameOf } from "../scene";
import { markKeys, toggleMark } from "../sets/marks";
import { COLOURS, type View } from "../store";
import type { Listing } from "../table/fields";
import { fillMarks, markButtons, pressesMark } from "../table/mark-buttons";
import { followSelection } from "../table/selection";
import { fillPreview } from "./box";

// In px. Tiles widen to fill a row. The heights match styles/previews.css.
const TILES = { image: { width: 62, height: 78 }, text: { width: 300, height: 52 } };

/** The tooltip goes in `root`, where it has room above a tile and hides neither Yes nor No. */
export function gallery(view: View, root: HTMLElement) {
  const { store, signal } = view;
  const id = `ppr-tile-${Math.random().toString(36).slice(2)}`;
  const body = h("div", { class: "ppr-tiles" });
  const element = h("div", { class: "ppr-gallery", role: "listbox", tabindex: 0 }, body);
  setAttributes(element, { "aria-label": "Previews", "aria-multiselectable": true });
  const hover = tooltip(view, root);
  let entries: number[] = [];
  let [active, scrolled] = [0, 0];

  const kind = () => (store.previews?.areTexts ? "text" : "image");
  const nColumns = () => Math.max(Math.floor(size.width / TILES[kind()].width), 1);

  function emptyTile(): HTMLElement {
    return h(
      "div",
      { class: "ppr-tile", role: "option" },
      h("div", { class: "ppr-preview" }),
      h("div", { class: "ppr-tile-name ppr-clip" }),
      h("div", { class: "ppr-actions" }, ...markButtons()),
    );
  }

  function draw(): void {
    const [set, columns, { height }] = [store.highlighted, nColumns(), TILES[kind()]];
    const total = Math.ceil(entries.length / columns) * height;
    const top = Math.min(scrolled, Math.max(total - size.height, 0));
    const first = Math.floor(top / height) * columns;
    const end = (Math.ceil((top + size.height) / height) + 1) * columns;
    const inSight = set && size.height ? entries.slice(first, end) : [];
    element.dataset.kind = kind();
    body.style.height = `${total}px`;
    while (body.children.length > inSight.length) body.lastChild?.remove();
    while (body.children.length < inSight.length) body.append(emptyTile());
    store.previews?.want(element, set ? inSight.map((entry) => set.scene.nodes[entry]) : []);
    const isActiveInSight = active >= first && active < first + inSight.length;
    setAttributes(element, {
      "aria-activedescendant": isActiveInSight ? `${id}-${active}` : undefined,
    });
    if (!set) return;
    const { scene, isMember } = set;
    const { palette, shades } = store.highlightColouring(scene);
    const selected = new Set(store.selectedEntries);
    inSight.forEach((entry, offset) => {
      const [tile, at] = [body.children[offset] as HTMLElement, first + offset];
      const [preview, name] = tile.children;
      fillPreview(preview as HTMLElement, store, scene.nodes[entry]);
      setText(name, scene.captionsAreTexts ? scene.labels[entry] : shortNameOf(scene, entry));
      fillMarks(store, tile, entry);
      setAttributes(tile, {
        id: `${id}-${at}`,
        "aria-label": nameOf(scene, entry),
        "aria-selected": selected.has(entry),
        "aria-posinset": at + 1,
        "aria-setsize": entries.length,
      });
      tile.classList.toggle("ppr-active", at === active);
      tile.style.setProperty(
        "--ppr-node",
        isMember[entry] ? palette[shades[entry]] : "transparent",
      );
      Object.assign(tile.style, {
        left: `${(100 * (at % columns)) / columns}%`,
        top: `${Math.floor(at / columns) * height}px`,
        width: `${100 / columns}%`,
      });
    });
    drawHover();
  }

  const placeOf = (tile: Element | null) => Number(tile?.ariaPosInSet ?? 0) - 1;
  const placeAt = ({ target }: Event) => placeOf((target as Element).closest(".ppr-tile"));

  function drawHover(): void {
    const lit = new Set(store.lit);
    for (const tile of body.children)
      tile.classList.toggle("ppr-hover", lit.has(entries[placeOf(tile)]));
  }

  function moveTo(at: number): void {
    const { height } = TILES[kind()];
    active = clamp(at, 0, Math.max(entries.length - 1, 0));
    const top = Math.floor(active / nColumns()) * height;
    element.scrollTop = scrolled = clamp(scrolled, top + height - size.height, top);
    draw();
  }

  /** The active tile's node, or the whole selection if the tile is part of it. */
  function activeNodes(): number[] {
    const { scene, selected } = store.state;
    const node = scene?.nodes[entries[active]];
    return node === undefined ? [] : selected.includes(node) ? selected : [node];
  }

  // Act on the press, since a tile may hold another node by the time of the click.
  body.addEventListener("mousedown", (event) => {
    hideFromHost(element, event);
    if (event.button !== 0 || placeAt(event) < 0) return;
    active = placeAt(event);
    if (!pressesMark(store, entries[active], event)) pick(store, entries[active], event);
  });
  body.addEventListener("pointermove", (event) => {
    const entry = entries[placeAt(event)] ?? null;
    const box = (event.target as Element).closest(".ppr-preview");
    if (box) {
      const { x, y } = pointIn(root, event);
      hover(entry, { x, y: y - (event.clientY - box.getBoundingClientRect().top) });
    } else {
      hover(null, null);
      store.set({ hover: entry });
    }
  });
  body.addEventListener("pointerleave", () => hover(null, null));
  element.addEventListener("keydown", () => hover(null, null));
  element.addEventListener("scroll", () => {
    scrolled = element.scrollTop;
    hover(null, null);
    draw();
  });
  const choose = (event: KeyboardEvent) => pick(store, entries[active] ?? null, event);
  const page = () => nColumns() * Math.max(Math.floor(size.height / TILES[kind()].height), 1);
  onKeys(element, {
    ArrowRight: () => moveTo(active + 1),
    ArrowLeft: () => moveTo(active - 1),
    ArrowDown: () => moveTo(active + nColumns()),
    ArrowUp: () => moveTo(active - nColumns()),
    PageDown: () => moveTo(active + page()),
    PageUp: () => moveTo(active - page()),
    Home: () => moveTo(0),
    End: () => moveTo(entries.length),
    Enter: choose,
    " ": choose,
    ...markKeys((mark) => toggleMark(store, activeNodes(), mark)),
  });

  const size = observeSize(element, signal, draw);
  store.watch(["previewBatches", "seeding", "connected", ...COLOURS], signal, draw);
  store.watch(["hover", "hoverLevel"], signal, drawHover);
  followSelection(view, () => entries, moveTo, draw);
  signal.addEventListener("abort", () => store.previews?.want(element, []));

  function show({ rows, empty }: Listing): void {
    entries = rows;
    active = clamp(active, 0, Math.max(entries.length - 1, 0));
    body.dataset.empty = empty;
    draw();
  }
  function rewind(): void {
    element.scrollTop = scrolled = active = 0;
  }
  return { element, show, rewind };
}
