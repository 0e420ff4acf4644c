/** Undo and redo, Refine, and Keep. */
import { hasMembers } from "../cut";
import { button, h, hasFocus, REPEATS } from "../dom";
import { needsPython } from "../panels/offline";
import { popover } from "../panels/popover";
import type { View } from "../store";
import { adjacentPosition, canVisit, stepHistory } from "./history";

export function historyButtons({ store, signal }: View): HTMLElement {
  const undo = button("Undo", () => stepHistory(store, -1), {
    title: "Undo the last step (Ctrl+Z)",
    ...REPEATS,
  });
  const redo = button("↷", () => stepHistory(store, 1), {
    class: "ppr-if-useful",
    "aria-label": "Redo",
    title: "Redo (Ctrl+Shift+Z)",
    ...REPEATS,
  });
  store.watch(["history", "connected", "status"], signal, () => {
    const isBusy = store.state.connected && store.state.status.busy;
    undo.ariaDisabled = String(!isBusy && !canVisit(store, adjacentPosition(store, -1)));
    redo.ariaDisabled = String(!canVisit(store, adjacentPosition(store, 1)));
  });
  return h("span", { class: "ppr-joined" }, undo, redo);
}

export function refineButton(view: View): HTMLElement {
  const { store } = view;
  const refine = () => {
    store.set({ playing: false, notice: "" });
    store.press("refine");
  };
  const control = button("Refine", refine, {
    title: "Move members out and neighbours in, while that improves the set",
  });
  needsPython(view, control);
  store.watch(["shown"], view.signal, () => {
    // The answer is refined already.
    const isRefined = store.state.shown.origin === "answer";
    if (isRefined && hasFocus(control)) control.closest<HTMLElement>(".ppr")?.focus();
    control.hidden = isRefined;
  });
  return control;
}

export function keepButton(view: View): HTMLElement {
  const { store } = view;
  const name = h("input", {
    type: "text",
    "aria-label": "Name of the set",
    placeholder: "Name (optional)",
    autocomplete: "off",
  });
  const [fault, why] = [h("div", { hidden: "" }), h("small", { role: "alert" })];
  const submit = h("button", { type: "submit", class: "ppr-primary" }, "Keep set");
  const form = h("form", { class: "ppr-keep" }, name, submit, fault);
  const { element, opener, close } = popover("Keep", form, () => {
    store.set({ playing: false });
    [name.value, fault.hidden] = ["", true];
  });
  opener.title = "Name this set, to return to it, compare it and export it";
  function keep(replaces: boolean): void {
    store.kernel?.send({ type: "keep", name: name.value.trim() || null, replaces });
    close();
  }
  fault.append(
    why,
    button("Replace it", () => keep(true)),
  );
  name.addEventListener("input", () => fault.toggleAttribute("hidden", true));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const taken = store.state.kept.find((each) => each.name === name.value.trim());
    const cut = store.cut;
    fault.hidden = !taken || (cut !== null && hasMembers(cut, taken.nodes));
    why.textContent = `Another set is already kept as “${taken?.name}”.`;
    if (fault.hidden) keep(false);
  });
  needsPython(view, opener, submit);
  return element;
}
