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
  const images = (what: string, file: string, draw: (cut: Cut) => Promise<Drawing>) => {
    const image = async (cut: Cut) => svgImage(await draw(cut), themeColours(store.state.dark));
    return [
      item(`${what} as PNG`, async (cut) =>
        download(await pngImage(await image(cut)), `${file}.png`),
      ),
      item(`${what} as SVG`, async (cut) => download(await image(cut), `${file}.svg`)),
    ];
  };
  const item = (text: string, act: (cut: Cut) => unknown, staysOpen = false) => {
    const run = () => {
      if (store.cut) act(store.cut);
      if (!staysOpen) close();
    };
    return button(text, run, { role: "menuitem" });
  };

  // The code is shown too, because a page that is not served securely may not use the clipboard.
  const code = h("textarea", {
    readonly: "",
    rows: 6,
    "aria-label": "Python code",
    spellcheck: false,
  });
  const outcome = h("small");
  const copied = h("div", { class: "ppr-code" }, code, outcome);
  async function copy(cut: Cut): Promise<void> {
    code.value = `${pythonFor(cut)}\n`;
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

  // These need no set on screen, so the overview offers them too.
  const file = (text: string, save: () => void, isOffered: () => unknown) => {
    const run = () => {
      save();
      close();
    };
    const control = button(text, run, { role: "menuitem" });
    offers.set(control, isOffered);
    return control;
  };
  const fromPython = (
    text: string,
    isOffered: () => unknown,
    ...asked: Parameters<Kernel["download"]>
  ) =>
    file(
      text,
      () => store.kernel?.download(...asked),
      () => store.hasPython && isOffered(),
    );
  const offers = new Map<HTMLElement, () => unknown>();
  const hasGroups = () => store.showsOverview && store.state.groups?.modules.length;
  const hasKept = () => store.state.kept.length;
  const items = [
    item("Members as CSV", (cut) => downloadCsv(store, cut)),
    fromPython("Members for Excel", () => !store.showsOverview, "community", ".xlsx"),
    file(
      "Modules as CSV",
      () => store.state.groups && downloadGroups(store, store.state.groups),
      hasGroups,
    ),
    fromPython("Members of modules, with attributes, as CSV", hasGroups, "group-members", ".csv"),
    fromPython("Members of modules for Excel", hasGroups, "group-members", ".xlsx"),
    file("Kept sets as CSV", () => downloadKept(store), hasKept),
    fromPython("Members of kept sets, with attributes, as CSV", hasKept, "kept-members", ".csv"),
    fromPython("Members of kept sets for Excel", hasKept, "kept-members", ".xlsx"),
    fromPython("Work as JSON", () => true, "work", ".json"),
    ...images("Plot", "solution-paths", ({ scene }) => printedPlot(store, scene, root)),
    ...images("Network", "network", () => networkImage(store)),
    item("Copy as Python", copy, true),
  ];
  const menu = h("div", { class: "ppr-menu", role: "menu", "aria-label": "Export" }, ...items);
  const move = (by: number) => {
    const shown = items.filter(({ hidden }) => !hidden);
    shown[(shown.findIndex(hasFocus) + by + shown.length) % shown.length].focus();
  };
  onKeys(menu, { ArrowDown: () => move(1), ArrowUp: () => move(-1) });
  const { element, opener, close } = popover("Export", h("div", {}, menu, copied), () => {
    for (const each of items) each.hidden = !(offers.get(each) ?? (() => !store.showsOverview))();
    copied.hidden = true;
  });
  opener.ariaHasPopup = "menu";
  return element;
}
