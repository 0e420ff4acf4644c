/** One node's preview as an element. Text becomes a text node, and an image is a data URL. */
import { h } from "../dom";
import type { Description, Preview } from "../protocol";
import type { Store, View } from "../store";

/** Images up to this side are enlarged without smoothing, so that their pixels show. */
export const MAX_PIXELATED = 40;

const filled = new WeakMap<HTMLElement, Preview | string>();

/** Puts the node's preview into the box, or says why there is none. */
export function fillPreview(box: HTMLElement, store: Store, node: number): void {
  const absence = !store.kernel ? "Not saved" : store.state.connected ? "…" : "Needs Python";
  const preview = store.previews?.get(node);
  if (filled.get(box) === (preview ?? absence)) return;
  filled.set(box, preview ?? absence);
  const { text, image, side = 0, error } = preview ?? {};
  box.dataset.kind = image ? "image" : text ? "text" : error ? "error" : "none";
  if (image) {
    const kind = side <= MAX_PIXELATED ? "ppr-pixelated" : undefined;
    box.replaceChildren(h("img", { src: image, alt: "Preview", class: kind, draggable: false }));
  } else if (error) box.replaceChildren("Failed", h("span", {}, `: ${error}`));
  else box.replaceChildren(text || (preview ? "No preview" : absence));
}

/** A box that follows one node at a time. `onChange` is called when a late preview has come. */
export function previewBox({ store, signal }: View, onChange = () => {}) {
  const element = h("div", { class: "ppr-preview" });
  let shown: number | undefined;
  function show(node: number | undefined): void {
    shown = node;
    store.previews?.want(element, node === undefined ? [] : [node]);
    if (node !== undefined) fillPreview(element, store, node);
  }
  store.watch(["previewBatches", "connected"], signal, () => {
    if (shown === undefined) return;
    show(shown);
    onChange();
  });
  signal.addEventListener("abort", () => show(undefined));
  return { element, show };
}

/** Who some nodes are: in words, and by a few typical images. */
export function describedBy(view: View, who: Description, lead = "", text = who.text): HTMLElement {
  const words = h("span", { class: "ppr-clip" }, lead + text);
  const element = h("span", { class: "ppr-described", title: who.sentence }, words);
  element.dataset.areLabels = String(who.areLabels);
  for (const node of view.store.previews ? who.typical : []) {
    const box = previewBox(view);
    box.show(node);
    element.append(box.element);
  }
  return element;
}

/** Adds the preview of the node that was selected last to the bottom line. */
export function addSelectedPreview(view: View, details: HTMLElement): void {
  const { store, signal } = view;
  if (!store.previews) return;
  const setTitle = () => {
    element.title = element.textContent ?? "";
  };
  const { element, show } = previewBox(view, setTitle);
  details.append(element);
  store.watch(["selected"], signal, () => {
    show(store.state.selected.at(-1));
    setTitle();
  });
}
