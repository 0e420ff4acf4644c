/** The head of the Levels tab: a row for each level. The tab lists who joins at the chosen one. */
import { stepLevels } from "../actions";
import { h, refill, setText, spaced } from "../dom";
import { count, significant } from "../format";
import { describedBy } from "../previews/box";
import { CUT, type View } from "../store";
import { sizeText, verdictText } from "./bands";
import { pointsAtLevel } from "./labels";

export function levelList(view: View) {
  const { store, signal } = view;
  const rows = h("div", { role: "group", "aria-label": "Levels" });
  const caption = h("small");
  const element = h("div", { class: "ppr-levels", hidden: "" }, rows, caption);
  let lifetime = new AbortController();
  signal.addEventListener("abort", () => lifetime.abort());

  function draw(): void {
    const { scene } = store.state;
    lifetime.abort();
    lifetime = new AbortController();
    if (!scene || element.hidden) return;
    const controls = store.bands.map((band, at) => {
      const style = `--ppr-node: ${store.levelColours(scene).palette[at + 1]}`;
      const parts = spaced(
        h("strong", {}, sizeText(band)),
        describedBy({ store, signal: lifetime.signal }, band.joiners, at ? "+ " : ""),
        h("small", { "data-verdict": band.verdict }, verdictText(band)),
        h("small", { title: "Conductance" }, significant(band.conductance ?? Number.NaN, 2)),
      );
      const row = h("button", { type: "button", style, "data-edge": band.hasEdge }, ...parts);
      return pointsAtLevel(row, store, at);
    });
    refill(rows, controls);
    drawChoice();
  }
  function drawChoice(): void {
    [...rows.children].forEach((row, at) => {
      row.ariaPressed = String(at === store.level);
    });
    const band = store.bands[store.nearestLevel];
    setText(
      caption,
      band ? `${count(band.entries.length, "node")} new in the level of ${sizeText(band)}:` : "",
    );
  }
  store.watch(["scene", "levels", "answer", "dark"], signal, draw);
  store.watchLate(CUT, signal, drawChoice);
  const keys = { ArrowDown: () => stepLevels(store, 1), ArrowUp: () => stepLevels(store, -1) };
  return { element, update: draw, keys };
}
