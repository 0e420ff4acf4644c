/** A tab's nodes as a grid of previews, each with Yes and No. Only the tiles in sight are built. */
import { h, type Size, setAttributes, setText } from "../dom";
import { tooltip } from "../panels/tooltip";
import { onKeys, pointIn } from "../pointer";
import { nameOf, shortNameOf } from "../scene";
import type { View } from "../store";
import type { Listing } from "../table/fields";
import { itemList } from "../table/items";
import { markButtons } from "../table/mark-buttons";
import { fillPreview } from "./box";

// In px. Tiles widen to fill a row. The heights match styles/previews.css.
const TILES = { image: { width: 62, height: 78 }, text: { width: 300, height: 52 } };

/** The tooltip goes in `root`, where it has room above a tile and hides neither Yes nor No. */
export function gallery(view: View, root: HTMLElement) {
  const { store, signal } = view;
  const body = h("div", { class: "ppr-tiles" });
  const element = h("div", { class: "ppr-gallery", role: "listbox", tabindex: 0 }, body);
  setAttributes(element, { "aria-label": "Previews", "aria-multiselectable": true });
  const hover = tooltip(view, root);
  const kind = () => (store.previews?.areTexts ? "text" : "image");
  let nTiles = 0;

  function shape(size: Size) {
    const { width, height } = TILES[kind()];
    const [columns, page] = [size.width / width, size.height / height].map((n) =>
      Math.max(Math.floor(n), 1),
    );
    return { columns, height, head: 0, page, above: 0, below: size.height ? 1 : 0 };
  }

  function emptyItem(): HTMLElement {
    return h(
      "div",
      { class: "ppr-tile", role: "option" },
      h("div", { class: "ppr-preview" }),
      h("div", { class: "ppr-tile-name ppr-clip" }),
      h("div", { class: "ppr-actions" }, ...markButtons()),
    );
  }

  function fill(tile: HTMLElement, entry: number, at: number): void {
    const [{ scene }, [preview, name]] = [store.state, tile.children];
    if (!scene) return;
    const { columns } = shape(items.size);
    fillPreview(preview as HTMLElement, store, scene.nodes[entry]);
    setText(name, scene.captionsAreTexts ? scene.labels[entry] : shortNameOf(scene, entry));
    setAttributes(tile, {
      "aria-label": nameOf(scene, entry),
      "aria-posinset": at + 1,
      "aria-setsize": nTiles,
    });
    tile.style.left = `${(100 * (at % columns)) / columns}%`;
    tile.style.width = `${100 / columns}%`;
  }

  function onDraw(inSight: number[], size: Size): void {
    const [{ scene }, { columns, height }] = [store.state, shape(size)];
    element.dataset.kind = kind();
    body.style.height = `${Math.ceil(nTiles / columns) * height}px`;
    store.previews?.want(element, scene ? inSight.map((entry) => scene.nodes[entry]) : []);
  }

  const items = itemList(view, element, body, { shape, emptyItem, fill, onDraw });
  body.addEventListener("pointermove", (event) => {
    const entry = items.entryAt(event);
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
  for (const type of ["keydown", "scroll"]) element.addEventListener(type, () => hover(null, null));
  onKeys(element, { ArrowRight: () => items.move(1), ArrowLeft: () => items.move(-1) });
  store.watch(["previewBatches", "connected"], signal, items.draw);
  signal.addEventListener("abort", () => store.previews?.want(element, []));

  function show(listing: Listing): void {
    nTiles = listing.rows.length;
    items.show(listing);
  }
  return { element, show, rewind: items.rewind };
}
