/** The figures of the set on screen. */
import { tally } from "../colours";
import type { Cut } from "../cut";
import { h } from "../dom";
import { amount, count, epsText } from "../format";
import { CUT, type View } from "../store";

const MOST_GROUPS = 3;

export function readoutPanel({ store, signal }: View): HTMLElement {
  const element = h("div", { class: "ppr-readout", role: "status" });
  store.watch([...CUT, "colorBy"], signal, () => {
    const cut = store.cut;
    if (!cut) return;
    const figures = [
      h("strong", {}, count(cut.size, "node")),
      h("strong", {}, `conductance ${amount(cut.conductance, 3)}`),
      h("span", {}, `cut ${amount(cut.cut)}`),
      h("span", {}, `volume ${amount(cut.volume)}`),
      h("span", {}, `eps ${epsText(cut.frame.eps)}`),
    ];
    const remarks = [caution(cut), makeUp(cut, store.state.colorBy)].filter(Boolean).join(" ");
    element.replaceChildren(
      h("div", { class: "ppr-figures" }, ...figures.flatMap((figure) => [figure, " "])),
      h("div", { class: "ppr-remarks" }, remarks),
    );
  });
  return element;
}

function caution({ size, volume, scene }: Cut): string {
  if (size === 0) return "No set fits within the volume limit at this eps.";
  if (volume <= (scene.totalVolume / 2) * (1 + 1e-12)) return "";
  return "Holds more than half of the volume, so conductance describes the rest.";
}

function makeUp({ scene, frame, size }: Cut, colorBy: string | null): string {
  const column = scene.columns.find(({ name }) => name === colorBy);
  if (!column || !("codes" in column)) return "";
  const shares = tally(column.codes, frame.order.subarray(0, size)).slice(0, MOST_GROUPS);
  const parts = shares.map(([code, number]) => {
    // Never round to all or to none.
    const percent = Math.min(Math.round((100 * number) / size), number < size ? 99 : 100);
    return `${percent || "<1"}% ${column.name} ${column.categories[code] ?? "missing"}`;
  });
  return parts.join(", ");
}
