/** The list of kept sets, and the bar that sums up a comparison. */
import { select } from "../actions";
import { clamp } from "../axes";
import { button, h, refill, selfHidingButton, setLine, setText } from "../dom";
import { count, integer, significant } from "../format";
import { onKeys } from "../pointer";
import type { KeptSet } from "../protocol";
import { CUT, HIGHLIGHTED, type Store, type View } from "../store";
import { toggleCompared } from "./compare-actions";
import { BEFORE, PART_COLOURS, partNames } from "./comparison";
import { canVisit, isSamePosition, positionOf, visit } from "./history";

export function keptList({ store, signal }: View): HTMLElement {
  const element = h("div", { class: "ppr-kept", role: "list", "aria-label": "Kept sets" });
  element.dataset.empty =
    "Keep names the set on screen, to return to it, compare it and export it.";
  let openers: HTMLElement[] = [];

  function row({ name, position, nodes, conductance, description }: KeptSet): HTMLElement {
    const { scene, compared, connected } = store.state;
    const facts = [
      count(nodes.length, "node"),
      `conductance ${significant(conductance ?? Number.NaN, 2)}`,
    ];
    const about = [...facts, ...(description.areLabels ? [] : [description.sentence])].join(" · ");
    const open = button(name, () => visit(store, position), { class: "ppr-clip ppr-kept-name" });
    open.disabled = !canVisit(store, position);
    open.title = open.disabled ? `Going to ${name} needs Python` : `Go to ${name}`;
    openers.push(open);
    const compare = () => {
      toggleCompared(store, name);
      store.set({ onOverview: false });
    };
    const against = button("Compare", compare, {
      disabled: scene ? undefined : "",
      "aria-label": `Compare ${name}`,
      "aria-pressed": compared.includes(name),
      title: "Compare with the set on screen, or with a second kept set",
    });
    const forget = button("×", () => store.kernel?.send({ type: "forget", name }), {
      "aria-label": `Forget ${name}`,
      disabled: connected ? undefined : "",
    });
    forget.title += ". Undo brings it back";
    const rename = button("✎", () => editName(store, open, name), {
      "aria-label": `Rename ${name}`,
      disabled: connected ? undefined : "",
    });
    const tools = h(
      "span",
      { class: "ppr-tools" },
      against,
      ...(store.kernel ? [rename, forget] : []),
    );
    const note = h("small", { class: "ppr-clip", title: about }, about);
    return h("div", { role: "listitem" }, open, note, tools);
  }

  store.watch(["kept", "scene", "compared", "connected"], signal, () => {
    openers = [];
    refill(element, store.state.kept.map(row));
  });
  store.watch([...CUT, "kept", "compared", "connected"], signal, () => {
    store.state.kept.forEach(({ position }, at) => {
      openers[at].ariaCurrent = String(isSamePosition(position, positionOf(store.state)));
    });
  });
  return element;
}

/** Puts a text box in place of a kept set's name. Enter or leaving it renames, and Esc does not. */
function editName(store: Store, shown: HTMLElement, old: string): void {
  const input = h("input", { type: "text", value: old, "aria-label": `New name for ${old}` });
  const leave = () => input.closest<HTMLElement>(".ppr")?.focus({ preventScroll: true });
  onKeys(input, {
    Enter: leave,
    Escape() {
      input.value = old;
      leave();
    },
  });
  input.addEventListener("blur", () => {
    const wanted = input.value.trim();
    if (wanted && wanted !== old) store.kernel?.send({ type: "rename", old, new: wanted });
    queueMicrotask(() => input.replaceWith(shown));
  });
  shown.replaceWith(input);
  input.focus();
  input.select();
}

export function comparisonBar({ store, signal }: View): HTMLElement {
  const [title, overlap] = [h("strong", { class: "ppr-clip" }), h("span")];
  overlap.title = "The shared nodes, over those in either set (Jaccard)";
  const texts = PART_COLOURS.map(() => h("span", { class: "ppr-clip" }));
  const parts = PART_COLOURS.map((colour, at) => {
    const control = button("", () => select(store, store.comparison?.parts[at] ?? []), {
      title: "Select these nodes",
    });
    control.append(h("i", { style: `background: ${colour}` }), texts[at]);
    return control;
  });
  const end = selfHidingButton("×", () => store.set({ compared: [] }), {
    "aria-label": "Stop comparing",
  });
  const element = h("div", { class: "ppr-comparison", role: "group", "aria-label": "Comparison" });
  element.append(title, ...parts, overlap, end);
  store.watch(HIGHLIGHTED, signal, () => {
    const [comparison, { compared }] = [store.comparison, store.state];
    element.hidden = !comparison;
    if (!comparison) return;
    const sides = compared.length > 1 ? compared : ["This set", ...compared];
    setLine(title, compared[0] === BEFORE ? "The last step" : sides.join(" against "));
    partNames(compared).forEach((name, at) => {
      setText(texts[at], `${integer(comparison.parts[at].length)} ${name}`);
    });
    const { jaccard } = comparison;
    const rounded = jaccard > 0 && jaccard < 1 ? clamp(jaccard, 0.01, 0.99) : jaccard;
    setText(overlap, `overlap ${rounded.toFixed(2)}`);
  });
  return element;
}
