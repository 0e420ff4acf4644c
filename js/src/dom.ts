/** Building elements. Strings become text nodes, so a label is never read as markup. */
type Attributes = Record<string, string | number | boolean | undefined>;
export type Child = Node | string;

export function setAttributes<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== `${value}`) element.setAttribute(name, `${value}`);
  }
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = setAttributes(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes).append(...children);
  return element;
}

/**
 * The second click of a double click is ignored, since it could repeat the action or meet another
 * button. `data-repeats` is for those that people do press in quick succession, such as Undo.
 */
export function button(text: string, onClick: () => void, attributes: Attributes = {}) {
  const title = attributes["aria-label"];
  const element = h("button", { type: "button", title, ...attributes }, text);
  element.addEventListener("click", ({ detail }) => {
    if (detail < 2 || "data-repeats" in attributes) onClick();
  });
  return element;
}

export const REPEATS = { "data-repeats": "" };

/** Sets the text only if it differs, which avoids a reflow. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** For a line that may be clipped: its tooltip has the whole text. */
export function setLine(element: HTMLElement, text: string): void {
  setText(element, text);
  element.title = text;
}

/** With spaces between, so that they are read and copied as separate words. */
export function spaced(...children: Child[]): Child[] {
  return children.flatMap((child, at) => (at ? [" ", child] : [child]));
}

/** Works inside a shadow root too, where `document.activeElement` is only the root's host. */
export function hasFocus(element: Element): boolean {
  return (element.getRootNode() as Document | ShadowRoot).activeElement === element;
}

/** A button that disappears when clicked. The focus moves to the widget, and not to the host. */
export function selfHidingButton(text: string, onClick: () => void, attributes: Attributes = {}) {
  const element = button(text, onClick, attributes);
  element.addEventListener("click", () =>
    element.closest<HTMLElement>(".ppr")?.focus({ preventScroll: true }),
  );
  return element;
}

/** Replaces the children, and keeps the keyboard's focus among them. */
export function refill(parent: HTMLElement, children: Child[]): void {
  const controls = () => [...parent.querySelectorAll("button")];
  const focused = controls().findIndex(hasFocus);
  parent.replaceChildren(...children);
  if (focused < 0) return;
  const successor = controls()[focused] ?? controls().at(-1) ?? parent.closest<HTMLElement>(".ppr");
  successor?.focus({ preventScroll: true });
}

/** Sizes a canvas in device pixels, clears it, and returns a context that works in CSS pixels. */
export function clearCanvas(canvas: HTMLCanvasElement, size: Size, ratio = devicePixelRatio) {
  const [width, height] = [size.width, size.height].map((side) => Math.round(side * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, size.width, size.height);
  return context;
}

export const FONT = "system-ui, sans-serif"; // as in styles/base.css
// Weak, because it caches all that it has measured, and each widget loads this module for good.
let lastMeasurer: WeakRef<OffscreenCanvasRenderingContext2D> | undefined;

/** The width of text in the widget's font, measured without a reflow. */
export function textWidth(text: string, pixels: number, weight = 400): number {
  let measurer = lastMeasurer?.deref();
  if (!measurer) {
    measurer = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
    lastMeasurer = new WeakRef(measurer);
  }
  measurer.font = `${weight} ${pixels}px ${FONT}`;
  return measurer.measureText(text).width;
}

export interface Size {
  width: number;
  height: number;
}

/** Returns an object that tracks the element's size, so that drawing never forces a reflow. */
export function observeSize(element: Element, signal: AbortSignal, onResize: () => void): Size {
  const size = { width: 0, height: 0 };
  const observer = new ResizeObserver((entries) => {
    const { width, height } = entries[entries.length - 1].contentRect;
    if (width === 0) return;
    Object.assign(size, { width, height });
    onResize();
  });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
  return size;
}
