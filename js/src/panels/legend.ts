/** The colour legend above the plot. */
import { type Child, h } from "../dom";
import { significant } from "../format";
import { isShaded } from "../plot/curves";
import { densityRamp } from "../plot/density";
import { COLOURS, type View } from "../store";

export function legendPanel({ store, signal }: View): HTMLElement {
  const element = h("div", { class: "ppr-legend", role: "group", "aria-label": "Legend" });
  const swatch = (kind: string, colours: string[]) => {
    const background = `linear-gradient(to right, ${colours[0]} 0%, ${colours.join(", ")})`;
    return h("i", { class: kind, style: `background: ${background}` });
  };
  store.watch(["scene", ...COLOURS], signal, () => {
    const { scene, dark } = store.state;
    if (!scene) return;
    const { legend, isAttribute } = store.colouring(scene);
    const items: Child[][] =
      "groups" in legend
        ? legend.groups.map(({ name, colour }) => [swatch("ppr-swatch", [colour]), name])
        : [
            [
              significant(legend.low, 2),
              swatch("ppr-ramp", legend.ramp),
              significant(legend.high, 2),
            ],
          ];
    const spans = items.map((parts) => h("span", {}, ...parts));
    for (const span of spans) span.title = span.textContent ?? "";
    const crowding =
      isShaded(scene) && !isAttribute
        ? [h("span", {}, "few", swatch("ppr-ramp", densityRamp(dark)), "many lines")]
        : [];
    element.replaceChildren(h("span", { class: "ppr-muted" }, legend.title), ...spans, ...crowding);
  });
  return element;
}
