import type { View } from "./store";

export function followTheme(root: HTMLElement, { store, signal }: View): void {
  const update = () => {
    const dark = isDark(root);
    root.dataset.theme = dark ? "dark" : "light";
    store.adopt({ dark });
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

function isDark(root: HTMLElement): boolean {
  const declared = document.body.dataset.jpThemeLight;
  if (declared) return declared === "false";
  for (let element = around(root); element; element = around(element)) {
    const channels =
      getComputedStyle(element)
        .backgroundColor.match(/[\d.]+/g)
        ?.map(Number) ?? [];
    const [red, green, blue, opacity = 1] = channels;
    if (channels.length >= 3 && opacity > 0.5) return red + green + blue < 384;
  }
  return false;
}
