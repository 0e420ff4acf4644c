/** Turning pointer and key events into hovers, clicks, drags and key handlers. */
export interface Point {
  x: number;
  y: number;
}

interface Gestures {
  hover?(at: Point | null): void;
  press?(at: Point): void;
  click?(at: Point, event: PointerEvent): void;
  drag?(from: Point, to: Point): void;
  /** Follows every drag, even one that the browser cancels. */
  drop?(from: Point, to: Point, event: PointerEvent): void;
  release?(): void;
}

const DRAG_THRESHOLD = 4; // px

export function pointIn(element: Element, event: MouseEvent): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

export function onGestures(element: HTMLElement, on: Gestures, threshold = DRAG_THRESHOLD): void {
  let from: Point | null = null;
  let last: Point | null = null;
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    from = pointIn(element, event);
    on.press?.(from);
  });
  // With Shift down, JupyterLab would select cells and the browser text.
  element.addEventListener("mousedown", (event) => hideFromHost(element, event));
  element.addEventListener("pointermove", (event) => {
    const at = pointIn(element, event);
    if (!from) on.hover?.(at);
    else if (last || Math.hypot(at.x - from.x, at.y - from.y) >= threshold) {
      last = at;
      on.drag?.(from, at);
    }
  });
  const finish = (event: PointerEvent) => {
    if (!from) return;
    if (last) on.drop?.(from, last, event);
    else if (event.type === "pointerup") on.click?.(from, event);
    from = last = null;
    on.release?.();
  };
  element.addEventListener("pointerup", finish);
  element.addEventListener("pointercancel", finish);
  element.addEventListener("pointerleave", () => on.hover?.(null));
}

export function hideFromHost(element: HTMLElement, event: MouseEvent): void {
  event.preventDefault();
  event.stopPropagation();
  element.closest<HTMLElement>("[tabindex]")?.focus({ preventScroll: true });
}

export function onKeys(
  element: HTMLElement,
  handlers: Record<string, (event: KeyboardEvent) => void>,
): void {
  element.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(handlers, event.key) || event.ctrlKey || event.metaKey || event.altKey)
      return;
    event.preventDefault();
    handlers[event.key](event);
  });
}
