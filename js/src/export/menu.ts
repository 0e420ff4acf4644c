/** The Export menu. */
import { themeColours } from "../colours";
import type { Cut } from "../cut";
import { button, h, hasFocus } from "../dom";
import { networkImage } from "../network/panel";
import { popover } from "../panels/popover";
import { printedPlot } from "../plot/print";
import { onKeys } from "../pointer";
import type { Kernel } from "../state";
import type { View } from "../store";
import { pythonFor } from "./code";
import { downloadCsv, downloadGroups, downloadKept } from "./csv";
import { download } from "./download";
import type { Drawing } from "./drawing";
import { pngImage, svgImage } from "./image";

export function exportMenu({ store }: View, root: HTMLElement): HTMLElement {
  const offers = new Map<HTMLElement, () => unknown>();
  const hasSet = () => !store.showsOverview;
  const hasGroups = () => store.showsOverview && store.state.groups?.modules.length;
  const hasKept = () => store.state.kept.length;

  function item(text: string, isOffered: () => unknown, act: () => unknown, staysOpen = false) {
    const run = () => {
      act();
      if (!staysOpen) close();
    };
    const control = button(text, run, { role: "menuitem" });
    offers.set(control, isOffered);
    return control;
  }
  function fromPython(
    text: string,
    isOffered: () => unknown,
    ...asked: Parameters<Kernel["download"]>
  ) {
    const ask = () => store.kernel?.download(...asked);
    return item(text, () => store.hasPython && isOffered(), ask);
  }
  function images(what: string, file: string, draw: (cut: Cut) => Promise<Drawing>) {
    const image = async (cut: Cut) => svgImage(await draw(cut), themeColours(store.state.dark));
    const png = async () =>
      store.cut && download(await pngImage(await image(store.cut)), `${file}.png`);
    const svg = async () => store.cut && download(await image(store.cut), `${file}.svg`);
    return [item(`${what} as PNG`, hasSet, png), item(`${what} as SVG`, hasSet, svg)];
  }

  // The code is shown too, because a page that is not served securely may not use the clipboard.
  const code = h("textarea", {
    readonly: "",
    rows: 6,
    "aria-label": "Python code",
    spellcheck: false,
  });
  const outcome = h("small");
  const copied = h("div", { class: "ppr-code" }, code, outcome);
  async function copy(): Promise<void> {
    if (!store.cut) return;
    code.value = `${pythonFor(store.cut)}\n`;
    outcome.textContent = "";
    copied.hidden = false;
    code.focus({ preventScroll: true });
    code.select();
    try {
      await navigator.clipboard.writeText(code.value);
      outcome.textContent = "Copied. It expects your graph in a variable called graph.";
    } catch {
      outcome.textContent = "Press Ctrl+C or ⌘C to copy.";
    }
  }

  const items = [
    item("Members as CSV", hasSet, () => store.cut && downloadCsv(store, store.cut)),
    fromPython("Members for Excel", hasSet, "community", ".xlsx"),
    item("Modules as CSV", hasGroups, () => downloadGroups(store)),
    fromPython("Members of modules, with attributes, as CSV", hasGroups, "group-members", ".csv"),
    fromPython("Members of modules for Excel", hasGroups, "group-members", ".xlsx"),
    item("Kept sets as CSV", hasKept, () => downloadKept(store)),
    fromPython("Members of kept sets, with attributes, as CSV", hasKept, "kept-members", ".csv"),
    fromPython("Members of kept sets for Excel", hasKept, "kept-members", ".xlsx"),
    fromPython("Work as JSON", () => true, "work", ".json"),
    ...images("Plot", "solution-paths", ({ scene }) => printedPlot(store, scene, root)),
    ...images("Network", "network", () => networkImage(store)),
    item("Copy as Python", hasSet, copy, true),
  ];
  const menu = h("div", { class: "ppr-menu", role: "menu", "aria-label": "Export" }, ...items);
  const move = (by: number) => {
    const shown = items.filter(({ hidden }) => !hidden);
    shown[(shown.findIndex(hasFocus) + by + shown.length) % shown.length].focus();
  };
  onKeys(menu, { ArrowDown: () => move(1), ArrowUp: () => move(-1) });
  const { element, opener, close } = popover("Export", h("div", {}, menu, copied), () => {
    for (const [each, isOffered] of offers) each.hidden = !isOffered();
    copied.hidden = true;
  });
  opener.ariaHasPopup = "menu";
  return element;
}
