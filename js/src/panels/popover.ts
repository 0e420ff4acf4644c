import { button, h } from "../dom";

/** A part's own box may be too small for what drops down, so there it goes in the page's top layer. */
export function dropDown(box: HTMLElement, isOpen: boolean): void {
  if (box.hidden !== isOpen) return;
  box.hidden = !isOpen;
  if (!box.closest("[data-part]")) return;
  [box.popover, box.style.cssText] = [null, ""];
  if (!isOpen) return;
  const { left, top: below, width, height } = box.getBoundingClientRect();
  const top = Math.max(Math.min(below, innerHeight - height), 0); // it cannot be scrolled to
  box.popover = "manual";
  box.style.cssText = `position: fixed; inset: ${top}px auto auto ${left}px; width: min-content; min-width: ${width}px; margin: 0; color: inherit`;
  box.showPopover();
}

/** A button that opens a box below it. Esc closes it, as does moving the focus away. */
export function popover(text: string, content: HTMLElement, onOpen = () => {}) {
  const box = h("div", { class: "ppr-popover", hidden: "", tabindex: -1 }, content);
  const show = (isOpen: boolean) => {
    dropDown(box, isOpen);
    opener.ariaExpanded = String(isOpen);
  };
  const toggle = () => {
    if (box.hidden) onOpen();
    show(Boolean(box.hidden));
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
