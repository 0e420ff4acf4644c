/** The pointer and the keys of an ARIA slider. While it moves, costly panels wait. */
import { onGestures, onKeys, type Point } from "./pointer";
import type { Store } from "./store";

interface Slider {
  slide(to: Point): void;
  /** Home and End take infinitely many steps. */
  step(steps: number): void;
  hover?(at: Point | null): void;
}

export function onSlider(store: Store, element: HTMLElement, page: number, on: Slider): void {
  const press = (at: Point) => {
    store.set({ moving: true, playing: false });
    on.slide(at);
  };
  const release = () => store.set({ moving: false });
  onGestures(element, { hover: on.hover, press, drag: (_, to) => press(to), release }, 0);
  element.addEventListener("blur", release);
  const by = (steps: number) => () => {
    store.moveByKey();
    on.step(steps);
  };
  onKeys(element, { ArrowRight: by(1), ArrowUp: by(1), ArrowLeft: by(-1), ArrowDown: by(-1) });
  onKeys(element, {
    PageUp: by(page),
    PageDown: by(-page),
    End: by(Infinity),
    Home: by(-Infinity),
  });
}
