/** Following the host's light or dark theme. */
import type { View } from "./store";

export function followTheme(root: HTMLElement, { store, signal }: View): void {
  const update = () => {
    const dark = isDark(root);
    root.dataset.theme = dark ? "dark" : "light";
    store.setLocal({ dark });
  };
  const changes = new MutationObserver(update);
  for (const element of [document.documentElement, document.body]) {
    changes.observe(element, { attributes: true });
  }
  // A view may be rendered before it is in the page.
  const arrival = new ResizeObserver(update);
  arrival.observe(root);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", update, { signal });
  signal.addEventListener("abort", () => {
    changes.disconnect();
    arrival.disconnect();
  });
  update();
}

function around({ parentElement, parentNode }: Element): Element | null {
  return parentNode instanceof ShadowRoot ? parentNode.host : parentElement;
}

/** Painted and read back, because a style may be in any colour space, such as oklch. */
function channelsOf(colour: string): Uint8ClampedArray | number[] {
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  if (!context || !colour) return [0, 0, 0, 0];
  context.fillStyle = colour;
  context.fillRect(0, 0, 1, 1);
  return context.getImageData(0, 0, 1, 1).data;
}

function isDark(root: HTMLElement): boolean {
  const { jpThemeLight, vscodeThemeKind } = document.body.dataset;
  // VS Code puts every widget on white, whatever its theme.
  if (vscodeThemeKind) return !vscodeThemeKind.endsWith("light");
  if (jpThemeLight) return jpThemeLight === "false";
  for (let element = around(root); element; element = around(element)) {
    const [red, green, blue, opacity] = channelsOf(getComputedStyle(element).backgroundColor);
    if (opacity > 127) return red + green + blue < 384;
  }
  return false;
}
