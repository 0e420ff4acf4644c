/** Progress, failures, and why a path stopped short. */
import { button, h, selfHidingButton } from "../dom";
import type { View } from "../store";
import { DISCONNECTED, needsPython } from "./offline";

export function activityPanel({ store, signal }: View): HTMLElement {
  const [bar, doing] = [h("progress", { max: 1, "aria-label": "Progress" }), h("span")];
  const cancel = () => store.kernel?.send({ type: "cancel" });
  const working = h("div", { class: "ppr-working" }, bar, doing, button("Cancel", cancel));
  const message = h("span");
  const dismiss = button("×", cancel, { "aria-label": "Dismiss" });
  const failure = h("div", { class: "ppr-error", role: "alert" }, message, dismiss);
  const shortfall = h("div", { class: "ppr-warning", role: "note" });

  const noticeText = h("span");
  const close = selfHidingButton("×", () => store.set({ notice: "" }), {
    "aria-label": "Dismiss the notice",
  });
  const notice = h("div", { class: "ppr-warning ppr-notice", role: "alert" }, noticeText, close);
  store.watch(["notice"], signal, () => {
    noticeText.textContent = store.state.notice;
    notice.hidden = !store.state.notice;
  });

  const offline = h("div", { class: "ppr-warning", role: "note" }, DISCONNECTED);
  needsPython({ store, signal }, dismiss);

  store.watch(["status", "scene", "connected"], signal, () => {
    const { busy, error } = store.state.status;
    offline.hidden = !store.kernel || store.state.connected;
    working.hidden = !busy || !store.state.connected;
    doing.textContent = busy?.text ?? "";
    if (busy?.share == null) bar.removeAttribute("value");
    else bar.value = busy.share;
    failure.hidden = !error;
    message.textContent = error;
    shortfall.textContent = store.state.scene?.shortfall ?? "";
    shortfall.hidden = !shortfall.textContent;
  });
  return h("div", { class: "ppr-activity" }, working, offline, failure, notice, shortfall);
}
