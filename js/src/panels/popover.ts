import { button, h } from "../dom";

interface Popover {
  element: HTMLElement;
  opener: HTMLButtonElement;
  close(): void;
}

/** A button that opens a box below it. Esc closes it, as does moving the focus away. */
export function popover(text: string, content: HTMLElement, onOpen = () => {}): Popover {
  const box = h("div", { class: "ppr-popover", hidden: "", tabindex: -1 }, content);
  const show = (isOpen: boolean) => {
    box.hidden = !isOpen;
    opener.ariaExpanded = String(isOpen);
  };
  const toggle = () => {
    show(Boolean(box.hidden));
    if (box.hidden) return;
    onOpen();
    box
      .querySelector<HTMLElement>(":is(button, select, input):not([hidden])")
      ?.focus({ preventScroll: true });
  };
  const close = () => {
    opener.focus({ preventScroll: true });
    show(false);
  };
  const opener = button(text, toggle, { class: "ppr-opener", "aria-expanded": false });
  const element = h("div", { class: "ppr-anchor" }, opener, box);
  element.addEventListener("focusout", (event) => {
    if (!element.contains(event.relatedTarget as Node | null)) show(false);
  });
  // Safari gives a clicked button no focus, which would close the box before the click lands.
  element.addEventListener("mousedown", (event) => {
    if (event.target instanceof HTMLButtonElement) event.preventDefault();
  });
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || box.hidden) return;
    event.preventDefault();
    close();
  });
  return { element, opener, close };
}
