/** Progress, failures and notices. They float over the panels, which therefore never move. */
import { button, h, selfHidingButton, setAttributes } from "../dom";
import type { View } from "../store";
import { DISCONNECTED, needsPython } from "./offline";

const REPLACED =
  "The answer was found again from your seeds and marks, and has replaced your corrections. Undo brings them back.";

/** Returns a note, and a function that sets its text. Once dismissed, only new text shows it. */
function note(dismissal: string, onDismiss?: () => void): [HTMLElement, (text: string) => void] {
  const text = h("span");
  const hide = () => element.toggleAttribute("hidden", true);
  const close = selfHidingButton("×", onDismiss ?? hide, { "aria-label": dismissal });
  const element = h("div", { class: "ppr-warning", role: "note", hidden: "" }, text, close);
  const setNote = (wanted: string) => {
    if (wanted !== text.textContent) [text.textContent, element.hidden] = [wanted, !wanted];
  };
  return [element, setNote];
}

export function activityPanel({ store, signal }: View): HTMLElement {
  const [bar, doing] = [h("progress", { max: 1, "aria-label": "Progress" }), h("span")];
  const cancel = () => store.press("cancel");
  const working = h("div", { class: "ppr-working" }, bar, doing, button("Cancel", cancel));
  const message = h("span");
  const dismiss = button("×", cancel, { "aria-label": "Dismiss" });
  const failure = h("div", { class: "ppr-error", role: "alert" }, message, dismiss);
  const [shortfall, setShortfall] = note("Dismiss the note on the path");
  const [autosave, setAutosave] = note("Dismiss the note on saving");
  const [offline, setOffline] = note("Dismiss the note on Python");
  const [replaced, setReplaced] = note("Dismiss the note on corrections");
  store.watch(["answer"], signal, () =>
    setReplaced(store.state.answer?.replacesCorrections ? REPLACED : ""),
  );

  const [notice, setNotice] = note("Dismiss the notice", () => store.set({ notice: "" }));
  setAttributes(notice, { class: "ppr-warning ppr-notice", role: "alert" });
  // It covers the line on the selected node.
  store.watch(
    ["selected"],
    signal,
    () => store.state.selected.length && store.setLocal({ notice: "" }),
  );
  store.watch(["notice"], signal, () => setNotice(store.state.notice));

  needsPython({ store, signal }, dismiss);

  store.watch(["status", "scene", "connected"], signal, () => {
    const { busy, error } = store.state.status;
    setOffline(store.kernel && !store.state.connected ? DISCONNECTED : "");
    working.hidden = !busy || !store.state.connected;
    doing.textContent = busy?.text ?? "";
    setAttributes(bar, { value: busy?.share ?? undefined });
    setAutosave(store.state.status.autosave);
    failure.hidden = !error;
    message.textContent = error;
    setShortfall(store.state.scene?.shortfall ?? "");
  });
  const notes = h(
    "div",
    { class: "ppr-activity" },
    working,
    offline,
    failure,
    autosave,
    replaced,
    shortfall,
  );
  return h("div", { class: "ppr-messages" }, notes, notice);
}
