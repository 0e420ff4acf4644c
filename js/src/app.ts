/** Mounts the whole explorer, or one of its parts, in an element of the host. */
import { h } from "./dom";
import { wholeExplorer } from "./layout";
import { activityPanel } from "./panels/activity";
import { isPartName, partAlone } from "./parts";
import type { CanvasMaker } from "./plot/canvas";
import { stepHistory } from "./sets/history";
import type { Store, View } from "./store";
import { followTheme } from "./theme";

export function mountApp(parent: HTMLElement, view: View, makeCanvas: CanvasMaker): void {
  const { store, signal } = view;
  // pprwidget/widget/views.py names the part.
  const part = isPartName(parent.dataset.pprPart) ? parent.dataset.pprPart : undefined;
  const root = h("div", {
    class: "ppr tex2jax_ignore mathjax_ignore", // the other two keep MathJax out
    "data-part": part,
    role: "group",
    "aria-label": part ? `Explorer's ${part}` : "Path explorer",
    tabindex: -1,
  });
  const context = { ...view, root, makeCanvas };
  const activity = activityPanel(view);
  root.append(...(part ? partAlone(part, context) : wholeExplorer(context)), activity);
  root.addEventListener("keydown", (event) => handleKey(store, event));
  // Jupyter's shortcuts match whatever has the focus, so it is no use to exempt only the root.
  root.addEventListener("focusin", ({ target }) =>
    (target as Element).setAttribute("data-lm-suppress-shortcuts", "true"),
  );

  const own = { hasHeader: !part || part === "header" };
  store.setLocal({ mounted: [...store.state.mounted, own] });
  store.watch(["mounted"], signal, () => {
    const { mounted } = store.state;
    activity.hidden = !own.hasHeader && (own !== mounted[0] || mounted.some((m) => m.hasHeader));
  });
  parent.append(root);
  followTheme(root, view);
  signal.addEventListener("abort", () => {
    root.remove();
    store.setLocal({ mounted: store.state.mounted.filter((each) => each !== own) });
  });
}

/** The keys that work anywhere in the widget. The host hears of no key that the widget has used. */
function handleKey(store: Store, event: KeyboardEvent): void {
  const [key, isCommand] = [event.key.toLowerCase(), event.ctrlKey || event.metaKey];
  const isTyping = (event.target as Element).matches("textarea, input:not([type=checkbox])");
  if (key === "escape" && !event.defaultPrevented) store.set({ selected: [] });
  if (isCommand && !isTyping && (key === "z" || key === "y")) {
    event.preventDefault();
    stepHistory(store, key === "y" || event.shiftKey ? 1 : -1);
  }
  // VS Code needs to hear of paste and copy, since it carries them out itself.
  if (event.defaultPrevented || key === "escape" || (isTyping && !isCommand))
    event.stopPropagation();
}
