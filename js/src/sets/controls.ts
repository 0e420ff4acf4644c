/** Undo and redo, Refine, and Keep. */
import { button, h, hasFocus } from "../dom";
import { needsPython } from "../panels/offline";
import { popover } from "../panels/popover";
import type { View } from "../store";
import { adjacentPosition, canVisit, stepHistory } from "./history";

export function historyButtons({ store, signal }: View, root: HTMLElement): HTMLElement {
  const undo = button("Undo", () => stepHistory(store, -1), {
    title: "Undo the last mark, cut or setting (Ctrl+Z)",
  });
  const redo = button("↷", () => stepHistory(store, 1), {
    class: "ppr-if-useful",
    "aria-label": "Redo",
    title: "Redo (Ctrl+Shift+Z)",
  });
  store.watch(["history", "connected", "status"], signal, () => {
    const isBusy = store.state.connected && store.state.status.busy;
    undo.ariaDisabled = String(!isBusy && !canVisit(store, adjacentPosition(store, -1)));
    redo.ariaDisabled = String(!canVisit(store, adjacentPosition(store, 1)));
  });
  root.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const isTyping = (event.target as Element).matches("textarea, input:not([type=checkbox])");
    if (!(event.ctrlKey || event.metaKey) || isTyping || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    stepHistory(store, key === "y" || event.shiftKey ? 1 : -1);
  });
  return h("span", { class: "ppr-joined" }, undo, redo);
}

export function refineButton(view: View): HTMLElement {
  const { store } = view;
  const refine = () => {
    store.set({ playing: false, notice: "" });
    store.kernel?.send({ type: "press", button: "refine" });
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
  const fault = h("small", { role: "alert", hidden: "" });
  const submit = h("button", { type: "submit", class: "ppr-primary" }, "Keep set");
  const form = h("form", { class: "ppr-keep" }, name, submit, fault);
  const { element, opener, close } = popover("Keep", form, () => {
    store.set({ playing: false });
    [name.value, fault.hidden] = ["", true];
  });
  opener.title = "Name this set, to return to it, compare it and export it";
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const wanted = name.value.trim();
    fault.hidden = !store.state.kept.some((each) => each.name === wanted);
    fault.textContent = `A set is already kept as “${wanted}”. Choose another name.`;
    if (!fault.hidden) return;
    store.kernel?.send({ type: "keep", name: wanted || null });
    close();
  });
  needsPython(view, opener, submit);
  return element;
}
